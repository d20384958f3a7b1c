// SPDX-License-Identifier: MIT
/* Exposing a sequence: a plan with a layer for each image. */
#include <errno.h>

#include "plan.h"

/**
 * struct exposing - What the run's callback works with
 * @job: the caller's
 * @plan: made of it
 */
struct exposing {
	const struct dlpc_job *job;
	struct dlpc_plan *plan;
};

/* The callback may move a stage, so it waits for the rest that a slicer's job has before that. */
static int pass_on(const struct dlpc_run_state *state, void *data)
{
	const struct exposing *exposing = data;
	struct dlpc_exposed exposed = { .count = state->count, .lit_us = state->lit_us };

	if (state->event != DLPC_RUN_RESTED)
		return 0;
	exposed.index = state->done - 1;
	exposed.time_us = dlpc_plan_get_row(exposing->plan, exposed.index)->time_us;
	return exposing->job->exposed(&exposed, exposing->job->data);
}

static int fill_plan(struct dlpc_plan *plan, const struct dlpc_job *job)
{
	const struct dlpc_plan_row only = {
		.layer = 1,
		.time_us = job->first_count ? job->first_time_us : job->time_us,
	};
	const int err = dlpc_check_flags(job->flags, 0);

	if (err)
		return err;
	if (!IS_ZERO(job->reserved))
		return dlpc_fail(-EINVAL, "the reserved fields of struct dlpc_job must be zero");
	if (plan->images)
		return dlpc_plan_add_layers(plan, job->time_us, job->first_time_us,
					    job->first_count);
	if (!job->first_count && !job->time_us)
		return dlpc_fail(-ENODATA, "the exposure has no time");
	return dlpc_plan_append(plan, &only, 0);
}

int dlpc_expose_sequence(struct dlpc_device *device, const struct dlpc_sequence *sequence,
			 const struct dlpc_job *job, struct dlpc_job_result *result)
{
	struct exposing exposing = { .job = job };
	const struct dlpc_run how = {
		.store = job->store,
		.video = job->video,
		.report = job->exposed ? pass_on : NULL,
		.data = &exposing,
	};
	int err;

	if (result)
		*result = (struct dlpc_job_result){
			.count = sequence ? dlpc_sequence_count(sequence) : 1,
		};
	/* Only a row that names its image changes the sequence. */
	err = dlpc_plan_new((struct dlpc_sequence *)sequence, &exposing.plan);
	if (err)
		return err;
	err = fill_plan(exposing.plan, job);
	if (!err)
		err = dlpc_plan_run(device, exposing.plan, &how, result);
	dlpc_plan_free(exposing.plan);
	return err;
}
