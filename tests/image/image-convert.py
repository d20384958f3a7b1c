# SPDX-License-Identifier: MIT
"""The processing that load, show and convert share, and the order of their images."""

import json
import os
import signal
import socket
import subprocess
from pathlib import Path

from PIL import Image, ImageOps, ImageStat

from pictures import expect_picture, noise, top_bits
from tap import check, done_testing, expect_eq, run

SIZE = 40, 30
GRAY, BITS = noise(SIZE), noise(SIZE, 1)


def converts(image, options, wanted, words=""):
    image.save("in.png")
    said = run("dlpctl", "convert", *options.split(), "in.png", "out.png").stderr
    expect_picture("out.png", wanted)
    assert words in said if words else not said, said


def fails(status, arguments, *words):
    GRAY.save("in.png")
    said = run("dlpctl", "convert", *arguments.split(), status=status).stderr
    assert all(word in said for word in words), said
    expect_picture("in.png", GRAY)


def on_black(image, size):
    canvas = Image.new(image.mode, size)
    canvas.paste(image, ((size[0] - image.width) // 2, (size[1] - image.height) // 2))
    return canvas


def enlarged(image, factor):
    return image.resize((image.width * factor, image.height * factor), Image.Resampling.NEAREST)


for depth in 1, 3, 7:
    check(f"depth {depth} keeps the top bits and says so", converts, GRAY, f"--depth {depth}",
          top_bits(GRAY, depth), "levels are lost")
check("exact levels are no loss", converts, top_bits(GRAY, 3), "--depth 3", top_bits(GRAY, 3))
check("nor are levels with zeros below", converts, GRAY.point(lambda value: value & 0xc0),
      "--depth 2", top_bits(GRAY, 2))
check("a dim picture that goes dark is noted", converts, GRAY.point(lambda value: value // 3),
      "--depth 1", Image.new("L", SIZE), "every mirror will be dark")
check("--quiet drops the notes", converts, GRAY, "-q --depth 1", top_bits(GRAY, 1))
ABOVE = GRAY.point(lambda value: 255 * (value >= 40))
check("--threshold", converts, GRAY, "--threshold 40", ABOVE)
check("--threshold at 8 bits", converts, GRAY, "--threshold 40 --depth 8", ABOVE)
check("--threshold with --invert", converts, GRAY, "--threshold 40 --invert",
      ImageOps.invert(ABOVE))
check("--invert", converts, GRAY, "--invert", ImageOps.invert(GRAY))
for angle, turn in ("90", "ROTATE_270"), ("180", "ROTATE_180"), ("-90", "ROTATE_90"):
    check(f"--rotate {angle} is clockwise", converts, GRAY, f"--rotate={angle}",
          GRAY.transpose(Image.Transpose[turn]))
check("--fit center", converts, GRAY, "--size 51x40 --fit center", on_black(GRAY, (51, 40)))
check("a border stays dark under --invert", converts, GRAY, "--size 50x40 --fit centre --invert",
      on_black(ImageOps.invert(GRAY), (50, 40)))
check("--fit crop cuts one way and pads the other", converts, GRAY, "--size 20x40 --fit crop",
      on_black(GRAY.crop((10, 0, 30, 30)), (20, 40)))
check("--fit scale enlarges and keeps the shape", converts, GRAY, "--size 200x90 --fit scale",
      on_black(enlarged(GRAY, 3), (200, 90)))
check("--fit scale averages", converts, Image.frombytes("L", (3, 3), bytes([0, 90, 180] * 3)),
      "--size 2x4 --fit scale",
      on_black(Image.frombytes("L", (2, 2), bytes([30, 150] * 2)), (2, 4)))
check("black and white stays so when scaled", converts,
      Image.frombytes("L", (3, 3), bytes([0, 255, 255] * 3)), "--size 2x2 --fit scale --depth 8",
      Image.frombytes("L", (2, 2), bytes([0, 255] * 2)))
COLOR = noise(SIZE, mode="RGB")
check("colour survives at depth 24", converts, COLOR, "--size 80x60 --fit scale --depth 24",
      enlarged(COLOR, 2))
check("--fit with no size is for a DLPC200", converts, BITS, "--fit center",
      on_black(BITS, (1024, 768)), "1024x768")
check("--diamond takes each mirror's own pixel", converts, GRAY, "--size 20x30 --diamond",
      Image.frombytes("L", (20, 30), bytes(GRAY.getpixel((2 * x + y % 2, y))
                                           for y in range(30) for x in range(20))))
DOT = Image.new("L", SIZE)
DOT.putpixel((1, 0), 255)
for option in "--fit crop", "--fit scale", "--diamond":
    check(f"a dot that {option} loses is noted", converts, DOT, f"--size 20x30 {option}",
          Image.new("L", (20, 30)), "every mirror will be dark")
check("a black image has nothing to lose", converts, Image.new("L", SIZE),
      "--size 20x30 --fit crop", Image.new("L", (20, 30)))


def dithers(options, levels):
    Image.new("L", (64, 64), 70).save("flat.png")
    run("dlpctl", "convert", "--dither", "--size=80x80", "--fit=center", *options, "flat.png",
        "out.png")
    result = Image.open("out.png").convert("L")
    inside = result.crop((8, 8, 72, 72))
    expect_eq(set(inside.getdata()), levels)
    assert abs(ImageStat.Stat(inside).mean[0] - 70) < 2
    expect_eq(result.tobytes(), on_black(inside, (80, 80)).tobytes())


check("--dither keeps the mean, and the border clean", dithers, [], {0, 255})
check("--dither at 2 bits", dithers, ["--depth=2"], {0, 85})

for name, status, arguments, *words in [
    ("a small image", 1, "--size 64x48 in.png x.png", "40x30", "64x48", "--fit center"),
    ("a large image", 1, "--size 32x48 in.png x.png", "40x30", "32x48", "scale or --fit crop"),
    ("a large image to centre", 1, "--size 32x48 --fit center in.png x.png", "--fit crop"),
    ("a transposed image", 1, "--size 30x40 in.png x.png", "transposed", "--rotate 90"),
    ("a needless turn", 1, "--size 40x30 --rotate 90 in.png x.png", "once rotated", "without"),
    ("a wrong size for --diamond", 1, "--diamond in.png x.png", "1216x684"),
    ("a depth of 9", 1, "--depth 9 in.png x.png", "1 to 8"),
    ("a missing file", 1, "missing.png x.png", "missing.png", "No such file"),
    ("a device file", 1, "/dev/null x.png", "device"),
    ("a missing output folder", 1, "in.png missing/x.png", "missing/x.png", "No such file"),
    ("a folder inside a file", 1, "in.png in.png/a/b", "cannot create"),
    ("grey in a .pbm file", 1, "in.png x.pbm", "black and white"),
    ("overwriting the input", 2, "in.png ./in.png", "both an input and the output"),
    ("no output", 2, "in.png", "needs an output"),
    ("JPEG output", 2, "in.png x.jpg", ".png"),
    ("two images in one file", 2, "in.png in.png x.png", "name a folder"),
    ("a threshold with dithering", 2, "--dither --threshold 9 in.png x.png", "choose one"),
    ("a threshold of 0", 2, "--threshold 0 in.png x.png", "1 to 255"),
    ("an unknown fit", 2, "--fit stretch in.png x.png", "center, scale or crop"),
    ("an odd angle", 2, "--rotate 45 in.png x.png", "90, 180 or 270"),
    ("a bad size", 2, "--size 40 in.png x.png", "WIDTHxHEIGHT"),
    ("a bad format", 2, "--format gif in.png x", "png, bmp"),
]:
    check(f"{name} is refused", fails, status, arguments, *words)


def writes(image, ending):
    image.save("in.png")
    run("dlpctl", "convert", *["--depth=24"] * (image.mode == "RGB"), "in.png", f"out.{ending}")
    expect_picture(f"out.{ending}", image)


for ending, image in [("bmp", noise((13, 5), 1)), ("BMP", GRAY), ("bmp", COLOR), ("pgm", GRAY),
                      ("pbm", noise((13, 5), 1)), ("ppm", GRAY), ("pnm", COLOR)]:
    check(f"Pillow reads a .{ending} file of {len(set(image.getdata()))} colours", writes, image,
          ending)


def make_files(folder, names):
    os.makedirs(folder, exist_ok=True)
    for name in names:
        BITS.save(f"{folder}/{name}", "PNG")


def orders(arguments, wanted):
    done = run("dlpctl", "--json", "convert", *arguments.split(), "-o", "ordered")
    stems = [Path(file).stem[5:] for file in json.loads(done.stdout)["files"]]
    expect_eq(" ".join(stems), wanted)
    assert " ".join(f"{stem}.png" for stem in stems) in " ".join(done.stderr.split()), done.stderr


make_files("set", ["img10.png", "img2.png", "IMG3.png", "img1.png", "img02.png", "img2-b.png"])
make_files(".", ["a1.png", "a2.png", "a10.png", "b1.png", "Z.png"])
check("a folder is in natural order", orders, "set", "img1 img02 img2 img2-b IMG3 img10")
check("so are names in C's order", orders, "Z.png a1.png a10.png a2.png b1.png", "Z a1 a2 a10 b1")
check("and in a locale's order", orders, "a10.png a1.png a2.png", "a1 a2 a10")
check("an order that was typed is kept", orders, "b1.png a2.png a10.png a1.png", "b1 a2 a10 a1")
check("--keep-order", orders, "--keep-order a1.png a10.png a2.png", "a1 a10 a2")


def long_series():
    make_files("long", [f"p{number}.png" for number in range(40) if number != 20])
    said = run("dlpctl", "convert", "long", "long-out").stderr
    assert "39 images in long/: p0.png ... p19.png p21.png ... p39.png" in " ".join(said.split())


def skips_others():
    make_files("mixed", ["1.png", "2.png", ".hidden.png"])
    os.mkdir("mixed/old")
    Path("mixed/notes.txt").write_text("exposure: 3 ms")
    done = run("dlpctl", "convert", "mixed", "mixed-out")
    assert "notes.txt and 1 more: skipped" in done.stderr, done.stderr
    expect_eq(len(done.stdout.split()), 2)


def stops_for(name, data, words):
    make_files(name, ["1.png", "3.png"])
    Path(name, name).write_bytes(data)
    assert words in run("dlpctl", "convert", name, "nothing", status=1).stderr
    assert not os.path.exists("nothing")


def notes_once():
    os.mkdir("colours")
    for number in range(3):
        COLOR.save(f"colours/{number}.png")
    said = run("dlpctl", "convert", "colours", "colours-out").stderr
    expect_eq(said.count("colour is lost"), 1)
    assert "colours/0.png and 2 more" in said


def reads_pipe():
    big = noise((400, 300))
    big.save("big.tif")
    subprocess.run(["dlpctl", "convert", "-", "piped.png"], input=Path("big.tif").read_bytes(),
                   check=True, capture_output=True)
    expect_picture("piped.png", big)


def reads_socket():
    GRAY.save("in.png")
    ours, theirs = socket.socketpair()
    ours.sendall(Path("in.png").read_bytes())
    ours.close()
    subprocess.run(["dlpctl", "convert", "-", "sent.png"], stdin=theirs, check=True)
    expect_picture("sent.png", GRAY)


def replaces_through_link():
    Path("target").touch(0o600)
    Path("link.png").symlink_to("target")
    run("dlpctl", "convert", "in.png", "link.png")
    expect_picture("target", GRAY)
    expect_eq(Path("target").stat().st_mode & 0o777, 0o600)


def leaves_no_draft_in_sight():
    os.mkdir("cut")
    run("sh", "-c", "ulimit -c 0; ulimit -f 1; exec dlpctl generate solid --size 99x99 "
        "-o cut/a.pgm", status=-signal.SIGXFSZ)
    expect_eq([name[0] for name in os.listdir("cut")], ["."])


def warns_of_older_set():
    said = [run("dlpctl", "generate", "phase", "--size=64x8", f"--steps={steps}", "-o", "p").stderr
            for steps in (6, 6, 4)]
    assert said[:2] == ["", ""] and "has 6 in place of 4" in said[2], said


def spares_terminal():
    make_files("e\x1b", ["1\x1b.png", "2.png"])
    ours, theirs = os.openpty()
    subprocess.run(["dlpctl", "convert", "e\x1b", "shown"], stdout=theirs, stderr=theirs,
                   check=True)
    said = b""
    while b"0001-2.png" not in said:
        said += os.read(ours, 4096)
    assert b"in e?/: 1?.png" in said and b"0000-1?.png" in said, said


check("a long series is shown by its ends and gaps", long_series)
check("a folder's other files are skipped, with a note", skips_others)
check("but not a JPEG", stops_for, "2", b"\xff\xd8\xff\xe0", "JPEG")
check("nor an empty image", stops_for, "2.png", b"", "empty")
check("a last file that is damaged stops all", stops_for, "4.png",
      Path("a1.png").read_bytes()[:-20], "4.png/4.png")
os.mkdir("empty")
check("an empty folder is refused", fails, 1, "empty x.png", "no images")
check("one note covers many files", notes_once)
check("a pipe can be read", reads_pipe)
check("and a socket", reads_socket)
check("a file that is replaced keeps its links and mode", replaces_through_link)
check("a write that is killed leaves nothing that a load would take", leaves_no_draft_in_sight)
check("images from an earlier run are pointed out", warns_of_older_set)
check("names cannot control a terminal", spares_terminal)
check("--json counts after a mistake too", lambda: '{"error":"--depth' in run(
    "dlpctl", "convert", "--depth=x", "--json", "a", "b", status=2).stdout)
done_testing()
