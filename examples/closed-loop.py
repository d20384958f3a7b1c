#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""A closed loop: change one stored pattern until the camera measures the light that is wanted.

    ./closed-loop.py 0.3

It needs numpy, and runs on a simulated LightCrafter, whose camera sees the mirrors.
"""

import sys

import dlpc
import numpy

REFERENCE, SPOT = range(2)


def measure(device: dlpc.Device, pattern: int) -> float:
    device.display(pattern)
    return float(device.capture().mean())


wanted = float(sys.argv[1]) if len(sys.argv) > 1 else 0.25
with dlpc.simulate(camera="gray8") as simulator, dlpc.open(simulator.address) as device:
    rows, columns = device.shape
    y, x = numpy.indices((rows, columns))
    # A LightCrafter's columns lie twice as far apart as its rows.
    distance = numpy.hypot(2 * x + y % 2 - columns, y - rows / 2)
    device.load([distance >= 0, distance < 0])

    with device.lit():
        full = measure(device, REFERENCE)
        least, most = 0.0, float(distance.max())
        for _ in range(10):
            radius = (least + most) / 2
            device.load(distance < radius, slot=SPOT, store_only=True)
            share = measure(device, SPOT) / full
            least, most = (radius, most) if share < wanted else (least, radius)
print(f"a spot of radius {radius:.0f} gives {share:.2f} of the light")
