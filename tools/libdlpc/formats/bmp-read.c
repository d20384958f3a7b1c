// SPDX-License-Identifier: MIT
/*
 * The BMP decoder. It ignores the two size fields, which writers often leave
 * at zero, and the fourth byte of a palette entry, which is not alpha.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../base/bytes.h"
#include "../base/error.h"
#include "bmp.h"
#include "format.h"

#define MASKS 4
#define ALPHA 3

struct bmp {
	uint32_t version;
	uint32_t width;
	uint32_t height;
	bool top_down;
	uint32_t bits;
	uint32_t compression;
	uint32_t colors;
	uint32_t masks[MASKS];
	uint32_t palette_offset;
	uint32_t pixel_offset;
};

static bool is_version(uint32_t size)
{
	return size == BMP_CORE || size == BMP_OS2_SHORT || size == BMP_INFO || size == BMP_V2 ||
	       size == BMP_V3 || size == BMP_OS2 || size == BMP_V4 || size == BMP_V5;
}

static int check_coding(const struct bmp *bmp)
{
	const uint32_t bits = bmp->bits;
	bool valid;

	switch (bmp->compression) {
	case BMP_RGB:
		valid = bits == 1 || bits == 2 || bits == 4 || bits == 8 || bits == 16 ||
			bits == 24 || bits == 32;
		break;
	case BMP_RLE8:
	case BMP_RLE4:
		valid = bits == (bmp->compression == BMP_RLE8 ? 8 : 4);
		break;
	case BMP_BITFIELDS:
	case BMP_ALPHABITFIELDS:
		valid = (bits == 16 || bits == 32) && bmp->version != BMP_OS2;
		break;
	case BMP_JPEG:
	case BMP_PNG:
		return dlpc_fail(-ENOTSUP, "this BMP wraps a %s image; save it uncompressed",
				 bmp->compression == BMP_JPEG ? "JPEG" : "PNG");
	default:
		valid = false;
	}
	if (!valid)
		return dlpc_fail(-ENOTSUP,
				 "a BMP of %u bits and compression %u cannot be read; use PNG",
				 bits, bmp->compression);
	return 0;
}

/* The masks are at one place in the file, inside the header or just after. */
static int read_masks(struct dlpc_source *source, struct bmp *bmp)
{
	uint8_t fields[MASKS * 4];
	size_t count = ALPHA;
	int err;

	if (bmp->compression == BMP_RGB) {
		bmp->masks[0] = bmp->bits == 16 ? 0x7c00 : 0xff0000;
		bmp->masks[1] = bmp->bits == 16 ? 0x03e0 : 0x00ff00;
		bmp->masks[2] = bmp->bits == 16 ? 0x001f : 0x0000ff;
		return 0;
	}
	if (bmp->compression == BMP_ALPHABITFIELDS || bmp->version >= BMP_V3)
		count = MASKS;
	if (bmp->palette_offset < BMP_MASKS + count * 4)
		bmp->palette_offset = BMP_MASKS + count * 4;
	err = dlpc_source_read_at(source, BMP_MASKS, fields, count * 4);
	for (size_t i = 0; !err && i < count; i++) {
		const uint32_t mask = dlpc_get_le(fields + i * 4, 4);

		/* Adding its lowest bit clears a mask that has no gap. */
		if (((mask + (mask & -mask)) & mask) || (uint64_t)mask >> bmp->bits)
			return dlpc_fail(-EBADMSG, "the BMP's bit field %#x is not valid", mask);
		bmp->masks[i] = mask;
	}
	if (!err && !(bmp->masks[0] | bmp->masks[1] | bmp->masks[2]))
		return dlpc_fail(-EBADMSG, "the BMP's bit fields are empty");
	return err;
}

