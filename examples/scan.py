#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""A Gray-code scan: the camera's command runs once for each pattern.

    DLPC_DEVICE=dlpc0 ./scan.py 'fswebcam frame-$FRAME.jpg'
"""

import os
import subprocess
import sys

import dlpc


def scan(device: dlpc.Device, command: str) -> None:
    count = device.load(device.generate("gray")).images
    # A DLPC200 may be showing video or a test pattern.
    if device.model == "dlpc200":
        device["source"] = "internal_trigger"
    with device.lit():
        for frame in range(count):
            # A failed step may have happened, so trying again could skip a pattern.
            device.step() if frame else device.first()
            if subprocess.call(command, shell=True, env={**os.environ, "FRAME": f"{frame:02}"}):
                sys.exit(f"scan.py: the camera failed at frame {frame}")
    device.stop()
    print(f"took {count} pictures")


if len(sys.argv) != 2:
    sys.exit("scan.py: give the command that takes one picture")
try:
    with dlpc.open() as device:
        scan(device, sys.argv[1])
except dlpc.Error as error:
    sys.exit(f"scan.py: {error.strerror}")
