// SPDX-License-Identifier: MIT
/* Operations that move an image's pixels. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "../base/error.h"
#include "picture.h"

/* An image is turned so many columns at a time, so that the rows they come from stay cached. */
#define STRIP 128U

static uint8_t *pixel_at(const struct dlpc_image *image, size_t x, size_t y)
{
	return image->pixels + (y * image->width + x) * image->format;
}

/* Copies @count pixels that are @step bytes apart to a row. */
static void gather(uint8_t *to, const uint8_t *from, ptrdiff_t step, size_t count, size_t bytes)
{
	if (bytes == 1) {
		for (size_t x = 0; x < count; x++)
			to[x] = from[(ptrdiff_t)x * step];
		return;
	}
	for (size_t x = 0; x < count; x++)
		for (size_t i = 0; i < bytes; i++)
			*to++ = from[(ptrdiff_t)x * step + (ptrdiff_t)i];
}

int dlpc_image_orient(struct dlpc_image **image, bool flip_x, bool flip_y, bool transpose)
{
	const struct dlpc_image *in = *image;
	const ptrdiff_t right = flip_x ? -(ptrdiff_t)in->format : (ptrdiff_t)in->format;
	const ptrdiff_t down = (flip_y ? -1 : 1) * (ptrdiff_t)in->width * (ptrdiff_t)in->format;
	const ptrdiff_t across = transpose ? down : right, along = transpose ? right : down;
	const uint8_t *corner;
	struct dlpc_image *out;
	int err;

	if (!flip_x && !flip_y && !transpose)
		return 0;
	err = dlpc_image_alloc(transpose ? in->height : in->width,
			       transpose ? in->width : in->height, in->format, &out);
	if (err)
		return err;
	corner = pixel_at(in, flip_x ? in->width - 1 : 0, flip_y ? in->height - 1 : 0);
	for (size_t x = 0; x < out->width; x += STRIP)
		for (size_t y = 0; y < out->height; y++)
			gather(pixel_at(out, x, y),
			       corner + (ptrdiff_t)x * across + (ptrdiff_t)y * along, across,
			       MIN(STRIP, out->width - x), in->format);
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

static size_t channels_of(const struct dlpc_image *image)
{
	return image->format == DLPC_PIXEL_RGB ? DLPC_PIXEL_RGB : 1;
}

static void add_bytes(uint32_t *restrict sums, const uint8_t *restrict row, size_t count,
		      uint16_t weight)
{
	size_t i;

	for (i = 0; i + DLPC_VECTOR_BLOCK <= count; i += DLPC_VECTOR_BLOCK)
		for (size_t j = 0; j < DLPC_VECTOR_BLOCK; j++)
			sums[i + j] += (uint32_t)weight * row[i + j];
	for (; i < count; i++)
		sums[i] += (uint32_t)weight * row[i];
}

/* The weights add up to the image's height, so the sums fit in 32 bits. */
static void sum_rows(const struct dlpc_image *in, uint32_t y, uint32_t height, uint32_t *sums)
{
	const size_t count = in->width * channels_of(in);

	memset(sums, 0, count * sizeof(*sums));
	for (uint32_t v = y * in->height / height; v * height < (y + 1) * in->height; v++) {
		const uint32_t weight = overlap(v, y, in->height, height);

		if (in->format != DLPC_PIXEL_WIDE)
			add_bytes(sums, pixel_at(in, 0, v), count, weight);
		else
			for (size_t i = 0; i < count; i++)
				sums[i] += weight * dlpc_wide_pixels(in)[v * count + i];
	}
}

static void average_row(const struct dlpc_image *in, const uint32_t *sums, size_t channel,
			struct dlpc_image *out, uint32_t y)
{
	const uint64_t area = (uint64_t)in->width * in->height;
	const size_t channels = channels_of(in);
	uint32_t u = 0;

	assert(area);
	for (uint32_t x = 0; x < out->width; x++) {
		const uint32_t end = (x + 1) * in->width;
		uint64_t sum = 0;

		for (; u * out->width < end; u++)
			sum += (uint64_t)overlap(u, x, in->width, out->width) *
			       sums[u * channels + channel];
		/* The last of them may reach into the next. */
		u -= u * out->width > end;
		if (!sum)
			continue;
		if (in->format == DLPC_PIXEL_WIDE)
			*(uint16_t *)pixel_at(out, x, y) = (sum + area / 2) / area;
		else
			pixel_at(out, x, y)[channel] = (sum + area / 2) / area;
	}
}

int dlpc_image_scale(struct dlpc_image **image, unsigned int width, unsigned int height)
{
	const struct dlpc_image *in = *image;
	struct dlpc_image *out;
	uint32_t *sums;
	int err;

	if (width == in->width && height == in->height)
		return 0;
	sums = calloc(in->width * channels_of(in), sizeof(*sums));
	if (!sums)
		return dlpc_fail(-ENOMEM, "out of memory for scaling");
	err = dlpc_image_alloc(width, height, in->format, &out);
	for (uint32_t y = 0; !err && y < height; y++) {
		sum_rows(in, y, height, sums);
		for (size_t channel = 0; channel < channels_of(in); channel++)
			average_row(in, sums, channel, out, y);
	}
	free(sums);
	if (!err)
		dlpc_image_replace(image, out);
	return err;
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
