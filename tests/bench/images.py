# SPDX-License-Identifier: MIT
"""How the cost of reading grows with a stack or a job, in the host's CPU time and memory."""

import io
import re
import resource
import subprocess
import time
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy
import tifffile
from PIL import Image

from board import build
from board.machine import scratch

from .common import Row, duration

FEW, MANY = 400, 4000
SIZE = 64, 48
RUNS = 3
# Ten times the work may take this many times as long.
LINEAR = 15
PIPED_PAGES = 1000
PIPED_SIZE = 1024, 768
SPARE_MB = 4


def layer(index: int, size: tuple[int, int]) -> Image.Image:
    """A lit bar that moves from layer to layer."""
    picture = Image.new("L", size)
    left = index % size[0]
    picture.paste(255, (left, 0, left + size[0] // 4, size[1]))
    return picture


def write_tiff(path: Path, count: int, size: tuple[int, int] = SIZE) -> None:
    with tifffile.TiffWriter(path) as writer:
        for index in range(count):
            writer.write(numpy.asarray(layer(index, size)), compression="zlib", metadata=None)


def write_zip(path: Path, count: int) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for index in range(count):
            file = io.BytesIO()
            layer(index, SIZE).save(file, "PNG")
            archive.writestr(f"{index}.png", file.getvalue())


def convert(source: object, folder: str) -> list[str]:
    """Each image is cropped to a few pixels, so that writing it costs little."""
    return [str(build.HOST.tools() / "dlpctl"), "-q", "convert", "--size=8x8", "--fit=crop",
            "--format=pgm", str(source), f"{folder}/out"]


def cpu_seconds(command: list[str]) -> float:
    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start = spent()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return spent() - start


def peak_megabytes(command: list[str], piped: Path, status: int = 0) -> float:
    """From /proc, since getrusage() would count this interpreter, of which it is a fork."""
    peak = 0
    with (subprocess.Popen(["cat", piped], stdout=subprocess.PIPE) as cat,
          subprocess.Popen(command, stdin=cat.stdout, stdout=subprocess.DEVNULL,
                           stderr=subprocess.DEVNULL if status else None) as process):
        while process.poll() is None:
            text = Path(f"/proc/{process.pid}/status").read_text()
            if "dlpctl" in text and (found := re.search(r"VmHWM:\s*(\d+)", text)):
                peak = int(found[1])
            time.sleep(0.001)
    if process.returncode != status or not peak:
        raise build.Failure(f"{' '.join(command)} failed, or ended too soon to be measured")
    return peak * 1024 / 1e6


def rows() -> Iterator[Row]:
    writers: dict[str, Callable[[Path, int], None]] = {
        "pages of a TIFF": write_tiff, "layers of a ZIP": write_zip}
    with scratch() as folder:
        path, nothing = Path(folder, "input"), Path("/dev/null")
        for what, write in writers.items():
            seconds = []
            for count in FEW, MANY:
                write(path, count)
                command = convert(path, str(folder))
                seconds.append(min(cpu_seconds(command) for _ in range(RUNS)))
            few, many = seconds
            yield Row(f"Images: CPU time for {MANY} {what}", duration(many),
                      f"{FEW}: {duration(few)} ({many / few:.1f}x)", f"{LINEAR}x",
                      many <= LINEAR * few)
            yield Row(f"Images: memory for {MANY} {what}",
                      f"{peak_megabytes(command, nothing):.1f} MB")

        write_tiff(path, PIPED_PAGES, PIPED_SIZE)
        size = path.stat().st_size / 1e6
        named = peak_megabytes(convert(path, str(folder)), nothing)
        piped = peak_megabytes(convert("-", str(folder)), path)
        yield Row(f"Images: memory for a {size:.1f} MB TIFF of {PIPED_PAGES} pages on a pipe",
                  f"{piped:.1f} MB", f"as a file {named:.1f} MB",
                  f"its size + {SPARE_MB} MB more", piped <= named + size + SPARE_MB)
