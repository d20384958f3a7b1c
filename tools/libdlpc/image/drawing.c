// SPDX-License-Identifier: MIT
/* The pixels of one generated image. */
#include <math.h>
#include <string.h>

#include "drawing.h"
#include "picture.h"

/* Settles a value on an edge, such as 127.5, the same way with every maths library. */
#define NUDGE (1 / 1e9)

/**
 * struct pen - What is the same for all pixels of a drawing
 * @drawing: what to generate
 * @per_x: how far a step in x moves along the turned axis
 * @per_y: and a step in y
 * @white: the value of a lit mirror
 */
struct pen {
	const struct dlpc_drawing *drawing;
	double per_x;
	double per_y;
	unsigned int white;
};

static struct pen pen_for(const struct dlpc_drawing *drawing, unsigned int white)
{
	const double degrees = fmod(drawing->angle, 360) +
			       (drawing->pattern.axis == DLPC_AXIS_ROWS ? 90 : 0);
	struct pen pen = {
		.drawing = drawing,
		.per_x = cos(degrees * M_PI / 180),
		.per_y = sin(degrees * M_PI / 180),
		.white = white,
	};

	if (fmod(degrees, 90) == 0) {
		pen.per_x = round(pen.per_x);
		pen.per_y = round(pen.per_y);
	}
	return pen;
}

/* How far a mirror lies into its period. */
static double offset_at(const struct pen *pen, unsigned int x, unsigned int y, double nudge)
{
	const double period = pen->drawing->period;
	const double ahead = fmod(pen->drawing->phase, 360) / 360 * period;
	const double offset = fmod(x * pen->per_x + y * pen->per_y + ahead + nudge, period);

	return offset < 0 ? offset + period : offset;
}

static unsigned int sinusoid(const struct pen *pen, unsigned int x, unsigned int y)
{
	const struct dlpc_drawing *drawing = pen->drawing;
	const double cycles = offset_at(pen, x, y, 0) / drawing->period -
			      (double)drawing->step / drawing->pattern.steps;

	return (unsigned int)(pen->white / 2.0 * (1 + cos(2 * M_PI * cycles)) + (0.5 + NUDGE));
}

/* In half units, so that a dot of even width is centred between mirrors. */
static bool in_dot(const struct dlpc_pattern *p, unsigned int x, unsigned int y)
{
	const int64_t centre = (p->period - p->width) / 2 * 2 + p->width - 1;
	const int64_t dx = 2 * (int64_t)(x % p->period) - centre;
	const int64_t dy = 2 * (int64_t)(y % p->period) - centre;

	return dx * dx + dy * dy <= (int64_t)p->width * p->width;
}

static unsigned int value_at(const struct pen *pen, unsigned int x, unsigned int y)
{
	const struct dlpc_drawing *drawing = pen->drawing;
	const struct dlpc_pattern *p = &drawing->pattern;
	const unsigned int at = p->axis == DLPC_AXIS_ROWS ? y : x;
	bool lit;

	switch (p->kind) {
	case DLPC_PATTERN_GRAY:
		lit = (at ^ at >> 1) >> drawing->step & 1;
		break;
	case DLPC_PATTERN_BINARY:
		lit = at >> drawing->step & 1;
		break;
	case DLPC_PATTERN_PHASE:
		return sinusoid(pen, x, y);
	case DLPC_PATTERN_STRIPES:
		lit = offset_at(pen, x, y, NUDGE) < drawing->width;
		break;
	case DLPC_PATTERN_CHECKERBOARD:
		lit = (x / p->width + y / p->width) % 2 == 0;
		break;
	case DLPC_PATTERN_GRID:
		lit = x % p->period < p->width || y % p->period < p->width;
		break;
	case DLPC_PATTERN_DOTS:
		lit = in_dot(p, x, y);
		break;
	default:
		return p->level * (pen->white / UINT8_MAX);
	}
	return lit ? pen->white : 0;
}

static unsigned int mirror_at(const struct pen *pen, unsigned int column, unsigned int row)
{
	const bool diamond = pen->drawing->canvas.lattice == DLPC_LATTICE_DIAMOND;
	const unsigned int value = value_at(pen, diamond ? 2 * column + row % 2 : column, row);

	return pen->drawing->inverse ? pen->white - value : value;
}

/* Whether every row is like the one two above it, which lies the same way on either lattice. */
static bool rows_repeat(const struct pen *pen)
{
	const enum dlpc_pattern_kind kind = pen->drawing->pattern.kind;

	return pen->per_y == 0 && kind != DLPC_PATTERN_CHECKERBOARD && kind != DLPC_PATTERN_GRID &&
	       kind != DLPC_PATTERN_DOTS;
}

int dlpc_drawing_render(const struct dlpc_drawing *drawing, struct dlpc_image **image)
{
	const struct pen pen = pen_for(drawing, UINT8_MAX);
	const size_t width = drawing->canvas.width;
	int err;

	err = dlpc_image_new(width, drawing->canvas.height, DLPC_PIXEL_GRAY, image);
	if (err)
		return err;
	for (unsigned int y = 0; y < drawing->canvas.height; y++) {
		uint8_t *row = (*image)->pixels + y * width;

		if (pen.per_x == 0)
			memset(row, (int)mirror_at(&pen, 0, y), width);
		else if (y >= 2 && rows_repeat(&pen))
			memcpy(row, row - 2 * width, width);
		else
			for (unsigned int x = 0; x < width; x++)
				row[x] = mirror_at(&pen, x, y);
	}
	return 0;
}

void dlpc_drawing_render_wide(const struct dlpc_drawing *drawing, uint16_t *samples)
{
	const struct pen pen = pen_for(drawing, UINT16_MAX);
	const size_t width = drawing->canvas.width;

	for (unsigned int y = 0; y < drawing->canvas.height; y++) {
		uint16_t *row = samples + y * width;

		if (y >= 2 && rows_repeat(&pen))
			memcpy(row, row - 2 * width, width * sizeof(*row));
		else
			for (unsigned int x = 0; x < width; x++)
				row[x] = x && pen.per_x == 0 ? row[0] : mirror_at(&pen, x, y);
	}
}
