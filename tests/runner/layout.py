# SPDX-License-Identifier: MIT
"""Calls go down only: no files call each other in a circle, and no call or include points up."""
# kernels: stock

import os
import re
from collections import defaultdict
from pathlib import Path

from board.build import TOP, Kernel
from harness import binding, layers
from tap import check, done_testing, expect_eq, run


def calls(objects):
    """Map each source, of a dict from sources to objects, to those whose symbols it needs."""
    assert len(objects) > 1, objects
    sources = {f"{path}:": source for source, path in objects.items()}
    home, needs = {}, defaultdict(set)
    for line in run("nm", "-APg", *objects.values()).stdout.splitlines():
        path, name, kind = line.split()[:3]
        if kind in "Uvw":
            needs[sources[path]].add(name)
        else:
            home[name] = sources[path]
    return {source: {home[name] for name in needs[source] if name in home} for source in objects}


def circles(objects):
    """Return each group of sources that all reach each other, by however many steps."""
    reach = calls(objects)
    for middle in reach:
        for reached in reach.values():
            if middle in reached:
                reached |= reach[middle]
    return sorted({tuple(sorted(str(other) for other in reach[source] if source in reach[other]))
                   for source in reach if source in reach[source]})


def has_no_circle(*where):
    groups = circles(objects_of(*where))
    assert not groups, "\n".join(" ".join(group) for group in groups)


def upward_calls(objects):
    return [(str(user), str(used)) for user, needed in calls(objects).items() for used in needed
            if not layers.may_use(user, used)]


def objects_of(top, folder, built):
    sources = (path.relative_to(top) for path in (top / folder).rglob("*.c"))
    return {source: built / source.with_suffix(".o") for source in sources}


def compiled(callees):
    """Make objects of sources that each define one function, and call those of some others."""
    names = {source: f"f{number}" for number, source in enumerate(callees)}
    for source, others in callees.items():
        Path(f"{names[source]}.c").write_text(f"void {names[source]}(void) {{" + "".join(
            f"void {names[other]}(void); {names[other]}();" for other in others) + "}")
        run("cc", "-c", f"{names[source]}.c")
    return {Path(source): f"{name}.o" for source, name in names.items()}


def sees_a_circle(ring):
    callees = {source: [ring[number - 1], "below"] for number, source in enumerate(ring)}
    expect_eq(circles(compiled({"above": ring[:1], **callees, "below": []})), [tuple(ring)])


def sees_an_upward_call():
    low, high = "libdlpc/local/a.c", "libdlpc/b.c"
    expect_eq(upward_calls(compiled({low: [high], high: [low]})), [(low, high)])


def includes(file, header, wanted):
    tools = Path(f"{file} {header}".replace("/", "-"))
    (tools / file).parent.mkdir(parents=True)
    (tools / file).write_text(f'#include "{header}"\n')
    expect_eq(len(list(layers.faults(tools))), wanted)


def found(pattern, *paths):
    return {match for path in paths for match in re.findall(pattern, path.read_text(), re.M)}


def words_every_term(table):
    terms = found(r'(?:dlpc_term\(|\.term = )"(.*?)"', *LIBRARY)
    assert terms
    expect_eq(terms ^ found(r'\.term = "(.*?)"', TOOLS / table), set())


TOOLS = TOP / "tools"
LIBRARY = list((TOOLS / "libdlpc").rglob("*.[ch]"))
BUILT = Path(os.environ["DLPC_TEST_BUILD"], "obj")
kernel = Kernel("stock")
kernel.modules()
# This builds the extension.
binding.environment()
for folder in "libdlpc", "dlpctl", "python/ext", "lightcrafter-sim":
    check(f"no files of {folder} call each other in a circle", has_no_circle, TOOLS, folder, BUILT)
check("nor do any of the drivers", has_no_circle, TOP, "drivers", kernel.module_folder())
for folder in layers.PROGRAMS:
    check(f"every call in {folder} points down, whichever header declares it",
          lambda: expect_eq(upward_calls(objects_of(TOOLS, folder, BUILT)), []))
for ring in "ab", "abc", "abcdefg":
    check(f"a circle of {len(ring)} is seen", sees_a_circle, ring)
check("so is a call that points up", sees_an_upward_call)

for what, *case in [
    ("an include may point down", "libdlpc/local/a.c", "../base/a.h", 0),
    ("but not up", "libdlpc/base/a.c", "../image/a.h", 1),
    ("nor to the public calls", "libdlpc/local/a.c", "../a.h", 1),
    ("nor to another backend", "libdlpc/local/a.c", "../video/a.h", 1),
    ("nor from deep in one", "libdlpc/lightcrafter/storage/a.c", "../../local/a.h", 1),
    ("nor up within one", "libdlpc/lightcrafter/wire/a.c", "../sharing/a.h", 1),
    ("nor from one group of commands to another", "dlpctl/commands/light/a.c", "../video/a.h", 1),
    ("nor from dlpctl into the library", "dlpctl/cli/a.c", "../../libdlpc/base/backend.h", 1),
    ("a new folder needs a layer", "libdlpc/new/a.c", "a.h", 1),
]:
    check(what, includes, *case)

check("the library's messages name nothing of dlpctl", expect_eq,
      found(r'^(?!\s*/?\*)[^"\n]*"[^"\n]*((?:--[a-z]|dlpctl).*)', *LIBRARY), set())
for table in "dlpctl/cli/wording.c", "python/ext/wording.c":
    check(f"{table} has just the terms that they name", words_every_term, table)
done_testing()
