# SPDX-License-Identifier: MIT
"""Sequences of images, and how they are processed."""

import errno
import os
from collections.abc import Callable, Iterable, Sized
from typing import Any

from . import _ext
from ._arrays import Array, numpy, pixels_of, table_of, to_stack
from ._errors import choice, error, invalid
from ._keywords import passes_keywords_to

Path = str | os.PathLike[str]
# A path, an array, a Pillow image, or an iterable of those; see convert().
Images = Any
Canvas = tuple[int, int, int, int]
PATHS = str, bytes, os.PathLike


class Sequence:
    """The images of one call. convert() describes the keywords."""

    def __init__(self, *, fit: str | None = None, rotate: int = 0, threshold: int | None = None,
                 dither: bool = False, invert: bool = False, diamond: bool = False,
                 gamma: float | Path | Array | None = None, flat_field: Path | Array | None = None,
                 mask: Path | Array | None = None, lut: Path | Array | None = None,
                 bits: int | None = None, literal: bool = False, planes: str | None = None,
                 sort: str | None = None) -> None:
        self.handle = _ext.sequence_new()
        for setting, value in (
            (_ext.PROCESS_FIT, choice("fit", fit, (None, "center", "scale", "crop"))),
            (_ext.PROCESS_ROTATE, rotate % 360),
            (_ext.PROCESS_THRESHOLD, positive("threshold", threshold)),
            (_ext.PROCESS_DITHER, bool(dither)),
            (_ext.PROCESS_INVERT, bool(invert)),
            (_ext.PROCESS_DIAMOND, bool(diamond)),
            (_ext.PROCESS_BITS, positive("bits", bits)),
            (_ext.PROCESS_LITERAL, bool(literal)),
            (_ext.PROCESS_PLANES, choice("planes", planes, (None, "frames", "color"))),
            (_ext.PROCESS_SORT, choice("sort", sort, (None, "natural", "decimal"))),
        ):
            if value:
                _ext.sequence_set(self.handle, setting, value)
        # An array of no dimensions is a number.
        if isinstance(gamma, PATHS) or (
                isinstance(gamma, Sized) and getattr(gamma, "shape", None) != ()):
            self._set_table("gamma", gamma, _ext.set_gamma_table, _ext.set_gamma_values)
        elif gamma is not None:
            _ext.set_gamma(self.handle, gamma)
        self._set_table("lut", lut, _ext.set_lut, _ext.set_lut_values)
        self._set_picture("flat_field", flat_field, _ext.set_flat_field, _ext.set_flat_field_array)
        self._set_picture("mask", mask, _ext.set_mask, _ext.set_mask_array)

    def _set_table(self, keyword: str, table: Any, from_file: Callable[..., None],
                   from_values: Callable[..., None]) -> None:
        if isinstance(table, PATHS):
            from_file(self.handle, os.fsencode(table))
        elif table is not None:
            from_values(self.handle, *table_of(keyword, table))

    def _set_picture(self, keyword: str, picture: Any, from_file: Callable[..., None],
                     from_array: Callable[..., None]) -> None:
        if isinstance(picture, PATHS):
            from_file(self.handle, os.fsencode(picture))
        elif pixels := pixels_of(picture):
            pixels.add_to(self.handle, from_array)
        elif picture is not None:
            raise TypeError(f"{keyword} is a path, an array or a Pillow image, "
                            f"not {type(picture).__name__}")

    def __len__(self) -> int:
        return _ext.sequence_count(self.handle)

    def add(self, images: Images, copy: bool = False, most: int | None = None) -> "Sequence":
        """Lists and iterators are not gone through beyond `most` images."""
        if isinstance(images, (str, os.PathLike)):
            _ext.add_path(self.handle, os.fsencode(images))
        elif pixels := pixels_of(images, copy):
            pixels.add_to(self.handle)
        elif isinstance(images, Iterable) and not isinstance(images, (set, frozenset, dict)):
            if most and isinstance(images, Sized) and len(images) > most:
                raise error(errno.ERANGE, f"{len(images)} images are too many; "
                                          f"no controller stores more than {most}")
            # A generator may draw each image into the same array.
            for image in images:
                if most and len(self) >= most:
                    raise error(errno.ERANGE, "the images are too many; "
                                              f"no controller stores more than {most}")
                self.add(image, copy or not isinstance(images, (list, tuple)), most)
        else:
            raise TypeError("an image is a path, an array or a Pillow image, and several are in "
                            f"a list or an iterator; {type(images).__name__} is none of those")
        return self

    def only(self, image: Images) -> "Sequence":
        if len(self.add(image)) != 1:
            raise invalid(f"this takes one image, not {len(self)}")
        return self

    def arrays(self, canvas: Canvas) -> Array:
        checked = _ext.sequence_check(self.handle, canvas)
        if not numpy():
            return to_stack(len(self), lambda index: _ext.sequence_get(self.handle, index, checked))
        colours = [3] if checked[2] == _ext.DEPTH_RGB else []
        stack = numpy().empty((len(self), *checked[:2], *colours), "uint8")
        _ext.sequence_fill(self.handle, checked, stack)
        return stack


