// SPDX-License-Identifier: MIT
/* Where a run begins: at the first row, at a layer, or where its journal ends. */
#include <errno.h>
#include <string.h>

#include "checksum.h"
#include "run.h"

static uint64_t add_text(uint64_t sum, const char *text)
{
	return dlpc_checksum_bytes(sum, text, strlen(text));
}

/* Names and rests are left out: files may be moved, and a rest does not shape the part. */
static uint32_t checksum_of(const struct dlpc_plan *plan)
{
	uint64_t sum = 0;

	for (unsigned int i = 0; i < plan->count; i++) {
		const struct dlpc_plan_row *row = &plan->entries[i].row;
		uint64_t settings = 0;

		/* In whichever order the columns are. */
		for (unsigned int j = 0; j < row->setting_count; j++)
			settings += add_text(add_text(0, row->settings[j].name),
					     row->settings[j].value);
		sum = dlpc_checksum_word(sum, row->layer);
		sum = dlpc_checksum_word(sum, row->time_us);
		sum = dlpc_checksum_word(sum, settings);
	}
	return (uint32_t)sum;
}

static int fail_for_other_job(const struct run *run, const char *what)
{
	return dlpc_fail(-ESTALE,
			 "%s is the journal of another job: the %s differ; give the files and options of that one, or name a new journal",
			 run->journal.path, what);
}

static int find_layer(struct run *run)
{
	const struct dlpc_plan *plan = run->plan;

	for (run->first = 0; run->first < plan->count; run->first++)
		if (plan->entries[run->first].row.layer == run->how->start)
			return 0;
	run->first = 0;
	return dlpc_fail(-EINVAL, "there is no layer %u to start at: the layers are %u to %u",
			 run->how->start, plan->entries[0].row.layer,
			 plan->entries[plan->count - 1].row.layer);
}

static bool is_in_doubt(const struct dlpc_record *last)
{
	return last->kind == DLPC_RECORD_BEGIN || last->kind == DLPC_RECORD_CUT;
}

/* Return: how many rows are behind a job whose journal ends with this. */
static uint32_t rows_done(const struct dlpc_record *last)
{
	if (last->kind == DLPC_RECORD_NONE)
		return 0;
	return last->row - (last->kind != DLPC_RECORD_END && last->kind != DLPC_RECORD_BETWEEN);
}

static int fail_for_doubt(const struct run *run)
{
	const struct dlpc_plan *plan = run->plan;
	unsigned int index = run->journal.last.row - 1, next = index + 1;
	const unsigned int layer = plan->entries[index].row.layer;
	const char *start = dlpc_term("dlpc_run.start = ");
	int err;

	while (!dlpc_plan_layer_begins(plan, next))
		next++;
	dlpc_set_error("%s: an exposure of layer %u began and did not end", run->journal.path,
		       layer);
	err = dlpc_advise(-EEXIST, "add %s%u to expose %s again", start, layer,
			  dlpc_plan_layer_begins(plan, index) ? "it" : "the whole layer");
	if (next == plan->count)
		return err;
	return dlpc_fail(err, "%s, or %s%u to go on after it", dlpc_error(), start,
			 plan->entries[next].row.layer);
}

static int resume(struct run *run)
{
	const struct dlpc_journal *journal = &run->journal;

	if (journal->last.kind == DLPC_RECORD_NONE)
		return dlpc_fail(-EBADMSG, "%s has no job to go on with; leave out %s",
				 journal->path, dlpc_term("DLPC_RUN_RESUME"));
	if (journal->job.rows != run->plan->count || journal->job.plan != checksum_of(run->plan))
		return fail_for_other_job(run, "layers, times or settings");
	if (run->how->start)
		return 0;
	if (is_in_doubt(&journal->last))
		return fail_for_doubt(run);
	run->first = rows_done(&journal->last);
	run->between_pending = journal->last.kind == DLPC_RECORD_END;
	return 0;
}

/* The command that began a job must not put its first layer on top of a part that is half made. */
static int check_finished(const struct run *run)
{
	const struct dlpc_journal *journal = &run->journal;
	const uint32_t done = rows_done(&journal->last);

	if (!is_in_doubt(&journal->last) && (!done || done == journal->job.rows))
		return 0;
	return dlpc_fail(-EEXIST,
			 "%s has a job that stopped at layer %u; add %s to go on with that, or %s%u to begin anew",
			 journal->path, journal->last.layer, dlpc_term("DLPC_RUN_RESUME"),
			 dlpc_term("dlpc_run.start = "), run->plan->entries[0].row.layer);
}

int dlpc_run_find_start(struct run *run)
{
	const struct dlpc_run *how = run->how;
	const bool resumes = how->flags & DLPC_RUN_RESUME;
	enum dlpc_journal_mode mode = resumes ? DLPC_JOURNAL_APPEND : DLPC_JOURNAL_CREATE;
	int err = how->start ? find_layer(run) : 0;

	if (err)
		return err;
	if (resumes && !how->journal)
		return dlpc_fail(-EINVAL, "%s needs a journal", dlpc_term("DLPC_RUN_RESUME"));
	if (!how->journal)
		return 0;
	if (!run->dev)
		mode = DLPC_JOURNAL_READ;
	err = dlpc_journal_open(&run->journal, how->journal, mode);
	if (err)
		return err == -ENOENT && !run->dev && !resumes ? 0 : err;
	if (resumes)
		return resume(run);
	return how->start ? 0 : check_finished(run);
}

int dlpc_run_claim_journal(struct run *run, uint32_t pixels)
{
	const bool resumes = run->how->flags & DLPC_RUN_RESUME;

	if (resumes && run->journal.job.pixels != pixels)
		return fail_for_other_job(run, "pictures");
	if (resumes && !run->how->start)
		return 0;
	run->journal.job = (struct dlpc_job_identity){
		.rows = run->plan->count,
		.plan = checksum_of(run->plan),
		.pixels = pixels,
	};
	return dlpc_run_record(run, DLPC_RECORD_JOB, run->first, 0);
}
