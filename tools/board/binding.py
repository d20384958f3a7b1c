# SPDX-License-Identifier: MIT
"""The Python package dlpc, built from the objects that a toolchain has made already."""

import sysconfig
from pathlib import Path

from . import interpreter
from .build import Toolchain
from .initramfs import Initramfs


def package(toolchain: Toolchain, *headers: Path) -> Path:
    """Build it, by default for this interpreter, and return the folder that holds dlpc/."""
    flags = " ".join(f"-isystem {folder}" for folder in headers or [sysconfig.get_path("include")])
    toolchain.make("-C", "tools", "-f", "python/build.mk", f"PYTHON_CFLAGS={flags}",
                   "python-package")
    return toolchain.out / "python"


def add_binding(files: Initramfs) -> None:
    """Add the package to a board that has had interpreter.add_python()."""
    headers = interpreter.root(files.arch) / "usr/include"
    folder = package(files.arch.toolchain(), headers / interpreter.NAME, headers) / "dlpc"
    target = f"{interpreter.PACKAGES}/dlpc"
    interpreter.add_package(files, folder, target)
    files.add_program(f"{target}/lightcrafter-sim", folder / "lightcrafter-sim")
