// SPDX-License-Identifier: MIT
/* generate: the usual patterns, to files or straight to a controller. */
#include <strings.h>

#include "../../options/files.h"
#include "../../options/image.h"
#include "../../options/store.h"
#include "../../options/timing.h"
#include "video-show.h"

#define KINDS "gray, binary, phase, stripes, checkerboard, grid, dots, solid or probe"
/* A number in a name has four digits. */
#define MAX_NUMBERED 10000U

static struct dlpc_pattern pattern;
static double periods[DLPC_SERIES_MAX_PERIODS];
static struct dlpc_series series = { .periods = periods };
static bool has_axis, has_level, probe, load, show;

static const char *const axes[] = {
	[DLPC_AXIS_COLUMNS] = "columns",
	[DLPC_AXIS_ROWS] = "rows",
	[DLPC_AXIS_BOTH] = "both",
};

static enum exit_status take_periods(const char *value)
{
	const char *rest = value;

	for (size_t count = 0; count < ARRAY_SIZE(periods); count++) {
		if (!dlpc_scan_real(&rest, &periods[count]) || (*rest && *rest != ','))
			break;
		if (!*rest++) {
			series.period_count = count + 1;
			return EXIT_DONE;
		}
	}
	return cli_usage("--period takes up to %zu numbers with commas between, as in %s, not '%s'",
			 ARRAY_SIZE(periods), "64,21.5", value);
}

static enum exit_status take_degrees(const char *option, const char *value, double *degrees)
{
	const char *rest = value;

	if (dlpc_scan_real(&rest, degrees) && !*rest)
		return EXIT_DONE;
	return cli_usage("%s takes a number of degrees, as in 22.5, not '%s'", option, value);
}

static enum exit_status take_angle(const char *value)
{
	return take_degrees("--angle", value, &series.angle);
}

static enum exit_status take_phase(const char *value)
{
	return take_degrees("--phase", value, &series.phase);
}

static const struct cli_option pattern_options[] = {
	{ .name = "axis",
	  .value = "AXIS",
	  .help = "what a code, sinusoid or stripe follows: columns (the\n"
		  "default), rows or both",
	  .given = &has_axis,
	  .number = &pattern.axis,
	  CLI_WORDS(axes) },
	{ .name = "period",
	  .value = "N[,N]...",
	  .help = "the length after which a pattern repeats (32); for phase\n"
		  "and stripes it may be a fraction, as in 21.5",
	  .take = take_periods },
	{ .name = "angle",
	  .value = "DEGREES",
	  .help = "turn a sinusoid or stripes clockwise",
	  .take = take_angle },
	{ .name = "phase",
	  .value = "DEGREES",
	  .help = "move them towards 0 by this part of a period",
	  .take = take_phase },
	{ .name = "width",
	  .value = "N",
	  .help = "of a stripe, square, line or dot",
	  .number = &pattern.width,
	  .min = 1,
	  .max = DLPC_IMAGE_MAX_SIDE },
	{ .name = "steps",
	  .value = "N",
	  .help = "the number of phase shifts (4)",
	  .number = &pattern.steps,
	  .min = 3,
	  .max = DLPC_PATTERN_MAX_STEPS },
	{ .name = "level",
	  .value = "N",
	  .help = "a solid's grey value (255)",
	  .given = &has_level,
	  .number = &pattern.level,
	  .max = UINT8_MAX },
	{ .name = "inverses",
	  .help = "follow each image with its inverse",
	  .flags = &pattern.inverses,
	  .flag = 1 },
	{ .name = "references",
	  .help = "end with a white image and a black one",
	  .flags = &series.flags,
	  .flag = DLPC_SERIES_REFERENCES },
	{ .name = "opencv",
	  .help = "a Gray code as OpenCV's GrayCodePattern makes it",
	  .flags = &series.flags,
	  .flag = DLPC_SERIES_OPENCV },
	{},
};

static enum exit_status take_kind(const char *kind)
{
	probe = !strcasecmp(kind, "probe");
	if (probe && (cli_given(pattern_options) || store_how.depth))
		return cli_usage("the probe is one fixed frame, with no options for its pattern");
	if (probe) {
		store_how.depth = DLPC_DEPTH_RGB;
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
	if (!load && cli_given(frame_timing_options))
		return cli_usage("--exposure, --frame-period, --trigger and --led need --load");
	if (!load && !show && (store_how.slot || store_how.flags))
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
	} else if (image_settings[DLPC_PROCESS_DIAMOND]) {
		canvas->lattice = DLPC_LATTICE_DIAMOND;
	}
	canvas->depth = store_how.depth;
	return EXIT_DONE;
}

static enum exit_status run_generate(int argc, char *argv[])
{
	if (take_kind(argv[0]) != EXIT_DONE || check_usage() != EXIT_DONE)
		return EXIT_USAGE;
	if (choose_canvas(&output.canvas) != EXIT_DONE || !image_read_arguments(0, NULL))
		return EXIT_FAILED;

	if (!output.path)
		output.path = ".";
	if (probe ? dlpc_sequence_add_probe(images, &output.canvas) :
		    dlpc_sequence_add_series(images, &pattern, &series, &output.canvas))
		return cli_usage("%s", dlpc_error());
	if (output.numbered && dlpc_sequence_count(images) > MAX_NUMBERED)
		return cli_usage("--numbered is for up to %u images, not %u", MAX_NUMBERED,
				 dlpc_sequence_count(images));
	store_how.timing = timing;
	if (cli_given(frame_timing_options))
		store_how.flags |= DLPC_STORE_TIMING;
	if (show && cli.video)
		return video_show();
	return load || show ? store_sequence(show) : output_sequence();
}

static const struct cli_option options[] = {
	{ .table = pattern_options },
	{ .name = "numbered",
	  .help = "start each file's name with its number, for a plain sort",
	  .given = &output.numbered },
	{ .table = image_level_options },
	{ .name = "diamond",
	  .help = "--size is of a diamond lattice",
	  .flags = &image_settings[DLPC_PROCESS_DIAMOND],
	  .flag = 1 },
	{ .table = output_options },
	{ .name = "load", .help = "store the patterns in the device instead", .given = &load },
	{ .name = "show", .help = "display the one pattern instead", .given = &show },
	{ .table = store_options },
	{ .table = frame_timing_options },
	{},
};

COMMAND(generate) = {
	.name = "generate",
	.arguments = "KIND",
	.summary = "Write or load structured-light patterns",
	.help = "KIND is " KINDS ".\n"
		"In the probe, a frame for video, each of the 24 bits shows its own name. The\n"
		"patterns have the device's size, and go to files in the current folder.\n",
	.group = GROUP_IMAGES,
	.min_args = 1,
	.max_args = 1,
	.options = options,
	.run = run_generate,
};
