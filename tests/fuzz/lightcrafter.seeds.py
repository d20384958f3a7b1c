# SPDX-License-Identifier: MIT
"""A sound answer of each kind, after the byte that chooses its parser."""

import struct
import sys
from pathlib import Path

from crafter import BUSY, ERROR, READ_RESPONSE, packet
from pictures import bmp

for number, seed in enumerate([
    b"\0" + packet(BUSY, 0),
    b"\0" + packet(ERROR, 0x0100, bytes(range(14))),
    b"\0" + b"".join(packet(READ_RESPONSE, 0x0100, b"4" * 30, flag) for flag in (1, 2, 3)),
    b"\1\2\0" + b"first".ljust(32, b"\0") + b"\x1b" * 32,
    b"\2" + bmp((3, 2), 4, bytes(8), [0, 255]),
    b"\2" + bmp((3, 2), 24, bytes(24)),
    *(b"\3" + struct.pack("<HHB", 2, 2, kind) + bytes(range(18)) for kind in range(6)),
]):
    Path(sys.argv[1], str(number)).write_bytes(seed)
