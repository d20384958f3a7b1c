# SPDX-License-Identifier: MIT
"""Checking the keywords that a call passes on to process its images."""

import difflib
import functools
import inspect
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def keywords_of(function: Callable[..., Any]) -> set[str]:
    return {name for name, parameter in inspect.signature(function).parameters.items()
            if parameter.kind is not parameter.VAR_KEYWORD}


def passes_keywords_to(
    receiver: Callable[..., Any],
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Make a call refuse, under its own name, a keyword that neither it nor `receiver` takes."""
    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        known = keywords_of(function) | keywords_of(receiver)

        @functools.wraps(function)
        def checked(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
            for keyword in keywords:
                if keyword not in known:
                    alike = difflib.get_close_matches(keyword, known, n=1)
                    raise TypeError(f"{function.__name__}() has no keyword {keyword!r}"
                                    + (f"; did you mean {alike[0]!r}?" if alike else ""))
            return function(*arguments, **keywords)
        return checked
    return decorate
