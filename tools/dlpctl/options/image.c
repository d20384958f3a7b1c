// SPDX-License-Identifier: MIT
#include <string.h>

#include "../cli/session.h"
#include "image-order.h"
#include "image.h"

#define MIN_GAMMA 0.1
#define MAX_GAMMA 10.0
#define MAX_BITS 16

struct dlpc_sequence *images;
unsigned int image_settings[IMAGE_SETTINGS];
static const char *gamma_table, *flat_field, *mask, *lut;
static double gamma_power;
static bool keep_order;

static const char *const fits[] = {
	[DLPC_FIT_CENTER] = "center|centre",
	[DLPC_FIT_SCALE] = "scale",
	[DLPC_FIT_CROP] = "crop",
};

static const char *const sorts[] = {
	[DLPC_SORT_NATURAL] = "natural",
	[DLPC_SORT_DECIMAL] = "decimal",
};

static const char *const planes[] = {
	[DLPC_PLANES_FRAMES] = "frames",
	[DLPC_PLANES_COLOR] = "color|colour",
};

static enum exit_status take_angle(const char *value)
{
	const char *digits = value + strspn(value, " ");
	const bool negative = *digits == '-';
	unsigned int angle;

	digits += negative || *digits == '+';
	if (!dlpc_parse_whole(digits, 10, 0, 360, &angle) || angle % 90)
		return cli_usage("--rotate takes 90, 180 or 270, not '%s'", value);
	image_settings[DLPC_PROCESS_ROTATE] = (negative ? 360 - angle : angle) % 360;
	return EXIT_DONE;
}

/* What looks like a number is meant as one, so that 2,2 is not sought as a file. */
static enum exit_status take_gamma(const char *value)
{
	const char *rest = value;

	gamma_table = value[strspn(value, DIGITS ".,+-")] ? value : NULL;
	if (gamma_table)
		return EXIT_DONE;
	if (!dlpc_scan_real(&rest, &gamma_power) || *rest || gamma_power < MIN_GAMMA ||
	    gamma_power > MAX_GAMMA)
		return cli_usage("--gamma takes a number from %g to %g, %s, not '%s'", MIN_GAMMA,
				 MAX_GAMMA, "such as 2.2, or a file", value);
	return EXIT_DONE;
}

static enum exit_status check_dither(const char *value)
{
	if (image_settings[DLPC_PROCESS_THRESHOLD] && image_settings[DLPC_PROCESS_DITHER])
		return cli_usage("--threshold leaves nothing to --dither; choose one");
	return EXIT_DONE;
}

const struct cli_option image_level_options[] = {
	{ .name = "dither",
	  .help = "diffuse the levels that the depth cannot hold",
	  .flags = &image_settings[DLPC_PROCESS_DITHER],
	  .flag = 1,
	  .take = check_dither },
	{ .name = "invert",
	  .help = "swap dark and light",
	  .flags = &image_settings[DLPC_PROCESS_INVERT],
	  .flag = 1 },
	{ .name = "gamma",
	  .value = "GAMMA",
	  .help = "undo the projector's gamma: a number such as 2.2, or a\n"
		  "file with a level and its measured light on each line",
	  .take = take_gamma },
	{ .name = "flat-field",
	  .value = "FILE",
	  .help = "even out the light, given an image of it with all lit",
	  .text = &flat_field },
	{ .name = "mask",
	  .value = "FILE",
	  .help = "multiply by a ready-made picture",
	  .text = &mask },
	{ .name = "lut",
	  .value = "FILE",
	  .help = "map the levels by a ready-made table, a row for each",
	  .text = &lut },
	{},
};

