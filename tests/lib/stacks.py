# SPDX-License-Identifier: MIT
"""dlpctl convert for host suites that think in numpy's arrays."""

import shutil
from typing import Any

import numpy
from numpy.typing import NDArray
from PIL import Image

from tap import SEED, run

Array = NDArray[Any]
generator = numpy.random.default_rng(SEED)


def levels(*shape: int) -> Array:
    return generator.integers(0, 256, shape, numpy.uint8)


def convert(arguments: str) -> tuple[Array, list[str]]:
    """The frames that come out, at 8 bits unless another depth is named, and the notes."""
    shutil.rmtree("out", ignore_errors=True)
    done = run("dlpctl", "convert", "--depth=8", "--format=pnm", *arguments.split(), "-o", "out")
    frames = [numpy.asarray(Image.open(path)) for path in done.stdout.splitlines()]
    return numpy.array(frames), [line for line in done.stderr.splitlines() if "note: " in line]


def gives(arguments: str, wanted: Any, *notes: str, within: float = 0) -> None:
    """These frames come out, with a note for each of these texts and no other note."""
    frames, said = convert(arguments)
    wanted = numpy.asarray(wanted, float)
    assert frames.shape == wanted.shape, f"got {frames.shape}, wanted {wanted.shape}"
    assert abs(frames - wanted).max() <= within, f"got {frames}, wanted {wanted}"
    assert len(said) == len(notes) and all(text in "".join(said) for text in notes), said


def refuses(arguments: str, *words: str, status: int = 1) -> None:
    shutil.rmtree("out", ignore_errors=True)
    done = run("dlpctl", "convert", *arguments.split(), "-o", "out", status=status)
    assert all(word in done.stderr for word in words) and not done.stdout, done.stderr
