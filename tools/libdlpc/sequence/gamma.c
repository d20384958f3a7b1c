// SPDX-License-Identifier: MIT
/* What a sequence is told of how the light follows the level: a power, or measurements. */
#include <math.h>
#include <stdlib.h>

#include "../base/error.h"
#include "entries.h"
#include "table.h"

#define MIN_GAMMA 0.1
#define MAX_GAMMA 10.0
/* A meter's noise may make the light seem to fall by this share of its range. */
#define MAX_DIP 0.02

/**
 * struct point - One measurement
 * @level: 0 to 255
 * @light: in any unit
 * @row: where the table has it
 */
struct point {
	double level;
	double light;
	size_t row;
};

int dlpc_sequence_set_gamma(struct dlpc_sequence *sequence, double gamma)
{
	if (!(gamma >= MIN_GAMMA && gamma <= MAX_GAMMA))
		return dlpc_fail(-EINVAL, "a gamma is %g to %g, not %g", MIN_GAMMA, MAX_GAMMA,
				 gamma);
	return dlpc_correction_set_power(&sequence->correction, gamma);
}

static int by_level(const void *a, const void *b)
{
	const struct point *one = a, *other = b;

	if (one->level != other->level)
		return one->level > other->level ? 1 : -1;
	return (one->row > other->row) - (one->row < other->row);
}

/* Vision labs give the levels from 0 to 1. */
static int take_points(const struct dlpc_table *table, struct point *points)
{
	bool shares = true;

	for (size_t i = 0; i < table->rows; i++)
		shares &= table->values[2 * i] <= 1;
	for (size_t i = 0; i < table->rows; i++) {
		const double level = table->values[2 * i];

		if (level < 0 || level > UINT8_MAX || (!shares && level != floor(level))) {
			dlpc_set_error("a level is %s, or all are from 0 to 1; not %g",
				       "a whole number from 0 to 255", level);
			return dlpc_table_blame(table, i);
		}
		points[i] = (struct point){
			.level = shares ? level * UINT8_MAX : level,
			.light = table->values[2 * i + 1],
			.row = i,
		};
	}
	qsort(points, table->rows, sizeof(*points), by_level);
	for (size_t i = 1; i < table->rows; i++) {
		const size_t earlier = points[i - 1].row;

		if (points[i].level == points[i - 1].level) {
			dlpc_set_error("level %g is on %s %zu already", table->values[2 * earlier],
				       table->lines ? "line" : "row",
				       table->lines ? table->lines[earlier] : earlier);
			return dlpc_table_blame(table, points[i].row);
		}
	}
	if (points[0].level != 0 || points[table->rows - 1].level != UINT8_MAX)
		return dlpc_fail(-EBADMSG, "%s: the table needs the light at level %s too",
				 table->name,
				 points[0].level != 0 ? "0" :
				 shares		      ? "1, or 255," :
							"255");
	return 0;
}

static int level_out_noise(const struct dlpc_table *table, struct point *points)
{
	const double range = points[table->rows - 1].light - points[0].light;

	if (!(range > 0 && isfinite(range)))
		return dlpc_fail(-EBADMSG, "%s: level 255 must give more light than level 0",
				 table->name);
	for (size_t i = 1; i < table->rows; i++) {
		const double last = points[i - 1].light;

		if (points[i].light < last - MAX_DIP * range) {
			dlpc_set_error("the light falls from %g to %g at level %g; %s", last,
				       points[i].light, table->values[2 * points[i].row],
				       "it must rise with the level");
			return dlpc_table_blame(table, points[i].row);
		}
		points[i].light = fmax(points[i].light, last);
	}
	return 0;
}

/* Straight lines join the measurements. */
static void join(const struct point *points, double light[DLPC_LEVELS])
{
	for (unsigned int level = 0; level < DLPC_LEVELS; level++) {
		while (points[1].level < level)
			points++;
		light[level] = points[0].light + (points[1].light - points[0].light) *
							 (level - points[0].level) /
							 (points[1].level - points[0].level);
	}
}

static int set_response(struct dlpc_sequence *sequence, const struct dlpc_table *table)
{
	struct point *points = calloc(table->rows, sizeof(*points));
	double light[DLPC_LEVELS];
	int err;

	if (!points)
		return dlpc_fail(-ENOMEM, "out of memory");
	err = take_points(table, points);
	if (!err)
		err = level_out_noise(table, points);
	if (!err)
		join(points, light);
	free(points);
	return err ? err : dlpc_correction_set_response(&sequence->correction, light);
}

static int advise_lut(int err)
{
	return dlpc_advise(err, "if each row is what a level becomes, use %s",
			   dlpc_term("dlpc_sequence_set_lut()"));
}

int dlpc_sequence_set_gamma_table(struct dlpc_sequence *sequence, const char *path)
{
	struct dlpc_table table;
	int err = dlpc_table_read(path, true, &table);

	if (!err && !table.rows)
		err = dlpc_fail(-EBADMSG, "%s: no line has just two numbers, a level and its light",
				path);
	if (!err)
		err = set_response(sequence, &table);
	dlpc_table_release(&table);
	return err == -EBADMSG && dlpc_table_is_of(path, false) ? advise_lut(err) : err;
}

int dlpc_sequence_set_gamma_values(struct dlpc_sequence *sequence, const double *values,
				   size_t rows, unsigned int columns)
{
	struct dlpc_table table;
	int err = dlpc_table_borrow(values, rows, columns, &table);

	if (err)
		return err;
	if (columns != 2)
		return advise_lut(dlpc_fail(-EINVAL,
					    "measurements have 2 columns, a level and its light, not %u",
					    columns));
	err = set_response(sequence, &table);
	return err == -EBADMSG ? -EINVAL : err;
}
