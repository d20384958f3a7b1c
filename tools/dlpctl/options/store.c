// SPDX-License-Identifier: MIT
#include <stdio.h>
#include <string.h>

#include "../cli/session.h"
#include "image.h"
#include "store.h"

struct dlpc_store store_how;

static enum exit_status take_position(const char *value)
{
	const char *comma = strchr(value, ',');
	char x[32];

	if (!comma || (size_t)(comma - value) >= sizeof(x))
		return cli_usage("--position must be X,Y, not '%s'", value);
	snprintf(x, sizeof(x), "%.*s", (int)(comma - value), value);
	if (!cli_number("the X of --position", x, 0, UINT16_MAX, &store_how.x) ||
	    !cli_number("the Y of --position", comma + 1, 0, UINT16_MAX, &store_how.y))
		return EXIT_USAGE;
	return EXIT_DONE;
}

const struct cli_option store_one_options[] = {
	{ .name = "depth",
	  .value = "BITS",
	  .help = "bits a pixel. The default is the depth of a DLPC200's\n"
		  "structured-light sequence; without one, 1 for\n"
		  "black-and-white images, else 8",
	  .number = &store_how.depth,
	  .min = 1,
	  .max = DLPC_DEPTH_RGB },
	{ .name = "slot",
	  .value = "N",
	  .help = "the number of the first image (0)",
	  .number = &store_how.slot,
	  .max = UINT16_MAX },
	{ .name = "changed",
	  .help = "DLPC200: skip planes that the chip holds already. Not\n"
		  "the default, because the driver cannot see a chip\n"
		  "that lost power by itself",
	  .flags = &store_how.flags,
	  .flag = DLPC_STORE_CHANGED },
	{},
};

const struct cli_option store_extra_options[] = {
	{ .name = "compact",
	  .help = "DLPC200: store images that repeat once. Not the\n"
		  "default, because it renumbers the slots",
	  .flags = &store_how.flags,
	  .flag = DLPC_STORE_COMPACT },
	{ .name = "verify",
	  .help = "LightCrafter: read the patterns back and compare",
	  .flags = &store_how.flags,
	  .flag = DLPC_STORE_VERIFY },
	{ .name = "add-inverses",
	  .help = "LightCrafter: show each pattern's inverse after it",
	  .flags = &store_how.flags,
	  .flag = DLPC_STORE_INVERSES },
	{ .name = "position",
	  .value = "X,Y",
	  .help = "LightCrafter: where the patterns start",
	  .flags = &store_how.flags,
	  .flag = DLPC_STORE_POSITION,
	  .take = take_position },
	{},
};

const struct cli_option store_options[] = {
	{ .table = store_one_options },
	{ .name = "store-only",
	  .help = "replace the images from --slot on, and leave the order\n"
		  "and all other images as they are",
	  .flags = &store_how.flags,
	  .flag = DLPC_STORE_ONLY },
	{ .table = store_extra_options },
	{ .name = "pad",
	  .help = "LightCrafter: add dark patterns up to a count it takes",
	  .flags = &store_how.flags,
	  .flag = DLPC_STORE_PAD },
	{},
};

static void print_json(const struct dlpc_stored *stored, int err)
{
	struct json_object *result = json_object_new_object();

	cli_json_number(result, "images", stored->images);
	cli_json_number(result, "depth", stored->depth);
	cli_json_number(result, "first_slot", store_how.slot);
	cli_json_number(result, "slots", stored->slots);
	cli_json_number(result, "skipped_planes", stored->skipped_planes);
	if (store_how.flags & DLPC_STORE_PAD)
		cli_json_number(result, "padding", stored->padding);
	cli_json_outcome(result, err);
}

static void print_summary(const struct dlpc_stored *stored)
{
	char slots[48] = "", skipped[48] = "", padded[64] = "";

	if (stored->slots > 1)
		snprintf(slots, sizeof(slots), " in slots %u to %u", store_how.slot,
			 store_how.slot + stored->slots - 1);
	else if (stored->slots)
		snprintf(slots, sizeof(slots), " in slot %u", store_how.slot);
	if (store_how.flags & DLPC_STORE_CHANGED)
		snprintf(skipped, sizeof(skipped), "; planes unchanged: %u",
			 stored->skipped_planes);
	if (stored->padding)
		snprintf(padded, sizeof(padded), "; added %u dark pattern%s, which makes %u",
			 stored->padding, stored->padding == 1 ? "" : "s",
			 stored->slots + stored->padding);
	cli_note("stored %u %u-bit image%s%s%s%s", stored->images, stored->depth,
		 stored->images == 1 ? "" : "s", slots, skipped, padded);
}

enum exit_status store_sequence(bool show)
{
	struct dlpc_device *device = cli_device();
	struct dlpc_stored stored;
	int err;

	if (!device)
		return EXIT_FAILED;
	cli_catch_signals();
	if (show)
		err = dlpc_show(device, images, &store_how, &stored);
	else
		err = dlpc_load_sequence(device, images, &store_how, &stored);

	if (cli.json)
		print_json(&stored, err);
	else if (!err && !show)
		print_summary(&stored);
	return cli_result(err);
}
