# SPDX-License-Identifier: MIT
"""The layers of libdlpc and dlpctl. For make lint, print each include that does not point down."""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path, PurePath

# The parts of each folder of tools/, from the bottom up; "." is the folder's own files.
# Those of one layer may not use each other.
LAYERS = {
    "libdlpc": ("base", "image", "formats", "slicers", "sequence", "lightcrafter local video",
                ".", "jobs lightcommander"),
    "libdlpc/lightcrafter": ("wire", "keeper", "sharing", "patterns", "settings storage", "."),
    "dlpctl": ("cli", "options", "commands", "."),
    "dlpctl/commands": (".", "images inspect light lightcrafter sequence stored video"),
}
PROGRAMS = "libdlpc", "dlpctl"
# All that dlpctl may include of the library, besides its public headers.
SHARED = "libdlpc/base/number.h", "libdlpc/base/util.h", "libdlpc/base/wait.h"


def height(folder: PurePath, part: str) -> int | None:
    layers = LAYERS.get(str(folder), ())
    return next((number for number, layer in enumerate(layers) if part in layer.split()), None)


def may_use(user: PurePath, used: PurePath) -> bool:
    """Tell whether one file may include or call another. Both paths start in tools/."""
    if user.parent == used.parent or (user.parts[0] == "dlpctl" and str(used) in SHARED):
        return True
    common = PurePath(os.path.commonpath([user.parent, used.parent]))
    upper, lower = (height(common, (*path.parent.relative_to(common).parts, ".")[0])
                    for path in (user, used))
    return upper is not None and lower is not None and lower < upper


def faults(tools: Path) -> Iterator[str]:
    for path in sorted(path for name in PROGRAMS for path in (tools / name).rglob("*.[ch]")):
        own = path.relative_to(tools)
        if len(own.parts) > 2 and height(own.parent.parent, own.parent.name) is None:
            yield f"{path}: {own.parent} has no place in the layers of {Path(__file__).name}"
            continue
        for header in re.findall(r'^\s*#\s*include "(.*)"', path.read_text(), re.M):
            if not may_use(own, PurePath(os.path.normpath(own.parent / header))):
                yield f"{path}: {header} is not in a layer below {own.parent}"


if __name__ == "__main__":
    for fault in faults(Path(sys.argv[1])):
        print(fault)
