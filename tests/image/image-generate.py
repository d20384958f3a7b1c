# SPDX-License-Identifier: MIT
"""Each generated pattern against its definition."""

import math
import os
import tempfile

import cv2
from PIL import Image

from pictures import expect_picture
from tap import check, done_testing, expect_eq, run

W, H = 37, 20


def drawn(rule, diamond):
    values = (rule(2 * x + y % 2 if diamond else x, y) for y in range(H) for x in range(W))
    return Image.frombytes("L", (W, H),
                           bytes(255 * v if isinstance(v, bool) else v for v in values))


def generates(options, *rules):
    folder = tempfile.mkdtemp()
    done = run("dlpctl", "generate", *options.split(), f"--size={W}x{H}", "-o", folder)
    files = done.stdout.split()
    expect_eq(len(files), len(rules))
    for file, rule in zip(files, rules):
        expect_picture(file, drawn(rule, "--diamond" in options))


def code(axis, bits, gray=True, inverses=False):
    def rule(bit, inverse):
        return lambda *at: bool((at[axis] ^ (at[axis] >> 1) * gray) >> bit & 1) != inverse
    return [rule(bit, inverse) for bit in reversed(range(bits))
            for inverse in ([False, True] if inverses else [False])]


def phases(axis, period, steps):
    def rule(k):
        return lambda *at: int(128 + 1e-6 +
                               127.5 * math.cos(math.tau * (at[axis] / period - k / steps)))
    return [rule(k) for k in range(steps)]


def along(x, y, degrees):
    return x * math.cos(math.radians(degrees)) + y * math.sin(math.radians(degrees))


def waves(period, steps, angle=0, phase=0):
    def rule(k):
        return lambda x, y: int(128 + 1e-6 + 127.5 * math.cos(
            math.tau * (along(x, y, angle) / period - k / steps) + math.radians(phase)))
    return [rule(k) for k in range(steps)]


def white(x, y):
    return 255


def black(x, y):
    return 0


