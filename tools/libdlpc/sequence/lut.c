// SPDX-License-Identifier: MIT
/* A ready-made table of what each level becomes. */
#include <math.h>

#include "../base/error.h"
#include "entries.h"
#include "table.h"

#define TEN_BITS 1023
#define TWELVE_BITS 4095

static int advise_gamma(int err)
{
	return dlpc_advise(err, "if each row is a level and its measured light, use %s",
			   dlpc_term("dlpc_sequence_set_gamma_table()"));
}

/* Return: the value that stands for white, or 0 if the values leave that in doubt. */
static double find_white(double most, bool whole)
{
	if (most <= 1)
		return 1;
	/* Fractions that end far below 255 are percentages, or have a mark for thousands. */
	if (most <= UINT8_MAX)
		return whole || 2 * most > UINT8_MAX ? UINT8_MAX : 0;
	if (most == TEN_BITS || most == TWELVE_BITS)
		return most;
	return most > TWELVE_BITS && most <= UINT16_MAX ? UINT16_MAX : 0;
}

static int set_lut(struct dlpc_sequence *sequence, const struct dlpc_table *table)
{
	double most = 0, white;
	bool whole = true;

	/* A row too many or too few would shift every level. */
	if (table->rows < 2 || (table->rows & (table->rows - 1))) {
		dlpc_set_error("there are %zu rows from here on, but each level needs one: %s",
			       table->rows, "256, or another power of two");
		return dlpc_table_blame(table, 0);
	}
	for (size_t i = 0; i < table->rows * table->columns; i++) {
		const double value = table->values[i];

		if (value < 0) {
			dlpc_set_error("%g is below 0, which is black", value);
			return dlpc_table_blame(table, i / table->columns);
		}
		most = fmax(most, value);
		whole &= value == floor(value);
	}
	white = find_white(most, whole);
	if (!white)
		return dlpc_fail(-EBADMSG,
				 "%s: its values go up to %g, so white is in doubt; scale them from 0 to 1, 255 or 65535",
				 table->name, most);
	return dlpc_correction_set_lut(&sequence->correction, table->values, table->rows,
				       table->columns, white);
}

int dlpc_sequence_set_lut(struct dlpc_sequence *sequence, const char *path)
{
	struct dlpc_table table;
	int err = dlpc_table_read(path, false, &table);

	if (!err && !table.rows)
		err = dlpc_fail(-EBADMSG, "%s: no line has just one number, or three", path);
	if (!err)
		err = set_lut(sequence, &table);
	dlpc_table_release(&table);
	return err == -EBADMSG && dlpc_table_is_of(path, true) ? advise_gamma(err) : err;
}

int dlpc_sequence_set_lut_values(struct dlpc_sequence *sequence, const double *values, size_t rows,
				 unsigned int columns)
{
	struct dlpc_table table;
	int err = dlpc_table_borrow(values, rows, columns, &table);

	if (err)
		return err;
	if (columns != 1 && columns != 3) {
		err = dlpc_fail(-EINVAL, "a table of levels has 1 or 3 columns, not %u", columns);
		return columns == 2 ? advise_gamma(err) : err;
	}
	err = set_lut(sequence, &table);
	return err == -EBADMSG ? -EINVAL : err;
}
