# SPDX-License-Identifier: MIT
"""Pixels in memory: buffers and Pillow's images on the way in, arrays on the way out."""

import array
import functools
import importlib
import sys
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from . import _ext
from ._errors import invalid

# A numpy array of uint8. Without numpy an image is a memoryview, and a stack a list of them.
Array = Any

SAMPLE_TYPES = {
    **dict.fromkeys("BHILQN", _ext.SAMPLE_UNSIGNED),
    **dict.fromkeys("bhilqn", _ext.SAMPLE_SIGNED),
    **dict.fromkeys("efd", _ext.SAMPLE_FLOAT),
    "?": _ext.SAMPLE_BOOL,
}
SWAPPED = (">", "!") if sys.byteorder == "little" else ("<",)
# The modes whose bytes can be taken as they are: their format, and its size.
PILLOW_MODES = {"L": ("B", 1), "RGB": ("B", 1), "I;16": ("<H", 2), "I;16L": ("<H", 2),
                "I;16B": (">H", 2), "F": ("f", 4)}


class Pixels(NamedTuple):
    """Samples in a buffer, described as a memoryview would."""

    buffer: object
    format: str
    itemsize: int
    shape: tuple[int, ...]
    strides: tuple[int, ...]

    @property
    def colour(self) -> bool:
        return len(self.shape) > 2 and self.shape[-1] == 3

    def add_to(self, sequence: object, action: Callable[..., None] = _ext.add_array) -> None:
        kind = SAMPLE_TYPES.get(self.format.lstrip("@=<>!"))
        if kind is None:
            raise invalid(f"an image holds bools, integers or floats, not {self.format!r}")
        if len(self.shape) > 2 and self.shape[-1] == 4:
            raise invalid(f"the shape {self.shape} has an alpha channel; pass image[..., :3]")
        shape, strides = self.shape, self.strides
        if not self.colour:
            shape, strides = (*shape, 1), (*strides, 0)
        if len(shape) == 3:
            shape, strides = (1, *shape), (0, *strides)
        if len(shape) != 4 or not all(shape):
            raise invalid("images have the shape (rows, columns) or (count, rows, columns), with "
                          f"a last 3 for colour and nothing empty, not {self.shape}")
        swapped = self.itemsize > 1 and self.format.startswith(SWAPPED)
        action(sequence, self.buffer, (kind, self.itemsize, swapped), shape, strides)


def packed(data: bytes, format: str, itemsize: int, shape: tuple[int, ...]) -> Pixels:
    strides = [itemsize]
    for length in reversed(shape[1:]):
        strides.insert(0, strides[0] * length)
    return Pixels(data, format, itemsize, shape, tuple(strides))


def from_pillow(image: Any, pillow: Any) -> Pixels:
    # Pillow opens a 16-bit PNG or PGM file with 32-bit samples.
    if image.mode == "I":
        least, most = image.getextrema()
        if least < 0 or most > 65535:
            raise invalid(f"an image of mode I holds 0 to 65535, not {least} to {most}")
        image = image.convert("I;16")
    elif image.mode == "1":
        image = image.convert("L")
    elif image.mode not in PILLOW_MODES:
        image = pillow.alpha_composite(pillow.new("RGBA", image.size, "black"),
                                       image.convert("RGBA")).convert("RGB")
    shape = (image.height, image.width, *([3] if image.mode == "RGB" else []))
    return packed(image.tobytes(), *PILLOW_MODES[image.mode], shape)


def pixels_of(image: Any, copy: bool = False) -> Pixels | None:
    """Describe an array or a Pillow image, or return None for anything else."""
    pillow = sys.modules.get("PIL.Image")
    if pillow and isinstance(image, pillow.Image):
        return from_pillow(image, pillow)
    try:
        view = memoryview(image)
    except TypeError:
        if not hasattr(image, "__array__"):
            return None
        view = memoryview(image.__array__())
    shape = view.shape or ()
    if copy or view.suboffsets:
        return packed(view.tobytes(), view.format, view.itemsize, shape)
    return Pixels(view, view.format, view.itemsize, shape, view.strides or ())


def table_of(keyword: str, table: Any) -> tuple[int, object]:
    """Return the columns of an array or a list of rows, and its numbers as C's doubles."""
    if hasattr(table, "__array__"):
        table = table.__array__().tolist()
    if not isinstance(table, Iterable) or isinstance(table, (set, frozenset, dict)):
        raise TypeError(f"{keyword} is a path, an array or a list, not {type(table).__name__}")
    rows = [list(row) if isinstance(row, Iterable) else [row] for row in table]
    if len(set(map(len, rows))) > 1:
        raise invalid(f"the rows of {keyword} differ in length")
    return len(rows[0]) if rows else 0, array.array("d", [value for row in rows for value in row])


@functools.cache
def numpy() -> Any:
    try:
        return importlib.import_module("numpy")
    except ImportError:
        return None


def to_array(image: tuple[int, int, int, bytearray]) -> Array:
    rows, columns, channels, data = image
    view = memoryview(data).cast("B", [rows, columns, *([channels] if channels > 1 else [])])
    return numpy().asarray(view) if numpy() else view


def to_stack(count: int, image: Callable[[int], tuple[int, int, int, bytearray]]) -> Array:
    if not numpy():
        return [to_array(image(index)) for index in range(count)]
    first = to_array(image(0))
    stack = numpy().empty((count, *first.shape), first.dtype)
    for index in range(count):
        stack[index] = to_array(image(index)) if index else first
    return stack
