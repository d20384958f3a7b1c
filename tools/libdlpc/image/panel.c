// SPDX-License-Identifier: MIT
/* What a printer does to a layer before it shows it. */
#include <string.h>

#include "picture.h"

#define SUBPIXELS 3U

int dlpc_image_spread_colors(struct dlpc_image **image, unsigned int width, bool blue_first)
{
	const struct dlpc_image *in;
	struct dlpc_image *out;
	int err = dlpc_image_to_rgb(image);

	if (err)
		return err;
	in = *image;
	err = dlpc_image_new(width, in->height, DLPC_PIXEL_GRAY, &out);
	if (err)
		return err;
	for (size_t y = 0; y < in->height; y++) {
		uint8_t *row = in->pixels + y * in->width * SUBPIXELS;

		for (size_t x = 0; blue_first && x < in->width; x++) {
			const uint8_t red = row[SUBPIXELS * x];

			row[SUBPIXELS * x] = row[SUBPIXELS * x + 2];
			row[SUBPIXELS * x + 2] = red;
		}
		memcpy(out->pixels + y * width, row, width);
	}
	dlpc_image_replace(image, out);
	return 0;
}

static uint8_t product(uint8_t a, uint8_t b)
{
	/* This divides by 255 and rounds, in 16 bits. */
	const uint16_t biased = a * b + 128;

	return (uint16_t)(biased + (biased >> 8)) >> 8;
}

static void multiply_gray(uint8_t *restrict pixels, const uint8_t *restrict mask, size_t count)
{
	size_t i;

	for (i = 0; i + DLPC_VECTOR_BLOCK <= count; i += DLPC_VECTOR_BLOCK)
		for (size_t j = 0; j < DLPC_VECTOR_BLOCK; j++)
			pixels[i + j] = product(pixels[i + j], mask[i + j]);
	for (; i < count; i++)
		pixels[i] = product(pixels[i], mask[i]);
}

void dlpc_image_multiply(struct dlpc_image *image, const struct dlpc_image *mask)
{
	const size_t count = (size_t)image->width * image->height;
	uint16_t *wide = dlpc_wide_pixels(image);

	if (image->format == DLPC_PIXEL_GRAY) {
		multiply_gray(image->pixels, mask->pixels, count);
	} else if (image->format == DLPC_PIXEL_RGB) {
		for (size_t i = 0; i < count * SUBPIXELS; i++)
			image->pixels[i] = product(image->pixels[i], mask->pixels[i / SUBPIXELS]);
	} else {
		for (size_t i = 0; i < count; i++)
			wide[i] = (wide[i] * mask->pixels[i] + UINT8_MAX / 2) / UINT8_MAX;
		dlpc_image_narrow_if_binary(image);
	}
}
