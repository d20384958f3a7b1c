# SPDX-License-Identifier: MIT
"""The LightCrafter's latch, its restarts, and a link that stalls."""

import json
import os
import re
import signal
import time
from pathlib import Path

from crafter import SIZE, Simulator, wait_for
from pictures import noise
from tap import check, done_testing, expect_eq

noise(SIZE, 1).convert("1").save("layer.pbm")
LAYERS = ["layer.pbm"] * 3


def latch():
    return sim("get", "inhibited"), sim("get", "inhibited_by")


def restarts():
    return int(sim("get", "link/unexpected_resets"))


def restart_and_wait():
    """Cycle the power of a dark module, and wait until it has been lit by that."""
    spells = sim.state("lit_count")
    sim.restart()
    wait_for(lambda: sim.state("lit_count") != spells)


def fails(job, *patterns):
    said = job.communicate(timeout=60)[1]
    assert job.returncode == 1 and all(re.search(pattern, said) for pattern in patterns), said
    assert sim.is_dark()
    return said


def sets():
    sim("solution", "save", "lit")
    Path("saved").write_text(sim("get"))
    expect_eq(latch(), ("0", "none"))
    sim("inhibit")
    expect_eq((latch(), sim.is_dark()), (("1", "user"), True))
    assert "inhibit --clear" in sim("status")


def refuses_light():
    spells = sim.state("lit_count")
    for verb in ("on", "set light 1", "expose --time 20ms", "expose --time 20ms layer.pbm",
                 "solution load lit", "set register/0x10 1"):
        sim.refuses(verb, "inhibited", "inhibit --clear")
    for verb in ("set led_red/current_raw 20", "set --from saved", "show layer.pbm", "off",
                 "load --play layer.pbm layer.pbm", "display 1"):
        sim(*verb.split())
    expect_eq((sim.state("lit_count"), latch()), (spells, ("1", "user")))


def no_file_holds_it():
    assert "\ninhibited" not in sim("get")
    Path("saved").write_text("inhibited = 0\n")
    sim.refuses("set --from saved", "never restored")


def outlives_restart():
    restart_and_wait()
    wait_for(sim.is_dark)
    expect_eq((restarts(), latch()), (1, ("1", "user")))


def outlives_keeper():
    os.kill(sim.keeper(), signal.SIGKILL)
    sim.refuses("on", "inhibited")


def clears():
    sim("set", "inhibited", "no")
    expect_eq((latch(), sim.is_dark()), (("0", "none"), True))
    wait_for(lambda: not sim.keeper())
    sim("on")
    assert sim.is_lit()


def ends_exposure():
    sim("off")
    job = sim.start("expose", "--time", "3600s", *LAYERS)
    wait_for(sim.is_lit)
    sim.refuses("on", "exposure is under way")
    expect_eq(sim("get", "light"), "1")
    sim("inhibit")
    fails(job, "inhibited", "0 of 3")
    sim("inhibit", "--clear")


def cancel_spares_others():
    sim("off")
    job = sim.start("expose", "--time", "3600s")
    wait_for(sim.is_lit)
    waiting = sim.start("expose", "--time", "20ms")
    time.sleep(0.5)
    waiting.send_signal(signal.SIGINT)
    assert waiting.wait() and sim("get", "light") == "1"
    job.terminate()
    fails(job, "interrupted")


def ends_job():
    fails(sim.start("expose", "--time", "20ms", "--between", "dlpctl inhibit", *LAYERS),
          "inhibited", "1 of 3")
    sim("inhibit", "--clear")


with Simulator() as sim:
    check("the latch goes dark, and says who set it", sets)
    check("nothing gives light under it", refuses_light)
    check("no settings file holds it", no_file_holds_it)
    check("a module that restarts under it is put out", outlives_restart)
    check("it outlives its keeper", outlives_keeper)
    check("clearing it lights nothing", clears)
    check("it ends another program's exposure, which names it", ends_exposure)
    check("and a job between two layers", ends_job)
    check("an exposure that waits is cancelled without harm to another", cancel_spares_others)


def restart_in_exposure():
    """The module has the factory's settings, so only the connection tells."""
    before = restarts()
    sim("off")
    job = sim.start("expose", "--time", "3600s", *LAYERS)
    wait_for(sim.is_lit)
    sim.restart()
    fails(job, "restarted.*stops at image 1", "0 of 3", "at most")
    expect_eq(restarts(), before + 1)


def lifting(*arguments):
    Path("lifting").unlink(missing_ok=True)
    job = sim.start("expose", "--between",
                    "touch lifting; while test -e lifting; do sleep 0.02; done",
                    *arguments or ["--time", "20ms", *LAYERS])
    wait_for(Path("lifting").exists)
    return job


