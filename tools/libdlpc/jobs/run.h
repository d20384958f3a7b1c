/* SPDX-License-Identifier: MIT */
/* A plan that is being run, and the steps of that. */
#ifndef LIBDLPC_JOBS_RUN_H
#define LIBDLPC_JOBS_RUN_H

#include "journal.h"
#include "plan.h"

/**
 * struct run - One job under way
 * @dev: the device, or NULL for a check without one
 * @plan: the rows
 * @how: what the caller asked for
 * @result: the progress so far
 * @journal: has no path if none is kept
 * @first: the row at which it begins
 * @between_pending: it begins with the caller's step between layers
 * @canvas: what the images are prepared for
 * @store: how each image is shown, with the depth decided
 * @has_begun: it has been made dark for the first time
 * @restarts: the controller's count of its restarts at that time
 * @began_us: when the first row began, moved on by the pauses since
 * @planned_us: the times and rests of all rows from @first
 * @spent_us: those of them that are over
 * @lit_us: how long the latest exposure was lit
 * @called_back: the caller's callback has run since it was last made dark
 * @stopped: that callback ended the job, so no message is set
 */
struct run {
	struct dlpc_device *dev;
	const struct dlpc_plan *plan;
	const struct dlpc_run *how;
	struct dlpc_job_result *result;
	struct dlpc_journal journal;
	unsigned int first;
	bool between_pending;
	struct dlpc_canvas canvas;
	struct dlpc_store store;
	bool has_begun;
	unsigned long restarts;
	int64_t began_us;
	uint64_t planned_us;
	uint64_t spent_us;
	uint64_t lit_us;
	bool called_back;
	bool stopped;
};

/* The row in hand, or the next. */
static inline unsigned int dlpc_run_index(const struct run *run)
{
	return run->first + run->result->exposed;
}

static inline unsigned int dlpc_run_set_flags(const struct run *run)
{
	return run->how->flags & DLPC_RUN_FORCE ? DLPC_SET_FORCE : 0;
}

static inline int dlpc_run_record(struct run *run, enum dlpc_record_kind kind, unsigned int index,
				  uint64_t time_us)
{
	const struct dlpc_record record = {
		.kind = kind,
		.row = index + 1,
		.layer = run->plan->entries[index].row.layer,
		.time_us = time_us,
	};

	return dlpc_journal_append(&run->journal, &record);
}

/**
 * dlpc_run_find_start() - Open the journal, and decide where the run begins
 * @run: gets its @journal, @first and @between_pending
 *
 * Return: as dlpc_plan_run().
 */
int dlpc_run_find_start(struct run *run);

/**
 * dlpc_run_claim_journal() - Make the journal this job's, or see that it is
 * @run: has a journal
 * @pixels: for &dlpc_job_identity.pixels
 *
 * Return: as dlpc_plan_run().
 */
int dlpc_run_claim_journal(struct run *run, uint32_t pixels);

/**
 * dlpc_run_check() - Do all that comes before the first row
 * @run: gets its @canvas and @store, and as by dlpc_run_find_start()
 *
 * Return: as dlpc_plan_run().
 */
int dlpc_run_check(struct run *run);

/**
 * dlpc_run_begin() - Go dark, and hold the job to the settings that the controller has then
 * @run: a job with images, which has not begun; it gets its @restarts
 *
 * Return: as dlpc_plan_run().
 */
int dlpc_run_begin(struct run *run);

/**
 * dlpc_run_expose() - Write the next row's settings and show its image in the dark, and light it
 * @run: the job, whose result counts the row if it had its whole time
 * @image: the row's, or NULL for what is on the mirrors
 *
 * Return: as dlpc_plan_run().
 */
int dlpc_run_expose(struct run *run, const struct dlpc_image *image);

#endif
