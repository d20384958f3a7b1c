// SPDX-License-Identifier: MIT
/* Operations on the values of an image's pixels. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include <dlpc/sequence.h>

#include "../base/error.h"
#include "picture.h"

bool dlpc_image_is_binary(const struct dlpc_image *image)
{
	const size_t size = dlpc_image_bytes(image);
	const uint8_t *pixels = image->pixels;
	size_t i;

	if (image->format == DLPC_PIXEL_WIDE)
		return false;
	for (i = 0; i + DLPC_VECTOR_BLOCK <= size; i += DLPC_VECTOR_BLOCK) {
		uint8_t grays = 0;

		for (size_t j = 0; j < DLPC_VECTOR_BLOCK; j++)
			grays |= (uint8_t)(pixels[i + j] + 1);
		if (grays > 1)
			return false;
	}
	for (; i < size; i++)
		if (pixels[i] != 0 && pixels[i] != 0xff)
			return false;
	return true;
}

void dlpc_image_narrow_if_binary(struct dlpc_image *image)
{
	const size_t count = (size_t)image->width * image->height;
	const uint16_t *wide = dlpc_wide_pixels(image);

	for (size_t i = 0; i < count; i++)
		if (wide[i] != 0 && wide[i] != UINT16_MAX)
			return;
	for (size_t i = 0; i < count; i++)
		image->pixels[i] = (uint8_t)wide[i];
	image->format = DLPC_PIXEL_GRAY;
}

bool dlpc_image_has_color(const struct dlpc_image *image)
{
	const uint8_t *end = image->pixels + dlpc_image_bytes(image);

	if (image->format != DLPC_PIXEL_RGB)
		return false;
	for (const uint8_t *p = image->pixels; p < end; p += DLPC_PIXEL_RGB)
		if (p[0] != p[1] || p[1] != p[2])
			return true;
	return false;
}

void dlpc_image_to_gray(struct dlpc_image *image)
{
	const size_t count = (size_t)image->width * image->height;
	const uint8_t *rgb = image->pixels;
	uint8_t *gray = image->pixels;
	unsigned int color = 0;

	if (image->format != DLPC_PIXEL_RGB)
		return;
	for (size_t i = 0; i < count; i++, rgb += DLPC_PIXEL_RGB) {
		const uint32_t r = rgb[0], g = rgb[1], b = rgb[2];

		color |= (r ^ g) | (g ^ b);
		/* ITU-R BT.601 luma; the weights add up to 65536. */
		gray[i] = (19595 * r + 38470 * g + 7471 * b + 32768) >> 16;
	}
	image->format = DLPC_PIXEL_GRAY;
	if (color)
		image->notices |= DLPC_NOTICE_BIT(DLPC_NOTICE_COLOR);
}

int dlpc_image_to_rgb(struct dlpc_image **image)
{
	const struct dlpc_image *gray = *image;
	struct dlpc_image *rgb;
	int err;

	if (gray->format == DLPC_PIXEL_RGB)
		return 0;
	err = dlpc_image_new(gray->width, gray->height, DLPC_PIXEL_RGB, &rgb);
	if (err)
		return err;
	for (size_t i = 0; i < dlpc_image_bytes(gray); i++)
		memset(rgb->pixels + i * DLPC_PIXEL_RGB, gray->pixels[i], DLPC_PIXEL_RGB);
	dlpc_image_replace(image, rgb);
	return 0;
}

void dlpc_image_map(struct dlpc_image *image, const uint8_t table[DLPC_LEVELS])
{
	const size_t size = dlpc_image_bytes(image);
	uint8_t *pixels = image->pixels;

	for (size_t i = 0; i < size; i++)
		pixels[i] = table[pixels[i]];
}

/*
 * @here and @below hold sixteenths of a grey value, and are indexed by column
 * + 1 so that the edges need no test.
 */
static void dither_row(uint8_t *row, unsigned int width, unsigned int depth, int *here, int *below)
{
	const int top = (1 << depth) - 1;

	for (unsigned int x = 0; x < width; x++) {
		int wanted, level, error;

		/* A border or a mask must not catch its neighbours' specks. */
		if (row[x] == 0 || row[x] == 255)
			continue;
		wanted = row[x] + here[x + 1] / 16;
		level = (wanted * top + 127) / 255;
		if (level < 0)
			level = 0;
		if (level > top)
			level = top;
		row[x] = dlpc_level_to_gray(level, depth);
		error = wanted - row[x];
		here[x + 2] += 7 * error;
		below[x] += 3 * error;
		below[x + 1] += 5 * error;
		below[x + 2] += error;
	}
}

int dlpc_image_dither(struct dlpc_image *image, unsigned int depth)
{
	const size_t span = (size_t)image->width + 2;
	int *errors = calloc(2 * span, sizeof(*errors));

	if (!errors)
		return dlpc_fail(-ENOMEM, "out of memory for dithering");
	for (size_t y = 0; y < image->height; y++) {
		int *here = errors + y % 2 * span;
		int *below = errors + (y + 1) % 2 * span;

		memset(below, 0, span * sizeof(*below));
		dither_row(image->pixels + y * image->width, image->width, depth, here, below);
	}
	free(errors);
	return 0;
}
