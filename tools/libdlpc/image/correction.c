// SPDX-License-Identifier: MIT
/*
 * Flat field, mask, gamma and table. Light is counted from 0 to 65535, so that an
 * image is rounded to 8 bits only once.
 */
#include <errno.h>
#include <math.h>
#include <stdlib.h>

#include "../base/error.h"
#include "../base/util.h"
#include "correction.h"

/* 255 of these are full light. */
#define LIGHT_OF_LEVEL 257
/* A field that is more uneven than this shows something that is not lit at all. */
#define MAX_CONTRAST 10

/* Where a mirror lies between two neighbouring rows or columns of the field. */
struct between {
	size_t before;
	size_t after;
	float share;
};

static int make_levels(struct dlpc_correction *correction)
{
	if (!correction->levels)
		correction->levels = malloc(UINT16_MAX + 1);
	return correction->levels ? 0 : dlpc_fail(-ENOMEM, "out of memory");
}

int dlpc_correction_set_power(struct dlpc_correction *correction, double gamma)
{
	int err = make_levels(correction);

	if (err)
		return err;
	for (unsigned int i = 0; i <= UINT16_MAX; i++)
		correction->levels[i] = lround(UINT8_MAX * pow((double)i / UINT16_MAX, 1 / gamma));
	return 0;
}

int dlpc_correction_set_response(struct dlpc_correction *correction,
				 const double light[DLPC_LEVELS])
{
	const double range = light[UINT8_MAX] - light[0];
	unsigned int level = 0;
	int err = make_levels(correction);

	if (err)
		return err;
	for (unsigned int i = 0; i < UINT16_MAX; i++) {
		const double wanted = light[0] + range * i / UINT16_MAX;

		while (level < UINT8_MAX - 1 && light[level + 1] < wanted)
			level++;
		correction->levels[i] = level + (light[level + 1] - wanted < wanted - light[level]);
	}
	/* White stays white where the light levels off early, or masks would turn grey. */
	correction->levels[UINT16_MAX] = UINT8_MAX;
	return 0;
}

static unsigned int light_at(const struct dlpc_image *image, size_t i)
{
	if (image->format == DLPC_PIXEL_WIDE)
		return dlpc_wide_pixels(image)[i];
	return image->pixels[i] * LIGHT_OF_LEVEL;
}

/* Leaves @picture grey, and finds where it is least and most lit. */
static int widen(struct dlpc_image *picture, struct dlpc_image **wide, size_t *dimmest,
		 size_t *brightest)
{
	const size_t count = (size_t)picture->width * picture->height;
	uint16_t *light;
	int err;

	err = dlpc_image_unpack(picture);
	if (err)
		return err;
	dlpc_image_to_gray(picture);
	err = dlpc_image_alloc(picture->width, picture->height, DLPC_PIXEL_WIDE, wide);
	if (err)
		return err;
	light = dlpc_wide_pixels(*wide);
	*dimmest = 0;
	*brightest = 0;
	for (size_t i = 0; i < count; i++) {
		light[i] = light_at(picture, i);
		if (light[i] < light[*dimmest])
			*dimmest = i;
		if (light[i] > light[*brightest])
			*brightest = i;
	}
	return 0;
}

int dlpc_correction_set_field(struct dlpc_correction *correction, struct dlpc_image *field)
{
	size_t dimmest, brightest;
	struct dlpc_image *wide;
	int err = widen(field, &wide, &dimmest, &brightest);

	if (err)
		return err;
	if (!light_at(wide, dimmest) ||
	    light_at(wide, dimmest) * MAX_CONTRAST < light_at(wide, brightest)) {
		dlpc_image_free(wide);
		return dlpc_fail(-ERANGE,
				 "the flat field is nearly dark in row %zu, column %zu, with under 1/%u of its brightest light; crop it to the lit area, or if it is to be multiplied by, use %s",
				 dimmest / field->width, dimmest % field->width, MAX_CONTRAST,
				 dlpc_term("dlpc_sequence_set_mask()"));
	}
	dlpc_image_free(correction->field);
	correction->field = wide;
	correction->dimmest = light_at(wide, dimmest);
	correction->brightest = light_at(wide, brightest);
	return 0;
}

int dlpc_correction_set_mask(struct dlpc_correction *correction, struct dlpc_image *mask)
{
	size_t dimmest, brightest;
	struct dlpc_image *wide;
	int err = widen(mask, &wide, &dimmest, &brightest);

	if (err)
		return err;
	dlpc_image_free(correction->mask);
	correction->mask = wide;
	correction->least = light_at(wide, dimmest);
	return 0;
}

/* Straight lines join the rows. Each row's columns are mixed by @weights. */
static void fill_lut(uint8_t *lut, const double *values, size_t rows, unsigned int columns,
		     const double weights[DLPC_PIXEL_RGB], double white)
{
	for (unsigned int i = 0; i <= UINT16_MAX; i++) {
		const double at = (double)i * (double)(rows - 1) / UINT16_MAX;
		const size_t row = i < UINT16_MAX ? (size_t)at : rows - 2;
		const double *before = values + row * columns, *after = before + columns;
		double value = 0;

		for (unsigned int c = 0; c < columns; c++)
			value += weights[c] *
				 (before[c] + (after[c] - before[c]) * (at - (double)row));
		lut[i] = dlpc_nearest(value * UINT8_MAX / white);
	}
}

