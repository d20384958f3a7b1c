// SPDX-License-Identifier: MIT
/* expose: timed light for one image after another, as a resin printer needs it. */
#include <errno.h>

#include "../../cli/session.h"
#include "../../options/files.h"
#include "../../options/image.h"
#include "../../options/store.h"
#include "../../options/video.h"
#include "expose.h"

static struct dlpc_run how = { .store = &store_how };
static uint64_t time_us, first_time_us;
static uint64_t rest_before_us = DLPC_REST_AS_IS, rest_after_us = DLPC_REST_AS_IS;
static unsigned int first_count;
static const char *between, *plan_path;
static bool dry_run, stored;
static struct dlpc_stored_job schedule;

/* Prints the times that the job takes from a slicer's file. */
static void announce_times(void)
{
	struct dlpc_layer_times times, last;

	if (dlpc_sequence_layer_times(images, 0, &times))
		return;
	if (times.first_layers > 1 &&
	    !dlpc_sequence_layer_times(images, times.first_layers - 1, &last) &&
	    last.layer_us == times.first_us)
		cli_note("times from the job: %s a layer, and %s for the first %u",
			 dlpc_time_text(times.normal_us).text, dlpc_time_text(times.first_us).text,
			 times.first_layers);
	else if (times.first_layers > 1)
		cli_note("times from the job: %s a layer; the first %u go to that from %s",
			 dlpc_time_text(times.normal_us).text, times.first_layers,
			 dlpc_time_text(times.first_us).text);
	else
		cli_note("times from the job: %s a layer, and %s for the first",
			 dlpc_time_text(times.normal_us).text, dlpc_time_text(times.first_us).text);
	if (first_count)
		cli_note("--first-time gives the first %u %s instead", first_count,
			 dlpc_time_text(first_time_us).text);
}

/* A slicer's job has a reason of its own, such as times that come from a script. */
static enum exit_status ask_for_time(const char *name)
{
	if (strstr(dlpc_error(), "comes with no"))
		return cli_usage("expose needs --time, as in --time 500ms: %s comes with none",
				 name);
	return cli_usage("expose needs --time, as in --time 500ms: %s", dlpc_error());
}

static enum exit_status add_layers(struct dlpc_plan *plan)
{
	const int err = dlpc_plan_add_layers(plan, time_us, first_time_us, first_count);

	if (err == -ENODATA)
		return ask_for_time(dlpc_sequence_name(images, dlpc_plan_count(plan)));
	if (!err && !time_us)
		announce_times();
	return cli_result(err);
}

static enum exit_status check_only(const struct dlpc_plan *plan)
{
	if (image_settings[DLPC_PROCESS_DIAMOND] && !output.canvas.width)
		output_take_size("lightcrafter");
	if (image_settings[DLPC_PROCESS_DIAMOND])
		output.canvas.lattice = DLPC_LATTICE_DIAMOND;
	output.canvas.depth = store_how.depth;
	return expose_dry_run(plan, how, output.canvas);
}

static enum exit_status expose_plan(struct dlpc_plan *plan)
{
	const enum exit_status status = plan_path ? cli_result(dlpc_plan_read(plan, plan_path)) :
						    add_layers(plan);

	if (status != EXIT_DONE)
		return status;
	if (cli_result(dlpc_plan_set_rests(plan, rest_before_us, rest_after_us)) != EXIT_DONE)
		return EXIT_FAILED;
	if (dry_run)
		return check_only(plan);
	if (cli.video) {
		/* While its input changes mode, an engine may show a picture of its own. */
		if (cli_result(dlpc_light_off(cli_device())) != EXIT_DONE)
			return EXIT_FAILED;
		how.video = video_open(images);
		if (!how.video)
			return EXIT_FAILED;
	}
	return expose_run(plan, how, between);
}

static enum exit_status check_single_usage(void)
{
	if (!time_us && !dry_run)
		return cli_usage("expose needs --time, as in --time 500ms");
	if (first_count || between)
		return cli_usage("--first-time and --between need images");
	if (dry_run || how.start || how.journal || rest_before_us != DLPC_REST_AS_IS ||
	    rest_after_us != DLPC_REST_AS_IS)
		return cli_usage("--dry-run, --start, --journal and rests need images");
	return EXIT_DONE;
}

static enum exit_status check_usage(int argc)
{
	const bool single = !argc && !plan_path;

	if (first_count && !first_time_us)
		return cli_usage("--first needs --first-time");
	if (first_time_us && !first_count)
		first_count = 1;
	if (single && check_single_usage() != EXIT_DONE)
		return EXIT_USAGE;
	if (plan_path && (argc || time_us || first_count))
		return cli_usage("--plan takes the place of IMAGE, --time and --first-time");
	if (how.flags & DLPC_RUN_RESUME && !how.journal)
		return cli_usage("--resume needs --journal");
	if (output.canvas.width && !dry_run)
		return cli_usage("--size is for --dry-run; a device knows its own");
	if (store_how.slot && cli.video)
		return cli_usage("--slot is for stored images, and these go over %s", cli.video);
	return cli.video && !single ? EXIT_DONE : video_check_unused();
}

