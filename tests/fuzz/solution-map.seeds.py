# SPDX-License-Identifier: MIT
"""A small map in several encodings."""

import sys
from pathlib import Path

RECORD = ("<Record><Type>Solution</Type><StartAddress>131072</StartAddress>"
          "<Name>caf\u00e9 &amp; b</Name></Record>\r\n")
for encoding in "utf-8", "utf-16", "windows-1252":
    text = f'<?xml version="1.0" encoding="{encoding}"?><!DOCTYPE a><a>{RECORD * 2}</a>'
    Path(sys.argv[1], encoding).write_bytes(text.encode(encoding))
