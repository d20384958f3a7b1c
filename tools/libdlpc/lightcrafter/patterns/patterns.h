/* SPDX-License-Identifier: MIT */
/* One image to a LightCrafter, and back. */
#ifndef LIBDLPC_LIGHTCRAFTER_PATTERNS_H
#define LIBDLPC_LIGHTCRAFTER_PATTERNS_H

#include "sequence.h"

/**
 * dlpc_lc_send_bmp() - Carry out a command that ends in an image
 * @dev: the handle
 * @command: the command, without its body
 * @image: the image; it may be packed if @depth is 1
 * @depth: the bits to keep
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_send_bmp(struct dlpc_device *dev, struct lc_command command,
		     const struct dlpc_image *image, unsigned int depth);

/**
 * dlpc_lc_fetch_pattern() - Read a pattern back
 * @dev: the handle
 * @extended: by LC_PATTERN_EXTENDED
 * @index: counted from 0
 * @depth: the sequence's
 * @image: receives it
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_fetch_pattern(struct dlpc_device *dev, bool extended, unsigned int index,
			  unsigned int depth, struct dlpc_image **image);

/**
 * dlpc_lc_choose_led() - Choose the one LED that lights a job's grey layer
 * @dev: the handle
 * @sequence: keeps its LED, unless only others have a current
 * @is_first: it is the first layer. A job warns once if several LEDs have a current.
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_choose_led(struct dlpc_device *dev, struct lc_sequence *sequence, bool is_first);

/**
 * dlpc_lc_can_hold_layer() - Tell whether a job's grey layers can be shown as patterns
 * @dev: the handle
 *
 * Return: 1, 0 or a negative errno.
 */
int dlpc_lc_can_hold_layer(struct dlpc_device *dev);

/**
 * dlpc_lc_hold_layer() - Show a job's grey layer as a pattern, in place of the stored ones
 * @dev: the handle, which has the turn
 * @images: the one image
 * @depth: 2 to 8
 * @purpose: which layer it is
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_hold_layer(struct dlpc_device *dev, const struct dlpc_sequence *images,
		       unsigned int depth, enum dlpc_purpose purpose);

#endif
