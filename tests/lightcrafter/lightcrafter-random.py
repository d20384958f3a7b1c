# SPDX-License-Identifier: MIT
"""Three users light a LightCrafter at random, among kills, stops, stalls and restarts.

What they were told is then compared with the simulator's record of when light shone.
"""

import contextlib
import functools
import os
import random
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from crafter import SIZE, Simulator, wait_for
from pictures import noise
from tap import SEED, SOAK, check, done_testing

ROUNDS = 150 if SOAK else 8
STEPS = 5
TOLERANCE = 0.25
# For the keeper to act on a death or a restart, however slow the host is.
REACTION = 3
CURRENTS = 0, 20, 100, 274
# The weight of each command, and whether it asks for light.
COMMANDS = {
    "on": (3, True),
    "off": (2, False),
    "inhibit": (1, False),
    "inhibit --clear": (3, False),
    "expose --time 400ms": (3, True),
    "expose --time 300ms --between true layer.pbm layer.pbm": (2, True),
    "expose --time 20ms --between ./light layer.pbm layer.pbm": (1, True),
    "guard -- ./light": (2, True),
    "guard --timeout 200ms -- ./light": (1, True),
    "set --from saved": (1, False),
    "set --from saved --dark": (1, False),
    "set led_red/current_raw 20": (1, False),
    "show layer.pbm": (1, False),
    "status": (1, False),
}


@dataclass(eq=False)
class Span:
    what: str
    start: float
    end: float = 0
    status: int = 0
    said: str = ""

    def meets(self, start, end):
        return self.start <= end and start <= self.end


def use(dice):
    spans = []
    for _ in range(STEPS):
        command, = dice.choices(list(COMMANDS), [weight for weight, _ in COMMANDS.values()])
        fate, = dice.choices([None, signal.SIGKILL, signal.SIGINT, signal.SIGSTOP], [9, 1, 1, 1])
        delay, pause = dice.uniform(0, 0.3), dice.uniform(0, 0.8)
        span = Span(command, time.monotonic())
        job = sim.start(*command.split())
        if fate:
            time.sleep(delay)
            os.killpg(job.pid, fate)
        if fate == signal.SIGSTOP:
            time.sleep(pause)
            with contextlib.suppress(ProcessLookupError):
                os.killpg(job.pid, signal.SIGCONT)
        span.said = job.communicate(timeout=120)[1]
        span.end, span.status = time.monotonic(), job.returncode
        spans.append(span)
        time.sleep(pause / 3)
    return spans


def has_signal_pending():
    return "ShdPnd:\t0000000000000000" not in Path(f"/proc/{sim.process.pid}/status").read_text()


def disturb(dice):
    time.sleep(dice.uniform(0, 1.5))
    span = Span(dice.choice(["stall", "restart", "nothing"]), time.monotonic())
    if span.what == "stall":
        sim.process.send_signal(signal.SIGSTOP)
        time.sleep(dice.uniform(0.1, 1.5))
        sim.process.send_signal(signal.SIGCONT)
    elif span.what == "restart":
        sim.restart()
        wait_for(lambda: not has_signal_pending())
    span.end = time.monotonic() + TOLERANCE
    return [span]


def play():
    for number in range(ROUNDS):
        with ThreadPoolExecutor(4) as pool:
            parts = [pool.submit(role, random.Random(f"{SEED} {number} {seat}"))
                     for seat, role in enumerate([use, use, use, disturb])]
            for part in parts:
                history.extend(part.result())
    history.append(Span("off", time.monotonic()))
    sim("off")
    history[-1].end = time.monotonic()
    for line in (sim.folder / "light").read_text().splitlines():
        start, length = (int(word) / 1e6 for word in line.split())
        spells.append(Span("light", start, start + length))


@functools.cache
def spans_of(*beginnings, status=None):
    return [span for span in history
            if span.what.startswith(beginnings) and status in (None, span.status)]


@functools.cache
def reach(span):
    """A command's last effect: the keeper acts for one that died, and a stall delays that."""
    end = span.end + (REACTION if span.status < 0 else 0)
    return max([end] + [stall.end for stall in spans_of("stall") if stall.meets(span.start, end)])


def was_dark(start, end):
    return not any(spell.start < start and end < spell.end for spell in spells)


