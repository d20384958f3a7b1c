// SPDX-License-Identifier: MIT
/* show: one image file onto the mirrors. */
#include "image-options.h"
#include "store-options.h"

static struct image_options processing;
static struct dlpc_store how;

static bool take_option(int key, const char *arg)
{
	if (is_store_option(key))
		return store_option(&how, key, arg);
	return image_option(&processing, key, arg);
}

static enum exit_status run_show(int argc, char *argv[])
{
	struct dlpc_sequence *sequence;
	enum exit_status status;

	if (!cli_device())
		return EXIT_FAILED;
	status = cli_result(image_sequence(&processing, argc, argv, &sequence));
	if (status != EXIT_DONE)
		return status;
	status = store_sequence(sequence, &how, true);
	dlpc_sequence_free(sequence);
	return status;
}

static const struct option options[] = {
	STORE_LONG_OPTIONS,
	IMAGE_LONG_OPTIONS,
	{},
};

COMMAND(show) = {
	.name = "show",
	.arguments = "IMAGE",
	.summary = "Store one image and display it",
	.help = STORE_OPTIONS_HELP IMAGE_OPTIONS_HELP,
	.group = GROUP_IMAGES,
	.min_args = 1,
	.max_args = 1,
	.options = options,
	.option = take_option,
	.run = run_show,
};
