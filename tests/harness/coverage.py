# SPDX-License-Identifier: MIT
"""make coverage: run the tests with line counters, and report which lines ran."""

import itertools
import json
import shutil
import subprocess
from collections import defaultdict
from pathlib import Path

from board import build
from board.build import ARM64, BUILD, TOP, Failure

from . import test
from .programs import SANITIZED, with_coverage

OUT = BUILD / "coverage"
# A file counts towards the first part that holds it.
PARTS = {"simulators": ("drivers/dlpc/sim/", "tools/lightcrafter-sim/"),
         "drivers": ("drivers/dlpc/",), "library": ("tools/libdlpc/",),
         "dlpctl": ("tools/dlpctl/",)}

# For each file, whether each of its lines of code ran.
Lines = dict[str, dict[int, bool]]


def read(lines: Lines, gcov: str, notes: list[Path]) -> None:
    """Add what gcov makes of some .gcno files and the counts that lie beside them."""
    if not notes:
        return
    done = subprocess.run([gcov, "--json-format", "--stdout", *map(str, notes)], text=True,
                          capture_output=True)
    if done.returncode:
        raise Failure(f"{done.stderr}{gcov} failed")
    for unit in map(json.loads, done.stdout.splitlines()):
        for file in unit["files"]:
            path = Path(unit["current_working_directory"], file["file"]).resolve()
            if path.is_relative_to(TOP) and path.exists():
                ran = lines[str(path.relative_to(TOP))]
                for line in file["lines"]:
                    number = line["line_number"]
                    ran[number] = ran.get(number, False) or line["count"] > 0


def gather() -> Lines:
    lines: Lines = defaultdict(dict)
    read(lines, "gcov", [*with_coverage(SANITIZED).out.rglob("*.gcno")])
    # Each boot's folder mirrors the paths of the objects.
    for boot in (OUT / "boots").iterdir():
        notes = [counts.with_suffix(".gcno") for counts in boot.rglob("*.gcda")]
        for note in notes:
            note.symlink_to("/" / note.relative_to(boot))
        read(lines, ARM64.tool("gcov"), notes)
    return lines


def missed(ran: dict[int, bool]) -> str:
    runs = ([*numbers] for hit, numbers in itertools.groupby(sorted(ran), ran.get) if not hit)
    return " ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def row(name: str, results: list[bool]) -> str:
    share = 1000 * sum(results) // len(results) / 10
    return f"{share:5.1f}% {sum(results):6} of {len(results):<6} {name}"


def coverage() -> int:
    options = test.arguments(__doc__)
    shutil.rmtree(OUT, ignore_errors=True)
    (OUT / "boots").mkdir(parents=True)
    for counts in with_coverage(SANITIZED).out.rglob("*.gcda"):
        counts.unlink()
    status = test.test(options, OUT / "boots")

    totals: dict[str, list[bool]] = defaultdict(list)
    with open(OUT / "missed.txt", "w") as details:
        for name, ran in sorted(gather().items()):
            part = next((part for part, paths in PARTS.items() if name.startswith(paths)), None)
            if part and ran:
                totals[part] += ran.values()
                print(row(name, [*ran.values()]))
                print(f"{name}: {missed(ran)}", file=details)
    print("", *(row(part, results) for part, results in sorted(totals.items())), sep="\n")
    print(f"The lines that never ran are listed in {OUT.relative_to(TOP)}/missed.txt")
    return status


if __name__ == "__main__":
    build.main(coverage)
