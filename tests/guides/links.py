# SPDX-License-Identifier: MIT
"""Each link of the manual leads to a file or a heading, and the README to each page.

Each promise of light.md names a test that exists.
"""

import os
import re
from pathlib import Path

from tap import check, done_testing, expect_eq

TOP = Path(os.environ["DLPC_TEST_TOP"])
PAGES = sorted(TOP.glob("Documentation/**/*.md"))
LIGHT = (TOP / "Documentation/reference/light.md").read_text()
NAMED_TEST = re.compile(r'`([\w-]+)` "([^"]+)"')


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.S)


def links(page):
    for link in re.findall(r"\]\(([^)\s:]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose(page), re.M)]


def broken(page):
    return [f"{path}#{anchor}" for path, anchor in links(page)
            if not path.exists() or anchor and anchor not in anchors(path)]


def source_of(suite):
    """A suite's own files, and the one that has the titles of the random test."""
    found = [*TOP.glob(f"tests/*/{suite}.*"), *TOP.glob(f"tests/*/{suite}/*.c")]
    return "".join(path.read_text() for path in found + [TOP / "tests/lib/history.c"] if found)


def missing_tests(text):
    return [(suite, words) for suite, words in NAMED_TEST.findall(text)
            if words not in source_of(suite)]


def untested_rows(text):
    tables = re.findall(r"\| Test \|\n\| ---.*\n((?:\|.*\n)+)", text)
    assert tables, "no table has a column of tests"
    return [row for table in tables for row in table.splitlines() if not NAMED_TEST.search(row)]


for page in TOP / "README.md", *PAGES:
    check(f"the links of {page.relative_to(TOP)}", expect_eq, broken(page), [])
check("the README names each page", expect_eq,
      set(PAGES) - {path for path, _ in links(TOP / "README.md")}, set())
Path("page.md").write_text("# Here\n[a](#here) [b](#there) [c](none.md)\n")
check("a missing heading and a missing file are seen", expect_eq, len(broken(Path("page.md"))), 2)
check("each promise of the light names a test", expect_eq, untested_rows(LIGHT), [])
check("which exists", expect_eq, missing_tests(LIGHT), [])
check("a missing suite and a missing test are seen", expect_eq,
      len(missing_tests('`panic` "own pin", `panic` "no such words", `none` "own pin"')), 2)
done_testing()
