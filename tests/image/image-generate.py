# SPDX-License-Identifier: MIT
"""Each generated pattern against its definition."""

import math
import os
import tempfile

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
]:
    check(f"generate {options}", generates, options, *rules)


def sorts_back():
    made = run("dlpctl", "generate", "gray", "--size=8x4", "--axis=both", "--inverses", "-o", "a/b")
    for arguments in ["a/b"], sorted(made.stdout.split()):
        taken = run("dlpctl", "convert", *arguments, "again").stdout.split()
        expect_eq([os.path.basename(file)[5:] for file in taken],
                  [os.path.basename(file) for file in made.stdout.split()])


def named_size(name, size):
    run("dlpctl", "generate", "solid", "--size", name, "-o", "solid.png")
    expect_picture("solid.png", Image.new("L", size, 255))


def refuses(options, status, words):
    said = run("dlpctl", "generate", *options.split(), status=status).stderr
    assert words in said, said


check("the files load in the order generated, by folder or by wildcard", sorts_back)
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
    ("gray --load -o x", 2, "write no files"),
    ("gray --size 8x8 --slot 3", 2, "need --load"),
]:
    check(f"generate {options} is refused", refuses, options, status, words)
done_testing()
