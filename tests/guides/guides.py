# SPDX-License-Identifier: MIT
"""Each guide's commands run as they are written, and give what the guide promises.

A block after "Save this as `NAME`" or "Save it as" is a file. Every other sh block is run, in one
shell; after a "make shell" with no RUN, its lines go to the board until "exit". A comment
"# prints: TEXT" is checked. Blocks of other kinds are for hardware, or are output.
"""
# kernels: stock
# timeout: 1200

import json
import os
import re
import shlex
import subprocess
from pathlib import Path

import numpy
from harness.binding import environment
from PIL import Image
from tap import check, done_testing, expect_eq

TOP = Path(os.environ["DLPC_TEST_TOP"])
GUIDES = TOP / "Documentation/guides"
BLOCK = re.compile(r"(?:Save (?:this|it) as `(\S+)`(?:(?!```).)*)?```(\w*)\n(.*?)```", re.S)
# The board builds and runs its own tools, without sanitizers.
PRELUDE = 'make() { env -u LD_LIBRARY_PATH -u MAKEFLAGS -u MAKELEVEL make -s "$@"; }\n'


def with_checks(line):
    command, _, wanted = line.partition("# prints: ")
    if not wanted:
        return line
    return f'said=$({command}); echo "$said"; echo "$said" | grep -Fw -- {shlex.quote(wanted)}'


def script_of(text, folder):
    """Save a guide's files, and return its commands."""
    lines, on_board = [], False
    for name, kind, block in BLOCK.findall(text):
        if name:
            Path(folder, name).write_text(block)
        elif kind == "sh":
            lines += block.splitlines()
    assert lines, "the guide has no commands"
    for line in lines:
        if re.match(r"make .* shell (?!.*RUN=)", line):
            on_board = True
            yield f"{line} <<'BOARD'\nset -e"
        elif on_board and line == "exit":
            on_board = False
            yield "BOARD"
        else:
            yield with_checks(line)
    assert not on_board, "the guide never leaves the board"


def follow(name, change=lambda text: text, env=os.environ, folder=None):
    """Run a guide in a folder of its name, or in the one given, and return all that it printed."""
    followed.add(name)
    folder = folder or name
    Path(folder).mkdir()
    script = "\n".join(script_of(change((GUIDES / f"{name}.md").read_text()), folder))
    # A pipe would stay open if the script failed, and left its simulator running.
    with open(f"{folder}.log", "w") as log:
        status = subprocess.call(["bash", "-ec", PRELUDE + script], cwd=folder, stdout=log,
                                 stderr=log, stdin=subprocess.DEVNULL,
                                 env={**env, "DLPC": str(TOP)})
    said = Path(f"{folder}.log").read_text(errors="replace")
    assert not status, said
    return said


def warnings(said):
    return [line for line in said.splitlines() if "warning:" in line or "Notice" in line]


def scan():
    expect_eq(warnings(follow("scan")), [])
    rows, columns = numpy.indices((684, 608))
    assert (numpy.load("scan/columns.npy") == 2 * columns + rows % 2).all()
    assert phase_error("scan") < 0.05, phase_error("scan")


def phase_error(folder):
    rows, columns = numpy.indices((684, 608))
    return abs(numpy.load(f"{folder}/fine.npy") - (2 * columns + rows % 2)).max()


def scan_with_a_bent_camera():
    """Its response is a cube, whose third harmonic four steps do not cancel."""
    bend = ("python3 -c 'import sys; from PIL import Image; [Image.open(name).convert(\"L\")"
            ".point(lambda level: round(level ** 3 / 255 ** 2)).save(name)"
            " for name in sys.argv[1:]]'")

    def bent(text):
        text = text.replace("python3 gamma.py", f"{bend} level-*.png\npython3 gamma.py")
        return text.replace("python3 refine.py", f"{bend} fringe-*.png\npython3 refine.py")

    follow("scan", bent, folder="bent")
    follow("scan", lambda text: bent(text).replace("--gamma gamma.txt", ""), folder="uncorrected")
    errors = phase_error("bent"), phase_error("uncorrected")
    assert errors[0] < 0.1 and errors[1] > 0.25, errors


def print_job():
    said = follow("print")
    lit = [(name, float(ms))
           for name, ms in re.findall(r"(cones\d+)\.png: lit for ([\d.]+) ?ms", said)]
    expect_eq([name for name, _ in lit], [f"cones0000{layer}" for layer in range(3)] * 2)
    # An exposure may measure a little short. The benchmark measures how little.
    assert lit[0][1] >= 480 and lit[1][1] >= 180 and lit[5][1] >= 280, lit
    assert "going on at layer 2" in said, said
    expect_eq(Path("print/stage.log").read_text(),
              "layer 1 is done; moving to 100 um\nlayer 2 is done; moving to 150 um\n" * 2)
    expect_eq(len(list(Path("print/preview").iterdir())), 3)


def python():
    expect_eq(warnings(follow("python", env=environment())), [])
    last = numpy.load("python/last.npy")
    assert (last[:228] == 255).all() and not last[228:].any()


def stream():
    expect_eq([line for line in warnings(follow("stream")) if "vertical blanks" not in line], [])
    result = json.loads(Path("stream/times.json").read_text())
    expect_eq([result["frames"], result["images"], len(result["times"])], [6, 120, 6])
    frames = sorted(Path("stream/frames").iterdir())
    expect_eq(len(frames), 2)
    # The first pattern is the lowest bit of green.
    first = numpy.asarray(Image.open(frames[0]))[:, :, 1] & 1
    assert (first == (numpy.arange(1024) >= 512)).all()


def bring_up():
    def rehearsal(text):
        text = text.replace("-d dlpc200 ", "-d dlpc200-packet ")
        text = text.replace("-d dlpc4422 ", "-d dlpc4422-guide ")
        return f'```sh\nmake -C "$DLPC" shell DIR="$PWD"\n```\n{text}```sh\nexit\n```\n'

    said = follow("bring-up", rehearsal)
    assert " 0 failed" in said, said
    expect_eq(len(re.findall("lit for", said)), 2)


def pc():
    expect_eq(len(re.findall("lit for", follow("pc"))), 2)


def ci():
    follow("ci")


def all_followed():
    pages = {page.stem for page in GUIDES.glob("*.md")} - {"README", "install", "troubleshooting"}
    expect_eq(followed, pages)
    expect_eq(set(re.findall(r"\]\(([a-z-]+)\.md\)", (GUIDES / "README.md").read_text())), pages)


def can_fail():
    Path("wrong").mkdir()
    for block, status in ("echo 10 # prints: 10", 0), ("echo 10 # prints: 0", 1), ("false\n:", 1):
        script = "\n".join(script_of(f"```sh\n{block}\n```", "wrong"))
        expect_eq(subprocess.run(["bash", "-ec", script], capture_output=True).returncode, status)


followed = set()
check("the scan decodes each mirror's own column, by the code and by the phase", scan)
check("the measured gamma takes a camera's ripples out of the phase", scan_with_a_bent_camera)
check("the job's layers are lit in turn, and the stage moves between them", print_job)
check("Python shows arrays, and replaces one", python)
check("the patterns are packed and streamed", stream)
check("a new board gets its first light, and goes dark", bring_up)
check("an engine on USB is described, and exposes by its own switch", pc)
check("a program of the user's is built, and tested on the board", ci)
check("each guide is listed, and was followed", all_followed)
check("a command that fails, or prints something else, is noticed", can_fail)
done_testing()
