# SPDX-License-Identifier: MIT
"""Calls go one way between any two files, and the linter sees an include that points up."""
# kernels: stock

import os
from collections import defaultdict
from pathlib import Path

from board.build import Kernel
from harness import layers
from tap import check, done_testing, expect_eq, run


def circles(objects):
    """Return the pairs of objects of which each needs a name of the other."""
    assert len(objects) > 1, objects
    home, needs = {}, defaultdict(set)
    for line in run("nm", "-APg", *objects).stdout.splitlines():
        path, name, kind = line.split()[:3]
        if kind == "U":
            needs[path].add(name)
        else:
            home[name] = path
    calls = {(path, home[name]) for path, names in needs.items() for name in names if name in home}
    return sorted((a, b) for a, b in calls if a < b and (b, a) in calls)


def objects_of(sources, built):
    candidates = (built / path.relative_to(sources).with_suffix(".o")
                  for path in sources.rglob("*.c"))
    return [path for path in candidates if path.exists()]


def sees_a_circle():
    for own, other in "ab", "ba":
        Path(f"{own}.c").write_text(f"void {other}(void); void {own}(void) {{ {other}(); }}")
        run("cc", "-c", f"{own}.c")
    expect_eq(circles(["a.o", "b.o"]), [("a.o:", "b.o:")])


def includes(file, header, wanted):
    library = Path(f"{file} {header}".replace("/", "-"))
    (library / file).parent.mkdir(parents=True)
    (library / file).write_text(f'#include "{header}"\n')
    expect_eq(len(list(layers.faults(library))), wanted)


TOP = Path(os.environ["DLPC_TEST_TOP"])
kernel = Kernel("stock")
kernel.modules()
for folder in "libdlpc", "dlpctl", "lightcrafter-sim":
    built = Path(os.environ["DLPC_TEST_BUILD"], "obj", folder)
    check(f"no two files of {folder} call each other", expect_eq,
          circles(objects_of(TOP / "tools" / folder, built)), [])
check("nor do two of the drivers", expect_eq,
      circles(objects_of(TOP / "drivers", kernel.module_folder() / "drivers")), [])
check("two that do are seen", sees_a_circle)
check("an include may point down", includes, "local/a.c", "../base/a.h", 0)
check("but not up", includes, "base/a.c", "../image/a.h", 1)
check("nor to the top", includes, "local/a.c", "../a.h", 1)
check("nor to another backend", includes, "local/a.c", "../video/a.h", 1)
check("a new folder needs a layer", includes, "new/a.c", "a.h", 1)
done_testing()
