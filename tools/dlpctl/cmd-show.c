// SPDX-License-Identifier: MIT
/* show: one image file onto the mirrors. */
#include "image-options.h"
#include "store-options.h"
#include "video-options.h"
#include "video-show.h"

static struct image_options processing;
static struct dlpc_store how;

static bool take_option(int key, const char *arg)
{
	if (is_store_option(key))
		return store_option(&how, key, arg);
	if (is_video_option(key))
		return video_option(key, arg);
	return image_option(&processing, key, arg);
}

static enum exit_status run_show(int argc, char *argv[])
{
	struct dlpc_sequence *sequence;
	enum exit_status status;

	if (!cli.video) {
		status = video_check_unused();
		if (status != EXIT_DONE)
			return status;
		if (!cli_device())
			return EXIT_FAILED;
	}
	status = cli_result(image_sequence(&processing, argc, argv, &sequence));
	if (status != EXIT_DONE)
		return status;
	status = cli.video ? video_show(sequence, &how) : store_sequence(sequence, &how, true);
	dlpc_sequence_free(sequence);
	return status;
}

static const struct option options[] = {
	SHOW_LONG_OPTIONS,
	VIDEO_LONG_OPTIONS,
	IMAGE_LONG_OPTIONS,
	{},
};

COMMAND(show) = {
	.name = "show",
	.arguments = "IMAGE",
	.summary = "Display one image: stored, or over video",
	.help = "With --video the image is sent over that output, in colour unless --depth is\n"
		"given, and held until Ctrl-C. A DLPC4422 can show it in no other way.\n"
		"\n" SHOW_OPTIONS_HELP VIDEO_OPTIONS_HELP ONE_IMAGE_OPTIONS_HELP,
	.group = GROUP_IMAGES,
	.min_args = 1,
	.max_args = 1,
	.options = options,
	.option = take_option,
	.run = run_show,
};
