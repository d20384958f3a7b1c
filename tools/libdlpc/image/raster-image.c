// SPDX-License-Identifier: MIT
/* The rule for levels: from a file's samples to an image. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../base/error.h"
#include "raster.h"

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
	int err = image->packed ? dlpc_spread_bits(&image->pixels, image->width, image->height) : 0;

	if (err || !image->packed)
		return err;
	image->packed = false;
	map_bits(image->pixels, dlpc_image_bytes(image), 0, UINT8_MAX);
	return 0;
}

/* Every PBM file needs this, and a stream has 0.7 ms for each. */
static void invert_bits(uint8_t *bytes, size_t size)
{
	size_t i;

	for (i = 0; i + DLPC_VECTOR_BLOCK <= size; i += DLPC_VECTOR_BLOCK)
		for (size_t j = 0; j < DLPC_VECTOR_BLOCK; j++)
			bytes[i + j] = ~bytes[i + j];
	for (; i < size; i++)
		bytes[i] = ~bytes[i];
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
	if (zero)
		invert_bits(raster->samples, stride * raster->height);
	for (size_t y = 0; y < raster->height; y++)
		raster->samples[y * stride + stride - 1] &= used;
	return true;
}

static int expand_palette(struct dlpc_raster *raster)
{
	const struct dlpc_rgba *palette = raster->palette;
	const size_t count = (size_t)raster->width * raster->height;
	const unsigned int step = raster->channels, opaque = raster->maxval;
	uint8_t *indices = raster->samples;
	int err = check_indices(raster);

	if (err)
		return err;
	if (step == DLPC_CHANNELS_GRAY && palette_is_gray(raster)) {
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
	for (size_t i = 0; !err && i < count; i++) {
		struct dlpc_rgba color = palette[indices[i * step]];

		if (step == DLPC_CHANNELS_GRAY_ALPHA)
			color.a = indices[i * step + 1] * UINT8_MAX / opaque;
		memcpy(raster->samples + i * sizeof(color), &color, sizeof(color));
	}
	free(indices);
	return err;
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
static unsigned int flatten(struct dlpc_raster *raster)
{
	const size_t count = dlpc_raster_count(raster);
	const unsigned int colors = dlpc_raster_colors(raster), white = raster->white;
	const uint8_t flip = raster->white_is_zero ? UINT8_MAX : 0;
	unsigned int notices = 0;
	uint8_t *to = raster->samples;

	if (raster->channels == colors && white == UINT8_MAX && white == raster->maxval && !flip)
		return 0;
	if (raster->channels == colors && white == 1 && !dlpc_raster_is_wide(raster)) {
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
			unsigned int gray = flip ^ to_gray(dlpc_raster_get(raster, i + c), white,
							   &notices);

			if (alpha != raster->maxval)
				gray = (gray * alpha + raster->maxval / 2) / raster->maxval;
			*to++ = gray;
		}
	}
	return notices;
}

static bool stays_wide(const struct dlpc_raster *raster)
{
	return raster->reading.wide && raster->channels == DLPC_CHANNELS_GRAY &&
	       raster->white > UINT8_MAX;
}

/* Spreads wide grey samples over 0 to 65535. */
static void stretch(struct dlpc_raster *raster)
{
	const size_t count = dlpc_raster_count(raster);
	const unsigned int flip = raster->white_is_zero ? UINT16_MAX : 0, white = raster->white;
	uint16_t *samples = (uint16_t *)raster->samples;

	for (size_t i = 0; i < count; i++)
		samples[i] = flip ^ (((unsigned int)samples[i] * UINT16_MAX + white / 2) / white);
}

/* Leaves black and white bits, or samples of which it is known what they mean. */
static int resolve(struct dlpc_raster *raster)
{
	int err;

	if (raster->packed && make_black_and_white(raster))
		return 0;
	err = dlpc_raster_unpack(raster);
	if (err)
		return err;
	if (raster->colors) {
		err = expand_palette(raster);
		if (err)
			return err;
	}
	return dlpc_raster_find_white(raster);
}

static int convert(struct dlpc_raster *raster, struct dlpc_image **image)
{
	struct dlpc_image *made;
	int err = resolve(raster);

	if (err)
		return err;
	made = malloc(sizeof(*made));
	if (!made)
		return dlpc_fail(-ENOMEM, "out of memory for an image");
	*made = (struct dlpc_image){
		.width = raster->width,
		.height = raster->height,
		.format = dlpc_raster_colors(raster),
		.notices = raster->notices,
		.traits = raster->traits,
		.pixels = raster->samples,
		.packed = raster->packed,
	};
	if (stays_wide(raster)) {
		stretch(raster);
		made->format = DLPC_PIXEL_WIDE;
		dlpc_image_narrow_if_binary(made);
	} else if (!raster->packed) {
		made->notices |= flatten(raster);
	}
	raster->samples = NULL;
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
