#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""The scan of scan.c, through ctypes.

    DLPC_DEVICE=dlpc0 ./scan.py 'fswebcam frame-$FRAME.jpg'
"""

import ctypes
import os
import subprocess
import sys
from ctypes import byref, c_char_p, c_uint, c_void_p

PATTERN_GRAY = 0
AXIS_COLUMNS = 0

lib = ctypes.CDLL("libdlpc.so.1")
lib.dlpc_error.restype = lib.dlpc_device_model.restype = c_char_p


class Canvas(ctypes.Structure):
    _fields_ = [(name, c_uint) for name in ("width", "height", "depth", "lattice")]


class Pattern(ctypes.Structure):
    _fields_ = [(name, c_uint)
                for name in ("kind", "axis", "period", "width", "steps", "level", "inverses")]


def check(result: int) -> None:
    if result < 0:
        raise OSError(-result, lib.dlpc_error().decode(errors="replace"))


def load_patterns(device: c_void_p) -> int:
    """Return how many patterns there are."""
    gray = Pattern(kind=PATTERN_GRAY, axis=AXIS_COLUMNS)
    canvas = Canvas()
    # Handles stay in a c_void_p: ctypes would cut a plain int to 32 bits.
    sequence = c_void_p()
    check(lib.dlpc_get_canvas(device, byref(canvas)))
    check(lib.dlpc_sequence_new(byref(sequence)))
    try:
        check(lib.dlpc_sequence_add_pattern(sequence, byref(gray), byref(canvas)))
        check(lib.dlpc_load_sequence(device, sequence, None, None))
        return int(lib.dlpc_sequence_count(sequence))
    finally:
        lib.dlpc_sequence_free(sequence)


def scan(device: c_void_p, command: str) -> None:
    count = load_patterns(device)
    # A DLPC200 may be showing video or a test pattern.
    if lib.dlpc_device_model(device) == b"dlpc200":
        check(lib.dlpc_set(device, b"source", b"internal_trigger", 0))
    try:
        for frame in range(count):
            # A failed step may have happened, so trying again could skip a pattern.
            check(lib.dlpc_step(device) if frame else lib.dlpc_first(device))
            if subprocess.call(command, shell=True, env={**os.environ, "FRAME": f"{frame:02}"}):
                sys.exit(f"scan.py: the camera failed at frame {frame}")
    finally:
        check(lib.dlpc_stop(device))
    print(f"took {count} pictures")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit("scan.py: give the command that takes one picture")
    device = c_void_p()
    try:
        check(lib.dlpc_open(None, byref(device)))
        scan(device, sys.argv[1])
    except OSError as error:
        sys.exit(f"scan.py: {error.strerror}")
    finally:
        lib.dlpc_close(device)


if __name__ == "__main__":
    main()
