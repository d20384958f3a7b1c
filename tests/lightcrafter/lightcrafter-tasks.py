# SPDX-License-Identifier: MIT
"""What owners do with a LightCrafter, under each reading of what its guide leaves open."""

import json
import os
import signal
from pathlib import Path

from PIL import Image

from crafter import SIZE, Simulator, wait_for, watched
from pictures import expect_picture, noise
from tap import check, done_testing, expect_eq

DARK = Image.new("L", SIZE)
BITS = [noise(SIZE, 1) for _ in range(4)]
FILES = [f"{number}.pbm" for number in range(4)]
for file, image in zip(FILES, BITS):
    image.convert("1").save(file)
GRAY = noise(SIZE)
GRAY.save("gray.bmp")
Path("timing").write_bytes(bytes(200))
HARSH = "--strict-stop", "--long-settings", "--dark-start", "--late-display", "--brief-patterns"


def states(*names):
    return [int(sim.state(name)) for name in names]


def shows(*steps):
    for verb, picture in steps:
        sim(*verb.split())
        expect_picture(sim.mirrors, picture)


def many(count):
    return [FILES[number % 3] for number in range(count)]


def outside_sequence_mode():
    shows(("show 0.pbm", BITS[0]), ("stop", BITS[0]), ("show 1.pbm", BITS[1]))
    sim("load", "--exposure=250us", *FILES[:3])
    expect_eq(states("mode", "count"), [4, 3])


def steps():
    """The exposure is 250 us, which is over long before the picture is looked at."""
    shows(("first", BITS[0]), ("step", BITS[1]), ("step", BITS[2]), ("step", BITS[0]),
          ("stop", DARK), ("step", BITS[0]))
    expect_eq(states("lit"), [1])


def displays():
    shows(("stop", DARK))
    spells, = states("lit_count")
    shows(("display 1", BITS[1]))
    expect_eq(states("lit", "lit_count"), [1, spells + 1])
    shows(("set sequence/led blue", BITS[1]), ("step", BITS[2]))


def replaces():
    sim.writes()
    shows(("load --store-only --verify --slot=2 3.pbm", BITS[3]))
    expect_eq([write[2][:2] for write in sim.writes() if write[0] in ("0401", "0480")], ["02"])
    shows(("step", BITS[0]), ("step", BITS[1]), ("play", BITS[0]),
          ("load --store-only 2.pbm", BITS[2]))
    expect_eq(states("count", "running"), [3, 1])


for name, options in ("the mild readings", ()), ("the harsh readings", HARSH), (
        "a display that needs no start", ("--dark-start", "--brief-patterns")):
    with watched(*options) as sim:
        check(f"{name}: show, stop and load outside sequence mode", outside_sequence_mode)
        check(f"{name}: each step stays lit", steps)
        check(f"{name}: display lights no other pattern", displays)
        check(f"{name}: one pattern is replaced", replaces)


def single_pass(options, count, environment=None):
    """Each pattern is shown once and in order, and nothing else."""
    with Simulator("--record=frames", *options.split()) as recorder:
        recorder("load", "--pad", "--depth=8", "--exposure=9ms", *many(count))
        os.environ.update(environment or {})
        try:
            recorder("play", "--once")
        finally:
            os.environ.pop("DLPC_LIGHTCRAFTER_DARK_START", None)
        frames = sorted((recorder.folder / "frames").iterdir())[2:]
        expect_eq((len(frames), recorder("get", "sequence/repeat")), (count + 1, "1"))
        for frame, picture in zip(frames, [BITS[at % 3] for at in range(count)] + [DARK]):
            expect_picture(frame, picture)


for row in [("", 5), ("--dark-start", 5), ("--dark-start", 2), ("--firmware=2.0", 2),
            ("--firmware=2.0 --dark-start", 2, {"DLPC_LIGHTCRAFTER_DARK_START": "1"})]:
    check(f"play --once shows {row[1]} patterns {row[0]}", single_pass, *row)


def old_firmware():
    sim("load", "--pad", "--depth=8", *many(5))
    said = sim.says("first")
    assert "lit for 16667 us" in said and "5000000" in said and "DARK_START=1" in said, said
    os.environ["DLPC_LIGHTCRAFTER_DARK_START"] = "1"
    try:
        shows(("first", BITS[0]), *(("step", BITS[at % 5 % 3]) for at in range(1, 7)))
    finally:
        del os.environ["DLPC_LIGHTCRAFTER_DARK_START"]


with watched("--firmware=2.0", "--strict-stop", "--long-settings", "--dark-start") as sim:
    check("firmware 2 gets an 18th byte, and says that it cannot hold a pattern", old_firmware)


