/* SPDX-License-Identifier: MIT */
/* The inside of a plan. */
#ifndef LIBDLPC_JOBS_PLAN_H
#define LIBDLPC_JOBS_PLAN_H

#include "../base/backend.h"

#define DLPC_PLAN_MAX_SETTINGS 64U

/**
 * struct dlpc_plan_entry - A row, and where it comes from
 * @row: owns its settings and their values, but not their names or its image's
 * @number: the row's number for people: in its file, else in the plan; 0 if it is a job's layer
 */
struct dlpc_plan_entry {
	struct dlpc_plan_row row;
	unsigned int number;
};

/**
 * struct dlpc_plan - A table of exposures
 * @images: one for each row; NULL if the rows name stored patterns, whose names they then own,
 *	    or for a single row with no image, which lights what is on the mirrors
 * @path: the file that it was read from, or NULL
 * @entries: the rows
 * @count: how many
 * @room: for how many
 * @names: each setting that any row has, in lower case. The rows point at these.
 * @name_count: how many
 */
struct dlpc_plan {
	struct dlpc_sequence *images;
	char *path;
	struct dlpc_plan_entry *entries;
	unsigned int count;
	unsigned int room;
	char names[DLPC_PLAN_MAX_SETTINGS][DLPC_NAME_SIZE];
	unsigned int name_count;
};

static inline uint64_t dlpc_row_time(const struct dlpc_plan_row *row)
{
	return row->rest_before_us + row->time_us + row->rest_after_us;
}

/* True also at the plan's two ends. */
static inline bool dlpc_plan_layer_begins(const struct dlpc_plan *plan, unsigned int index)
{
	return !index || index == plan->count ||
	       plan->entries[index - 1].row.layer != plan->entries[index].row.layer;
}

/**
 * dlpc_plan_append() - As dlpc_plan_add_row(), with a message that names no row
 * @plan: the plan
 * @row: the row
 * @number: for &dlpc_plan_entry.number
 *
 * Return: as dlpc_plan_add_row().
 */
int dlpc_plan_append(struct dlpc_plan *plan, const struct dlpc_plan_row *row, unsigned int number);

/**
 * dlpc_plan_clear() - Drop all rows, and leave the sequence as it is
 * @plan: the plan
 */
void dlpc_plan_clear(struct dlpc_plan *plan);

/**
 * dlpc_plan_blame() - Put a row's name before the message
 * @plan: the plan
 * @index: the row
 * @err: a negative errno
 *
 * Return: @err.
 */
int dlpc_plan_blame(const struct dlpc_plan *plan, unsigned int index, int err);

/**
 * dlpc_plan_value() - Find what some rows leave a setting at
 * @plan: the plan
 * @name: one of its &dlpc_plan.names
 * @first: the first of the rows
 * @last: the last of them
 *
 * Return: the value, or NULL if none of them has one.
 */
const char *dlpc_plan_value(const struct dlpc_plan *plan, const char *name, unsigned int first,
			    unsigned int last);

/**
 * dlpc_plan_is_setting_name() - Tell whether a word can name a setting
 * @name: the word, in any letter case
 *
 * Return: true if so.
 */
bool dlpc_plan_is_setting_name(const char *name);

#endif
