/* SPDX-License-Identifier: MIT */
/* The columns of a plan's file: what its header says, and what a row's cells then mean. */
#ifndef LIBDLPC_JOBS_PLAN_COLUMNS_H
#define LIBDLPC_JOBS_PLAN_COLUMNS_H

#include "../base/backend.h"
#include "csv-rows.h"

enum dlpc_column_kind {
	DLPC_COLUMN_UNNAMED,
	DLPC_COLUMN_NOTE,
	DLPC_COLUMN_SETTING,
	DLPC_COLUMN_VERSION,
	DLPC_COLUMN_LAYER,
	DLPC_COLUMN_IMAGE,
	DLPC_COLUMN_TIME,
	DLPC_COLUMN_REST_BEFORE,
	DLPC_COLUMN_REST_AFTER,
};

/**
 * struct dlpc_column - One cell of the header
 * @kind: what the cells below it are
 * @unit_us: the unit of a time there; 0 if each must have its own
 * @name: as it was written
 */
struct dlpc_column {
	enum dlpc_column_kind kind;
	uint32_t unit_us;
	char name[DLPC_NAME_SIZE];
};

/**
 * struct dlpc_columns - A file's header
 * @delimiter: what parts its cells; set by the caller
 * @column: from left to right
 * @count: how many
 */
struct dlpc_columns {
	char delimiter;
	struct dlpc_column column[DLPC_CSV_MAX_COLUMNS];
	unsigned int count;
};

/**
 * dlpc_columns_is_header() - Tell the header from a title
 * @cells: a row
 *
 * Return: true if it names two columns that every plan may have, or only the image's.
 */
bool dlpc_columns_is_header(const struct dlpc_csv_row *cells);

/**
 * dlpc_columns_read_header() - Learn what the columns are
 * @columns: receives that
 * @cells: the header
 *
 * Return: 0 or -EBADMSG.
 */
int dlpc_columns_read_header(struct dlpc_columns *columns, const struct dlpc_csv_row *cells);

/**
 * dlpc_columns_read_row() - Make a plan's row of a file's
 * @columns: the header
 * @cells: a row below it, which is changed
 * @row: receives it, and points into @cells. Its layer stays if there is no such column.
 * @settings: room for DLPC_CSV_MAX_COLUMNS of them
 *
 * Return: 0 or -EBADMSG.
 */
int dlpc_columns_read_row(const struct dlpc_columns *columns, const struct dlpc_csv_row *cells,
			  struct dlpc_plan_row *row, struct dlpc_plan_setting *settings);

#endif
