# SPDX-License-Identifier: MIT
"""A print job's layers, times and rests come from its own list, zipped or unpacked."""

import os
from pathlib import Path

import numpy
import tifffile

from slicers import (HEIGHT, KINDS, LAYERS, WIDTH, chitubox, dumped, nanodlp, picture, pictures,
                     prusa, unpacked, uvj, workshop, zipped, zipped_again)
from stacks import gives, refuses
from tap import check, done_testing, run

TOP, BUILD = Path(os.environ["DLPC_TEST_TOP"]), Path(os.environ["DLPC_TEST_BUILD"])
# Prints what a plan is made of: for one path, or for any other arguments as a plan's names.
Path("layers.c").write_text("""#include <stdio.h>
    #include "sequence/layers.h"
    int main(int argc, char *argv[]) {
        struct dlpc_canvas canvas = { .depth = 8 };
        struct dlpc_sequence *s;
        int err = dlpc_sequence_new(&s);
        if (argc == 2)
            err = dlpc_sequence_add_path(s, argv[1]);
        for (int i = 1; !err && argc > 2 && i < argc; i++)
            err = dlpc_sequence_add_named(s, argv[i]);
        err = err || dlpc_sequence_check_exposable(s) || dlpc_sequence_check(s, &canvas);
        for (unsigned int i = 0; !err && i < dlpc_sequence_count(s); i++) {
            struct dlpc_layer_rests rests = dlpc_sequence_layer_rests(s, i);
            struct dlpc_layer_times times = { 0 };
            struct dlpc_image *image;
            if (dlpc_sequence_layer_times(s, i, &times))
                fprintf(stderr, "%s\\n", dlpc_error());
            if (dlpc_sequence_get(s, i, &canvas, &image))
                return 2;
            printf("%s %d %g %g %g\\n", dlpc_sequence_name(s, i), dlpc_image_pixels(image)[1],
                   times.layer_us / 1e3, rests.before_us / 1e3, rests.after_us / 1e3);
            dlpc_image_free(image);
        }
        if (err)
            fprintf(stderr, "%s\\n", dlpc_error());
        dlpc_sequence_free(s);
        return !!err;
    }""")
run("cc", "-fsanitize=address,undefined", f"-I{TOP}/include", f"-I{TOP}/tools/libdlpc", "-o",
    "layers", "layers.c", BUILD / "libdlpc.a",
    *run("make", "-s", "-C", TOP / "tools", "print-libs").stdout.split(),
    *["-lgcov"] * ("coverage" in str(BUILD)))


def table(*arguments):
    rows = [line.split() for line in run("./layers", *arguments).stdout.splitlines()]
    return [(name, *map(float, numbers)) for name, *numbers in rows]


def timed(path, times, before=(0,) * 4, after=(0,) * 4):
    got = [row[2:] for row in table(path)]
    assert got == [*zip(times, before, after)], got


def untimed(path, *words, count=4):
    """Its pictures can still be exposed, for a time that the caller gives."""
    done = run("./layers", path)
    assert done.stderr.count("give dlpc_job.time_us") == count, done.stderr
    assert all(word in done.stderr for word in words), done.stderr


def doubted(files, *words):
    untimed(zipped(files), *words)
    said = run("dlpctl", "convert", zipped(files), "-o", "out").stderr
    assert all(word in said for word in words), said


def without(files, *layers):
    names = [name for name in files if name.endswith(".png")]
    return {name: data for name, data in files.items() if name not in [names[i] for i in layers]}


def edited(files, old, new, count=-1):
    name = next(iter(files))
    assert old.encode() in files[name]
    return {**files, name: files[name].replace(old.encode(), new.encode(), count)}


def saved_as(files, encoding, line_end):
    return {name: data if name.endswith(".png") else
            data.decode().replace("\n", line_end).encode(encoding) for name, data in files.items()}


def is_found_again(path):
    rows = table(path)
    wanted = [rows[index] for index in (3, 0, 3, 1)]
    assert table(*(row[0] for row in wanted)) == wanted


