# SPDX-License-Identifier: MIT
"""Generated patterns."""

import array
import itertools
from collections.abc import Iterable
from typing import Any

from . import _ext
from ._arrays import Array
from ._errors import choice, invalid
from ._images import Sequence, canvas_of, positive
from ._keywords import passes_keywords_to

KINDS = (*itertools.takewhile(bool, map(_ext.pattern_name, itertools.count())), "probe")


@passes_keywords_to(Sequence)
def generate(kind: str, shape: tuple[int, int], *, axis: str = "columns",
             period: float | Iterable[float] | None = None, width: int | None = None,
             steps: int | None = None, level: int | None = None, angle: float = 0,
             phase: float = 0, inverses: bool = False, references: bool = False,
             opencv: bool = False, diamond: bool = False, depth: int | None = None,
             **processing: Any) -> Array:
    """Return patterns of shape (rows, columns), as uint8 of (count, rows, columns).

    kind is one of:

    "gray", "binary"  each bit of the position, the highest first
    "phase"           127.5 (1 + cos(2 pi (x / period - k / steps) + phase)) for each step k
    "stripes", "checkerboard", "grid", "dots", "solid"
    "probe"           one colour frame, in which each of the 24 bits shows its name

    axis        what a code, sinusoid or stripe follows: "columns", "rows" or "both"
    period      the length after which it repeats (32), or several such. That of a
                sinusoid or stripes need not be whole.
    width       of a stripe, square, line or dot
    steps       the number of phase shifts (4)
    level       a solid's grey value (255)
    angle       degrees by which a sinusoid or stripes are turned clockwise
    phase       degrees of a period by which they are moved towards 0
    inverses    follow each image with its inverse
    references  end with a white image and a black one
    opencv      the Gray code of OpenCV's GrayCodePattern, in its order
    diamond     for a LightCrafter's lattice, where x is 2 * column + row % 2

    depth and the other keywords, such as gamma, are those of convert().
    Device.generate() knows the shape and the lattice.
    """
    sequence = Sequence(**processing)
    canvas = canvas_of(shape, _ext.DEPTH_RGB if kind == "probe" else depth, diamond)
    if kind == "probe":
        _ext.add_probe(sequence.handle, canvas)
        return sequence.arrays(canvas)

    if level is None:
        level = 255 if kind == "solid" else 0
    periods = array.array("d", () if period is None else
                          period if isinstance(period, Iterable) else [period])
    if period is not None and not periods:
        raise invalid("the list of periods is empty")
    pattern = (choice("kind", kind, KINDS), choice("axis", axis, ("columns", "rows", "both")),
               positive("width", width), positive("steps", steps), level, bool(inverses))
    flags = _ext.SERIES_REFERENCES * bool(references) | _ext.SERIES_OPENCV * bool(opencv)
    _ext.add_series(sequence.handle, canvas, pattern, (flags, angle, phase), periods)
    return sequence.arrays(canvas)
