# SPDX-License-Identifier: MIT
"""The leases of a Device's blocks, which share the one lease of its handle."""

import errno
import time
from collections.abc import Iterator
from contextlib import contextmanager

from . import _ext
from ._errors import Error, error, invalid

NO_DEADLINE = 0


def now_us() -> int:
    return time.monotonic_ns() // 1000


class Lease:
    """What Device.lit() and Device.guard() yield."""

    def __init__(self, leases: "Leases", timeout_us: int | None) -> None:
        self._leases = leases
        self._timeout_us = timeout_us
        self._deadline_us = NO_DEADLINE

    def renew(self) -> None:
        """Start this block's time-out anew, and no other's.

        If a time-out had run out, this raises TimeoutError, and it stays dark until Device.on().
        """
        if self not in self._leases.held:
            raise invalid("the lease has ended")
        if self._leases.is_overdue():
            self._leases.go_dark()
            self._restart()
        elif not self._restart():
            return
        raise error(errno.ETIMEDOUT, "the lease was not renewed in time, so the light went out")

    def _restart(self) -> bool:
        if self._timeout_us is not None:
            self._deadline_us = now_us() + self._timeout_us
        return self._leases.update()


class Leases:
    """Keeps the handle's lease at the earliest deadline of the blocks that are open.

    It has no lock, which a callback of another thread's long call could wait for in vain.
    """

    def __init__(self, handle: _ext.Handle) -> None:
        self._handle = handle
        self.held: list[Lease] = []

    def _earliest(self) -> int:
        deadlines = [lease._deadline_us for lease in self.held.copy()]
        return min((deadline for deadline in deadlines if deadline != NO_DEADLINE),
                   default=NO_DEADLINE)

    def is_overdue(self) -> bool:
        deadline = self._earliest()
        return deadline != NO_DEADLINE and deadline <= now_us()

    def go_dark(self) -> None:
        """Make it dark, and end the handle's lease if no block is left."""
        _ext.light_release(self._handle, bool(self.held))

    def update(self) -> bool:
        """Give the handle the earliest deadline, and tell whether the one before had passed."""
        lapsed = False
        while self.held:
            deadline = self._earliest()
            lapsed |= _ext.light_lease(self._handle, deadline)
            # Another thread may have changed it meanwhile.
            if deadline == self._earliest():
                break
        return lapsed

    @contextmanager
    def hold(self, timeout_us: int | None) -> Iterator[Lease]:
        lease = Lease(self, timeout_us)
        self.held.append(lease)
        try:
            # The time starts once another thread's long call is out of the way.
            self.update()
            lease._restart()
            yield lease
        finally:
            self.held.remove(lease)
            try:
                self.go_dark()
                self.update()
            except Error as failure:
                # Closing the device has made it dark already.
                if failure.errno != errno.EBADF:
                    raise
