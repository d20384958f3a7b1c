# SPDX-License-Identifier: MIT
"""How soon a print job's first layer is lit, on the host in real time."""

import io
import math
import os
import subprocess
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path

from PIL import Image, ImageDraw

from board import build
from board.lightcrafter import simulator
from board.machine import scratch

from .common import Row, duration
from .images import peak_megabytes

LAYERS, MANY = 400, 4000
SIZE = 1440, 2560
# The layers of a job are so many different pictures, over and over.
DIFFERENT = 40
RUNS = 3
SHARE = 0.5
# Ten times the layers may take this many times as long.
LINEAR = 11
SPARE_MB = 8


def layer(index: int) -> bytes:
    """A hollow body among thin supports, with the grey edges that antialiasing leaves."""
    width, height = (2 * side for side in SIZE)
    picture = Image.new("L", (width, height))
    draw = ImageDraw.Draw(picture)
    for share, level in (0.3 + 0.1 * math.sin(index / 6), 255), (0.15, 0):
        draw.ellipse((width * (0.5 - share), height * (0.5 - share),
                      width * (0.5 + share), height * (0.5 + share)), level)
    for support in range(60):
        x = width * (0.5 + 0.45 * math.cos(support + index / 50))
        y = height * (0.5 + 0.45 * math.sin(support + index / 50))
        draw.ellipse((x - 20, y - 20, x + 20, y + 20), 255)
    file = io.BytesIO()
    picture.reduce(2).save(file, "PNG")
    return file.getvalue()


def write_job(path: Path, pictures: list[bytes], count: int) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as job:
        job.writestr("config.ini", f"jobDir = part\nexpTime = 0.02\nnumFast = {count}\n")
        for index in range(count):
            job.writestr(f"part{index:05}.png", pictures[index % len(pictures)])


def pillow_seconds(path: Path) -> float:
    start = time.monotonic()
    with zipfile.ZipFile(path) as job:
        for name in job.namelist()[1:]:
            Image.open(io.BytesIO(job.read(name))).load()
    return time.monotonic() - start


def expose(port: int, path: Path) -> list[str]:
    """The command between the layers fails, which ends the job after the first."""
    return [str(build.HOST.tools() / "dlpctl"), "-q", "-d", f"lightcrafter://127.0.0.1:{port}",
            "expose", "--rotate=90", "--fit=scale", "--between=false", str(path)]


def first_layer_seconds(command: list[str]) -> float:
    start = time.monotonic()
    done = subprocess.run(command, capture_output=True, text=True)
    if "--between failed" not in done.stderr:
        raise build.Failure(f"the job did not end after its first layer: {done.stderr}")
    return time.monotonic() - start


def rows() -> Iterator[Row]:
    pictures = [layer(index) for index in range(DIFFERENT)]
    with scratch() as folder, simulator(build.HOST.tools()) as port:
        short, long = Path(folder, "short.sl1"), Path(folder, "long.sl1")
        write_job(short, pictures, LAYERS)
        write_job(long, pictures, MANY)
        commands = expose(port, short), expose(port, long)

        runs = [(first_layer_seconds(commands[0]), pillow_seconds(short)) for _ in range(RUNS)]
        ours, pillow = min(run[0] for run in runs), min(run[1] for run in runs)
        yield Row(f"Jobs: the first of {LAYERS} layers of {SIZE[0]}x{SIZE[1]} is lit, on "
                  f"{len(os.sched_getaffinity(0))} cores", duration(ours),
                  f"Pillow decodes them in {duration(pillow)} ({ours / pillow:.2f}x)",
                  f"{SHARE}x", ours <= SHARE * pillow)
        many = first_layer_seconds(commands[1])
        yield Row(f"Jobs: the first of {MANY}", duration(many), f"{many / ours:.1f}x",
                  f"{LINEAR}x", many <= LINEAR * ours)
        less, more = (peak_megabytes(command, Path("/dev/null"), status=1) for command in commands)
        yield Row(f"Jobs: memory for {MANY} layers", f"{more:.1f} MB", f"{LAYERS}: {less:.1f} MB",
                  f"{SPARE_MB} MB more", more <= less + SPARE_MB)
