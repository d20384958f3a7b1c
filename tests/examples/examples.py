# SPDX-License-Identifier: MIT
"""The examples, with a camera that copies a simulated LightCrafter's mirrors."""

import os
import re
import textwrap
from pathlib import Path

from crafter import watched
from harness.binding import environment
from pictures import expect_picture
from PIL import Image
from tap import check, done_testing, expect_eq, run

TOP = Path(os.environ["DLPC_TEST_TOP"])
SANITIZE = "-fsanitize=address,undefined"
PYTHON = ["env", *(f"{name}={value}" for name, value in environment().items() - os.environ.items()),
          "python3"]


def builds():
    run("gcc", "-Wall", "-Wextra", "-Werror", SANITIZE, f"-I{TOP}/include", "-o", "scan",
        TOP / "examples/scan.c", f"-L{os.environ['DLPC_TEST_BUILD']}", "-ldlpc")


def scans(name, command):
    said = run(*command, f"cp {simulator.mirrors} {name}-$FRAME.bmp").stdout
    wanted = sorted(Path("gray").iterdir())
    expect_eq(said, f"took {len(wanted)} pictures\n")
    for frame, pattern in enumerate(wanted):
        expect_picture(f"{name}-{frame:02}.bmp", Image.open(pattern))


def explains(command):
    said = run(*command, "test $FRAME != 02", status=1).stderr
    assert "the camera failed at frame 2" in said, said
    said = run("env", "DLPC_DEVICE=nonesuch", *command, "true", status=1).stderr
    assert "nonesuch" in said and "Traceback" not in said, said


def prints():
    command = *PYTHON, TOP / "examples/print-job.py", "gray"
    said = run(*command, "echo moved $LAYER", 0.02).stdout
    expect_eq(said, "".join(f"layer {n + 1} of 11: 0.02 s\nmoved {n}\n" for n in range(11)))
    assert "the stage failed" in run(*command, "false", 0.02, status=1).stderr
    expect_eq(simulator("get", "light"), "0")


def converges():
    said = run(*PYTHON, TOP / "examples/closed-loop.py", 0.3).stdout
    # A disc with 0.3 of the area of 1216x684 has a radius of 281.8.
    assert re.fullmatch("a spot of radius 28[12] gives 0.30 of the light\n", said), said


def follows_the_manual():
    manual = (TOP / "Documentation/reference/python.md").read_text().partition("\n## Video")[0]
    first, *others = re.findall(r"^```python\n(.*?)^```", manual, re.MULTILINE | re.DOTALL)
    script = first + textwrap.indent("".join(others), "    ")
    expect_eq(len(run(*PYTHON, "-c", script).stdout.split()), 4)


check("scan.c builds without a warning", builds)
with watched() as simulator:
    os.environ["DLPC_DEVICE"] = simulator.address
    simulator("generate", "gray", "-o", "gray")
    for name, command in ("scan.c", ["./scan"]), ("scan.py", [*PYTHON, TOP / "examples/scan.py"]):
        check(f"{name} takes one picture of each pattern", scans, name, command)
        check(f"{name} says that the camera failed, or the device is missing", explains, command)
    check("print-job.py exposes each layer and then moves, and ends dark", prints)
check("closed-loop.py finds the spot", converges)
check("the manual's Python runs as it is printed", follows_the_manual)
done_testing()
