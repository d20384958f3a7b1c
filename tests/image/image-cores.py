# SPDX-License-Identifier: MIT
"""Decoding on all cores gives what one core gives, and the check's short cuts miss nothing."""

import os

import numpy
from PIL import Image

from slicers import picture, pictures, unpacked, zipped
from stacks import convert, generator, gives, levels, refuses
from tap import check, done_testing

# The first images take the longest, so later ones are ready before them.
MANY = [levels(6, 8).repeat(scale, 0).repeat(scale, 1) for scale in (1, 200, 100, *[1] * 97)]
WANTED = [layer[::len(layer) // 6, ::len(layer) // 6] for layer in MANY]
FILES = pictures("{}.png", 0, MANY)
DAMAGED = {**FILES, "1.png": FILES["1.png"][:-20], "3.png": FILES["3.png"][:-20]}
MASKS = [levels(6, 8) % 2 for _ in range(50)]
CORES = os.sched_getaffinity(0)

for what, cores in ("all cores", CORES), ("one core", {min(CORES)}):
    os.sched_setaffinity(0, cores)
    for pack in zipped, unpacked:
        check(f"images keep their order on {what}, {pack.__name__}", gives,
              f"--size 8x6 --fit scale {pack(FILES)}", WANTED)
        check("the first fault is the one that is told", refuses,
              f"--size 8x6 --fit scale {pack(DAMAGED)}", "/1.png: the PNG image is damaged")
    check("masks are judged all together", gives, zipped(pictures("{}.png", 0, MASKS)),
          numpy.array(MASKS) * 255, "0.png and 49 more")
    check("even by the last image", gives,
          zipped({**pictures("{}.png", 0, MASKS), "50.png": picture(MANY[0])}), [*MASKS, MANY[0]],
          "0.png and 49 more: its 1 stays level 1")
os.sched_setaffinity(0, CORES)


def notes_each_blank_result(options):
    """Small lit and dark patches, of which some are cut off or averaged away."""
    patches = numpy.zeros((300, 24, 37), "u1")
    for number, layer in enumerate(patches):
        y, x, height, width = generator.integers([0, 0, 1, 1], [24, 37, 12, 12])
        layer[y:y + height, x:x + width] = 255
        layer ^= 255 * (number % 2)
    frames, said = convert(f"{options} {zipped(pictures('{}.png', 0, patches))}")
    dark, lit = ((frames == level).all(axis=(1, 2)).sum() for level in (0, 255))
    assert 1 < dark < 299, dark
    for count, words in (dark, "will be dark"), (lit, "will be lit"):
        note = "".join(line for line in said if words in line)
        assert f" and {count - 1} more: " in note if count > 1 else bool(note) == count, said


Image.fromarray(numpy.linspace([90] * 9, [255] * 9, 6).astype("u1")).save("dim.png")
for options in ("--size 9x6 --fit crop", "--size 9x6 --fit scale",
                "--size 8x7 --fit crop --rotate 90",
                "--size 6x9 --fit scale --rotate 270 --invert",
                "--size 9x6 --fit scale --depth 1 --mask dim.png"):
    check(f"every blank result of {options} is noted", notes_each_blank_result, options)
done_testing()
