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
 * @brightest: the greatest
 * @mask: a wide image to multiply the light by, or NULL
 * @least: the least of its pixels
 * @lut: what each level becomes in the end, with 65535 for level 255; or NULL.
 *	 It has a table for grey, and if @colored then one each for red, green and blue.
 * @colored: those differ
 */
struct dlpc_correction {
	uint8_t *levels;
	struct dlpc_image *field;
	unsigned int dimmest;
	unsigned int brightest;
	struct dlpc_image *mask;
	unsigned int least;
	uint8_t (*lut)[UINT16_MAX + 1];
	bool colored;
};

static inline bool dlpc_correction_is_set(const struct dlpc_correction *correction)
{
	return correction->levels || correction->field || correction->mask || correction->lut;
}

/**
 * dlpc_correction_keeps_binary() - Tell whether black and white stay as they are
 * @correction: the correction
 *
 * Return: true if so, at every mirror.
 */
bool dlpc_correction_keeps_binary(const struct dlpc_correction *correction);

/**
 * dlpc_correction_keeps_contrast() - Tell whether black and white are sure to stay apart
 * @correction: the correction
 * @depth: the top bits that are kept afterwards
 *
 * Return: true if black stays black, and white is lit at every mirror.
 */
bool dlpc_correction_keeps_contrast(const struct dlpc_correction *correction, unsigned int depth);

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
 * dlpc_correction_set_mask() - Take a picture to multiply the light by
 * @correction: updated
 * @mask: as for dlpc_correction_set_field()
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_correction_set_mask(struct dlpc_correction *correction, struct dlpc_image *mask);

/**
 * dlpc_correction_set_lut() - Take a table of what each level becomes
 * @correction: updated
 * @values: row after row, from that of black to that of white
 * @rows: at least 2
 * @columns: 1, or 3 for red, green and blue
 * @white: the value that stands for level 255; none is greater
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_correction_set_lut(struct dlpc_correction *correction, const double *values, size_t rows,
			    unsigned int columns, double white);

/**
 * dlpc_correction_release() - Free what a correction holds
 * @correction: the correction
 */
void dlpc_correction_release(struct dlpc_correction *correction);

/**
 * dlpc_correction_apply() - Even out the light, then choose the levels
 * @correction: the correction
 * @image: changed in place, or replaced; a wide one becomes grey
 * @color: colour is wanted, so a table may give it to a grey image
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_correction_apply(const struct dlpc_correction *correction, struct dlpc_image **image,
			  bool color);

#endif
