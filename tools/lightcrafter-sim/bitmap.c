// SPDX-License-Identifier: MIT
/* The BMP files that the module takes and returns: bottom-up, uncompressed. */
#include <stdlib.h>
#include <string.h>

#include "sim.h"

#define FILE_HEADER 14U
#define INFO_HEADER 40U

static size_t row_size(size_t width, unsigned int bits)
{
	return ((width * bits + 7) / 8 + 3) & ~(size_t)3;
}

struct bitmap *bitmap_new(unsigned int width, unsigned int height, unsigned int bits)
{
	const size_t stride = row_size(width, bits);
	struct bitmap *bitmap = allocate(sizeof(*bitmap) + stride * height);

	bitmap->users = 1;
	bitmap->width = width;
	bitmap->height = height;
	bitmap->bits = bits;
	bitmap->stride = stride;
	return bitmap;
}

/* Return: NULL unless this is such a BMP, complete, and within the mirrors. */
struct bitmap *bitmap_parse(const uint8_t *data, size_t size)
{
	size_t start, header, stride, colors;
	unsigned int width, height, bits;
	struct bitmap *bitmap;

	if (size < FILE_HEADER + INFO_HEADER || memcmp(data, "BM", 2) != 0)
		return NULL;
	start = number(data + 10, 4);
	header = number(data + 14, 4);
	width = number(data + 18, 4);
	height = number(data + 22, 4);
	bits = number(data + 28, 2);
	if (header < INFO_HEADER || start > size || start < FILE_HEADER ||
	    header > start - FILE_HEADER || number(data + 30, 4) != 0)
		return NULL;
	if (!width || width > COLUMNS || !height || height > ROWS ||
	    (bits != 1 && bits != 2 && bits != 4 && bits != 8 && bits != 24))
		return NULL;
	stride = row_size(width, bits);
	if (size - start < stride * height)
		return NULL;

	bitmap = bitmap_new(width, height, bits);
	colors = (start - FILE_HEADER - header) / 4;
	memcpy(bitmap->palette, data + FILE_HEADER + header, 4 * (colors < 256 ? colors : 256));
	memcpy(bitmap->rows, data + start, stride * height);
	return bitmap;
}

struct bitmap *bitmap_share(struct bitmap *bitmap)
{
	if (bitmap)
		bitmap->users++;
	return bitmap;
}

void bitmap_replace(struct bitmap **place, struct bitmap *bitmap)
{
	if (*place && !--(*place)->users)
		free(*place);
	*place = bitmap;
}

/* Return: the palette index, or 0xRRGGBB, with @y counted from the top. */
uint32_t bitmap_value(const struct bitmap *bitmap, unsigned int x, unsigned int y)
{
	const size_t bit = (size_t)x * bitmap->bits;
	const uint8_t *byte = bitmap->rows + (bitmap->height - 1 - y) * bitmap->stride + bit / 8;

	if (bitmap->bits == 24)
		return number(byte, 3);
	return (uint8_t)(*byte << bit % 8) >> (8 - bitmap->bits);
}

static void write_header(const struct bitmap *bitmap, unsigned int depth, unsigned int bits,
			 struct buffer *out)
{
	const uint32_t size = row_size(bitmap->width, bits) * bitmap->height;
	const uint32_t colors = 1U << depth;
	const uint32_t start = FILE_HEADER + INFO_HEADER + 4 * colors;
	const uint32_t words[] = {
		start + size,
		0,
		start,
		INFO_HEADER,
		bitmap->width,
		bitmap->height,
		1 | bits << 16,
		0,
		size,
		0,
		0,
		colors,
		0,
	};

	buffer_add(out, "BM", 2);
	for (size_t i = 0; i < COUNT_OF(words); i++)
		buffer_add_number(out, words[i], 4);
	for (uint32_t i = 0; i < colors; i++)
		buffer_add_number(out, i * 255 / (colors - 1) * 0x010101, 4);
}

/* Appends a BMP of the low @depth bits of each pixel. */
void bitmap_write(const struct bitmap *bitmap, unsigned int depth, struct buffer *out)
{
	const unsigned int bits = depth > 4 ? 8 : depth > 1 ? 4 : 1;

	write_header(bitmap, depth, bits, out);
	if (bitmap->bits == bits && depth == bits) {
		buffer_add(out, bitmap->rows, bitmap->stride * bitmap->height);
		return;
	}
	for (unsigned int y = bitmap->height; y--;) {
		uint8_t *row = buffer_grow(out, row_size(bitmap->width, bits));

		for (unsigned int x = 0; x < bitmap->width; x++)
			row[x * bits / 8] |= (bitmap_value(bitmap, x, y) & ((1U << depth) - 1))
					     << (8 - bits - x * bits % 8);
	}
}
