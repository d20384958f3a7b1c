#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Trials: on each pulse of the trigger input, pattern A for 50 ms and then B for 200 ms.

    ./trials.py 200

It needs a DLPC200 with trigger-in-gpios, a sequence and an LED. The kernel runs the trials,
and this prints how long after its pulse each one began.
"""

import sys

import dlpc

A, B = range(2)

trials = int(sys.argv[1]) if len(sys.argv) > 1 else 200
with dlpc.open() as device:
    device.load(device.generate("stripes", period=[8, 64]), depth=1)
    rows = [dlpc.Row(A, 0.05, layer=1), dlpc.Row(B, 0.2, layer=1)]
    with device.events() as events:
        exposures = device.expose_stored(plan=rows, depth=1, trigger=True, repeat=trials)
        pulses = [event.time_ns for event in iter(lambda: events.read(timeout=0), None)
                  if event.type == "trigger"]

for number, exposure in enumerate(exposures[::len(rows)], 1):
    pulse = max(time_ns for time_ns in pulses if time_ns <= exposure.start_ns)
    print(f"trial {number} began {(exposure.start_ns - pulse) / 1e6:.3f} ms after its pulse")
