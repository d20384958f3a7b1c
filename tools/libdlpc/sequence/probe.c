// SPDX-License-Identifier: MIT
/* The probe frame: each bit shows its own name, in a table of 3 colours by 8 bits. */
#include <errno.h>

#include <dlpc/frame.h>

#include "../base/error.h"
#include "entries.h"

#define COLORS 3U
#define GLYPH_WIDTH 5U
#define GLYPH_HEIGHT 7U
/* Two glyphs with a dot between them, and a margin of one. */
#define CELL_WIDTH (2 * GLYPH_WIDTH + 3)
#define CELL_HEIGHT (GLYPH_HEIGHT + 2)

/* A byte a row, from the top; the leftmost dot is 0x10. */
static const uint8_t letters[COLORS][GLYPH_HEIGHT] = {
	{ 0x1e, 0x11, 0x11, 0x1e, 0x14, 0x12, 0x11 }, /* R */
	{ 0x0e, 0x11, 0x10, 0x17, 0x11, 0x11, 0x0f }, /* G */
	{ 0x1e, 0x11, 0x11, 0x1e, 0x11, 0x11, 0x1e }, /* B */
};

static const uint8_t digits[8][GLYPH_HEIGHT] = {
	{ 0x0e, 0x11, 0x11, 0x11, 0x11, 0x11, 0x0e }, /* 0 */
	{ 0x04, 0x0c, 0x04, 0x04, 0x04, 0x04, 0x0e }, /* 1 */
	{ 0x0e, 0x11, 0x01, 0x02, 0x04, 0x08, 0x1f }, /* 2 */
	{ 0x1e, 0x01, 0x01, 0x0e, 0x01, 0x01, 0x1e }, /* 3 */
	{ 0x02, 0x06, 0x0a, 0x12, 0x1f, 0x02, 0x02 }, /* 4 */
	{ 0x1f, 0x10, 0x1e, 0x01, 0x01, 0x11, 0x0e }, /* 5 */
	{ 0x06, 0x08, 0x10, 0x1e, 0x11, 0x11, 0x0e }, /* 6 */
	{ 0x1f, 0x01, 0x02, 0x04, 0x08, 0x08, 0x08 }, /* 7 */
};

/* @x and @y count dots within the cell. */
static bool is_lit(unsigned int color, unsigned int bit, unsigned int x, unsigned int y)
{
	unsigned int row;

	if (!y || y > GLYPH_HEIGHT)
		return false;
	row = letters[color][y - 1] << (GLYPH_WIDTH + 2) | digits[bit][y - 1] << 1;
	return row >> (CELL_WIDTH - 1 - x) & 1;
}

static void draw(struct dlpc_image *image)
{
	uint8_t *pixel = image->pixels;

	for (unsigned int y = 0; y < image->height; y++) {
		const unsigned int down = y * COLORS * CELL_HEIGHT / image->height;
		const unsigned int color = down / CELL_HEIGHT;

		for (unsigned int x = 0; x < image->width; x++, pixel += COLORS) {
			const unsigned int across = x * 8 * CELL_WIDTH / image->width;
			const unsigned int bit = across / CELL_WIDTH;

			pixel[color] = is_lit(color, bit, across % CELL_WIDTH, down % CELL_HEIGHT)
				       << bit;
		}
	}
}

int dlpc_sequence_add_probe(struct dlpc_sequence *sequence, const struct dlpc_canvas *canvas)
{
	struct dlpc_entry *entry;
	struct dlpc_image *image;
	int err;

	if (canvas->width < 8 * CELL_WIDTH || canvas->height < COLORS * CELL_HEIGHT)
		return dlpc_fail(-EINVAL, "the probe frame needs at least %ux%u, not %ux%u",
				 8 * CELL_WIDTH, COLORS * CELL_HEIGHT, canvas->width,
				 canvas->height);
	err = dlpc_image_new(canvas->width, canvas->height, DLPC_PIXEL_RGB, &image);
	if (err)
		return err;
	draw(image);
	err = dlpc_sequence_append(sequence, &entry, "probe");
	if (err) {
		dlpc_image_free(image);
		return err;
	}
	entry->kind = DLPC_ENTRY_IMAGE;
	entry->image = image;
	return 0;
}
