// SPDX-License-Identifier: MIT
/* show: one image file onto the mirrors. */
#include "../../options/image.h"
#include "../../options/store.h"
#include "../../options/video.h"
#include "video-show.h"

static enum exit_status run_show(int argc, char *argv[])
{
	if (!cli.video && video_check_unused() != EXIT_DONE)
		return EXIT_USAGE;
	if ((!cli.video && !cli_device()) || !image_read_arguments(argc, argv))
		return EXIT_FAILED;
	return cli.video ? video_show() : store_sequence(true);
}

static const struct cli_option options[] = {
	{ .table = store_one_options },
	{ .table = store_extra_options, .unlisted = true },
	{ .table = video_options },
	{ .table = one_image_options },
	{ .table = image_order_options, .unlisted = true },
	{},
};

COMMAND(show) = {
	.name = "show",
	.arguments = "IMAGE",
	.summary = "Display one image: stored, or over video",
	.help = "With --video the image is sent over that output, in colour unless --depth is\n"
		"given, and held until Ctrl-C. A DLPC4422 can show it in no other way.\n",
	.group = GROUP_IMAGES,
	.min_args = 1,
	.max_args = 1,
	.options = options,
	.run = run_show,
};
