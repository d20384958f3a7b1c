# SPDX-License-Identifier: MIT
"""The Python package for host suites. Importing this builds it, and restarts the suite with it."""

import os
import sys
import warnings
from collections.abc import Callable

from harness.binding import environment

# A library with sanitizers needs theirs to be loaded before all else.
if "DLPC_TEST_PACKAGE" not in os.environ:
    os.execve(sys.executable, [sys.executable, *sys.argv], environment())

import dlpc as dlpc  # noqa: E402, F401


def noticed(action: Callable[..., object], *arguments: object,
            **keywords: object) -> list[warnings.WarningMessage]:
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always", dlpc.Notice)
        action(*arguments, **keywords)
    return notices
