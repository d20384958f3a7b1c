# SPDX-License-Identifier: MIT
"""make test and make soak: choose the suites, run them, and print the sum."""

import argparse
import functools
import random
from fnmatch import fnmatchcase
from pathlib import Path

from board import build
from board.build import BUILD, CORES, Failure, Kernel

from . import suites
from .runner import Job, Runner, summary
from .targets import Boards, Host, Settings, Target


def arguments(description: str | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--suite", default="*", help="names or patterns, with spaces between")
    parser.add_argument("--kernel", choices=("host", *build.KERNELS))
    # Many suites wait for a simulated chip, and leave their core idle meanwhile.
    parser.add_argument("--jobs", type=int, default=CORES + 1)
    parser.add_argument("--seed", type=int)
    parser.add_argument("--soak", action="store_true")
    return parser.parse_args()


def choose(patterns: str, kernel: str | None) -> list[Job]:
    found = suites.find()
    chosen: set[suites.Suite] = set()
    for pattern in patterns.split():
        matches = {suite for suite in found if fnmatchcase(suite.name, pattern)}
        if not matches:
            names = " ".join(sorted({suite.name for suite in found}))
            raise Failure(f"no suite is called {pattern}; there are: {names}")
        chosen |= matches

    jobs = []
    for suite in (suite for suite in found if suite in chosen):
        if suite.on_board:
            names_wanted = [kernel] if kernel else ["stock", "debug"]
            jobs += [Job(name, suite, frozenset([name])) for name in names_wanted
                     if name != "host" and Kernel(name).kind in suite.kernels]
        elif not kernel or (kernel == "host" and not suite.kernels):
            jobs.append(Job("host", suite, frozenset(["host", *suite.kernels])))
    if not jobs:
        raise Failure(f"none of these suites runs with KERNEL={kernel}")
    return jobs


def test(options: argparse.Namespace, coverage: Path | None = None) -> int:
    jobs = choose(options.suite, options.kernel)
    seed = options.seed
    if seed is None:
        seed = random.randrange(1, 1 << 31) if options.soak else 1
    if options.soak:
        print(f"SEED={seed}", flush=True)
    settings = Settings(seed, options.soak, coverage)

    def build_target(name: str) -> Target:
        own = [job.suite for job in jobs if job.target == name]
        if name == "host":
            return Host(own, settings)
        return Boards(Kernel(name), own, settings)

    runner = Runner(BUILD / "logs", functools.partial(print, flush=True))
    total = runner.run(build_target, jobs, options.jobs)
    print(summary(total), flush=True)
    return 1 if total.failures or not total.passed else 0


if __name__ == "__main__":
    build.main(lambda: test(arguments(__doc__)))
