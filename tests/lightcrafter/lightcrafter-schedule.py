# SPDX-License-Identifier: MIT
"""What a LightCrafter does of a schedule, and what it says that it cannot."""

import json
import signal
import time
from pathlib import Path

from crafter import Simulator, wait_for
from tap import check, done_testing, expect_eq

STORED = "expose", "--stored", "--time", "20ms"


def starts_ns():
    return [int(line.split()[0]) * 1000 for line in (sim.folder / "light").read_text().splitlines()]


def exposes_each():
    said = json.loads(sim("--json", *STORED, "--repeat", 2, "--period", "300ms",
                          "--tolerance", "10s"))["exposures"]
    expect_eq([item["position"] for item in said], [0, 1, 2] * 2)
    starts = starts_ns()[-6:]
    for item, start in zip(said, starts, strict=True):
        assert item["start_ns"] - item["uncertainty_ns"] <= start <= item["start_ns"], (item, start)
    assert starts[-1] - starts[0] > 10 ** 9, starts
    expect_eq((sim.state("lit"), sim.state("position")), ("0", "2"))


def runs_a_plan():
    Path("plan.csv").write_text("layer,image,time_us\n1,2,20000\n2,1,30000\n")
    assert "no kernel to run a schedule" in sim.says("expose --stored --plan plan.csv")
    expect_eq(sim.state("position"), "1")


def refuses():
    count = len(starts_ns())
    sim.refuses("expose --stored --time 20ms --trigger", "cannot start an exposure at an edge")
    sim.refuses("expose --stored --time 20ms --count 4", "there is no pattern 3")
    sim.refuses("expose --stored --time 20ms --period 20ms", "step 1", "period")
    sim.refuses("watch --events", "cannot report events")
    expect_eq(len(starts_ns()), count)


def fails_when_held_up():
    count = len(starts_ns())
    job = sim.start(*STORED, "--period", "3s")
    job.stdout.readline()
    job.send_signal(signal.SIGSTOP)
    wait_for(lambda: time.monotonic_ns() > starts_ns()[-1] + 4 * 10 ** 9)
    job.send_signal(signal.SIGCONT)
    said = job.communicate()[1]
    assert job.returncode == 1 and "step 2: it would have started" in said, said
    expect_eq(len(starts_ns()), count + 1)


def refuses_dark_led():
    sim("set", "sequence/led", "blue")
    sim("set", "led_blue/current_raw", 0)
    sim.refuses("expose --stored --time 20ms", "sequence/led is blue", "no current")
    sim("display", 0)
    sim.refuses("expose --time 20ms", "sequence/led is blue", "no current")
    sim("set", "led_blue/current_raw", 20)


def stops_for_a_restart():
    """It comes in the wait for the last step, whose pattern is up already."""
    job = sim.start(*STORED, "--count", 2, "--period", "5s", "--tolerance", "10s")
    job.stdout.readline()
    time.sleep(1)
    sim.restart()
    said = job.communicate()[1]
    assert job.returncode == 1 and "step 2: the controller restarted" in said, said
    assert sim.is_dark()


def start_is_one_exchange():
    """An exposure has five, of 60 ms each."""
    sim("off")
    item, = json.loads(sim("--json", "expose", "--time", "20ms"))["exposures"]
    assert item["start_ns"] - item["uncertainty_ns"] <= starts_ns()[-1] <= item["start_ns"], item
    assert item["uncertainty_ns"] < 250 * 10 ** 6, item


with Simulator() as sim:
    sim("generate", "stripes", "--period", "4,8,16", "--load")
    check("each stored pattern is exposed, from a start within what is told", exposes_each)
    check("a plan names its patterns", runs_a_plan)
    check("what it cannot do is refused in the dark", refuses)
    check("a step that is late because dlpctl was stopped gets no light", fails_when_held_up)
    check("patterns whose LED has no current are refused", refuses_dark_led)
    check("a restart between two steps stops it", stops_for_a_restart)
with Simulator("--delay=60") as sim:
    check("a start is as uncertain as the command that gave the light", start_is_one_exchange)
done_testing()
