# SPDX-License-Identifier: MIT
"""The rows of video: the pace on vkms in instruction-counted time, and packing on the host."""

import ctypes
import json
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy

from board import build
from board.machine import Board, Machine, scratch
from harness.programs import files_for_tests, programs

from .common import Row, duration, write_pictures

LIMIT_SECONDS = 7200
WIDTH, HEIGHT = 1024, 768
REFRESH_SECONDS = 1 / 60
# Ten frames do not fit into the buffers, so each pass reads and packs them anew.
PLANES = 240
RUNS = 25
LAYOUT_GRAY, LAYOUT_BITS = 1, 2

Array = numpy.ndarray[Any, numpy.dtype[numpy.uint8]]


def boot(kernel: build.Kernel) -> Board:
    toolchain = kernel.arch.toolchain()
    files = files_for_tests(kernel.arch, toolchain.tools())
    files.add_program("bin/measure", programs(toolchain, [build.TOP / "tests/bench/measure"])[0])
    files.add_modules(kernel, kernel.vkms())
    with scratch() as folder:
        for kind in "pbm", "png":
            write_pictures(Path(folder, kind), PLANES, (WIDTH, HEIGHT), 1, kind)
        for path in Path(folder).glob("*/*"):
            files.add(f"pictures/{path.relative_to(folder)}", path.read_bytes())
    board = Board(Machine(kernel, files), ["-icount", "shift=0,sleep=off"])
    board.check("modprobe vkms")
    return board


def stream(board: Board, kind: str, passes: int, options: str = "") -> dict[str, Any]:
    """Return what dlpctl says of a stream, with what measure says of dlpctl."""
    board.check(f"measure run dlpctl -q --json --video Virtual-1 stream --depth 1 --keep-going "
                f"--passes {passes} {options} /pictures/{kind} >/run/result", LIMIT_SECONDS)
    said, measured = map(json.loads, board.check("cat /run/result").splitlines())
    return {**said, **measured}


def pace(work: str, result: dict[str, Any]) -> Row:
    first, last = result["times"][0], result["times"][-1]
    seconds = (last["time_ns"] - first["time_ns"]) / 1e9 + 1 / result["refresh_hz"]
    rate = result["images"] / seconds
    return Row(f"`stream` of {WIDTH}x{HEIGHT} planes from {work}",
               f"{rate:.0f} a second, {result['missed']} refreshes missed",
               f"{result['frames']} frames in {duration(seconds)}", "1440 and none missed",
               round(rate) >= 1440 and result["missed"] == 0)


def board_rows(kernel: build.Kernel) -> Iterator[Row]:
    board = boot(kernel)
    try:
        few, many = stream(board, "pbm", 6), stream(board, "pbm", 60)
        yield pace("PBM files", many)
        yield pace("PNG files that fit into `--buffers`", stream(board, "png", 60, "--buffers 10"))
        yield pace("PNG files, decoded anew", stream(board, "png", 60))
    finally:
        board.close()
    yield Row(f"Memory of `stream` for {many['frames']} frames", f"{many['program_kib']} KiB",
              f"{few['frames']} frames {few['program_kib']} KiB", "the same, to two planes",
              many["program_kib"] - few["program_kib"] <= 2 * 96)


def cpu_seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(RUNS):
        start = time.thread_time()
        work()
        times.append(time.thread_time() - start)
    return min(times)


def by_shifts(planes: Array, frame: Array) -> None:
    """As it is usually written."""
    for color in range(3):
        channel = planes[8 * color].copy()
        for bit in range(1, 8):
            channel |= planes[8 * color + bit] << bit
        frame[..., color] = channel


def by_sums(planes: Array, frame: Array) -> None:
    """The fastest that was found: in place, and without the shifts that numpy does slowly."""
    for color in range(3):
        channel = planes[8 * color + 7].copy()
        for bit in reversed(range(7)):
            channel += channel
            channel |= planes[8 * color + bit]
        frame[..., color] = channel


def packing(library: ctypes.CDLL, layout: int) -> Row:
    masks = numpy.random.default_rng(1).integers(0, 2, (24, HEIGHT, WIDTH), dtype=numpy.uint8)
    given = numpy.packbits(masks, axis=2) if layout == LAYOUT_BITS else masks
    frame, wanted = numpy.zeros((2, HEIGHT, WIDTH, 4), numpy.uint8)
    canvas = (ctypes.c_uint * 4)(WIDTH, HEIGHT, 1, 0)
    images = (ctypes.c_void_p * 24)(*(plane.ctypes.data for plane in given))

    def spread() -> Array:
        return numpy.unpackbits(given, axis=2) if layout == LAYOUT_BITS else given

    ours = cpu_seconds(lambda: library.dlpc_frame_pack(
        canvas, b"bgr", layout, images, 24, ctypes.c_void_p(frame.ctypes.data),
        ctypes.c_size_t(4 * WIDTH)))
    usual = cpu_seconds(lambda: by_shifts(spread(), wanted))
    best = cpu_seconds(lambda: by_sums(spread(), wanted))
    if not numpy.array_equal(frame, wanted):
        raise build.Failure("libdlpc and numpy packed different frames")
    return Row(f"Packing 24 planes of a {'bit' if layout == LAYOUT_BITS else 'byte'} a pixel",
               duration(ours),
               f"numpy's shifts {duration(usual)} ({usual / ours:.1f}x), "
               f"its sums in place {duration(best)} ({best / ours:.1f}x)",
               duration(REFRESH_SECONDS / 4), ours <= REFRESH_SECONDS / 4)


def host_rows() -> Iterator[Row]:
    library = ctypes.CDLL(str(build.HOST.tools() / "libdlpc.so"))
    for layout in LAYOUT_BITS, LAYOUT_GRAY:
        yield packing(library, layout)
