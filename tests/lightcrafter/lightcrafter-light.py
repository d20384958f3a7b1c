# SPDX-License-Identifier: MIT
"""The LightCrafter's light: the switch, exposures, and each way in which its owner can end."""

import contextlib
import json
import os
import signal
from pathlib import Path

from crafter import SIZE, Simulator, wait_for
from pictures import noise
from tap import SEED, SOAK, check, done_testing, expect_eq

noise(SIZE, 1).convert("1").save("layer.pbm")
HOUR = "3600s"


def is_lit():
    return sim.state("lit") == "1"


def is_dark():
    return not is_lit()


def currents():
    return [data for code, _, data in sim.writes() if code == "0104"]


def switches():
    sim("set", "led_red/current_raw", 16)
    currents()
    for verb, lit in ("off", "0"), ("off", "0"), ("on", "1"), ("on", "1"), ("set light no", "0"):
        sim(*verb.split())
        expect_eq([sim.state("lit"), sim("get", "light")], [lit, lit])
    expect_eq(currents(), ["0" * 12] * 2 + ["100012011201", "0" * 12])


def stays_dark():
    spells = sim.state("lit_count")
    Path("saved").write_text(sim("get"))
    assert "\nled_red/current_raw = 16\n" in Path("saved").read_text()
    assert "takes effect with 'dlpctl on'" in sim.says("set led_red/current_raw 1")
    sim("set", "--from", "saved")
    sim("set", "led_blue/current_raw", 32)
    for verb in "show layer.pbm", "load --play layer.pbm layer.pbm", "play", "play --once":
        assert "'dlpctl on'" in sim.says(verb), verb
    sim("display", 1)
    Path("saved").write_text("light = 1\n")
    sim.refuses("set --from saved", "never restored")
    expect_eq(sim.state("lit_count"), spells)
    sim("on")
    expect_eq(currents()[-1], "100012012000")


def hints():
    assert "dlpctl on" not in sim.says("show layer.pbm")
    assert "'dlpctl off'" in sim.says("stop")
    assert is_lit()


def solution():
    sim("solution", "save", "lit")
    sim("off")
    assert "put out again" in sim.says("solution load lit")
    assert is_dark() and "dlpctl off" not in sim.says("stop")


def power_cycle():
    sim.restart()
    wait_for(is_lit)
    expect_eq([sim("get", "light"), sim("get", "led_red/current_raw")], ["1", "274"])


def never_guesses():
    sim("off")
    wait_for(lambda: not sim.keeper())
    sim.record.unlink()
    for verb in "on", "expose --time 20ms":
        sim.refuses(verb, "no LED has a current")
    assert is_dark()


with Simulator() as sim:
    check("off and on, in separate runs", switches)
    check("no setting, file or picture switches it on", stays_dark)
    check("stop says that it is still lit", hints)
    check("a solution leaves it off", solution)
    check("a module that lost its power is lit again", power_cycle)
    check("on guesses no current", never_guesses)


def exposes():
    sim("off")
    before = len(sim.spells())
    sim("expose", "--time", "30ms", "--between", "dlpctl get light >> seen", *["layer.pbm"] * 3)
    expect_eq((len(sim.spells()) - before, is_dark()), (3, True))
    expect_eq(set(Path("seen").read_text().split()), {"0"})


def tells_time():
    result = sim("--json", "expose", "--time", "50ms")
    assert json.loads(result)["exposures"][0]["lit_us"] >= 50000, result
    sim.refuses("expose --time 9ms", "10ms at least")


def exposing(time=HOUR):
    sim("off")
    job = sim.start("expose", "--time", time)
    wait_for(is_lit)
    return job


def guarding(*options):
    sim("off")
    job = sim.start("guard", *options, "--", "sh", "-c", "dlpctl on && echo && exec sleep 3600")
    job.stdout.readline()
    return job


def end(job):
    """End all of a job, and see that its keeper goes too."""
    with contextlib.suppress(ProcessLookupError):
        os.killpg(job.pid, signal.SIGKILL)
    job.communicate()
    wait_for(lambda: not sim.keeper())


