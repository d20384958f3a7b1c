# SPDX-License-Identifier: MIT
"""The Python package's promises of the light, on a LightCrafter."""

import numpy
from binding import dlpc
from guest.light_promises import Promises
from tap import done_testing

FRAMES = numpy.random.default_rng(1).random((2, 684, 608)) < 0.5

with dlpc.simulate() as simulator, dlpc.open(simulator.address) as device:
    device.show(FRAMES[0])
    Promises(device, lambda: simulator.lit, FRAMES).check("LightCrafter")
done_testing()
