# SPDX-License-Identifier: MIT
"""The two scans of examples/, with a camera that copies a simulated LightCrafter's mirrors."""

import os
from pathlib import Path

from crafter import watched
from pictures import expect_picture
from PIL import Image
from tap import check, done_testing, expect_eq, run

TOP = Path(os.environ["DLPC_TEST_TOP"])
SANITIZE = "-fsanitize=address,undefined"
# A library with sanitizers needs theirs loaded first, and Python does not free all it has.
PYTHON = ["env", f"LD_PRELOAD={run('gcc', '-print-file-name=libasan.so').stdout.strip()}",
          f"ASAN_OPTIONS={os.environ['ASAN_OPTIONS']}:detect_leaks=0", TOP / "examples/scan.py"]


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


check("scan.c builds without a warning", builds)
with watched() as simulator:
    os.environ["DLPC_DEVICE"] = simulator.address
    simulator("generate", "gray", "-o", "gray")
    for name, command in ("scan.c", ["./scan"]), ("scan.py", PYTHON):
        check(f"{name} takes one picture of each pattern", scans, name, command)
        check(f"{name} says that the camera failed, or the device is missing", explains, command)
done_testing()
