// SPDX-License-Identifier: MIT
/* The pattern generator. */
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "../base/error.h"
#include "../base/util.h"
#include "entries.h"

#define DEFAULT_PERIOD 32U
#define DEFAULT_STEPS 4U
#define MAX_PERIOD (2 * DLPC_IMAGE_MAX_SIDE)

enum parameter {
	AXIS = 1 << 0,
	PERIOD = 1 << 1,
	WIDTH = 1 << 2,
	STEPS = 1 << 3,
	LEVEL = 1 << 4,
};

static const struct {
	const char *name;
	unsigned int parameters;
} kinds[] = {
	[DLPC_PATTERN_GRAY] = { "gray", AXIS },
	[DLPC_PATTERN_BINARY] = { "binary", AXIS },
	[DLPC_PATTERN_PHASE] = { "phase", AXIS | PERIOD | STEPS },
	[DLPC_PATTERN_STRIPES] = { "stripes", AXIS | PERIOD | WIDTH },
	[DLPC_PATTERN_CHECKERBOARD] = { "checkerboard", PERIOD | WIDTH },
	[DLPC_PATTERN_GRID] = { "grid", PERIOD | WIDTH },
	[DLPC_PATTERN_DOTS] = { "dots", PERIOD | WIDTH },
	[DLPC_PATTERN_SOLID] = { "solid", LEVEL },
};

const char *dlpc_pattern_name(enum dlpc_pattern_kind kind)
{
	return (size_t)kind < ARRAY_SIZE(kinds) ? kinds[kind].name : NULL;
}

static uint8_t sinusoid(const struct dlpc_drawing *drawing, unsigned int at)
{
	const struct dlpc_pattern *p = &drawing->pattern;
	const double turns = (double)(at % p->period) / p->period -
			     (double)drawing->step / p->steps;

	/* The nudge settles 127.5 the same way with every maths library. */
	return (uint8_t)(127.5 * (1 + cos(2 * M_PI * turns)) + 0.500000001);
}

/* In half units, so that a dot of even width is centred between mirrors. */
static bool in_dot(const struct dlpc_pattern *p, unsigned int x, unsigned int y)
{
	const int64_t centre = (p->period - p->width) / 2 * 2 + p->width - 1;
	const int64_t dx = 2 * (int64_t)(x % p->period) - centre;
	const int64_t dy = 2 * (int64_t)(y % p->period) - centre;

	return dx * dx + dy * dy <= (int64_t)p->width * p->width;
}

static uint8_t value_at(const struct dlpc_drawing *drawing, unsigned int x, unsigned int y)
{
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
		return sinusoid(drawing, at);
	case DLPC_PATTERN_STRIPES:
		lit = at % p->period < p->width;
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
		return p->level;
	}
	return lit ? UINT8_MAX : 0;
}

int dlpc_drawing_render(const struct dlpc_drawing *drawing, struct dlpc_image **image)
{
	const struct dlpc_canvas *canvas = &drawing->canvas;
	const struct dlpc_pattern *p = &drawing->pattern;
	const bool diamond = canvas->lattice == DLPC_LATTICE_DIAMOND;
	const bool one_axis = kinds[p->kind].parameters & (AXIS | LEVEL);
	const uint8_t flip = drawing->inverse ? UINT8_MAX : 0;
	const size_t width = canvas->width;
	int err;

	err = dlpc_image_new(width, canvas->height, DLPC_PIXEL_GRAY, image);
	if (err)
		return err;
	for (unsigned int y = 0; y < canvas->height; y++) {
		uint8_t *row = (*image)->pixels + y * width;

		if (p->axis == DLPC_AXIS_ROWS)
			memset(row, flip ^ value_at(drawing, 0, y), width);
		else if (one_axis && y >= 2)
			memcpy(row, row - 2 * width, width);
		else
			for (unsigned int x = 0; x < width; x++)
				row[x] = flip ^ value_at(drawing, diamond ? 2 * x + y % 2 : x, y);
	}
	return 0;
}

