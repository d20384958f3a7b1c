// SPDX-License-Identifier: MIT
/* Operations that move an image's pixels. */
#include <assert.h>
#include <string.h>
#include <sys/param.h>

#include "picture.h"

static uint8_t *pixel_at(const struct dlpc_image *image, size_t x, size_t y)
{
	return image->pixels + (y * image->width + x) * image->format;
}

int dlpc_image_orient(struct dlpc_image **image, bool flip_x, bool flip_y, bool transpose)
{
	const struct dlpc_image *in = *image;
	struct dlpc_image *out;
	int err;

	if (!flip_x && !flip_y && !transpose)
		return 0;
	err = dlpc_image_alloc(transpose ? in->height : in->width,
			       transpose ? in->width : in->height, in->format, &out);
	if (err)
		return err;
	for (size_t y = 0; y < in->height; y++) {
		for (size_t x = 0; x < in->width; x++) {
			const uint8_t *from = pixel_at(in, flip_x ? in->width - 1 - x : x,
						       flip_y ? in->height - 1 - y : y);
			uint8_t *to = transpose ? pixel_at(out, y, x) : pixel_at(out, x, y);

			for (size_t i = 0; i < in->format; i++)
				to[i] = from[i];
		}
	}
	dlpc_image_replace(image, out);
	return 0;
}

/*
 * Measured in units of which a line of either image has @from x @to, source
 * pixel @in and result pixel @out share this much of their length.
 */
static uint32_t overlap(uint32_t in, uint32_t out, uint32_t from, uint32_t to)
{
	const uint32_t in_end = (in + 1) * to, out_end = (out + 1) * from;
	const uint32_t start = in * to > out * from ? in * to : out * from;

	return MIN(in_end, out_end) - start;
}

static void average(const struct dlpc_image *in, struct dlpc_image *out, uint32_t x, uint32_t y)
{
	const uint64_t area = (uint64_t)in->width * in->height;
	const bool wide = in->format == DLPC_PIXEL_WIDE;
	uint64_t sum[DLPC_PIXEL_RGB] = { 0 };

	assert(area);
	for (uint32_t v = y * in->height / out->height; v * out->height < (y + 1) * in->height;
	     v++) {
		const uint64_t tall = overlap(v, y, in->height, out->height);

		for (uint32_t u = x * in->width / out->width; u * out->width < (x + 1) * in->width;
		     u++) {
			const uint64_t weight = tall * overlap(u, x, in->width, out->width);

			if (wide)
				sum[0] += weight * *(const uint16_t *)pixel_at(in, u, v);
			else
				for (size_t i = 0; i < in->format; i++)
					sum[i] += weight * pixel_at(in, u, v)[i];
		}
	}
	if (wide)
		*(uint16_t *)pixel_at(out, x, y) = (sum[0] + area / 2) / area;
	else
		for (size_t i = 0; i < in->format; i++)
			pixel_at(out, x, y)[i] = (sum[i] + area / 2) / area;
}

int dlpc_image_scale(struct dlpc_image **image, unsigned int width, unsigned int height)
{
	struct dlpc_image *out;
	int err;

	if (width == (*image)->width && height == (*image)->height)
		return 0;
	err = dlpc_image_alloc(width, height, (*image)->format, &out);
	if (err)
		return err;
	for (uint32_t y = 0; y < height; y++)
		for (uint32_t x = 0; x < width; x++)
			average(*image, out, x, y);
	dlpc_image_replace(image, out);
	return 0;
}

int dlpc_image_center(struct dlpc_image **image, unsigned int width, unsigned int height)
{
	const struct dlpc_image *in = *image;
	const size_t columns = MIN(in->width, width);
	const size_t rows = MIN(in->height, height);
	struct dlpc_image *out;
	int err;

	if (width == in->width && height == in->height)
		return 0;
	err = dlpc_image_alloc(width, height, in->format, &out);
	if (err)
		return err;
	for (size_t y = 0; y < rows; y++)
		memcpy(pixel_at(out, (width - columns) / 2, (height - rows) / 2 + y),
		       pixel_at(in, (in->width - columns) / 2, (in->height - rows) / 2 + y),
		       columns * in->format);
	dlpc_image_replace(image, out);
	return 0;
}

void dlpc_image_sample_diamond(struct dlpc_image *image)
{
	uint8_t *to = image->pixels;

	for (size_t y = 0; y < image->height; y++)
		for (size_t x = y % 2; x < image->width; x += 2)
			for (size_t i = 0; i < image->format; i++)
				*to++ = pixel_at(image, x, y)[i];
	image->width /= 2;
}
