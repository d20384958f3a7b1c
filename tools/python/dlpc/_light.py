# SPDX-License-Identifier: MIT
"""The light of a Device."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from . import _ext
from ._base import Controller
from ._display import store_of
from ._errors import Error, invalid
from ._images import Images, Sequence
from ._leases import Lease, Leases
from ._video import Video


class Exposure(NamedTuple):
    """An exposure that has ended: its number from 0, and how many the job has.

    seconds were asked for, and the light was on for lit_seconds.
    """

    number: int
    total: int
    seconds: float
    lit_seconds: float


def microseconds(keyword: str, seconds: float) -> int:
    if not math.isfinite(seconds) or round(seconds * 1e6) < 1:
        raise invalid(f"{keyword} is a time in seconds, from a microsecond up, not {seconds!r}")
    return int(round(seconds * 1e6))


class Light(Controller):
    """The light. None of this is a safety interlock."""

    _leases: Leases

    def off(self) -> None:
        """Make it dark by the quickest means.

        That cancels another thread's long call, and each expose(), on() or lit() that
        has been called and has not begun.
        """
        _ext.light_off(self._handle)

    def on(self) -> None:
        """Bring back what was lit before off(). It stays lit after this program; see lit()."""
        _ext.light_on(self._handle, _ext.light_ticket(self._handle))

    def inhibit(self, *, clear: bool = False) -> None:
        """Make it dark, and keep it so against every program; or allow light again.

        While the setting "inhibited" is true, a request for light raises PermissionError.
        Clearing lights nothing, and fails while a cause remains, such as an open interlock.
        """
        if clear:
            _ext.light_allow(self._handle)
        else:
            _ext.light_inhibit(self._handle)

    @contextmanager
    def guard(self, timeout: float | None = None) -> Iterator[Lease]:
        """As lit(), but it switches nothing on."""
        timeout_us = None if timeout is None else microseconds("timeout", timeout)
        with self._leases.hold(timeout_us) as lease:
            yield lease

    @contextmanager
    def lit(self, timeout: float | None = None) -> Iterator[Lease]:
        """Have the light on for a `with` block, and dark afterwards.

            with device.lit(timeout=2) as lease:
                for _ in range(10):
                    device.step()
                    lease.renew()

        It also goes dark if the program is killed, or if it goes timeout seconds
        without Lease.renew(). Among nested blocks and those of other threads the earliest
        deadline counts, and the end of each goes dark.
        """
        ticket = _ext.light_ticket(self._handle)
        with self.guard(timeout) as lease:
            _ext.light_on(self._handle, ticket)
            yield lease

    def expose(self, images: Images = None, *, seconds: float | None = None,
               first_seconds: float | None = None, first_count: int = 1,
               after: Callable[[Exposure], object] | None = None, video: Video | None = None,
               depth: int | None = None, slot: int = 0, **processing: Any) -> list[Exposure]:
        """Show each image in the dark, and light it for a time. It ends dark, whatever happens.

        Without images it exposes what is on the mirrors, once. dlpc.convert()
        describes the images and the other keywords.

        seconds        for each image. By default the times are those of an .sl1 job.
        first_seconds  in its place for the first first_count images
        after          called in the dark with each Exposure, as to move a stage. It
                       may use the device. An exception ends the job.
        video          from open_video(), to send the images that way

        After a failure the Error's result lists the exposures so far, and ends with
        the one that was cut short, if it got any light; its seconds are NaN. If the
        Error's upper_bound is true, that one was lit for at most its lit_seconds.
        """
        ticket = _ext.light_ticket(self._handle)
        sequence = Sequence(**processing)
        handle = None if images is None else sequence.add(images).handle
        if seconds is None and handle is None:
            raise invalid("give the time of the exposure, as in seconds=0.5")
        if first_seconds is None and first_count != 1:
            raise invalid("first_count needs first_seconds")
        first = (0, 0) if first_seconds is None else (microseconds("first_seconds", first_seconds),
                                                      first_count)
        times = (0 if seconds is None else microseconds("seconds", seconds), *first)
        if video and video._open_handle() is not self._handle:
            raise invalid("the video output must come from this device's open_video()")

        exposures: list[Exposure] = []

        def exposed(number: int, total: int, time_us: int, lit_us: int) -> None:
            exposures.append(Exposure(number, total, time_us / 1e6, lit_us / 1e6))
            if after:
                after(exposures[-1])

        done: list[tuple[int, int, int]] = []
        try:
            _ext.expose(self._handle, ticket, handle, times, store_of(depth, slot), bool(video),
                        exposed, done)
        except Error as failure:
            failure.result = exposures + [Exposure(len(exposures), total, math.nan, lit_us / 1e6)
                                          for total, lit_us, _ in done if lit_us]
            failure.upper_bound = any(bound for _, _, bound in done)
            raise
        return exposures