def positive(keyword: str, number: int | None) -> int:
    """The library takes 0 for "not given", so a caller's 0 must not reach it."""
    if number == 0:
        raise invalid(f"{keyword} cannot be 0")
    return 0 if number is None else number


def canvas_of(shape: tuple[int, int] | None, depth: int | None, diamond: bool) -> Canvas:
    rows, columns = (0, 0) if shape is None else shape
    return (rows, columns, positive("depth", depth),
            _ext.LATTICE_DIAMOND if diamond else _ext.LATTICE_SQUARE)


@passes_keywords_to(Sequence)
def convert(images: Images, shape: tuple[int, int] | None = None, *, depth: int | None = None,
            **processing: Any) -> Array:
    """Return what the mirrors would show, as uint8 of (count, rows, columns).

    shape is (rows, columns), and by default that of the first image. depth is
    1 to 8 bits, or 24 to keep colour in a last axis of 3; by default it is 1 for
    black-and-white images and 8 for others. The levels are spread over 0 to 255.

    Here and in every other call, images are any of these, or a list or iterator
    of them:

    - The path of an image file, a stack, a folder or a ZIP file, as dlpctl reads it.
    - An array or other buffer of (rows, columns) or (count, rows, columns), with
      any strides. A last axis of 3 is red, green and blue. White is True, 1.0 for
      floats, 65535 for uint16, and 255 for other integers. An array's values are
      its levels: one of 0 and 1 is nearly black, unless it is of bools or bits=1.
    - A Pillow image, at its current frame. Transparent parts are black.

    At a depth below 8 the top bits count, so at 1 bit a mirror is lit from 128 up.
    These keywords process the images, here and in every other call:

    fit         for another size: "center", "scale" or "crop"
    rotate      90, 180 or 270 degrees clockwise
    invert      swap dark and light
    threshold   light a mirror from this grey value (1 to 255) up
    dither      diffuse the levels that the depth cannot hold
    diamond     sample a drawing of twice the columns at a LightCrafter's mirrors
    gamma       the power that the light follows, or measurements: a file or an array
                with a level and its light in each row
    flat_field  a picture of the light, which is then evened out: a file or an array
    mask        a ready-made picture to multiply by: likewise
    lut         what each level becomes: a file or an array of 256 rows, with 1 or 3
                columns, from 0 to 1, 255 or 65535
    bits        white is the greatest integer of this many bits, as for a 12-bit camera
    literal     take no file whose only values are 0 and 1 for a mask
    planes      "frames" or "color": what a file's 3 or 4 planes are
    sort        "natural" or "decimal": how to read the numbers in a folder's names
    """
    canvas = canvas_of(shape, depth, processing.get("diamond", False))
    return Sequence(**processing).add(images).arrays(canvas)


@passes_keywords_to(Sequence)
def save(image: Images, path: Path, shape: tuple[int, int] | None = None, *,
         depth: int | None = None, **processing: Any) -> None:
    """Write one image, as convert() makes it, to a .png, .bmp, .pbm, .pgm or .ppm file.

    Colour needs depth=24. An existing file is replaced only once the new one is whole.
    """
    sequence = Sequence(**processing).only(image)
    canvas = canvas_of(shape, depth, processing.get("diamond", False))
    _ext.sequence_get(sequence.handle, 0, _ext.sequence_check(sequence.handle, canvas),
                      os.fsencode(path))


@passes_keywords_to(Sequence)
def pack(images: Images, shape: tuple[int, int] | None = None, *, depth: int | None = None,
         order: str | None = None, **processing: Any) -> Array:
    """Pack 24 binary or 3 grey images into each frame of (count, rows, columns, 3).

    That is for a player of your own; Video.stream() packs by itself, and
    describes order. The other arguments are those of convert().
    """
    sequence = Sequence(**processing).add(images)
    canvas = _ext.sequence_check(sequence.handle,
                                 canvas_of(shape, depth, processing.get("diamond", False)))
    count = -(-len(sequence) // (_ext.FRAME_BITS // canvas[2]))
    return to_stack(count, lambda index: _ext.pack_frame(sequence.handle, index, canvas, order))
