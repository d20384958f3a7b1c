# SPDX-License-Identifier: MIT
"""Five rows of 80 pixels in each form, one with each filter."""

import sys
from pathlib import Path

for form, bits in enumerate((1, 8, 16, 24, 32)):
    rows = b"".join(bytes([kind, 9]) + bytes(10 * bits - 1) for kind in range(5))
    Path(sys.argv[1], str(form)).write_bytes(bytes([form, 79]) + rows)
