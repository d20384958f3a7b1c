# SPDX-License-Identifier: MIT
"""Powering the board off parks the mirrors of each DLPC200, and puts each DLPC4422 to standby."""
# kernels: stock

import re

from board import build
from board.machine import Board, Machine
from harness.programs import files_for_tests, programs
from tap import check, done_testing, expect_eq

kernel = build.Kernel("stock")
toolchain = kernel.arch.toolchain()
files = files_for_tests(kernel.arch, toolchain.tools())
files.add_program("dlpc/usb-cable",
                  *programs(toolchain, [build.TOP / "tests/harness/guest/usb-cable.c"]))
files.add_modules(kernel, kernel.modules())
board = Board(Machine(kernel, files))
board.check("load_modules")
board.check("/dlpc/usb-cable; wait_for 60 dlpctl -d dlpc4422-usb set contrast 120")
# These have no driver any more, and show that the simulators do nothing by themselves.
for label, event in ("dlpc200-quirks", "reset"), ("dlpc4422-quirks", "power_cycle"):
    board.check(f"use_device {label}; chip=$(readlink -f $sys/device); "
                f"echo ${{chip##*/}} >$chip/driver/unbind; echo {event} >$sim/event")
# One is parked with an LED on, and the other is in the middle of an exposure.
board.check("use_device dlpc200-byte; put $sys/parked 1; put $sys/led_red/enable 1; "
            "grep -qx 'light 1' $sim/state")
board.check("use_device dlpc200-packet; put $sys/led_red/enable 1; "
            "setsid dlpctl -d dlpc200-packet expose --time 3000s >/dev/null 2>&1 & "
            "wait_for 60 grep -qx 'light_count 2' $sim/state")
log = board.run("dmesg -n 8; poweroff -f").text
board.close()

check("the drivers park at shutdown", expect_eq,
      dict(re.findall(r"dlpc-sim: (dlpc200-\w+): shut down parked=(\d)", log)),
      {"dlpc200-byte": "1", "dlpc200-packet": "1", "dlpc200-quirks": "0"})
check("and go dark", expect_eq,
      dict(re.findall(r"dlpc-sim: dlpc200-(byte|packet): shut down .*light=(\d)", log)),
      {"byte": "0", "packet": "0"})
check("a DLPC4422 goes to standby, if it has a driver", expect_eq,
      dict(re.findall(r"dlpc-sim: dlpc4422-(\w+): shut down standby=(\d)", log)),
      {"guide": "1", "engine": "1", "quirks": "0", "usb": "1"})
done_testing()
