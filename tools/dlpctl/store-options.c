// SPDX-License-Identifier: MIT
#include <stdio.h>
#include <string.h>

#include "session.h"
#include "store-options.h"

static bool take_position(struct dlpc_store *how, const char *arg)
{
	const char *comma = strchr(arg, ',');
	char x[32];

	if (!comma || (size_t)(comma - arg) >= sizeof(x)) {
		cli_usage("--position must be X,Y, not '%s'", arg);
		return false;
	}
	snprintf(x, sizeof(x), "%.*s", (int)(comma - arg), arg);
	how->flags |= DLPC_STORE_POSITION;
	return cli_number("the X of --position", x, 0, UINT16_MAX, &how->x) &&
	       cli_number("the Y of --position", comma + 1, 0, UINT16_MAX, &how->y);
}

bool store_option(struct dlpc_store *how, int key, const char *arg)
{
	switch (key) {
	case STORE_OPTION_DEPTH:
		return cli_number("--depth", arg, 1, DLPC_DEPTH_RGB, &how->depth);
	case STORE_OPTION_SLOT:
		return cli_number("--slot", arg, 0, UINT16_MAX, &how->slot);
	case STORE_OPTION_COMPACT:
		how->flags |= DLPC_STORE_COMPACT;
		return true;
	case STORE_OPTION_CHANGED:
		how->flags |= DLPC_STORE_CHANGED;
		return true;
	case STORE_OPTION_VERIFY:
		how->flags |= DLPC_STORE_VERIFY;
		return true;
	case STORE_OPTION_INVERSES:
		how->flags |= DLPC_STORE_INVERSES;
		return true;
	case STORE_OPTION_PAD:
		how->flags |= DLPC_STORE_PAD;
		return true;
	case STORE_OPTION_ONLY:
		how->flags |= DLPC_STORE_ONLY;
		return true;
	case STORE_OPTION_POSITION:
		return take_position(how, arg);
	default:
		return false;
	}
}

static void print_json(const struct dlpc_store *how, const struct dlpc_stored *stored, int err)
{
	struct json_object *result = json_object_new_object();

	cli_json_number(result, "images", stored->images);
	cli_json_number(result, "depth", stored->depth);
	cli_json_number(result, "first_slot", how->slot);
	cli_json_number(result, "slots", stored->slots);
	cli_json_number(result, "skipped_planes", stored->skipped_planes);
	if (how->flags & DLPC_STORE_PAD)
		cli_json_number(result, "padding", stored->padding);
	cli_json_outcome(result, err);
}

static void print_summary(const struct dlpc_store *how, const struct dlpc_stored *stored)
{
	char slots[48] = "", skipped[48] = "", padded[64] = "";

	if (stored->slots > 1)
		snprintf(slots, sizeof(slots), " in slots %u to %u", how->slot,
			 how->slot + stored->slots - 1);
	else if (stored->slots)
		snprintf(slots, sizeof(slots), " in slot %u", how->slot);
	if (how->flags & DLPC_STORE_CHANGED)
		snprintf(skipped, sizeof(skipped), "; planes unchanged: %u",
			 stored->skipped_planes);
	if (stored->padding)
		snprintf(padded, sizeof(padded), "; added %u dark pattern%s, which makes %u",
			 stored->padding, stored->padding == 1 ? "" : "s",
			 stored->slots + stored->padding);
	cli_note("stored %u %u-bit image%s%s%s%s", stored->images, stored->depth,
		 stored->images == 1 ? "" : "s", slots, skipped, padded);
}

enum exit_status store_sequence(const struct dlpc_sequence *sequence, const struct dlpc_store *how,
				bool show)
{
	struct dlpc_device *device = cli_device();
	struct dlpc_stored stored;
	int err;

	if (!device)
		return EXIT_FAILED;
	cli_guard("dlpctl: interrupted; no image was stored\n");
	if (show)
		err = dlpc_show(device, sequence, how, &stored);
	else
		err = dlpc_load_sequence(device, sequence, how, &stored);
	cli_catch_signals();

	if (cli.json)
		print_json(how, &stored, err);
	else if (!err && !show)
		print_summary(how, &stored);
	return cli_result(err);
}
