# SPDX-License-Identifier: MIT
"""Stacks and samples as tifffile, numpy and Pillow write them."""

import struct
import subprocess
from pathlib import Path

import numpy
import tifffile
from PIL import Image, ImageOps

from pictures import chunk, png
from stacks import gives, levels, refuses
from tap import check, done_testing

H, W = 12, 19
STACK = levels(9, H, W)
FRAME = STACK[0]
MASKS = STACK > 127
TWELVE = STACK.astype("u2") * 16


def tiff(name, array, **options):
    tifffile.imwrite(name, array, **options)
    return name


def npy(name, array):
    numpy.save(name, array)
    return f"{name}.npy"


def write(name, data):
    Path(name).write_bytes(data)
    return name


def read_alike(what, files, wanted, options=""):
    check(what, gives, f"--keep-order {options} " + " ".join(files),
          numpy.concatenate([wanted] * len(files)))


def most(value):
    return {"extratags": [(281, "H", 1, value, False)]}


SAMPLES = {"u1": STACK, "u2": STACK.astype("u2") * 257, "f4": STACK / 255, "f8": STACK / 255,
           "f2": STACK / 255, **{kind: STACK for kind in ("u4", "u8", "i2", "i4", "i8")}}
ORDERS = {"<": "little", ">": "big"}

# One directory for many frames
for order, name in ORDERS.items():
    files = [tiff(f"ij-{kind}.tif", SAMPLES[kind].astype(kind), imagej=True, truncate=True,
                  byteorder=order) for kind in ("u1", "u2", "f4")]
    assert len(tifffile.TiffFile(files[0]).pages) == 1
    read_alike(f"ImageJ's stacks of one directory, {name}-endian", files, STACK)
read_alike("a hyperstack, one with a directory for each frame, and tifffile's own kind", [
    tiff("hyper.tif", STACK.reshape(3, 3, H, W), imagej=True, truncate=True),
    tiff("full.tif", STACK, imagej=True), tiff("short.tif", STACK, truncate=True),
    tiff("strips.tif", STACK, truncate=True, rowsperstrip=5),
    tiff("big.tif", STACK, bigtiff=True, byteorder=">"), tiff("big2.tif", STACK, bigtiff=True),
], STACK)
COLORS = levels(5, H, W, 3)
check("an ImageJ stack in colour", gives,
      "--depth=24 " + tiff("rgb.tif", COLORS, imagej=True, truncate=True), COLORS)
check("an ImageJ stack that is cut short is refused", refuses,
      write("cut.tif", Path("ij-u1.tif").read_bytes()[:-H * W]), "cut short", "8 of its 9")
Image.fromarray(FRAME).save("split.tif", description="ImageJ=1.53t\nimages=9\n")
check("a page that kept its stack's description is one image", gives, "split.tif", [FRAME],
      "counts several")
with tifffile.TiffWriter("series.tif") as writer:
    writer.write(STACK[:4], truncate=True, photometric="minisblack")
    writer.write(STACK[4:], truncate=True)
check("several such stacks in one file", gives, "series.tif", STACK)

# Planes
for count in 3, 4:
    name = tiff(f"phase{count}.tif", STACK[:count], photometric="rgb", planarconfig="separate")
    check(f"{count} frames saved as planar RGB are not blended", refuses, name, "planar RGB",
          "--planes frames")
    check("--planes frames gives them", gives, f"--planes frames {name}", STACK[:count])
BLEND = numpy.asarray(Image.fromarray(STACK[:3].transpose(1, 2, 0)).convert("L"))
check("--planes color blends them", gives, "--planes color phase3.tif", [BLEND], "colour is lost")
check("in colour they are colours, with a note", gives, "--depth=24 phase3.tif",
      [STACK[:3].transpose(1, 2, 0)], "--planes frames")
check("and so are another program's", gives,
      tiff("other.tif", STACK[:3], photometric="rgb", planarconfig="separate", metadata=None,
           software="scanner"), [BLEND], "--planes frames", "colour is lost")
PLANAR = {"photometric": "rgb", "planarconfig": "separate"}
read_alike("planes on several pages, of floats, in tiles, behind one directory, and of grey", [
    tiff("p1.tif", STACK.reshape(3, 3, H, W), **PLANAR),
    tiff("p2.tif", STACK.reshape(3, 3, H, W) / 255, tile=(16, 16), **PLANAR),
    tiff("p3.tif", STACK.reshape(3, 3, H, W), truncate=True, **PLANAR),
    tiff("p4.tif", STACK, photometric="minisblack", planarconfig="separate"),
], STACK, "--planes frames")
check("planes of grey need the option too", refuses, "p4.tif", "9 channels", "--planes frames")

# Samples
for order, name in ORDERS.items():
    read_alike(f"TIFF samples of each type, {name}-endian", [
        tiff(f"{kind}.tif", array.astype(kind), byteorder=order, rowsperstrip=5)
        for kind, array in SAMPLES.items()], STACK)
    for layout in "CF":
        read_alike(f"NPY samples of each type, {name}-endian, in order {layout}", [
            npy(kind, array.astype(order + kind, order=layout)) for kind, array in SAMPLES.items()
        ], STACK)
