# SPDX-License-Identifier: MIT
"""make check-release: run the suites of tests/release on a clone of the last commit."""

import argparse
import functools
import os
import platform
import shutil
import time
from fnmatch import fnmatchcase
from pathlib import Path

from board import build
from board.build import BUILD, CORES, TOP, Failure, run

from . import suites
from .runner import Job, Runner, summary
from .targets import Host, Settings


class Release(Host):
    """The host, with nothing of the checkout's builds on its paths."""

    def __init__(self) -> None:
        self.settings = Settings(seed=1, soak=False, coverage=None)

    def environment(self, folder: Path) -> dict[str, str]:
        return {"PATH": "/usr/sbin:/usr/bin:/sbin:/bin", "LC_ALL": "C.UTF-8",
                "TMPDIR": f"{folder}/work", "DLPC_TEST_TOP": str(TOP),
                **{name: value for name, value in os.environ.items()
                   if name in ("HOME", "DLPC_CACHE", "XDG_CACHE_HOME") or name.endswith("_proxy")}}


def release() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--suite", default="*", help="names or patterns, with spaces between")
    parser.add_argument("--jobs", type=int, default=CORES)
    options = parser.parse_args()
    if platform.machine() != "x86_64":
        raise Failure("this needs an x86-64 host, since it runs a PC's programs in a private root")

    found = [suites.read(path) for path in sorted(TOP.glob("tests/release/*.sh"))]
    chosen: set[suites.Suite] = set()
    for pattern in options.suite.split():
        if not (matches := {suite for suite in found if fnmatchcase(suite.name, pattern)}):
            raise Failure(f"no suite is called {pattern}; there are: "
                          f"{' '.join(suite.name for suite in found)}")
        chosen |= matches
    if run("git", "status", "--porcelain"):
        print("Changes that are not committed are not in the clones that get checked.", flush=True)

    start = time.monotonic()
    shutil.rmtree(BUILD / "logs/release", ignore_errors=True)
    runner = Runner(BUILD / "logs", functools.partial(print, flush=True))
    jobs = [Job("release", suite, frozenset(["release"])) for suite in found if suite in chosen]
    total = runner.run(lambda name: Release(), jobs, options.jobs)
    print(f"Took {time.monotonic() - start:.0f} s\n{summary(total)}", flush=True)
    return 1 if total.failures or not total.passed else 0


if __name__ == "__main__":
    build.main(release)
