// SPDX-License-Identifier: MIT
/*
 * Gamma and flat field. Light is counted from 0 to 65535, so that an image is
 * rounded to 8 bits only once.
 */
#include <errno.h>
#include <math.h>
#include <stdlib.h>

#include "../base/error.h"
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

int dlpc_correction_set_field(struct dlpc_correction *correction, struct dlpc_image *field)
{
	const size_t count = (size_t)field->width * field->height;
	size_t dimmest = 0, brightest = 0;
	struct dlpc_image *wide;
	int err;

	err = dlpc_image_unpack(field);
	if (err)
		return err;
	dlpc_image_to_gray(field);
	for (size_t i = 0; i < count; i++) {
		if (light_at(field, i) < light_at(field, dimmest))
			dimmest = i;
		if (light_at(field, i) > light_at(field, brightest))
			brightest = i;
	}
	if (!light_at(field, dimmest) ||
	    light_at(field, dimmest) * MAX_CONTRAST < light_at(field, brightest))
		return dlpc_fail(-ERANGE,
				 "the flat field is nearly dark in row %zu, column %zu, with under 1/%u of its brightest light; crop it to the lit area",
				 dimmest / field->width, dimmest % field->width, MAX_CONTRAST);

	err = dlpc_image_alloc(field->width, field->height, DLPC_PIXEL_WIDE, &wide);
	if (err)
		return err;
	for (size_t i = 0; i < count; i++)
		dlpc_wide_pixels(wide)[i] = light_at(field, i);
	dlpc_image_free(correction->field);
	correction->field = wide;
	correction->dimmest = light_at(field, dimmest);
	return 0;
}

void dlpc_correction_release(struct dlpc_correction *correction)
{
	free(correction->levels);
	dlpc_image_free(correction->field);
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

static float gain_at(const struct dlpc_correction *correction, struct between x, struct between y)
{
	const struct dlpc_image *field = correction->field;
	const uint16_t *above = dlpc_wide_pixels(field) + y.before * field->width;
	const uint16_t *below = dlpc_wide_pixels(field) + y.after * field->width;

	return (float)correction->dimmest / mix(mix(above[x.before], above[x.after], x.share),
						mix(below[x.before], below[x.after], x.share),
						y.share);
}

static uint8_t level_for(const struct dlpc_correction *correction, unsigned int light)
{
	if (correction->levels)
		return correction->levels[light];
	return (light + LIGHT_OF_LEVEL / 2) / LIGHT_OF_LEVEL;
}

static void apply_field(const struct dlpc_correction *correction, struct dlpc_image *image,
			size_t channels)
{
	const struct dlpc_image *field = correction->field;
	size_t i = 0;

	for (unsigned int y = 0; y < image->height; y++) {
		const struct between rows = locate(y, image->height, field->height);

		for (unsigned int x = 0; x < image->width; x++) {
			const float gain = gain_at(correction,
						   locate(x, image->width, field->width), rows);

			for (size_t c = 0; c < channels; c++, i++) {
				const float light = (float)light_at(image, i) * gain;

				image->pixels[i] = level_for(correction, dlpc_nearest(light));
			}
		}
	}
}

void dlpc_correction_apply(const struct dlpc_correction *correction, struct dlpc_image *image)
{
	const enum dlpc_pixel_format format = image->format == DLPC_PIXEL_RGB ? DLPC_PIXEL_RGB :
										DLPC_PIXEL_GRAY;
	const size_t count = (size_t)image->width * image->height * format;

	if (correction->field)
		apply_field(correction, image, format);
	else
		for (size_t i = 0; i < count; i++)
			image->pixels[i] = level_for(correction, light_at(image, i));
	image->format = format;
}
