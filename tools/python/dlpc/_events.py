# SPDX-License-Identifier: MIT
"""A device's events."""

import io
import os
import select
import time
from collections.abc import Iterator
from typing import NamedTuple

from . import _ext


class Event(NamedTuple):
    """Something that happened at time_ns, on the clock of time.monotonic_ns().

    type      "light_on", "light_off", "step", "exposed", "schedule_end", "pass_end",
              "trigger", "latch", "fault", "reset" or "gone"
    seqno     counts from 1, so a gap shows how many were lost
    name      the cause of a latch, a fault or a reset
    position  the place in the order, or None
    step      of an exposure or a schedule, from 1; at the end, how many were whole
    errno     why an exposure or a schedule failed, or 0

    An exposure was lit for lit_ns, from start_ns or up to uncertainty_ns before. With
    upper_bound it may have been less, and with may_shine it was not seen to go dark.
    """

    type: str
    seqno: int
    time_ns: int
    name: str
    position: int | None
    step: int
    start_ns: int
    uncertainty_ns: int
    lit_ns: int
    errno: int
    upper_bound: bool
    may_shine: bool


class Events:
    """What Device.events() returns. Iterate over it, or give it to select or asyncio."""

    def __init__(self, descriptor: int) -> None:
        os.set_blocking(descriptor, False)
        self._file = io.FileIO(descriptor)

    def fileno(self) -> int:
        """Return the descriptor, which is readable while there is an event."""
        return self._file.fileno()

    def read(self, timeout: float | None = None) -> Event | None:
        """Return the next event, or None if none comes within that many seconds."""
        deadline = None if timeout is None else time.monotonic() + timeout
        waiter = select.poll()
        waiter.register(self, select.POLLIN)
        while (fields := _ext.read_event(self.fileno())) is None:
            left_ms = None if deadline is None else max(deadline - time.monotonic(), 0) * 1000
            if not waiter.poll(left_ms):
                return None
        event = Event(*fields)
        return event._replace(position=None) if event.position == -1 else event

    def __iter__(self) -> Iterator[Event]:
        """Yield each event as it comes, up to "gone"."""
        while event := self.read():
            yield event
            if event.type == "gone":
                return

    def close(self) -> None:
        """Stop collecting events."""
        self._file.close()

    def __enter__(self) -> "Events":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
