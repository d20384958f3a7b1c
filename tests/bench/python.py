# SPDX-License-Identifier: MIT
"""The Python package's rows, measured on the host in real time against a simulated LightCrafter."""

import importlib
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from board import build
from board.binding import package
from board.lightcrafter import simulator
from board.machine import scratch
from harness.programs import programs
from PIL import Image

from .common import Row, duration, write_pictures
from .lightcrafter import PATTERNS, best

STEPS = 2000
ROUNDS = 9
STEP_ALLOWANCE = 20e-6


def rows() -> Iterator[Row]:
    tools = build.HOST.tools()
    stepper, = programs(build.HOST, [build.TOP / "tests/bench/steps.c"])
    sys.path.insert(0, str(package(build.HOST)))
    dlpc, numpy = map(importlib.import_module, ("dlpc", "numpy"))

    with scratch() as folder, simulator(tools) as port:
        address = f"lightcrafter://127.0.0.1:{port}"
        for depth, kind in (1, "bmp"), (1, "png"), (8, "bmp"), (8, "png"):
            files = Path(folder, f"{kind}{depth}")
            write_pictures(files, PATTERNS, (608, 684), depth, kind)
            frames = numpy.stack([numpy.asarray(Image.open(file))
                                  for file in sorted(files.iterdir())])

            def load() -> None:
                with dlpc.open(address) as device:
                    device.load(frames, depth=depth)

            ours, theirs = best(load, lambda: subprocess.run(
                [tools / "dlpctl", "-q", "-d", address, "load", f"--depth={depth}", files],
                check=True))
            yield Row(f"Python: {PATTERNS} {depth}-bit arrays", duration(ours),
                      f"`dlpctl load` of {kind.upper()}s {duration(theirs)} ({ours / theirs:.2f}x)",
                      "1x", ours <= theirs)

    def step_in_python() -> float:
        with dlpc.open(address) as device:
            times = []
            for _ in range(STEPS):
                start = time.perf_counter()
                device.step()
                times.append(time.perf_counter() - start)
        return statistics.median(times)

    def step_in_c() -> float:
        return statistics.median(map(float, build.run(stepper, address, str(STEPS)).split()))

    # On one core, a step's time does not depend on how long another takes to wake.
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, [min(cores)])
    try:
        with simulator(tools) as port:
            address = f"lightcrafter://127.0.0.1:{port}"
            with dlpc.open(address) as device:
                device.load(device.generate("gray"))
            rounds = [(step_in_python(), step_in_c()) for _ in range(ROUNDS)]
    finally:
        os.sched_setaffinity(0, cores)
    ours, theirs = min(pair[0] for pair in rounds), min(pair[1] for pair in rounds)
    yield Row("Python: a step", duration(ours),
              f"C {duration(theirs)} ({(ours - theirs) * 1e6:+.1f} us)", "+20 us",
              ours - theirs <= STEP_ALLOWANCE)