static void parse_header(const uint8_t *head, struct bmp *bmp)
{
	bmp->pixel_offset = dlpc_get_le(head + BMP_PIXEL_OFFSET, 4);
	bmp->palette_offset = BMP_HEADER_SIZE + bmp->version;
	if (bmp->version == BMP_CORE) {
		bmp->width = dlpc_get_le(head + BMP_WIDTH, 2);
		bmp->height = dlpc_get_le(head + BMP_CORE_HEIGHT, 2);
		bmp->bits = dlpc_get_le(head + BMP_CORE_BITS, 2);
		return;
	}
	bmp->width = dlpc_get_le(head + BMP_WIDTH, 4);
	bmp->height = dlpc_get_le(head + BMP_HEIGHT, 4);
	bmp->top_down = bmp->height > INT32_MAX;
	if (bmp->top_down)
		bmp->height = -bmp->height;
	bmp->bits = dlpc_get_le(head + BMP_BITS, 2);
	bmp->compression = dlpc_get_le(head + BMP_COMPRESSION, 4);
	bmp->colors = dlpc_get_le(head + BMP_COLORS, 4);
}

static int read_header(struct dlpc_source *source, struct bmp *bmp)
{
	/* The fields that a short header lacks are 0. */
	uint8_t head[BMP_HEADER_SIZE + BMP_V5] = { 0 };
	int err;

	err = dlpc_source_read_at(source, 0, head, BMP_WIDTH);
	if (err)
		return err;
	if (head[0] != 'B' || head[1] != 'M')
		return dlpc_fail(-EBADMSG, "this is not a BMP image");
	bmp->version = dlpc_get_le(head + BMP_HEADER_SIZE, 4);
	if (!is_version(bmp->version))
		return dlpc_fail(-EBADMSG, "no kind of BMP has a header of %u bytes", bmp->version);
	err = dlpc_source_read(source, head + BMP_WIDTH, bmp->version - 4);
	if (err)
		return err;

	parse_header(head, bmp);
	err = dlpc_image_check_size(bmp->width, bmp->height);
	if (!err)
		err = check_coding(bmp);
	if (!err && bmp->bits > 8)
		err = read_masks(source, bmp);
	if (!err && bmp->pixel_offset < bmp->palette_offset)
		return dlpc_fail(-EBADMSG, "the BMP's pixels start at byte %u, inside its header",
				 bmp->pixel_offset);
	return err;
}

static int read_palette(struct dlpc_source *source, const struct bmp *bmp,
			struct dlpc_raster *raster)
{
	const size_t size = bmp->version == BMP_CORE ? 3 : 4;
	const size_t room = (bmp->pixel_offset - bmp->palette_offset) / size;
	size_t colors = 1U << bmp->bits;
	uint8_t entries[DLPC_LEVELS * 4];
	int err;

	if (bmp->colors && bmp->colors < colors)
		colors = bmp->colors;
	if (room < colors)
		colors = room;
	if (!colors)
		return dlpc_fail(-EBADMSG, "the %u-bit BMP has no palette", bmp->bits);
	err = dlpc_source_read(source, entries, colors * size);
	if (err)
		return err;
	for (size_t i = 0; i < colors; i++) {
		const uint8_t *bgr = entries + i * size;

		raster->palette[i] = (struct dlpc_rgba){
			.r = bgr[2],
			.g = bgr[1],
			.b = bgr[0],
			.a = UINT8_MAX,
		};
	}
	raster->colors = colors;
	return 0;
}

static uint8_t field_value(uint32_t pixel, uint32_t mask)
{
	unsigned int shift, bits;

	if (!mask)
		return 0;
	shift = __builtin_ctz(mask);
	bits = 32 - __builtin_clz(mask) - shift;
	pixel = (pixel & mask) >> shift;
	return bits >= 8 ? pixel >> (bits - 8) : dlpc_level_to_gray(pixel, bits);
}

/*
 * Five bits of red and six of green never agree exactly, so a 5-6-5 pixel whose
 * top five bits agree is taken for the grey that it was saved from.
 */
