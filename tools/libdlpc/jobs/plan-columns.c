// SPDX-License-Identifier: MIT
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "../base/number.h"
#include "../base/text.h"
#include "plan-cells.h"
#include "plan-columns.h"
#include "plan.h"

#define WORD_SIZE 64
#define GROUP_DIGITS 3

static const struct {
	const char *name;
	enum dlpc_column_kind kind;
} known[] = {
	{ .name = "version", .kind = DLPC_COLUMN_VERSION },
	{ .name = "layer", .kind = DLPC_COLUMN_LAYER },
	{ .name = "image", .kind = DLPC_COLUMN_IMAGE },
	{ .name = "time", .kind = DLPC_COLUMN_TIME },
	{ .name = "restbefore", .kind = DLPC_COLUMN_REST_BEFORE },
	{ .name = "restafter", .kind = DLPC_COLUMN_REST_AFTER },
	{ .name = "note", .kind = DLPC_COLUMN_NOTE },
	{ .name = "notes", .kind = DLPC_COLUMN_NOTE },
	{ .name = "comment", .kind = DLPC_COLUMN_NOTE },
	{ .name = "comments", .kind = DLPC_COLUMN_NOTE },
	{ .name = "remark", .kind = DLPC_COLUMN_NOTE },
	{ .name = "remarks", .kind = DLPC_COLUMN_NOTE },
};

/* Leaves out what only parts words, so that "Time (ms)" is "time_ms". */
static void squeeze(const char *text, char word[WORD_SIZE])
{
	size_t length = 0;

	for (; *text && length < WORD_SIZE - 1; text++)
		if (!strchr("\n _-()[]", *text))
			word[length++] = *text;
	word[length] = '\0';
}

static struct dlpc_column column_of(const char *text)
{
	char word[WORD_SIZE];

	if (!*text || *text == '#')
		return (struct dlpc_column){ .kind = *text ? DLPC_COLUMN_NOTE :
							     DLPC_COLUMN_UNNAMED };
	squeeze(text, word);
	for (size_t i = 0; i < ARRAY_SIZE(known); i++) {
		const int length = (int)strlen(known[i].name);
		uint64_t unit_us = 0;
		const char *unit;

		if (!dlpc_text_equal(dlpc_phrase("%.*s", length, word), known[i].name))
			continue;
		unit = word + length;
		if (!*unit || (known[i].kind >= DLPC_COLUMN_TIME && !strspn(unit, DIGITS ".") &&
			       !dlpc_parse_time(dlpc_phrase("1%s", unit), &unit_us)))
			return (struct dlpc_column){ .kind = known[i].kind, .unit_us = unit_us };
	}
	return (struct dlpc_column){ .kind = DLPC_COLUMN_SETTING };
}

bool dlpc_columns_is_header(const struct dlpc_csv_row *cells)
{
	unsigned int found = 0;

	for (unsigned int i = 0; i < cells->count; i++) {
		const enum dlpc_column_kind kind = column_of(cells->cells[i]).kind;

		if (kind == DLPC_COLUMN_IMAGE)
			return true;
		found += kind >= DLPC_COLUMN_LAYER;
	}
	return found > 1;
}

static const struct dlpc_column *find(const struct dlpc_columns *columns,
				      enum dlpc_column_kind kind)
{
	for (unsigned int i = 0; i < columns->count; i++)
		if (columns->column[i].kind == kind)
			return &columns->column[i];
	return NULL;
}

static int add_column(struct dlpc_columns *columns, const char *text)
{
	struct dlpc_column column = column_of(text);
	const struct dlpc_column *twin = find(columns, column.kind);

	if (column.kind == DLPC_COLUMN_SETTING && !dlpc_plan_is_setting_name(text))
		return dlpc_fail(-EBADMSG,
				 "'%.64s' is neither a column of a plan nor a setting; put # in front to have it ignored",
				 text);
	if (column.kind > DLPC_COLUMN_SETTING && twin)
		return dlpc_fail(-EBADMSG, "the columns '%s' and '%.64s' say the same; remove one",
				 twin->name, text);
	snprintf(column.name, sizeof(column.name), "%s", text);
	columns->column[columns->count++] = column;
	return 0;
}

int dlpc_columns_read_header(struct dlpc_columns *columns, const struct dlpc_csv_row *cells)
{
	columns->count = 0;
	for (unsigned int i = 0; i < cells->count; i++) {
		const int err = add_column(columns, cells->cells[i]);

		if (err)
			return err;
	}
	if (!find(columns, DLPC_COLUMN_IMAGE))
		return dlpc_fail(-EBADMSG, "the header has no column 'image'");
	if (!find(columns, DLPC_COLUMN_TIME))
		return dlpc_fail(-EBADMSG, "the header has no column time_us, time_ms or time_s");
	return 0;
}

/*
 * 1,500 may have a fraction or a separator of thousands. It is a fraction if the
 * mark is the decimal one of the spreadsheets that write this delimiter.
 */
static int check_mark(const struct dlpc_columns *columns, const char *text, bool has_fractions)
{
	const char *digits = text + (*text == '-');
	const size_t whole = strspn(digits, DIGITS);
	const char *mark = digits + whole;

	if (!whole || whole > GROUP_DIGITS || *digits == '0' || (*mark != '.' && *mark != ',') ||
	    strspn(mark + 1, DIGITS) != GROUP_DIGITS)
		return 0;
	if (has_fractions && columns->delimiter == (*mark == '.' ? ',' : ';'))
		return 0;
	return dlpc_fail(-EBADMSG,
			 "'%.32s' may have a separator of thousands; write it without one, or with four decimals",
			 text);
}

