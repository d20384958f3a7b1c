# SPDX-License-Identifier: MIT
"""What a job has exposed, also when an exception ends it."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from . import _ext
from ._base import Progress
from ._errors import Error
from ._plans import Row


class Times(NamedTuple):
    number: int
    total: int
    seconds: float
    lit_seconds: float


class Exposure(Times):
    """An exposure that has ended: its number in the job from 0, and how many the job has.

    seconds were asked for, and the light was on for lit_seconds. Beside that tuple it
    has layer, counted from 1, and seconds_left, an estimate for the rest of the job.
    The light was on by start_ns of time.monotonic_ns(), or up to uncertainty_ns before.
    position is its pattern's place in the order, if that is known.
    """

    layer: int = 0
    seconds_left: float = math.nan
    start_ns: int = 0
    uncertainty_ns: int = 0
    position: int | None = None


class Record:
    """The reports of one expose(). It gives their result to an exception that leaves its block."""

    def __init__(self, row: Callable[[int], Row], count: Callable[[], int],
                 after: Callable[[Exposure], object] | None, progress: Progress | None = None,
                 tidy: Callable[[], None] = lambda: None) -> None:
        self._row, self._count = row, count
        self._after, self._progress, self._tidy = after, progress, tidy
        # The extension adds a tuple for each whole exposure, and dicts with other facts.
        self.done: list[Any] = []

    def _exposure(self, number: int, lit_us: int, left_us: float, start: tuple[int, int, int],
                  whole: bool = True) -> Exposure:
        row = self._row(number)
        exposure = Exposure(number, self._count(), row.seconds if whole else math.nan, lit_us / 1e6)
        exposure.layer, exposure.seconds_left = row.layer or 0, left_us / 1e6
        exposure.start_ns, exposure.uncertainty_ns = start[:2]
        exposure.position = None if start[2] < 0 else start[2]
        return exposure

    def exposures(self) -> list[Exposure]:
        return [self._exposure(*item) for item in self.done if isinstance(item, tuple)]

    def call_after(self) -> None:
        if self._after:
            self._after(self._exposure(*self.done[-1]))

    def report(self, event: int, done: int, count: int) -> None:
        self._tidy()
        if event == _ext.RUN_CHECKING and self._progress:
            self._progress("check", done, count)
        elif event == _ext.RUN_RESTED:
            self.call_after()

    def __enter__(self) -> "Record":
        return self

    def __exit__(self, kind: object, failure: BaseException | None, traceback: object) -> None:
        if not isinstance(failure, (Error, KeyboardInterrupt)):
            return
        facts = {key: value for item in self.done if isinstance(item, dict)
                 for key, value in item.items()}
        result = self.exposures()
        number = facts.get("first", 0) + len(result)
        news = f"{number} of {self._count()} images were exposed"
        if facts.get("partial_us"):
            result.append(self._exposure(number, facts["partial_us"], math.nan, facts["start"],
                                         whole=False))
            news += (f", and the next for {'at most ' if facts['is_bound'] else ''}"
                     f"{result[-1].lit_seconds:g} s")
        if "first" in facts and number < self._count():
            news += f"; layer {self._row(number).layer} is not done"
        vars(failure).update(result=result, upper_bound=bool(facts.get("is_bound")))
        if isinstance(failure, KeyboardInterrupt) and not failure.args:
            failure.args = (news if self._count() else "nothing was exposed",)
