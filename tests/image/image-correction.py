# SPDX-License-Identifier: MIT
"""--gamma and --flat-field, against the light that a model of a projector would give."""

from pathlib import Path

import numpy
from PIL import Image

from stacks import convert, gives, levels, refuses
from tap import check, done_testing, run

H, W = 8, 256
RAMP = numpy.tile(numpy.arange(W, dtype="u1"), (H, 1))
WHITE = numpy.full((H, W), 255, "u1")
FIELD = 150 + levels(H, W) % 100
GAIN = FIELD.min() / FIELD
# Half a level, and what counting light in 16 bits adds to that near black.
ROUNDING = 0.6
for name, array in ("ramp", RAMP), ("white", WHITE), ("field", FIELD):
    Image.fromarray(array).save(f"{name}.png")
Image.fromarray(RAMP > 99).save("mask.png")


def undone(light, gamma=2.2):
    return 255 * light ** (1 / gamma)


def near(arguments, wanted, *notes):
    gives(arguments, [wanted], *notes, within=ROUNDING)


def npy(name, array):
    numpy.save(name, array)
    return f"{name}.npy"


check("--gamma makes the light follow the values", near, "--gamma 2.2 ramp.png", undone(RAMP / 255))
check("--gamma 1 changes nothing", gives, "--gamma 1 ramp.png", [RAMP])
check("it comes after --invert", near, "--gamma 2.2 --invert ramp.png", undone(1 - RAMP / 255))
check("and before the depth", gives, "--gamma 2 --depth 2 ramp.png",
      [undone(RAMP / 255, 2).round() // 64 * 85], "levels are lost")
check("a threshold is of the file's values", gives, "--gamma 2.2 --threshold 100 ramp.png",
      [(RAMP > 99) * 255])
COLORS = levels(H, W, 3)
Image.fromarray(COLORS).save("colors.png")
check("each colour is corrected", near, "--gamma 2.2 --flat-field field.png --depth 24 colors.png",
      undone(COLORS / 255 * GAIN[..., None]))
DIM = RAMP.astype("u2") * 17
check("16 bits are not cut first", near, "--gamma 2.2 " + npy("dim", DIM), undone(DIM / 65535))
check("nor are 12", near, "--gamma 2.2 --bits 12 " + npy("twelve", RAMP.astype("u2")),
      undone(RAMP / 4095))
check("nor floats", near, "--gamma 2.2 " + npy("real", DIM / 65535), undone(DIM / 65535))
check("not even to invert, turn and scale them", near,
      f"--gamma 2.2 --invert --rotate 90 --fit scale --size {H // 2}x{W // 2} " +
      npy("bright", 65535 - 2 * DIM), undone((2 * DIM[:4, ::2].T + 17) / 65535))


def generates(options, wanted):
    run("dlpctl", "generate", "phase", "--period=256", f"--size={W}x{H}", *options.split(), "-o",
        "phase")
    first = numpy.asarray(Image.open(min(Path("phase").iterdir())))
    assert abs(first - wanted).max() <= 0.75, first - wanted


SINUSOID = (1 + numpy.cos(2 * numpy.pi * RAMP / 256)) / 2
check("a generated sinusoid is corrected before it is rounded", generates, "--gamma 2",
      undone(SINUSOID, 2))
check("and evened out", generates, "--flat-field field.png", 255 * SINUSOID * GAIN)

# A projector with a black level and an S-shaped response, measured at every 15th level.
MEASURED = numpy.arange(0, 256, 15)
LIGHT = (3 + 40 * (1 - numpy.cos(MEASURED / 255 * 2.8))).round(3)
ROWS = list(zip(MEASURED, LIGHT))


def table(text, encoding="utf-8"):
    Path("table").write_text(text, encoding, newline="")
    return "--gamma table ramp.png"


def straightens(arguments):
    levels_sent = convert(arguments)[0][0, 0]
    response = numpy.interp(range(256), MEASURED, LIGHT)
    wanted = numpy.linspace(LIGHT[0], LIGHT[-1], 256)
    best = abs(response[None] - wanted[:, None]).min(axis=1)
    assert (abs(response[levels_sent] - wanted) <= best + 1e-9).all(), levels_sent


numpy.savetxt("saved", ROWS, header="level light")
check("a measured table gives each value the nearest light", straightens, "--gamma saved ramp.png")
for what, text, *encoding in [
    ("CSV with a title and empty rows",
     "2026 lamp\r\nlevel,mW\r\n" + "".join(f"{a},{b}\r\n" for a, b in ROWS) + ",\r\n"),
    ("semicolons and decimal commas", "\n".join(f"{a};{b}".replace(".", ",") for a, b in ROWS)),
    ("quotes", "\n".join(f'"{a}","{b}"'.replace(".", ",") for a, b in ROWS)),
    ("UTF-16, from bright to dark", "\n".join(f"{a}\t{b} # ok" for a, b in ROWS[::-1]), "utf-16"),
]:
    check(f"so does one in {what}", straightens, table(text, *encoding))
check("a meter's noise is levelled out, and white stays white", lambda: gives(
    table("0 1\n10 0.9\n20 1\n235 216\n255 216"), [numpy.select(
        [RAMP == 0, RAMP == 255], [0, 255], (20 + RAMP / 255 * 215).round())]))
for text, *words in [("0 0\n9 1 2\n255 9", "table:2", "a level and its light"),
                     ("0\n1\n2", "no line has just two"), ("0 0\n250 9", "level 255 too"),
                     ("0 0\n256 9", "table:2", "0 to 255"), ("0 0\n0.5 1\n255 2", "not 0.5"),
                     ("0 0\n0 1\n255 9", "table:2", "line 1"), ("0 9\n255 9", "more light"),
                     ("0 0\n99 8\n200 5\n255 9", "table:3", "falls from 8 to 5"),
                     ("0 0\n9 nan\n255 9", "table:2")]:
    check(f"the table {text!r} is refused", refuses, table(text), *words)
check("so is a missing one", refuses, "--gamma nothing ramp.png", "nothing", "No such file")
for value in "0", "-1", "11", "2,2":
    check(f"and a gamma of {value}",
          lambda: refuses(f"--gamma={value} ramp.png", "0.1 to 10", status=2))

check("--flat-field dims each mirror to the dimmest", near, "--flat-field field.png ramp.png",
      RAMP * GAIN)
check("the light is dimmed, not the level", near, "--flat-field field.png --gamma 2.2 white.png",
      undone(GAIN))
check("the field may be in any unit", near, f"--flat-field {npy('mw', FIELD * 3.7)} white.png",
      255 * GAIN)
check("it lies on the mirrors, and does not turn with the image", near,
      "--flat-field field.png --rotate 180 ramp.png", RAMP[:, ::-1] * GAIN)
GRID = numpy.array([[80, 100, 90, 85], [90, 120, 100, 95]], "f4")
SMOOTH = numpy.asarray(Image.fromarray(GRID).resize((W, H), Image.Resampling.BILINEAR))
check("a coarse grid is stretched smoothly", near, f"--flat-field {npy('grid', GRID)} white.png",
      255 * 80 / SMOOTH, "4x2, and is stretched over 256x8")


def gives_greys(arguments):
    run("dlpctl", "convert", "--flat-field=field.png", *arguments.split(), "greys.png")
    assert abs(numpy.asarray(Image.open("greys.png")) - (RAMP > 99) * 255 * GAIN).max() <= ROUNDING


def dithers():
    halves = npy("halves", numpy.where(RAMP < 128, 100, 200))
    frame = convert(f"--flat-field {halves} --dither --depth 1 white.png")[0][0]
    assert frame[:, :128].all() and abs(frame[:, 128:].mean() - 128) < 4, frame


check("a mask gets the greys that this needs", gives_greys, "mask.png")
check("and so does a thresholded image", gives_greys, "--threshold 100 ramp.png")
check("at depth 1 their loss is noted", gives, "--flat-field field.png --depth 1 mask.png",
      [(RAMP > 99) * 255], "levels are lost")
check("and --dither keeps them", dithers)
check("a field with an unlit part is refused", refuses, "--flat-field ramp.png white.png",
      "ramp.png", "row 0, column 0", "crop")
check("and so is a stack", refuses, f"--flat-field {npy('two', [FIELD] * 2)} white.png", "2 pages")

LIT = "every mirror in it will be lit"
BRIGHT = npy("light", RAMP // 2 + 128)
check("a picture that comes out all lit is noted", gives, f"--depth 1 {BRIGHT}", [WHITE], LIT,
      "levels are lost")
check("through a threshold", gives, f"--threshold 9 {BRIGHT}", [WHITE], LIT)
check("through cropping", gives, "--size 8x8 --fit crop mask.png", [WHITE[:, :8]], LIT)
check("through a gamma", gives, f"--gamma 10 --depth 1 {npy('low', RAMP // 4 + 9)}", [WHITE], LIT,
      "levels are lost")
check("or as a mask", gives, npy("ones", WHITE // 255), [WHITE], LIT, "mask")
check("a white image is no picture", gives, "--size 8x8 --fit crop white.png", [WHITE[:, :8]])
done_testing()
