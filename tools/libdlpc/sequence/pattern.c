// SPDX-License-Identifier: MIT
/* The pattern generator: which images a pattern stands for, and their names. */
#include <errno.h>
#include <math.h>
#include <stdio.h>

#include "../base/error.h"
#include "../base/util.h"
#include "entries.h"

#define DEFAULT_PERIOD 32U
#define DEFAULT_STEPS 4U
#define MIN_PERIOD 2U
#define MAX_PERIOD (2 * DLPC_IMAGE_MAX_SIDE)
#define KNOWN_FLAGS (DLPC_SERIES_REFERENCES | DLPC_SERIES_OPENCV)

enum parameter {
	AXIS = 1 << 0,
	PERIOD = 1 << 1,
	WIDTH = 1 << 2,
	STEPS = 1 << 3,
	LEVEL = 1 << 4,
	/* An angle, a phase, and a period that is no whole number. */
	WAVE = 1 << 5,
};

static const struct {
	const char *name;
	unsigned int parameters;
} kinds[] = {
	[DLPC_PATTERN_GRAY] = { .name = "gray", .parameters = AXIS },
	[DLPC_PATTERN_BINARY] = { .name = "binary", .parameters = AXIS },
	[DLPC_PATTERN_PHASE] = { .name = "phase", .parameters = AXIS | PERIOD | STEPS | WAVE },
	[DLPC_PATTERN_STRIPES] = { .name = "stripes", .parameters = AXIS | PERIOD | WIDTH | WAVE },
	[DLPC_PATTERN_CHECKERBOARD] = { .name = "checkerboard", .parameters = PERIOD | WIDTH },
	[DLPC_PATTERN_GRID] = { .name = "grid", .parameters = PERIOD | WIDTH },
	[DLPC_PATTERN_DOTS] = { .name = "dots", .parameters = PERIOD | WIDTH },
	[DLPC_PATTERN_SOLID] = { .name = "solid", .parameters = LEVEL },
};

const char *dlpc_pattern_name(enum dlpc_pattern_kind kind)
{
	return (size_t)kind < ARRAY_SIZE(kinds) ? kinds[kind].name : NULL;
}

static bool has(const struct dlpc_pattern *p, enum parameter parameter)
{
	return kinds[p->kind].parameters & parameter;
}

static int lacks(const struct dlpc_pattern *p, const char *what)
{
	return dlpc_fail(-EINVAL, "a %s pattern has no %s", kinds[p->kind].name, what);
}

static int check_parameters(const struct dlpc_pattern *p)
{
	const struct {
		enum parameter parameter;
		const char *name;
		unsigned int value, least, most;
	} fields[] = {
		{ .parameter = AXIS, .name = "axis", .value = p->axis, .most = DLPC_AXIS_BOTH },
		{ .parameter = PERIOD,
		  .name = "period",
		  .value = p->period,
		  .least = MIN_PERIOD,
		  .most = MAX_PERIOD },
		{ .parameter = WIDTH,
		  .name = "width",
		  .value = p->width,
		  .least = 1,
		  .most = MAX_PERIOD / 2 },
		{ .parameter = STEPS,
		  .name = "steps",
		  .value = p->steps,
		  .least = 3,
		  .most = DLPC_PATTERN_MAX_STEPS },
		{ .parameter = LEVEL, .name = "level", .value = p->level, .most = UINT8_MAX },
	};

	if (!dlpc_pattern_name(p->kind))
		return dlpc_fail(-EINVAL, "%d is not a kind of pattern", p->kind);
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		if (!fields[i].value)
			continue;
		if (!has(p, fields[i].parameter))
			return lacks(p, fields[i].name);
		if (fields[i].value < fields[i].least || fields[i].value > fields[i].most)
			return dlpc_fail(-EINVAL, "the %s must be %u to %u, not %u", fields[i].name,
					 fields[i].least, fields[i].most, fields[i].value);
	}
	return 0;
}

