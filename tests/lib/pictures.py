# SPDX-License-Identifier: MIT
"""Pictures for host suites, and image files in forms that Pillow does not write."""

import random
import struct
import zlib
from collections.abc import Sequence

from PIL import Image

from tap import SEED

Rows = Sequence[Sequence[int]]
generator = random.Random(SEED)


def noise(size: tuple[int, int], depth: int = 8, mode: str = "L") -> Image.Image:
    """Random levels of this depth, spread over 0 to 255."""
    data = generator.randbytes(size[0] * size[1] * len(mode))
    return top_bits(Image.frombytes(mode, size, data), depth)


def top_bits(image: Image.Image, depth: int) -> Image.Image:
    return image.point(lambda value: spread(value >> 8 - depth, depth))


def spread(level: int, depth: int) -> int:
    return round(level * 255 / ((1 << depth) - 1))


def rows_of(image: Image.Image, depth: int = 8) -> list[list[int]]:
    """The levels of each row, with a pixel's samples side by side."""
    data, step = image.tobytes(), image.width * len(image.mode)
    return [[value >> 8 - depth for value in data[at:at + step]]
            for at in range(0, len(data), step)]


def expect_picture(path: object, wanted: Image.Image) -> None:
    with Image.open(str(path)) as file:
        assert file.size == wanted.size, f"{path} is {file.size}, wanted {wanted.size}"
        same = file.convert("RGB").tobytes() == wanted.convert("RGB").tobytes()
    assert same, f"{path} has other pixels"


def pack(samples: Sequence[int], bits: int) -> bytes:
    """Big-endian, and padded to a whole byte."""
    text = "".join(f"{sample:0{bits}b}" for sample in samples)
    text += "0" * (-len(text) % 8)
    return int(text, 2).to_bytes(len(text) // 8, "big")


def chunk(name: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


def png_header(size: tuple[int, int], bits: int, kind: int, interlaced: bool = False) -> bytes:
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", *size, bits, kind, 0, 0,
                                                             interlaced))


def png(rows: Rows, bits: int, kind: int, interlaced: bool = False, extra: bytes = b"") -> bytes:
    channels = {0: 1, 2: 3, 3: 1, 4: 2, 6: 4}[kind]
    width = len(rows[0]) // channels
    passes = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
              (0, 1, 1, 2)] if interlaced else [(0, 0, 1, 1)]
    data = b"".join(
        b"\0" + pack([row[x * channels + c] for x in range(left, width, dx)
                      for c in range(channels)], bits)
        for left, top, dx, dy in passes for row in rows[top::dy])
    return (png_header((width, len(rows)), bits, kind, interlaced) + extra +
            chunk(b"IDAT", zlib.compress(data)) + chunk(b"IEND", b""))


def bmp(size: tuple[int, int], bits: int, pixels: bytes, palette: Sequence[int] = (),
        header: int = 40, compression: int = 0, masks: Sequence[int] = (),
        colors: int | None = None) -> bytes:
    """Both size fields are 0. The palette is of grey values, with 0xFF for a fourth byte."""
    if header == 12:
        info = struct.pack("<IHHHH", 12, *size, 1, bits)
    else:
        info = struct.pack(f"<IiiHH6I{len(masks)}I", header, *size, 1, bits, compression, 0, 0, 0,
                           len(palette) if colors is None else colors, 0, *masks)
    info = info.ljust(header, b"\0")
    info += b"".join(bytes([gray] * 3) + b"\xff" * (header != 12) for gray in palette)
    return b"BM" + struct.pack("<III", 0, 0, 14 + len(info)) + info + pixels


def bmp_rows(rows: Rows, bits: int) -> bytes:
    """The last row comes first."""
    packed = [pack(row, bits) if bits <= 8 else
              b"".join(pixel.to_bytes(bits // 8, "little") for pixel in row) for row in rows[::-1]]
    return b"".join(row + bytes(-len(row) % 4) for row in packed)


def tiff(size: tuple[int, int], blocks: Sequence[bytes], tags: dict[int, Sequence[int]]) -> bytes:
    """Big-endian and uncompressed. With a tile width among the tags, the blocks are tiles."""
    offsets = [8 + sum(map(len, blocks[:i])) for i in range(len(blocks))]
    where, lengths = (324, 325) if 322 in tags else (273, 279)
    every = {256: size[:1], 257: size[1:], where: offsets, lengths: list(map(len, blocks)), **tags}
    body, entries = b"".join(blocks), b""
    for tag, values in sorted(every.items()):
        wide = tag in (254, 256, 257, where, lengths)
        data = struct.pack(f">{len(values)}{'I' if wide else 'H'}", *values)
        if len(data) > 4:
            body, data = body + data, struct.pack(">I", 8 + len(body))
        entries += struct.pack(">HHI4s", tag, 4 if wide else 3, len(values), data)
    return (b"MM\0*" + struct.pack(">I", 8 + len(body)) + body + struct.pack(">H", len(every)) +
            entries + bytes(4))


def dbi(rows: Rows, depth: int, shift: int | None = None) -> bytes:
    words = [level << (16 - depth if shift is None else shift) for row in rows for level in row]
    return b"DBI\0" + struct.pack(f"<4I{len(words)}H", 16, len(rows), len(rows[0]), depth, *words)
