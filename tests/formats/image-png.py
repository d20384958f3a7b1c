# SPDX-License-Identifier: MIT
"""PNG's filters and checksums, and the tables that ImageJ leaves in a TIFF file."""

import struct
import zlib
from pathlib import Path

import numpy
import tifffile
from PIL import Image

from pictures import chunk, png_header
from stacks import gives, levels, refuses
from tap import check, done_testing

HEIGHT, WIDTH = 20, 150


def write(data, kind=0, bits=8, end=chunk(b"IEND", b"")):
    """The data is split over two chunks."""
    Path("a.png").write_bytes(png_header((WIDTH, HEIGHT), bits, kind) + chunk(b"IDAT", data[:9]) +
                              chunk(b"IDAT", data[9:]) + end)
    return "a.png"


def filtered(filters, size):
    """Any bytes are valid. These are noise with long runs of zeros, as a layer has."""
    rows = levels(HEIGHT, size) * (levels(HEIGHT, size) < 5)
    rows[::4] = levels(*rows[::4].shape)
    return b"".join(bytes([filters[y % len(filters)], *row]) for y, row in enumerate(rows))


def is_as_pillow_reads_it(filters, kind, bits, size):
    name = write(zlib.compress(filtered(filters, size)), kind, bits)
    gives(f"--depth=24 {name}", [numpy.asarray(Image.open(name).convert("RGB"))])


for filters in (0,), (1,), (2,), (3,), (4,), (4, 1, 3, 0, 2):
    for what, *form in ("grey", 0, 8, WIDTH), ("RGB", 2, 8, 3 * WIDTH), ("1-bit", 0, 1, 19):
        check(f"{what} with the filters {filters}", is_as_pillow_reads_it, filters, *form)

GRAY = levels(HEIGHT, WIDTH)
ROWS = b"".join(b"\0" + row.tobytes() for row in GRAY)
DATA = zlib.compress(ROWS, 0)
BAD_END = struct.pack(">I4sI", 0, b"IEND", 0)
check("a wrong checksum of IEND is only noted", lambda: gives(write(DATA, end=BAD_END), [GRAY],
                                                              "IEND"))
for what, end in ("", chunk(b"IEND", b"")), (" with that too", BAD_END):
    for fault, data in [("a changed pixel in a sound chunk", DATA[:99] + b"xy" + DATA[101:]),
                        ("an unknown filter", zlib.compress(b"\5" + ROWS[1:])),
                        ("a row too few", zlib.compress(ROWS[:-WIDTH - 1]))]:
        check(f"{fault} is refused{what}", refuses, write(data, end=end), "damaged")
    whole = Path(write(DATA, end=end)).read_bytes()
    Path("a.png").write_bytes(whole[:-14] + bytes([whole[-14] ^ 1]) + whole[-13:])
    check(f"a wrong checksum of the pixels is refused{what}", refuses, "a.png", "CRC")

RAMP = numpy.arange(256, dtype="u2") << 8
STACK = levels(2, HEIGHT, WIDTH)
RED, INVERTED = numpy.array([RAMP, RAMP * 0, RAMP * 0]), numpy.array([RAMP[::-1]] * 3)
COLORS = levels(3, 256)


def saved(table, imagej=True):
    tifffile.imwrite("a.tif", STACK, imagej=imagej, colormap=table, photometric="palette")
    return "a.tif"


check("ImageJ's display table leaves the values of every page", gives, saved(RED), STACK)
check("another program's palette is followed", gives, f"--depth=24 {saved(RED, False)}",
      numpy.stack([STACK, STACK * 0, STACK * 0], -1))
check("and so are ImageJ's real colours", gives, f"--depth=24 {saved(COLORS.astype('u2') << 8)}",
      COLORS.T[STACK])
check("its inverting table is followed, with a note", gives, saved(INVERTED), 255 - STACK,
      "--invert")
tifffile.imwrite("a.tif", GRAY, photometric="miniswhite", description="ImageJ=1.54f\n",
                 metadata=None)
check("also where it is saved as white is zero", gives, "a.tif", [255 - GRAY], "--invert")
done_testing()
