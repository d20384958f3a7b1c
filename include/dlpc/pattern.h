/* SPDX-License-Identifier: MIT */
/*
 * Generated patterns. Each is a function of a mirror's true position (x, y),
 * as &enum dlpc_lattice defines it, and all lengths are in those units.
 */
#ifndef DLPC_PATTERN_H
#define DLPC_PATTERN_H

#include <dlpc/sequence.h>

#ifdef __cplusplus
extern "C" {
#endif

#define DLPC_PATTERN_MAX_STEPS 1000U

/**
 * enum dlpc_pattern_kind - A family of patterns
 * @DLPC_PATTERN_GRAY: the position in Gray code, most significant bit first
 * @DLPC_PATTERN_BINARY: the same in plain binary
 * @DLPC_PATTERN_PHASE: image k is 127.5 (1 + cos 2 pi (x / period - k / steps))
 * @DLPC_PATTERN_STRIPES: lit where x % period < width
 * @DLPC_PATTERN_CHECKERBOARD: squares of half the period, the first one lit
 * @DLPC_PATTERN_GRID: stripes along both axes at once
 * @DLPC_PATTERN_DOTS: a disc, width across, in the middle of each period
 * @DLPC_PATTERN_SOLID: one level everywhere
 */
enum dlpc_pattern_kind {
	DLPC_PATTERN_GRAY,
	DLPC_PATTERN_BINARY,
	DLPC_PATTERN_PHASE,
	DLPC_PATTERN_STRIPES,
	DLPC_PATTERN_CHECKERBOARD,
	DLPC_PATTERN_GRID,
	DLPC_PATTERN_DOTS,
	DLPC_PATTERN_SOLID,
};

/**
 * enum dlpc_pattern_axis - Which position a code, sinusoid or stripe follows
 * @DLPC_AXIS_COLUMNS: x, which gives upright stripes
 * @DLPC_AXIS_ROWS: y
 * @DLPC_AXIS_BOTH: the images for x, then those for y
 */
enum dlpc_pattern_axis {
	DLPC_AXIS_COLUMNS,
	DLPC_AXIS_ROWS,
	DLPC_AXIS_BOTH,
};

/**
 * struct dlpc_pattern - What to generate; fields that do not apply must be 0
 * @kind: the family
 * @axis: for codes, sinusoids and stripes
 * @period: the length after which the pattern repeats; 0 for 32
 * @width: of a stripe, square, line or dot; 0 for half the period, but 1 for a
 *	   grid's lines and a quarter of the period for dots
 * @steps: the number of phase shifts, at least 3; 0 for 4
 * @level: a solid's grey value, 0 to 255
 * @inverses: 1 to follow each image with its inverse
 */
struct dlpc_pattern {
	enum dlpc_pattern_kind kind;
	enum dlpc_pattern_axis axis;
	unsigned int period;
	unsigned int width;
	unsigned int steps;
	unsigned int level;
	unsigned int inverses;
};

/**
 * dlpc_pattern_name() - Name a family of patterns
 * @kind: the family
 *
 * Return: a word such as "gray", or NULL past the last family.
 */
DLPC_API const char *dlpc_pattern_name(enum dlpc_pattern_kind kind);

/**
 * dlpc_sequence_add_pattern() - Append generated images
 * @sequence: the sequence
 * @pattern: what to generate
 * @canvas: the size and lattice to generate it for
 *
 * Return: 0, -EINVAL, -EFBIG or -ENOMEM. After a failure nothing was added.
 */
DLPC_API int dlpc_sequence_add_pattern(struct dlpc_sequence *sequence,
				       const struct dlpc_pattern *pattern,
				       const struct dlpc_canvas *canvas);

#ifdef __cplusplus
}
#endif

#endif
