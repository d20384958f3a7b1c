// SPDX-License-Identifier: MIT
/* What the mirrors show. Colours are 0xRRGGBB; a pattern is drawn in grey. */
#include "sim.h"

#define WHITE 0xffffffU
#define GRAY_STEP 0x010101U
#define INTERNAL_COLUMN_BITS 10U

static uint32_t lit_if(bool condition)
{
	return condition ? WHITE : 0;
}

static uint32_t test_pattern(uint8_t which, unsigned int x, unsigned int y)
{
	static const uint32_t solids[] = { 0, WHITE, 0x00ff00, 0x0000ff, 0xff0000 };

	switch (which) {
	case 0x00:
		return lit_if((x * 14 / COLUMNS + y * 8 / ROWS) % 2 == 0);
	case 0x06:
		return lit_if(x % 8 == 0);
	case 0x07:
		return lit_if(y % 8 == 0);
	case 0x08:
		return lit_if(x % 2 == 0);
	case 0x09:
		return lit_if(y % 2 == 0);
	case 0x0a:
		return lit_if((x + (y + 1) / 2) % 16 == 0);
	case 0x0b:
		return y * 256 / ROWS * GRAY_STEP;
	case 0x0c:
		return x * 256 / COLUMNS * GRAY_STEP;
	case 0x0d:
		return lit_if((x * 4 / COLUMNS + y * 4 / ROWS) % 2 == 0);
	default:
		return solids[which - 1];
	}
}

/* The module's own curve is not published. This one has its shape. */
static uint32_t degamma(uint32_t color)
{
	uint32_t result = 0;

	for (unsigned int shift = 0; shift < 24; shift += 8) {
		const uint32_t value = color >> shift & 255;

		result |= value * value * (3 * 255 - 2 * value) / (255 * 255) << shift;
	}
	return result;
}

static uint32_t static_picture(const struct setup *setup, unsigned int x, unsigned int y)
{
	const struct bitmap *still = setup->still;

	if (setup->color_set)
		return number(setup->color, 3);
	if (!still)
		return 0xff0000 >> 8 * (x * 3 / COLUMNS);
	if (still->bits == 24)
		return bitmap_value(still, x, y);
	return number(still->palette[bitmap_value(still, x, y)], 3);
}

/* Stand-ins for the DLPC300's own: black, then ever finer stripes each way. */
static bool internal_pattern(unsigned int which, unsigned int x, unsigned int y)
{
	if (which <= INTERNAL_COLUMN_BITS)
		return x >> (INTERNAL_COLUMN_BITS - which) & 1;
	return y >> (2 * INTERNAL_COLUMN_BITS - which) & 1;
}

static uint32_t sequence_picture(const struct setup *setup, const struct bitmap *pattern,
				 unsigned int step, unsigned int x, unsigned int y)
{
	const struct sequence *sequence = &setup->sequence;
	const bool doubled = sequence_length(sequence) > sequence->count;
	const uint32_t top = (1U << sequence->depth) - 1;
	uint32_t level = 0;

	if (sequence->type == TYPE_INTERNAL)
		return lit_if(internal_pattern(setup->internal[step][0], x, y) !=
			      setup->internal[step][1]);
	if (pattern && x - pattern->column < pattern->width && y - pattern->row < pattern->height)
		level = top & bitmap_value(pattern, x - pattern->column, y - pattern->row);
	if (doubled && step % 2)
		level ^= top;
	return (level * 255 + top / 2) / top * GRAY_STEP;
}

static uint32_t picture(const struct device *device, const struct bitmap *pattern,
			unsigned int step, unsigned int x, unsigned int y)
{
	const struct setup *setup = &device->setup;

	if (setup->mode[0] == MODE_STATIC && device->readings.degamma)
		return degamma(static_picture(setup, x, y));
	if (setup->mode[0] == MODE_STATIC)
		return static_picture(setup, x, y);
	if (setup->mode[0] == MODE_TEST_PATTERN)
		return test_pattern(setup->test_pattern[0], x, y);
	if (setup->mode[0] == MODE_SEQUENCE && device->showing)
		return sequence_picture(setup, pattern, step, x, y);
	return 0;
}

/* The factory setting, flipped on the short axis, is the upright picture. */
void mirrors_draw(const struct device *device, unsigned int step, uint8_t *rgb)
{
	const bool flip_x = device->setup.orientation[0];
	const bool flip_y = !device->setup.orientation[1];
	const struct sequence *sequence = &device->setup.sequence;
	const unsigned int index = step / (sequence_length(sequence) / sequence->count);
	struct bitmap *pattern = device->showing ? memory_fetch(&device->setup, index) : NULL;

	for (unsigned int y = 0; y < ROWS; y++) {
		for (unsigned int x = 0; x < COLUMNS; x++) {
			const uint32_t color = picture(device, pattern, step,
						       flip_x ? COLUMNS - 1 - x : x,
						       flip_y ? ROWS - 1 - y : y);

			*rgb++ = color >> 16;
			*rgb++ = color >> 8;
			*rgb++ = color;
		}
	}
	bitmap_replace(&pattern, NULL);
}