def one_command():
    said = sim.says("load --pad --exposure 5ms --trigger external --led blue --play "
                    + " ".join(many(25)))
    assert "added 1 dark pattern, which makes 26" in said, said
    expect_eq(states("count", "exposure_us", "trigger", "led", "running"), [26, 5000, 2, 2, 1])
    sim("readback", 25, "last.png")
    expect_picture("last.png", DARK)


def pads(depth, count, total):
    result = json.loads(sim("--json", "load", "--pad", f"--depth={depth}", *many(count)))
    expect_eq([result["images"], result["padding"], *states("count")],
              [count, total - count, total])


def skips_padding():
    sim("load", "--pad", "--depth=8", "--trigger=auto", *many(5))
    for stored in 5, 6:
        sim("display", 3)
        for at in range(4, 8):
            sim("step")
            expect_eq(states("position"), [at % stored])
        sim("load", "--store-only", "--slot=5", "0.pbm")


def times(arguments, exposure, period, *words):
    said = sim.says(arguments)
    expect_eq(states("exposure_us", "period_us"), [exposure, period])
    assert all(word in said for word in words) and ("warning" in said) == bool(words), said


def refused(arguments, *words, status=1):
    sim.writes()
    sim.refuses(arguments, *words, status=status)
    expect_eq(sim.writes(), [])


with Simulator() as sim:
    check("25 patterns, 5 ms each, on a trigger", one_command)
    for row in (1, 43, 44), (1, 86, 88), (8, 9, 12), (1, 2, 2):
        check(f"{row[1]} patterns of {row[0]} bits are padded to {row[2]}", pads, *row)
    check("steps leave padding out, until it gets an image", skips_padding)
    for row in [
        ("load --trigger=auto --exposure=1ms --period=1ms 0.pbm", 1000, 1000),
        ("play --exposure=500us", 500, 500),
        ("load gray.bmp", 8333, 8333, "exposure of 500 us", "period"),
        ("play --period=4s", 4000000, 4000000),
        ("load 0.pbm", 2000000, 4000000, "exposure of 4000000 us"),
        ("play --exposure=2ms", 2000, 4000000),
        ("play --period=1.5ms", 1500, 1500),
    ]:
        check(f"{row[0]} lights for {row[1]} of {row[2]} us", times, *row)
    for row in [
        ("load " + " ".join(many(25)), "--pad"),
        ("load --pad --add-inverses " + " ".join(many(25)), "all light"),
        ("load --exposure=2.1s 0.pbm", "too long", "2000000"),
        ("load --exposure=5.1s gray.bmp", "too long", "5000000"),
        ("set sequence/exposure_us 2000001", "too long", "2000000"),
        ("play --exposure=2ms --period=1ms", "longer than"),
        ("set sequence/period_us 4294977296", "range"),
        ("set led_red/current_raw 65537", "range"),
        ("play --period=100us", "period_us is 250"),
        ("load --slot=1 0.pbm", "--store-only"),
        ("load --store-only --slot=1 0.pbm", "0 to 0"),
        ("load --store-only --depth=2 0.pbm", "depth of 1"),
        ("load --store-only --led=red 0.pbm", "timing"),
    ]:
        check(f"{row[0][:44]} is refused, with nothing sent", refused, *row)
    for row in [("play --exposure=5", "ms"), ("play --trigger=soon", "external_positive"),
                ("play --led=uv", "red green blue"), ("play --trigger=command", "step"),
                ("play --exposure=4295s", "--exposure", "4294.967295s"),
                ("play --period=4295s", "--period", "4294.967295s"),
                ("load --exposure=4295s 0.pbm", "--exposure", "4294.967295s"),
                ("load --period=8590s 0.pbm", "--period")]:
        check(f"{row[0]} is wrong usage", lambda: refused(*row, status=2))


def notes_rewind():
    sim("load", *FILES)
    assert not sim.says("set sequence/led red")
    sim("play")
    Path("saved").write_text(sim("get"))
    for verb in "set sequence/led blue", "load --store-only 1.pbm", "set --from saved":
        expect_eq((verb, sim.says(verb).count("starts again from its first")), (verb, 1))
    sim("display", 2)
    assert not sim.says("set sequence/led green")


def notes_trigger():
    sim("play")
    assert "sequence/trigger is now command" in sim.says("play --once")
    expect_eq(sim("get", "sequence/trigger"), "command")
    assert "trigger" not in sim.says("play --once")


with Simulator() as sim:
    check("a change that rewinds a running sequence says so, once", notes_rewind)
    check("so does play --once if it changes the trigger", notes_trigger)


