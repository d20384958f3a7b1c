# SPDX-License-Identifier: MIT
"""Small DBI images."""

import sys
from pathlib import Path

from pictures import dbi

for depth in 1, 8, 12, 16:
    Path(sys.argv[1], str(depth)).write_bytes(dbi([[0, 1, 2 ** depth - 1]] * 2, depth))
