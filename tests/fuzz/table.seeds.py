# SPDX-License-Identifier: MIT
"""Small tables of measurements and of levels."""

import sys
from pathlib import Path

for number, text in enumerate([
    "level,mW\n0,0.1\n128,2\n255,9\n", "0;0\n0,5;0,2\n1;1", "0\n0.5\n0.8\n1\n",
    "0, 0, 9\n65535, 60000, 65535",
]):
    Path(sys.argv[1], str(number)).write_text(text)
