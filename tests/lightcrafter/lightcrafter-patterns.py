# SPDX-License-Identifier: MIT
"""Patterns, static images and the camera, as the simulated LightCrafter's mirrors show them."""

import signal
import subprocess
from pathlib import Path

from PIL import Image, ImageDraw, ImageOps

from crafter import SIZE, Simulator, wait_for, watched
from pictures import bmp, bmp_rows, expect_picture, noise, png, rows_of, top_bits
from tap import check, done_testing, expect_eq

DARK = Image.new("L", SIZE)
GRAY, COLOR = noise(SIZE), noise(SIZE, mode="RGB")
BITS = [noise(SIZE, 1) for _ in range(3)]
FILES = [f"{number}.pbm" for number in range(3)]
for file, image in zip(FILES, BITS):
    image.convert("1").save(file)
GRAY.save("gray.bmp")
COLOR.save("color.bmp")


def bmp_size(depth):
    bits = 1 if depth == 1 else 4 if depth <= 4 else 8 if depth <= 8 else 24
    return 54 + 4 * 2 ** depth * (depth <= 8) + 608 * 684 * bits // 8


def shows(*steps):
    for verb, picture in steps:
        sim(*verb.split())
        expect_picture(sim.mirrors, picture)


def loads_depth(depth):
    sim.writes()
    sim("load", "--verify", f"--depth={depth}", "gray.bmp")
    writes = sim.writes()
    expect_eq([write[0] for write in writes], ["0402", "0101", "0480", "0401"])
    expect_eq(writes[3][1], 1 + bmp_size(depth))
    shows(("play", top_bits(GRAY, depth)))


def steps():
    sim("load", *FILES)
    shows(("step", BITS[0]), ("step", BITS[1]), ("step", BITS[2]), ("step", BITS[0]),
          ("display 2", BITS[2]), ("first", BITS[0]), ("stop", DARK))


def reads_back():
    sim("readback", 1, "a.png", "b.png")
    expect_picture("a.png", BITS[1])
    expect_picture("b.png", BITS[2])


def inverses():
    sim("load", "--add-inverses", *FILES[:2])
    expect_eq(sim.state("count"), "2")
    shows(("step", BITS[0]), ("step", ImageOps.invert(BITS[0])), ("step", BITS[1]))


def positioned():
    small, wanted = noise((45, 20), 3), DARK.copy()
    small.save("small.png")
    wanted.paste(small, (563, 301))
    sim.writes()
    sim("load", "--verify", "--depth=3", "--position=563,301", "small.png")
    code, size, start = sim.writes()[-1]
    expect_eq((code, size, start[:16]), ("0481", 6 + 54 + 8 * 4 + 24 * 20, "000033022d01424d"))
    shows(("play", wanted))


def stays_packed():
    """These files go to the wire without being unpacked, unless an option changes them."""
    small = noise((45, 20), 1)
    rows, inverse = rows_of(small, 1), ImageOps.invert(small)
    small.convert("1").save("small.pbm")
    for data, options, picture in (
            (Path("small.pbm").read_bytes(), (), small),
            (png(rows, 1, 0), (), small),
            (png(rows, 1, 0, interlaced=True), (), small),
            (png(rows, 1, 0), ("--invert",), inverse),
            (png(rows, 1, 0), ("--rotate=180",), small.rotate(180)),
            (bmp(small.size, 1, bmp_rows(rows, 1), (255, 0)), (), inverse),
            (bmp(small.size, 1, bmp_rows(rows, 1), (200, 255)), (), small.point(lambda _: 255)),
            (bmp(small.size, 1, bmp_rows(rows, 1), (0, 100)), (), small.point(lambda _: 0))):
        Path("small").write_bytes(data)
        wanted = DARK.copy()
        wanted.paste(picture, (8, 2))
        sim("load", "--depth=1", "--position=8,2", *options, "small")
        shows(("play", wanted))


def static(file, wanted, depth):
    sim.writes()
    shows((f"show {file}", wanted))
    expect_eq([write[:2] for write in sim.writes()],
              [("0402", 1), ("0101", 1), ("0105", bmp_size(depth))])


def round_circle():
    drawing = Image.new("L", (400, 400))
    ImageDraw.Draw(drawing).ellipse((50, 50, 349, 349), fill=255)
    drawing.save("circle.png")
    sim("show", "--diamond", "--fit=center", "circle.png")
    pixels = Image.open(sim.mirrors).convert("L").tobytes()
    for at in range(0, len(pixels), 7):
        row, column = divmod(at, 608)
        radius = abs(complex(2 * column + row % 2 - 607.5, row - 341.5))
        assert abs(radius - 150) < 1 or bool(pixels[at]) == (radius < 150), (column, row)


