# SPDX-License-Identifier: MIT
"""Finding the suites, and reading what their header comments declare."""

import re
from dataclasses import dataclass
from pathlib import Path

from board.build import TOP, Failure

DEFAULT_SECONDS = 300
HEADER_LINES = 40
DECLARATION = re.compile(r"^[ \t]*(?:#|//|/?\*)[ \t]*(runs|kernels|timeout):(.*?)(?:\*/)?$", re.M)
SUFFIXES = (".sh", ".py", ".c")
# Each other folder of tests/ is named for the thing that its suites test.
NO_SUITES = ("bench", "fuzz", "harness", "kunit", "lib", "release")


@dataclass(frozen=True)
class Suite:
    path: Path
    on_board: bool
    kernels: tuple[str, ...]
    seconds: int

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def compiled(self) -> bool:
        return self.path.suffix not in (".sh", ".py")

    @property
    def compat32(self) -> bool:
        return self.compiled and self.name.endswith("-compat32")


def read(path: Path) -> Suite:
    declared: dict[str, str] = {}
    for file in sorted(path.glob("*.c")) if path.is_dir() else [path]:
        header = "\n".join(file.read_text().splitlines()[:HEADER_LINES])
        declared.update(DECLARATION.findall(header))

    place = declared.get("runs", "host").strip()
    on_board = place == "board"
    if place not in ("host", "board") or (on_board and path.suffix == ".py"):
        raise Failure(f"{path}: 'runs:' takes host, or for shell and C also board")
    kernels = declared.get("kernels", "stock debug" if on_board else "").replace(",", " ").split()
    if set(kernels) - {"stock", "debug"} or ("kernels" in declared and not kernels):
        raise Failure(f"{path}: 'kernels:' takes stock, debug or both")
    seconds = declared.get("timeout", str(DEFAULT_SECONDS)).strip()
    if not seconds.isdecimal():
        raise Failure(f"{path}: 'timeout:' takes a number of seconds, not '{seconds}'")
    return Suite(path, on_board, tuple(kernels), int(seconds))


def find(folder: Path = TOP / "tests") -> list[Suite]:
    suites = [read(path) for path in sorted(folder.glob("*/*"))
              if path.parent.name not in NO_SUITES and
              (path.suffix in SUFFIXES or (path / "main.c").exists())]
    seen: dict[tuple[str, bool], Path] = {}
    for suite in suites:
        if (twin := seen.setdefault((suite.name, suite.on_board), suite.path)) != suite.path:
            raise Failure(f"{twin} and {suite.path} are two suites with one name")
    return suites
