# SPDX-License-Identifier: MIT
"""Small arrays of each type, shape and order."""

import sys
from pathlib import Path

import numpy

for number, kind in enumerate(["?", "u1", ">u2", "i1", "<i4", ">u8", "<f2", ">f4", "<f8"]):
    for shape in (2, 3), (1, 2, 3), (2, 1, 2), (5, 5, 3):
        numpy.save(Path(sys.argv[1], f"{number}-{sum(shape)}-{len(shape)}"),
                   numpy.ones(shape, kind, order="F" if number % 2 else "C"))