def restart_in_lift(*arguments, done="1 of 3"):
    sim("set", "led_red/current_raw", 20)
    before = restarts()
    job = lifting(*arguments)
    restart_and_wait()
    wait_for(sim.is_dark)
    assert job.poll() is None
    spells = sim.state("lit_count")
    Path("lifting").unlink()
    fails(job, "restarted.*stops at image 2", done)
    expect_eq((restarts(), sim.state("lit_count")), (before + 1, spells))
    expect_eq(sim("get", "led_red/current_raw"), "20")


def restart_into_dark():
    """The default solution has no current, so the flips tell."""
    sim("solution", "save", "dark")
    sim("solution", "default", "dark")
    sim("set", "flip_horizontal", 1)
    job = lifting()
    sim.restart()
    wait_for(lambda: sim("get", "flip_horizontal") == "0")
    Path("lifting").unlink()
    fails(job, "restarted.*stops at image 2")


def restart_names_layer():
    Path("plan.csv").write_text("layer,image,time_ms\n5,layer.pbm,20\n6,layer.pbm,20\n")
    job = lifting("--plan", "plan.csv")
    restart_and_wait()
    Path("lifting").unlink()
    fails(job, "restarted.*stops at image 2, in layer 6")


def restart_before_first_light():
    """A job that is resumed may begin with the lift."""
    job = "--time", "20ms", "--journal", "journal", *LAYERS
    sim("expose", "--between", "false", *job, status=1)
    restart_in_lift("--resume", *job, done="0 of 2")


def restart_in_first_rest():
    sim("on")
    job = sim.start("expose", "--time", "20ms", "--rest-before", "5s", "layer.pbm")
    wait_for(sim.is_dark)
    time.sleep(1)
    restart_and_wait()
    fails(job, "restarted.*stops at image 1", "0 of 1")


def no_false_alarm():
    before = restarts()
    sim("expose", "--time", "300ms", "--between",
        "dlpctl set flip_vertical 0; sleep 0.3; dlpctl on; dlpctl set led_red/current_raw 30; "
        "sleep 0.3; dlpctl solution load dark; sleep 0.3; dlpctl set led_red/current_raw 30",
        *LAYERS[:2])
    expect_eq(restarts(), before)


def free_in_lift():
    job = lifting()
    sim.occupy().close()
    job.terminate()
    job.communicate()


for option in "--connections=1", "--connections=4":
    with Simulator(option) as sim:
        check(f"{option}: a restart ends an exposure and its job", restart_in_exposure)
        check(f"{option}: one during the lift goes dark there", restart_in_lift)
        check(f"{option}: one that leaves it dark is noticed too", restart_into_dark)
with Simulator() as sim:
    check("a plan's layer is named by its own number", restart_names_layer)
    check("a restart in the first lift of a resumed job goes dark too", restart_before_first_light)
    check("and one in the rest before the first layer stops the job", restart_in_first_rest)
    check("status names no folder of sysfs", lambda: "/sys/" not in sim("status"))
with Simulator() as sim:
    sim("off")
    sim("solution", "save", "dark")
    check("what other programs change between layers is no restart", no_false_alarm)
    check("another vendor's program gets the connection there", free_in_lift)


def stall(seconds):
    sim.process.send_signal(signal.SIGSTOP)
    time.sleep(seconds)
    sim.process.send_signal(signal.SIGCONT)


def stall_past_the_end():
    sim("off")
    job = sim.start("expose", "--time", "1s")
    wait_for(sim.is_lit)
    stall(3)
    least, most = map(int, re.findall(r"lit for (\d+) to (\d+) ms of 1000", fails(job))[0])
    assert least * 1000 <= sim.spells()[-1] <= most * 1000, (least, sim.spells()[-1], most)


def silent_boot():
    """A real module says nothing while it boots, and the keeper has hung up by its end."""
    os.environ["DLPC_LIGHTCRAFTER_TIMEOUT_MS"] = "1000"
    wait_for(lambda: not sim.keeper())
    job = sim.start("expose", "--time", "3600s")
    del os.environ["DLPC_LIGHTCRAFTER_TIMEOUT_MS"]
    wait_for(sim.is_lit)
    stall(4)
    wait_for(sim.is_dark)
    fails(job, "at most")


def stall_within():
    job = sim.start("--json", "expose", "--time", "3s")
    wait_for(sim.is_lit)
    stall(0.6)
    result = json.loads(job.communicate()[0])
    expect_eq(job.returncode, 0)
    assert abs(result["exposures"][0]["lit_us"] - sim.spells()[-1]) <= 250000


with Simulator() as sim:
    check("a stall past an exposure's end fails it, with bounds that hold", stall_past_the_end)
    check("a module that stops answering is put out once it can be", silent_boot)
    check("a stall that is over in time does no harm", stall_within)
with Simulator("--delay=300") as sim:
    check("a link that is too slow to tell fails it too", sim.refuses, "expose --time 500ms",
          "250 ms off")
done_testing()
