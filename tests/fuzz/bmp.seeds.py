# SPDX-License-Identifier: MIT
"""One small BMP of each kind."""

import sys
from pathlib import Path

from pictures import bmp

PIXELS = bytes([0, 1, 1, 0] * 6)
RUNS = bytes([2, 1, 0, 0, 0, 2, 0, 0, 0, 3, 1, 0, 1, 0, 0, 1])
for number, seed in enumerate([
    *(bmp((3, 2), bits, PIXELS, [0, 255]) for bits in (1, 2, 4, 8)),
    *(bmp((3, -2), bits, PIXELS) for bits in (16, 24, 32)),
    *(bmp((3, 2), 8, PIXELS, [9, 1], header) for header in (12, 108, 124)),
    bmp((3, 2), 8, RUNS, [0, 255], compression=1),
    bmp((3, 2), 4, RUNS, [0, 255], compression=2),
    bmp((3, 2), 16, PIXELS, compression=3, masks=[0xf800, 0x7e0, 0x1f]),
    bmp((3, 2), 32, PIXELS, compression=6, masks=[0xff << shift for shift in (0, 8, 16, 24)]),
]):
    Path(sys.argv[1], str(number)).write_bytes(seed)
