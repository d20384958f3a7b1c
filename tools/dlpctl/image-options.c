// SPDX-License-Identifier: MIT
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "image-options.h"
#include "image-order.h"

bool image_number(const char *name, const char *arg, unsigned int least,
		  unsigned int most, unsigned int *value)
{
	char *end;
	const unsigned long number = strtoul(arg, &end, 10);

	if (!isdigit((unsigned char)*arg) || *end || number < least ||
	    number > most) {
		fprintf(stderr,
			"dlpctl: %s takes a whole number from %u to %u, not '%s'\n",
			name, least, most, arg);
		return false;
	}
	*value = number;
	return true;
}

static bool take_fit(struct image_options *options, const char *arg)
{
	if (!strcasecmp(arg, "center") || !strcasecmp(arg, "centre")) {
		options->fit = DLPC_FIT_CENTER;
	} else if (!strcasecmp(arg, "scale")) {
		options->fit = DLPC_FIT_SCALE;
	} else if (!strcasecmp(arg, "crop")) {
		options->fit = DLPC_FIT_CROP;
	} else {
		fprintf(stderr,
			"dlpctl: --fit takes center, scale or crop, not '%s'\n",
			arg);
		return false;
	}
	return true;
}

static bool take_angle(struct image_options *options, const char *arg)
{
	char *end;
	const long angle = strtol(arg, &end, 10);

	if (end == arg || *end || angle % 90 || angle < -360 || angle > 360) {
		fprintf(stderr,
			"dlpctl: --rotate takes 90, 180 or 270, not '%s'\n",
			arg);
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
		if (!image_number("--threshold", arg, 1, UINT8_MAX,
				  &options->threshold))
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
		fputs("dlpctl: --threshold leaves nothing to --dither; choose one\n",
		      stderr);
		return false;
	}
	return true;
}

static void print_notice(enum dlpc_image_notice kind, const char *message,
			 void *data)
{
	fprintf(stderr, "dlpctl: note: %s\n", message);
}

static int configure(struct dlpc_sequence *sequence,
		     const struct image_options *options)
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
	for (size_t i = 0; !err && i < sizeof(values) / sizeof(*values); i++)
		err = dlpc_sequence_set(sequence, i, values[i]);
	return err;
}

int image_sequence(const struct image_options *options, int count,
		   char *paths[], struct dlpc_sequence **sequence)
{
	int err = dlpc_sequence_new(sequence);

	if (err)
		return err;
	if (!options->keep_order)
		image_order_sort(paths, count);
	err = configure(*sequence, options);
	for (int i = 0; !err && i < count; i++)
		err = dlpc_sequence_add_path(
			*sequence,
			strcmp(paths[i], "-") != 0 ? paths[i] : "/dev/stdin");
	if (err) {
		dlpc_sequence_free(*sequence);
		*sequence = NULL;
		return err;
	}
	image_order_show(*sequence);
	return 0;
}
