// SPDX-License-Identifier: MIT
/* show: one image file onto the mirrors. */
#include "../../options/image.h"
#include "../../options/store.h"
#include "../../options/video.h"
#include "video-show.h"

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
	status = cli_result(image_sequence(argc, argv, &sequence));
	if (status != EXIT_DONE)
		return status;
	status = cli.video ? video_show(sequence) : store_sequence(sequence, true);
	dlpc_sequence_free(sequence);
	return status;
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
