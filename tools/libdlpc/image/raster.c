// SPDX-License-Identifier: MIT
/* The rule for levels: from a file's samples to an image. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include <dlpc/sequence.h>

#include "../base/error.h"
#include "raster.h"

int dlpc_raster_alloc(struct dlpc_raster *raster, unsigned int width, unsigned int height,
		      enum dlpc_channels channels, unsigned int maxval)
{
	int err = dlpc_image_check_size(width, height);

	if (err)
		return err;
	raster->width = width;
	raster->height = height;
	raster->channels = channels;
	raster->maxval = maxval;
	if (raster->packed)
		raster->samples = calloc(dlpc_packed_stride(width), height);
	else
		raster->samples = calloc(dlpc_raster_count(raster),
					 dlpc_raster_is_wide(raster) ? 2 : 1);
	if (!raster->samples)
		return dlpc_fail(-ENOMEM, "out of memory for a %ux%u image", width, height);
	return 0;
}

/* Replaces packed rows with samples of 0 and 1. */
static int spread_bits(uint8_t **rows, unsigned int width, unsigned int height)
{
	uint8_t *samples = malloc((size_t)width * height);

	if (!samples)
		return dlpc_fail(-ENOMEM, "out of memory for a %ux%u image", width, height);
	for (size_t y = 0; y < height; y++)
		dlpc_unpack(samples + y * width, *rows + y * dlpc_packed_stride(width), width, 1);
	free(*rows);
	*rows = samples;
	return 0;
}

int dlpc_raster_unpack(struct dlpc_raster *raster)
{
	int err = raster->packed ? spread_bits(&raster->samples, raster->width, raster->height) : 0;

	if (!err)
		raster->packed = false;
	return err;
}

static bool palette_is_gray(const struct dlpc_raster *raster)
{
	for (unsigned int i = 0; i < raster->colors; i++) {
		const struct dlpc_rgba *c = &raster->palette[i];

		if (c->r != c->g || c->g != c->b || c->a != UINT8_MAX)
			return false;
	}
	return true;
}

static int check_indices(const struct dlpc_raster *raster)
{
	const size_t count = dlpc_raster_count(raster);

	if (raster->colors > raster->maxval)
		return 0;
	for (size_t i = 0; i < count; i++)
		if (raster->samples[i] >= raster->colors)
			return dlpc_fail(-EBADMSG,
					 "a pixel uses colour %u, but the palette has only %u",
					 raster->samples[i], raster->colors);
	return 0;
}

/* Two levels, eight pixels at a time: most patterns are of this kind. */
static void map_bits(uint8_t *samples, size_t count, uint8_t zero, uint8_t one)
{
	const uint64_t zeros = zero * UINT64_C(0x0101010101010101);
	size_t i;

	for (i = 0; i + sizeof(zeros) <= count; i += sizeof(zeros)) {
		uint64_t word;

		memcpy(&word, samples + i, sizeof(word));
		word = zeros ^ (word * (zero ^ one));
		memcpy(samples + i, &word, sizeof(word));
	}
	for (; i < count; i++)
		samples[i] = samples[i] ? one : zero;
}

int dlpc_image_unpack(struct dlpc_image *image)
{
	int err = image->packed ? spread_bits(&image->pixels, image->width, image->height) : 0;

	if (err || !image->packed)
		return err;
	image->packed = false;
	map_bits(image->pixels, dlpc_image_bytes(image), 0, UINT8_MAX);
	return 0;
}

/* Makes packed samples 1 for white and 0 for black, unless they stand for other colours. */
static bool make_black_and_white(struct dlpc_raster *raster)
{
	const size_t stride = dlpc_packed_stride(raster->width);
	const uint8_t used = UINT8_MAX << (stride * 8 - raster->width);
	const struct dlpc_rgba *palette = raster->palette;
	const uint8_t zero = raster->colors ? palette[0].r : raster->white_is_zero * UINT8_MAX;

	if (raster->colors && (raster->colors < 2 || !palette_is_gray(raster) ||
			       (zero && zero != UINT8_MAX) || palette[1].r != UINT8_MAX - zero))
		return false;
	for (size_t y = 0; y < raster->height; y++) {
		uint8_t *row = dlpc_raster_row(raster, y);

		for (size_t i = 0; zero && i < stride; i++)
			row[i] = ~row[i];
		row[stride - 1] &= used;
	}
	return true;
}

