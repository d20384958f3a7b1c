// SPDX-License-Identifier: MIT
/* generate: the usual patterns, to files or straight to a controller. */
#include <strings.h>

#include "image-options.h"
#include "image-output.h"
#include "store-options.h"

#define KINDS "gray, binary, phase, stripes, checkerboard, grid, dots or solid"

enum {
	OPTION_AXIS = OPTION_FIRST,
	OPTION_PERIOD,
	OPTION_WIDTH,
	OPTION_STEPS,
	OPTION_LEVEL,
	OPTION_INVERSES,
	OPTION_LOAD,
	OPTION_SHOW,
};

static struct dlpc_pattern pattern;
static struct image_options processing;
static struct image_output output;
static struct dlpc_store how;
static bool has_level, load, show;

static bool take_axis(const char *arg)
{
	static const char *const names[] = {
		[DLPC_AXIS_COLUMNS] = "columns",
		[DLPC_AXIS_ROWS] = "rows",
		[DLPC_AXIS_BOTH] = "both",
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (!strcasecmp(arg, names[i])) {
			pattern.axis = i;
			return true;
		}
	}
	cli_usage("--axis takes columns, rows or both, not '%s'", arg);
	return false;
}

static bool take_option(int key, const char *arg)
{
	switch (key) {
	case OPTION_AXIS:
		return take_axis(arg);
	case OPTION_PERIOD:
		return cli_number("--period", arg, 2, 2 * DLPC_IMAGE_MAX_SIDE, &pattern.period);
	case OPTION_WIDTH:
		return cli_number("--width", arg, 1, DLPC_IMAGE_MAX_SIDE, &pattern.width);
	case OPTION_STEPS:
		return cli_number("--steps", arg, 3, DLPC_PATTERN_MAX_STEPS, &pattern.steps);
	case OPTION_LEVEL:
		has_level = true;
		return cli_number("--level", arg, 0, UINT8_MAX, &pattern.level);
	case OPTION_INVERSES:
		pattern.inverses = 1;
		return true;
	case OPTION_LOAD:
		load = true;
		return true;
	case OPTION_SHOW:
		show = true;
		return true;
	default:
		if (is_store_option(key))
			return store_option(&how, key, arg);
		if (is_output_option(key))
			return output_option(&output, key, arg);
		return image_option(&processing, key, arg);
	}
}

static enum exit_status check_usage(const char *kind)
{
	while (dlpc_pattern_name(pattern.kind) &&
	       strcasecmp(dlpc_pattern_name(pattern.kind), kind) != 0)
		pattern.kind++;
	if (!dlpc_pattern_name(pattern.kind))
		return cli_usage("KIND is " KINDS ", not '%s'", kind);
	if (pattern.kind == DLPC_PATTERN_SOLID && !has_level)
		pattern.level = UINT8_MAX;
	if ((load || show) && (output.path || output.format))
		return cli_usage("--load and --show write no files, so take no --output");
	if (!load && !show && (how.slot || how.flags))
		return cli_usage("the options for storing need --load or --show");
	return EXIT_DONE;
}

static enum exit_status choose_canvas(struct dlpc_canvas *canvas)
{
	if (!canvas->width) {
		if (!cli_device()) {
			if (!load && !show)
				cli_note("with --size, as in --size 1024x768, no device is needed");
			return EXIT_FAILED;
		}
		if (cli_result(dlpc_get_canvas(cli_device(), canvas)))
			return EXIT_FAILED;
	} else if (processing.diamond) {
		canvas->lattice = DLPC_LATTICE_DIAMOND;
	}
	canvas->depth = how.depth;
	return EXIT_DONE;
}

static enum exit_status run_generate(int argc, char *argv[])
{
	struct dlpc_sequence *sequence;
	enum exit_status status = check_usage(argv[0]);

	if (status == EXIT_DONE)
		status = choose_canvas(&output.canvas);
	if (status == EXIT_DONE)
		status = cli_result(image_sequence(&processing, 0, NULL, &sequence));
	if (status != EXIT_DONE)
		return status;

	if (!output.path)
		output.path = ".";
	if (dlpc_sequence_add_pattern(sequence, &pattern, &output.canvas))
		status = cli_usage("%s", dlpc_error());
	else if (load || show)
		status = store_sequence(sequence, &how, show);
	else
		status = output_sequence(&output, sequence);
	dlpc_sequence_free(sequence);
	return status;
}

static const struct option options[] = {
	{ "axis", required_argument, NULL, OPTION_AXIS },
	{ "period", required_argument, NULL, OPTION_PERIOD },
	{ "width", required_argument, NULL, OPTION_WIDTH },
	{ "steps", required_argument, NULL, OPTION_STEPS },
	{ "level", required_argument, NULL, OPTION_LEVEL },
	{ "inverses", no_argument, NULL, OPTION_INVERSES },
	{ "load", no_argument, NULL, OPTION_LOAD },
	{ "show", no_argument, NULL, OPTION_SHOW },
	IMAGE_OPTION("invert", no_argument, INVERT),
	IMAGE_OPTION("dither", no_argument, DITHER),
	IMAGE_OPTION("diamond", no_argument, DIAMOND),
	OUTPUT_LONG_OPTIONS,
	STORE_LONG_OPTIONS,
	{},
};

COMMAND(generate) = {
	.name = "generate",
	.arguments = "KIND",
	.summary = "Write or load structured-light patterns",
	.help = "KIND is " KINDS ". The\n"
		"patterns have the device's size, and go to files in the current folder.\n\n"
		"  --axis AXIS       what a code, sinusoid or stripe follows: columns (the\n"
		"                    default), rows or both\n"
		"  --period N        the length after which a pattern repeats (32)\n"
		"  --width N         of a stripe, square, line or dot\n"
		"  --steps N         the number of phase shifts (4)\n"
		"  --level N         a solid's grey value (255)\n"
		"  --inverses        follow each image with its inverse\n"
		"  --invert          swap dark and light\n"
		"  --dither          diffuse the levels that the depth cannot hold\n"
		"  --diamond         --size is of a diamond lattice\n" OUTPUT_OPTIONS_HELP
		"  --load            store the patterns in the device instead\n"
		"  --show            display the one pattern instead\n" STORE_OPTIONS_HELP,
	.group = GROUP_IMAGES,
	.min_args = 1,
	.max_args = 1,
	.options = options,
	.option = take_option,
	.run = run_generate,
};
