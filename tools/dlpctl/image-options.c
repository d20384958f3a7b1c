// SPDX-License-Identifier: MIT
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "dlpctl.h"
#include "image-options.h"
#include "image-order.h"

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

static int configure(struct dlpc_sequence *sequence, const struct image_options *options)
{
	const unsigned int values[] = {
		[DLPC_PROCESS_FIT] = options->fit,
		[DLPC_PROCESS_ROTATE] = options->rotate,
		[DLPC_PROCESS_THRESHOLD] = options->threshold,
		[DLPC_PROCESS_DITHER] = options->dither,
		[DLPC_PROCESS_INVERT] = options->invert,
		[DLPC_PROCESS_DIAMOND] = options->diamond,
	};
	int err = 0;

	dlpc_sequence_on_notice(sequence, print_notice, NULL);
	for (size_t i = 0; !err && i < ARRAY_SIZE(values); i++)
		err = dlpc_sequence_set(sequence, i, values[i]);
	return err;
}

int image_sequence(const struct image_options *options, int count, char *paths[],
		   struct dlpc_sequence **sequence)
{
	int err = dlpc_sequence_new(sequence);

	if (err)
		return err;
	err = configure(*sequence, options);
	if (!options->keep_order)
		image_order_sort(paths, count);
	for (int i = 0; !err && i < count; i++)
		err = dlpc_sequence_add_path(*sequence,
					     strcmp(paths[i], "-") != 0 ? paths[i] : "/dev/stdin");
	if (err) {
		dlpc_sequence_free(*sequence);
		*sequence = NULL;
	} else if (!cli.quiet) {
		image_order_show(*sequence);
	}
	return err;
}
