# SPDX-License-Identifier: MIT
"""For make lint: print each include of the library that does not point down."""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# From the bottom up; "." is the library's own folder. Those of one layer may not meet.
LAYERS = (("base",), ("image",), ("formats",), ("sequence",), ("lightcrafter", "local", "video"),
          ("lightcommander",), (".",))
HEIGHT = {folder: height for height, layer in enumerate(LAYERS) for folder in layer}


def faults(library: Path) -> Iterator[str]:
    for path in sorted(library.rglob("*.[ch]")):
        own = os.path.relpath(path.parent, library)
        if own not in HEIGHT:
            yield f"{path}: {own} has no place in the layers of {Path(__file__).name}"
            continue
        for header in re.findall(r'^\s*#\s*include "(.*)"', path.read_text(), re.M):
            other = os.path.relpath((path.parent / header).parent, library)
            if other != own and HEIGHT.get(other, len(LAYERS)) >= HEIGHT[own]:
                yield f"{path}: {header} is not in a layer below {own}"


if __name__ == "__main__":
    for fault in faults(Path(sys.argv[1])):
        print(fault)
