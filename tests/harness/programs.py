# SPDX-License-Identifier: MIT
"""Building the tests' own programs, and the file system of a board that runs them."""

from collections.abc import Iterable
from pathlib import Path

from board.build import ARMHF, TOP, Architecture, Toolchain
from board.initramfs import Initramfs

SANITIZE = "-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer"
SANITIZED = Toolchain("sanitized", "gcc", f"-O1 -g {SANITIZE}", SANITIZE)
COMPAT32 = Toolchain("compat32", ARMHF.tool("gcc"), "-O2", "-static")


def with_coverage(plain: Toolchain) -> Toolchain:
    return Toolchain(f"{plain.name}-coverage", plain.cc,
                     f"{plain.cflags} -O0 --coverage -fprofile-update=atomic",
                     f"{plain.ldflags} --coverage", plain.env)


def programs(toolchain: Toolchain, sources: Iterable[Path], *arguments: str) -> list[Path]:
    """Build test programs, each from one C file or a folder of them."""
    stems = [source.relative_to(TOP).with_suffix("") for source in sources]
    if stems:
        toolchain.make("-f", "tests/harness/programs.mk",
                       f"PROGRAMS={' '.join(map(str, stems))}", *arguments)
    return [toolchain.out / stem for stem in stems]


def files_for_tests(arch: Architecture, tools: Path) -> Initramfs:
    """Return the board's files, with the helpers of suites and the runner's commands."""
    files = Initramfs(arch, tools)
    files.add("etc/rc.local", (TOP / "tests/harness/guest/commands.sh").read_bytes())
    for script in TOP.glob("tests/lib/*.sh"):
        files.add_source(script)
    return files
