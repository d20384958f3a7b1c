// SPDX-License-Identifier: MIT
/* convert: what load would put on the mirrors, as files. */
#include <sys/stat.h>

#include "../../options/files.h"
#include "../../options/image.h"
#include "../../options/packing.h"

static unsigned int depth;

static enum exit_status choose_canvas(void)
{
	struct dlpc_canvas *canvas = &output.canvas;

	if (!canvas->width && cli.device) {
		if (!cli_device() || cli_result(dlpc_get_canvas(cli_device(), canvas)))
			return EXIT_FAILED;
	} else if (image_settings[DLPC_PROCESS_DIAMOND]) {
		if (!canvas->width)
			output_take_size("lightcrafter");
		canvas->lattice = DLPC_LATTICE_DIAMOND;
	} else if (!canvas->width && image_settings[DLPC_PROCESS_FIT]) {
		output_take_size("dlpc200");
		cli_note("fitting to a DLPC200's 1024x768; --size gives another size");
	}
	if (depth)
		canvas->depth = depth;
	return EXIT_DONE;
}

static bool same_file(const char *a, const char *b)
{
	struct stat x, y;

	return !stat(a, &x) && !stat(b, &y) && x.st_dev == y.st_dev && x.st_ino == y.st_ino;
}

static enum exit_status run_convert(int argc, char *argv[])
{
	output.numbered = true;
	if (!output.path && argc < 2)
		return cli_usage("convert needs an output after the images, or --output");
	if (!output.path)
		output.path = argv[--argc];
	for (int i = 0; i < argc; i++)
		if (same_file(argv[i], output.path))
			return cli_usage("%s is both an input and the output; name another output",
					 argv[i]);
	if (choose_canvas() != EXIT_DONE || !image_read_arguments(argc, argv))
		return EXIT_FAILED;
	return cli_given(packing_options) ? packing_convert() : output_sequence();
}

static const struct cli_option options[] = {
	{ .name = "depth",
	  .value = "BITS",
	  .help = "1 to 8, or 24 for colour. The default is 1 for\n"
		  "black-and-white images, else 8",
	  .number = &depth,
	  .min = 1,
	  .max = DLPC_DEPTH_RGB },
	{ .table = output_options },
	{ .table = image_options },
	{ .table = packing_options },
	{},
};

COMMAND(convert) = {
	.name = "convert",
	.arguments = "IMAGE... OUTPUT",
	.summary = "Save what load would put on the mirrors, with no device",
	.help = "OUTPUT is a folder, or for one image a file. Without --size, -d or --fit, the\n"
		"size is that of the first image.\n",
	.group = GROUP_IMAGES,
	.min_args = 1,
	.max_args = ANY_NUMBER,
	.options = options,
	.run = run_convert,
};
