# SPDX-License-Identifier: MIT
"""The events and schedules of a Device."""

import dataclasses
import os
from collections.abc import Callable, Iterable

from . import _ext
from ._base import Controller
from ._errors import invalid
from ._events import Events
from ._exposures import Exposure, Record
from ._images import Path, positive
from ._plans import Row, Table, microseconds


def optional_us(keyword: str, seconds: float | None) -> int:
    return 0 if seconds is None else microseconds(keyword, seconds)


def table_of(plan: Iterable[Row] | Path) -> Table:
    table = Table(lambda: False, True)
    if not isinstance(plan, (str, os.PathLike)):
        plan = [dataclasses.replace(row, image="current" if row.image is None else str(row.image))
                for row in plan]
    table.add_plan(plan)
    return table


class Schedules(Controller):
    """What the kernel does and tells by itself."""

    def events(self) -> Events:
        """Start collecting the device's events, for a `with` block. A LightCrafter has none."""
        return Events(_ext.listen(self._handle))

    def expose_stored(self, *, seconds: float | None = None,
                      plan: Iterable[Row] | Path | None = None, period: float | None = None,
                      trigger: bool = False, repeat: int = 1, count: int | None = None,
                      tolerance: float | None = None, depth: int | None = None,
                      after: Callable[[Exposure], object] | None = None) -> list[Exposure]:
        """Expose stored patterns as one schedule, which the kernel times. It ends dark.

        seconds    for each entry of the order, from the first. A DLPC4422 keeps its picture.
        plan       in place of that: a list of Row or a CSV file, which replaces the order.
                   A row's image is the number of a stored pattern, or None to keep it.
        period     seconds from the start of one layer to that of the next
        trigger    start each layer at an edge of the device's trigger-in-gpios
        repeat     how often the whole is run
        count      how many entries of the order, if not all
        tolerance  seconds by which a start or a length may be off. By default a start may be
                   0.05 late, or half of its period or rest if that is less.
        depth      of a plan's patterns, if the chip's sequence does not tell
        after      called with each Exposure; the schedule does not wait for it

        A step that would be late gets no light, and raises an Error with errno.ETIME. Its
        result is as that of expose().
        """
        generation = _ext.light_generation(self._handle)
        if (plan is None) == (seconds is None):
            raise invalid("give either seconds or a plan")
        table = None if plan is None else table_of(plan)
        times = (optional_us("seconds", seconds), optional_us("period", period),
                 optional_us("tolerance", tolerance))
        numbers = positive("count", count), positive("repeat", repeat), positive("depth", depth)
        rows = table.rows() if table else []

        def row(number: int) -> Row:
            return rows[number % len(rows)] if rows else Row(None, times[0] / 1e6, number + 1)

        def total() -> int:
            return next((int(item["count"]) for item in record.done if "count" in item), 0)

        with Record(row, total, after) as record:
            _ext.expose_stored(self._handle, generation, table.handle if table else None, times,
                               numbers, bool(trigger), record.call_after, record.done)
        return record.exposures()
