// SPDX-License-Identifier: MIT
/* expose: running the job, and what is printed of it. */
#include <errno.h>
#include <unistd.h>

#include "../../cli/session.h"
#include "expose.h"

/**
 * struct report - What the job's callbacks work with
 * @plan: the job, or NULL for one exposure of what is on the mirrors
 * @stored: the patterns are stored ones, of a schedule
 * @between: the command between two layers, or NULL
 * @exposures: the JSON array of those that are done, or NULL
 * @failure: why that command ended the job, or ""
 */
struct report {
	const struct dlpc_plan *plan;
	bool stored;
	const char *between;
	struct json_object *exposures;
	char failure[160];
};

static struct dlpc_device *volatile pausable;

static void on_signal(int number)
{
	if (pausable && number == SIGUSR1)
		dlpc_plan_pause(pausable);
	if (pausable && number == SIGUSR2)
		dlpc_plan_continue(pausable);
}

void expose_catch_pauses(struct dlpc_device *device)
{
	const struct sigaction action = { .sa_handler = on_signal, .sa_flags = SA_RESTART };

	pausable = device;
	sigaction(SIGUSR1, &action, NULL);
	sigaction(SIGUSR2, &action, NULL);
	/* Once this is caught, a journal that passes the limit on a file's size is an error. */
	sigaction(SIGXFSZ, &action, NULL);
}

static int print_exposure(const struct dlpc_exposed *exposed, void *data)
{
	const struct report *report = data;
	const struct dlpc_plan_row *row = NULL;
	struct dlpc_start start;

	dlpc_exposure_start(cli_device(), &start);
	if (report->plan)
		row = dlpc_plan_get_row(report->plan,
					exposed->index % dlpc_plan_count(report->plan));
	if (report->exposures) {
		struct json_object *item = json_object_new_object();

		cli_json_string(item, "image", row ? row->image : NULL);
		cli_json_number(item, "time_us", (int64_t)exposed->time_us);
		cli_json_number(item, "lit_us", (int64_t)exposed->lit_us);
		if (row)
			cli_json_number(item, "layer", row->layer);
		cli_json_number(item, "start_ns", (int64_t)start.time_ns);
		cli_json_number(item, "uncertainty_ns", (int64_t)start.uncertainty_ns);
		if (report->stored && start.position >= 0)
			cli_json_number(item, "position", start.position);
		json_object_array_add(report->exposures, item);
		return 0;
	}
	progress_clear();
	if (report->stored) {
		printf("%u/%u at %.6f s: ", exposed->index + 1, exposed->count,
		       (double)start.time_ns / 1e9);
	} else if (row) {
		printf("%u/%u ", exposed->index + 1, exposed->count);
		cli_print_safely(row->image, stdout);
		fputs(": ", stdout);
	}
	printf("lit for %s\n", dlpc_time_text(exposed->lit_us).text);
	fflush(stdout);
	return 0;
}

static void print_row(struct report *report, const struct dlpc_run_state *state)
{
	const struct dlpc_exposed exposed = {
		.index = state->done - 1,
		.count = state->count,
		.time_us = dlpc_plan_get_row(report->plan, state->done - 1)->time_us,
		.lit_us = state->lit_us,
	};

	print_exposure(&exposed, report);
}

static int on_event(const struct dlpc_run_state *state, void *data)
{
	if (state->event == DLPC_RUN_STARTING && state->done)
		cli_note("going on at layer %u, after %u of %u exposures; at least %s left",
			 state->layer, state->done, state->count,
			 progress_clock(state->left_us).text);
	if (state->event == DLPC_RUN_EXPOSED)
		print_row(data, state);
	if (state->event == DLPC_RUN_PAUSED)
		cli_note("paused before layer %u, with %s left; to go on: kill -USR2 %d",
			 state->layer, progress_clock(state->left_us).text, getpid());
	else if (!cli.quiet)
		progress_draw_run(state);
	return 0;
}

static int on_between(const struct dlpc_run_state *state, void *data)
{
	struct report *report = data;
	int status;

	/* The command may print. */
	progress_clear();
	status = expose_between(report->between, state);
	if (!status)
		return on_event(state, data);
	/* Ctrl-C ends the command too, and the library reports that. */
	if (!cli_interrupted())
		snprintf(report->failure, sizeof(report->failure),
			 "the command of --between failed with status %d; %u of %u images were exposed",
			 status, state->done, state->count);
	return -ECHILD;
}

static void print_json(const struct report *report, const struct dlpc_job_result *done, int err)
{
	struct json_object *result = json_object_new_object();

	cli_json_number(result, "exposed", done->exposed);
	cli_json_number(result, "count", done->count);
	if (report->plan && !report->stored && done->count < dlpc_plan_count(report->plan))
		cli_json_number(result, "skipped", dlpc_plan_count(report->plan) - done->count);
	cli_json_number(result, "partial_us", (int64_t)done->partial_us);
	if (done->partial_is_bound)
		json_object_object_add(result, "partial_is_bound", json_object_new_boolean(true));
	json_object_object_add(result, "exposures", report->exposures);
	if (*report->failure)
		cli_json_string(result, "error", report->failure);
	cli_json_outcome(result, *report->failure ? 0 : err);
}

static void begin(struct report *report)
{
	report->exposures = cli.json ? json_object_new_array() : NULL;
	cli_catch_signals();
	cli_never_dump_core();
}

static enum exit_status finish(struct report *report, const struct dlpc_job_result *done, int err)
{
	/* A light that cannot be put out is graver than the command's failure. */
	if (*report->failure && err != -ECHILD) {
		cli_error("%s", report->failure);
		*report->failure = '\0';
	}
	if (cli.json)
		print_json(report, done, err);
	return *report->failure ? cli_error("%s", report->failure) : cli_result(err);
}

enum exit_status expose_run(const struct dlpc_plan *plan, struct dlpc_run how, const char *between)
{
	struct report report = { .plan = plan, .between = between };
	struct dlpc_job_result done;
	int err;

	how.report = on_event;
	how.between = between ? on_between : NULL;
	how.data = &report;
	begin(&report);
	err = dlpc_plan_run(cli_device(), plan, &how, &done);
	if (!err && !done.count)
		cli_note("%s has the whole job, so nothing is left to expose", how.journal);
	return finish(&report, &done, err);
}

enum exit_status expose_once(uint64_t time_us)
{
	struct report report = {};
	const struct dlpc_job job = { .time_us = time_us,
				      .exposed = print_exposure,
				      .data = &report };
	struct dlpc_job_result done;
	int err;

	begin(&report);
	err = dlpc_expose_sequence(cli_device(), NULL, &job, &done);
	return finish(&report, &done, err);
}

enum exit_status expose_stored(struct dlpc_stored_job job)
{
	struct report report = { .plan = job.plan, .stored = true };
	struct dlpc_job_result done;
	int err;

	job.exposed = print_exposure;
	job.data = &report;
	begin(&report);
	err = dlpc_expose_stored(cli_device(), &job, &done);
	return finish(&report, &done, err);
}