const struct cli_option one_image_options[] = {
	{ .name = "fit",
	  .value = "HOW",
	  .help = "for another size: center, scale or crop",
	  .number = &image_settings[DLPC_PROCESS_FIT],
	  CLI_WORDS(fits) },
	{ .name = "rotate",
	  .value = "DEGREES",
	  .help = "turn clockwise by 90, 180 or 270 first",
	  .take = take_angle },
	{ .name = "diamond",
	  .help = "resample a 1216x684 drawing for a LightCrafter",
	  .flags = &image_settings[DLPC_PROCESS_DIAMOND],
	  .flag = 1 },
	{ .name = "threshold",
	  .value = "N",
	  .help = "light a mirror from grey value N (1 to 255) up",
	  .number = &image_settings[DLPC_PROCESS_THRESHOLD],
	  .min = 1,
	  .max = UINT8_MAX,
	  .take = check_dither },
	{ .table = image_level_options },
	{ .name = "bits",
	  .value = "N",
	  .help = "the samples use N bits (1 to 16), as a camera's 10 or 12",
	  .number = &image_settings[DLPC_PROCESS_BITS],
	  .min = 1,
	  .max = MAX_BITS },
	{ .name = "literal",
	  .help = "keep values of 0 and 1 as levels, not as a mask",
	  .flags = &image_settings[DLPC_PROCESS_LITERAL],
	  .flag = 1 },
	{ .name = "planes",
	  .value = "WHAT",
	  .help = "a TIFF's or NPY's 3 or 4 planes are: frames or color",
	  .number = &image_settings[DLPC_PROCESS_PLANES],
	  CLI_WORDS(planes) },
	{},
};

const struct cli_option image_order_options[] = {
	{ .name = "sort",
	  .value = "HOW",
	  .help = "numbers in names are: natural, or decimal as in z-0.15",
	  .number = &image_settings[DLPC_PROCESS_SORT],
	  CLI_WORDS(sorts) },
	{ .name = "keep-order",
	  .help = "leave img10 before img2 if that is the order given",
	  .given = &keep_order },
	{},
};

const struct cli_option image_options[] = {
	{ .table = one_image_options },
	{ .table = image_order_options },
	{},
};

static void print_notice(enum dlpc_image_notice kind, const char *message, void *data)
{
	cli_note("note: %s", message);
}

static bool is_interrupted(void *data)
{
	return cli_interrupted();
}

static int configure_correction(struct dlpc_sequence *sequence)
{
	int err = 0;

	if (gamma_table)
		err = dlpc_sequence_set_gamma_table(sequence, gamma_table);
	else if (gamma_power)
		err = dlpc_sequence_set_gamma(sequence, gamma_power);
	if (!err && lut)
		err = dlpc_sequence_set_lut(sequence, lut);
	if (!err && flat_field)
		err = dlpc_sequence_set_flat_field(sequence, flat_field);
	if (!err && mask)
		err = dlpc_sequence_set_mask(sequence, mask);
	return err;
}

static int configure(struct dlpc_sequence *sequence)
{
	int err = 0;

	dlpc_sequence_on_notice(sequence, print_notice, NULL);
	dlpc_sequence_on_stop(sequence, is_interrupted, NULL);
	for (unsigned int i = 0; i < IMAGE_SETTINGS; i++) {
		err = image_settings[i] ? dlpc_sequence_set(sequence, i, image_settings[i]) : 0;
		if (err)
			return err;
	}
	return configure_correction(sequence);
}

static int add_paths(int count, char *paths[])
{
	int err = keep_order ? 0 :
			       image_order_sort(paths, count, image_settings[DLPC_PROCESS_SORT]);

	for (int i = 0; !err && i < count; i++)
		err = dlpc_sequence_add_path(images,
					     strcmp(paths[i], "-") ? paths[i] : "/dev/stdin");
	return err;
}

bool image_read_arguments(int count, char *paths[])
{
	if (cli_result(dlpc_sequence_new(&images)) || cli_result(configure(images)) ||
	    cli_result(add_paths(count, paths)))
		return false;
	if (!cli.quiet)
		image_order_show(images);
	return true;
}
