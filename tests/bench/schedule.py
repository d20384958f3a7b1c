# SPDX-License-Identifier: MIT
"""How well schedules are timed, by the simulators' record and in instruction-counted time."""

from board import build, interpreter
from board.binding import add_binding
from board.machine import Machine
from harness.programs import files_for_tests, programs

from .common import Row, duration
from .dlpc200 import Bench

GUEST = "tests/bench/schedule-guest.py"
LINE, LEDS = "dlpc4422-guide", "dlpc200-packet"
# What is measured, on which device, how, the steps, their length and period in ms, and the target
CASES = [
    ("A schedule on a line", LINE, "kernel", 1000, 1, 20, 50e-6),
    ("A schedule of patterns, one LED", LEDS, "kernel", 1000, 1, 10, 0.5e-3),
    ("From an edge to light, a line", LINE, "edge", 100, 1, 40, 100e-6),
    ("From an edge to light, one LED", LEDS, "edge", 100, 1, 40, None),
    ("A Python loop on a line", LINE, "loop", 50, 1, 100, None),
    ("A Python loop of patterns, one LED", LEDS, "loop", 50, 1, 100, None),
]
# 1000 frames a second
FAST_SEQUENCE = "$L2.5 WriteReg 0xCD0, 16000"


def machine(kernel: build.Kernel) -> Machine:
    toolchain = kernel.arch.toolchain()
    files = files_for_tests(kernel.arch, toolchain.tools())
    interpreter.add_python(files)
    add_binding(files)
    files.add_source(build.TOP / GUEST)
    files.add_program("bin/spin", *programs(toolchain, [build.TOP / "tests/bench/spin.c"]))
    files.add_modules(kernel, kernel.modules())
    return Machine(kernel, files)


def rows(kernel: build.Kernel) -> list[Row]:
    bench = Bench(machine(kernel))
    bench.run(f"export DLPC_DEVICE={LEDS}; echo '{FAST_SEQUENCE}' >/run/fast.bf; "
              "dlpctl -q run /run/fast.bf && dlpctl -q order --depth 1 0 1 2 3 && "
              "dlpctl set led_red/enable 1")
    found = []
    for work, label, how, steps, length_ms, period_ms, most in CASES:
        result = bench.measure(f"python3 /dlpc/{GUEST} {label} {how} {steps} {length_ms} "
                               f"{period_ms}")
        found.append(Row(f"{work}, {steps} steps",
                         f"starts off by {duration(result['start'])}, "
                         f"lengths by {duration(result['length'])}",
                         f"the last start by {duration(result['last'])}",
                         duration(most) if most else "",
                         not most or max(result["start"], result["length"]) <= most))
    bench.close()
    return found
