// SPDX-License-Identifier: MIT
/* expose: timed light for one image after another, as a resin printer needs it. */
#include <errno.h>
#include <stdlib.h>

#include "../../cli/child.h"
#include "../../cli/session.h"
#include "../../options/image.h"
#include "../../options/store.h"
#include "../../options/video.h"

/**
 * struct report - What the job's callback works with
 * @exposures: the JSON array of those that are done, or NULL
 * @failure: why the command between two images ended the job, or ""
 */
struct report {
	struct json_object *exposures;
	char failure[160];
};

static struct dlpc_job job = { .store = &store_how };
static const char *between;

static void print_exposure(const struct report *report, const struct dlpc_exposed *exposed)
{
	const char *name = images ? dlpc_sequence_name(images, exposed->index) : NULL;

	if (report->exposures) {
		struct json_object *item = json_object_new_object();

		cli_json_string(item, "image", name);
		cli_json_number(item, "time_us", (int64_t)exposed->time_us);
		cli_json_number(item, "lit_us", (int64_t)exposed->lit_us);
		json_object_array_add(report->exposures, item);
		return;
	}
	if (name) {
		printf("%u/%u ", exposed->index + 1, exposed->count);
		cli_print_safely(name, stdout);
		fputs(": ", stdout);
	}
	printf("lit for %s\n", dlpc_time_text(exposed->lit_us).text);
	fflush(stdout);
}

static int export_number(const char *name, unsigned int number)
{
	char text[16];

	snprintf(text, sizeof(text), "%u", number);
	return setenv(name, text, 1);
}

/* A lift is not left half way: after a signal it goes dark, and the command gets a grace. */
static void attend(const struct child *child)
{
	while (!cli_wait(child->alarm, DLPC_NEVER))
		if (!child_attend(child))
			return;
	kill(child->minder, MINDER_HURRY);
	cli_result(dlpc_light_off(child->device));
	while (child_attend(child))
		continue;
}

/* Returns its status, or -1. */
static int run_between(const struct dlpc_exposed *exposed)
{
	char *const argv[] = { "/bin/sh", "-c", (char *)between, NULL };
	struct child child = { .device = cli_device(), .name = "the command of --between" };
	struct minder_task task = { .argv = argv, .may_leave = true };
	struct minder_report report;

	sigprocmask(SIG_BLOCK, NULL, &task.mask);
	if (export_number("DLPC_EXPOSED", exposed->index + 1) ||
	    export_number("DLPC_COUNT", exposed->count) || !child_start(&child, &task))
		return -1;
	attend(&child);
	if (!child_finish(&child, &report))
		return -1;
	if (report.late)
		cli_note("%s did not end within %u s, and was ended", child.name,
			 MINDER_GRACE_SECONDS);
	return report.status;
}

static int after_exposure(const struct dlpc_exposed *exposed, void *data)
{
	struct report *report = data;
	int status;

	print_exposure(report, exposed);
	if (!between || exposed->index + 1 == exposed->count || cli_interrupted())
		return 0;
	status = run_between(exposed);
	/* Ctrl-C ends the command too, and the library reports that. */
	if (!status || cli_interrupted())
		return 0;
	snprintf(report->failure, sizeof(report->failure),
		 "the command of --between failed with status %d; %u of %u images were exposed",
		 status, exposed->index + 1, exposed->count);
	return -ECHILD;
}

/* Prints the times that the job will take from a slicer's file. */
static enum exit_status announce_times(void)
{
	struct dlpc_layer_times times;
	const int err = dlpc_sequence_layer_times(images, 0, &times);

	if (err == -ENODATA)
		return cli_usage("expose needs --time, as in --time 500ms: %s comes with none",
				 dlpc_sequence_name(images, 0));
	if (err)
		return cli_result(err);
	if (times.first_layers > 1)
		cli_note("times from the job: %s a layer; the first %u go to that from %s",
			 dlpc_time_text(times.normal_us).text, times.first_layers,
			 dlpc_time_text(times.first_us).text);
	else
		cli_note("times from the job: %s a layer, and %s for the first",
			 dlpc_time_text(times.normal_us).text, dlpc_time_text(times.first_us).text);
	if (job.first_count)
		cli_note("--first-time gives the first %u %s instead", job.first_count,
			 dlpc_time_text(job.first_time_us).text);
	return EXIT_DONE;
}

