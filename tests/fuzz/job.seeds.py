# SPDX-License-Identifier: MIT
"""The lists of each kind of job."""

import sys
from pathlib import Path

from slicers import KINDS, dumped, nanodlp, workshop

JOBS = [*(kind() for kind in KINDS),
        {"config.json": dumped(jobDir="part", expTime=2, numFast=3, calibrateRegions=0)},
        {**nanodlp(), "slicer.json": dumped(PWidth=6), "override.json": dumped(CureTime=1)},
        {**workshop(header=";(Y Resolution = 1 px )\nM106 S9\n"), "slice.conf": b"xres = 6"}]
for number, files in enumerate(JOBS):
    Path(sys.argv[1], str(number)).write_bytes(b"\f".join(
        f"{name}\n".encode() + data for name, data in files.items() if not name.endswith(".png")))
