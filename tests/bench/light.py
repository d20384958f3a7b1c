# SPDX-License-Identifier: MIT
"""How well exposures are timed, by the simulators' record and in instruction-counted time."""

from collections.abc import Iterator

from board import build
from board.machine import Machine
from harness.programs import files_for_tests, programs

from .common import Row, duration
from .dlpc200 import Bench

EXPOSURE_MS = 500
BUSY_PROCESSES = 4
ROUNDS = 3
LEDS_SECONDS = 2e-3
LINE_SECONDS = 0.5e-3


def machine(kernel: build.Kernel) -> Machine:
    toolchain = kernel.arch.toolchain()
    files = files_for_tests(kernel.arch, toolchain.tools())
    files.add_program("bin/exposure", *programs(toolchain, [build.TOP / "tests/bench/exposure.c"]))
    files.add_modules(kernel, kernel.modules())
    return Machine(kernel, files)


def measure(bench: Bench, label: str, leds: str, how: str) -> dict[str, float]:
    bench.run(f"use_device {label}; put $sys/light 0; "
              f"for led in {leds}; do put $sys/led_$led/enable 1; done")
    return bench.measure(f"exposure {label} {EXPOSURE_MS} {BUSY_PROCESSES} {ROUNDS} {how}")


def timed(bench: Bench, means: str, label: str, leds: str, most: float, how: str = "plain") -> Row:
    result = measure(bench, label, leds, how)
    return Row(f"{EXPOSURE_MS} ms of light, {means}", f"off by {duration(result['error'])}",
               f"reported to within {duration(result['misreported'])}", duration(most),
               result["error"] <= most)


def exposures(bench: Bench) -> Iterator[Row]:
    yield timed(bench, "one LED", "dlpc200-packet", "red", LEDS_SECONDS)
    yield timed(bench, "four LEDs, byte pacing", "dlpc200-byte", "red green blue ir", LEDS_SECONDS)
    yield timed(bench, "one LED, while another process loads", "dlpc200-packet", "red",
                LEDS_SECONDS, "load")
    yield timed(bench, "a line", "dlpc4422-guide", "", LINE_SECONDS)
    yield timed(bench, "a line that sleeps", "dlpc200-quirks", "red", LINE_SECONDS)
    for means, label, leds in [("one LED", "dlpc200-packet", "red"),
                               ("a line", "dlpc4422-guide", "")]:
        yield Row(f"From SIGKILL to dark, {means}",
                  duration(measure(bench, label, leds, "kill")["error"]))


def rows(kernel: build.Kernel) -> list[Row]:
    """Each is the worst of its rounds. The timed caller runs at nice 19."""
    bench = Bench(machine(kernel))
    found = [*exposures(bench)]
    bench.close()
    return found