static int check_periods(const struct dlpc_pattern *p, const struct dlpc_series *series)
{
	if (!series->period_count)
		return 0;
	if (!has(p, PERIOD))
		return lacks(p, "period");
	if (p->period)
		return dlpc_fail(-EINVAL, "the pattern and the series both give a period");
	if (series->period_count > DLPC_SERIES_MAX_PERIODS)
		return dlpc_fail(-EINVAL, "a series has at most %u periods, not %u",
				 DLPC_SERIES_MAX_PERIODS, series->period_count);
	for (unsigned int i = 0; i < series->period_count; i++) {
		const double period = series->periods[i];

		if (isnan(period) || period < MIN_PERIOD || period > MAX_PERIOD)
			return dlpc_fail(-EINVAL, "the period must be %u to %u, not %g", MIN_PERIOD,
					 MAX_PERIOD, period);
		if (period != floor(period) && !has(p, WAVE))
			return dlpc_fail(-EINVAL, "a %s pattern's period is a whole number, not %g",
					 kinds[p->kind].name, period);
	}
	return 0;
}

static int check_series(const struct dlpc_pattern *p, const struct dlpc_series *series)
{
	if (!IS_ZERO(series->reserved))
		return dlpc_fail(-EINVAL, "a series' reserved members must be zero");
	if (series->flags & ~KNOWN_FLAGS)
		return dlpc_fail(-EINVAL, "a series has no flags %#x",
				 series->flags & ~KNOWN_FLAGS);
	if (!isfinite(series->angle) || !isfinite(series->phase))
		return dlpc_fail(-EINVAL, "an angle or a phase must be a finite number of degrees");
	if (series->angle != 0 && !has(p, WAVE))
		return lacks(p, "angle");
	if (series->phase != 0 && !has(p, WAVE))
		return lacks(p, "phase");
	if (series->flags & DLPC_SERIES_OPENCV && p->kind != DLPC_PATTERN_GRAY)
		return dlpc_fail(-EINVAL, "OpenCV's order is for a gray pattern, not for %s",
				 kinds[p->kind].name);
	if (series->flags & DLPC_SERIES_OPENCV && p->axis == DLPC_AXIS_ROWS)
		return dlpc_fail(-EINVAL, "OpenCV's order has both axes, not the rows alone");
	return check_periods(p, series);
}

/* @period is 0 if none was given. */
static int fill_defaults(struct dlpc_drawing *drawing, double period)
{
	struct dlpc_pattern *p = &drawing->pattern;
	const bool halves = p->kind == DLPC_PATTERN_STRIPES || p->kind == DLPC_PATTERN_CHECKERBOARD;
	const bool in_half = halves && !p->width;

	if (period == 0)
		period = halves && p->width ? 2 * p->width : DEFAULT_PERIOD;
	p->period = (unsigned int)period;
	if (!p->steps)
		p->steps = DEFAULT_STEPS;
	if (in_half)
		p->width = p->period / 2;
	if (!p->width)
		p->width = p->kind == DLPC_PATTERN_DOTS ? (p->period + 3) / 4 : 1;
	drawing->period = period;
	drawing->width = in_half && period != p->period ? period / 2 : p->width;

	if (p->kind == DLPC_PATTERN_CHECKERBOARD && p->period != 2 * p->width)
		return dlpc_fail(-EINVAL, "a checkerboard's period is two squares: %u, not %u",
				 2 * p->width, p->period);
	if (p->width >= period)
		return dlpc_fail(-EINVAL, "a width of %u leaves no gap in a period of %g", p->width,
				 period);
	return 0;
}

