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
#define DLPC_SERIES_MAX_PERIODS 64U

/* End with a white image and then a black one. */
#define DLPC_SERIES_REFERENCES 0x1U
/*
 * For a Gray code: the images of OpenCV's GrayCodePattern. Those are both axes
 * with inverses, and count columns of mirrors on either lattice.
 */
#define DLPC_SERIES_OPENCV 0x2U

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
 * struct dlpc_series - More about what to generate; all zeros is the default
 * @periods: in place of the pattern's own. Each axis gets the images of each
 *	     in turn. Those of sinusoids and stripes need not be whole.
 * @period_count: how many, up to DLPC_SERIES_MAX_PERIODS
 * @flags: DLPC_SERIES_*
 * @angle: degrees by which a sinusoid or stripes are turned clockwise about
 *	   (0, 0), so that x becomes x cos(angle) + y sin(angle)
 * @phase: degrees that are added to a sinusoid's argument; stripes move alike
 * @reserved: must be zero
 */
struct dlpc_series {
	const double *periods;
	unsigned int period_count;
	unsigned int flags;
	double angle;
	double phase;
	uint64_t reserved[8];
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

/**
 * dlpc_sequence_add_series() - Like dlpc_sequence_add_pattern(), with more choices
 * @sequence: the sequence
 * @pattern: what to generate
 * @series: the periods, angle, phase and reference frames
 * @canvas: the size and lattice to generate it for
 *
 * Return: as dlpc_sequence_add_pattern().
 */
DLPC_API int dlpc_sequence_add_series(struct dlpc_sequence *sequence,
				      const struct dlpc_pattern *pattern,
				      const struct dlpc_series *series,
				      const struct dlpc_canvas *canvas);

#ifdef __cplusplus
}
#endif

#endif
