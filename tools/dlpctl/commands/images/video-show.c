// SPDX-License-Identifier: MIT
#include "../../cli/light-hints.h"
#include "../../options/image.h"
#include "../../options/store.h"
#include "../outputs.h"
#include "video-show.h"

enum exit_status video_show(void)
{
	const unsigned int count = dlpc_sequence_count(images);
	struct dlpc_video *video;
	int err;

	if (store_how.slot || store_how.flags)
		return cli_usage("over video nothing is stored, so only --depth applies");
	if (count != 1)
		return cli_error("one image can be shown, not %u; stream plays several", count);
	video = video_open(images);
	if (!video)
		return EXIT_FAILED;
	err = dlpc_video_show_sequence(video, images, store_how.depth);
	if (err)
		return cli_result(err);
	if (video_has_controller())
		cli_hint_if_dark(cli_device());

	/* A script waits for this before it takes its photograph. */
	if (cli.json)
		cli_json(video_json(video));
	else
		cli_note("showing %s on %s until Ctrl-C", dlpc_sequence_name(images, 0),
			 dlpc_video_name(video));
	fflush(stdout);
	return cli_result(dlpc_video_hold(video));
}
