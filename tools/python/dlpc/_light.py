# SPDX-License-Identifier: MIT
"""The light of a Device."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from . import _ext
from ._base import Controller, Progress, with_stage_names
from ._display import store_of
from ._errors import invalid
from ._exposures import Exposure, Record
from ._images import Images, Path, Sequence, positive
from ._keywords import passes_keywords_to
from ._leases import Lease, Leases
from ._plans import Row, Table, microseconds, times_of
from ._video import Video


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
        _ext.light_on(self._handle, _ext.light_generation(self._handle))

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
        generation = _ext.light_generation(self._handle)
        with self.guard(timeout) as lease:
            _ext.light_on(self._handle, generation)
            yield lease

    @passes_keywords_to(Sequence)
    def expose(self, images: Images = None, *, seconds: float | None = None,
               first_seconds: float | None = None, first_count: int = 1,
               rest_before: float | None = None, rest_after: float | None = None,
               plan: Iterable[Row] | Path | None = None, force: bool = False,
               start: int | None = None, journal: Path | None = None, resume: bool = False,
               after: Callable[[Exposure], object] | None = None,
               between: Callable[[int], object] | None = None, progress: Progress | None = None,
               video: Video | None = None, depth: int | None = None, slot: int = 0,
               **processing: Any) -> list[Exposure]:
        """Show each image in the dark, and light it for a time. It ends dark, whatever happens.

        With neither images nor a plan it exposes what is on the mirrors, once.
        dlpc.convert() describes the images and the other keywords. All are checked
        before the first is lit, so those of a long iterator wait in a temporary file.

        seconds        for each image. By default the times are those of a slicer's job.
        first_seconds  in its place for the first first_count images
        rest_before    seconds to wait in the dark before each layer
        rest_after     and after it
        plan           in place of images and times: a list of Row, or the path of a CSV file
        force          take a plan's settings that can harm the hardware
        start          the layer to begin at, counted from 1
        journal        a file that records each exposure, safe from a power cut
        resume         go on after the last exposure that the journal has whole
        after          called in the dark with each Exposure. It may use the device.
                       An exception ends the job.
        between        likewise between two layers, with the number of the one that is
                       done, as to move a stage. A resumed job begins with it, unless
                       the journal knows that it has returned.
        progress       called with "check" or "expose", the amount done and the total
        video          from open_video(), to send the images that way

        After a failure or a KeyboardInterrupt, the exception's result lists the exposures
        so far, and ends with the one that was cut short, if it got any light; its seconds
        are NaN. If its upper_bound is true, that one was lit for at most its lit_seconds.
        """
        generation = _ext.light_generation(self._handle)
        times = times_of(seconds, first_seconds, first_count)
        table = Table(lambda: _ext.light_generation(self._handle) != generation, **processing)
        if video and video._open_handle() is not self._handle:
            raise invalid("the video output must come from this device's open_video()")
        if images is None and plan is None:
            if seconds is None:
                raise invalid("give the time of the exposure, as in seconds=0.5")
            if rest_before or rest_after or start or journal or resume or between:
                raise invalid("rests, start, journal and between need images or a plan")
            return self._expose_once(generation, times[1] if times[2] else times[0], after)
        if plan is not None and (images is not None or any(times)):
            raise invalid("a plan has its own images and times")

        with Record(table.row, table.count, after, progress, table.spool.trim) as record:
            if plan is None:
                table.add_layers(images, times)
            else:
                table.add_plan(plan)
            table.set_rests(rest_before, rest_after)
            where = (positive("start", start),
                     _ext.RUN_RESUME * bool(resume) | _ext.RUN_FORCE * bool(force),
                     None if journal is None else os.fsencode(journal))
            _ext.plan_run(self._handle, generation, table.handle, where, store_of(depth, slot),
                          bool(video), record.report, between, with_stage_names(progress),
                          record.done)
        return record.exposures()

    def _expose_once(self, generation: int, time_us: int,
                     after: Callable[[Exposure], object] | None) -> list[Exposure]:
        with Record(lambda _: Row(None, time_us / 1e6, 1), lambda: 1, after) as record:
            _ext.expose(self._handle, generation, time_us, record.call_after, record.done)
        return record.exposures()

    def pause(self) -> None:
        """Have the running expose(), or the next, wait in the dark before its next layer.

        This and unpause() do not wait, and suit another thread or a signal's handler.
        """
        _ext.plan_pause(self._handle, True)

    def unpause(self) -> None:
        """Take pause() back."""
        _ext.plan_pause(self._handle, False)
