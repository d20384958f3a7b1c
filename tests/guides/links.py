# SPDX-License-Identifier: MIT
"""Each link of the manual leads to a file or a heading, and the README to each page."""

import os
import re
from pathlib import Path

from tap import check, done_testing, expect_eq

TOP = Path(os.environ["DLPC_TEST_TOP"])
PAGES = sorted(TOP.glob("Documentation/**/*.md"))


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


for page in TOP / "README.md", *PAGES:
    check(f"the links of {page.relative_to(TOP)}", expect_eq, broken(page), [])
check("the README names each page", expect_eq,
      set(PAGES) - {path for path, _ in links(TOP / "README.md")}, set())
Path("page.md").write_text("# Here\n[a](#here) [b](#there) [c](none.md)\n")
check("a missing heading and a missing file are seen", expect_eq, len(broken(Path("page.md"))), 2)
done_testing()
