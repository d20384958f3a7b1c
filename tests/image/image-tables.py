# SPDX-License-Identifier: MIT
"""--mask and --lut, which take a correction that is ready-made."""

from pathlib import Path

import numpy
from PIL import Image

from stacks import gives, levels, refuses
from tap import check, done_testing, run

H, W = 8, 256
RAMP = numpy.tile(numpy.arange(W, dtype="u1"), (H, 1))
WHITE, MASK = RAMP * 0 + 255, levels(H, W)
CURVE = numpy.linspace(0, 1, 256) ** (1 / 2.2)
ROUNDING = 0.6
for name, array in ("ramp", RAMP), ("white", WHITE), ("mask", MASK), ("bits", RAMP > 99):
    Image.fromarray(array).save(f"{name}.png")


def near(arguments, wanted, *notes):
    gives(arguments, [wanted], *notes, within=ROUNDING)


def npy(array):
    numpy.save("array", array)
    return "array.npy"


def table(rows, form="%g", between=" ", heading="", change=lambda text: text):
    numpy.savetxt("table", rows, form, between, header=heading, comments="")
    Path("table").write_text(change(Path("table").read_text()))
    return "table"


def at_its_own_depth(arguments, wanted):
    run("dlpctl", "convert", *arguments.split(), "own.png")
    assert (numpy.asarray(Image.open("own.png")) == wanted).all()


check("--mask multiplies", near, "--mask mask.png ramp.png", RAMP * (MASK / 255))
check("the light, before a gamma", near, "--mask mask.png --gamma 2.2 white.png",
      255 * (MASK / 255) ** (1 / 2.2))
check("on the mirrors, after a turn", near, "--mask mask.png --rotate 180 ramp.png",
      RAMP[:, ::-1] * (MASK / 255))
for what, array, gain in [("floats", MASK / 255, MASK / 255), ("0 and 1", MASK % 2, MASK % 2),
                          ("16 bits", MASK.astype("u2") * 257, MASK / 255)]:
    check(f"it may be of {what}", near, f"--mask {npy(array)} ramp.png", RAMP * gain)
check("one of another size is stretched", near, f"--mask {npy([[0.8]])} white.png", WHITE * 0.8,
      "the mask: it is 1x1")
check("one that brightens is refused", refuses, f"--mask {npy([[1.2]])} white.png", "1.2, outside")
check("it gives black-and-white images greys", at_its_own_depth, "--mask mask.png bits.png",
      MASK * (RAMP > 99))
check("one that hides the picture is noted", near, f"--mask {npy(RAMP <= 99)} bits.png", RAMP * 0,
      "every mirror will be dark")
check("a flat field with dark parts names it", refuses, "--flat-field ramp.png white.png", "--mask")

THREE = numpy.column_stack([CURVE] * 3)
for what, *how in [
    ("0 to 1", CURVE, "%.7e"), ("0 to 255", (CURVE * 255).round()),
    ("10 bits", (CURVE * 1023).round(), "%d"),
    ("three columns to 65535", THREE * 65535, "%d", ", "),
    ("CSV with a title", THREE, "%.5f", ",", "Lamp 2\n\nred,green,blue"),
    ("decimal commas", THREE, "%.5f", ";", "", lambda text: text.replace(".", ",")),
    ("one column of those", CURVE, "%.5f", "", "", lambda text: text.replace(".", ",")),
]:
    check(f"--lut takes {what}", lambda: gives(f"--lut {table(*how)} ramp.png",
                                               [255 * CURVE[RAMP]], within=0.7))
check("or 1024 rows", near, f"--lut {table(numpy.linspace(1, 0, 1024))} ramp.png", 255 - RAMP)
check("it comes after a gamma", near, f"--gamma 2.2 --lut {table(255 - RAMP[0])} ramp.png",
      255 - 255 * CURVE[RAMP])
check("it may give black-and-white images greys", at_its_own_depth,
      f"--lut {table([10, 200])} bits.png", numpy.where(RAMP > 99, 200, 10))
COLORED = levels(256, 3)
check("each colour has its column", gives, f"--lut {table(COLORED)} --depth 24 ramp.png",
      [COLORED[RAMP]])
check("and grey their mix, with a note", near, "--lut table ramp.png",
      COLORED[RAMP] @ [0.299, 0.587, 0.114], "columns differ")
for what, rows, *words in [
    ("a row too few", CURVE[1:], "255 rows"), ("percentages", CURVE * 100, "up to 100"),
    ("an odd white", CURVE * 2000, "up to 2000"), ("a negative value", CURVE - 0.5, "table:1"),
    ("measurements", numpy.column_stack([RAMP[0], CURVE]), "--gamma"),
    ("too many rows", numpy.zeros(2 ** 16 + 1), "limited to 65536"),
]:
    check(f"a table with {what} is refused", refuses, f"--lut {table(rows)} ramp.png", *words)
check("and so is a row that is cut short", refuses,
      f"--lut {table(THREE, change=lambda text: text[:-3])} ramp.png", "table:256", "three numbers")

SHARES = numpy.linspace(0, 1, 51)
check("--gamma takes levels from 0 to 1", lambda: gives(
    f"--gamma {table(numpy.column_stack([SHARES, SHARES ** 2.2]))} ramp.png", [255 * CURVE[RAMP]],
    within=1))
for what, *how in ("one column", CURVE), ("three", THREE * 65535, "%d", ", "):
    check(f"and names --lut for {what}", refuses, f"--gamma {table(*how)} ramp.png", "--lut")

run("dlpctl", "generate", "solid", f"--size={W}x{H}", "--mask=mask.png",
    f"--lut={table(255 - RAMP[0])}", "-o", "made.png")
check("generate takes both", gives, "made.png", [255 - MASK])
done_testing()
