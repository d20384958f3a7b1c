// SPDX-License-Identifier: MIT
/* generate: the usual patterns, to files or straight to a controller. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "image-options.h"
#include "image-output.h"
#include "store-options.h"
#include "video-show.h"

#define KINDS "gray, binary, phase, stripes, checkerboard, grid, dots, solid or probe"
/* A number in a name has four digits. */
#define MAX_NUMBERED 10000U

enum {
	OPTION_AXIS = OPTION_FIRST,
	OPTION_PERIOD,
	OPTION_WIDTH,
	OPTION_STEPS,
	OPTION_LEVEL,
	OPTION_INVERSES,
	OPTION_ANGLE,
	OPTION_PHASE,
	OPTION_REFERENCES,
	OPTION_OPENCV,
	OPTION_NUMBERED,
	OPTION_LOAD,
	OPTION_SHOW,
};

static struct dlpc_pattern pattern;
static double periods[DLPC_SERIES_MAX_PERIODS];
static struct dlpc_series series = { .periods = periods };
static struct image_options processing;
static struct image_output output;
static struct dlpc_store how;
static bool has_axis, has_level, shaped, probe, load, show;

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
			has_axis = true;
			return true;
		}
	}
	cli_usage("--axis takes columns, rows or both, not '%s'", arg);
	return false;
}

/* Return: what follows the number, or NULL if there is none. */
static const char *scan_number(const char *text, double *number)
{
	char *end;

	*number = strtod(text, &end);
	return end != text && isfinite(*number) ? end : NULL;
}

static bool take_periods(const char *arg)
{
	const char *rest = arg;

	for (size_t count = 0; count < ARRAY_SIZE(periods); count++) {
		rest = scan_number(rest, &periods[count]);
		if (!rest || (*rest && *rest != ','))
			break;
		if (!*rest++) {
			series.period_count = count + 1;
			return true;
		}
	}
	cli_usage("--period takes up to %zu numbers with commas between, as in 64,21.5, not '%s'",
		  ARRAY_SIZE(periods), arg);
	return false;
}

static bool take_degrees(const char *option, const char *arg, double *degrees)
{
	const char *rest = scan_number(arg, degrees);

	if (rest && !*rest)
		return true;
	cli_usage("%s takes a number of degrees, as in 22.5, not '%s'", option, arg);
	return false;
}

static bool take_option(int key, const char *arg)
{
	shaped |= key >= OPTION_AXIS && key <= OPTION_OPENCV;
	switch (key) {
	case OPTION_AXIS:
		return take_axis(arg);
	case OPTION_PERIOD:
		return take_periods(arg);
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
	case OPTION_ANGLE:
		return take_degrees("--angle", arg, &series.angle);
	case OPTION_PHASE:
		return take_degrees("--phase", arg, &series.phase);
	case OPTION_REFERENCES:
		series.flags |= DLPC_SERIES_REFERENCES;
		return true;
	case OPTION_OPENCV:
		series.flags |= DLPC_SERIES_OPENCV;
		return true;
	case OPTION_NUMBERED:
		output.numbered = true;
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

static enum exit_status take_kind(const char *kind)
{
	probe = !strcasecmp(kind, "probe");
	if (probe && (shaped || how.depth))
		return cli_usage("the probe is one fixed frame, with no options for its pattern");
	if (probe) {
		how.depth = DLPC_DEPTH_RGB;
		return EXIT_DONE;
	}
	while (dlpc_pattern_name(pattern.kind) &&
	       strcasecmp(dlpc_pattern_name(pattern.kind), kind) != 0)
		pattern.kind++;
	if (!dlpc_pattern_name(pattern.kind))
		return cli_usage("KIND is " KINDS ", not '%s'", kind);
	if (pattern.kind == DLPC_PATTERN_SOLID && !has_level)
		pattern.level = UINT8_MAX;
	return EXIT_DONE;
}

static enum exit_status check_usage(void)
{
	if (series.flags & DLPC_SERIES_OPENCV && has_axis && pattern.axis != DLPC_AXIS_BOTH)
		return cli_usage("--opencv gives both axes, so takes no other --axis");
	if ((load || show) && (output.path || output.format || output.numbered))
		return cli_usage("--load and --show write no files, so take no %s",
				 "--output, --format or --numbered");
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
	enum exit_status status = take_kind(argv[0]);

	if (status == EXIT_DONE)
		status = check_usage();
	if (status == EXIT_DONE)
		status = choose_canvas(&output.canvas);
	if (status == EXIT_DONE)
		status = cli_result(image_sequence(&processing, 0, NULL, &sequence));
	if (status != EXIT_DONE)
		return status;

	if (!output.path)
		output.path = ".";
	if (probe ? dlpc_sequence_add_probe(sequence, &output.canvas) :
		    dlpc_sequence_add_series(sequence, &pattern, &series, &output.canvas))
		status = cli_usage("%s", dlpc_error());
	else if (output.numbered && dlpc_sequence_count(sequence) > MAX_NUMBERED)
		status = cli_usage("--numbered is for up to %u images, not %u", MAX_NUMBERED,
				   dlpc_sequence_count(sequence));
	else if (show && cli.video)
		status = video_show(sequence, &how);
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
	{ "angle", required_argument, NULL, OPTION_ANGLE },
	{ "phase", required_argument, NULL, OPTION_PHASE },
	{ "references", no_argument, NULL, OPTION_REFERENCES },
	{ "opencv", no_argument, NULL, OPTION_OPENCV },
	{ "numbered", no_argument, NULL, OPTION_NUMBERED },
	{ "load", no_argument, NULL, OPTION_LOAD },
	{ "show", no_argument, NULL, OPTION_SHOW },
	IMAGE_OPTION("invert", no_argument, INVERT),
	IMAGE_OPTION("dither", no_argument, DITHER),
	IMAGE_OPTION("diamond", no_argument, DIAMOND),
	IMAGE_OPTION("gamma", required_argument, GAMMA),
	IMAGE_OPTION("flat-field", required_argument, FLAT_FIELD),
	OUTPUT_LONG_OPTIONS,
	STORE_LONG_OPTIONS,
	{},
};

COMMAND(generate) = {
	.name = "generate",
	.arguments = "KIND",
	.summary = "Write or load structured-light patterns",
	.help = "KIND is " KINDS ".\n"
		"In the probe, a frame for video, each of the 24 bits shows its own name. The\n"
		"patterns have the device's size, and go to files in the current folder.\n\n"
		"  --axis AXIS       what a code, sinusoid or stripe follows: columns (the\n"
		"                    default), rows or both\n"
		"  --period N[,N]... the length after which a pattern repeats (32); for phase\n"
		"                    and stripes it may be a fraction, as in 21.5\n"
		"  --angle DEGREES   turn a sinusoid or stripes clockwise\n"
		"  --phase DEGREES   move them towards 0 by this part of a period\n"
		"  --width N         of a stripe, square, line or dot\n"
		"  --steps N         the number of phase shifts (4)\n"
		"  --level N         a solid's grey value (255)\n"
		"  --inverses        follow each image with its inverse\n"
		"  --references      end with a white image and a black one\n"
		"  --opencv          a Gray code as OpenCV's GrayCodePattern makes it\n"
		"  --numbered        start each file's name with its number, for a plain sort\n"
		"  --invert          swap dark and light\n"
		"  --dither          diffuse the levels that the depth cannot hold\n"
		"  --gamma GAMMA     undo the projector's gamma: a number such as 2.2, or a\n"
		"                    file with a level and its measured light on each line\n"
		"  --flat-field FILE even out the light, given an image of it with all lit\n"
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