def dies(begin, kill, number):
    job = begin()
    try:
        assert is_lit()
        kill(job.pid, number)
        wait_for(is_dark)
    finally:
        end(job)
    sim("on")
    expect_eq(currents()[-1], "120112011201")


def stopped_exposure():
    job = exposing("700ms")
    os.killpg(job.pid, signal.SIGSTOP)
    wait_for(is_dark)
    os.killpg(job.pid, signal.SIGCONT)
    expect_eq(job.wait(), 0)


def stopped_lease():
    job = guarding("--timeout=3s")
    job.send_signal(signal.SIGSTOP)
    wait_for(is_dark)
    end(job)


def put_out_by_another():
    job = exposing()
    sim("off")
    assert is_dark()
    expect_eq(job.wait(), 1)
    assert "another program" in job.stderr.read()


def keeper_killed(number, words):
    job = exposing()
    os.kill(sim.keeper(), number)
    expect_eq((job.wait(), is_dark()), (1, True))
    assert words in job.stderr.read()


def overtakes_load():
    sim("show", "layer.pbm")
    sim("on")
    sim.log.read()
    job = sim.start("load", *["layer.pbm"] * 1000)
    wait_for(lambda: " 0481 " in sim.log.read())
    sim("off")
    wait_for(lambda: "0481" in (codes := [write[0] for write in sim.writes()])[
        codes.index("0104") if "0104" in codes else 0:])
    assert job.poll() is None
    end(job)


WAYS = [(os.kill, signal.SIGKILL), (os.killpg, signal.SIGKILL), (os.killpg, signal.SIGINT)]
with Simulator() as sim:
    check("each layer has one spell of light, and the module is free between them", exposes)
    check("the caller learns the time, and 9 ms is too short", tells_time)
    for begin in exposing, guarding:
        for kill, number in WAYS + [(os.killpg, signal.SIGHUP), (os.kill, signal.SIGPIPE)]:
            check(f"{begin.__name__}: dark after {kill.__name__} with {number.name}", dies, begin,
                  kill, number)
    check("an exposure ends while its owner is stopped", stopped_exposure)
    check("so does a lease", stopped_lease)
    check("off ends another program's exposure", put_out_by_another)
    check("a keeper that is told to end goes dark", keeper_killed, signal.SIGTERM, "interrupted")
    check("if it is killed, its owner does", keeper_killed, signal.SIGKILL, "keeper was lost")
for option in "--connections=4", "--turn-away":
    with Simulator(option) as sim:
        for begin in exposing, guarding:
            check(f"{option}, {begin.__name__}: dark after a kill", dies, begin, *WAYS[1])
        check(f"{option}: off ends another program's exposure", put_out_by_another)
with Simulator("--delay=60") as sim:
    check("off gets ahead of a load, which goes on", overtakes_load)


def noisy():
    for _ in range(100 if SOAK else 5):
        sim.restart()
        wait_for(is_lit)
        sim("off")
        assert is_dark()


with Simulator("--noise=60", f"--seed={SEED}") as sim:
    check("a noisy wire does not keep it lit", noisy)


def out_of_reach():
    """Somebody else's program has the module's one connection."""
    job = guarding()
    log = Path(f"{sim.record}.log")
    with sim.occupy():
        os.killpg(job.pid, signal.SIGKILL)
        wait_for(log.exists)
        assert "may still be on" in log.read_text() and is_lit()
    wait_for(is_dark)
    end(job)
    assert "out now" in log.read_text()


os.environ["DLPC_LIGHTCRAFTER_TIMEOUT_MS"] = "1000"
with Simulator() as sim:
    check("a keeper that cannot reach the module logs it, and keeps trying", out_of_reach)
os.environ["DLPC_LIGHTCRAFTER_TIMEOUT_MS"] = "100"
with Simulator("--fail=0104:5") as sim:
    check("dark is not reported without knowing it", sim.refuses, "off", "may still be on")
done_testing()
