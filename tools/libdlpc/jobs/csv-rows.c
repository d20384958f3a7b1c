// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../base/error.h"
#include "csv-rows.h"

#ifdef HAVE_LIBCSV
#include <csv.h>

#define OPTIONS (CSV_REPALL_NL | CSV_APPEND_NULL)
#define BLANKS " \t\n"
/* libcsv cannot be stopped, and its buffer grows in small steps, so it is fed in pieces. */
#define PIECE 4096U

/**
 * struct walk - One pass over a text
 * @parser: libcsv's
 * @strict_from: as for dlpc_csv_for_each()
 * @use: takes each row
 * @data: passed to @use
 * @row: the row in hand
 * @filled: a cell of it is not empty
 * @ret: not 0 once the walk is over
 */
struct walk {
	struct csv_parser parser;
	unsigned int strict_from;
	dlpc_csv_row_fn *use;
	void *data;
	struct dlpc_csv_row row;
	bool filled;
	int ret;
};

static int fail_for_length(void)
{
	return dlpc_fail(-EFBIG, "a cell is longer than %u bytes, or a quote is not closed",
			 DLPC_CSV_MAX_CELL);
}

static int keep_cell(struct walk *walk, const char *text, size_t length)
{
	struct dlpc_csv_row *row = &walk->row;

	if (length > DLPC_CSV_MAX_CELL)
		return fail_for_length();
	text += strspn(text, BLANKS);
	length = strlen(text);
	while (length && strchr(BLANKS, text[length - 1]))
		length--;
	if (row->count == DLPC_CSV_MAX_COLUMNS && length)
		return dlpc_fail(-EFBIG, "it has more than %u cells", DLPC_CSV_MAX_COLUMNS);
	if (row->count == DLPC_CSV_MAX_COLUMNS)
		return 0;
	row->cells[row->count] = strndup(text, length);
	if (!row->cells[row->count++])
		return dlpc_fail(-ENOMEM, "out of memory");
	walk->filled |= length > 0;
	return 0;
}

static void on_cell(void *text, size_t length, void *data)
{
	struct walk *walk = data;

	if (!walk->ret)
		walk->ret = keep_cell(walk, text, length);
}

static void drop_cells(struct walk *walk)
{
	while (walk->row.count)
		free(walk->row.cells[--walk->row.count]);
	walk->filled = false;
}

static void begin_row(struct walk *walk)
{
	drop_cells(walk);
	if (++walk->row.number == walk->strict_from)
		csv_set_opts(&walk->parser, OPTIONS | CSV_STRICT | CSV_STRICT_FINI);
}

static void on_row(int terminator, void *data)
{
	struct walk *walk = data;

	walk->row.unended = terminator < 0;
	if (!walk->ret && walk->filled)
		walk->ret = walk->use(&walk->row, walk->data);
	if (!walk->ret)
		begin_row(walk);
}

static int fail_for_parser(struct walk *walk)
{
	if (csv_error(&walk->parser) == CSV_EPARSE)
		return dlpc_fail(-EBADMSG, "a quote is out of place, or is not closed");
	return dlpc_fail(-ENOMEM, "out of memory");
}

static int parse(struct walk *walk, const char *text)
{
	while (*text) {
		const size_t length = strnlen(text, PIECE);
		const size_t taken = csv_parse(&walk->parser, text, length, on_cell, on_row, walk);

		if (walk->ret)
			return walk->ret;
		if (taken < length)
			return fail_for_parser(walk);
		if (csv_get_buffer_size(&walk->parser) > DLPC_CSV_MAX_CELL + PIECE)
			return fail_for_length();
		text += length;
	}
	if (csv_fini(&walk->parser, on_cell, on_row, walk))
		return fail_for_parser(walk);
	return walk->ret;
}

int dlpc_csv_for_each(const char *text, char delimiter, unsigned int strict_from,
		      dlpc_csv_row_fn *use, void *data)
{
	struct walk walk = { .strict_from = strict_from, .use = use, .data = data };
	int ret;

	csv_init(&walk.parser, OPTIONS);
	csv_set_delim(&walk.parser, delimiter);
	begin_row(&walk);
	ret = parse(&walk, text);
	drop_cells(&walk);
	csv_free(&walk.parser);
	return ret < 0 ? dlpc_fail(ret, "row %u: %s", walk.row.number, dlpc_error()) : ret;
}
#else
int dlpc_csv_for_each(const char *text, char delimiter, unsigned int strict_from,
		      dlpc_csv_row_fn *use, void *data)
{
	return dlpc_fail(-ENOSYS,
			 "reading a plan needs libcsv, and this libdlpc was built without it; install libcsv's development files and build it again");
}
#endif
