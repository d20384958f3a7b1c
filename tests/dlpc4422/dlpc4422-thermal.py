# SPDX-License-Identifier: MIT
"""The DMD's temperature as the sensor of a thermal zone."""
# kernels: stock

from pathlib import Path

from board import build
from board.machine import Board, Machine
from harness.programs import files_for_tests
from tap import check, done_testing, expect_eq

ZONE = "/sys/class/thermal/thermal_zone*"


def on(command):
    return board.check(f"set -e; use_device dlpc4422-guide; {command}").strip()


def reads(millicelsius):
    on(f"wait_for 60 grep -qx -- {millicelsius} {ZONE}/temp")


def logs(words):
    on(f"logged() {{ dmesg | grep -q '{words}'; }}; wait_for 60 logged")


def follows():
    expect_eq(on(f"cat {ZONE}/type"), "dmd-thermal")
    reads(41000)
    on("put $sim/event 'temperature 0xfb'")
    reads(-5000)


def polls():
    on("put $sim/event 'temperature 75'")
    logs("fault/temperature: ")


def outlasts_silence():
    on("dmesg -c; put $sim/fault/absent 1")
    logs("ready line")
    on("sleep 3; put $sim/fault/absent 0; put $sim/event 'temperature 50'")
    reads(50000)
    # With that message the thermal core begins to count towards disabling the zone.
    assert "Temperature check failed" not in on("dmesg")


def follows_binding():
    on("bus=$(realpath $sys/device); driver=$(realpath $bus/driver); "
       f"put $driver/unbind ${{bus##*/}}; test ! -e {ZONE}; put $driver/bind ${{bus##*/}}")
    reads(50000)


def trips():
    on("put $sim/event 'temperature 95'")
    logs("critical temperature reached")


kernel = build.Kernel("stock")
files = files_for_tests(kernel.arch, kernel.arch.toolchain().tools())
files.add_modules(kernel, kernel.modules())
# In place of the system's own, which the critical trip would run.
files.add("sbin/poweroff", b"#!/bin/sh\n")
board = Board(Machine(kernel, files, [Path(__file__).with_name("thermal.dtsi")]))
board.check("load_modules")

check("the zone has the DMD's temperature", follows)
check("its polling notices one above temp1_crit", polls)
check("it outlasts a chip that does not answer", outlasts_silence)
check("it goes and comes with the driver", follows_binding)
check("its critical trip is reached", trips)
board.close()
done_testing()
