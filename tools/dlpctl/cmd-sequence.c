// SPDX-License-Identifier: MIT
/* The commands that run the stored sequence. */
#include <string.h>

#include "light-hints.h"
#include "play.h"
#include "timing-options.h"

/* More than any controller's order table holds. */
#define MAX_ORDER 4096

static bool once, has_timing;
static struct dlpc_timing timing;
static unsigned int depth;

static enum exit_status act(int (*action)(struct dlpc_device *device))
{
	struct dlpc_device *device = cli_device();

	return device ? cli_result(action(device)) : EXIT_FAILED;
}

/* A verb that is one library call of the same name. */
#define ACTION(verb, text, more) \
	static enum exit_status run_##verb(int argc, char *argv[]) \
	{ \
		return act(dlpc_##verb); \
	} \
	COMMAND(verb) = { .name = #verb, .summary = (text), .help = (more), \
			  .group = GROUP_SEQUENCE, .run = run_##verb }

static const char once_only[] =
	"It is never sent twice. If its answer is damaged, the command fails, and\n"
	"it may or may not have happened.\n";

ACTION(first, "Show the first image of the order", NULL);
ACTION(step, "Show the next image of the order", once_only);
ACTION(park, "Park the mirrors, which switches the LEDs off", NULL);
ACTION(unpark, "Release the mirrors; the LEDs stay off", NULL);
ACTION(vsync, "Trigger one frame, if the source is software_trigger", once_only);

static enum exit_status run_stop(int argc, char *argv[])
{
	const enum exit_status status = act(dlpc_stop);

	if (status == EXIT_DONE)
		cli_hint_if_lit(cli_device());
	return status;
}

static enum exit_status run_play(int argc, char *argv[])
{
	if (!timing_can_play(&timing, once))
		return EXIT_USAGE;
	if (!cli_device())
		return EXIT_FAILED;
	if (has_timing && cli_result(dlpc_set_timing(cli_device(), &timing)) != EXIT_DONE)
		return EXIT_FAILED;
	return play_stored(once);
}

static bool play_option(int key, const char *arg)
{
	if (!is_timing_option(key)) {
		once = true;
		return true;
	}
	has_timing = true;
	return timing_option(&timing, key, arg);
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

static bool order_option(int key, const char *arg)
{
	return cli_number("--depth", arg, 1, 8, &depth);
}

static const struct option play_options[] = {
	{ .name = "once", .val = OPTION_FIRST },
	TIMING_LONG_OPTIONS,
	{},
};

static const struct option order_options[] = {
	{ .name = "depth", .has_arg = required_argument, .val = OPTION_FIRST },
	{},
};

COMMAND(stop) = {
	.name = "stop",
	.summary = "Stop showing patterns",
	.help = "It leaves the light alone; 'dlpctl off' puts that out.\n",
	.group = GROUP_SEQUENCE,
	.run = run_stop,
};

COMMAND(play) = {
	.name = "play",
	.summary = "Show the order, one image a frame, over and over",
	.help = "  --once            make a single pass\n" TIMING_OPTIONS_HELP,
	.group = GROUP_SEQUENCE,
	.options = play_options,
	.option = play_option,
	.run = run_play,
};

COMMAND(order) = {
	.name = "order",
	.arguments = "N|N-M...",
	.summary = "Set the order in which stored images are shown",
	.help = "Numbers may repeat, and a range may count down: order 0 0 1-4 3-1\n\n"
		"  --depth BITS      the images' depth; the default is the sequence's, else 1\n",
	.group = GROUP_SEQUENCE,
	.min_args = 1,
	.max_args = ANY_NUMBER,
	.options = order_options,
	.option = order_option,
	.run = run_order,
};
