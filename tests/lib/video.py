# SPDX-License-Identifier: MIT
"""For host suites of the video output: numpy's idea of a frame, and a board to send it on."""

import io
from collections.abc import Sequence
from typing import Any

import numpy
from PIL import Image

from board import build
from board.machine import Board, Machine
from harness import verdict
from harness.programs import files_for_tests, programs
from tap import SEED

Array = numpy.ndarray[Any, numpy.dtype[numpy.uint8]]
random = numpy.random.default_rng(SEED)


def noise(*shape: int, levels: int = 256) -> Array:
    return random.integers(0, levels, shape, dtype=numpy.uint8)


def names(colors: str, interleaved: bool = False) -> list[str]:
    """Return the 24 bits of an order."""
    if interleaved:
        return [f"{color}{bit}" for bit in range(8) for color in colors]
    return [f"{color}{bit}" for color in colors for bit in range(8)]


def pack(planes: Array, order: Sequence[str]) -> list[Array]:
    """Return the RGB frames of planes, whose levels go in at the bits that the order names."""
    frames = []
    for first in range(0, len(planes), len(order)):
        frame = numpy.zeros((*planes.shape[1:], 3), numpy.uint8)
        for plane, name in zip(planes[first:], order):
            frame[:, :, "rgb".index(name[0])] |= plane << int(name[1])
        frames.append(frame)
    return frames


def encode(pixels: Any, kind: str = "png") -> bytes:
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, kind)
    return file.getvalue()


def folder(name: str, images: Any) -> dict[str, bytes]:
    return {f"{name}/{index:03}.png": encode(image) for index, image in enumerate(images)}


def boot(data: dict[str, bytes], guests: Sequence[str] = (), options: Sequence[str] = ()) -> Board:
    """Boot Debian's kernel with these files in /data, and these of tests/video/guest."""
    kernel = build.Kernel("stock")
    toolchain = kernel.arch.toolchain()
    tools = toolchain.tools()
    files = files_for_tests(kernel.arch, tools)
    files.add_program("bin/lightcrafter-sim", tools / "lightcrafter-sim")
    for name in guests:
        source = build.TOP / "tests/video/guest" / name
        if source.suffix == ".c":
            files.add_program(f"bin/{source.stem}", *programs(toolchain, [source]))
        else:
            files.add(f"bin/{name}", source.read_bytes())
    for name, contents in data.items():
        files.add(f"data/{name}", contents)
    files.add_modules(kernel, kernel.modules() + kernel.vkms())
    return Board(Machine(kernel, files), options)


def shut_down(board: Board) -> None:
    """Fail for what would fail a suite on the board: a breach, or a kernel's report."""
    try:
        breaches = board.check("unload_modules; breach_report")
        log = verdict.kernel_messages(board.check("kernel_log <&9"))
    finally:
        board.close()
    assert not breaches, breaches
    assert not verdict.KERNEL_REPORT.search(log), log[-4000:]
