# SPDX-License-Identifier: MIT
"""The Python package as host suites get it, with sanitizers."""

import os

from board.binding import package
from board.build import run

from .programs import SANITIZED, with_coverage


def environment() -> dict[str, str]:
    """Return a host suite's environment, with what lets Python import the sanitized package."""
    covered = with_coverage(SANITIZED)
    folder = package(covered if os.environ["DLPC_TEST_BUILD"] == str(covered.out) else SANITIZED)
    # Python does not free all that it has, and its own allocator would hide the rest from ASan.
    return {**os.environ, "DLPC_TEST_PACKAGE": str(folder), "PYTHONMALLOC": "malloc",
            "PYTHONPATH": f"{folder}:{os.environ['PYTHONPATH']}", "OPENBLAS_NUM_THREADS": "1",
            "LD_PRELOAD": run("gcc", "-print-file-name=libasan.so"),
            "ASAN_OPTIONS": f"{os.environ['ASAN_OPTIONS']}:detect_leaks=0"}
