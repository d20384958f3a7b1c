// SPDX-License-Identifier: MIT
/* convert: what load would put on the mirrors, as files. */
#include <sys/stat.h>

#include "image-options.h"
#include "image-output.h"
#include "video-convert.h"

enum {
	OPTION_DEPTH = OPTION_FIRST
};

static struct image_options processing;
static struct image_output output = { .numbered = true };
static unsigned int depth;

static bool take_option(int key, const char *arg)
{
	if (key == OPTION_DEPTH)
		return cli_number("--depth", arg, 1, DLPC_DEPTH_RGB, &depth);
	if (is_output_option(key))
		return output_option(&output, key, arg);
	if (is_packing_option(key))
		return packing_option(key, arg);
	return image_option(&processing, key, arg);
}

static enum exit_status choose_canvas(void)
{
	struct dlpc_canvas *canvas = &output.canvas;

	if (!canvas->width && cli.device) {
		if (!cli_device() || cli_result(dlpc_get_canvas(cli_device(), canvas)))
			return EXIT_FAILED;
	} else if (processing.diamond) {
		if (!canvas->width)
			output_option(&output, OUTPUT_OPTION_SIZE, "lightcrafter");
		canvas->lattice = DLPC_LATTICE_DIAMOND;
	} else if (!canvas->width && processing.fit) {
		output_option(&output, OUTPUT_OPTION_SIZE, "dlpc200");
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
	struct dlpc_sequence *sequence;
	enum exit_status status;

	if (!output.path && argc < 2)
		return cli_usage("convert needs an output after the images, or --output");
	if (!output.path)
		output.path = argv[--argc];
	for (int i = 0; i < argc; i++)
		if (same_file(argv[i], output.path))
			return cli_usage("%s is both an input and the output; name another output",
					 argv[i]);
	status = choose_canvas();
	if (status == EXIT_DONE)
		status = cli_result(image_sequence(&processing, argc, argv, &sequence));
	if (status != EXIT_DONE)
		return status;
	if (packing_wanted())
		status = packing_convert(&output, sequence);
	else
		status = output_sequence(&output, sequence);
	dlpc_sequence_free(sequence);
	return status;
}

static const struct option options[] = {
	{ "depth", required_argument, NULL, OPTION_DEPTH },
	OUTPUT_LONG_OPTIONS,
	IMAGE_LONG_OPTIONS,
	PACKING_LONG_OPTIONS,
	{},
};

COMMAND(convert) = {
	.name = "convert",
	.arguments = "IMAGE... OUTPUT",
	.summary = "Save what load would put on the mirrors, with no device",
	.help = "OUTPUT is a folder, or for one image a file. Without --size, -d or --fit, the\n"
		"size is that of the first image.\n\n"
		"  --depth BITS      1 to 8, or 24 for colour. The default is 1 for\n"
		"                    black-and-white images, else 8\n" OUTPUT_OPTIONS_HELP
			IMAGE_OPTIONS_HELP PACKING_OPTIONS_HELP,
	.group = GROUP_IMAGES,
	.min_args = 1,
	.max_args = ANY_NUMBER,
	.options = options,
	.option = take_option,
	.run = run_convert,
};
