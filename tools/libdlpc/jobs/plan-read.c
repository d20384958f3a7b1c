// SPDX-License-Identifier: MIT
/* Reading a plan from a CSV file, as a program or a spreadsheet has saved it. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "../base/text.h"
#include "../sequence/entries.h"
#include "plan-columns.h"
#include "plan.h"

#define DELIMITERS ",;\t|"
#define MAX_TITLE_ROWS 100U
#define STOP 1

/**
 * struct reader - One file that is being read
 * @plan: gets the rows
 * @path: the file
 * @folder_length: how much of @path is its folder, with the slash
 * @header: the number of that row, once it is found
 * @columns: what it says
 * @rows: how many there are below it
 */
struct reader {
	struct dlpc_plan *plan;
	const char *path;
	int folder_length;
	unsigned int header;
	struct dlpc_columns columns;
	unsigned int rows;
};

static int look_for_header(const struct dlpc_csv_row *cells, void *data)
{
	struct reader *reader = data;
	int err;

	if (cells->number > MAX_TITLE_ROWS + 1)
		return STOP;
	if (!dlpc_columns_is_header(cells))
		return 0;
	reader->header = cells->number;
	err = dlpc_columns_read_header(&reader->columns, cells);
	return err ? err : STOP;
}

/* The delimiter is the one with which some row is a header. */
static int find_header(struct reader *reader, const char *text)
{
	for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
		int ret;

		reader->columns.delimiter = *delimiter;
		ret = dlpc_csv_for_each(text, *delimiter, UINT_MAX, look_for_header, reader);
		if (reader->header || ret == -ENOSYS || ret == -ENOMEM)
			return ret < 0 ? ret : 0;
	}
	return dlpc_fail(-EBADMSG, "it has no header that names the columns, as in %s",
			 "layer,image,time_us");
}

/* Return: true if @name is a file, or a page or a member of one, which @st then describes. */
static bool find_file(const char *name, struct stat *st)
{
	char path[PATH_MAX];
	char *end = path + strnlen(name, sizeof(path) - 1);

	snprintf(path, sizeof(path), "%s", name);
	while (stat(path, st)) {
		while (end > path && *end != '/' && *end != '[')
			end--;
		if (end == path)
			return false;
		*end = '\0';
	}
	return !S_ISDIR(st->st_mode);
}

/* A program puts a plan beside its images, and dlpc_plan_text() has them as they were named. */
static int locate_image(const struct reader *reader, struct dlpc_plan_row *row,
			char beside[PATH_MAX])
{
	struct stat there, here;

	if (!reader->plan->images || !reader->folder_length || *row->image == '/')
		return 0;
	if (snprintf(beside, PATH_MAX, "%.*s%s", reader->folder_length, reader->path, row->image) >=
		    PATH_MAX ||
	    !find_file(beside, &there))
		return 0;
	if (!find_file(row->image, &here))
		row->image = beside;
	else if (here.st_dev != there.st_dev || here.st_ino != there.st_ino)
		return dlpc_fail(-EBADMSG,
				 "%s is both beside the plan and in the current folder; run the plan from its own folder, or give the whole path",
				 row->image);
	return 0;
}

static bool is_comment(const struct dlpc_csv_row *cells)
{
	for (unsigned int i = 1; i < cells->count; i++)
		if (*cells->cells[i])
			return false;
	return *cells->cells[0] == '#';
}

static bool is_exposure(const struct reader *reader, const struct dlpc_csv_row *cells)
{
	return cells->number > reader->header && !is_comment(cells);
}

static int count_row(const struct dlpc_csv_row *cells, void *data)
{
	struct reader *reader = data;

	reader->rows += is_exposure(reader, cells);
	if (reader->rows > DLPC_SEQUENCE_MAX_ENTRIES)
		return dlpc_fail(-EFBIG, "a plan is limited to %u exposures",
				 DLPC_SEQUENCE_MAX_ENTRIES);
	return 0;
}

static int add_row(const struct dlpc_csv_row *cells, void *data)
{
	const struct reader *reader = data;
	struct dlpc_plan_setting settings[DLPC_CSV_MAX_COLUMNS];
	struct dlpc_plan_row row = { .layer = reader->plan->count + 1 };
	char beside[PATH_MAX];
	int err;

	if (!is_exposure(reader, cells))
		return 0;
	err = reader->plan->images ? dlpc_sequence_check_stop(reader->plan->images, NULL) : 0;
	if (err)
		return err;
	err = dlpc_columns_read_row(&reader->columns, cells, &row, settings);
	if (err)
		return err;
	err = locate_image(reader, &row, beside);
	if (err)
		return err;
	err = dlpc_plan_append(reader->plan, &row, cells->number);
	if (err == -ENOENT && strstr(row.image, DLPC_TEXT_UNKNOWN))
		return dlpc_advise(err, DLPC_TEXT_UNKNOWN_ADVICE);
	return err;
}

/* The rows are counted first, so that too many are refused before any image is opened. */
static int read_rows(struct reader *reader, const char *text)
{
	int err = find_header(reader, text);

	if (err)
		return err;
	err = dlpc_csv_for_each(text, reader->columns.delimiter, reader->header + 1, count_row,
				reader);
	if (err)
		return err;
	if (!reader->rows)
		return dlpc_fail(-EBADMSG, "it has no row below its header");
	return dlpc_csv_for_each(text, reader->columns.delimiter, reader->header + 1, add_row,
				 reader);
}

static int read_text(struct dlpc_plan *plan, const char *path, const char *text)
{
	const char *slash = strrchr(path, '/');
	struct reader reader = {
		.plan = plan,
		.path = path,
		.folder_length = slash ? (int)(slash + 1 - path) : 0,
	};
	int err;

	plan->path = strdup(path);
	err = plan->path ? read_rows(&reader, text) : dlpc_fail(-ENOMEM, "out of memory");
	if (!err)
		return 0;
	dlpc_plan_clear(plan);
	if (plan->images)
		dlpc_sequence_truncate(plan->images, 0);
	return dlpc_fail(err, "%s: %s", path, dlpc_error());
}

int dlpc_plan_read(struct dlpc_plan *plan, const char *path)
{
	char *text;
	int err;

	if (plan->images ? dlpc_sequence_count(plan->images) : plan->count)
		return dlpc_fail(-EINVAL, "%s: the plan to read it into has images already", path);
	err = dlpc_text_read(path, &text);
	if (err == -EBADMSG)
		return dlpc_advise(err, "a plan is CSV, which a spreadsheet has under Save As");
	if (err)
		return err;
	err = read_text(plan, path, text);
	free(text);
	return err;
}