def keeps_custom():
    sim("load", "--led=red", *FILES)
    sim("custom-sequence", "timing", 1, 10)
    sim.writes()
    sim("play")
    expect_eq([write[0] for write in sim.writes()], ["0402", "0402"])
    for verb in "first", "play", "set sequence/period_us 20000", "play --once", "display 1":
        sim(*verb.split())
        expect_eq((verb, *states("custom_vectors", "led")), (verb, 10, 3))


def drops_custom():
    assert "custom sequence was disabled" in sim.says("load 0.pbm")
    expect_eq(states("custom_vectors", "led"), [0, 0])
    assert "custom" not in sim.says("load 0.pbm")


for options in (), ("--fragile-custom",):
    with Simulator(*options) as sim:
        check(f"a custom sequence outlasts play and its kin {' '.join(options)}", keeps_custom)
        check("but not a load, which says so", drops_custom)


def degamma():
    assert "degamma" not in sim.says("show 0.pbm")
    expect_picture(sim.mirrors, BITS[0])
    assert "'load' and 'display 0'" in sim.says("show gray.bmp")
    assert Image.open(sim.mirrors).convert("L").tobytes() != GRAY.tobytes()
    shows(("load gray.bmp", DARK), ("display 0", GRAY))


with watched("--degamma") as sim:
    check("a static image with greys names the way that is linear", degamma)


def linear_layers():
    sim("set", "sequence/led", "red")
    said = sim.says("expose --time 20ms --between ./keep gray.bmp 0.pbm")
    expect_picture("kept.bmp", GRAY)
    expect_picture(sim.mirrors, BITS[0])
    assert "degamma" not in said, said
    expect_eq([said.count(words) for words in ("overwrites", "red LED alone")], [1, 1])
    expect_eq(states("mode", "led", "lit"), [4, 0, 0])


def only_led():
    for color in "red", "green":
        sim("set", f"led_{color}/current_raw", 0)
    spells, = states("lit_count")
    assert "LED" not in sim.says("expose --time 20ms gray.bmp")
    expect_eq(states("led", "lit_count"), [2, spells + 1])


def later_led():
    Path("plan.csv").write_text("image,time_ms,led_green/current_raw\n"
                                "gray.bmp,20,0\ngray.bmp,20,50\ngray.bmp,20,60\n")
    expect_eq(sim.says("expose --plan plan.csv").count("blue LED alone"), 1)


def static_layers():
    noise(SIZE, mode="RGB").save("color.bmp")
    for files in "0.pbm 1.pbm", "color.bmp":
        assert "warning" not in sim.says(f"expose --time 20ms {files}")
        expect_eq(states("mode"), [0])


def bent_layers():
    expect_eq(sim.says("expose --time 20ms 0.pbm gray.bmp gray.bmp").count("degamma"), 1)
    expect_eq(states("mode"), [0])


for options in (), HARSH:
    with watched("--degamma", *options) as sim:
        Path("keep").write_text(f"#!/bin/sh\ncp {sim.mirrors} kept.bmp\n")
        Path("keep").chmod(0o755)
        check(f"a job's grey layers are linear {' '.join(options)}", linear_layers)
        check("they take the LED that has a current", only_led)
        check("a current that a later row gives another LED gets the warning", later_led)
with Simulator() as sim:
    check("black and white layers, and coloured ones, leave the patterns alone", static_layers)
    sim("load", "0.pbm")
    sim("custom-sequence", "timing", 1, 10)
    check("beside a custom sequence, grey layers are bent, with a warning", bent_layers)
with Simulator("--firmware=2.0") as sim:
    check("and so they are before firmware 3.0", bent_layers)


def take_turns():
    """The first load is stopped in its middle, so the others are sure to meet it."""
    first = sim.start("load", *["0.pbm"] * 200)
    wait_for(lambda: " 0481 " in sim.log.read())
    first.send_signal(signal.SIGSTOP)
    second, third = sim.start("load", *FILES[1:]), sim.start("load", "gray.bmp")
    for job in second, third:
        assert any("waiting" in line for line in job.stderr)
    third.terminate()
    expect_eq(third.wait(), 1)
    first.send_signal(signal.SIGCONT)
    expect_eq([first.wait(), second.wait()], [0, 0])
    expect_eq([write[0] for write in sim.writes()[-7:]],
              ["0481", "0402", "0101", "0480", "0401", "0401", "0401"])


os.environ["DLPC_LIGHTCRAFTER_TIMEOUT_MS"] = "60000"
for option in "--connections=1", "--connections=4", "--turn-away":
    with Simulator(option, "--delay=2") as sim:
        check(f"loads take turns, and one that waits can be ended: {option}", take_turns)
done_testing()
