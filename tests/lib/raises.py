# SPDX-License-Identifier: MIT
"""Expecting an exception, for suites in Python."""

from collections.abc import Callable
from typing import TypeVar

Raised = TypeVar("Raised", bound=BaseException)


def expect_raises(kind: type[Raised], words: str, action: Callable[..., object],
                  *arguments: object, **keywords: object) -> Raised:
    try:
        action(*arguments, **keywords)
    except kind as raised:
        assert words in str(raised), f"'{words}' is not in: {raised}"
        return raised
    raise AssertionError(f"no {kind.__name__} was raised")
