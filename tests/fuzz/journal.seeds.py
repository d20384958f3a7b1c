# SPDX-License-Identifier: MIT
"""A journal of the target's plan, ending after each of its lines."""

import sys
from pathlib import Path

LINES = ["dlpc journal 1", "job T row=1 layer=1 rows=3 plan=9d569522 pixels=0",
         "begin T row=1 layer=1 time_us=1000", "unlit T row=1 layer=1",
         "end T row=2 layer=1 lit_us=1000", "between T row=2 layer=1",
         "cut T row=3 layer=2 lit_us=5", "end T row=3 layer=2 lit_us=1000"]

for count in range(1, len(LINES) + 1):
    Path(sys.argv[1], str(count)).write_text("\n".join(LINES[:count]) + "\n")