def fail_if_any(spans):
    for span in spans:
        near = [other for other in history + spells if other.meets(span.start - 1, span.end + 1)]
        raise AssertionError("\n".join(map(str, [span, *sorted(near, key=lambda s: s.start)])))


def requests():
    return [span for span in history
            if span.what == "restart" or COMMANDS.get(span.what, (0, False))[1]]


def light_was_asked_for():
    causes = [(span.start, reach(span)) for span in requests()]
    fail_if_any(spell for spell in spells[1:]
                if not any(start <= spell.start <= end for start, end in causes))


def dark_was_true():
    told = spans_of("off", "expose", "guard", status=0) + [
        span for span in spans_of("inhibit", status=0) if span.what == "inhibit"]
    fail_if_any(span for span in told if not was_dark(span.start, span.end))


def off_got_through():
    faults = spans_of("stall", "restart")
    fail_if_any(span for span in spans_of("off", "inhibit", status=1)
                if "interrupted" not in span.said
                and not any(fault.meets(span.start, span.end) for fault in faults))


def light_ended_with_its_owner():
    for span in spans_of("expose", "guard"):
        others = [other for other in requests() if other is not span]
        fail_if_any(spell for spell in spells
                    if span.start <= spell.start <= span.end and spell.end > reach(span)
                    and not any(other.start <= spell.end and spell.start <= reach(other)
                                for other in others))


def latch_held():
    for span in spans_of("inhibit", status=0):
        clears = [clear.start for clear in spans_of("inhibit --clear") if reach(clear) > span.start]
        end = min(clears, default=history[-1].end)
        for spell in spells:
            if span.what == "inhibit" and span.end < spell.start < end:
                booted = any(boot.meets(spell.start, spell.start) for boot in spans_of("restart"))
                limit = reach(Span("boot", spell.start, spell.start + REACTION))
                fail_if_any([] if booted and min(spell.end, end) <= limit else [spell])


def times_were_true():
    """A spell that began before the exposure, or that another user lit, may be longer."""
    for span in spans_of("expose --time 400ms", "expose --time 300ms", status=0):
        asked, count = (0.4, 1) if "400ms" in span.what else (0.3, 2)
        shared = any(other is not span and other.start <= span.end and span.start <= reach(other)
                     for other in requests())
        whole = [spell for spell in spells if span.start <= spell.end <= span.end
                 and spell.end - spell.start >= asked - TOLERANCE
                 and (shared or spell.start < span.start
                      or spell.end - spell.start <= asked + TOLERANCE)]
        fail_if_any([span] if len(whole) < count else [])


def only_known_currents():
    values = {int.from_bytes(bytes.fromhex(data)[at:at + 2], "little")
              for code, _, data in sim.writes() if code == "0104" for at in (0, 2, 4)}
    assert values <= set(CURRENTS), values


def no_crash():
    fail_if_any(span for span in history if "keeper was lost" in span.said or
                span.status not in (0, 1, 128 + signal.SIGINT, -signal.SIGINT, -signal.SIGKILL))


noise(SIZE, 1).convert("1").save("layer.pbm")
Path("light").write_text("#!/bin/sh\ndlpctl on\nsleep 0.3\n")
Path("light").chmod(0o755)
history, spells = [], []
with Simulator() as sim:
    sim("set", "led_green/current_raw", 100)
    Path("saved").write_text(sim("get"))
    sim("off")
    play()
    print(f"# {len(history)} steps, {len(spells)} spells of light, "
          f"{len(spans_of('expose', status=0))} whole jobs")
    check("some exposures got through it all", lambda: bool(spans_of("expose", status=0)))
    check("each spell of light was asked for, or came with a restart", light_was_asked_for)
    check("whoever was told that it is dark was told the truth", dark_was_true)
    check("no other program made off or the latch fail", off_got_through)
    check("the light of an exposure or a guard ended with it", light_ended_with_its_owner)
    check("under the latch only a restart gave light, and not for long", latch_held)
    check("each exposure that succeeded had its time", times_were_true)
    check("the LEDs got no current but those that were set", only_known_currents)
    check("no program crashed, and no packet was damaged",
          lambda: (no_crash(), sim.state("breaches")) == (None, "0"))
    sim("inhibit", "--clear")
done_testing()
