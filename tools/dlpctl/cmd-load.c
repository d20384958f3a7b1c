// SPDX-License-Identifier: MIT
/* load: image files into a controller. */
#include "image-options.h"
#include "play.h"
#include "store-options.h"
#include "timing-options.h"

enum {
	OPTION_PLAY = OPTION_FIRST,
	OPTION_ONCE,
};

static struct image_options processing;
static struct dlpc_store how;
static bool play, once;

static bool take_option(int key, const char *arg)
{
	if (key == OPTION_PLAY || key == OPTION_ONCE) {
		play = true;
		once |= key == OPTION_ONCE;
		return true;
	}
	if (is_timing_option(key)) {
		how.flags |= DLPC_STORE_TIMING;
		return timing_option(&how.timing, key, arg);
	}
	if (is_store_option(key))
		return store_option(&how, key, arg);
	return image_option(&processing, key, arg);
}

static enum exit_status run_load(int argc, char *argv[])
{
	struct dlpc_sequence *sequence;
	enum exit_status status;

	if (play && !timing_can_play(&how.timing, once))
		return EXIT_USAGE;
	if (!cli_device())
		return EXIT_FAILED;
	status = cli_result(image_sequence(&processing, argc, argv, &sequence));
	if (status != EXIT_DONE)
		return status;
	status = store_sequence(sequence, &how, false);
	dlpc_sequence_free(sequence);
	return status == EXIT_DONE && play ? play_stored(once) : status;
}

static const struct option options[] = {
	{ .name = "play", .val = OPTION_PLAY },
	{ .name = "once", .val = OPTION_ONCE },
	TIMING_LONG_OPTIONS,
	STORE_LONG_OPTIONS,
	IMAGE_LONG_OPTIONS,
	{},
};

COMMAND(load) = {
	.name = "load",
	.arguments = "IMAGE...",
	.summary = "Store images, and set the order to them",
	.help = "An IMAGE is a PNG, BMP, TIFF, PNM, DBI, JPEG or NPY file, or a folder or ZIP\n"
		"file of them. All are checked before the first is sent. A load waits for\n"
		"another on the same device, and Ctrl-C stops it.\n\n"
		"  --play            then show them over and over\n"
		"  --once            then show each of them once\n" TIMING_OPTIONS_HELP
			STORE_OPTIONS_HELP IMAGE_OPTIONS_HELP,
	.group = GROUP_IMAGES,
	.min_args = 1,
	.max_args = ANY_NUMBER,
	.options = options,
	.option = take_option,
	.run = run_load,
};
