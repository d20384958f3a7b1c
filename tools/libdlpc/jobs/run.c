// SPDX-License-Identifier: MIT
/* The one loop that runs every job: rests, exposures, the step between layers, and pauses. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "../sequence/entries.h"
#include "run.h"

/* How often a pause reports progress, which is when Python's signal handlers can run. */
#define PAUSE_TICK_MS 200

static uint64_t time_left(const struct run *run)
{
	const struct dlpc_job_result *result = run->result;
	const int64_t extra_us = dlpc_now_us() - run->began_us - (int64_t)run->spent_us;
	uint64_t left_us = run->planned_us - run->spent_us;

	if (result->exposed && extra_us > 0)
		left_us += (uint64_t)extra_us / result->exposed * (result->count - result->exposed);
	return left_us;
}

static int call_back(struct run *run, dlpc_run_fn *callback, enum dlpc_run_event event,
		     unsigned int index)
{
	const struct dlpc_run_state state = {
		.event = event,
		.layer = run->plan->entries[index].row.layer,
		.done = dlpc_run_index(run),
		.count = run->plan->count,
		.lit_us = run->lit_us,
		.left_us = time_left(run),
	};
	int err;

	if (!callback)
		return 0;
	run->called_back |= event != DLPC_RUN_STARTING;
	err = callback(&state, run->how->data);
	run->stopped = err != 0;
	return err;
}

static int report(struct run *run, enum dlpc_run_event event, unsigned int index)
{
	return call_back(run, run->how->report, event, index);
}

static int report_progress(const struct run *run)
{
	return dlpc_progress(run->dev, DLPC_STAGE_EXPOSE, run->result->exposed, run->result->count);
}

/* A needless off would void the request of a program that has been waiting for this job. */
static int make_dark(struct run *run)
{
	char light[DLPC_VALUE_SIZE];

	if (run->plan->images && !run->has_begun)
		return dlpc_run_begin(run);
	if (!dlpc_get(run->dev, "light", light, sizeof(light)) && !strcmp(light, "0"))
		return 0;
	return dlpc_light_off(run->dev);
}

static int rest(struct run *run, uint64_t time_us)
{
	int err;

	if (!time_us)
		return 0;
	err = make_dark(run);
	if (err)
		return err;
	return dlpc_pause(dlpc_now_us() + (int64_t)time_us, &run->dev->cancel);
}

static bool is_paused(const struct run *run, unsigned int index)
{
	return !run->dev->go_on.pending &&
	       (index == run->first || dlpc_plan_layer_begins(run->plan, index));
}

static int sit_out_pause(struct run *run, unsigned int index)
{
	const int64_t since_us = dlpc_now_us();
	int err = make_dark(run);

	if (err)
		return err;
	err = report(run, DLPC_RUN_PAUSED, index);
	while (!err && is_paused(run, index)) {
		dlpc_sleep(dlpc_after_ms(PAUSE_TICK_MS), &run->dev->go_on);
		err = report_progress(run);
	}
	if (err)
		return err;
	run->began_us += dlpc_now_us() - since_us;
	return report(run, DLPC_RUN_CONTINUED, index);
}

/* Nothing of a layer is lit until its rest is over, so it can still pause then, and rest anew. */
static int rest_before(struct run *run, unsigned int index)
{
	const uint64_t time_us = run->plan->entries[index].row.rest_before_us;
	int err;

	do {
		err = is_paused(run, index) ? sit_out_pause(run, index) : 0;
		if (err)
			return err;
		err = rest(run, time_us);
		if (err)
			return err;
	} while (is_paused(run, index));
	run->spent_us += time_us;
	return 0;
}

/* The caller hears of a whole exposure even if the journal cannot take it. */
static int report_exposed(struct run *run, unsigned int index)
{
	const int err = dlpc_run_record(run, DLPC_RECORD_END, index, run->lit_us);
	char message[DLPC_ERROR_SIZE];

	if (!err)
		return report(run, DLPC_RUN_EXPOSED, index);
	snprintf(message, sizeof(message), "%s", dlpc_error());
	report(run, DLPC_RUN_EXPOSED, index);
	run->stopped = false;
	return dlpc_fail(err, "%s", message);
}

static int rest_after(struct run *run, unsigned int index)
{
	const uint64_t time_us = run->plan->entries[index].row.rest_after_us;
	const int err = rest(run, time_us);

	if (err)
		return err;
	run->spent_us += time_us;
	return report(run, DLPC_RUN_RESTED, index);
}

