# SPDX-License-Identifier: MIT
"""The rows of the table, and the pictures that are loaded."""

import random
from dataclasses import dataclass
from pathlib import Path

from PIL import Image


@dataclass(frozen=True)
class Row:
    work: str
    measured: str
    against: str = ""
    target: str = ""
    met: bool = True

    def __str__(self) -> str:
        verdict = self.target and f"{self.target}: {'met' if self.met else '**missed**'}"
        return f"| {self.work} | {self.measured} | {self.against} | {verdict} |"


def duration(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "us")
    return f"{seconds * scale:.4g} {unit}"


def write_pictures(folder: Path, count: int, size: tuple[int, int], depth: int,
                   kind: str = "png") -> None:
    """Write different files of smooth blotches: with grain at 8 bits, as a photograph has."""
    folder.mkdir(parents=True)
    for index in range(count):
        source = random.Random(index)
        picture = Image.frombytes("L", (32, 24), source.randbytes(32 * 24))
        picture = picture.resize(size, Image.Resampling.BICUBIC)
        if depth == 1:
            picture = picture.convert("1", dither=Image.Dither.NONE)
        else:
            grain = Image.frombytes("L", size, source.randbytes(size[0] * size[1]))
            picture = Image.blend(picture, grain, 0.05)
        picture.save(folder / f"{index:03}.{kind}")
