// SPDX-License-Identifier: MIT
/* ImageJ saves the table that it displays an image with as the TIFF's palette. */
#include <stdlib.h>

#include "tiff-file.h"

/* The most that a colour changes from one value to the next in a smooth table, such as Fire. */
#define MAX_STEP 32

static bool is_near(struct dlpc_rgba a, struct dlpc_rgba b)
{
	return abs(a.r - b.r) <= MAX_STEP && abs(a.g - b.g) <= MAX_STEP &&
	       abs(a.b - b.b) <= MAX_STEP;
}

/*
 * The palette of a picture that was reduced to "8-bit Color" jumps about, and is its
 * real colours. The ends are left out, since HiLo marks them.
 */
static bool is_display_table(const struct dlpc_rgba *palette)
{
	bool changes = false;

	for (unsigned int i = 2; i < UINT8_MAX; i++) {
		if (!is_near(palette[i - 1], palette[i]))
			return false;
		changes |= !is_near(palette[1], palette[i]);
	}
	return changes;
}

static bool is_inverted_gray(const struct dlpc_rgba *palette)
{
	for (unsigned int i = 0; i < DLPC_LEVELS; i++)
		if (palette[i].r != palette[i].g || palette[i].g != palette[i].b)
			return false;
	return palette[0].r > palette[UINT8_MAX].r;
}

void dlpc_imagej_settle_table(struct dlpc_raster *raster)
{
	const bool table = raster->colors == DLPC_LEVELS && is_display_table(raster->palette);

	if (raster->white_is_zero || (table && is_inverted_gray(raster->palette)))
		raster->notices |= DLPC_NOTICE_BIT(DLPC_NOTICE_INVERTED);
	else if (table)
		raster->colors = 0;
}
