/* SPDX-License-Identifier: MIT */
/* A schedule on its way to whatever runs it. */
#ifndef LIBDLPC_BASE_TIMETABLE_H
#define LIBDLPC_BASE_TIMETABLE_H

#include <linux/dlpc.h>

#include <dlpc.h>

/**
 * struct dlpc_timetable - The steps of dlpc_expose_stored(), and how far they have got
 * @steps: as the kernel takes them
 * @count: how many
 * @rounds: how often they are run
 * @tolerance_ns: as in &struct dlpc_schedule
 * @patterns: the numbers of the stored patterns, one for each step that shows one
 * @pattern_count: how many those are
 * @job: the caller's
 * @result: the progress so far
 * @stopped: what the caller's callback has returned to end it, or 0
 */
struct dlpc_timetable {
	struct dlpc_step *steps;
	unsigned int count;
	unsigned int rounds;
	uint64_t tolerance_ns;
	unsigned int *patterns;
	unsigned int pattern_count;
	const struct dlpc_stored_job *job;
	struct dlpc_job_result *result;
	int stopped;
};

/* Tells the caller of the latest whole exposure. Returns true if the job is to end. */
static inline bool dlpc_timetable_report(struct dlpc_timetable *table, uint64_t lit_us)
{
	const unsigned int index = table->result->exposed - 1;
	const struct dlpc_exposed exposed = {
		.index = index,
		.count = table->result->count,
		.time_us = table->steps[index % table->count].time_ns / 1000,
		.lit_us = lit_us,
	};

	if (table->job->exposed && !table->stopped)
		table->stopped = table->job->exposed(&exposed, table->job->data);
	return table->stopped;
}

#endif
