/* SPDX-License-Identifier: MIT */
/* From the light that an image asks for to the levels that give it. */
#ifndef LIBDLPC_IMAGE_CORRECTION_H
#define LIBDLPC_IMAGE_CORRECTION_H

#include "picture.h"

/**
 * struct dlpc_correction - What is known of a projector's light; all zeros is nothing
 * @levels: the level for each amount of light from 0 to 65535, or NULL
 * @field: a wide image of the light with every mirror lit, or NULL
 * @dimmest: the least of its pixels
 */
struct dlpc_correction {
	uint8_t *levels;
	struct dlpc_image *field;
	unsigned int dimmest;
};

static inline bool dlpc_correction_is_set(const struct dlpc_correction *correction)
{
	return correction->levels || correction->field;
}

/**
 * dlpc_correction_set_power() - Take the light to be a power of the level
 * @correction: updated
 * @gamma: the power
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_correction_set_power(struct dlpc_correction *correction, double gamma);

/**
 * dlpc_correction_set_response() - Take the light of each level from a table
 * @correction: updated
 * @light: never falling, and greater at the end than at the start
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_correction_set_response(struct dlpc_correction *correction,
				 const double light[DLPC_LEVELS]);

/**
 * dlpc_correction_set_field() - Take a picture of the light
 * @correction: updated
 * @field: any image, which stays the caller's but is left grey and unpacked
 *
 * Return: 0, -ERANGE if a part is too dark to even the rest out to, or -ENOMEM.
 */
int dlpc_correction_set_field(struct dlpc_correction *correction, struct dlpc_image *field);

/**
 * dlpc_correction_release() - Free what a correction holds
 * @correction: the correction
 */
void dlpc_correction_release(struct dlpc_correction *correction);

/**
 * dlpc_correction_apply() - Even out the light, then choose the levels
 * @correction: the correction
 * @image: changed in place; a wide one becomes grey
 */
void dlpc_correction_apply(const struct dlpc_correction *correction, struct dlpc_image *image);

#endif
