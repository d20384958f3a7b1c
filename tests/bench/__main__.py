# SPDX-License-Identifier: MIT
"""make bench: measure, and print the table of Documentation/performance.md."""

import argparse
from concurrent.futures import ThreadPoolExecutor

from board import build

from . import dlpc200, lightcrafter
from .common import Row

PARTS = [*dlpc200.PARTS, "lightcrafter"]


def bench() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kernel", default="stock",
                        choices=[name for name in build.KERNELS if name != "debug"])
    parser.add_argument("--jobs", type=int, default=build.CORES)
    parser.add_argument("parts", nargs="*", default=PARTS)
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        raise build.Failure(f"no part is called {min(unknown)}; there are: {' '.join(PARTS)}")

    on_board = [name for name in dlpc200.PARTS if name in options.parts]
    machine = dlpc200.machine(build.Kernel(options.kernel)) if on_board else None

    def measure(name: str) -> list[Row]:
        assert machine
        boot = dlpc200.Bench(machine)
        rows = [*dlpc200.PARTS[name](boot)]
        boot.close()
        return rows

    print("| Work | Measured | Against | Target |\n| --- | --- | --- | --- |", flush=True)
    with ThreadPoolExecutor(options.jobs) as pool:
        for rows in pool.map(measure, on_board):
            print(*rows, sep="\n", flush=True)
    # This one is in real time, so it has the host to itself.
    if "lightcrafter" in options.parts:
        print(*lightcrafter.rows(), sep="\n")
    return 0


build.main(bench)
