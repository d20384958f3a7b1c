// SPDX-License-Identifier: MIT
/* The commands that run the stored sequence. */
#include <string.h>

#include "../../cli/light-hints.h"
#include "../../options/timing.h"
#include "../play.h"

/* More than any controller's order table holds. */
#define MAX_ORDER 4096

static bool once;
static unsigned int depth;

/* A verb that is one library call of the same name. */
#define ACTION(verb, text, more) \
	COMMAND(verb) = { .name = #verb, .summary = (text), .help = (more), \
			  .group = GROUP_SEQUENCE, .call = dlpc_##verb }

static const char once_only[] =
	"It is never sent twice. If its answer is damaged, the command fails, and\n"
	"it may or may not have happened.\n";

ACTION(first, "Show the first image of the order", NULL);
ACTION(step, "Show the next image of the order", once_only);
ACTION(park, "Park the mirrors, which switches the LEDs off", NULL);
ACTION(unpark, "Release the mirrors; the LEDs stay off", NULL);
ACTION(vsync, "Trigger one frame, if the source is software_trigger", once_only);

static enum exit_status run_stop(struct dlpc_device *device, int argc, char *argv[])
{
	if (cli_result(dlpc_stop(device)) != EXIT_DONE)
		return EXIT_FAILED;
	cli_hint_if_lit(device);
	return EXIT_DONE;
}

static enum exit_status run_play(int argc, char *argv[])
{
	if (!timing_can_play(once))
		return EXIT_USAGE;
	if (!cli_device())
		return EXIT_FAILED;
	if (cli_given(timing_options) &&
	    cli_result(dlpc_set_timing(cli_device(), &timing)) != EXIT_DONE)
		return EXIT_FAILED;
	return play_stored(cli_device(), once);
}

/* Appends "N", "N-M" or, counting down, "M-N". */
static bool add_range(char *text, unsigned int *images, unsigned int *count)
{
	char *dash = *text ? strchr(text + 1, '-') : NULL;
	unsigned int from, to;

	if (dash)
		*dash = '\0';
	if (!cli_number("an image", text, 0, UINT16_MAX, &from) ||
	    !cli_number("an image", dash ? dash + 1 : text, 0, UINT16_MAX, &to))
		return false;
	while (*count < MAX_ORDER) {
		images[(*count)++] = from;
		if (from == to)
			return true;
		from = from < to ? from + 1 : from - 1;
	}
	cli_usage("the order has more than %u entries", MAX_ORDER);
	return false;
}

static enum exit_status run_order(int argc, char *argv[])
{
	unsigned int images[MAX_ORDER], count = 0;
	struct dlpc_device *device;

	for (int i = 0; i < argc; i++)
		for (char *rest = argv[i]; rest;)
			if (!add_range(strsep(&rest, ","), images, &count))
				return EXIT_USAGE;
	device = cli_device();
	if (!device)
		return EXIT_FAILED;
	return cli_result(dlpc_set_order(device, images, count, depth));
}

static const struct cli_option play_options[] = {
	{ .name = "once", .help = "make a single pass", .given = &once },
	{ .table = timing_options },
	{},
};

static const struct cli_option order_options[] = {
	{ .name = "depth",
	  .value = "BITS",
	  .help = "the images' depth; the default is the sequence's, else 1",
	  .number = &depth,
	  .min = 1,
	  .max = 8 },
	{},
};

COMMAND(stop) = {
	.name = "stop",
	.summary = "Stop showing patterns",
	.help = "It leaves the light alone; 'dlpctl off' puts that out.\n",
	.group = GROUP_SEQUENCE,
	.run_on = run_stop,
};

COMMAND(play) = {
	.name = "play",
	.summary = "Show the order, one image a frame, over and over",
	.group = GROUP_SEQUENCE,
	.options = play_options,
	.run = run_play,
};

COMMAND(order) = {
	.name = "order",
	.arguments = "N|N-M...",
	.summary = "Set the order in which stored images are shown",
	.help = "Numbers may repeat, and a range may count down: order 0 0 1-4 3-1\n",
	.group = GROUP_SEQUENCE,
	.min_args = 1,
	.max_args = ANY_NUMBER,
	.options = order_options,
	.run = run_order,
};
