// SPDX-License-Identifier: MIT
/*
 * The pattern memory, which holds bit planes and knows nothing of depths. A
 * pattern's planes lie in a row, the lowest first, after the spare one that 5
 * and 7 bits have. A plane is kept as one bit of the BMP that brought it.
 */
#include "sim.h"

unsigned int memory_planes_of(unsigned int depth)
{
	return depth == 5 || depth == 7 ? depth + 1 : depth;
}

static size_t first_plane(const struct setup *setup, unsigned int index)
{
	const unsigned int depth = setup->sequence.depth;

	return (index + 1) * memory_planes_of(depth) - depth;
}

void memory_store(struct setup *setup, unsigned int index, struct bitmap *bitmap)
{
	const size_t first = first_plane(setup, index);

	for (unsigned int bit = 0; bit < setup->sequence.depth; bit++) {
		bitmap_replace(&setup->planes[first + bit], bitmap_share(bitmap));
		setup->plane_bits[first + bit] = bit;
	}
}

bool memory_holds(const struct setup *setup, unsigned int index)
{
	const size_t first = first_plane(setup, index);

	for (unsigned int bit = 0; bit < setup->sequence.depth; bit++)
		if (setup->planes[first + bit])
			return true;
	return false;
}

static void add_plane(struct bitmap *pattern, unsigned int to, const struct bitmap *source,
		      unsigned int from)
{
	for (unsigned int y = 0; y < source->height; y++) {
		uint8_t *row = pattern->rows + (ROWS - 1 - source->row - y) * pattern->stride;

		for (unsigned int x = 0; x < source->width; x++)
			row[source->column + x] |= (bitmap_value(source, x, y) >> from & 1) << to;
	}
}

/* Return: a bitmap whose low bits are the pattern, for the caller to release; or NULL. */
struct bitmap *memory_fetch(const struct setup *setup, unsigned int index)
{
	const unsigned int depth = setup->sequence.depth;
	struct bitmap *const *planes = setup->planes + first_plane(setup, index);
	const uint8_t *bits = setup->plane_bits + first_plane(setup, index);
	struct bitmap *pattern;
	bool as_sent = true;

	if (!memory_holds(setup, index))
		return NULL;
	for (unsigned int bit = 0; bit < depth; bit++)
		as_sent = as_sent && planes[bit] == planes[0] && bits[bit] == bit;
	if (as_sent)
		return bitmap_share(planes[0]);

	pattern = bitmap_new(COLUMNS, ROWS, 8);
	for (unsigned int bit = 0; bit < depth; bit++)
		if (planes[bit])
			add_plane(pattern, bit, planes[bit], bits[bit]);
	return pattern;
}
