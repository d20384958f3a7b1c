// SPDX-License-Identifier: MIT
#include <stdlib.h>
#include <string.h>

#include "../cli/session.h"
#include "video.h"

#define BLANKS " \t\n"
#define TIMING_NUMBERS 9U
#define MAX_HZ 1000U
#define MAX_SETTLE_FRAMES 1000U

static struct dlpc_video_setup setup;

static bool scan_mode(const char *text)
{
	if (*text != '@' && !cli_scan_size(&text, &setup.width, &setup.height))
		return false;
	return !*text ||
	       (*text == '@' && dlpc_parse_whole(text + 1, 10, 1, MAX_HZ, &setup.refresh_hz));
}

/* The library reads a timing, and says what is wrong with one. */
static bool is_timing(const char *text)
{
	unsigned int words = 0;

	for (text += strspn(text, BLANKS); *text; text += strspn(text, BLANKS)) {
		text += strcspn(text, BLANKS);
		words++;
	}
	return words >= TIMING_NUMBERS;
}

static enum exit_status take_mode(const char *value)
{
	if (is_timing(value)) {
		setup.timing = value;
		setup.width = 0;
		setup.height = 0;
		setup.refresh_hz = 0;
		return EXIT_DONE;
	}
	setup.timing = NULL;
	if (scan_mode(value))
		return EXIT_DONE;
	return cli_usage("--mode is a size, whole hertz or both, as in %s, or %s; not '%s'",
			 "1024x768, @60 or 608x684@60",
			 "a timing of 9 numbers, as in '65 1024 1048 1184 1344 768 771 777 806'",
			 value);
}

const struct cli_option video_stream_options[] = {
	{ .name = "mode",
	  .value = "MODE",
	  .help = "video: WIDTHxHEIGHT[@HZ], in place of the mirrors' size;\n"
		  "or a whole timing, as an X11 modeline in quotes",
	  .take = take_mode },
	{ .name = "as-is",
	  .help = "video: leave the controller's settings alone",
	  .flags = &setup.flags,
	  .flag = DLPC_VIDEO_AS_IS },
	{},
};

const struct cli_option video_options[] = {
	{ .table = video_stream_options },
	{ .name = "settle-frames",
	  .value = "N",
	  .help = "video: refreshes until a picture is on the mirrors (3)",
	  .number = &setup.settle_frames,
	  .min = 1,
	  .max = MAX_SETTLE_FRAMES },
	{},
};

enum exit_status video_check_unused(void)
{
	if (cli_given(video_options))
		return cli_usage("--mode, --settle-frames and --as-is need --video and an image");
	return EXIT_DONE;
}

bool video_has_controller(void)
{
	const char *named = secure_getenv("DLPC_DEVICE");

	return cli.device || (named && *named) || cli_any_local();
}

struct dlpc_video *video_open(const struct dlpc_sequence *images)
{
	struct dlpc_device *device = NULL;
	struct dlpc_video_mode mode;
	struct dlpc_video *video;

	if (video_has_controller()) {
		device = cli_device();
		if (!device)
			return NULL;
	}
	setup.images = images;
	setup.warning = cli_warn;
	if (cli_result(dlpc_video_open(cli.video, device, &setup, &video)) != EXIT_DONE)
		return NULL;
	cli_adopt_video(video);
	cli_catch_signals();

	dlpc_video_get_mode(video, &mode);
	if (!mode.listed && !setup.timing)
		cli_note("%s does not list %ux%u at %.0f Hz, so that mode was made",
			 dlpc_video_name(video), mode.width, mode.height,
			 mode.refresh_millihz / 1e3);
	return video;
}
