# SPDX-License-Identifier: MIT
"""Which files of a folder or ZIP file are its layers, and in what order."""

import io
import os
import struct
import subprocess
import warnings
import zipfile
from pathlib import Path

import numpy
import tifffile
from PIL import Image

from stacks import gives, levels, refuses
from tap import check, done_testing, run

TOP = Path(os.environ["DLPC_TEST_TOP"])
LAYERS = levels(12, 6, 8)
made = 0


def saved(array, kind="PNG"):
    file = io.BytesIO()
    if kind == "NPY":
        numpy.save(file, array)
    elif kind == "TIFF":
        tifffile.imwrite(file, array)
    else:
        Image.fromarray(array).save(file, kind)
    return file.getvalue()


def layers(names):
    """These names have the layers in order, and are listed backwards."""
    return dict(reversed([(name, saved(layer)) for name, layer in zip(names.split(), LAYERS)]))


def folder(files):
    global made
    made += 1
    for name, data in files.items():
        Path(f"f{made}", name).parent.mkdir(parents=True, exist_ok=True)
        Path(f"f{made}", name).write_bytes(data)
    return f"f{made}"


def archive(files, name="job.zip", compression=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(name, "w", compression) as file:
        for member, data in files.items():
            file.writestr(member, data)
    return name


PREVIEW = saved(levels(5, 5, 3))
THREE = layers("1.png 2.png 10.png")
CONFIG = b"jobDir = cube\nexpTime = 2.5\nnumFast = 2\nnumSlow = 1\n"
SL1 = {"config.ini": CONFIG, "prusaslicer.ini": b"a = 1", "thumbnail/": b"",
       "thumbnail/thumbnail400x400.png": PREVIEW,
       **layers("cube00000.png cube00001.png cube00002.png")}

for pack in folder, archive:
    for what, files, *notes in [
        ("a Prusa job", {name: data for name, data in SL1.items() if data}, "not an image"),
        ("a NanoDLP job", {**THREE, "3d.png": PREVIEW, "3d.png.meta": b"{}", "plate.json": b"{}"},
         "3d.png: skipped, a preview", "3d.png.meta and 1 more"),
        ("a Chitubox job", {**THREE, "preview.png": PREVIEW, "Preview_cropping.png": PREVIEW},
         "preview.png and 1 more: skipped, a preview"),
        ("3d.png in a series", layers("3c.png 3d.png 3e.png")),
        ("a series of previews", layers("a1.png preview1.png preview2.png preview3.png")),
        ("notes that start like images", {**THREE, "a": b"BMW part, 3 layers", "b": b"P1 is first",
                                          "c": b"", ".d.png": b"x"}, "a and 2 more"),
        ("an array beside pictures", {**THREE, "z.npy": saved(LAYERS, "NPY")}, "z.npy: skipped"),
        ("a ZIP file beside pictures", {**THREE, "z": Path(archive(THREE)).read_bytes()}, "z: sk"),
        ("layers with no endings", layers("1 2 3")),
        ("a job that lost a layer", {**THREE, "config.ini": b"numFast = 4"}, "not an image",
         "counts 4 layers, but it holds 3"),
        *((f"a config.ini {how}", {**THREE, "config.ini": text}, "not an image", "counts 4 layers")
          for how, text in [("with a BOM", "numFast = 4\r\n".encode("utf-8-sig")),
                            ("in UTF-16", "numFast = 4".encode("utf-16")),
                            ("with stray bytes", b"jobDir = caf\xe9\x01\rnumFast = 4\0\0")]),
    ]:
        check(f"{what}, as {pack.__name__}", gives, pack(files),
              LAYERS[:4 if "series of" in what else 3], *notes)
    check(f"stacks and arrays, as {pack.__name__}", gives, pack({
        "1": saved(LAYERS[:5], "TIFF"), "2": saved(numpy.asfortranarray(LAYERS[5:10]), "NPY"),
        "3.npy": saved(LAYERS[10], "NPY"), "4": saved(LAYERS[11], "BMP")}), LAYERS)
    check(f"a damaged layer stops all, as {pack.__name__}", refuses,
          pack({**THREE, "3.png": b"oops"}), "/3.png: this is not")
    check(f"decimals are in doubt, as {pack.__name__}", refuses,
          pack(layers("z0.05.png z0.1.png")), "z0.05.png comes before z0.1.png", "--sort decimal")
check("a preview that is named is read", gives, folder(layers("preview.png")) + "/preview.png",
      LAYERS[:1])

for names in ["z0.05 z0.1 z0.15 z0.2 z1 z1.5 z10", "z-10 z-2 z-0.5 z0 z1", "f_-2 f_-1", "-2 -1 0",
              "h0,05 h0,1", "a-0.25 a-0.5", "x1y-2 x1y-1 x1y0 x2y-1 x2y0"]:
    path = folder(layers(" ".join(f"{name}.png" for name in names.split())))
    wanted = LAYERS[:len(names.split())]
    shell = " ".join(sorted(f"{path}/{name}" for name in os.listdir(path)))
    check(f"{names} need an option", refuses, path, "in doubt")
    check("and are in that order with it", gives, f"--sort decimal {path}", wanted)
    if names.startswith("z"):
        check("so it is when a shell lists them", refuses, shell, "in doubt")
        check("with the option too", gives, f"--sort decimal {shell}", wanted)
check("--sort natural", gives, "--sort natural " + folder(layers("v1.2.png v1.11.png")), LAYERS[:2])
for names in ["img-1 img-2 img-10", "1.1 1.2 1.10 2.1", "z0.05 z0.10 z1.00", "1.2.9 1.2.10 1.10.1",
              "2026-01-09 2026-01-10", "a a-1 a-2"]:
    check(f"{names} are in no doubt", gives,
          folder(layers(" ".join(f"{name}.png" for name in names.split()))),
          LAYERS[:len(names.split())])
check("nor do other files' names matter", gives,
      folder({**THREE, "n0.05.txt": b"a", "n0.1.txt": b"b"}), LAYERS[:3], "skipped")

check("a ZIP file's name and compression do not matter", gives,
      f"--keep-order {archive(THREE, 'a.png', zipfile.ZIP_STORED)} "
      f"{archive(THREE, 'b', zipfile.ZIP_BZIP2)}", [*LAYERS[:3]] * 2)
check("a zipped folder, from a Mac", gives, archive({
    "job/": b"", "__MACOSX/job/._1.png": b"x", "job/.DS_Store": b"x",
    **layers("job/1.png job/2.png")}), LAYERS[:2])
check("or with backslashes", gives, archive(layers("job\\1.png job\\2.png")), LAYERS[:2])
check("the layers' folder is found", gives, archive({
    "cover.png": PREVIEW, "s/old/1.png": PREVIEW, **layers("s/1.png s/2.png")}), LAYERS[:2],
    "cover.png and 1 more: skipped, in another folder")
numpy.savez_compressed("stack.npz", LAYERS)
check("numpy's .npz", gives, "stack.npz", LAYERS)


def pipes():
    before = set(os.listdir())
    subprocess.run(["dlpctl", "convert", "-", "piped"], input=Path(archive(SL1)).read_bytes(),
                   check=True, capture_output=True)
    assert set(os.listdir()) - before == {"piped"}
    gives("piped", LAYERS[:3])


def patched(name, files, *changes):
    """Each change is at an offset in every entry of the directory, or in every file's header."""
    data = bytearray(Path(archive(files, name, zipfile.ZIP_STORED)).read_bytes())
    for mark, offset, new in changes:
        at = -1
        while (at := data.find(mark, at + 1)) >= 0:
            data[at + offset:at + offset + len(new)] = new
    Path(name).write_bytes(data)
    return name


def claims(name, size, count):
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as file:
        for number in range(count):
            file.writestr(f"{number}.png", saved(LAYERS[0]))
            file.filelist[-1].file_size = size
    return name


def crowded(count):
    """Entries that all lead to one empty file, since zipfile is slow to write so many."""
    with zipfile.ZipFile("one.zip", "w") as file:
        file.writestr("000000", b"")
    data = Path("one.zip").read_bytes()
    start, end = data.index(b"PK\1\2"), data.index(b"PK\5\6")
    entries = b"".join(data[start:end - 6] + b"%06d" % number for number in range(count))
    Path("many.zip").write_bytes(
        data[:start] + entries +
        struct.pack("<4sQ2H2I4Q", b"PK\6\6", 44, 45, 45, 0, 0, count, count, len(entries), start) +
        struct.pack("<4sIQI", b"PK\6\7", 0, start + len(entries), 1) +
        struct.pack("<4s4H2IH", b"PK\5\6", 0, 0, 0xffff, 0xffff, len(entries), start, 0))
    return "many.zip"


check("a ZIP file on a pipe, with nothing unpacked to disk", pipes)
Path("cut.zip").write_bytes(Path(archive(THREE)).read_bytes()[:-30])
with warnings.catch_warnings(), zipfile.ZipFile(archive(THREE, "twice.zip"), "a") as twice:
    warnings.simplefilter("ignore")
    twice.writestr("2.png", PREVIEW)
ENTRY = b"PK\1\2"
for what, name, *words in [
    ("no entries", archive({}, "empty.zip"), "holds no images"),
    ("only a thumbnail's folder and text", archive({"a.txt": b"a", "thumbnail/1.png": PREVIEW},
                                                   "none.zip"), "holds no images"),
    ("two folders of layers", archive(layers("a/1.png b/1.png"), "two.zip"), "both a/ and b/"),
    ("a name twice", "twice.zip", "two entries called 2.png"),
    ("its end missing", "cut.zip", "cut short"),
    ("a changed pixel", patched("crc.zip", {"1.bmp": saved(LAYERS[0], "BMP")}, (b"BM", 99, b"x")),
     "crc.zip/1.bmp", "CRC"),
    ("a password", patched("secret.zip", THREE, (ENTRY, 8, b"\1")), "encrypted"),
    ("an unknown compression", patched("odd.zip", THREE, (ENTRY, 10, b"\x60")), "Deflate"),
    ("a wrong length", claims("wrong.zip", 40, 1), "damaged"),
    ("a layer over 256 MiB", claims("large.zip", 2 ** 28 + 1, 1), "limit of 256 MiB"),
    ("over 16 GiB in all", claims("huge.zip", 2 ** 28, 65), "limit of 16 GiB"),
    ("100,001 entries", crowded(100001), "limit of 100000"),
]:
    check(f"a ZIP file with {what} is refused", refuses, name, *words)


def says_what_is_missing():
    """These files, built without their libraries, take the place of those in libdlpc.a."""
    Path("add.c").write_text("""#include <stdio.h>
        #include <dlpc/sequence.h>
        int main(int argc, char *argv[]) {
            struct dlpc_sequence *s;
            dlpc_sequence_new(&s);
            if (dlpc_sequence_add_path(s, argv[1]) ||
                dlpc_sequence_check(s, &(struct dlpc_canvas){ 0 }))
                puts(dlpc_error());
            dlpc_sequence_free(s);
        }""")
    libraries = run("pkg-config", "--libs", "libpng", "libtiff-4").stdout.split()
    run("cc", "-fsanitize=address,undefined", "-D_GNU_SOURCE", f"-I{TOP}/include", "-o", "add",
        "add.c", *(TOP / f"tools/libdlpc/{name}.c" for name in (
            "formats/jpeg", "formats/zip", "formats/png-quick", "slicers/json")),
        Path(os.environ["DLPC_TEST_BUILD"], "libdlpc.a"), *libraries, "-lm",
        *["-lgcov"] * ("coverage" in os.environ["DLPC_TEST_BUILD"]))
    assert "without libzip" in run("./add", archive(THREE)).stdout
    assert "without libjpeg" in run("./add", folder({"1": saved(LAYERS[0], "JPEG")})).stdout
    assert "without json-c" in run("./add", folder({"config.json": b"{}"})).stdout
    assert not run("./add", folder(THREE)).stdout


check("a build without libjpeg, libzip or json-c says so", says_what_is_missing)
done_testing()
