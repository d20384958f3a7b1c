// SPDX-License-Identifier: MIT
/* Which of a raster's values is white. */
#include "raster.h"

/* The greatest value of a 12-bit camera. */
#define TWELVE_BITS 4095U

/* Return: how many samples at the start are known not to be above @limit. */
static size_t skip_low(const struct dlpc_raster *raster, unsigned int limit)
{
	const size_t count = dlpc_raster_count(raster);
	size_t i = 0;

	for (; !dlpc_raster_is_wide(raster) && i + DLPC_VECTOR_BLOCK <= count;
	     i += DLPC_VECTOR_BLOCK) {
		const uint8_t *block = raster->samples + i;
		uint8_t bits = 0;

		for (size_t j = 0; j < DLPC_VECTOR_BLOCK; j++)
			bits |= block[j];
		if (bits > limit)
			break;
	}
	return i - i % raster->channels;
}

/* Return: the place of the first sample above @limit, alpha aside, or the number of samples. */
static size_t find_above(const struct dlpc_raster *raster, unsigned int limit)
{
	const size_t count = dlpc_raster_count(raster);
	const unsigned int colors = dlpc_raster_colors(raster);

	for (size_t i = skip_low(raster, limit); i < count; i += raster->channels)
		for (unsigned int c = 0; c < colors; c++)
			if (dlpc_raster_get(raster, i + c) > limit)
				return i + c;
	return count;
}

static bool exceeds(const struct dlpc_raster *raster, unsigned int limit)
{
	return find_above(raster, limit) < dlpc_raster_count(raster);
}

static bool is_mask(struct dlpc_raster *raster)
{
	if (raster->reading.literal)
		return false;
	if (exceeds(raster, 1)) {
		raster->traits |= DLPC_TRAIT_LEVELS;
		return false;
	}
	return exceeds(raster, 0);
}

static int check_range(const struct dlpc_raster *raster, unsigned int white)
{
	const size_t at = find_above(raster, white), pixel = at / raster->channels;

	if (at == dlpc_raster_count(raster))
		return 0;
	return dlpc_sample_out_of_range(dlpc_raster_get(raster, at), pixel / raster->width,
					pixel % raster->width, white);
}

int dlpc_raster_find_white(struct dlpc_raster *raster)
{
	const unsigned int asked = (1U << raster->reading.bits) - 1;
	const unsigned int tagged = raster->white;

	raster->white = raster->maxval;
	if (raster->maxval == 1 || raster->scaled)
		return 0;
	if (asked != 1 && is_mask(raster)) {
		raster->white = 1;
		raster->notices |= DLPC_NOTICE_BIT(DLPC_NOTICE_MASK);
	} else if (asked && asked <= raster->maxval) {
		raster->white = asked;
		return check_range(raster, asked);
	} else if (tagged && tagged < raster->maxval && !exceeds(raster, tagged)) {
		raster->white = tagged;
	} else if (raster->maxval == UINT16_MAX) {
		if (exceeds(raster, TWELVE_BITS))
			raster->traits |= DLPC_TRAIT_DEEP;
		else if (exceeds(raster, 0))
			raster->notices |= DLPC_NOTICE_BIT(DLPC_NOTICE_BITS);
	}
	return 0;
}