for options, *rules in [
    ("gray", *code(0, 6)),
    ("gray --axis both --inverses", *code(0, 6, inverses=True), *code(1, 5, inverses=True)),
    ("gray --diamond", *code(0, 7)),
    ("binary --axis rows --format bmp", *code(1, 5, gray=False)),
    ("phase", *phases(0, 32, 4)),
    ("phase --steps 5 --period 11 --axis both --diamond", *phases(0, 11, 5), *phases(1, 11, 5)),
    ("stripes --width 3", lambda x, y: x % 6 < 3),
    ("stripes --period 7 --width 2 --axis rows --invert", lambda x, y: y % 7 >= 2),
    ("checkerboard", lambda x, y: (x // 16 + y // 16) % 2 == 0),
    ("checkerboard --width 5 --diamond", lambda x, y: (x // 5 + y // 5) % 2 == 0),
    ("grid --period 8", lambda x, y: x % 8 == 0 or y % 8 == 0),
    ("dots --period 9 --width 1", lambda x, y: x % 9 == 4 and y % 9 == 4),
    ("dots --period 20 --width 8", lambda x, y: math.hypot(x % 20 - 9.5, y - 9.5) <= 4),
    ("dots --period 20 --diamond", lambda x, y: math.hypot(x % 20 - 9, y - 9) <= 2.5),
    ("solid", lambda x, y: 255),
    ("solid --level 0 --inverses", lambda x, y: 0, lambda x, y: 255),
    ("solid --level 100 --depth 2", lambda x, y: 85),
    ("solid --level 64 --gamma 2", lambda x, y: 128),
    ("gray --references --inverses", *code(0, 6, inverses=True), white, black),
    ("phase --period 64,7.25,9 --steps 3 --axis both", *waves(64, 3), *waves(7.25, 3), *waves(9, 3),
     *waves(64, 3, 90), *waves(7.25, 3, 90), *waves(9, 3, 90)),
    ("phase --period 10.5 --angle 30 --phase -45 --diamond", *waves(10.5, 4, 30, -45)),
    ("phase --period 11 --angle -20 --axis rows", *waves(11, 4, 70)),
    ("phase --angle 450", *phases(1, 32, 4)),
    ("stripes --period 7", lambda x, y: x % 7 < 3),
    ("stripes --period 4.4", lambda x, y: 10 * x % 44 < 22),
    ("stripes --period 8 --phase 90", lambda x, y: (x + 2) % 8 < 4),
    ("stripes --period 8 --angle 180", lambda x, y: -x % 8 < 4),
    ("stripes --period 6.5 --width 2 --angle 17", lambda x, y: along(x, y, 17) % 6.5 < 2),
    ("grid --period 8,5", lambda x, y: x % 8 == 0 or y % 8 == 0,
     lambda x, y: x % 5 == 0 or y % 5 == 0),
]:
    check(f"generate {options}", generates, options, *rules)


def sorts_back():
    made = run("dlpctl", "generate", "gray", "--size=8x4", "--axis=both", "--inverses", "-o", "a/b")
    for arguments in ["a/b"], sorted(made.stdout.split()):
        taken = run("dlpctl", "convert", *arguments, "again").stdout.split()
        expect_eq([os.path.basename(file)[5:] for file in taken],
                  [os.path.basename(file) for file in made.stdout.split()])


def keeps_order(options):
    folder = tempfile.mkdtemp()
    made = run("dlpctl", "generate", *options.split(), "--size=8x4", "-o", folder).stdout.split()
    taken = run("dlpctl", "convert", folder, tempfile.mkdtemp()).stdout.split()
    expect_eq([os.path.basename(file)[5:] for file in taken],
              [os.path.basename(file) for file in made])
    if "--numbered" in options:
        expect_eq(sorted(made), made)


def like_opencv(size, width, height):
    folder = tempfile.mkdtemp()
    run("dlpctl", "generate", "gray", "--opencv", "--references", "--numbered", "--format=pgm",
        "--size", size, "-o", folder)
    ours = [cv2.imread(f"{folder}/{name}", cv2.IMREAD_GRAYSCALE)
            for name in sorted(os.listdir(folder))]
    gray = cv2.structured_light.GrayCodePattern_create(width, height)
    dark, lit = gray.getImagesForShadowMasks(None, None)
    theirs = [*gray.generate()[1], lit, dark]
    expect_eq(len(ours), len(theirs))
    expect_eq([index for index, image in enumerate(ours) if (image != theirs[index]).any()], [])
    # OpenCV's decoder needs an image for each axis.
    if height > 1:
        x, y = width - 1, height // 2
        expect_eq(gray.getProjPixel(ours[:-2], x, y), (False, (x, y)))


def probes():
    run("dlpctl", "generate", "probe", "--size=240x90", "-o", "probe.png")
    colors = {color for _, color in Image.open("probe.png").getcolors()}
    expect_eq({int.from_bytes(bytes(color), "big") for color in colors},
              {0, *(1 << bit for bit in range(24))})


def named_size(name, size):
    run("dlpctl", "generate", "solid", "--size", name, "-o", "solid.png")
    expect_picture("solid.png", Image.new("L", size, 255))


def refuses(options, status, words):
    said = run("dlpctl", "generate", *options.split(), status=status).stderr
    assert words in said, said


check("the files load in the order generated, by folder or by wildcard", sorts_back)
for options in ("stripes --period 12,4.5,8 --axis both --inverses --references",
                "phase --period 9,3 --steps 101 --inverses --references --numbered"):
    check(f"the names of {options} sort in the order generated", keeps_order, options)
for size, width, height in ("64x33", 64, 33), ("5x1", 5, 1), ("lightcrafter", 608, 684):
    check(f"--opencv --size {size} is OpenCV's GrayCodePattern", like_opencv, size, width, height)
check("the probe has each of the 24 bits alone", probes)
check("--size dlpc200", named_size, "dlpc200", (1024, 768))
check("--size lightcrafter", named_size, "lightcrafter", (608, 684))
for options, status, words in [
    ("plaid", 2, "gray, binary, phase"),
    ("gray -d no-such-label", 1, "--size"),
    ("gray --axis diagonal", 2, "columns, rows or both"),
    ("gray --size 8x8 --period 4", 2, "has no period"),
    ("gray --size 9000x9000", 2, "limit"),
    ("phase --size 8x8 --steps 2", 2, "3 to 1000"),
    ("stripes --size 8x8 --period 4 --width 4", 2, "no gap"),
    ("checkerboard --size 8x8 --period 5", 2, "two squares"),
    ("phase --size 8x8 --period 8,", 2, "commas"),
    ("phase --size 8x8 --period nan", 2, "commas"),
    ("phase --size 8x8 --period 8" + ",8" * 64, 2, "up to 64"),
    ("phase --size 8x8 --period 8,1.5", 2, "2 to 65536, not 1.5"),
    ("phase --size 8x8 --period 0", 2, "2 to 65536, not 0"),
    ("phase --size 8x8 --angle 1,5", 2, "degrees"),
    ("phase --size 8x8 --steps 1000 --period 2,3,4 --axis both --inverses --numbered", 2, "10000"),
    ("grid --size 8x8 --period 4.5", 2, "whole number"),
    ("gray --size 8x8 --angle 10", 2, "has no angle"),
    ("dots --size 8x8 --phase 10", 2, "has no phase"),
    ("binary --size 8x8 --opencv", 2, "for a gray pattern"),
    ("gray --size 8x8 --opencv --axis columns", 2, "both axes"),
    ("probe --size 200x100 --inverses", 2, "fixed frame"),
    ("gray --load -o x", 2, "write no files"),
    ("gray --size 8x8 --slot 3", 2, "need --load"),
]:
    check(f"generate {options} is refused", refuses, options, status, words)
done_testing()