/* If a layer has ended with the latest row, and another follows. */
static int step_between(struct run *run)
{
	const unsigned int next = dlpc_run_index(run);
	int err;

	if (!run->how->between || next == run->plan->count ||
	    !dlpc_plan_layer_begins(run->plan, next))
		return 0;
	err = call_back(run, run->how->between, DLPC_RUN_BETWEEN, next - 1);
	/* What has interrupted the job has most likely ended the step too. */
	if (err && dlpc_check_cancel(&run->dev->cancel)) {
		run->stopped = false;
		return -ECANCELED;
	}
	if (err)
		return err;
	err = dlpc_run_record(run, DLPC_RECORD_BETWEEN, next - 1, 0);
	return err ? err : dlpc_check_cancel(&run->dev->cancel);
}

static int run_row(unsigned int number, const struct dlpc_image *image, void *data)
{
	struct run *run = data;
	const unsigned int index = dlpc_run_index(run);
	int err = rest_before(run, index);

	if (err)
		return err;
	err = dlpc_run_expose(run, image);
	if (err)
		return err;
	err = report_exposed(run, index);
	if (err)
		return err;
	err = rest_after(run, index);
	if (err)
		return err;
	err = report_progress(run);
	return err ? err : step_between(run);
}

static int run_images(struct run *run)
{
	/* A view of the same entries, which owns nothing. */
	struct dlpc_sequence remaining = *run->plan->images;

	remaining.entries += run->first;
	remaining.count -= run->first;
	return dlpc_sequence_for_each(&remaining, &run->canvas, run_row, run);
}

static int run_rows(struct run *run)
{
	int err;

	run->planned_us = dlpc_plan_time(run->plan, run->first);
	run->began_us = dlpc_now_us();
	err = report(run, DLPC_RUN_STARTING, run->first);
	if (err)
		return err;
	err = report_progress(run);
	if (err)
		return err;
	if (run->between_pending) {
		err = make_dark(run);
		if (!err)
			err = step_between(run);
		if (err)
			return err;
	}
	return run->plan->images ? run_images(run) : run_row(0, NULL, run);
}

/* A callback may have lit it. */
static int end_dark(struct run *run, int err)
{
	char message[DLPC_ERROR_SIZE];
	int off_err;

	if (!run->called_back)
		return err;
	snprintf(message, sizeof(message), "%s", dlpc_error());
	off_err = make_dark(run);
	if (!off_err)
		return err ? dlpc_fail(err, "%s", message) : 0;
	run->stopped = false;
	return off_err;
}

static int tell_how_far(const struct run *run, int err)
{
	const struct dlpc_job_result *result = run->result;
	const struct dlpc_plan *plan = run->plan;

	if (!err || run->stopped)
		return err;
	if (plan->images && run->first && result->count)
		dlpc_set_error("%s; from layer %u on, %u of %u images were exposed", dlpc_error(),
			       plan->entries[run->first].row.layer, result->exposed, result->count);
	else if (plan->images)
		dlpc_set_error("%s; %u of %u images were exposed", dlpc_error(), result->exposed,
			       result->count);
	if (result->partial_us)
		dlpc_set_error("%s%s for %s%" PRIu64 ".%03u ms", dlpc_error(),
			       plan->images ? ", and the next" : "; the light was on",
			       result->partial_is_bound ? "at most " : "",
			       result->partial_us / 1000,
			       (unsigned int)(result->partial_us % 1000));
	return err;
}

int dlpc_plan_run(struct dlpc_device *device, const struct dlpc_plan *plan,
		  const struct dlpc_run *how, struct dlpc_job_result *result)
{
	struct dlpc_job_result unwanted;
	struct run run = {
		.dev = device,
		.plan = plan,
		.how = how,
		.result = result ? result : &unwanted,
	};
	int err;

	*run.result = (struct dlpc_job_result){ .count = plan->count };
	err = dlpc_run_check(&run);
	if (err == -ECANCELED)
		err = tell_how_far(&run, err);
	else if (!err && run.result->count)
		err = tell_how_far(&run, end_dark(&run, run_rows(&run)));
	dlpc_journal_close(&run.journal);
	device->go_on.pending = true;
	return err;
}

void dlpc_plan_pause(struct dlpc_device *device)
{
	device->go_on.pending = false;
}

void dlpc_plan_continue(struct dlpc_device *device)
{
	dlpc_cancel_raise(&device->go_on);
}
