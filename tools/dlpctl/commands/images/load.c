// SPDX-License-Identifier: MIT
/* load: image files into a controller. */
#include "../../options/image.h"
#include "../../options/store.h"
#include "../../options/timing.h"
#include "../play.h"

static bool repeat, once;

static enum exit_status run_load(int argc, char *argv[])
{
	const bool play = repeat || once;

	if (play && !timing_can_play(once))
		return EXIT_USAGE;
	store_how.timing = timing;
	if (cli_given(timing_options))
		store_how.flags |= DLPC_STORE_TIMING;
	if (!cli_device() || !image_read_arguments(argc, argv) ||
	    store_sequence(false) != EXIT_DONE)
		return EXIT_FAILED;
	return play ? play_stored(cli_device(), once) : EXIT_DONE;
}

static const struct cli_option options[] = {
	{ .name = "play", .help = "then show them over and over", .given = &repeat },
	{ .name = "once", .help = "then show each of them once", .given = &once },
	{ .table = timing_options },
	{ .table = store_options },
	{ .table = image_options },
	{},
};

COMMAND(load) = {
	.name = "load",
	.arguments = "IMAGE...",
	.summary = "Store images, and set the order to them",
	.help = "An IMAGE is a PNG, BMP, TIFF, PNM, DBI, JPEG or NPY file, or a folder or ZIP\n"
		"file of them. All are checked before the first is sent. A load waits for\n"
		"another on the same device, and Ctrl-C stops it.\n",
	.group = GROUP_IMAGES,
	.min_args = 1,
	.max_args = ANY_NUMBER,
	.options = options,
	.run = run_load,
};
