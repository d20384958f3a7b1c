/* SPDX-License-Identifier: MIT */
/* Small tables of numbers, as a meter, a spreadsheet or a script saves them. */
#ifndef LIBDLPC_SEQUENCE_TABLE_H
#define LIBDLPC_SEQUENCE_TABLE_H

#include <stdbool.h>
#include <stddef.h>

#define DLPC_TABLE_MAX_ROWS 65536U
#define DLPC_TABLE_MAX_COLUMNS 3U

/**
 * struct dlpc_table - Rows of numbers
 * @name: the file, for messages
 * @values: row after row
 * @lines: where the file has each row; NULL if it is from memory
 * @rows: how many
 * @columns: in each
 */
struct dlpc_table {
	const char *name;
	const double *values;
	const unsigned int *lines;
	size_t rows;
	unsigned int columns;
};

/**
 * dlpc_table_read() - Read a table, after any heading
 * @path: the text file
 * @pairs: a row is two numbers; else it is one or three, as the first is
 * @table: filled in, for dlpc_table_release(), after a failure too. It has no rows if
 *	   no line is such a row.
 *
 * Return: 0, -EBADMSG with the line at fault, -EFBIG, or the errno of the failed read.
 */
int dlpc_table_read(const char *path, bool pairs, struct dlpc_table *table);

/* Frees what dlpc_table_read() has filled in. */
void dlpc_table_release(struct dlpc_table *table);

/* Tells whether a file has several rows of that kind. The message stays as it is. */
bool dlpc_table_is_of(const char *path, bool pairs);

/* Makes a table of the caller's numbers. Return: 0, -EINVAL or -EFBIG. */
int dlpc_table_borrow(const double *values, size_t rows, unsigned int columns,
		      struct dlpc_table *table);

/* Puts the place of a @row, counted from 0, before the message. Return: -EBADMSG. */
int dlpc_table_blame(const struct dlpc_table *table, size_t row);

#endif
