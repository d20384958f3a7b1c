// SPDX-License-Identifier: MIT
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "dlpctl.h"
#include "image-options.h"
#include "image-order.h"

#define MIN_GAMMA 0.1
#define MAX_GAMMA 10.0
#define MAX_BITS 16

static bool take_fit(struct image_options *options, const char *arg)
{
	if (!strcasecmp(arg, "center") || !strcasecmp(arg, "centre")) {
		options->fit = DLPC_FIT_CENTER;
	} else if (!strcasecmp(arg, "scale")) {
		options->fit = DLPC_FIT_SCALE;
	} else if (!strcasecmp(arg, "crop")) {
		options->fit = DLPC_FIT_CROP;
	} else {
		cli_usage("--fit takes center, scale or crop, not '%s'", arg);
		return false;
	}
	return true;
}

static bool take_angle(struct image_options *options, const char *arg)
{
	char *end;
	const long angle = strtol(arg, &end, 10);

	if (end == arg || *end || angle % 90 || angle < -360 || angle > 360) {
		cli_usage("--rotate takes 90, 180 or 270, not '%s'", arg);
		return false;
	}
	options->rotate = (angle + 360) % 360;
	return true;
}

static bool take_sort(struct image_options *options, const char *arg)
{
	if (!strcasecmp(arg, "natural")) {
		options->sort = DLPC_SORT_NATURAL;
	} else if (!strcasecmp(arg, "decimal")) {
		options->sort = DLPC_SORT_DECIMAL;
	} else {
		cli_usage("--sort takes natural or decimal, not '%s'", arg);
		return false;
	}
	return true;
}

static bool take_planes(struct image_options *options, const char *arg)
{
	if (!strcasecmp(arg, "frames")) {
		options->planes = DLPC_PLANES_FRAMES;
	} else if (!strcasecmp(arg, "color") || !strcasecmp(arg, "colour")) {
		options->planes = DLPC_PLANES_COLOR;
	} else {
		cli_usage("--planes takes frames or color, not '%s'", arg);
		return false;
	}
	return true;
}

/* What looks like a number is meant as one, so that 2,2 is not sought as a file. */
static bool take_gamma(struct image_options *options, const char *arg)
{
	char *end;

	options->gamma = 0;
	options->gamma_table = NULL;
	if (arg[strspn(arg, "0123456789.,+-")]) {
		options->gamma_table = arg;
		return true;
	}
	options->gamma = strtod(arg, &end);
	if (*end || options->gamma < MIN_GAMMA || options->gamma > MAX_GAMMA) {
		cli_usage("--gamma takes a number from %g to %g, such as 2.2, or a file, not '%s'",
			  MIN_GAMMA, MAX_GAMMA, arg);
		return false;
	}
	return true;
}

bool image_option(struct image_options *options, int key, const char *arg)
{
	switch (key) {
	case IMAGE_OPTION_FIT:
		return take_fit(options, arg);
	case IMAGE_OPTION_ROTATE:
		return take_angle(options, arg);
	case IMAGE_OPTION_THRESHOLD:
		if (!cli_number("--threshold", arg, 1, UINT8_MAX, &options->threshold))
			return false;
		break;
	case IMAGE_OPTION_DITHER:
		options->dither = true;
		break;
	case IMAGE_OPTION_INVERT:
		options->invert = true;
		break;
	case IMAGE_OPTION_DIAMOND:
		options->diamond = true;
		break;
	case IMAGE_OPTION_KEEP_ORDER:
		options->keep_order = true;
		break;
	case IMAGE_OPTION_SORT:
		return take_sort(options, arg);
	case IMAGE_OPTION_PLANES:
		return take_planes(options, arg);
	case IMAGE_OPTION_BITS:
		return cli_number("--bits", arg, 1, MAX_BITS, &options->bits);
	case IMAGE_OPTION_LITERAL:
		options->literal = true;
		break;
	case IMAGE_OPTION_GAMMA:
		return take_gamma(options, arg);
	case IMAGE_OPTION_FLAT_FIELD:
		options->flat_field = arg;
		break;
	default:
		return false;
	}
	if (options->threshold && options->dither) {
		cli_usage("--threshold leaves nothing to --dither; choose one");
		return false;
	}
	return true;
}

static void print_notice(enum dlpc_image_notice kind, const char *message, void *data)
{
	cli_note("note: %s", message);
}

static int set_corrections(struct dlpc_sequence *sequence, const struct image_options *options)
{
	int err = 0;

	if (options->gamma_table)
		err = dlpc_sequence_set_gamma_table(sequence, options->gamma_table);
	else if (options->gamma)
		err = dlpc_sequence_set_gamma(sequence, options->gamma);
	if (err || !options->flat_field)
		return err;
	return dlpc_sequence_set_flat_field(sequence, options->flat_field);
}

static int configure(struct dlpc_sequence *sequence, const struct image_options *options)
{
	const unsigned int values[] = {
		[DLPC_PROCESS_FIT] = options->fit,
		[DLPC_PROCESS_ROTATE] = options->rotate,
		[DLPC_PROCESS_THRESHOLD] = options->threshold,
		[DLPC_PROCESS_DITHER] = options->dither,
		[DLPC_PROCESS_INVERT] = options->invert,
		[DLPC_PROCESS_DIAMOND] = options->diamond,
		[DLPC_PROCESS_LITERAL] = options->literal,
		[DLPC_PROCESS_BITS] = options->bits,
		[DLPC_PROCESS_PLANES] = options->planes,
		[DLPC_PROCESS_SORT] = options->sort,
	};

	dlpc_sequence_on_notice(sequence, print_notice, NULL);
	for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
		int err = dlpc_sequence_set(sequence, i, values[i]);

		if (err)
			return err;
	}
	return set_corrections(sequence, options);
}

static int add_paths(struct dlpc_sequence *sequence, const struct image_options *options, int count,
		     char *paths[])
{
	int err = options->keep_order ? 0 : image_order_sort(paths, count, options->sort);

	for (int i = 0; !err && i < count; i++)
		err = dlpc_sequence_add_path(sequence,
					     strcmp(paths[i], "-") != 0 ? paths[i] : "/dev/stdin");
	return err;
}

int image_sequence(const struct image_options *options, int count, char *paths[],
		   struct dlpc_sequence **sequence)
{
	int err = dlpc_sequence_new(sequence);

	if (err)
		return err;
	err = configure(*sequence, options);
	if (!err)
		err = add_paths(*sequence, options, count, paths);
	if (err) {
		dlpc_sequence_free(*sequence);
		*sequence = NULL;
	} else if (!cli.quiet) {
		image_order_show(*sequence);
	}
	return err;
}