def internal():
    sim.writes()
    sim("internal", 0, "i0", 15)
    expect_eq(sim.writes()[-1], ("0406", 8, "0003000000010f00"))
    expect_eq(sim("get", "sequence/type"), "internal")
    shows(("step", DARK), ("step", ImageOps.invert(DARK)))
    sim.refuses("readback 0 x.png", "internal")


def pulse(position):
    sim.process.send_signal(signal.SIGUSR1)
    wait_for(lambda: [sim.state("triggered"), sim.state("position")] == ["1", position])


def external():
    sim("load", *FILES[:2])
    sim("set", "sequence/trigger", "external_negative")
    sim.refuses("step", "external trigger")
    for verb, running in ("play --once", "0"), ("play", "1"):
        shows((verb, DARK))
        for position in 0, 1:
            pulse(str(position))
            expect_picture(sim.mirrors, BITS[position])
        pulse("0")
        expect_eq([sim.state("trigger"), sim.state("running")], ["3", running])
    sim("set", "sequence/trigger", "auto")
    expect_eq([sim.state("trigger"), sim.state("running")], ["1", "1"])


with watched() as sim:
    check("play needs patterns", sim.refuses, "play", "load patterns first")
    for depth in range(1, 9):
        check(f"depth {depth} goes as the smallest BMP, and verifies", loads_depth, depth)
    check("step, display, first and stop", steps)
    check("patterns are read back", reads_back)
    check("but not past the last", sim.refuses, "readback 3 x.png", "0 to 2")
    check("nor displayed", sim.refuses, "display 3", "0 to 2")
    check("the device adds inverses", inverses)
    check("a small pattern has a position", positioned)
    check("1-bit files of an odd width, of either polarity", stays_packed)
    top_bits(GRAY, 2).save("four.png")
    for row in [("color.bmp", COLOR, 24), ("gray.bmp", GRAY, 8), ("four.png", top_bits(GRAY, 2), 2),
                ("0.pbm", BITS[0], 1), ("--depth=1 gray.bmp", top_bits(GRAY, 1), 1)]:
        check(f"show {row[0]} is a static image of {row[2]} bits", static, *row)
    check("5 bits take a byte, so they go as 8", static, "--depth=5 gray.bmp", top_bits(GRAY, 5), 8)
    check("--diamond makes a circle round", round_circle)
    check("internal patterns", internal)
    check("an external trigger is armed, once or for good", external)
    check("the host kept to the protocol", lambda: sim.state("breaches") == "0")


def records(verb, wanted):
    with Simulator("--record=frames") as recorder:
        recorder("load", *FILES)
        recorder(*verb.split())
        frames = sorted((recorder.folder / "frames").iterdir())[2:]
        expect_eq(len(frames), len(wanted))
        for frame, picture in zip(frames, wanted):
            expect_picture(frame, picture)


check("play shows each pattern", records, "play", BITS)
check("play --once ends dark", records, "play --once", BITS + [DARK])


def counts(depth, count, code):
    sim.writes()
    sim("generate", "phase", "--load", f"--depth={depth}", f"--steps={count}")
    expect_eq([write[0] for write in sim.writes()[3:]], [code] * count)


def breaks_rule(arguments, *words):
    sim.writes()
    sim.refuses(arguments, *words)
    expect_eq(sim.writes(), [])


def phase(depth, count):
    return f"generate phase --load --depth={depth} --steps={count}"


