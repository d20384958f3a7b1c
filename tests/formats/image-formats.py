# SPDX-License-Identifier: MIT
"""Each form of file gives the picture that went into it, or a refusal that names the cause."""

import io
import os
import struct
from pathlib import Path

from PIL import Image, ImageOps

from pictures import (bmp, bmp_rows, chunk, dbi, expect_picture, noise, pack, png, png_header,
                      rows_of, spread, tiff, top_bits)
from tap import check, done_testing, expect_eq, run

SIZE = W, H = 21, 11
GRAY, BITS, COLOR = noise(SIZE), noise(SIZE, 1), noise(SIZE, mode="RGB")
MASK = BITS.point(lambda value: value // 255)
RAMP = range(256)
cases = []


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def wide(image, factor=257):
    return [[value * factor for value in row] for row in rows_of(image)]


def reads(name, data, wanted):
    cases.append((name, data, wanted))


def convert_together(folder):
    """One run for them all. Each is centred on black, which leaves its pixels as they are."""
    os.mkdir(folder)
    for number, (_, data, _) in enumerate(cases):
        Path(f"{folder}/{number}.wrong").write_bytes(data)
    run("dlpctl", "convert", "--depth=24", "--fit=center", f"--size={W}x{H}", folder,
        f"{folder}-out")


def check_cases(folder):
    check(f"a folder of all the {folder} converts, whatever their names", convert_together, folder)
    for number, (name, _, wanted) in enumerate(cases):
        check(name, expect_picture, f"{folder}-out/{number:04}-{number}.png", wanted)
    cases.clear()


def notes(data, wanted, words, *options):
    Path("file").write_bytes(data)
    said = run("dlpctl", "convert", *options, "file", "out.png").stderr
    expect_picture("out.png", wanted)
    assert words in said if words else not said, said


def refuses(data, *words):
    Path("file.png").write_bytes(data)
    said = run("dlpctl", "convert", "file.png", "never.png", status=1).stderr
    assert all(word in said for word in ("file.png", *words)), said
    assert not os.path.exists("never.png")


def rle(rows, bits):
    """Each row is a run of two pixels, five literal ones, and runs of one."""
    data = b""
    for row in rows[::-1]:
        literal = pack(row[2:7], bits)
        data += bytes([2]) + pack(row[:2], 4) if bits == 4 else bytes([1, row[0], 1, row[1]])
        data += bytes([0, 5]) + literal + bytes(len(literal) % 2)
        data += b"".join(bytes([1, level << 8 - bits]) for level in row[7:]) + b"\0\0"
    return data + b"\0\1"


def words_of(image, make):
    data = list(image.convert("RGB").getdata())
    return [[make(*pixel) for pixel in data[y * W:y * W + W]] for y in range(H)]


def text(magic, rows, maxval=""):
    lines = [magic, "# a comment", f"{W}\t{H} # another", str(maxval)]
    return "\r\n".join(lines + [" ".join(map(str, row)) for row in rows]).encode()


PALETTED = COLOR.quantize(200)
for kind in "PNG", "BMP", "TIFF", "PPM":
    for image in BITS.convert("1"), GRAY, COLOR, GRAY.convert("RGB"):
        reads(f"{kind} from Pillow, mode {image.mode}", saved(image, kind), image)
for kind in "PNG", "BMP", "TIFF":
    reads(f"{kind} from Pillow, with a palette", saved(PALETTED, kind), PALETTED)
    reads(f"{kind} from Pillow, opaque RGBA", saved(COLOR.convert("RGBA"), kind), COLOR)

for depth in 1, 2, 4, 8:
    levels, wanted = rows_of(GRAY, depth), top_bits(GRAY, depth)
    ramp = [spread(level, depth) for level in range(2 ** depth)]
    reads(f"PNG, {depth}-bit grey, interlaced", png(levels, depth, 0, True), wanted)
    reads(f"PNG, {depth}-bit palette with white first",
          png(levels, depth, 3, extra=chunk(b"PLTE", bytes(g for g in ramp[::-1] for _ in "rgb"))),
          ImageOps.invert(wanted))
    reads(f"BMP, {depth} bits", bmp(SIZE, depth, bmp_rows(levels, depth), ramp, colors=0), wanted)
    reads(f"BMP, {depth} bits, top-down, white first",
          bmp((W, -H), depth, bmp_rows(levels[::-1], depth), ramp[::-1]), ImageOps.invert(wanted))
    strip = [b"".join(pack(row, depth) for row in levels)]
    reads(f"TIFF, {depth} bits, white is zero", tiff(SIZE, strip, {258: [depth], 262: [0]}),
          ImageOps.invert(wanted))
    reads(f"DBI, {depth} bits", dbi(levels, depth), wanted)

reads("PNG, 16-bit grey", png(wide(GRAY, 256), 16, 0), GRAY)
reads("PNG, 16-bit RGBA, interlaced", png(wide(COLOR.convert("RGBA")), 16, 6, True), COLOR)
reads("PNG, opaque grey and alpha", saved(GRAY.convert("LA"), "PNG"), GRAY)
reads("PNG, with a gamma that is ignored",
      png(rows_of(GRAY), 8, 0, extra=chunk(b"gAMA", struct.pack(">I", 100000))), GRAY)
reads("PNG, one grey value transparent", saved(GRAY, "PNG", transparency=GRAY.getpixel((0, 0))),
      GRAY.point(lambda value: value * (value != GRAY.getpixel((0, 0)))))
reads("PNG, a transparent palette entry",
      png(rows_of(BITS, 1), 1, 3, extra=chunk(b"PLTE", b"\xff" * 6) + chunk(b"tRNS", b"\0")), BITS)

for header in 12, 52, 56, 64, 108, 124:
    reads(f"BMP, header of {header} bytes",
          bmp(SIZE, 8, bmp_rows(rows_of(GRAY), 8), RAMP, header), GRAY)
OS2 = bmp(SIZE, 8, bmp_rows(rows_of(GRAY), 8), RAMP)
reads("BMP, OS/2's header of 16 bytes",
      OS2[:10] + struct.pack("<II", 30 + 4 * 256, 16) + OS2[18:30] + OS2[54:], GRAY)
FOUR = bmp_rows(rows_of(GRAY, 2), 4)
reads("BMP, short palette", bmp(SIZE, 4, FOUR, [0, 85, 170, 255]), top_bits(GRAY, 2))
reads("BMP, short palette, not declared", bmp(SIZE, 4, FOUR, [0, 85, 170, 255], colors=0),
      top_bits(GRAY, 2))
reads("BMP, last row not padded", bmp(SIZE, 8, bmp_rows(rows_of(GRAY), 8)[:-3], RAMP), GRAY)
reads("BMP, RLE8", bmp(SIZE, 8, rle(rows_of(GRAY), 8), RAMP, compression=1), GRAY)
reads("BMP, RLE8, top-down, no end mark",
      bmp((W, -H), 8, rle(rows_of(GRAY)[::-1], 8)[:-4], RAMP, compression=1), GRAY)
reads("BMP, RLE4", bmp(SIZE, 4, rle(rows_of(GRAY, 4), 4), RAMP[::17], compression=2),
      top_bits(GRAY, 4))
DASH = Image.new("L", SIZE)
DASH.paste(200, (3, H - 3, W, H - 2))
reads("BMP, RLE8 with a move, a coded padding and an early end",
      bmp(SIZE, 8, bytes([0, 2, 3, 2, 21, 200, 0, 1]), RAMP, compression=1), DASH)
reads("BMP, 5-5-5", bmp(SIZE, 16, bmp_rows(
    words_of(COLOR, lambda r, g, b: r >> 3 << 10 | g >> 3 << 5 | b >> 3), 16)), top_bits(COLOR, 5))
reads("BMP, grey in 5-6-5 bit fields", bmp(SIZE, 16, bmp_rows(
    words_of(GRAY, lambda r, g, b: r >> 3 << 11 | g >> 2 << 5 | b >> 3), 16), compression=3,
    masks=[0xf800, 0x7e0, 0x1f]), top_bits(GRAY, 6))
reads("BMP, 10-bit fields", bmp(SIZE, 32, bmp_rows(
    words_of(COLOR, lambda r, g, b: b << 22 | g << 12 | r << 2), 32), header=108, compression=3,
    masks=[0x3ff, 0x3ff << 10, 0x3ff << 20]), COLOR)
for alpha, compression, header in (0, 3, 124), (255, 3, 124), (255, 6, 40):
    reads(f"BMP, alpha field all {alpha}, compression {compression}", bmp(SIZE, 32, bmp_rows(
        words_of(COLOR, lambda r, g, b: r << 24 | g << 16 | b << 8 | alpha), 32), header=header,
        compression=compression, masks=[0xff << 24, 0xff << 16, 0xff << 8, 0xff]), COLOR)

for compression in "tiff_lzw", "tiff_adobe_deflate", "packbits":
    reads(f"TIFF, {compression}", saved(GRAY, "TIFF", compression=compression), GRAY)
reads("TIFF, group 4", saved(BITS.convert("1"), "TIFF", compression="group4"), BITS)
reads("TIFF, CMYK", saved(COLOR.convert("CMYK"), "TIFF"), COLOR)
reads("TIFF, signed", saved(GRAY.convert("I"), "TIFF"), GRAY)
reads("TIFF, a palette and opaque alpha", saved(PALETTED.convert("PA"), "TIFF"), PALETTED)
reads("TIFF, grey and alpha", saved(GRAY.convert("LA"), "TIFF"), GRAY)
reads("TIFF, 16 bits, little-endian", saved(Image.frombytes(
    "I;16", SIZE, bytes(b for value in GRAY.tobytes() for b in (0, value))), "TIFF"), GRAY)
for polarity, wanted in (1, GRAY), (0, ImageOps.invert(GRAY)):
    reads(f"TIFF, 16 bits, big-endian, polarity {polarity}, a strip a row",
          tiff(SIZE, [pack(row, 16) for row in wide(GRAY, 256)],
               {258: [16], 262: [polarity], 278: [1]}), wanted)
reads("TIFF, tiles", tiff(SIZE, [GRAY.crop((x, 0, x + 16, 16)).tobytes() for x in (0, 16)],
                          {258: [8], 262: [1], 322: [16], 323: [16]}), GRAY)
reads("TIFF, a plane for each colour", tiff(SIZE, [band.tobytes() for band in COLOR.split()],
                                            {258: [8] * 3, 262: [2], 277: [3], 284: [2]}), COLOR)
reads("TIFF, premultiplied alpha", tiff(SIZE, [Image.merge("LA", (GRAY, GRAY)).tobytes()],
                                        {258: [8, 8], 262: [1], 277: [2], 338: [1]}), GRAY)
reads("TIFF, samples of undefined format",
      tiff(SIZE, [GRAY.tobytes()], {258: [8], 262: [1], 339: [4]}), GRAY)
reads("TIFF, 8-bit colours in the palette",
      tiff(SIZE, [GRAY.tobytes()], {258: [8], 262: [3], 320: list(RAMP) * 3}), GRAY)
for orientation, undo in enumerate(["FLIP_LEFT_RIGHT", "ROTATE_180", "FLIP_TOP_BOTTOM", "TRANSPOSE",
                                    "ROTATE_90", "TRANSVERSE", "ROTATE_270"], 2):
    stored = GRAY.transpose(Image.Transpose[undo])
    reads(f"TIFF, orientation {orientation}",
          tiff(stored.size, [stored.tobytes()], {258: [8], 262: [1], 274: [orientation]}), GRAY)

reads("PBM as text", text("P1", rows_of(BITS, 1)), ImageOps.invert(BITS))
reads("PBM as text with no spaces", f"P1 {W} {H}\n".encode() + BITS.tobytes().translate(
    b"1" + b"0" * 255), BITS)
reads("PGM as text, with a BOM", b"\xef\xbb\xbf" + text("P2", rows_of(GRAY), 255), GRAY)
reads("PGM as text, up to 15", text("P2", rows_of(GRAY, 4), 15), top_bits(GRAY, 4))
reads("PPM as text, up to 1023", text("P3", wide(COLOR, 4), 1023), COLOR)
reads("PGM, 16 bits", f"P5 {W} {H} 65535\n".encode() + b"".join(pack(r, 16) for r in wide(GRAY)),
      GRAY)
reads("PGM, CRLF in the header", f"P5\r\n{W} {H}\r\n255\r\n".encode() + GRAY.tobytes(), GRAY)
LINE_FEEDS = Image.new("L", SIZE, 10)
reads("PGM, CR before pixels that are LF", f"P5 {W} {H} 255\r".encode() + LINE_FEEDS.tobytes(),
      LINE_FEEDS)
reads("DBI, 16 bits", dbi(wide(GRAY), 16), GRAY)
reads("DBI, 1 bit with all bits set", dbi(wide(BITS), 1, 0), BITS)
check_cases("forms")

for name, data in [("PNG", saved(MASK, "PNG")), ("16-bit PNG", png(rows_of(MASK), 16, 0)),
                   ("RGB PNG", saved(MASK.convert("RGB"), "PNG")), ("BMP", saved(MASK, "BMP")),
                   ("16-bit TIFF", saved(MASK.convert("I").convert("I;16"), "TIFF")),
                   ("PGM", saved(MASK, "PPM")), ("DBI", dbi(rows_of(MASK), 1, 0))]:
    reads(f"a mask of 0 and 1 in a {name}", data, BITS)
check_cases("masks")

HALF = Image.merge("LA", (Image.new("L", SIZE, 255), GRAY))
INK = Image.merge("LA", (Image.new("L", SIZE), BITS))
LOW = [[value * 256 + 77 for value in row] for row in rows_of(GRAY)]
check("grey in RGB is no loss", notes, saved(GRAY.convert("RGB"), "PNG"), GRAY, "")
check("16 bits that hold 8 are no loss", notes, png(wide(GRAY), 16, 0), GRAY, "")
check("lost colour is noted", notes, saved(COLOR, "PNG"), COLOR.convert("L"), "colour is lost")
check("lost low bits are noted", notes, png(LOW, 16, 0), GRAY, "only the top 8 bits")
check("a mask is noted", notes, saved(MASK, "PNG"), BITS, "mask")
check("alpha is laid over black", notes, saved(HALF, "PNG"), GRAY, "transparent")
OVERRUN = Image.new("L", SIZE)
OVERRUN.paste(200, (4, H - 1, W, H))
OVERRUN.paste(90, (0, H - 2, 2, H - 1))
check("a run past its row is cut there, and noted", notes,
      bmp(SIZE, 8, bytes([4, 0, 99, 200, 0, 0, 2, 90, 0, 1]), RAMP, compression=1), OVERRUN,
      "end of its row")
check("black on transparent is noted", notes, saved(INK, "PNG"), Image.new("L", SIZE), "be dark")
check("8-bit values in 16 bits are noted", notes, png(rows_of(GRAY), 16, 0), Image.new("L", SIZE),
      "be dark")


def stack(data, pages):
    Path("stack.tif").write_bytes(data)
    done = run("dlpctl", "convert", "stack.tif", "pages")
    assert "stack.tif[1] stack.tif[2]" in done.stderr, done.stderr
    expect_eq(len(done.stdout.split()), len(pages))
    for path, page in zip(done.stdout.split(), pages):
        expect_picture(path, page)


PAGES = [GRAY, BITS.convert("1"), noise(SIZE)]
STACK = saved(GRAY, "TIFF", save_all=True, append_images=PAGES[1:])
check("a TIFF stack is a sequence", stack, STACK, PAGES)
check("so are PNM images in a row", stack, b"".join(saved(page, "PPM") for page in PAGES), PAGES)

PNG, BMP, TIFF = saved(GRAY, "PNG"), saved(GRAY, "BMP"), saved(GRAY, "TIFF")
HUGE = 40000, 40000
for name, data, *words in [
    ("GIF", saved(GRAY, "GIF"), "GIF", "use PNG"),
    ("WebP", b"RIFF\0\0\0\0WEBPVP8 ", "WebP"),
    ("SVG", b"<svg/>", "SVG"),
    ("an unknown file", b"hello", "not a PNG, BMP, TIFF, PNM or DBI"),
    ("an empty file", b"", "empty"),
    ("an animated PNG", saved(GRAY, "PNG", save_all=True, append_images=[BITS]), "animated"),
    ("a short PNG", PNG[:-20], "cut short"),
    ("a damaged PNG", PNG[:90] + bytes([PNG[90] ^ 1]) + PNG[91:], "damaged"),
    ("a huge PNG", png_header(HUGE, 8, 0) + chunk(b"IDAT", b""), "40000x40000", "limit"),
    ("a PNG's index past its palette", png(rows_of(GRAY), 8, 3, extra=chunk(b"PLTE", bytes(6))),
     "palette has only 2"),
    ("a short BMP", BMP[:-9], "cut short"),
    ("a huge BMP", bmp((9000, 9000), 24, b""), "9000x9000", "limit"),
    ("an empty BMP", bmp((0, 5), 24, b""), "0x5"),
    ("a BMP with no palette", bmp(SIZE, 4, FOUR), "no palette"),
    ("a BMP's unknown header", bmp(SIZE, 24, b"", header=44), "44 bytes"),
    ("a BMP of 64 bits", bmp(SIZE, 64, b""), "64 bits"),
    ("a BMP's unknown compression", bmp(SIZE, 24, b"", compression=11), "compression 11"),
    ("a JPEG in a BMP", bmp(SIZE, 0, b"", compression=4), "JPEG"),
    ("a bit field with a gap", bmp(SIZE, 16, b"", compression=3, masks=[5, 8, 16]), "0x5"),
    ("empty bit fields", bmp(SIZE, 16, b"", compression=3, masks=[0, 0, 0]), "empty"),
    ("pixels inside a BMP's header", BMP[:10] + bytes(4) + BMP[14:], "inside its header"),
    ("short RLE", bmp(SIZE, 8, bytes([9, 1, 0, 0]), RAMP, compression=1), "cut short"),
    ("a short TIFF", TIFF[:-9], "cut short"),
    ("a TIFF stack that lost a page", STACK[:len(STACK) // 2], "cut short"),
    ("a TIFF with no directory", b"II*\0\x08\0\0\0", "damaged"),
    ("a floating-point TIFF that passes 1", saved(GRAY.convert("F"), "TIFF"), "to 1 (white)"),
    ("a 12-bit TIFF", tiff(SIZE, [bytes(32 * H)], {258: [12], 262: [1]}), "12-bit unsigned"),
    ("a TIFF volume", tiff(SIZE, [GRAY.tobytes() * 3], {258: [8], 262: [1], 32997: [3]}),
     "3 slices"),
    ("a huge TIFF", tiff(HUGE, [b"x"], {258: [8], 262: [1]}), "limit"),
    ("a TIFF with no polarity", tiff(SIZE, [GRAY.tobytes()], {258: [8]}), "black or white"),
    ("a TIFF's unknown compression", tiff(SIZE, [b"x"], {258: [8], 259: [999], 262: [1]}), "999"),
    ("a TIFF's unknown colours", tiff(SIZE, [GRAY.tobytes()], {258: [8], 262: [32803]}), "RGB"),
    ("a TIFF of thumbnails", tiff(SIZE, [GRAY.tobytes()], {254: [1], 258: [8], 262: [1]}), "thumb"),
    ("a TIFF of three grey channels",
     tiff(SIZE, [COLOR.tobytes()], {258: [8] * 3, 262: [1], 277: [3]}), "3 channels"),
    ("a short PGM", saved(GRAY, "PPM")[:-1], "cut short"),
    ("a long PGM", saved(GRAY, "PPM") + b"x", "longer than"),
    ("a huge PGM", b"P5 40000 2 255\n", "limit"),
    ("an endless number", b"P5 99999999999 2 255\n", "limit"),
    ("a PGM's maximum of 0", b"P5 1 1 0\n\0", "1 to 65535"),
    ("a raw sample above the maximum", b"P5 1 1 15\n\x10", "16, above"),
    ("a text sample above the maximum", b"P2 1 1 15\n16", "16, above"),
    ("a fraction in a PGM", b"P2 1 1 255\n0.5", "'.'", "whole number"),
    ("a PGM in UTF-16", "P2 1 1 255 7".encode("utf-16"), "UTF-16", "as ASCII"),
    ("a 2 in a PBM", b"P1 1 1 2", "0 or 1"),
    ("a PGM that lacks samples", b"P2 2 1 255\n100 ", "cut short"),
    ("a short DBI", dbi(rows_of(GRAY), 8)[:-1], "cut short"),
    ("a long DBI", dbi(rows_of(GRAY), 8) + bytes(2), "2 bytes more"),
    ("a huge DBI", b"DBI\0" + struct.pack("<4I", 16, *HUGE, 1), "limit"),
    ("a DBI of depth 0", b"DBI\0" + struct.pack("<4I", 16, 1, 1, 0), "depth is 0"),
    ("another kind of DBI", b"DBI\0" + struct.pack("<4I", 8, 1, 1, 1), "only 16"),
]:
    check(f"{name} is refused", refuses, data, *words)


def too_long():
    with open("long.bmp", "wb") as file:
        file.write(BMP)
        file.truncate(2 ** 32 + 1)
    assert "limit of 4 GiB" in run("dlpctl", "convert", "long.bmp", "x.png", status=1).stderr


check("a file over 4 GiB is refused", too_long)
done_testing()
