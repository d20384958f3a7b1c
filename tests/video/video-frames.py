# SPDX-License-Identifier: MIT
"""Packing and unpacking frames, against numpy; the probe frame; and stream's usage."""

import itertools
import os
import tempfile
from pathlib import Path

import numpy
from PIL import Image

from tap import check, done_testing, expect_eq, run
from video import encode, names, noise, pack, random

TOP = Path(os.environ["DLPC_TEST_TOP"])
GREY = ["g0", "r0", "b0"]


def save(images):
    folder = Path(tempfile.mkdtemp())
    for index, image in enumerate(images):
        (folder / f"{index:03}.png").write_bytes(encode(image))
    return folder


def convert(source, *options, mode="RGB"):
    listed = run("dlpctl", "convert", *options, source, tempfile.mkdtemp()).stdout
    return [numpy.asarray(Image.open(name).convert(mode)) for name in listed.splitlines()]


def same(got, wanted):
    expect_eq(len(got), len(wanted))
    for index, (ours, theirs) in enumerate(zip(got, wanted)):
        assert numpy.array_equal(ours, theirs), f"image {index} differs"


def widths(store):
    """Below, at and above the 128 pixels that are packed at once."""
    for width in 1, 7, 127, 128, 129, 395, 2048, 4231:
        planes = noise(26, 3, width, levels=2)
        same(convert(save(store(planes)), "--pack"), pack(planes, names("grb")))


def orders():
    planes = noise(24, 4, 136, levels=2)
    source = save(planes.astype(bool))
    shuffled = list(random.permutation(names("rgb")))
    for text, order in (("dlpc200", names("grb")), ("LightCrafter", names("brg")),
                        ("RGB", names("rgb")), ("brg-interleaved", names("brg", True)),
                        (",".join(shuffled), shuffled), (", ".join(shuffled).upper(), shuffled)):
        same(convert(source, "--pack", "--order", text), pack(planes, order))


def lightcrafter():
    planes = noise(10, 684, 608, levels=2)
    same(convert(save(planes.astype(bool)), "--pack"), pack(planes, names("brg")))


def grey():
    planes = noise(7, 5, 200)
    source = save(planes)
    same(convert(source, "--pack"), pack(planes, GREY))
    same(convert(source, "--pack", "--order", "brg-interleaved"), pack(planes, ["b0", "r0", "g0"]))
    same(convert(source, "--pack", "--depth", "1"), pack(planes >> 7, names("grb")))


def unpacks():
    planes = noise(48, 3, 131, levels=2)
    order = names("bgr", True)
    same(convert(save(pack(planes, order)), "--unpack", "--order", "bgr-interleaved", mode="L"),
         planes * 255)
    planes = noise(6, 3, 131)
    same(convert(save(pack(planes, GREY)), "--unpack", "--depth", "8", mode="L"), planes)


def unpacks_a_grey_frame():
    frame = noise(4, 9)
    same(convert(save([frame]), "--unpack", mode="L"),
         [(frame >> bit & 1) * 255 for _ in "grb" for bit in range(8)])


def probe():
    run("dlpctl", "generate", "probe", "--size", "104x27", "-o", "probe.png")
    planes = dict(zip(names("rgb"), convert("probe.png", "--unpack", "--order", "rgb", mode="L")))
    glyphs = {}
    for (color, bit), plane in planes.items():
        top, left = 9 * "rgb".index(color), 13 * int(bit)
        cell = plane[top:top + 9, left:left + 13]
        expect_eq(cell.sum(), plane.sum())
        for symbol, glyph in (color, cell[1:8, 1:6]), (bit, cell[1:8, 7:12]):
            assert glyph.any() and numpy.array_equal(glyphs.setdefault(symbol, glyph), glyph)
    assert not any(numpy.array_equal(*pair) for pair in itertools.combinations(glyphs.values(), 2))
    expect_eq(["".join(" #"[dot > 0] for dot in row) for row in planes["r7"][1:8, 92:103]],
              ["####  #####", "#   #     #", "#   #    # ", "####    #  ", "# #    #   ",
               "#  #   #   ", "#   #  #   "])
    assert "at least 104x27" in run("dlpctl", "generate", "probe", "--size", "64x64",
                                    status=2).stderr


def refuses(*cases):
    for arguments, words in cases:
        said = run("dlpctl", *arguments.split(), status=2).stderr
        assert words in said, said


def without_libdrm():
    Path("main.c").write_text("""#include <errno.h>\n#include <stdio.h>\n#include <dlpc/video.h>
        int main(void) { int err = dlpc_list_video_outputs(0, 0, 0);
                         puts(dlpc_error()); return err != -ENOSYS; }""")
    library = TOP / "tools/libdlpc"
    run("gcc", f"-I{TOP}/include", "main.c", library / "video/no-libdrm.c",
        library / "video/ports.c", library / "base/error.c")
    assert "built without it; install libdrm" in run("./a.out").stdout


os.environ.pop("DLPC_VIDEO", None)
some = save(noise(25, 2, 8, levels=2).astype(bool))
all_bits = ",".join(names("grb"))
check("1-bit files of any width are packed", widths, lambda planes: planes.astype(bool))
check("so are 8-bit files that are black and white", widths, lambda planes: planes * 255)
check("and a mixture", widths, lambda planes: [planes[0] * 255, *planes[1:].astype(bool)])
check("each form of an order", orders)
check("a LightCrafter's size has its order", lightcrafter)
check("three grey planes", grey)
check("frames are unpacked", unpacks)
check("also one that happens to be grey", unpacks_a_grey_frame)
check("each bit of the probe frame shows its own name", probe)
check("bad orders are refused", refuses,
      *((f"convert --pack --order={order} {some} out", words) for order, words in (
          ("", "names 0 bits"), ("rg", "cannot read 'rg'"), ("rrb", "cannot read 'rrb'"),
          ("rgb-", "cannot read"), ("g0,g1", "names 2 bits"), ("g8", "cannot read 'g8'"),
          (all_bits + ",g0", "names g0 twice"))))
check("convert's wrong usage", refuses,
      (f"convert --pack --unpack {some} out", "one of --pack and --unpack"),
      (f"convert --order rgb {some} out", "one of --pack and --unpack"),
      (f"convert --pack --depth 4 {some} out", "1 or 8, not 4"),
      (f"convert --pack {some} out.png", "one image, not 2"))
check("stream's wrong usage", refuses,
      (f"stream {some}", "needs --video"), ("stream", "needs one of"),
      (f"stream --probe {some}", "needs one of"), ("stream --raw yuv", "rgb24, gray or monob"),
      ("stream --raw gray --loop", "only once"), ("stream --raw gray --invert", "apply to files"),
      ("stream --probe --loop --passes 2", "no --passes"), ("stream --depth 4", "1, 8 or 24"),
      ("stream --buffers 2", "from 3 to 1024"), (f"show --as-is {some}", "need --video"),
      *((f"stream --mode {mode}", "--mode is") for mode in ("640", "640x", "0x5", "8x8@", "@6x")))
check("a build without libdrm says so", without_libdrm)
done_testing()
