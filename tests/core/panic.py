# SPDX-License-Identifier: MIT
"""A panic makes a line inactive, if it can be driven without sleeping."""
# kernels: stock

import re

from board import build
from board.machine import Board, Machine
from harness.programs import files_for_tests
from tap import check, done_testing, expect_eq

kernel = build.Kernel("stock")
files = files_for_tests(kernel.arch, kernel.arch.toolchain().tools())
files.add_modules(kernel, kernel.modules())
board = Board(Machine(kernel, files))
board.check("load_modules")
board.check("use_device dlpc4422-guide; put $sys/light 1; grep -qx 'light 1' $sim/state")
board.check("use_device dlpc200-quirks; put $sys/led_red/enable 1; grep -qx 'light 1' $sim/state")
log = board.run("dmesg -n 8; echo c >/proc/sysrq-trigger").text
board.close()

light = dict(re.findall(r"dlpc-sim: ([\w-]+): panic light=(\d)", log))
check("a line on the host's own pin goes inactive", expect_eq, light.get("dlpc4422-guide"), "0")
check("an expander, whose bus sleeps, is left alone", expect_eq, light.get("dlpc200-quirks"), "1")
done_testing()
