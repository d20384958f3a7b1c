# SPDX-License-Identifier: MIT
"""The DLPC200's rows, measured on the board in instruction-counted time."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path

from board import build
from board.machine import Board, Machine, scratch
from harness.programs import files_for_tests, programs

from .common import Row, duration, write_pictures

LIMIT_SECONDS = 7200
SIZE = (1024, 768)
GREY_IMAGES = 12

# The simulated chip and its wire.
BYTE_SECONDS = 8 / 5e6
PACKET_US = 20
SECTOR_US = 1000
SLOW_BYTE_US = 5
SLOW_SETUP_US = 10
WAIT_SECONDS = 20


def floor(packets: int, data: int, reply: int, byte_us: int = 0) -> float:
    """Return the least that a command can take: the wire's time and the chip's."""
    # A packet has a header, a checksum and a dummy byte. A response lags by a byte.
    count = packets * 8 + data + 1 + 7 + reply
    return count * BYTE_SECONDS + (packets * PACKET_US + (count - packets) * byte_us) / 1e6


def plane_floor(byte_us: int = 0) -> float:
    return floor(196, 2 + 98304, 8, byte_us)


def firmware_floor() -> float:
    return floor(1, 8, 2) + 80 * SECTOR_US / 1e6 + floor(20480, 4 + 5242880, 8)


def machine(kernel: build.Kernel) -> Machine:
    toolchain = kernel.arch.toolchain()
    files = files_for_tests(kernel.arch, toolchain.tools())
    files.add_program("bin/measure", programs(toolchain, [build.TOP / "tests/bench/measure"])[0])
    files.add_source(build.TOP / "tests/bench/baseline.sh")
    files.add_modules(kernel, kernel.modules())
    with scratch() as folder:
        write_pictures(Path(folder, "grey"), GREY_IMAGES, SIZE, 8)
        write_pictures(Path(folder, "planes"), 97, SIZE, 1)
        for path in Path(folder).glob("*/*"):
            files.add(f"pictures/{path.relative_to(folder)}", path.read_bytes())
    return Machine(kernel, files)


class Bench:
    """One boot."""

    def __init__(self, machine: Machine) -> None:
        self.board = Board(machine, ["-icount", "shift=0,sleep=off"])
        self.run("load_modules wire_time=1")
        self.knobs(packet_us=PACKET_US, erase_us=SECTOR_US)
        # The driver gets into step once after binding, which is no part of any later command.
        self.run("for pacing in byte packet; do dlpctl -d dlpc200-$pacing get parked; done")

    def run(self, command: str) -> str:
        return self.board.check(command, LIMIT_SECONDS)

    def knobs(self, **values: int) -> None:
        for name, value in values.items():
            self.run(f"for file in $SIMULATORS/dlpc200-*/{name}; do put $file {value}; done")

    def host(self, name: str, value: int) -> None:
        self.run(f"put /sys/module/dlpc_sim/parameters/{name} {value}")

    def measure(self, command: str) -> dict[str, float]:
        lines = self.run(command).splitlines()
        return dict(json.loads(next(line for line in lines if line.startswith("{"))))

    def both(self, work: str, pacing: str) -> tuple[dict[str, float], dict[str, float]]:
        """Measure the driver, then the baseline."""
        return (self.measure(f"measure {work} dlpc200-{pacing}"),
                self.measure(f"sh /dlpc/tests/bench/baseline.sh {work} {pacing}"))

    def load(self, arguments: str) -> dict[str, float]:
        return self.measure(f"measure run dlpctl -q -d dlpc200-packet load {arguments}")

    def prepare(self, command: str) -> None:
        """Run a command whose time is of no interest."""
        self.host("wire_time", 0)
        self.run(command)
        self.host("wire_time", 1)

    def close(self) -> None:
        try:
            breaches = self.run("unload_modules; breach_report")
        finally:
            self.board.close()
        if breaches:
            raise build.Failure(f"the figures do not count, for a breach: {breaches}")


def over(seconds: float, least: float) -> str:
    return f"floor {duration(least)} ({seconds / least - 1:+.1%})"


def transfer(bench: Bench, work: str, pacing: str, least: float, board: str = "") -> Row:
    ours, theirs = (result["seconds"] for result in bench.both(work, pacing))
    name = f"{'A plane' if work == 'plane' else 'Firmware'}, {pacing} pacing{board}"
    against = f"baseline {duration(theirs)} ({theirs / ours:.2f}x); {over(ours, least)}"
    if board:
        return Row(name, duration(ours), against)
    if pacing == "byte":
        return Row(name, duration(ours), against, "2x", theirs >= 2 * ours)
    return Row(name, duration(ours), against, "1x and +3%", ours <= min(theirs, 1.03 * least))


def steps(bench: Bench, pacing: str, board: str = "") -> Iterator[Row]:
    bench.run(f"dlpctl -q -d dlpc200-{pacing} order 0 1")
    ours, theirs = bench.both("step", pacing)
    for key, name in (("median", "median"), ("p99", "99th percentile")):
        ratio = theirs[key] / ours[key]
        yield Row(f"A step, {pacing} pacing{board}: {name}", duration(ours[key]),
                  f"baseline {duration(theirs[key])} ({ratio:.2f}x)",
                  "" if board else "1.5x", ratio >= 1.5)


def plane(bench: Bench) -> Iterator[Row]:
    for pacing in ("byte", "packet"):
        yield transfer(bench, "plane", pacing, plane_floor())


def firmware(bench: Bench) -> Iterator[Row]:
    yield transfer(bench, "firmware", "packet", firmware_floor())


def load(bench: Bench) -> Iterator[Row]:
    seconds = bench.load("--depth 8 /pictures/grey")["seconds"]
    least = GREY_IMAGES * 8 * plane_floor()
    yield Row(f"`dlpctl load` of {GREY_IMAGES} 8-bit PNGs", duration(seconds),
              over(seconds, least), "+5%", seconds <= 1.05 * least)


def step(bench: Bench) -> Iterator[Row]:
    for pacing in ("byte", "packet"):
        yield from steps(bench, pacing)


def idle(bench: Bench) -> Iterator[Row]:
    # The measurement erases eight sectors.
    bench.knobs(erase_us=WAIT_SECONDS * 1000000 // 8, boot_ms=WAIT_SECONDS * 1000)
    for work in ("erase", "boot"):
        result = bench.measure(f"measure {work} dlpc200-byte")
        share = max(0, 1 - result["idle"] / result["seconds"])
        yield Row(f"CPU while the chip {work}s", f"{share:.1%}",
                  f"over {duration(result['seconds'])}", "1%", share < 0.01)


def scale(bench: Bench) -> Iterator[Row]:
    bench.run("mkdir /few /many; cp /pictures/planes/* /few; rm /few/000.png; for i in $(seq 10);"
              " do for file in /few/*; do ln $file /many/$i-${file##*/}; done; done")
    # The simulator allocates each slot at its first use, which must not count as the driver's.
    bench.prepare("dlpctl -q -d dlpc200-packet load --depth 1 /many")
    few, many = bench.load("--depth 1 /few"), bench.load("--depth 1 /many")
    ratio = many["seconds"] / few["seconds"]
    yield Row("`dlpctl load` of 960 planes", duration(many["seconds"]),
              f"96 planes {duration(few['seconds'])} ({ratio:.2f}x)", "10x within 2%",
              abs(ratio / 10 - 1) <= 0.02)
    for key, name in (("program_kib", "dlpctl"), ("kernel_kib", "the kernel")):
        yield Row(f"Memory of {name} for 960 planes", f"{many[key]:.0f} KiB",
                  f"96 planes {few[key]:.0f} KiB", "the same, to two planes",
                  many[key] - few[key] <= 2 * 96)


def less(bench: Bench) -> Iterator[Row]:
    bench.run("mkdir /set /repeats; cp /pictures/planes/* /set; rm /set/000.png; "
              "for i in $(seq 96); do ln /set/00$((i % 8 + 1)).png /repeats/$i.png; done")
    full = bench.load("--depth 1 --changed /set")["seconds"]
    bench.run("cp /pictures/planes/000.png /set/050.png")
    for name, arguments, target in (("--changed` of 96 planes, one new", "--changed /set", "5%"),
                                    ("--compact` of 96 planes, 8 distinct", "--compact /repeats",
                                     "")):
        seconds = bench.load(f"--depth 1 {arguments}")["seconds"]
        yield Row(f"`load {name}", duration(seconds),
                  f"a full load {duration(full)} ({seconds / full:.1%})", target,
                  seconds < 0.05 * full)


def slow_chip(bench: Bench) -> Iterator[Row]:
    bench.run(f"put $SIMULATORS/dlpc200-byte/byte_us {SLOW_BYTE_US}")
    board = f", chip busy {SLOW_BYTE_US} us after each byte"
    yield transfer(bench, "plane", "byte", plane_floor(SLOW_BYTE_US), board)
    yield from steps(bench, "byte", board)


def slow_host(bench: Bench) -> Iterator[Row]:
    bench.host("setup_ns", SLOW_SETUP_US * 1000)
    board = f", {SLOW_SETUP_US} us of set-up a transfer"
    for pacing in ("byte", "packet"):
        yield transfer(bench, "plane", pacing, plane_floor(), board)
        yield from steps(bench, pacing, board)


PARTS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    part.__name__.replace("_", "-"): part
    for part in (plane, firmware, load, step, idle, scale, less, slow_chip, slow_host)}
