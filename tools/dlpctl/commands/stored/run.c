// SPDX-License-Identifier: MIT
/* run: LightCommander's batch files. */
#include <math.h>
#include <stdio.h>

#include "../../cli/inspect.h"
#include "../../cli/session.h"

static bool dry_run;

static struct json_object *step_json(const struct dlpc_batch_step *step)
{
	struct json_object *item = json_object_new_object();

	cli_json_string(item, "file", step->file);
	cli_json_number(item, "line", step->line);
	cli_json_string(item, "text", step->text);
	json_object_object_add(item, "warning",
			       json_object_new_boolean(!!(step->flags & DLPC_BATCH_WARNING)));
	return item;
}

static int show_step(const struct dlpc_batch_step *step, void *list)
{
	if (list)
		json_object_array_add(list, step_json(step));
	else
		cli_print_line(stdout, "%s:%u: %s%s", step->file, step->line,
			       step->flags & DLPC_BATCH_WARNING ? "warning: " : "", step->text);
	return 0;
}

static void add_figure(struct json_object *item, const char *key, double value)
{
	char text[32];

	snprintf(text, sizeof(text), "%.10g", value);
	json_object_object_add(item, key, value > 0 ? json_object_new_double_s(value, text) : NULL);
}

static void describe_timing(const struct dlpc_batch_timing *timing, char *text, size_t size)
{
	char rate[48] = "", exposure[48] = "", depth[32] = "";

	if (timing->frame_rate_hz > 0)
		snprintf(rate, sizeof(rate), ", frame rate %.10g Hz", timing->frame_rate_hz);
	if (timing->exposure_us > 0)
		snprintf(exposure, sizeof(exposure), ", exposure %.10g us", timing->exposure_us);
	if (timing->depth)
		snprintf(depth, sizeof(depth), ", depth %u", timing->depth);
	snprintf(text, size, "%s%s%s", rate, exposure, depth);
}

/* A whole sequence ends the list of steps. A part of one gets a remark. */
static void show_timing(const struct dlpc_batch *batch, const char *file, struct json_object *list)
{
	struct dlpc_batch_timing timing;
	char figures[128], text[160];
	struct json_object *item;

	dlpc_batch_get_timing(batch, &timing);
	/* As LightCommander gives it. */
	timing.exposure_us = round(timing.exposure_us);
	describe_timing(&timing, figures, sizeof(figures));
	if (!*figures)
		return;
	if (timing.exposure_us <= 0) {
		cli_note("%s sets only part of a sequence:%s", file, figures + 1);
		return;
	}
	snprintf(text, sizeof(text), "the sequence has%s", figures + 1);
	if (!list) {
		cli_print_line(stdout, "%s: %s", file, text);
		return;
	}
	item = step_json(&(struct dlpc_batch_step){ .file = file, .text = text });
	add_figure(item, "frame_rate_hz", timing.frame_rate_hz);
	add_figure(item, "exposure_us", timing.exposure_us);
	add_figure(item, "depth", timing.depth);
	json_object_array_add(list, item);
}

static int show_read(const char *name, const char *value, void *list)
{
	struct json_object *item;

	if (!list) {
		progress_clear();
		cli_print_line(stdout, "%s = %s", name, value);
		return 0;
	}
	item = json_object_new_object();
	cli_json_string(item, "name", name);
	cli_json_string(item, "value", value);
	json_object_array_add(list, item);
	return 0;
}

static enum exit_status use_batch(const struct dlpc_batch *batch, const char *file)
{
	struct dlpc_device *device = dry_run ? NULL : cli_device();
	struct json_object *list, *failure;
	int err;

	if (!dry_run && !device)
		return EXIT_FAILED;
	list = cli.json ? json_object_new_array() : NULL;
	if (dry_run) {
		err = dlpc_batch_for_each(batch, show_step, list);
		if (!err)
			show_timing(batch, file, list);
		return finish_json(list, err);
	}
	err = dlpc_batch_run(device, batch, show_read, list);
	if (!list || err >= 0 || !json_object_array_length(list))
		return finish_json(list, err);
	failure = json_object_new_object();
	json_object_object_add(failure, "values", list);
	cli_json_outcome(failure, err);
	return cli_result(err);
}

static enum exit_status run_batch(int argc, char *argv[])
{
	struct dlpc_batch *batch;
	enum exit_status status = cli_result(dlpc_batch_read(argv[0], &batch));

	if (status == EXIT_DONE)
		status = use_batch(batch, argv[0]);
	dlpc_batch_free(batch);
	return status;
}

static const struct cli_option options[] = {
	{ .name = "dry-run",
	  .letter = 'n',
	  .help = "check the file, and list its steps and the frame rate,\n"
		  "exposure and depth that it sets; needs no device",
	  .given = &dry_run },
	{},
};

COMMAND(run) = {
	.name = "run",
	.arguments = "FILE",
	.summary = "Run a LightCommander batch file on a DLPC200",
	.help = "This is how the frame rate, exposure and depth are set. The whole file, and\n"
		"each that it names, is checked before anything is sent. - is standard input.\n",
	.group = GROUP_STORED,
	.min_args = 1,
	.max_args = 1,
	.options = options,
	.run = run_batch,
};
