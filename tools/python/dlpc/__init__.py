# SPDX-License-Identifier: MIT
"""Drive TI's DLP controllers: the DLPC200, the DLPC4422 and the LightCrafter.

    import dlpc

    with dlpc.simulate() as simulator, dlpc.open(simulator.address) as device:
        device["flip_horizontal"] = True
        device.load(device.generate("gray"))
        device.display(3)
        print(simulator.mirrors())

With hardware, call dlpc.open() with the device's name, or with none.
help(dlpc.Device) lists what a controller can do, and help(dlpc.convert) what
counts as an image. A failure raises dlpc.Error, which is an OSError. What is
lost or assumed on the way is told by a dlpc.Notice warning.
"""

from . import _loader  # noqa: F401
from ._arrays import Array
from ._base import Check, Progress, SelfTest, Status
from ._device import Device, DeviceEntry, devices, open
from ._display import Stored
from ._errors import (CancelledError, Error, InvalidError, Notice, OutcomeUnknownError,
                      UnknownSettingError, UnsupportedError)
from ._events import Event, Events
from ._exposures import Exposure
from ._ext import VERSION
from ._images import Images, convert, pack, save
from ._leases import Lease
from ._patterns import generate
from ._plans import Row, plan, read_plan, save_plan
from ._simulator import Simulator, simulate
from ._storage import Batch, BatchStep, Solution, read_batch, read_package, read_solution_map
from ._values import Value
from ._video import Frame, Streamed, Video, VideoMode, VideoOutput, open_video, video_outputs

__version__ = VERSION

__all__ = [
    "Array", "Batch", "BatchStep", "CancelledError", "Check", "Device", "DeviceEntry", "Error",
    "Event", "Events",
    "Exposure", "Frame", "Images", "InvalidError", "Lease", "Notice", "OutcomeUnknownError",
    "Progress", "Row", "SelfTest", "Simulator", "Solution", "Status", "Stored", "Streamed",
    "UnknownSettingError", "UnsupportedError", "Value", "Video", "VideoMode", "VideoOutput",
    "convert", "devices", "generate", "open", "open_video", "pack", "plan", "read_batch",
    "read_package", "read_plan", "read_solution_map", "save", "save_plan", "simulate",
    "video_outputs",
]

# Tracebacks, pickles and help() are to show the public names.
for _name in __all__:
    if getattr(globals()[_name], "__module__", "").startswith("dlpc._"):
        globals()[_name].__module__ = __name__