static unsigned int count_steps(const struct dlpc_drawing *drawing,
				const struct dlpc_series *series)
{
	const struct dlpc_canvas *canvas = &drawing->canvas;
	const struct dlpc_pattern *p = &drawing->pattern;
	unsigned int extent = canvas->height;
	/* OpenCV spends no image on a side of one pixel. */
	unsigned int bits = series->flags & DLPC_SERIES_OPENCV ? 0 : 1;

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

static int add_drawing(struct dlpc_sequence *sequence, const struct dlpc_drawing *drawing,
		       const char *name)
{
	struct dlpc_entry *entry;
	int err;

	err = dlpc_sequence_append(sequence, &entry, "%s", name);
	if (err)
		return err;
	entry->kind = DLPC_ENTRY_DRAWING;
	entry->drawing = *drawing;
	return 0;
}

/* The images of one axis and one period. Their names' natural order is the order of the series. */
static int add_set(struct dlpc_sequence *sequence, struct dlpc_drawing drawing,
		   const struct dlpc_series *series, unsigned int set)
{
	const struct dlpc_pattern *p = &drawing.pattern;
	const unsigned int copies = p->inverses ? 2 : 1;
	const char *axis = "";
	char set_name[16] = "";
	unsigned int steps;
	int err;

	err = fill_defaults(&drawing, series->period_count ? series->periods[set] : p->period);
	if (err)
		return err;
	steps = count_steps(&drawing, series);
	if (has(p, AXIS))
		axis = p->axis == DLPC_AXIS_ROWS ? "-rows" : "-columns";
	if (series->period_count > 1)
		snprintf(set_name, sizeof(set_name), "-set%02u", set);
	for (unsigned int i = 0; i < steps * copies; i++) {
		const unsigned int step = i / copies;
		char number[16] = "", name[80];

		drawing.inverse = i % copies;
		drawing.step = p->kind == DLPC_PATTERN_PHASE ? step : steps - 1 - step;
		if (steps > 1)
			snprintf(number, sizeof(number), "-%02u", step);
		snprintf(name, sizeof(name), "%s%s%s%s%s", kinds[p->kind].name, axis, set_name,
			 number, drawing.inverse ? "-inverse" : "");
		err = add_drawing(sequence, &drawing, name);
		if (err)
			return err;
	}
	return 0;
}

/* These names come after every kind's. */
static int add_references(struct dlpc_sequence *sequence, const struct dlpc_canvas *canvas)
{
	struct dlpc_drawing drawing = {
		.pattern = { .kind = DLPC_PATTERN_SOLID, .level = UINT8_MAX },
		.canvas = *canvas,
	};
	int err;

	err = add_drawing(sequence, &drawing, "uniform-0-white");
	if (err)
		return err;
	drawing.pattern.level = 0;
	return add_drawing(sequence, &drawing, "uniform-1-black");
}

static int add_sets(struct dlpc_sequence *sequence, const struct dlpc_pattern *pattern,
		    const struct dlpc_series *series, const struct dlpc_canvas *canvas)
{
	const unsigned int sets = series->period_count ? series->period_count : 1;
	struct dlpc_drawing drawing = {
		.pattern = *pattern,
		.canvas = *canvas,
		.angle = series->angle,
		.phase = series->phase,
	};
	enum dlpc_pattern_axis wanted = pattern->axis;

	if (series->flags & DLPC_SERIES_OPENCV) {
		wanted = DLPC_AXIS_BOTH;
		drawing.pattern.inverses = 1;
		drawing.canvas.lattice = DLPC_LATTICE_SQUARE;
	}
	for (enum dlpc_pattern_axis axis = DLPC_AXIS_COLUMNS; axis <= DLPC_AXIS_ROWS; axis++) {
		if (wanted != axis && wanted != DLPC_AXIS_BOTH)
			continue;
		drawing.pattern.axis = axis;
		for (unsigned int set = 0; set < sets; set++) {
			const int err = add_set(sequence, drawing, series, set);

			if (err)
				return err;
		}
	}
	return series->flags & DLPC_SERIES_REFERENCES ? add_references(sequence, canvas) : 0;
}

int dlpc_sequence_add_series(struct dlpc_sequence *sequence, const struct dlpc_pattern *pattern,
			     const struct dlpc_series *series, const struct dlpc_canvas *canvas)
{
	const unsigned int count = dlpc_sequence_count(sequence);
	int err;

	err = dlpc_image_check_size(canvas->width, canvas->height);
	if (err)
		return err;
	err = check_parameters(pattern);
	if (err)
		return err;
	err = check_series(pattern, series);
	if (err)
		return err;
	err = add_sets(sequence, pattern, series, canvas);
	if (err)
		dlpc_sequence_truncate(sequence, count);
	return err;
}

int dlpc_sequence_add_pattern(struct dlpc_sequence *sequence, const struct dlpc_pattern *pattern,
			      const struct dlpc_canvas *canvas)
{
	static const struct dlpc_series plain;

	return dlpc_sequence_add_series(sequence, pattern, &plain, canvas);
}
