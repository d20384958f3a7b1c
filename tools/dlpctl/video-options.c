// SPDX-License-Identifier: MIT
#include <ctype.h>
#include <stdlib.h>

#include "session.h"
#include "video-options.h"

#define MAX_HZ 1000U
#define MAX_SETTLE_FRAMES 1000U

static struct dlpc_video_setup setup;

/* Reads a number from 1 to @max, and moves @text past it. */
static bool take_number(const char **text, unsigned int max, unsigned int *value)
{
	unsigned long number;
	char *end;

	if (!isdigit((unsigned char)**text))
		return false;
	number = strtoul(*text, &end, 10);
	*text = end;
	*value = number;
	return number && number <= max;
}

static bool take_letter(const char **text, char letter)
{
	if (tolower((unsigned char)**text) != letter)
		return false;
	(*text)++;
	return true;
}

static bool take_mode(const char *text)
{
	if (*text != '@' &&
	    (!take_number(&text, DLPC_IMAGE_MAX_SIDE, &setup.width) || !take_letter(&text, 'x') ||
	     !take_number(&text, DLPC_IMAGE_MAX_SIDE, &setup.height)))
		return false;
	if (!*text)
		return true;
	return take_letter(&text, '@') && take_number(&text, MAX_HZ, &setup.refresh_hz) && !*text;
}

bool video_option(int key, const char *arg)
{
	if (key == VIDEO_OPTION_SETTLE)
		return cli_number("--settle-frames", arg, 1, MAX_SETTLE_FRAMES,
				  &setup.settle_frames);
	if (key == VIDEO_OPTION_AS_IS) {
		setup.flags |= DLPC_VIDEO_AS_IS;
		return true;
	}
	if (take_mode(arg))
		return true;
	cli_usage("--mode is a size, whole hertz or both, as in %s; not '%s'",
		  "1024x768, @60 or 608x684@60", arg);
	return false;
}

enum exit_status video_check_unused(void)
{
	if (setup.width || setup.refresh_hz || setup.settle_frames || setup.flags)
		return cli_usage("--mode, --settle-frames and --as-is need --video and an image");
	return EXIT_DONE;
}

static int stop_at_first(const char *name, const char *model, const char *label, void *data)
{
	return 1;
}

bool video_has_controller(void)
{
	const char *named = secure_getenv("DLPC_DEVICE");

	return cli.device || (named && *named) || dlpc_list_devices(stop_at_first, NULL);
}

static void on_warning(const char *message, void *data)
{
	cli_note("warning: %s", message);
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
	setup.warning = on_warning;
	if (cli_result(dlpc_video_open(cli.video, device, &setup, &video)) != EXIT_DONE)
		return NULL;
	cli_adopt_video(video);
	cli_catch_signals();

	dlpc_video_get_mode(video, &mode);
	if (!mode.listed)
		cli_note("%s does not list %ux%u at %.0f Hz, so that mode was made",
			 dlpc_video_name(video), mode.width, mode.height,
			 mode.refresh_millihz / 1e3);
	return video;
}
