// SPDX-License-Identifier: MIT
/*
 * LightCommander's DBI images: "DBI\0"; four little-endian 32-bit words, which
 * are 16, rows, columns and depth; then a left-aligned 16-bit word a pixel.
 */
#include <endian.h>
#include <errno.h>
#include <inttypes.h>

#include "../base/bytes.h"
#include "../base/error.h"
#include "format.h"

#define WORD_BITS 16

enum dbi_field {
	DBI_WORD_BITS = 4,
	DBI_ROWS = 8,
	DBI_COLUMNS = 12,
	DBI_DEPTH = 16,
	DBI_PIXELS = 20,
};

/* Words with bits below @depth are not left-aligned levels: keep them whole. */
static void take_levels(struct dlpc_raster *raster, unsigned int depth)
{
	const size_t count = dlpc_raster_count(raster);
	uint16_t *words = (uint16_t *)raster->samples;
	unsigned int seen = 0;

	for (size_t i = 0; i < count; i++) {
		words[i] = le16toh(words[i]);
		seen |= words[i];
	}
	if (seen & (UINT16_MAX >> depth))
		return;
	raster->maxval = (1U << depth) - 1;
	for (size_t i = 0; i < count; i++)
		dlpc_raster_put(raster, i, words[i] >> (WORD_BITS - depth));
}

static int dbi_decode(struct dlpc_source *source, const struct dlpc_page *page,
		      struct dlpc_raster *raster)
{
	uint32_t rows, columns, depth;
	uint8_t head[DBI_PIXELS];
	uint64_t size;
	int err;

	err = dlpc_source_read_at(source, 0, head, sizeof(head));
	if (err)
		return err;
	rows = dlpc_get_le(head + DBI_ROWS, 4);
	columns = dlpc_get_le(head + DBI_COLUMNS, 4);
	depth = dlpc_get_le(head + DBI_DEPTH, 4);
	if (dlpc_get_le(head + DBI_WORD_BITS, 4) != WORD_BITS)
		return dlpc_fail(-ENOTSUP, "the DBI header starts with %u; only 16 is known",
				 dlpc_get_le(head + DBI_WORD_BITS, 4));
	if (depth < 1 || depth > WORD_BITS)
		return dlpc_fail(-EBADMSG, "the DBI image's depth is %u, not 1 to 16", depth);
	err = dlpc_image_check_size(columns, rows);
	if (err)
		return err;

	size = (uint64_t)rows * columns * sizeof(uint16_t);
	if (source->size > DBI_PIXELS + size)
		return dlpc_fail(-EBADMSG,
				 "the file has %" PRIu64 " bytes more than a %ux%u DBI image",
				 source->size - DBI_PIXELS - size, columns, rows);
	err = dlpc_source_seek(source, DBI_PIXELS, size);
	if (!err)
		err = dlpc_raster_alloc(raster, columns, rows, DLPC_CHANNELS_GRAY, UINT16_MAX);
	if (!err)
		err = dlpc_source_read(source, raster->samples, size);
	if (!err)
		take_levels(raster, depth);
	return err;
}

const struct dlpc_format dlpc_format_dbi = { .decode = dbi_decode };
