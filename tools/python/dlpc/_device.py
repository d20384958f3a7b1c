# SPDX-License-Identifier: MIT
"""Finding and opening controllers."""

import os
from typing import NamedTuple

from . import _ext
from ._display import Display
from ._images import Path
from ._leases import Leases
from ._light import Light
from ._schedules import Schedules
from ._settings import Settings
from ._storage import Storage
from ._video import Video


class DeviceEntry(NamedTuple):
    """A local controller. Its label may be empty."""

    name: str
    model: str
    label: str


class Device(Settings, Display, Light, Schedules, Storage):
    """A controller, from dlpc.open(). Use it in a `with` statement.

    Its attributes are name and model ("dlpc200", "dlpc4422" or "lightcrafter").
    It is a mapping of its settings, by the names that `dlpctl get` lists:

        device["flip_vertical"] = True
        device["flip_vertical"]          # 1

    A call that the controller lacks raises UnsupportedError. Calls release the
    GIL, and Ctrl-C stops the long ones. Threads may share a device, and their calls
    run one at a time; a child process must open its own. A callback may use the
    device only where its call says so.
    """

    def __init__(self, name: Path | None = None) -> None:
        self._handle, self.name, self.model = _ext.open(None if name is None else os.fspath(name))
        self._leases = Leases(self._handle)
        self._closed = False

    def __enter__(self) -> "Device":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<dlpc.Device {self.name}: {self.model}{', closed' if self._closed else ''}>"

    # A mapping would read all its settings for these.
    def __bool__(self) -> bool:
        return True

    def __eq__(self, other: object) -> bool:
        return self is other

    def __hash__(self) -> int:
        return id(self)

    @property
    def closed(self) -> bool:
        """Whether close() was called. Any other call then raises Error with EBADF."""
        return self._closed

    def close(self) -> None:
        """Release the controller and its video output, and cancel another thread's long call.

        The controller goes on as it is, but inside lit() or guard() it goes dark.
        """
        _ext.close(self._handle, True)
        self._closed = True

    def open_video(self, name: str | None = None, *, shape: tuple[int, int] | None = None,
                   refresh_hz: int | None = None, settle_frames: int | None = None,
                   as_is: bool = False, timing: str | None = None) -> Video:
        """Take the host's video output that feeds this controller, and send black.

        name           as in "HDMI-A-1"; by default $DLPC_VIDEO. See dlpc.video_outputs().
        shape          (rows, columns) of the mode; by default that of the mirrors
        refresh_hz     by default the listed rate that is nearest to 60
        settle_frames  the refreshes that Video.show() allows the controller (3)
        as_is          neither change the controller's settings nor wait for its signal
        timing         an X11 modeline, in place of shape and refresh_hz
        """
        return Video(self._handle, True, name, shape=shape, refresh_hz=refresh_hz,
                     settle_frames=settle_frames, as_is=as_is, timing=timing)


def open(name: Path | None = None) -> Device:
    """Open a controller, without changing anything on it.

    name is "dlpc0", "/dev/dlpc0", a label, or "lightcrafter://HOST[:PORT]". By
    default it is $DLPC_DEVICE, and failing that the only local device.
    """
    return Device(name)


def devices() -> list[DeviceEntry]:
    """Return the local controllers. A LightCrafter cannot be found, only opened by address."""
    return [DeviceEntry(*row) for row in _ext.list_devices()]