static int check_parameters(const struct dlpc_pattern *p)
{
	const struct {
		enum parameter parameter;
		const char *name;
		unsigned int value, least, most;
	} fields[] = {
		{ AXIS, "axis", p->axis, 0, DLPC_AXIS_BOTH },
		{ PERIOD, "period", p->period, 2, MAX_PERIOD },
		{ WIDTH, "width", p->width, 1, MAX_PERIOD / 2 },
		{ STEPS, "steps", p->steps, 3, DLPC_PATTERN_MAX_STEPS },
		{ LEVEL, "level", p->level, 0, UINT8_MAX },
	};
	const char *kind = dlpc_pattern_name(p->kind);

	if (!kind)
		return dlpc_fail(-EINVAL, "%d is not a kind of pattern", p->kind);
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		if (!fields[i].value)
			continue;
		if (!(kinds[p->kind].parameters & fields[i].parameter))
			return dlpc_fail(-EINVAL, "a %s pattern has no %s", kind, fields[i].name);
		if (fields[i].value < fields[i].least || fields[i].value > fields[i].most)
			return dlpc_fail(-EINVAL, "the %s must be %u to %u, not %u", fields[i].name,
					 fields[i].least, fields[i].most, fields[i].value);
	}
	return 0;
}

static int fill_defaults(struct dlpc_pattern *p)
{
	const bool halves = p->kind == DLPC_PATTERN_STRIPES || p->kind == DLPC_PATTERN_CHECKERBOARD;

	if (!p->steps)
		p->steps = DEFAULT_STEPS;
	if (!p->period)
		p->period = halves && p->width ? 2 * p->width : DEFAULT_PERIOD;
	if (!p->width && halves)
		p->width = p->period / 2;
	if (!p->width)
		p->width = p->kind == DLPC_PATTERN_DOTS ? (p->period + 3) / 4 : 1;

	if (p->kind == DLPC_PATTERN_CHECKERBOARD && p->period != 2 * p->width)
		return dlpc_fail(-EINVAL, "a checkerboard's period is two squares: %u, not %u",
				 2 * p->width, p->period);
	if (p->width >= p->period)
		return dlpc_fail(-EINVAL, "a width of %u leaves no gap in a period of %u", p->width,
				 p->period);
	return 0;
}

static unsigned int count_steps(const struct dlpc_drawing *drawing)
{
	const struct dlpc_canvas *canvas = &drawing->canvas;
	const struct dlpc_pattern *p = &drawing->pattern;
	unsigned int extent = canvas->height, bits = 1;

	if (p->kind == DLPC_PATTERN_PHASE)
		return p->steps;
	if (p->kind != DLPC_PATTERN_GRAY && p->kind != DLPC_PATTERN_BINARY)
		return 1;
	if (p->axis == DLPC_AXIS_COLUMNS)
		extent = canvas->width << (canvas->lattice == DLPC_LATTICE_DIAMOND);
	while (1U << bits < extent)
		bits++;
	return bits;
}

static int add_axis(struct dlpc_sequence *sequence, struct dlpc_drawing drawing)
{
	const struct dlpc_pattern *p = &drawing.pattern;
	const unsigned int steps = count_steps(&drawing);
	const unsigned int copies = p->inverses ? 2 : 1;
	const char *axis = "";

	if (kinds[p->kind].parameters & AXIS)
		axis = p->axis == DLPC_AXIS_ROWS ? "-rows" : "-columns";
	for (unsigned int i = 0; i < steps * copies; i++) {
		const unsigned int step = i / copies;
		struct dlpc_entry *entry;
		char number[16] = "";
		int err;

		drawing.inverse = i % copies;
		drawing.step = p->kind == DLPC_PATTERN_PHASE ? step : steps - 1 - step;
		if (steps > 1)
			snprintf(number, sizeof(number), "-%02u", step);
		err = dlpc_sequence_append(sequence, &entry, "%s%s%s%s", kinds[p->kind].name, axis,
					   number, drawing.inverse ? "-inverse" : "");
		if (err)
			return err;
		entry->kind = DLPC_ENTRY_DRAWING;
		entry->drawing = drawing;
	}
	return 0;
}

int dlpc_sequence_add_pattern(struct dlpc_sequence *sequence, const struct dlpc_pattern *pattern,
			      const struct dlpc_canvas *canvas)
{
	struct dlpc_drawing drawing = { .pattern = *pattern, .canvas = *canvas };
	const unsigned int count = sequence->count;
	int err;

	err = dlpc_image_check_size(canvas->width, canvas->height);
	if (!err)
		err = check_parameters(pattern);
	if (!err)
		err = fill_defaults(&drawing.pattern);
	drawing.pattern.axis = DLPC_AXIS_COLUMNS;
	if (!err && pattern->axis != DLPC_AXIS_ROWS)
		err = add_axis(sequence, drawing);
	drawing.pattern.axis = DLPC_AXIS_ROWS;
	if (!err && pattern->axis != DLPC_AXIS_COLUMNS)
		err = add_axis(sequence, drawing);
	if (err)
		dlpc_sequence_truncate(sequence, count);
	return err;
}
