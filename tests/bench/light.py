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
LEASE_SECONDS = 2e-3
DEAD_WIRE_SHARE = 0.1


def machine(kernel: build.Kernel) -> Machine:
    toolchain = kernel.arch.toolchain()
    files = files_for_tests(kernel.arch, toolchain.tools())
    files.add_program("bin/exposure", *programs(toolchain, [build.TOP / "tests/bench/exposure.c"]))
    files.add_modules(kernel, kernel.modules())
    return Machine(kernel, files)


def measure(bench: Bench, label: str, leds: str, how: str,
            busy: str = str(BUSY_PROCESSES)) -> dict[str, float]:
    bench.run(f"use_device {label}; put $sys/light 0; "
              f"for led in {leds}; do put $sys/led_$led/enable 1; done")
    return bench.measure(f"exposure {label} {EXPOSURE_MS} {busy} {ROUNDS} {how}")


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
    share = measure(bench, "dlpc200-byte", "red", "dead-wire")["share"]
    yield Row("Trying to go dark over a wire that gives junk", f"{share:.1%} of a core", "",
              f"{DEAD_WIRE_SHARE:.0%}", share <= DEAD_WIRE_SHARE)


def rows(kernel: build.Kernel) -> list[Row]:
    """Each is the worst of its rounds. The timed caller runs at nice 19."""
    bench = Bench(machine(kernel))
    found = [*exposures(bench)]
    bench.close()
    return found


def real_time_rows(_: build.Kernel) -> list[Row]:
    """On PREEMPT_RT, whatever kernel the other parts use, beside a SCHED_FIFO loop."""
    bench = Bench(machine(build.Kernel("rt")))
    found = []
    for work, label, leds, how, most in [
            ("An exposure on a line", "dlpc4422-guide", "", "plain", LINE_SECONDS),
            ("A lease's deadline, a line", "dlpc4422-guide", "", "lease", LEASE_SECONDS),
            ("A lease's deadline, one LED", "dlpc200-packet", "red", "lease", LEASE_SECONDS)]:
        error = measure(bench, label, leds, how, "fifo")["error"]
        found.append(Row(f"{work}, on PREEMPT_RT", f"off by {duration(error)}", "",
                         duration(most), error <= most))
    bench.close()
    return found
