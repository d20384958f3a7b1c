# SPDX-License-Identifier: MIT
"""make bench: measure, and print the table of Documentation/reference/performance.md."""

import argparse
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor

from board import build

from . import dlpc200, images, jobs, light, lightcrafter, python, schedule, video
from .common import Row

# These boot a board of their own, as each part of dlpc200 does, and count instructions.
ON_BOARD: dict[str, Callable[[build.Kernel], Iterable[Row]]] = {
    "light": light.rows, "real-time": light.real_time_rows, "schedules": schedule.rows,
    "stream": video.board_rows}
# These are in real time, so each has the host to itself.
ON_HOST: dict[str, Callable[[], Iterable[Row]]] = {
    "packing": video.host_rows, "images": images.rows, "jobs": jobs.rows,
    "lightcrafter": lightcrafter.rows, "python": python.rows}
PARTS = [*dlpc200.PARTS, *ON_BOARD, *ON_HOST]


def bench() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kernel", default="stock",
                        choices=[name for name in build.KERNELS if name != "debug"])
    parser.add_argument("--jobs", type=int, default=build.CORES)
    parser.add_argument("parts", nargs="*", default=PARTS)
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        raise build.Failure(f"no part is called {min(unknown)}; there are: {' '.join(PARTS)}")

    chosen = [name for name in PARTS if name in options.parts]
    kernel = build.Kernel(options.kernel)
    machine = dlpc200.machine(kernel) if dlpc200.PARTS.keys() & chosen else None

    def measure(name: str) -> list[Row]:
        if name in ON_BOARD:
            return [*ON_BOARD[name](kernel)]
        assert machine
        boot = dlpc200.Bench(machine)
        rows = [*dlpc200.PARTS[name](boot)]
        boot.close()
        return rows

    print("| Work | Measured | Against | Target |\n| --- | --- | --- | --- |", flush=True)
    with ThreadPoolExecutor(options.jobs) as pool:
        for rows in pool.map(measure, [name for name in chosen if name not in ON_HOST]):
            print(*rows, sep="\n", flush=True)
    for name in chosen:
        if name in ON_HOST:
            print(*ON_HOST[name](), sep="\n", flush=True)
    return 0


build.main(bench)
