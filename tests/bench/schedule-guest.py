# SPDX-License-Identifier: MIT
"""Runs on the board: times exposures beside busy processes, and prints the worst as JSON.

    schedule-guest.py LABEL kernel|edge|loop STEPS MILLISECONDS PERIOD-MILLISECONDS

The times are the simulator's. The kernel's schedules run while their caller is stopped.
"""

import json
import os
import signal
import subprocess
import sys
import time
import warnings
from pathlib import Path

import dlpc

BUSY_PROCESSES = 4
label, how = sys.argv[1:3]
steps, length_ns, period_ns = int(sys.argv[3]), *(int(word) * 10 ** 6 for word in sys.argv[4:])
sim = Path("/sys/kernel/debug/dlpc-sim", label)


def state(name: str) -> int:
    lines = (sim / "state").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(f"{name} "))


def spells(count: int) -> list[list[int]]:
    lines = (sim / "light_log").read_text().splitlines()
    return [[int(word) for word in line.split()] for line in lines[-count:]]


def pulse() -> int:
    (sim / "trigger_in").write_text("1")
    time.sleep(period_ns / 1e9)
    return state("trigger_in_ns")


def by_the_kernel(device: dlpc.Device) -> list[int]:
    """Returns when each step was due."""
    pace = ["--trigger"] if how == "edge" else [f"--period={period_ns // 1000}us"]
    count = device.get("order_count", 1)
    assert isinstance(count, int)
    before = state("light_count")
    caller = subprocess.Popen(["dlpctl", "-q", "-d", label, "expose", "--stored", *pace,
                               f"--time={length_ns // 1000}us", f"--repeat={steps // count}"],
                              stdout=subprocess.DEVNULL)
    while state("light_count") == before:
        assert caller.poll() is None
        if how == "edge":
            pulse()
        time.sleep(period_ns / 1e9)
    caller.send_signal(signal.SIGSTOP)
    if how == "edge":
        due = [state("trigger_in_ns"), *(pulse() for _ in range(steps - 1))]
    else:
        time.sleep(steps * period_ns / 1e9)
        due = [spells(steps)[0][0] + number * period_ns for number in range(steps)]
    assert state("light_count") == before + steps
    caller.send_signal(signal.SIGCONT)
    assert caller.wait() == 0
    return due


def by_a_loop(device: dlpc.Device) -> list[int]:
    first = time.monotonic_ns() + period_ns
    due = [first + number * period_ns for number in range(steps)]
    for start in due:
        if device.model == "dlpc200":
            device.step()
        time.sleep(max(start - time.monotonic_ns(), 0) / 1e9)
        device.expose(seconds=length_ns / 1e9)
    return due


warnings.simplefilter("ignore", dlpc.Notice)
with dlpc.open(label) as opened:
    opened.off()
    spinners = [subprocess.Popen(["spin"]) for _ in range(BUSY_PROCESSES)]
    try:
        times = (by_a_loop if how == "loop" else by_the_kernel)(opened)
    finally:
        for spinner in spinners:
            os.kill(spinner.pid, signal.SIGKILL)
            spinner.wait()
errors = [(abs(start - due), abs(length - length_ns))
          for due, (start, length) in zip(times, spells(steps), strict=True)]
print(json.dumps({"start": max(start for start, _ in errors) / 1e9, "last": errors[-1][0] / 1e9,
                  "length": max(length for _, length in errors) / 1e9}))
