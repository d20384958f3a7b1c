# SPDX-License-Identifier: MIT
"""A picture that is lost on the board, to the cable or to the text console, fails dark."""
# kernels: stock
# timeout: 900

import json
from pathlib import Path

import numpy
from PIL import Image

from tap import check, done_testing, expect_eq
from video import boot, folder, noise, shut_down

STATUS = "/sys/class/drm/card0-Virtual-1/status"
CABLE = f"echo off >{STATUS}", "nothing is plugged in"
CONSOLE = "leave-desktop", "the text console or another program took the output"
WITH_LINE, WITH_CURTAIN = "dlpc4422-guide", "dlpc4422-engine"
TIMING = "'1.2 64 80 96 200 48 50 60 100 +hsync -vsync'"

layers = noise(2, 48, 64)
board = boot(folder("layers", layers), ["leave-desktop.c"])


def state(label, name):
    return int(board.check(f"sed -n 's/^{name} //p' /sys/kernel/debug/dlpc-sim/{label}/state"))


def await_state(label, name, value):
    board.check(f"wait_for 200 grep -qx '{name} {value}' /sys/kernel/debug/dlpc-sim/{label}/state")


def start(arguments):
    board.check(f"cd /data; rm -f /run/done /run/out; (dlpctl --video Virtual-1 --json {arguments} "
                f"--mode {TIMING} >/run/out 2>/run/said; echo $? >/run/done) >/dev/null 2>&1 &")


def screen():
    board.screendump(Path("screen.ppm"))
    return numpy.asarray(Image.open("screen.ppm"))[:, :, 0]


def await_layer():
    for _ in range(600):
        if numpy.array_equal(screen(), layers[0]):
            return
        board.check("sleep 0.1")
    raise AssertionError(board.check("cat /run/said"))


def fails_for(strike, why):
    """Return all that was said."""
    try:
        status = board.check(f"{strike}; wait_for 100 test -s /run/done; cat /run/done")
    finally:
        board.check(f"echo detect >{STATUS}")
    said = board.check("cat /run/said")
    assert int(status) == 1 and why in said, (status, said)
    return said


def last_layer(label, strike, why):
    board.check(f"dlpctl -d {label} off")
    before = state(label, "light_count")
    start(f"-d {label} expose --first 1 --first-time 200ms --time 1000s "
          f"--journal /run/{label}-{before} layers")
    await_state(label, "light_count", before + 2)
    said = fails_for(strike, why)
    assert "layer 2 lost its picture" in said and "and the next for at most" in said, said
    expect_eq(state(label, "light"), 0)
    result = json.loads(board.check("cat /run/out"))
    expect_eq((result["exposed"], result["partial_is_bound"]), (1, True))
    resumed = board.run(f"cd /data; dlpctl -d {label} --video Virtual-1 expose --first 1 "
                        f"--first-time 200ms --time 1000s --mode {TIMING} "
                        f"--journal /run/{label}-{before} --resume layers")
    assert "layer 2 began and did not end" in resumed.text, resumed


def between_layers(command):
    board.check(f"dlpctl -d {WITH_LINE} off")
    before = state(WITH_LINE, "light_count")
    start(f"-d {WITH_LINE} expose --first 1 --first-time 10ms --time 1000s --between '{command}' "
          "layers")
    await_state(WITH_LINE, "light_count", before + 2)
    assert numpy.array_equal(screen(), layers[1])
    assert "the picture was lost for a while" in fails_for(*CABLE)


def stays_out():
    before = state(WITH_LINE, "light_count")
    start(f"-d {WITH_LINE} expose --time 10ms --between '{CABLE[0]}' layers")
    assert "1 of 2 images were exposed" in fails_for("true", CABLE[1])
    expect_eq(state(WITH_LINE, "light_count"), before + 1)


def notices(command, strike, why):
    start(f"{command} layers/000.png")
    await_layer()
    fails_for(strike, why)
    assert not screen().any()


board.check("modprobe virtio_gpu")
check("show notices the console, and ends black", notices, "show", *CONSOLE)
check("so does stream", notices, "stream --loop", *CONSOLE)
check("and it notices the cable", notices, "stream --loop", *CABLE)
board.check("load_modules")
check("a cable that is pulled in the last layer ends it", last_layer, WITH_LINE, *CABLE)
check("so does the console, with only the curtain", last_layer, WITH_CURTAIN, *CONSOLE)
check("a job goes on if the cable was out only in the dark", between_layers,
      f"{CABLE[0]}; sleep 1; echo detect >{STATUS}")
check("or the console was there only then", between_layers, CONSOLE[0])
check("but not if the cable stays out", stays_out)
check("the kernel and the simulators saw nothing wrong", shut_down, board)
done_testing()
