# SPDX-License-Identifier: MIT
"""The Python package, built from the objects that a toolchain has made already."""

import os
import sysconfig
from pathlib import Path

from board.build import Toolchain, run

from .programs import SANITIZED, with_coverage


def package(toolchain: Toolchain, *headers: Path) -> Path:
    """Build it, by default for this interpreter, and return the folder that holds dlpc/."""
    flags = " ".join(f"-isystem {folder}" for folder in headers or [sysconfig.get_path("include")])
    toolchain.make("-C", "tools", "-f", "python/build.mk", f"PYTHON_CFLAGS={flags}",
                   "python-package")
    return toolchain.out / "python"


def environment() -> dict[str, str]:
    """Return a host suite's environment, with what lets Python import the sanitized package."""
    covered = with_coverage(SANITIZED)
    folder = package(covered if os.environ["DLPC_TEST_BUILD"] == str(covered.out) else SANITIZED)
    # Python does not free all that it has, and its own allocator would hide the rest from ASan.
    return {**os.environ, "DLPC_TEST_PACKAGE": str(folder), "PYTHONMALLOC": "malloc",
            "PYTHONPATH": f"{folder}:{os.environ['PYTHONPATH']}", "OPENBLAS_NUM_THREADS": "1",
            "LD_PRELOAD": run("gcc", "-print-file-name=libasan.so"),
            "ASAN_OPTIONS": f"{os.environ['ASAN_OPTIONS']}:detect_leaks=0"}
