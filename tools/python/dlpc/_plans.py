# SPDX-License-Identifier: MIT
"""Plans: a job as a list of rows."""

import copy
import dataclasses
import errno
import math
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from . import _ext
from ._arrays import Pixels, pixels_of
from ._errors import InvalidError, error, invalid
from ._images import Images, Path, Sequence
from ._spool import Spool
from ._values import to_text

# For each image, for the first ones, and how many those are.
JobTimes = tuple[int, int, int]


@dataclasses.dataclass
class Row:
    """One exposure of a plan, which is a list of them for Device.expose(plan=...).

    image        an array, a Pillow image, or a name such as "a.png" or "job.sl1/1.png"
    seconds      how long it is lit
    layer        counted from 1; rows with the same are one layer. None begins the next.
    rest_before  seconds to wait in the dark before it
    rest_after   and after it
    settings     written in the dark before it, and left so for the rows that follow
    """

    image: Any
    seconds: float
    layer: int | None = None
    rest_before: float = 0
    rest_after: float = 0
    settings: dict[str, Any] = dataclasses.field(default_factory=dict)


def microseconds(keyword: str, seconds: float) -> int:
    if not math.isfinite(seconds) or round(seconds * 1e6) < 1:
        raise invalid(f"{keyword} is a time in seconds, from a microsecond up, not {seconds!r}")
    return int(round(seconds * 1e6))


def rest_us(keyword: str, seconds: float) -> int:
    return 0 if 0 <= seconds < 1e-6 else microseconds(keyword, seconds)


def times_of(seconds: float | None, first_seconds: float | None, first_count: int) -> JobTimes:
    if first_seconds is None and first_count != 1:
        raise invalid("first_count needs first_seconds")
    first = (0, 0) if first_seconds is None else (microseconds("first_seconds", first_seconds),
                                                  first_count)
    return (0 if seconds is None else microseconds("seconds", seconds), *first)


def is_path(image: object) -> bool:
    return isinstance(image, (str, os.PathLike))


def items_of(images: Images, fleeting: bool = False) -> Iterator[tuple[Any, Pixels | None, bool]]:
    """Yield each path or array, its pixels, and whether an iterator may draw over it."""
    if isinstance(images, Row):
        raise TypeError("a Row is no image; pass the rows as plan=")
    pixels = None if is_path(images) else pixels_of(images, fleeting)
    if pixels or is_path(images) or not isinstance(images, Iterable) or \
            isinstance(images, (set, frozenset, dict)):
        yield images, pixels, fleeting
        return
    for image in images:
        yield from items_of(image, fleeting or not isinstance(images, (list, tuple)))


@contextmanager
def naming_row(number: int) -> Iterator[None]:
    try:
        yield
    except InvalidError as failure:
        raise invalid(f"row {number}: {failure.strerror}") from None


