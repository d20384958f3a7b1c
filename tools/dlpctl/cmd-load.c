// SPDX-License-Identifier: MIT
/* load: image files into a controller. */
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

static enum exit_status run_load(int argc, char *argv[])
{
	struct dlpc_sequence *sequence;
	enum exit_status status;

	if (!cli_device())
		return EXIT_FAILED;
	status = cli_result(image_sequence(&processing, argc, argv, &sequence));
	if (status != EXIT_DONE)
		return status;
	status = store_sequence(sequence, &how, false);
	dlpc_sequence_free(sequence);
	return status;
}

static const struct option options[] = {
	STORE_LONG_OPTIONS,
	IMAGE_LONG_OPTIONS,
	{},
};

COMMAND(load) = {
	.name = "load",
	.arguments = "IMAGE...",
	.summary = "Store images, and set the order to them",
	.help = "An IMAGE is a PNG, BMP, TIFF, PNM or DBI file, or a folder of them. All are\n"
		"checked before the first is sent. Ctrl-C stops the load.\n\n" STORE_OPTIONS_HELP
			IMAGE_OPTIONS_HELP,
	.group = GROUP_IMAGES,
	.min_args = 1,
	.max_args = ANY_NUMBER,
	.options = options,
	.option = take_option,
	.run = run_load,
};
