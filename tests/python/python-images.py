# SPDX-License-Identifier: MIT
"""What the Python package takes for an image, against numpy, Pillow and dlpctl."""

import array
import sys
from pathlib import Path

import numpy
from binding import dlpc, noticed
from PIL import Image
from raises import expect_raises
from tap import check, done_testing, expect_eq, run

RANDOM = numpy.random.default_rng(1)
STACK = RANDOM.integers(0, 256, (5, 12, 18), numpy.uint8)
GREY = STACK[0]
COLOR = RANDOM.integers(0, 256, (12, 18, 3), numpy.uint8)


def same(got, wanted):
    wanted = numpy.asarray(wanted)
    expect_eq((got.dtype, got.shape), (numpy.uint8, wanted.shape))
    assert (got == wanted).all(), (got, wanted)


def takes(images, wanted, **options):
    same(dlpc.convert(images, **{"depth": 8, **options}), wanted)


def from_dlpctl(*arguments):
    return [numpy.asarray(Image.open(file).convert("L"))
            for file in run("dlpctl", *arguments).stdout.split()]


class Tensor:
    def __array__(self):
        return STACK


def redrawn():
    canvas = numpy.empty_like(GREY, order="F")
    for frame in STACK:
        canvas[:] = frame
        yield canvas


def takes_strides():
    for view in (STACK[::-1, ::-2, ::-1], STACK.transpose(0, 2, 1), STACK.transpose(2, 0, 1),
                 numpy.asfortranarray(STACK), numpy.broadcast_to(GREY[0], (2, 7, 18))):
        takes(view, view)
    takes(COLOR[:, ::-1, ::-1], [COLOR[:, ::-1, ::-1]], depth=24)
    takes(numpy.stack([COLOR, ~COLOR]), [COLOR, ~COLOR], depth=24)
    odd = numpy.frombuffer(b"\0" + (STACK.astype("u2") * 257).tobytes(), numpy.uint16, offset=1)
    takes(odd.reshape(STACK.shape), STACK)