noise((1216, 684), 1).save("wide.png")
with Simulator() as sim:
    for row in (1, 26, "0401"), (1, 96, "0401"), (1, 97, "0481"), (7, 12, "0401"), (7, 13, "0481"):
        check(f"{row[1]} patterns of {row[0]} bits go by {row[2]}", counts, *row)
    for row in [
        (phase(1, 25), "nearest valid counts are 24 and 26"),
        (phase(1, 50), "48 and 52"),
        (phase(5, 5), "4 and 6"),
        (phase(8, 7), "6 and 8"),
        (phase(1, 501) + " --inverses", "the most is 1000"),
        ("load --add-inverses gray.bmp", "1-bit patterns only"),
        ("load --slot=1 0.pbm", "slot"),
        ("load --depth=24 color.bmp", "show"),
        ("load --position=608,0 small.png", "outside"),
        ("load --position=564,0 small.png", "passes the edge"),
        ("load --position=0,1 --diamond small.png", "even row"),
        ("load wide.png", "1216x684", "608x684", "--diamond"),
        ("load 0.pbm 1.pbm small.png", "small.png", "45x20"),
        ("show --verify 0.pbm", "load it as a pattern"),
    ]:
        check(f"{row[0]} is refused, with nothing sent", breaks_rule, *row)
    sim("load", "0.pbm")
    sim("set", "sequence/exposure_us", 1500)
    check("so is an exposure too short for the depth", breaks_rule,
          "load --depth=4 --exposure=1500us gray.bmp",
          "nearest valid sequence/exposure_us is 1600, and a depth of 3 allows it")
    sim("set", "sequence/trigger", "external_exposure")
    check("and a trigger that is for 1 bit", breaks_rule, "load --depth=2 gray.bmp",
          "external_exposure is for 1-bit")


def old_firmware():
    sim("load", "--verify", *FILES)
    expect_eq(sim.writes()[2], ("0400", 17, "01030001000000001b4100001b41000001"))
    shows(("step", BITS[0]), ("step", BITS[1]))


with watched("--firmware=DM365 v2.1") as sim:
    check("firmware 2 gets the plain commands", old_firmware)
    for row in [(phase(8, 13), "before firmware 3.0 the most is 12"), ("display 0", "3.0", "v2.1"),
                ("load --position=1,1 small.png", "3.0"), ("set sequence/repeat 0", "3.0"),
                ("internal 1", "4.0"), ("custom-sequence 0.pbm 0 1", "4.0")]:
        check(f"and refuses {row[0]}", breaks_rule, *row)

with Simulator("--bad-memory") as sim:
    check("--verify finds one wrong pixel", sim.refuses, "load --verify 0.pbm", "pattern 0",
          "column 7, row 683")

PATCHES = Image.frombytes("RGB", (2, 2), bytes([200, 40, 90, 10, 250, 30, 0, 0, 255, 99, 99, 99]))
PATCHES.resize(SIZE, Image.Resampling.NEAREST).save("patches.png")


def captures(name, header, tolerance):
    with Simulator(f"--camera={name}", f"--camera-header={header}") as camera:
        camera("show", "patches.png")
        camera("capture", "frame.bmp")
    frame = Image.open("frame.bmp").convert("RGB")
    wanted = PATCHES.convert("L").convert("RGB") if "gray" in name else PATCHES
    expect_eq(frame.size, SIZE)
    for x, y in (0, 0), (1, 0), (0, 1), (1, 1):
        for at in (x * 607, y * 683), (301 + x * 5, 339 + y * 5):
            assert all(abs(a - b) <= tolerance
                       for a, b in zip(frame.getpixel(at), wanted.getpixel((x, y)))), at


def continuous():
    with Simulator("--camera=gray8") as camera:
        camera("show", "gray.bmp")
        camera("capture", "1.bmp", "2.bmp")
        expect_eq([line.split()[3] for line in camera.log if " 0500 " in line], ["02", "02", "00"])
    expect_picture("2.bmp", GRAY)


def generates_with_timing():
    with Simulator() as timed:
        timed(*"generate stripes --period 8,16 --load --exposure 5ms --frame-period 9ms "
               "--trigger auto --led blue".split())
        expect_eq([timed.state(name) for name in ("count", "exposure_us", "period_us", "led")],
                  ["2", "5000", "9000", "2"])
        timed.refuses("generate stripes --exposure 5ms", "need --load", status=2)


def interrupted():
    with Simulator("--camera=gray8") as camera:
        job = subprocess.Popen(["dlpctl", "-d", camera.address, "capture", *["3.bmp"] * 9000],
                               stdout=subprocess.DEVNULL)
        wait_for(Path("3.bmp").exists)
        job.terminate()
        expect_eq(job.wait(), 1)
        expect_eq([line.split()[3] for line in camera.log if " 0500 " in line][-2:], ["02", "00"])


for row in [("rgb888", 11, 0), ("gray8", 5, 0), ("gray10", 11, 0), ("uyvy", 5, 3), ("rgb565", 8, 7),
            ("bayer", 11, 0)]:
    check(f"the camera's {row[0]}, after {row[1]} bytes of header", captures, *row)
check("several frames are one continuous capture", continuous)
check("which a signal ends with the camera stopped", interrupted)
check("generate --load takes the timing", generates_with_timing)
done_testing()
