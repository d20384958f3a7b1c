/* SPDX-License-Identifier: MIT */
/* Cutting CSV into rows of cells. libcsv does the parsing. */
#ifndef LIBDLPC_JOBS_CSV_ROWS_H
#define LIBDLPC_JOBS_CSV_ROWS_H

#include <stdbool.h>

#define DLPC_CSV_MAX_COLUMNS 128U
#define DLPC_CSV_MAX_CELL 4095U

/**
 * struct dlpc_csv_row - One row that is not empty
 * @number: as a spreadsheet counts them: from 1, and with the empty ones
 * @cells: without quotes and the blanks around them; they may be changed
 * @count: how many, up to DLPC_CSV_MAX_COLUMNS; any further ones were empty
 * @unended: it is the last, and no line feed follows it
 */
struct dlpc_csv_row {
	unsigned int number;
	char *cells[DLPC_CSV_MAX_COLUMNS];
	unsigned int count;
	bool unended;
};

typedef int dlpc_csv_row_fn(const struct dlpc_csv_row *row, void *data);

/**
 * dlpc_csv_for_each() - Walk the rows of a text
 * @text: as from dlpc_text_read()
 * @delimiter: what parts the cells
 * @strict_from: the number of the first row in which a stray quote is an error
 * @use: any result but 0 stops the walk
 * @data: passed to @use
 *
 * Return: 0, what @use returned, -EBADMSG, -EFBIG, -ENOMEM or -ENOSYS. A failure's
 * message, also that of @use, begins with the row.
 */
int dlpc_csv_for_each(const char *text, char delimiter, unsigned int strict_from,
		      dlpc_csv_row_fn *use, void *data);

#endif
