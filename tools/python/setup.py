# SPDX-License-Identifier: MIT
"""Builds the package, with libdlpc and the simulator in it. build.mk does the compiling."""

import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from setuptools import Extension, __version__ as setuptools_version, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
# A source archive carries its part of the checkout in a folder of its own.
TOP = HERE / "source" if (HERE / "source").exists() else HERE.parents[1]
SOURCES = ("LICENSES/MIT.txt", "include", "tools/Makefile", "tools/libdlpc",
           "tools/lightcrafter-sim", "tools/python/build.mk", "tools/python/ext")

# pkg-config's name for each library, and Debian's.
NEEDED = {"libpng": "libpng-dev", "libtiff-4": "libtiff-dev", "expat": "libexpat1-dev"}
OPTIONAL = {"libjpeg": "libjpeg-dev", "libzip": "libzip-dev", "libdrm": "libdrm-dev",
            "json-c": "libjson-c-dev"}


def version() -> str:
    found = re.search(r"^VERSION := (\S+)", (TOP / "tools/Makefile").read_text(), re.MULTILINE)
    assert found
    return found[1]


def check_tools() -> None:
    """Name all that is missing at once, by the packages that have it."""
    pkg_config = shlex.split(os.environ.get("PKG_CONFIG", "pkg-config"))
    compiler = shlex.split(os.environ.get("CC", "cc"))
    programs = {"make": "make", compiler[0]: "gcc", pkg_config[0]: "pkg-config"}

    def absent(libraries: dict[str, str]) -> list[str]:
        return [package for name, package in libraries.items()
                if not shutil.which(pkg_config[0]) or
                subprocess.call([*pkg_config, "--exists", name])]

    missing = [package for name, package in programs.items() if not shutil.which(name)]
    if not Path(sysconfig.get_path("include"), "Python.h").exists():
        missing.append("python3-dev")
    missing += absent(NEEDED)
    wanted = absent(OPTIONAL)
    if not missing and subprocess.run([*compiler, *shlex.split(os.environ.get("CPPFLAGS", "")),
                                       "-E", "-include", "csv.h", "-xc", os.devnull],
                                      capture_output=True).returncode:
        wanted.append("libcsv-dev")
    if missing:
        sys.exit("dlpc cannot be built without some C libraries or tools. On Debian or Ubuntu:\n"
                 f"    sudo apt install {' '.join(missing + wanted)}")
    if wanted:
        print(f"warning: without {', '.join(wanted)}, dlpc lacks JPEG, ZIP, video, JSON or CSV",
              file=sys.stderr)


def check_wheel() -> None:
    """Before 70.1, setuptools needs another package to make the wheel that pip installs."""
    release = tuple(map(int, setuptools_version.split(".")[:2]))
    if release < (70, 1) and not importlib.util.find_spec("wheel") and \
            {"dist_info", "bdist_wheel", "editable_wheel"} & set(sys.argv):
        sys.exit(f"dlpc: {sys.executable} has setuptools {setuptools_version} and no package "
                 "'wheel', so it cannot build one. Debian's python3-wheel serves only "
                 "/usr/bin/python3. For another Python, first run:\n"
                 "    pip install setuptools wheel")


class Build(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        check_tools()
        out = Path(self.build_temp).resolve()
        includes = dict.fromkeys(map(sysconfig.get_path, ("include", "platinclude")))
        flags = " ".join(f"-isystem {shlex.quote(folder)}" for folder in includes)
        if subprocess.call(["make", f"-j{len(os.sched_getaffinity(0))}", "-C", TOP / "tools",
                            "-f", "python/build.mk", f"O={os.path.relpath(out, TOP / 'tools')}",
                            f"PYTHON_CFLAGS={flags}", "python"],
                           env={"CFLAGS": "-O2", **os.environ}):
            sys.exit("dlpc: make failed")
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(out / "python/dlpc/_ext.so", target)
        shutil.copy(out / "python/dlpc/lightcrafter-sim", target.parent)
        shutil.copy(TOP / "LICENSES/MIT.txt", target.with_name("LICENSE"))

    def copy_extensions_to_source(self) -> None:
        """For an editable install, which needs the simulator too."""
        super().copy_extensions_to_source()
        shutil.copy(Path(self.build_lib, "dlpc/lightcrafter-sim"), HERE / "dlpc")


class Archive(sdist):  # type: ignore[misc]
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        for name in SOURCES:
            copy = Path(base_dir, "source", name)
            copy.parent.mkdir(parents=True, exist_ok=True)
            if (TOP / name).is_dir():
                shutil.copytree(TOP / name, copy)
            else:
                shutil.copy(TOP / name, copy)


check_wheel()
setup(version=version(), packages=["dlpc"], package_data={"dlpc": ["py.typed", "*.pyi"]},
      ext_modules=[Extension("dlpc._ext", sources=[])],
      cmdclass={"build_ext": Build, "sdist": Archive})
