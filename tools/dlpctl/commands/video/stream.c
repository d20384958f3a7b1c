// SPDX-License-Identifier: MIT
/* stream: images over video, a frame for each refresh. */
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "../../cli/light-hints.h"
#include "../../cli/session.h"
#include "../../options/image.h"
#include "../../options/packing.h"
#include "../outputs.h"
#include "raw-input.h"

static struct dlpc_stream how;
static struct raw_input input;
static enum dlpc_layout layout;
static bool raw, probe;

static const char *const depths[] = { [1] = "1", [8] = "8", [DLPC_DEPTH_RGB] = "24" };

/* By FFmpeg's names for them. */
static const char *const layouts[] = {
	[DLPC_LAYOUT_RGB] = "rgb24",
	[DLPC_LAYOUT_GRAY] = "gray",
	[DLPC_LAYOUT_BITS] = "monob",
};

static enum exit_status check_usage(int argc, char *argv[])
{
	const bool files = argc && !(raw && argc == 1 && !strcmp(argv[0], "-"));
	const bool loop = how.flags & DLPC_STREAM_LOOP;

	if (files + raw + probe != 1)
		return cli_usage("stream needs one of IMAGE..., --raw and --probe");
	if (!files && cli_given(image_options))
		return cli_usage("the options for images apply to files, not to --raw or --probe");
	if (loop && how.passes)
		return cli_usage("--loop has no end, so it takes no --passes");
	if (raw && (loop || how.passes > 1))
		return cli_usage("standard input is not kept, so it can be played only once");
	if (raw && isatty(STDIN_FILENO))
		return cli_usage("--raw reads standard input, which is a terminal");
	if (!cli.video)
		return cli_usage("stream needs --video; 'dlpctl list --outputs' shows the names");
	return EXIT_DONE;
}

/* Printed as they come, since a stream may run for days. */
static int print_time(const struct dlpc_video_frame *frame, void *started)
{
	printf("%s{\"frame\":%" PRIu64 ",\"time_ns\":%" PRIu64 ",\"vblank\":%" PRIu32
	       ",\"missed\":%" PRIu32 "}",
	       *(bool *)started ? "," : "", frame->number, frame->time_ns, frame->vblank,
	       frame->missed);
	*(bool *)started = true;
	return 0;
}

static void add_count(struct json_object *result, const char *key, bool known, uint64_t count)
{
	json_object_object_add(result, key, known ? json_object_new_uint64(count) : NULL);
}

static void print_json(const struct dlpc_video *video, const struct dlpc_streamed *streamed,
		       const char *problem)
{
	struct json_object *result = video_json(video);

	cli_json_number(result, "depth", streamed->depth);
	add_count(result, "frames", true, streamed->frames);
	add_count(result, "images", true, streamed->images);
	add_count(result, "missed", streamed->counted, streamed->missed);
	add_count(result, "first_late", streamed->missed, streamed->first_late);
	if (problem)
		cli_json_string(result, "error", problem);
	fputs("],", stdout);
	cli_json_rest(result);
}

static void print_summary(const struct dlpc_streamed *streamed)
{
	cli_note("sent %" PRIu64 " image%s in %" PRIu64 " frame%s of %u-bit %s%s", streamed->images,
		 streamed->images == 1 ? "" : "s", streamed->frames,
		 streamed->frames == 1 ? "" : "s", streamed->depth,
		 streamed->depth == DLPC_DEPTH_RGB ? "colour" : "planes",
		 streamed->counted && !streamed->missed ? "; no refresh was missed" : "");
	if (streamed->missed)
		cli_note("warning: refreshes missed: %" PRIu64 ", the first by frame %" PRIu64,
			 streamed->missed, streamed->first_late);
}

static enum exit_status play(struct dlpc_video *video)
{
	struct dlpc_streamed streamed;
	const char *problem = NULL;
	static bool started;
	int err;