/* The cell's own unit wins over the column's. */
static int read_time(const struct dlpc_columns *columns, const struct dlpc_column *column,
		     char *text, uint64_t *time_us)
{
	char *comma = strchr(text, ',');
	double number;
	const bool bare = dlpc_parse_decimal(text, strlen(text), &number);
	const int err = check_mark(columns, text, !bare || column->unit_us != 1);

	if (err)
		return err;
	if (bare && number != 0 && !column->unit_us)
		return dlpc_fail(-EBADMSG, "'%.32s' needs a unit: us, ms or s", text);
	if (bare && (number < 0 || number * column->unit_us > (double)DLPC_LIGHT_MAX_US))
		return dlpc_fail(-EBADMSG, "'%.32s' is not from 0 to 24 h", text);
	if (bare) {
		*time_us = llround(number * column->unit_us);
		return 0;
	}
	if (comma)
		*comma = '.';
	if (dlpc_parse_time(text, time_us) >= 0)
		return 0;
	if (comma)
		*comma = ',';
	return dlpc_fail(-EBADMSG, "'%.32s' is not a time", text);
}

/* A spreadsheet may show a whole number as 3.0. */
static bool is_whole(const char *text, unsigned int *whole)
{
	double number;

	if (!dlpc_parse_decimal(text, strlen(text), &number) || number < 0 || number > UINT32_MAX ||
	    number != floor(number))
		return false;
	*whole = (unsigned int)number;
	return true;
}

static int read_layer(const struct dlpc_columns *columns, const char *text, unsigned int *layer)
{
	if (!is_whole(text, layer))
		return dlpc_fail(-EBADMSG, "'%.32s' is not a whole number", text);
	return check_mark(columns, text, false);
}

static int check_version(const char *text)
{
	unsigned int version;

	if (is_whole(text, &version) && version == DLPC_PLAN_VERSION)
		return 0;
	return dlpc_fail(-EBADMSG, "it is '%.32s', and this libdlpc reads plans of version %u",
			 text, DLPC_PLAN_VERSION);
}

/* A column with gaps is often saved as 200.0, which a setting of whole numbers would refuse. */
static void tidy_fraction(char *number)
{
	char *mark = strpbrk(number, ".,"), *end = number + strlen(number);

	if (!mark)
		return;
	*mark = '.';
	if (!strspn(number + (*number == '-'), DIGITS) || strpbrk(mark, "eE"))
		return;
	while (end[-1] == '0')
		end--;
	*(end - 1 == mark ? mark : end) = '\0';
}

static int read_value(const struct dlpc_columns *columns, char *text)
{
	double number;
	int err;

	dlpc_cell_restore(text);
	if (!dlpc_parse_decimal(text, strlen(text), &number))
		return 0;
	err = check_mark(columns, text, true);
	if (!err)
		tidy_fraction(text);
	return err;
}

static int read_cell(const struct dlpc_columns *columns, const struct dlpc_column *column,
		     char *text, struct dlpc_plan_row *row, struct dlpc_plan_setting *settings)
{
	switch (column->kind) {
	case DLPC_COLUMN_VERSION:
		return check_version(text);
	case DLPC_COLUMN_LAYER:
		return read_layer(columns, text, &row->layer);
	case DLPC_COLUMN_IMAGE:
		dlpc_cell_restore(text);
		row->image = text;
		return 0;
	case DLPC_COLUMN_TIME:
		return read_time(columns, column, text, &row->time_us);
	case DLPC_COLUMN_REST_BEFORE:
		return read_time(columns, column, text, &row->rest_before_us);
	case DLPC_COLUMN_REST_AFTER:
		return read_time(columns, column, text, &row->rest_after_us);
	case DLPC_COLUMN_SETTING:
		settings[row->setting_count++] = (struct dlpc_plan_setting){ .name = column->name,
									     .value = text };
		return read_value(columns, text);
	default:
		return 0;
	}
}

static int check_shape(const struct dlpc_columns *columns, const struct dlpc_csv_row *cells)
{
	const bool commas = columns->delimiter == ',';

	for (unsigned int i = 0; i < cells->count; i++) {
		const bool beyond = i >= columns->count;
		const bool unnamed = beyond || columns->column[i].kind == DLPC_COLUMN_UNNAMED;

		/* A decimal comma moves the cells after it, and the last may be empty. */
		if ((unnamed && *cells->cells[i]) || (beyond && commas))
			return dlpc_fail(-EBADMSG, "cell %u is in no column of the header%s", i + 1,
					 commas ? "; a value with a comma needs quotes" : "");
	}
	if (cells->unended && cells->count < columns->count)
		return dlpc_fail(-EBADMSG, "the file ends in the middle of it");
	return 0;
}

static bool is_needed(enum dlpc_column_kind kind)
{
	return kind == DLPC_COLUMN_LAYER || kind == DLPC_COLUMN_IMAGE || kind == DLPC_COLUMN_TIME;
}

int dlpc_columns_read_row(const struct dlpc_columns *columns, const struct dlpc_csv_row *cells,
			  struct dlpc_plan_row *row, struct dlpc_plan_setting *settings)
{
	int err = check_shape(columns, cells);

	if (err)
		return err;
	row->settings = settings;
	for (unsigned int i = 0; i < columns->count; i++) {
		const struct dlpc_column *column = &columns->column[i];

		if (i < cells->count && *cells->cells[i])
			err = read_cell(columns, column, cells->cells[i], row, settings);
		else if (is_needed(column->kind))
			err = dlpc_fail(-EBADMSG, "the cell is empty");
		if (err)
			return dlpc_fail(err, "%s: %s", column->name, dlpc_error());
	}
	return 0;
}
