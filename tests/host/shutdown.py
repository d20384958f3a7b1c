# SPDX-License-Identifier: MIT
"""Powering the board off parks the mirrors of each DLPC200, and puts each DLPC4422 to standby."""
# kernels: stock

import os
import re
import sys

from tap import check, done_testing, expect_eq

sys.path.insert(0, os.environ["DLPC_TEST_TOP"] + "/tests")
from harness import build  # noqa: E402
from harness.board import Board, Machine  # noqa: E402
from harness.initramfs import Initramfs  # noqa: E402

kernel = build.Kernel("stock")
toolchain = kernel.arch.toolchain()
files = Initramfs(kernel.arch, toolchain.tools())
files.add_program("dlpc/usb-cable",
                  *toolchain.programs([build.TOP / "tests/harness/guest/usb-cable.c"]))
files.add_modules(kernel, kernel.modules())
board = Board(Machine(kernel, files))
board.check("load_modules")
board.check("/dlpc/usb-cable; wait_for 60 dlpctl -d dlpc4422-usb set contrast 120")
# These have no driver any more, and show that the simulators do nothing by themselves.
for label, event in ("dlpc200-quirks", "reset"), ("dlpc4422-quirks", "power_cycle"):
    board.check(f"use_device {label}; chip=$(readlink -f $sys/device); "
                f"echo ${{chip##*/}} >$chip/driver/unbind; echo {event} >$sim/event")
log = board.run("dmesg -n 8; poweroff -f").text
board.close()

check("the drivers park at shutdown", expect_eq,
      dict(re.findall(r"dlpc-sim: (dlpc200-\w+): shut down parked=(\d)", log)),
      {"dlpc200-byte": "1", "dlpc200-packet": "1", "dlpc200-quirks": "0"})
check("a DLPC4422 goes to standby, if it has a driver", expect_eq,
      dict(re.findall(r"dlpc-sim: dlpc4422-(\w+): shut down standby=(\d)", log)),
      {"guide": "1", "engine": "1", "quirks": "0", "usb": "1"})
done_testing()
