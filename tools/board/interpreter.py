# SPDX-License-Identifier: MIT
"""Debian's Python on the board. It has the host's version, since both are of one release."""

import importlib.util
import py_compile
import sys
import sysconfig
from pathlib import Path

from .build import BUILD, Architecture, fetch
from .initramfs import Initramfs

NAME = f"python{sysconfig.get_python_version()}"
PACKAGES = "usr/lib/python3/dist-packages"
LEFT_OUT = {"__pycache__", "test", "tests", "distutils", "f2py", "lib2to3", "pydoc_data",
            "dist-packages"}


def root(arch: Architecture) -> Path:
    """Return the folder that has the interpreter, its headers and numpy under usr/."""
    return fetch("root", "python", arch.debian)


def bytecode(source: Path, name: str) -> bytes:
    """Compile a module here, once: the emulated processor would take many times as long."""
    compiled = BUILD / "bytecode" / sys.implementation.cache_tag / f"{name}c"
    if not compiled.exists() or compiled.stat().st_mtime < source.stat().st_ctime:
        py_compile.compile(str(source), str(compiled), f"/{name}", doraise=True,
                           invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH)
    return compiled.read_bytes()


def add_package(files: Initramfs, folder: Path, name: str) -> None:
    """Add the modules and extensions below a folder, as the folder of that name."""
    for path in sorted(folder.rglob("*")):
        relative = path.relative_to(folder)
        if LEFT_OUT & set(relative.parts) or not path.is_file():
            continue
        target = f"{name}/{relative}"
        if path.suffix == ".py":
            files.add(target, path.read_bytes())
            files.add(importlib.util.cache_from_source(target), bytecode(path, target))
        elif path.suffix == ".so" and not path.is_symlink():
            files.add_program(target, path)


def add_python(files: Initramfs, numpy: bool = False) -> None:
    """Add python3 and its standard library. Other packages go to PACKAGES."""
    top = root(files.arch)
    libraries = top / "usr/lib" / files.arch.triplet
    files.library_folders += [libraries, libraries / "blas", libraries / "lapack"]
    files.add_program("usr/bin/python3", top / "usr/bin" / NAME)
    add_package(files, top / "usr/lib" / NAME, f"usr/lib/{NAME}")
    if numpy:
        add_package(files, top / PACKAGES / "numpy", f"{PACKAGES}/numpy")