TIMES = {prusa: [(200, 125, 50, 50)], chitubox: [(200, 200, 50, 70), (10,) * 4],
         workshop: [(200, 200, 50, 70)], nanodlp: [(200, 200, 50, 50), (3, 3, 1, 1), (4, 4, 2, 2)],
         uvj: [(200, 200, 50, 70), (0,) * 4, (0, 0, 3, 3)]}
for kind in KINDS:
    for pack in zipped, unpacked, zipped_again:
        what = f"{kind.__name__}, {pack.__name__}:"
        check(f"{what} its layers, and no other picture", gives,
              pack({**kind(), "0a.png": picture(LAYERS[0])}), LAYERS, "0a.png: skipped, not among")
        check(f"{what} its times and rests", timed, pack(kind()), *TIMES[kind])
        check(f"{what} a hole is refused", refuses, pack(without(kind(), 2)), "layer 3 is missing")
        check(f"{what} a plan finds its layers by name", is_found_again, pack(kind()))
    what = f"{kind.__name__}:"
    check(f"{what} so is one at the start", refuses, zipped(without(kind(), 0)), "layer 1 is miss")
    short = zipped(without(kind(), 3))
    check(f"{what} a short job is noted", gives, short, LAYERS[:3], "4 layers, but it holds 3")
    check(f"{what} and needs a time", lambda: untimed(short, "counts 4 layers", count=3))
    for encoding, line_end in ("utf-8-sig", "\r\n"), ("utf-16", "\r"):
        check(f"{what} saved in {encoding}", timed, zipped(saved_as(kind(), encoding, line_end)),
              *TIMES[kind])

MASK = numpy.tile(numpy.linspace(0, 255, WIDTH).astype("u1"), (HEIGHT, 1))
MASKED = {**prusa("m"), "mask.png": picture(MASK)}
for pack in zipped, unpacked:
    check(f"Prusa's mask dims each layer, {pack.__name__}", gives, pack(MASKED),
          (LAYERS * (MASK / 255)).round())
    check("in a plan too", is_found_again, pack(MASKED))
check("and where the layers were renamed", gives, zipped(edited(MASKED, "Dir = m", "Dir = x")),
      (LAYERS * (MASK / 255)).round(), "config.ini: skipped")
check("a mask of another size is refused", refuses,
      zipped({**prusa(), "mask.png": picture(MASK[:4])}), "mask.png is 24x4")
check("mask.png is a picture like any other outside a job", gives,
      zipped({"mask.png": picture(MASK)}), [MASK])
check("a job's name may end in a digit", gives, zipped(prusa("v2")), LAYERS)
check("and its holes are still found", refuses, zipped(without(prusa("v2"), 0)), "v200000.png")
JSON = dumped(jobDir="part", expTime=0.1, expTimeFirst="0.3", numFade=2)
check("config.json wins", timed, zipped({**prusa(), "config.json": JSON}), (300, 100, 100, 100))
check("unless it is another program's", timed, zipped({**prusa(), "config.json": b'{"a": 1}'}),
      *TIMES[prusa])
check("even beside the job's folder", timed, zipped({"config.json": b"{}", **{
    f"job/{name}": data for name, data in prusa().items()}}), *TIMES[prusa])
check("or is damaged, which is noted", gives, zipped({**prusa(), "config.json": JSON[:-9]}), LAYERS,
      "config.ini is used")

check("CHITUBOX's list gives the order, and may repeat", gives, zipped(chitubox((4, 1, 1, 2))),
      LAYERS[[3, 0, 0, 1]], "3.png: skipped")
check("a list that has lost a row has a hole", refuses, zipped(chitubox((1, 2, 4))), "3.png")
check("a wait after the light is a rest", timed,
      zipped(edited(chitubox(), "M106 S0;", "m107\ng4 s0.002")), *TIMES[chitubox], (2,) * 4)
check("a list cannot lead out of its folder", refuses, unpacked(edited(
    chitubox(), "2.png", f"../{unpacked(chitubox())}/2.png")), "layer 2 is missing")