static void restore_gray(uint8_t *rgb)
{
	if (rgb[0] == rgb[2] && rgb[0] >> 3 == rgb[1] >> 3)
		memset(rgb, rgb[1], 3);
}

static void split_fields(const struct bmp *bmp, const uint8_t *from, uint8_t *to,
			 enum dlpc_channels channels)
{
	const size_t size = bmp->bits / 8;

	for (size_t x = 0; x < bmp->width; x++, from += size, to += channels) {
		const uint32_t pixel = dlpc_get_le(from, size);

		for (size_t c = 0; c < channels; c++)
			to[c] = field_value(pixel, bmp->masks[c]);
		if (bmp->masks[1] == 0x07e0)
			restore_gray(to);
	}
}

/* Many writers declare an alpha field and leave it at 0 throughout. */
static void fill_unused_alpha(struct dlpc_raster *raster)
{
	const size_t count = dlpc_raster_count(raster);

	for (size_t i = ALPHA; i < count; i += MASKS)
		if (raster->samples[i])
			return;
	for (size_t i = ALPHA; i < count; i += MASKS)
		raster->samples[i] = UINT8_MAX;
}

static int read_rows(struct dlpc_source *source, const struct bmp *bmp, struct dlpc_raster *raster)
{
	const size_t stride = bmp_stride(bmp->width, bmp->bits);
	const size_t used = ((size_t)bmp->width * bmp->bits + 7) / 8;
	uint8_t *row = malloc(stride);
	int err = 0;

	if (!row)
		return dlpc_fail(-ENOMEM, "out of memory");
	for (size_t y = 0; y < bmp->height; y++) {
		const bool last = y == bmp->height - 1;
		uint8_t *to = dlpc_raster_row(raster, bmp->top_down ? y : bmp->height - 1 - y);

		err = dlpc_source_read(source, row, last ? used : stride);
		if (err)
			break;
		if (raster->packed)
			memcpy(to, row, used);
		else if (bmp->bits <= 8)
			dlpc_unpack(to, row, bmp->width, bmp->bits);
		else
			split_fields(bmp, row, to, raster->channels);
	}
	free(row);
	if (!err && bmp->masks[ALPHA])
		fill_unused_alpha(raster);
	return err;
}

/* The last row may lack its padding. */
static uint64_t pixel_bytes(const struct bmp *bmp)
{
	return (uint64_t)bmp_stride(bmp->width, bmp->bits) * (bmp->height - 1) +
	       ((uint64_t)bmp->width * bmp->bits + 7) / 8;
}

static int bmp_decode(struct dlpc_source *source, const struct dlpc_page *page,
		      struct dlpc_raster *raster)
{
	enum dlpc_channels channels = DLPC_CHANNELS_GRAY;
	unsigned int maxval = UINT8_MAX;
	struct bmp bmp = { 0 };
	bool rle;
	int err;

	err = read_header(source, &bmp);
	if (err)
		return err;
	if (bmp.bits > 8) {
		channels = bmp.masks[ALPHA] ? DLPC_CHANNELS_RGB_ALPHA : DLPC_CHANNELS_RGB;
	} else {
		maxval = (1U << bmp.bits) - 1;
		err = read_palette(source, &bmp, raster);
	}
	raster->packed = bmp.bits == 1;
	rle = bmp.compression == BMP_RLE8 || bmp.compression == BMP_RLE4;
	if (!err)
		err = dlpc_source_seek(source, bmp.pixel_offset, rle ? 2 : pixel_bytes(&bmp));
	if (!err)
		err = dlpc_raster_alloc(raster, bmp.width, bmp.height, channels, maxval);
	if (err)
		return err;
	if (!rle)
		return read_rows(source, &bmp, raster);
	raster->flip_y = bmp.top_down;
	return dlpc_bmp_unrle(source, bmp.bits, raster);
}

const struct dlpc_format dlpc_format_bmp = { .decode = bmp_decode };