read_alike("8-bit signed samples", [tiff("i1.tif", (STACK // 2).astype("i1")),
                                    npy("i1", (STACK // 2).astype("i1"))], STACK // 2)
check("compressed floats in colour", gives,
      "--depth=24 " + tiff("z.tif", COLORS / 255, compression="zlib"), COLORS)
check("floats are rounded, and may be a hair beyond black and white", gives,
      npy("hair", [[-1e-9, 0.5, 0.499, 1 + 1e-9]]), [[[0, 128, 127, 255]]])
for save in tiff, npy:
    for kind, value, *words in [("f4", numpy.nan, "NaN"), ("f2", numpy.inf, "inf"),
                                ("f8", 1.5, "1.5", "to 1 (white)"), ("f4", -0.25, "-0.25"),
                                ("i2", -1, " -1,"), ("i8", 256, "256", "to 255", "--bits 10"),
                                ("u4", 2 ** 32 - 1, "4294967295")]:
        array = numpy.zeros((5, H, W), kind)
        array[2, 3, 7] = value
        check(f"{value} as {kind} in a {save.__name__} file is named", refuses, save("bad", array),
              "[3]", "row 3, column 7", *words)
check("complex samples are refused", refuses, tiff("c.tif", FRAME.astype("c8")), "complex")

# Fewer bits than there is room for
SBIT = chunk(b"sBIT", b"\x0c")
read_alike("MaxSampleValue", [tiff("m12.tif", TWELVE, **most(4095)),
                              tiff("m10.tif", TWELVE // 4, **most(1023)),
                              tiff("m8.tif", STACK.astype("u2"), **most(255)),
                              tiff("ms.tif", TWELVE.astype("i2"), **most(4095))], STACK)
read_alike("but not one that the samples pass, or that is only their greatest", [
    tiff("left.tif", TWELVE * 16, **most(4095)), tiff("stat.tif", TWELVE * 16, **most(65280)),
    tiff("eight.tif", STACK, **most(255))], STACK)
RAW = FRAME.astype(int) * 4095 // 255
check("sBIT, with samples as the camera gave them", gives,
      write("raw.png", png(RAW.tolist(), 16, 0, extra=SBIT)), [FRAME], "levels are lost")
check("sBIT, with samples scaled as the standard asks, however dim", gives,
      write("dim.png", png((FRAME // 16 * 256).tolist(), 16, 0, extra=SBIT)) + " " +
      write("scaled.png", png((TWELVE[0] * 16).tolist(), 16, 0, extra=SBIT)), [FRAME // 16, FRAME])
check("12 bits with no tag are noted", gives, tiff("bare.tif", TWELVE), STACK // 16, "--bits 12",
      "levels are lost")
check("but not a dim frame among bright ones", gives,
      npy("mixed", [TWELVE[0] & 0xf00, TWELVE[1] * 16]), [FRAME // 16, STACK[1]])
read_alike("--bits, which leaves smaller samples alone", [
    "bare.tif", npy("b1", TWELVE), npy("b2", TWELVE.astype("i4")), npy("b3", STACK / 255 * 4095),
    npy("b4", STACK)], STACK, "--bits 12")
check("--bits 4 in bytes", gives, "--bits 4 " + npy("four", STACK // 16), STACK // 16 * 17)
check("--bits 16 overrules a tag", gives, "-q --bits 16 m12.tif", STACK // 16)
check("too few bits are refused", refuses, "--bits 10 bare.tif", "to 1023", "--bits 12")

# Masks
LOW = MASKS[:5] * numpy.arange(1, 6, dtype="u1").reshape(5, 1, 1)
check("low levels are not a mask", gives, tiff("low.tif", LOW), LOW, "stays level 1")
check("nor in separate files, wherever the 1 comes", gives,
      f"--keep-order {npy('l2', LOW[1])} {npy('l1', LOW[0])}", LOW[1::-1], "stays level 1")
EMPTY = numpy.concatenate([MASKS[:4], numpy.zeros((1, H, W), bool)])
check("a stack of 0 and 1 is one, with its empty frame", gives, npy("ones", EMPTY.astype(int)),
      EMPTY * 255, "mask")
check("and beside bool and floats, which have no say", gives,
      f"--keep-order ones.npy {npy('bool', MASKS)} {npy('real', STACK / 255)}",
      numpy.concatenate([EMPTY * 255, MASKS * 255, STACK]), "mask")
check("--literal", gives, "--literal ones.npy", EMPTY)
check("tifffile saves True as black, which is noted", gives, tiff("bool.tif", MASKS), ~MASKS * 255,
      "--invert")
check("unless it is told otherwise", gives, tiff("lit.tif", MASKS, photometric="minisblack"),
      MASKS * 255)
Image.fromarray(MASKS[0]).save("pillow.tif")
check("Pillow saves True as white", gives, "pillow.tif", MASKS[:1] * 255)

# Other colours
INKS = numpy.dstack([255 - COLORS[0], FRAME]).astype("u2") * 257
check("16-bit CMYK", lambda: gives("-q --depth=24 " + tiff("k.tif", INKS, photometric="separated"),
                                   [COLORS[0] * (1 - FRAME[..., None] / 255)], within=1))
PALETTED = Image.fromarray(COLORS[0]).quantize(200).convert("PA")
PALETTED.putalpha(Image.fromarray(FRAME))
PALETTED.save("pa.tif")
check("a palette with alpha", gives, "--depth=24 pa.tif",
      [(numpy.asarray(PALETTED.convert("RGB")) * (FRAME[..., None] / 255)).round()], "transparent")

# NPY
for version in (2, 0), (3, 0):
    with open(f"v{version[0]}.npy", "wb") as file:
        numpy.lib.format.write_array(file, FRAME, version)
read_alike("two dimensions, a last one of 1, and later versions", [
    npy("c", FRAME), npy("f", numpy.asfortranarray(FRAME)), npy("one", FRAME[..., None]),
    "v2.npy", "v3.npy"], [FRAME])
check("bool in Fortran order", gives, npy("bf", numpy.asfortranarray(MASKS)), MASKS * 255)
check("three frames are frames", gives, npy("three", STACK[:3]), STACK[:3])
check("a last dimension of 3 is colour, with a note", gives,
      "--depth=24 " + npy("rgb", COLORS[0]), COLORS[:1], "--planes frames")
check("or frames", gives, "--planes frames rgb.npy", COLORS[0].transpose(2, 0, 1))
GOOD = Path(npy("good", STACK)).read_bytes()
for what, name, *words in [
    ("pickled objects", npy("o", numpy.array([[{}, []]], object)), "pickled"),
    ("records", npy("r", numpy.zeros((2, 2), [("a", "u1")])), "records"),
    ("complex numbers", npy("x", FRAME.astype("c16")), "'<c16'"),
    ("text", npy("t", [["a"]]), "'<U1'"),
    ("one dimension", npy("d1", FRAME[0]), "1 dimension;"),
    ("four dimensions", npy("d4", STACK.reshape(3, 3, H, W)), "4 dimensions"),
    ("no frames", npy("e", STACK[:0]), "empty"),
    ("a missing byte", write("s.npy", GOOD[:-1]), "cut short"),
    ("a second array", write("2.npy", GOOD * 2), f"{len(GOOD)} bytes more"),
    ("a damaged header", write("h.npy", GOOD.replace(b"shape", b"shope")), "'shape'"),
    ("an unknown version", write("v.npy", GOOD[:6] + b"\4" + GOOD[7:]), "version 4"),
    ("endless frames", write("n.npy", GOOD.replace(b"(9, ", b"(9" + b"9" * 30 + b", ")), "limit"),
]:
    check(f"an NPY file with {what} is refused", refuses, name, *words)


def pipes(name):
    with subprocess.Popen(["cat", name], stdout=subprocess.PIPE) as cat:
        subprocess.run(["dlpctl", "-q", "convert", "-", "piped"], stdin=cat.stdout, check=True,
                       stdout=subprocess.DEVNULL)
    gives("piped", STACK)


check("a TIFF stack on a pipe", pipes, "ij-u1.tif")
check("an array in Fortran order on a pipe", pipes, "f8.npy")


# JPEG
def jpeg(name, image, **options):
    image.save(name, "JPEG", **options)
    return numpy.asarray(ImageOps.exif_transpose(Image.open(name)).convert("RGB"))


def exif(orientation, order):
    return b"Exif\0\0" + {"<": b"II", ">": b"MM"}[order] + struct.pack(
        order + "HIHHHIHHI", 42, 8, 1, 274, 3, 1, orientation, 0, 0)


PHOTO = Image.fromarray(levels(16, 16, 3))
WANTED = [jpeg("0.jpg", PHOTO.convert("L")), jpeg("1.jpg", PHOTO, progressive=True),
          jpeg("2.jpg", PHOTO.convert("CMYK"))]
WANTED += [jpeg(f"{2 + way}.jpg", PHOTO, exif=exif(way, "<>"[way % 2])) for way in range(1, 9)]
check("JPEG in grey, progressive, CMYK and each orientation, with one note", lambda: gives(
    "--depth=24 " + " ".join(f"{number}.jpg" for number in range(11)), WANTED,
    "0.jpg and 10 more: JPEG is lossy", within=1))
check("a short JPEG is refused", refuses, write("s.jpg", Path("3.jpg").read_bytes()[:-40]),
      "cut short")
jpeg("dim.jpg", Image.new("L", (8, 8), 1), quality=100)
check("JPEG's noise is no mask", gives, "dim.jpg", numpy.ones((1, 8, 8)), "lossy")
done_testing()