static int expand_palette(struct dlpc_raster *raster)
{
	const struct dlpc_rgba *palette = raster->palette;
	const size_t count = dlpc_raster_count(raster);
	uint8_t *indices = raster->samples;
	int err = check_indices(raster);

	if (err)
		return err;
	if (palette_is_gray(raster)) {
		if (raster->maxval == 1)
			map_bits(indices, count, palette[0].r, palette[1].r);
		else
			for (size_t i = 0; i < count; i++)
				indices[i] = palette[indices[i]].r;
		raster->maxval = UINT8_MAX;
		return 0;
	}

	raster->samples = NULL;
	err = dlpc_raster_alloc(raster, raster->width, raster->height, DLPC_CHANNELS_RGB_ALPHA,
				UINT8_MAX);
	for (size_t i = 0; !err && i < count; i++)
		memcpy(raster->samples + i * sizeof(*palette), &palette[indices[i]],
		       sizeof(*palette));
	free(indices);
	return err;
}

static unsigned int color_channels(const struct dlpc_raster *raster)
{
	return raster->channels >= DLPC_CHANNELS_RGB ? 3 : 1;
}

/* Whether the only values are 0 and 1, though the format has room for more. */
static bool is_mask(const struct dlpc_raster *raster)
{
	const size_t count = dlpc_raster_count(raster);
	const unsigned int colors = color_channels(raster);
	unsigned int seen = 0;

	if (raster->maxval == 1)
		return false;
	for (size_t i = 0; i < count && seen <= 1; i += raster->channels)
		for (unsigned int c = 0; c < colors; c++)
			seen |= dlpc_raster_get(raster, i + c);
	return seen == 1;
}

/* A wide sample keeps its top bits; a narrow one is spread over 0 to 255. */
static uint8_t to_gray(unsigned int value, unsigned int maxval, unsigned int *notices)
{
	unsigned int gray;

	if (maxval == UINT8_MAX)
		return value;
	if (maxval < UINT8_MAX)
		return (value * 255 + maxval / 2) / maxval;
	gray = value * 256 / (maxval + 1);
	if (value * 256 != gray * (maxval + 1) && value != (gray * maxval + 127) / 255)
		*notices |= DLPC_NOTICE_BIT(DLPC_NOTICE_LEVELS);
	return gray;
}

/* Leaves 8-bit grey or RGB at the start of the samples, laid over black. */
static unsigned int flatten(struct dlpc_raster *raster, unsigned int maxval)
{
	const size_t count = dlpc_raster_count(raster);
	const unsigned int colors = color_channels(raster);
	const uint8_t flip = raster->white_is_zero ? UINT8_MAX : 0;
	unsigned int notices = 0;
	uint8_t *to = raster->samples;

	if (raster->channels == colors && maxval == UINT8_MAX && !flip)
		return 0;
	if (raster->channels == colors && raster->maxval == 1) {
		map_bits(to, count, flip, UINT8_MAX - flip);
		return 0;
	}
	for (size_t i = 0; i < count; i += raster->channels) {
		unsigned int alpha = raster->maxval;

		if (raster->channels > colors)
			alpha = dlpc_raster_get(raster, i + colors);
		if (alpha != raster->maxval)
			notices |= DLPC_NOTICE_BIT(DLPC_NOTICE_ALPHA);
		for (unsigned int c = 0; c < colors; c++) {
			unsigned int gray = flip ^ to_gray(dlpc_raster_get(raster, i + c), maxval,
							   &notices);

			if (alpha != raster->maxval)
				gray = (gray * alpha + raster->maxval / 2) / raster->maxval;
			*to++ = gray;
		}
	}
	return notices;
}

static int convert(struct dlpc_raster *raster, struct dlpc_image **image)
{
	struct dlpc_image *made;
	bool mask;
	int err = 0;

	if (raster->packed && !make_black_and_white(raster))
		err = dlpc_raster_unpack(raster);
	if (!err && raster->colors && !raster->packed)
		err = expand_palette(raster);
	if (err)
		return err;
	made = malloc(sizeof(*made));
	if (!made)
		return dlpc_fail(-ENOMEM, "out of memory for an image");

	mask = is_mask(raster);
	made->width = raster->width;
	made->height = raster->height;
	made->format = color_channels(raster);
	made->packed = raster->packed;
	made->notices = raster->packed ? 0 : flatten(raster, mask ? 1 : raster->maxval);
	made->pixels = raster->samples;
	raster->samples = NULL;
	if (mask)
		made->notices |= DLPC_NOTICE_BIT(DLPC_NOTICE_MASK);
	if (!dlpc_image_has_color(made))
		dlpc_image_to_gray(made);

	err = dlpc_image_orient(&made, raster->flip_x, raster->flip_y, raster->transpose);
	if (err)
		dlpc_image_free(made);
	else
		*image = made;
	return err;
}

int dlpc_raster_to_image(struct dlpc_raster *raster, struct dlpc_image **image)
{
	int err = convert(raster, image);

	free(raster->samples);
	raster->samples = NULL;
	return err;
}