class Table:
    """The library's plan, for one call.

    is_void tells that the light was put out meanwhile. With stored, the rows name stored patterns.
    """

    def __init__(self, is_void: Callable[[], bool] = lambda: False, stored: bool = False, /,
                 **processing: Any) -> None:
        self.sequence = Sequence(**processing)
        self.handle = _ext.plan_new(None if stored else self.sequence.handle)
        self.spool = Spool()
        self._is_void = is_void

    def count(self) -> int:
        return _ext.plan_count(self.handle)

    def row(self, index: int) -> Row:
        layer, image, (time_us, before_us, after_us), settings = _ext.plan_get_row(self.handle,
                                                                                   index)
        return Row(image, time_us / 1e6, layer, before_us / 1e6, after_us / 1e6, dict(settings))

    def rows(self) -> list[Row]:
        return [self.row(index) for index in range(self.count())]

    def _keep(self, image: Any, pixels: Pixels | None, fleeting: bool) -> Any:
        if self._is_void():
            raise error(errno.ECANCELED, "the light was put out while this call was waiting")
        return self.spool.put(pixels) if pixels and fleeting else pixels or image

    def _add_kept(self, kept: Any) -> None:
        if isinstance(kept, Pixels):
            self.spool.get(kept).add_to(self.sequence.handle)
        else:
            self.sequence.add(kept)

    def add_layers(self, images: Images, times: JobTimes) -> None:
        for kept in [self._keep(*item) for item in items_of(images)]:
            self._add_kept(kept)
        _ext.plan_add_layers(self.handle, times)

    def _keep_row(self, row: Row, fleeting: bool) -> Row:
        if not isinstance(row, Row):
            raise TypeError(f"a plan is a list of dlpc.Row, and not of {type(row).__name__}")
        pixels = None if is_path(row.image) else pixels_of(row.image, fleeting)
        return dataclasses.replace(row, image=self._keep(row.image, pixels, fleeting),
                                   settings=dict(row.settings))

    def _add_row(self, row: Row, layer: int) -> None:
        with naming_row(self.count() + 1):
            times = (microseconds("seconds", row.seconds), rest_us("rest_before", row.rest_before),
                     rest_us("rest_after", row.rest_after))
            if layer < 1:
                raise invalid("layers are counted from 1")
            if isinstance(row.image, Pixels):
                self._add_kept(row.image)
            if not is_path(row.image) and len(self.sequence) != self.count() + 1:
                raise invalid("its image must be one array, one Pillow image or one name")
        _ext.plan_add_row(self.handle, layer,
                          os.fsencode(row.image) if is_path(row.image) else None, times,
                          tuple((name, to_text(value)) for name, value in row.settings.items()))

    def add_plan(self, plan: Iterable[Row] | Path) -> None:
        if isinstance(plan, (str, os.PathLike)):
            _ext.plan_read(self.handle, os.fsencode(plan))
            return
        layer = 0
        for row in [self._keep_row(row, not isinstance(plan, (list, tuple))) for row in plan]:
            layer = layer + 1 if row.layer is None else row.layer
            self._add_row(row, layer)

    def set_rests(self, before: float | None, after: float | None) -> None:
        _ext.plan_set_rests(self.handle, None if before is None else rest_us("rest_before", before),
                            None if after is None else rest_us("rest_after", after))


def plan(images: Images, *, seconds: float | None = None, first_seconds: float | None = None,
         first_count: int = 1, rest_before: float | None = None, rest_after: float | None = None,
         planes: str | None = None, sort: str | None = None) -> list[Row]:
    """Return a Row for each layer of a job, to read, change and pass to Device.expose(plan=...).

    The keywords are those of Device.expose(), which checks and processes the images.
    A row has a file's image by its name, and an array as it is; an iterator's are copied.
    """
    table = Table(planes=planes, sort=sort)
    arrays = {}
    for image, pixels, fleeting in items_of(images):
        first = len(table.sequence)
        table.sequence.add(image)
        if pixels and fleeting:
            image = copy.deepcopy(image)
        if pixels and len(pixels.shape) - pixels.colour == 2:
            arrays[first] = image
        elif pixels:
            arrays.update({first + index: image[index] for index in range(pixels.shape[0])})
    _ext.plan_add_layers(table.handle, times_of(seconds, first_seconds, first_count))
    table.set_rests(rest_before, rest_after)
    rows = table.rows()
    for index, array in arrays.items():
        rows[index].image = array
    return rows


def read_plan(path: Path, *, planes: str | None = None) -> list[Row]:
    """Return the rows of a CSV file, as `dlpctl expose --plan` reads it. Settings are text."""
    table = Table(planes=planes)
    table.add_plan(path)
    return table.rows()


def save_plan(rows: Iterable[Row], path: Path, *, planes: str | None = None) -> None:
    """Write a plan as CSV, as `dlpctl expose --dry-run` does. Its images must be files."""
    rows = list(rows)
    for number, row in enumerate(rows, 1):
        if isinstance(row, Row) and not is_path(row.image):
            raise invalid(f"row {number}: its image is no file; write it with dlpc.save()")
    table = Table(planes=planes)
    table.add_plan(rows)
    with open(path, "wb") as file:
        file.write(_ext.plan_text(table.handle))