for old, new in (";<Slice> 1", ";(<Slice> 1 )"), ("\n;<Slice> 1", "\nM400;<slice> 1 "):
    check(f"Creation Workshop may write {new.strip()}", timed, zipped(edited(workshop(), old, new)),
          *TIMES[workshop])
check("where it switches the light, only that time counts", timed, zipped(edited(
    workshop(), ";<Delay> 50\n", ";<Delay> 1\nM106 S255\n;<Delay> 50\nM106 S0\n;<Delay> 2\n")),
    *TIMES[workshop], (0, 0, 1, 0), (0, 0, 2, 0))
check("its program may be named anew", gives, zipped(
    {name.replace("v2.gcode", "tool.gcode"): data for name, data in workshop("v2").items()}),
    LAYERS)
check("another program's G-code is no list", gives,
      zipped({**pictures("{}.png"), "move.gcode": b"G1 Z1"}), LAYERS, "move.gcode: skipped")
check("NanoDLP's override.json wins", timed,
      zipped({**nanodlp(), "override.json": dumped(CureTime=0.09)}), (200, 200, 90, 90),
      *TIMES[nanodlp][1:])
check("its layers are counted where it does not", gives,
      zipped(edited(nanodlp(), 'Count": 4', 'Count": 0')), LAYERS)

