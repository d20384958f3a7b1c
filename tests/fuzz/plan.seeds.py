# SPDX-License-Identifier: MIT
"""Small plans, whose image is called a."""

import sys
from pathlib import Path

for number, text in enumerate([
    "layer,image,time_us,rest_before_us,rest_after_us,version\n1,a,200,0,5,1\n1,a,3e3,,,\n",
    'title\r\n\r\nImage;Time (s);level;note\r\na;2,5;1,5;"x\r\ny"\r\n# z\r\n\\x61;3 ms;\'=b;\r\n',
    "image\ttime\tcaf\u00e9\na\t1s\t1\n", 'image,time_ms,mode\na,1,"\u00e9;=\u202e"\n',
]):
    for encoding in "utf-8", "utf-16":
        Path(sys.argv[1], f"{number}-{encoding}").write_bytes(text.encode(encoding))
