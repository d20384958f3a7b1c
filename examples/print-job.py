#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""A print job: expose each layer, and move the stage in the dark after it.

    DLPC_DEVICE=dlpc0 ./print-job.py part.sl1 'move-stage $LAYER'
    DLPC_DEVICE=dlpc0 ./print-job.py layers/ 'move-stage $LAYER' 2.5

The last argument is the seconds for a layer. An .sl1 file has its own times.
"""

import os
import subprocess
import sys

import dlpc

if len(sys.argv) not in (3, 4):
    sys.exit("print-job.py: give the layers, the command that moves the stage, and the seconds")
layers, command, *seconds = sys.argv[1:]


def next_layer(exposure: dlpc.Exposure) -> None:
    print(f"layer {exposure.number + 1} of {exposure.total}: {exposure.seconds:g} s", flush=True)
    if subprocess.call(command, shell=True, env={**os.environ, "LAYER": str(exposure.number)}):
        sys.exit("print-job.py: the stage failed")


try:
    with dlpc.open() as device:
        device.expose(layers, seconds=float(seconds[0]) if seconds else None, fit="center",
                      after=next_layer)
except dlpc.Error as error:
    sys.exit(f"print-job.py: {error.strerror}")
