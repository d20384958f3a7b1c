// SPDX-License-Identifier: MIT
/* Reading a table of numbers. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "../base/number.h"
#include "../base/text.h"
#include "table.h"

/* Return: how many numbers the line has, or -1 if it has anything else or too many. */
static int split_line(const char *line, const char *separators,
		      double numbers[DLPC_TABLE_MAX_COLUMNS])
{
	char copy[256], *rest = copy, *word;
	int count = 0, ret;

	snprintf(copy, sizeof(copy), "%s", line);
	while ((ret = dlpc_text_word(&rest, separators, &word)) > 0) {
		if (!*word)
			continue;
		if (count == DLPC_TABLE_MAX_COLUMNS ||
		    !dlpc_parse_decimal(word, strlen(word), &numbers[count]))
			return -1;
		count++;
	}
	return ret < 0 ? -1 : count;
}

static bool fits(const struct dlpc_table *table, bool pairs, int count)
{
	if (table->rows)
		return count == (int)table->columns;
	return pairs ? count == 2 : count == 1 || count == 3;
}

static int refuse_line(const struct dlpc_table *table, const char *line)
{
	static const char *const rows[] = {
		[1] = "one number",
		[2] = "a level and its light",
		[3] = "three numbers",
	};

	return dlpc_fail(-EBADMSG, "expected %s, not '%.40s'", rows[table->columns], line);
}

/* A comma is a decimal one if something else parts the columns. */
static int take_line(struct dlpc_table *table, bool pairs, const char *line, unsigned int number)
{
	double row[DLPC_TABLE_MAX_COLUMNS];
	int count = split_line(line, ";|", row);

	if (!fits(table, pairs, count))
		count = split_line(line, ",;", row);
	/* Whatever comes before the first row is a heading. */
	if (!fits(table, pairs, count))
		return count && table->rows ? refuse_line(table, line) : 0;
	if (table->rows == DLPC_TABLE_MAX_ROWS)
		return dlpc_fail(-EFBIG, "a table is limited to %u rows", DLPC_TABLE_MAX_ROWS);
	table->columns = count;
	memcpy((double *)table->values + table->rows * count, row, count * sizeof(*row));
	((unsigned int *)table->lines)[table->rows++] = number;
	return 0;
}

int dlpc_table_read(const char *path, bool pairs, struct dlpc_table *table)
{
	char *text, *rest;
	int err;

	*table = (struct dlpc_table){
		.name = path,
		.values = calloc(DLPC_TABLE_MAX_ROWS, DLPC_TABLE_MAX_COLUMNS * sizeof(double)),
		.lines = calloc(DLPC_TABLE_MAX_ROWS, sizeof(unsigned int)),
	};
	if (!table->values || !table->lines)
		return dlpc_fail(-ENOMEM, "out of memory");
	err = dlpc_text_read(path, &text);
	if (err)
		return err;
	rest = text;
	for (unsigned int number = 1; !err && rest; number++) {
		err = take_line(table, pairs, strsep(&rest, "\n"), number);
		if (err)
			err = dlpc_fail_at(err, path, number);
	}
	free(text);
	return err;
}

void dlpc_table_release(struct dlpc_table *table)
{
	free((void *)table->values);
	free((void *)table->lines);
}

bool dlpc_table_is_of(const char *path, bool pairs)
{
	char message[DLPC_ERROR_SIZE];
	struct dlpc_table table;
	struct stat st;
	bool is;

	/* A pipe has been read already. */
	if (stat(path, &st) || !S_ISREG(st.st_mode))
		return false;
	snprintf(message, sizeof(message), "%s", dlpc_error());
	is = !dlpc_table_read(path, pairs, &table) && table.rows > 1;
	dlpc_table_release(&table);
	dlpc_set_error("%s", message);
	return is;
}

int dlpc_table_borrow(const double *values, size_t rows, unsigned int columns,
		      struct dlpc_table *table)
{
	if (!values || !rows || !columns)
		return dlpc_fail(-EINVAL, "the table is empty");
	if (rows > DLPC_TABLE_MAX_ROWS)
		return dlpc_fail(-EFBIG, "a table is limited to %u rows", DLPC_TABLE_MAX_ROWS);
	for (size_t i = 0; i < rows * columns; i++)
		if (!isfinite(values[i]))
			return dlpc_fail(-EINVAL, "row %zu of the table has %g, not a number",
					 i / columns, values[i]);
	*table = (struct dlpc_table){
		.name = "the table",
		.values = values,
		.rows = rows,
		.columns = columns,
	};
	return 0;
}

int dlpc_table_blame(const struct dlpc_table *table, size_t row)
{
	if (table->lines)
		return dlpc_fail_at(-EBADMSG, table->name, table->lines[row]);
	return dlpc_fail(-EBADMSG, "row %zu of the table: %s", row, dlpc_error());
}
