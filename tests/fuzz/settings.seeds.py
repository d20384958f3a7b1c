# SPDX-License-Identifier: MIT
"""Small settings files."""

import sys
from pathlib import Path

for number, text in enumerate([
    "# caf\u00e9\r\nsource = DVI\r\nled/level 1 2 3 # x\r\n", 'Source="expansion"',
    "led/level = 1,5", "danger = 1",
]):
    for encoding in "utf-8", "utf-16":
        Path(sys.argv[1], f"{number}-{encoding}").write_bytes(text.encode(encoding))
