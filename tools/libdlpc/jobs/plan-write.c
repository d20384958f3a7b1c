// SPDX-License-Identifier: MIT
/* A plan as CSV. Times are whole numbers, which a spreadsheet reads alike in every language. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#include "../sequence/entries.h"
#include "../sequence/layers.h"
#include "plan-cells.h"
#include "plan.h"

static void write_header(FILE *stream, const struct dlpc_plan *plan)
{
	fputs("layer,image,time_us,rest_before_us,rest_after_us,version", stream);
	for (unsigned int i = 0; i < plan->name_count; i++)
		fprintf(stream, ",%s", plan->names[i]);
	fputc('\n', stream);
}

/* It has the settings of the rows from @since on. */
static void write_row(FILE *stream, const struct dlpc_plan *plan, unsigned int since,
		      unsigned int index)
{
	const struct dlpc_plan_row *row = &plan->entries[index].row;

	fprintf(stream, "%u,", row->layer);
	dlpc_cell_write(stream, row->image);
	fprintf(stream, ",%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%u", row->time_us,
		row->rest_before_us, row->rest_after_us, DLPC_PLAN_VERSION);
	for (unsigned int i = 0; i < plan->name_count; i++) {
		const char *value = dlpc_plan_value(plan, plan->names[i], since, index);

		fputc(',', stream);
		dlpc_cell_write(stream, value ? value : "");
	}
	fputc('\n', stream);
}

static void note_unnamed(const struct dlpc_plan *plan, unsigned int first)
{
	struct dlpc_tally unnamed = {};

	for (unsigned int i = first; i < plan->count; i++)
		if (!dlpc_sequence_is_named(plan->images, i))
			dlpc_tally_add(&unnamed, plan->entries[i].row.image);
	dlpc_sequence_notify(plan->images, DLPC_NOTICE_SKIPPED, &unnamed,
			     "it is in no file, so the plan cannot be run as it is written");
}

int dlpc_plan_text(const struct dlpc_plan *plan, unsigned int first, char **text)
{
	size_t size;
	FILE *stream = open_memstream(text, &size);

	if (!stream)
		return dlpc_fail(-ENOMEM, "out of memory");
	note_unnamed(plan, first);
	write_header(stream, plan);
	for (unsigned int i = first; i < plan->count; i++)
		write_row(stream, plan, i == first ? 0 : i, i);
	if (!(ferror(stream) | fclose(stream)))
		return 0;
	free(*text);
	*text = NULL;
	return dlpc_fail(-ENOMEM, "out of memory");
}
