# SPDX-License-Identifier: MIT
"""A contact sheet: rows of captioned pictures under headings."""

from dataclasses import dataclass

from PIL import Image, ImageDraw, ImageFont

COLUMNS = 6
TILE_WIDTH = 256
CLOSE_UP = 16
GAP = 14
MARGIN = 28
HEADING_HEIGHT = 40
CAPTION_HEIGHT = 34
PAPER, INK, FAINT, EDGE = "#171b22", "#f0f3f8", "#9ba6b6", "#465064"
FONTS = "/usr/share/fonts/truetype/dejavu"


@dataclass
class Section:
    heading: str
    remark: str
    # The width of a picture over its height, as it is projected.
    aspect: float
    captions: list[str]
    pictures: list[Image.Image]


def contrast(picture: Image.Image) -> int:
    darkest, brightest = picture.convert("L").getextrema()
    return int(brightest - darkest)


def thumbnail(picture: Image.Image, size: tuple[int, int]) -> tuple[Image.Image, str]:
    """Return the picture at this size, and a note if only a part of it is shown."""
    small = picture.convert("RGB").resize(size, Image.Resampling.BOX)
    if 4 * contrast(small) >= contrast(picture):
        return small, ""
    # Stripes this fine would blur to grey.
    corner = picture.crop((0, 0, picture.width // CLOSE_UP, picture.height // CLOSE_UP))
    if not contrast(corner):
        return small, ""
    return corner.resize(size, Image.Resampling.NEAREST), f" (corner, {CLOSE_UP}x)"


def draw_section(section: Section, columns: int, width: int) -> Image.Image:
    bold = ImageFont.truetype(f"{FONTS}/DejaVuSans-Bold.ttf", 22)
    plain = ImageFont.truetype(f"{FONTS}/DejaVuSans.ttf", 15)
    tile_width = (width - (columns - 1) * GAP) // columns
    tile = (tile_width, round(tile_width / section.aspect))
    rows = -(-len(section.pictures) // columns)
    band = Image.new("RGB", (width, HEADING_HEIGHT + rows * (tile[1] + CAPTION_HEIGHT)), PAPER)
    pen = ImageDraw.Draw(band)

    pen.text((0, 24), section.heading, INK, bold, "ls")
    pen.text((bold.getlength(section.heading) + GAP, 24), section.remark, FAINT, plain, "ls")
    for index, (caption, picture) in enumerate(zip(section.captions, section.pictures)):
        left = index % columns * (tile[0] + GAP)
        top = HEADING_HEIGHT + index // columns * (tile[1] + CAPTION_HEIGHT)
        small, note = thumbnail(picture, tile)
        band.paste(small, (left, top))
        pen.rectangle((left, top, left + tile[0] - 1, top + tile[1] - 1), outline=EDGE)
        while plain.getlength(caption + note) > tile[0]:
            caption = caption[:-2] + "…"
        pen.text((left, top + tile[1] + 20), caption + note, FAINT, plain, "ls")
    return band


def draw(sections: list[Section]) -> Image.Image:
    width = COLUMNS * (TILE_WIDTH + GAP) - GAP
    # A few pictures are drawn larger.
    columns = max(2, min(COLUMNS, max(len(section.pictures) for section in sections)))
    bands = [draw_section(section, columns, width) for section in sections]
    sheet = Image.new("RGB", (width + 2 * MARGIN,
                              sum(band.height + GAP for band in bands) + MARGIN), PAPER)
    top = MARGIN - GAP // 2
    for band in bands:
        sheet.paste(band, (MARGIN, top))
        top += band.height + GAP
    return sheet
