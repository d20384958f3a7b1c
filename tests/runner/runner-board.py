# SPDX-License-Identifier: MIT
"""The test runner fails each kind of fault on the board."""
# kernels: debug
# timeout: 900

import os
import shutil
from pathlib import Path

from board import build
from board.machine import scratch
from harness import suites
from harness.targets import Boards, Settings
from tap import check, done_testing, expect_eq, run

PASS = "echo ok 1; echo 1..1"
# Clearing the log must not hide a report.
FAULT = "modprobe faults fault={} && rmmod faults && dmesg -c >/dev/null && " + PASS
SCRIPTS = {
    "sound": PASS,
    "silent": "true",
    "breach": f"""
        . /dlpc/tests/lib/board.sh
        use_device dlpc200-byte
        spi=$(readlink -f $sys/device)
        echo ${{spi##*/}} >$spi/driver/unbind
        echo spidev >$spi/driver_override
        echo ${{spi##*/}} >/sys/bus/spi/drivers/spidev/bind
        echo "no packet, and no look at ACK" >$(echo /dev/spidev*)
        {PASS}""",
    "hang": f"# timeout: 8\n{PASS}; sleep 600",
    **{name: FAULT.format(name) for name in
       ("lock-order", "atomic-sleep", "warning", "shift", "overrun", "leak", "panic")},
}


def judge(action, reason, detail=""):
    with open("log", "a") as log:
        failures = action(log).failures
    if not reason:
        return expect_eq(failures, [])
    assert len(failures) == 1 and failures[0].startswith(reason), failures
    assert detail in Path("log").read_text(), failures
    Path("log").unlink()


def gives(name, reason, detail=""):
    check(f"{name}: {reason or 'no failure'}", judge,
          lambda log: session.run(found[name], log), reason, detail)


kernel = build.Kernel("debug")
shutil.copytree(build.TOP / "tests/harness/faults", "faults")
run("make", "-C", kernel.folder / "build", f"M={os.getcwd()}/faults", *kernel.kbuild_arguments())
with scratch() as folder:
    found = {}
    for name, text in SCRIPTS.items():
        Path(folder, f"{name}.sh").write_text(f"# runs: board\n{text}")
        found[name] = suites.read(Path(folder, f"{name}.sh"))
    boards = Boards(kernel, [*found.values()], Settings(seed=1, soak=False, coverage=None),
                    [Path("faults/faults.ko").resolve()])

session = boards.open()
gives("sound", None)
gives("silent", "the suite ran no test")
gives("breach", "protocol breach", "dlpc200-byte")
# These two come first, since the other reports switch lockdep off.
gives("lock-order", "kernel report", "circular locking")
gives("atomic-sleep", "kernel report", "sleeping function called")
gives("warning", "kernel report", "WARNING: CPU")
gives("shift", "kernel report", "UBSAN: shift-out-of-bounds")
gives("overrun", "kernel report", "KASAN: slab-out-of-bounds")
gives("leak", None)
check("the leak is found after the last suite", judge, session.finish, "memory leak", "leaked")
gives("hang", "hung", "task:sleep")
session.close()

session = boards.open()
gives("panic", "the board crashed", "on request")
session.close()
done_testing()
