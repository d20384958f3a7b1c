// SPDX-License-Identifier: MIT
/* The BMP encoder: bottom-up and uncompressed, which is all a LightCrafter takes. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../base/bytes.h"
#include "../base/error.h"
#include "bmp.h"
#include "format.h"

static unsigned int bits_for(const struct dlpc_image *image, unsigned int depth)
{
	if (image->format == DLPC_PIXEL_RGB)
		return 24;
	if (depth == 1)
		return 1;
	return depth <= 4 ? 4 : 8;
}

static void put_bgr(uint8_t *to, const uint8_t *from, size_t width)
{
	for (size_t x = 0; x < width; x++, to += 3, from += 3) {
		to[0] = from[2];
		to[1] = from[1];
		to[2] = from[0];
	}
}

int dlpc_bmp_encode(const struct dlpc_image *image, unsigned int depth, uint8_t **data,
		    size_t *size)
{
	const unsigned int bits = bits_for(image, depth);
	const size_t colors = bits <= 8 ? 1U << depth : 0;
	const size_t stride = bmp_stride(image->width, bits);
	const size_t row_size = dlpc_image_bytes(image) / image->height;
	const size_t palette = BMP_HEADER_SIZE + BMP_INFO;
	const size_t offset = palette + colors * 4;
	uint8_t *bmp;

	*size = offset + stride * image->height;
	bmp = calloc(1, *size);
	if (!bmp)
		return dlpc_fail(-ENOMEM, "out of memory for a BMP");

	bmp[0] = 'B';
	bmp[1] = 'M';
	dlpc_put_le(bmp + BMP_FILE_SIZE, 4, *size);
	dlpc_put_le(bmp + BMP_PIXEL_OFFSET, 4, offset);
	dlpc_put_le(bmp + BMP_HEADER_SIZE, 4, BMP_INFO);
	dlpc_put_le(bmp + BMP_WIDTH, 4, image->width);
	dlpc_put_le(bmp + BMP_HEIGHT, 4, image->height);
	dlpc_put_le(bmp + BMP_PLANES, 2, 1);
	dlpc_put_le(bmp + BMP_BITS, 2, bits);
	dlpc_put_le(bmp + BMP_IMAGE_SIZE, 4, *size - offset);
	dlpc_put_le(bmp + BMP_COLORS, 4, colors);
	for (size_t i = 0; i < colors; i++)
		memset(bmp + palette + i * 4, dlpc_level_to_gray(i, depth), 3);

	for (size_t y = 0; y < image->height; y++) {
		const uint8_t *from = image->pixels + y * row_size;
		uint8_t *to = bmp + offset + (image->height - 1 - y) * stride;

		if (image->packed)
			memcpy(to, from, row_size);
		else if (colors)
			dlpc_pack(to, from, image->width, depth, bits);
		else
			put_bgr(to, from, image->width);
	}
	*data = bmp;
	return 0;
}
