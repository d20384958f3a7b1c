# SPDX-License-Identifier: MIT
"""Layers, jobs and plans for host suites."""

import zipfile
from pathlib import Path

from PIL import Image


def bar(number: int, size: tuple[int, int] = (608, 684)) -> Image.Image:
    """Layer n is a lit bar of 4n columns."""
    image = Image.new("L", size)
    image.paste(255, (0, 0, 4 * number, size[1]))
    return image


def write_layers(count: int) -> list[str]:
    names = [f"{number}.png" for number in range(1, count + 1)]
    for number, name in enumerate(names, 1):
        bar(number).save(name)
    return names


def write_sl1(path: str, bars: tuple[int, ...] = (1, 2, 3, 4)) -> None:
    """Its layers have 90, 60, and then 30 ms."""
    with zipfile.ZipFile(path, "w") as job:
        job.writestr("config.ini", "jobDir = part\nexpTime = 0.03\nexpTimeFirst = 0.09\n"
                                   f"numFade = 3\nnumFast = {len(bars)}\nnumSlow = 0\n")
        for index, number in enumerate(bars):
            with job.open(f"part{index:05}.png", "w") as member:
                bar(number).save(member, "png")


def write_plan(text: str | bytes, path: str = "plan.csv") -> str:
    Path(path).write_bytes(text.encode() if isinstance(text, str) else text)
    return path