int dlpc_correction_set_lut(struct dlpc_correction *correction, const double *values, size_t rows,
			    unsigned int columns, double white)
{
	/* Grey, as in dlpc_image_to_gray(), and then each colour alone. */
	static const double weights[][DLPC_PIXEL_RGB] = {
		{ 0.299, 0.587, 0.114 },
		{ 1, 0, 0 },
		{ 0, 1, 0 },
		{ 0, 0, 1 },
	};
	bool colored = false;
	unsigned int count;
	void *lut;

	for (size_t i = 0; i < rows * columns; i++)
		colored |= values[i] != values[i - i % columns];
	count = colored ? ARRAY_SIZE(weights) : 1;
	lut = calloc(count, sizeof(*correction->lut));
	if (!lut)
		return dlpc_fail(-ENOMEM, "out of memory");
	free(correction->lut);
	correction->lut = lut;
	correction->colored = colored;
	for (unsigned int i = 0; i < count; i++)
		fill_lut(correction->lut[i], values, rows, columns, weights[colored ? i : 1],
			 white);
	return 0;
}

void dlpc_correction_release(struct dlpc_correction *correction)
{
	free(correction->levels);
	free(correction->lut);
	dlpc_image_free(correction->field);
	dlpc_image_free(correction->mask);
}

/* Each of the field's @cells was measured at its middle. */
static struct between locate(unsigned int mirror, unsigned int mirrors, unsigned int cells)
{
	const double at = (mirror + 0.5) * cells / mirrors - 0.5;
	const size_t before = at > 0 ? (size_t)at : 0;

	return (struct between){
		.before = before,
		.after = before + 1 < cells ? before + 1 : before,
		.share = at > 0 ? (float)(at - (double)before) : 0,
	};
}

static float mix(float before, float after, float share)
{
	return before + (after - before) * share;
}

/* Return: the light of a wide @picture that is stretched over @image, at one of its pixels. */
static float stretched(const struct dlpc_image *picture, const struct dlpc_image *image,
		       unsigned int column, unsigned int row)
{
	const uint16_t *above, *below;
	struct between x, y;

	if (picture->width == image->width && picture->height == image->height)
		return dlpc_wide_pixels(picture)[(size_t)row * picture->width + column];
	x = locate(column, image->width, picture->width);
	y = locate(row, image->height, picture->height);
	above = dlpc_wide_pixels(picture) + y.before * picture->width;
	below = dlpc_wide_pixels(picture) + y.after * picture->width;
	return mix(mix(above[x.before], above[x.after], x.share),
		   mix(below[x.before], below[x.after], x.share), y.share);
}

static unsigned int dim(const struct dlpc_correction *correction, const struct dlpc_image *image,
			unsigned int x, unsigned int y, unsigned int light)
{
	float gain = 1;

	if (correction->field)
		gain = (float)correction->dimmest / stretched(correction->field, image, x, y);
	if (correction->mask)
		gain *= stretched(correction->mask, image, x, y) / UINT16_MAX;
	return dlpc_nearest((float)light * gain);
}

/* @table is 0 for grey, or 1 to 3 for a colour. */
static uint8_t level_for(const struct dlpc_correction *correction, unsigned int light,
			 unsigned int table)
{
	if (correction->levels)
		light = correction->levels[light] * LIGHT_OF_LEVEL;
	if (correction->lut)
		return correction->lut[correction->colored ? table : 0][light];
	return (light + LIGHT_OF_LEVEL / 2) / LIGHT_OF_LEVEL;
}

bool dlpc_correction_keeps_binary(const struct dlpc_correction *correction)
{
	bool keeps = !correction->field && !correction->mask;

	for (unsigned int table = 0; table <= DLPC_PIXEL_RGB; table++)
		keeps &= !level_for(correction, 0, table) &&
			 level_for(correction, UINT16_MAX, table) == UINT8_MAX;
	return keeps;
}

bool dlpc_correction_keeps_contrast(const struct dlpc_correction *correction, unsigned int depth)
{
	uint64_t white = correction->mask ? correction->least : UINT16_MAX;

	/* A table need not rise. */
	if (correction->lut)
		return dlpc_correction_keeps_binary(correction);
	if (correction->field)
		white = white * correction->dimmest / correction->brightest;
	return !level_for(correction, 0, 0) && level_for(correction, white, 0) >> (8 - depth);
}

/* @out may be @in, whose samples are no smaller. */
static void correct(const struct dlpc_correction *correction, const struct dlpc_image *in,
		    uint8_t *out, unsigned int channels)
{
	const bool dims = correction->field || correction->mask;
	const bool rgb = in->format == DLPC_PIXEL_RGB;
	size_t pixel = 0;

	for (unsigned int y = 0; y < in->height; y++) {
		for (unsigned int x = 0; x < in->width; x++, pixel++) {
			for (unsigned int c = 0; c < channels; c++) {
				unsigned int light = light_at(in,
							      rgb ? pixel * channels + c : pixel);

				/* Most of a layer is black. */
				if (dims && light)
					light = dim(correction, in, x, y, light);
				*out++ = level_for(correction, light, channels > 1 ? c + 1 : 0);
			}
		}
	}
}

int dlpc_correction_apply(const struct dlpc_correction *correction, struct dlpc_image **image,
			  bool color)
{
	struct dlpc_image *in = *image, *out;
	int err;

	if (in->format == DLPC_PIXEL_RGB) {
		correct(correction, in, in->pixels, DLPC_PIXEL_RGB);
		return 0;
	}
	if (!color || !correction->colored) {
		correct(correction, in, in->pixels, DLPC_PIXEL_GRAY);
		in->format = DLPC_PIXEL_GRAY;
		return 0;
	}
	err = dlpc_image_new(in->width, in->height, DLPC_PIXEL_RGB, &out);
	if (err)
		return err;
	correct(correction, in, out->pixels, DLPC_PIXEL_RGB);
	dlpc_image_replace(image, out);
	return 0;
}
