# SPDX-License-Identifier: MIT
"""The demo shows what it says it shows."""
# kernels: stock
# timeout: 900

import os
import random
import sys
from pathlib import Path

from PIL import Image
from tap import SEED, check, done_testing, expect_eq, run

os.environ["PYTHONPATH"] = os.environ["DLPC_TEST_TOP"] + "/tools"
# The demo builds and runs its own tools, without sanitizers.
del os.environ["LD_LIBRARY_PATH"]


def demo(*arguments, status=0):
    return run(sys.executable, "-m", "board.demo", *arguments, status=status)


def gray_code():
    demo("--output", "own")
    for bit in range(10):
        row = bytes(255 * ((x ^ x >> 1) >> bit & 1) for x in range(1024))
        expect_eq(Image.open(f"own/dlpc200-{10 - bit:03}.png").tobytes(), row * 768)


def flips():
    plain, flipped, _, _, solid, _ = (Image.open(f"own/dlpc4422-{number:03}.png")
                                      for number in range(1, 7))
    expect_eq(flipped.tobytes(), plain.rotate(180).tobytes())
    expect_eq(solid.getcolors(), [(1920 * 1080, round(700 / 1023 * 255))])


def every_part():
    parts = Path(os.environ["DLPC_TEST_TOP"], "tools/board/demo").glob("*.sh")
    for name in {part.stem for part in parts} - {"common"}:
        pictures = [Image.open(path).tobytes() for path in Path("own").glob(f"{name}-*.png")]
        assert len(set(pictures)) == len(pictures) >= (2 if name == "video" else 6), name
    Image.open("own/demo.png").verify()


def own_images():
    source = random.Random(SEED)
    images = {name: Image.frombytes("1", (1024, 768), source.randbytes(98304))
              for name in ("it's b.bmp", "a.png")}
    for name, image in images.items():
        image.save(name)
    demo("--output", "mine", *images)
    for number, image in enumerate(images.values(), 1):
        expect_eq(Image.open(f"mine/dlpc200-{number:03}.png").tobytes(),
                  image.convert("L").tobytes())


def own_picture():
    picture = Image.frombytes("RGB", (1920, 1080), random.Random(SEED).randbytes(1920 * 1080 * 3))
    picture.save("color.bmp")
    page = Image.new("1", (1024, 768), 1)
    page.save("stack.tif", save_all=True, append_images=[page])
    demo("--output", "color", "stack.tif", "color.bmp")
    expect_eq([path.name for path in Path("color").glob("video-*")], ["video-001.png"])
    expect_eq(Image.open("color/video-001.png").tobytes(), picture.tobytes())


check("the mirrors show a Gray code", gray_code)
check("the DLPC4422 flips its picture and shows a solid field", flips)
check("each controller shows different pictures", every_part)
check("the user's images arrive, in the order given", own_images)
check("the user's picture goes to the DLPC4422 bit for bit, and a stack does not", own_picture)
check("a missing image is named", lambda: "none.png" in demo("none.png", status=1).stderr)
done_testing()