	how.order = packing_order;
	if (cli.json) {
		how.shown = print_time;
		how.shown_data = &started;
		fputs("{\"times\":[", stdout);
	}
	if (raw)
		err = dlpc_video_stream_from(video, layout, raw_read, &input, &how, &streamed);
	else
		err = dlpc_video_stream(video, images, &how, &streamed);

	/* A signal is how a loop ends. */
	if (err == -ECANCELED)
		problem = how.flags & DLPC_STREAM_LOOP ? NULL : "interrupted";
	else if (err)
		problem = *input.problem ? input.problem : dlpc_error();
	if (cli.json)
		print_json(video, &streamed, problem);
	else if (!problem && streamed.depth)
		print_summary(&streamed);
	if (err == -ETIME)
		return cli_error("%s; --keep-going plays on", problem);
	return problem ? cli_error("%s", problem) : EXIT_DONE;
}

static enum exit_status run_stream(int argc, char *argv[])
{
	struct dlpc_video *video;
	struct dlpc_canvas canvas;

	if (check_usage(argc, argv) != EXIT_DONE)
		return EXIT_USAGE;
	video = image_read_arguments(raw ? 0 : argc, argv) ? video_open(images) : NULL;
	if (!video)
		return EXIT_FAILED;
	if (probe) {
		dlpc_video_get_canvas(video, &canvas);
		if (cli_result(dlpc_sequence_add_probe(images, &canvas)) != EXIT_DONE)
			return EXIT_FAILED;
		how.flags |= DLPC_STREAM_PACKED | (how.passes ? 0 : DLPC_STREAM_LOOP);
	}
	if (video_has_controller())
		cli_hint_if_dark(cli_device());
	return play(video);
}

static const struct cli_option options[] = {
	{ .name = "depth",
	  .value = "BITS",
	  .help = "1 or 8 to pack planes, 24 for an image in each frame",
	  .number = &how.depth,
	  CLI_WORDS(depths) },
	{ .name = "packed",
	  .help = "the images are frames that hold planes already",
	  .flags = &how.flags,
	  .flag = DLPC_STREAM_PACKED },
	{ .name = "probe",
	  .help = "loop a frame in which each plane shows its name",
	  .given = &probe },
	{ .name = "keep-going",
	  .help = "count missed refreshes, but do not fail",
	  .flags = &how.flags,
	  .flag = DLPC_STREAM_KEEP_GOING },
	{ .name = "inexact",
	  .help = "play bit planes even if the graphics driver alters them",
	  .flags = &how.flags,
	  .flag = DLPC_STREAM_INEXACT },
	{ .name = "buffers",
	  .value = "N",
	  .help = "the frames that are made ahead (8)",
	  .number = &how.buffers,
	  .min = DLPC_STREAM_MIN_BUFFERS,
	  .max = DLPC_STREAM_MAX_BUFFERS },
	{ .name = "raw",
	  .value = "FORMAT",
	  .help = "read images of the mode's size from standard input:\n"
		  "rgb24, gray (a byte a pixel) or monob (a bit a pixel)",
	  .given = &raw,
	  .number = &layout,
	  CLI_WORDS(layouts) },
	{ .name = "loop",
	  .help = "play until Ctrl-C",
	  .flags = &how.flags,
	  .flag = DLPC_STREAM_LOOP },
	{ .name = "passes",
	  .value = "N",
	  .help = "play N times",
	  .number = &how.passes,
	  .min = 1,
	  .max = UINT_MAX },
	{ .table = packing_order_options },
	{ .table = video_stream_options },
	{ .table = image_options },
	{},
};

COMMAND(stream) = {
	.name = "stream",
	.arguments = "[IMAGE]...",
	.summary = "Play images over video, a frame for each refresh",
	.help = "It needs --video. For a DLPC200 or a LightCrafter, 24 black-and-white images\n"
		"or 3 grey ones are packed into each frame. A missed refresh is a failure.\n",
	.group = GROUP_VIDEO,
	.max_args = ANY_NUMBER,
	.options = options,
	.run = run_stream,
};
