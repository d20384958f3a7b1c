/* SPDX-License-Identifier: MIT */
/* The pixels of one generated image. */
#ifndef LIBDLPC_IMAGE_DRAWING_H
#define LIBDLPC_IMAGE_DRAWING_H

#include <dlpc/pattern.h>

/**
 * struct dlpc_drawing - One generated image
 * @pattern: with its defaults filled in, and one axis. Sinusoids and stripes
 *	     take their lengths from the members below.
 * @canvas: the size and lattice
 * @period: of a sinusoid or of stripes
 * @width: of a stripe
 * @angle: degrees by which the axis is turned clockwise
 * @phase: degrees of a period by which the pattern is ahead
 * @step: the bit of a code, counted from the lowest, or the phase shift
 * @inverse: dark and light are swapped
 */
struct dlpc_drawing {
	struct dlpc_pattern pattern;
	struct dlpc_canvas canvas;
	double period;
	double width;
	double angle;
	double phase;
	unsigned int step;
	bool inverse;
};

/**
 * dlpc_drawing_render() - Generate an image
 * @drawing: what to generate
 * @image: receives the image
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_drawing_render(const struct dlpc_drawing *drawing, struct dlpc_image **image);

/**
 * dlpc_drawing_render_wide() - Generate an image at 16 bits, for corrections
 * @drawing: what to generate
 * @samples: receives the canvas's rows, from 0 for dark to 65535 for lit
 */
void dlpc_drawing_render_wide(const struct dlpc_drawing *drawing, uint16_t *samples);

#endif