static const struct cli_option schedule_options[] = {
	{ .name = "period",
	  .value = "TIME",
	  .help = "with --stored: from the start of one layer to the next",
	  .time_us = &schedule.period_us,
	  .min = 1 },
	{ .name = "trigger",
	  .help = "or start each at an edge of trigger-in-gpios",
	  .flags = &schedule.flags,
	  .flag = DLPC_STORED_ON_EDGE },
	{ .name = "repeat",
	  .value = "N",
	  .help = "with --stored: run the whole N times",
	  .number = &schedule.rounds,
	  .min = 1,
	  .max = UINT32_MAX },
	{ .name = "count",
	  .value = "N",
	  .help = "with --stored: only N entries of the order",
	  .number = &schedule.count,
	  .min = 1,
	  .max = UINT16_MAX },
	{ .name = "tolerance",
	  .value = "TIME",
	  .help = "with --stored: how far a start or a length may be off",
	  .time_us = &schedule.tolerance_us,
	  .min = 1 },
	{},
};

static enum exit_status check_stored_usage(int argc)
{
	if (argc || cli.video || store_how.slot || cli_given(image_options) ||
	    cli_given(video_options))
		return cli_usage("--stored exposes what was loaded, and takes no images");
	if (first_count || first_time_us || between || dry_run || output.canvas.width ||
	    how.start || how.journal || how.flags || rest_before_us != DLPC_REST_AS_IS ||
	    rest_after_us != DLPC_REST_AS_IS)
		return cli_usage("--stored takes no option for layers, rests or a journal");
	if (plan_path ? time_us || schedule.count : !time_us)
		return cli_usage("--stored needs either --time, or --plan alone");
	if (schedule.period_us && schedule.flags)
		return cli_usage("give either --period or --trigger");
	return EXIT_DONE;
}

static enum exit_status run_stored(int argc)
{
	struct dlpc_plan *plan = NULL;
	enum exit_status status;

	if (check_stored_usage(argc) != EXIT_DONE)
		return EXIT_USAGE;
	if (!cli_device() || (plan_path && cli_result(dlpc_plan_new(NULL, &plan))))
		return EXIT_FAILED;
	status = plan ? cli_result(dlpc_plan_read(plan, plan_path)) : EXIT_DONE;
	schedule.plan = plan;
	schedule.time_us = time_us;
	schedule.depth = store_how.depth;
	if (status == EXIT_DONE)
		status = expose_stored(schedule);
	dlpc_plan_free(plan);
	return status;
}

static enum exit_status run_expose(int argc, char *argv[])
{
	enum exit_status status;
	struct dlpc_plan *plan;

	if (stored)
		return run_stored(argc);
	if (cli_given(schedule_options))
		return cli_usage("a schedule's options, such as --period, need --stored");
	if (check_usage(argc) != EXIT_DONE)
		return EXIT_USAGE;
	if (!dry_run && !cli_device())
		return EXIT_FAILED;
	if (!argc && !plan_path)
		return expose_once(time_us);
	if (!dry_run)
		expose_catch_pauses(cli_device());
	if (!image_read_arguments(argc, argv) || cli_result(dlpc_plan_new(images, &plan)))
		return EXIT_FAILED;
	status = expose_plan(plan);
	dlpc_plan_free(plan);
	expose_catch_pauses(NULL);
	return status;
}

static const struct cli_option options[] = {
	{ .name = "time",
	  .value = "TIME",
	  .help = "with the unit us, ms or s, as in 2.5s. The default is the\n"
		  "times of a slicer's job",
	  .time_us = &time_us,
	  .min = 1 },
	{ .name = "first-time",
	  .value = "TIME",
	  .help = "another time for the first images",
	  .time_us = &first_time_us,
	  .min = 1 },
	{ .name = "first",
	  .value = "N",
	  .help = "how many those are (1)",
	  .number = &first_count,
	  .min = 1,
	  .max = UINT16_MAX },
	{ .name = "rest-before",
	  .value = "TIME",
	  .help = "wait in the dark before each layer",
	  .time_us = &rest_before_us },
	{ .name = "rest-after",
	  .value = "TIME",
	  .help = "and after it, before --between",
	  .time_us = &rest_after_us },
	{ .name = "between",
	  .value = "COMMAND",
	  .help = "a shell command to run in the dark between two layers,\n"
		  "with $DLPC_LAYER done. If it fails, the job ends",
	  .text = &between },
	{ .name = "dry-run",
	  .help = "check the job and print its plan as CSV, with no device",
	  .given = &dry_run },
	{ .name = "size",
	  .value = "SIZE",
	  .help = "with --dry-run: the mirrors that it must fit, as for convert",
	  .take = output_take_size },
	{ .name = "plan",
	  .value = "FILE",
	  .help = "run such a plan, in place of IMAGE",
	  .text = &plan_path },
	{ .name = "force",
	  .help = "take a plan's settings that can harm the hardware",
	  .flags = &how.flags,
	  .flag = DLPC_RUN_FORCE },
	{ .name = "start",
	  .value = "N",
	  .help = "begin at layer N, with the times that the whole job gives it",
	  .number = &how.start,
	  .min = 1,
	  .max = UINT32_MAX },
	{ .name = "journal",
	  .value = "FILE",
	  .help = "record each exposure there, safe from a power cut",
	  .text = &how.journal },
	{ .name = "resume",
	  .help = "go on after the last exposure that the journal has whole",
	  .flags = &how.flags,
	  .flag = DLPC_RUN_RESUME },
	{ .name = "stored",
	  .help = "expose each entry of the order in turn, or the stored\n"
		  "patterns that a plan names, as one schedule",
	  .given = &stored },
	{ .table = schedule_options },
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
		"lit, and leaves it dark. With --video the images go over that output.\n"
		"SIGUSR1 pauses a job before its next layer, and SIGUSR2 lets it go on.\n",
	.group = GROUP_LIGHT,
	.max_args = ANY_NUMBER,
	.options = options,
	.run = run_expose,
};
