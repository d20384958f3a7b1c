// SPDX-License-Identifier: MIT
/* BMP's run-length coding. Pixels that it skips keep the first colour. */
#include <string.h>
#include <sys/param.h>

#include "bmp.h"
#include "format.h"

/* What follows a count of 0; larger values count literal pixels. */
enum rle_escape {
	RLE_END_OF_LINE,
	RLE_END_OF_IMAGE,
	RLE_MOVE,
};

struct rle {
	struct dlpc_source *source;
	struct dlpc_raster *raster;
	unsigned int bits;
	uint64_t x;
	uint64_t y;
};

/* Some writers code the padding of a row too, and some slicers more than that. */
static void put_pixels(struct rle *rle, const uint8_t *packed, size_t count)
{
	struct dlpc_raster *raster = rle->raster;
	const size_t padded = bmp_stride(raster->width, rle->bits) * 8 / rle->bits;

	if (rle->x + count > padded)
		raster->notices |= DLPC_NOTICE_BIT(DLPC_NOTICE_CUT);
	if (rle->x < raster->width) {
		const size_t room = raster->width - rle->x;

		dlpc_unpack(dlpc_raster_row(raster, raster->height - 1 - rle->y) + rle->x, packed,
			    MIN(count, room), rle->bits);
	}
	rle->x += count;
}

static int escape(struct rle *rle, uint8_t code)
{
	uint8_t data[UINT8_MAX + 1];
	int err;

	switch (code) {
	case RLE_END_OF_LINE:
		rle->x = 0;
		rle->y++;
		return 0;
	case RLE_END_OF_IMAGE:
		rle->y = rle->raster->height;
		return 0;
	case RLE_MOVE:
		err = dlpc_source_read(rle->source, data, 2);
		if (err)
			return err;
		rle->x += data[0];
		rle->y += data[1];
		return 0;
	default:
		err = dlpc_source_read(rle->source, data, ((size_t)code * rle->bits + 15) / 16 * 2);
		if (!err)
			put_pixels(rle, data, code);
		return err;
	}
}

int dlpc_bmp_unrle(struct dlpc_source *source, unsigned int bits, struct dlpc_raster *raster)
{
	struct rle rle = { .source = source, .raster = raster, .bits = bits };
	int err = 0;

	while (!err && rle.y < raster->height) {
		uint8_t code[2], run[UINT8_MAX];

		if (rle.y == raster->height - 1 && rle.x >= raster->width)
			break;
		err = dlpc_source_read(source, code, sizeof(code));
		if (err)
			break;
		if (code[0]) {
			memset(run, code[1], code[0]);
			put_pixels(&rle, run, code[0]);
		} else {
			err = escape(&rle, code[1]);
		}
	}
	return err;
}