THIRDS = LAYERS.reshape(4, HEIGHT, WIDTH // 3, 3)
RED_FIRST = {**nanodlp(), **pictures("{}.png", 1, THIRDS)}
BLUE_FIRST = pictures("part{:04}.png", 0, THIRDS[..., ::-1].copy())
check("NanoDLP packs three pixels in one, red first", gives, zipped(RED_FIRST), LAYERS)
check("in a plan too", is_found_again, unpacked(RED_FIRST))
check("even where the colours are equal", gives,
      zipped({**nanodlp(), **pictures("{}.png", 1, THIRDS[..., [0, 0, 0]].copy())}),
      LAYERS[..., ::3].repeat(3, 2))
check("Creation Workshop has blue first", gives,
      zipped({**workshop(header=";(X Resolution = 24 px )\n"), **BLUE_FIRST}), LAYERS)
check("and may give the width in slice.conf", gives,
      zipped({**workshop(), **BLUE_FIRST, "slice.conf": b"xres    = 24\n"}), LAYERS)

for what, files, *words in [
    ("calibration regions", prusa(calibrateRegions=2), "2 calibration regions"),
    ("a script for its times", nanodlp(DynamicCureTime="[JS]output=2[/JS]"), "DynamicCureTime"),
    ("a transition", nanodlp(TransitionalLayer=2), "TransitionalLayer"),
    ("several cure times", edited(nanodlp(), "null", "[1, 2]"), "CureTimes"),
    ("a damaged profile", {**nanodlp(), "profile.json": b'{\n"CureTime": }'}, "profile.json",
     "line 2"),
    ("a count past the limit", edited(uvj(), 'Layers": 4', 'Layers": 100001'), "100000"),
    ("a damaged config.json", edited(uvj(), "}", "", 1), "config.json: its JSON cannot be read"),
    ("no pictures in its list", {**chitubox(), "run.gcode": b"G28"}, "run.gcode", "no picture"),
    ("a list of other pictures", edited(chitubox(), ".png", ".bmp"), "such as 1.bmp"),
    ("a list over 16 MiB", {**chitubox(), "run.gcode": bytes(2 ** 24 + 1)}, "limit of 16 MiB"),
    ("a time that is no number", edited(workshop(), "> 70", "> $Time"), "gcode:18", "'$Time'"),
    ("a layer that is lit twice", edited(chitubox(), "S0;", "S0\nM106\nG4 P5\nM107", 1),
     "second time"),
    ("a list that is cut short", edited(chitubox(), "P70;\nM106 S0", "P7"),
     "middle of an exposure"),
    ("two lists", {**workshop(), "z.gcode": b";<Slice> 0"}, "both part.gcode and z.gcode"),
]:
    check(f"a job with {what} says so, and needs a time", doubted, files, *words)
for what, files, words in [
    ("CHITUBOX", edited(chitubox(), "G4 P50;", ""), "layer 3 no exposure time"),
    ("NanoDLP", nanodlp(CureTime="long"), "CureTime is 'long'"),
    ("UVJ", uvj(LightOnTime=-1), "layer 4: LightOnTime is '-1'"),
]:
    check(f"{what} with a bad time needs another", untimed, zipped(files), words)
for what, files, words in [
    ("CHITUBOX", edited(chitubox(), "S255;\nG4 P50", "S128\nG4 P50"), "50% at layer 3"),
    ("UVJ", uvj(LightPWM=51), "20% at layer 4"),
    ("NanoDLP", nanodlp(CustomValues={"UvPwmValue": "0.5"}), "50% at layer 1"),
]:
    check(f"{what} with less power is noted", gives, zipped(files), LAYERS, words)

RESEARCH = {"print_settings.json": b"{}", **pictures("slices/{}.png")}
for pack in zipped, unpacked:
    path = pack(RESEARCH)
    check(f"print_settings.json cannot be exposed, {pack.__name__}", lambda: all(
        word in run("./layers", path, status=1).stderr for word in ("print_settings", "plan")))
    check("but its pictures can, by name", lambda: [row[1] for row in table(
        f"{path}/slices/2.png", f"{path}/slices/0.png")] == [*LAYERS[[2, 0], 0, 1]])
check("and they are still converted", gives, zipped(RESEARCH), LAYERS, "not followed", "skipped")

tifffile.imwrite("stack.tif", LAYERS, photometric="minisblack")
Path("odd[2]").write_bytes(picture(LAYERS[3]))
STACK = zipped({"s.tif": Path("stack.tif").read_bytes()})
check("pages have names, in a ZIP file too", lambda: [row[1] for row in table(
    "stack.tif[3]", f"{STACK}/s.tif[2]", "odd[2]", "stack.tif[1]")] ==
    [*LAYERS[[2, 1, 3, 0], 0, 1]])
for name, words in [("stack.tif", "4 pages"), ("stack.tif[5]", "4 pages"), (STACK, "ZIP archive"),
                    (f"{STACK}/t.tif", "no such entry"), ("nothing.png", "No such file"),
                    ("stack.tif/1.png", "neither a folder"), (unpacked({}), "not an image")]:
    check(f"a name that is not one image's is refused: {words}",
          lambda: words in run("./layers", "odd[2]", name, status=1).stderr)

for pack in zipped, unpacked:
    for what, files, words in [
        ("SVG", {"config.ini": prusa()["config.ini"], "part00000.svg": b"<svg/>"}, "SVG drawings"),
        ("SVG and a preview", {"preview.png": picture(MASK), "1.svg": b"<svg/>"}, "SVG drawings"),
        ("Anycubic's", {"layer_images/layer_0.pw0Img": b"\1", "info.json": b"{}",
                        "preview_images/preview_0.png": picture(MASK)}, "pw0Img format"),
    ]:
        check(f"layers of {what} are named, {pack.__name__}", refuses, pack(files), words)
for head, words in [(b"\x86\0\xfd\x12", "CHITUBOX's own"), (b"\7\1\xfd\x12", "CHITUBOX's own"),
                    (b"ANYCUBIC", "Anycubic's own"), (b"V3.0\7\0\0\0DLP", "Elegoo's own")]:
    Path("job.bin").write_bytes(head + bytes(99))
    check(f"so is {words} format", refuses, "job.bin", words, "ZIP file")

BLACK = pictures("part{:05}.png", 0, LAYERS * 0)
check("a black job is noted", gives, zipped({**prusa(), **BLACK}), LAYERS * 0, "every layer is bl")
check("and so is a black folder", gives, unpacked(BLACK), LAYERS * 0, "every layer is black")
check("but not one black layer", gives, zipped({**prusa(), "part00000.png": picture(MASK * 0)}),
      [MASK * 0, *LAYERS[1:]])
done_testing()