def takes_types():
    takes(STACK > 127, 255 * (STACK > 127))
    for kind in "<u2", ">u2":
        takes((STACK.astype(int) * 256 + STACK).astype(kind), STACK)
    for kind in "i2", ">i4", "i8", "u4":
        takes(STACK.astype(kind), STACK)
    takes(STACK.astype("u2") * 16 + STACK // 16, STACK, bits=12)


def is_like_a_file():
    values = RANDOM.random(STACK.shape)
    for kind in "f2", "f4", ">f8":
        numpy.save("floats.npy", values.astype(kind))
        takes(values.astype(kind), from_dlpctl("convert", "floats.npy", "floats"))
    for wrong in 1.5, -0.5, float("nan"):
        values[2, 3, 4] = wrong
        expect_raises(dlpc.InvalidError, "row 3", dlpc.convert, values)


def is_no_mask():
    mask = (STACK > 127).astype(numpy.uint8)
    takes(mask, mask)
    takes(mask, 255 * mask, bits=1)
    assert noticed(dlpc.convert, mask, depth=1)


def takes_pillow():
    grey = Image.fromarray(GREY)
    for image in (grey, grey.convert("P"), grey.convert("LA"), grey.convert("RGB"),
                  Image.fromarray(GREY.astype("u2") * 257),
                  Image.fromarray(GREY.astype("i4") * 257),
                  Image.fromarray((GREY / 255).astype("f4"))):
        takes(image, [GREY])
    takes(Image.fromarray(GREY > 127), [255 * (GREY > 127)])
    takes(Image.fromarray(COLOR), [COLOR], depth=24)
    clear = grey.convert("LA")
    clear.putalpha(0)
    takes(clear, [0 * GREY])


def takes_collections():
    Image.fromarray(GREY).save("grey.png")
    takes(["grey.png", Path("grey.png"), STACK[1:3], (Image.fromarray(STACK[3]),)],
          STACK[[0, 0, 1, 2, 3]])
    takes(redrawn(), STACK)
    takes(Tensor(), STACK)
    takes(memoryview(array.array("B", GREY.tobytes())).cast("B", GREY.shape), [GREY])


def processes(options, **keywords):
    numpy.save("stack.npy", STACK)
    same(dlpc.convert(STACK, (20, 24), **keywords),
         from_dlpctl("convert", "--size=24x20", *options.split(), "stack.npy", "processed"))


def generates(options, kind, **keywords):
    same(dlpc.generate(kind, (20, 37), **keywords),
         from_dlpctl("generate", kind, "--size=37x20", *options.split(), "-o", kind))


def saves():
    dlpc.save(COLOR, "color.png", depth=24)
    same(numpy.asarray(Image.open("color.png")), COLOR)
    expect_raises(dlpc.InvalidError, "one image, not 5", dlpc.save, STACK, "many.png")


def packs():
    planes = RANDOM.random((25, 12, 18)) < 0.5
    frames = dlpc.pack(planes, order="rgb")
    bits = numpy.unpackbits(frames, axis=-1, bitorder="little").transpose(0, 3, 1, 2)
    same(bits.reshape(48, 12, 18), [*planes, *numpy.zeros((23, 12, 18))])


def names_shapes():
    for shape, words in (((608, 684), ["(608, 684)", "(684, 608)", "transposed"]),
                         ((2, 10, 20), ["(10, 20)", "(684, 608)"])):
        said = str(expect_raises(dlpc.InvalidError, "", dlpc.convert, numpy.zeros(shape, bool),
                                 (684, 608)))
        assert all(word in said for word in words), said
        expect_eq("transposed" in said, "transposed" in words)


def refuses():
    for images, words in ((GREY[0], "(18,)"), (STACK[None], "(1, 5, 12, 18)"), (STACK[:0], "empty"),
                          (GREY.astype(complex), "floats"), (GREY.astype(object), "floats"),
                          (numpy.zeros((9, 9, 4)), "alpha"), (b"name.png", "(8,)"),
                          ([], "no image")):
        expect_raises(dlpc.InvalidError, words, dlpc.convert, images)
    for images in None, 3, [[1, 2], [3, 4]], {"a.png", "b.png"}:
        expect_raises(TypeError, "an image is", dlpc.convert, images)
    expect_raises(dlpc.InvalidError, "center, scale, crop", dlpc.convert, GREY, fit="stretch")
    expect_raises(dlpc.InvalidError, "depth", dlpc.convert, GREY, depth=0)
    expect_raises(TypeError, "convert() has no keyword 'fitt'; did you mean 'fit'?",
                  dlpc.convert, GREY, fitt="crop")
    expect_raises(dlpc.InvalidError, "gray, binary", dlpc.generate, "plaid", (8, 8))
    expect_raises(dlpc.InvalidError, "has no period", dlpc.generate, "gray", (8, 8), period=4)


def needs_no_numpy():
    expect_eq(run(sys.executable, "-c", """if True:
        import sys
        sys.modules["numpy"] = sys.modules["PIL"] = None
        import dlpc
        with dlpc.simulate() as simulator, dlpc.open(simulator.address) as device:
            frames = device.generate("stripes", period=[8, 16])
            device.load(frames)
            device.display(1)
            mirrors = simulator.mirrors()
        print(mirrors.shape, mirrors == frames[1], mirrors[0, 3], mirrors[0, 4])
    """).stdout, "(684, 608) True 255 0\n")


check("any strides and alignment", takes_strides)
check("bools, and integers of any size and byte order", takes_types)
check("floats follow the rule of files", is_like_a_file)
check("an array of 0 and 1 is not taken for a mask", is_no_mask)
check("Pillow's images", takes_pillow)
check("paths, lists, generators that reuse an array, and other buffers", takes_collections)
FLAT = numpy.tile(numpy.arange(150, 246, 4, numpy.uint8), (20, 1))
LUT = RANDOM.integers(0, 256, 256, numpy.uint8)
Image.fromarray(FLAT).save("flat.png")
numpy.savetxt("lut.txt", LUT)
Path("gamma.txt").write_text("0 0\n128 20\n255 100\n")
for options, keywords in [
    ("--fit center --invert --rotate 90", dict(fit="center", invert=True, rotate=-270)),
    ("--fit scale --dither", dict(fit="scale", dither=True)),
    ("--fit crop --threshold 40 --diamond", dict(fit="crop", threshold=40, diamond=True)),
    ("--fit scale --gamma 2.2 --depth 5", dict(fit="scale", gamma=2.2, depth=5)),
    ("--fit scale --gamma gamma.txt --flat-field flat.png",
     dict(fit="scale", gamma="gamma.txt", flat_field=Path("flat.png"))),
    ("--fit scale --gamma gamma.txt --flat-field flat.png",
     dict(fit="scale", gamma=numpy.loadtxt("gamma.txt"), flat_field=FLAT)),
    ("--fit scale --gamma gamma.txt --mask flat.png --lut lut.txt",
     dict(fit="scale", gamma=[(1, 100), (0, 0), (128 / 255, 20)], mask="flat.png", lut="lut.txt")),
    ("--fit scale --gamma 2 --mask flat.png --lut lut.txt",
     dict(fit="scale", gamma=numpy.array(2.0), mask=FLAT, lut=LUT)),
    ("--fit scale --mask flat.png --lut lut.txt",
     dict(fit="scale", mask=Image.open("flat.png"), lut=[[value / 255] * 3 for value in LUT])),
]:
    check(f"convert is dlpctl's {options}", lambda: processes(options, **keywords))
for options, kind, keywords in [
    ("--opencv --references", "gray", dict(opencv=True, references=True)),
    ("--axis both --inverses --diamond", "binary", dict(axis="both", inverses=True, diamond=True)),
    ("--period 9.5,4 --steps 3 --angle 10 --phase 20 --gamma 2", "phase",
     dict(period=(9.5, 4), steps=3, angle=10, phase=20, gamma=2)),
    ("--period 9 --width 2", "grid", dict(period=9, width=2)),
    ("", "solid", {}),
]:
    check(f"generate is dlpctl's {kind} {options}", lambda: generates(options, kind, **keywords))
for keywords, kind, words in [
    (dict(gamma=LUT), ValueError, "lut="), (dict(lut=[(0, 0), (255, 9)]), ValueError, "gamma="),
    (dict(gamma=[(0, 0), (9, 5), (99, 1), (255, 9)]), ValueError, "row 2 of the table"),
    (dict(lut=[0, float("nan")]), ValueError, "nan"),
    (dict(lut=[[0], [1, 1]]), ValueError, "differ"),
    (dict(lut=[]), ValueError, "empty"), (dict(lut={0: 0, 1: 1}), TypeError, "not dict"),
    (dict(mask=STACK), ValueError, "5 frames"), (dict(mask=FLAT * 1.0), ValueError, "outside"),
    (dict(flat_field=3), TypeError, "not int"),
]:
    check(f"a bad {[*keywords][0]} is refused: {words}", lambda: expect_raises(
        kind, words, dlpc.convert, GREY, **keywords))
check("save", saves)
check("pack", packs)
check("a wrong shape is named beside the right one", names_shapes)
check("what is no image is refused", refuses)
check("numpy and Pillow are not needed", needs_no_numpy)
done_testing()