static void print_json(const struct report *report, const struct dlpc_job_result *done, int err)
{
	struct json_object *result = json_object_new_object();

	cli_json_number(result, "exposed", done->exposed);
	cli_json_number(result, "count", done->count);
	cli_json_number(result, "partial_us", (int64_t)done->partial_us);
	if (done->partial_is_bound)
		json_object_object_add(result, "partial_is_bound", json_object_new_boolean(true));
	json_object_object_add(result, "exposures", report->exposures);
	if (*report->failure)
		cli_json_string(result, "error", report->failure);
	cli_json_outcome(result, *report->failure ? 0 : err);
}

static enum exit_status run_job(struct dlpc_device *device)
{
	struct report report = {
		.exposures = cli.json ? json_object_new_array() : NULL,
	};
	struct dlpc_job_result done;
	int err;

	job.exposed = after_exposure;
	job.data = &report;
	cli_catch_signals();
	cli_never_dump_core();
	err = dlpc_expose_sequence(device, images, &job, &done);
	/* A light that cannot be put out is graver than the command's failure. */
	if (*report.failure && err != -ECHILD) {
		cli_error("%s", report.failure);
		*report.failure = '\0';
	}
	if (cli.json)
		print_json(&report, &done, err);
	return *report.failure ? cli_error("%s", report.failure) : cli_result(err);
}

static enum exit_status expose_images(struct dlpc_device *device)
{
	const enum exit_status status = job.time_us ? EXIT_DONE : announce_times();

	if (status != EXIT_DONE)
		return status;
	if (cli.video) {
		/* While its input changes mode, an engine may show a picture of its own. */
		if (cli_result(dlpc_light_off(device)) != EXIT_DONE)
			return EXIT_FAILED;
		job.video = video_open(images);
		if (!job.video)
			return EXIT_FAILED;
	}
	return run_job(device);
}

static enum exit_status check_usage(int argc)
{
	if (job.first_count && !job.first_time_us)
		return cli_usage("--first needs --first-time");
	if (job.first_time_us && !job.first_count)
		job.first_count = 1;
	if (!argc && !job.time_us)
		return cli_usage("expose needs --time, as in --time 500ms");
	if (!argc && (job.first_count || between))
		return cli_usage("--first-time and --between need images");
	if (store_how.slot && cli.video)
		return cli_usage("--slot is for stored images, and these go over %s", cli.video);
	return cli.video && argc ? EXIT_DONE : video_check_unused();
}

static enum exit_status run_expose(int argc, char *argv[])
{
	if (check_usage(argc) != EXIT_DONE)
		return EXIT_USAGE;
	if (!cli_device() || (argc && !image_read_arguments(argc, argv)))
		return EXIT_FAILED;
	return argc ? expose_images(cli_device()) : run_job(cli_device());
}

static const struct cli_option options[] = {
	{ .name = "time",
	  .value = "TIME",
	  .help = "with the unit us, ms or s, as in 2.5s. The default is the\n"
		  "times of an .sl1 file",
	  .time_us = &job.time_us,
	  .min = 1 },
	{ .name = "first-time",
	  .value = "TIME",
	  .help = "another time for the first images",
	  .time_us = &job.first_time_us,
	  .min = 1 },
	{ .name = "first",
	  .value = "N",
	  .help = "how many those are (1)",
	  .number = &job.first_count,
	  .min = 1,
	  .max = UINT16_MAX },
	{ .name = "between",
	  .value = "COMMAND",
	  .help = "a shell command to run in the dark between two images,\n"
		  "with $DLPC_EXPOSED of $DLPC_COUNT done. If it fails, the\n"
		  "job ends",
	  .text = &between },
	{ .name = "slot",
	  .value = "N",
	  .help = "DLPC200: the slot that each image takes (0)",
	  .number = &store_how.slot,
	  .max = UINT16_MAX },
	{ .name = "depth",
	  .value = "BITS",
	  .help = "bits a pixel, as for show",
	  .number = &store_how.depth,
	  .min = 1,
	  .max = DLPC_DEPTH_RGB },
	{ .table = image_options },
	{ .table = video_options },
	{},
};

COMMAND(expose) = {
	.name = "expose",
	.arguments = "[IMAGE...]",
	.summary = "Show each image in the dark, and light it for a time",
	.help = "With no IMAGE it exposes what is on the mirrors. It prints how long each was\n"
		"lit, and leaves it dark. With --video the images go over that output.\n",
	.group = GROUP_LIGHT,
	.max_args = ANY_NUMBER,
	.options = options,
	.run = run_expose,
};
