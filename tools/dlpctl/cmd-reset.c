// SPDX-License-Identifier: MIT
#include "session.h"

static unsigned int flags;

static enum exit_status run_reset(int argc, char *argv[])
{
	struct dlpc_device *device = cli_device();

	if (!device)
		return EXIT_FAILED;
	cli_catch_signals();
	return cli_result(dlpc_reset_device(device, flags));
}

static bool take_option(int key, const char *arg)
{
	flags |= DLPC_RESET_BY_LINE;
	return true;
}

static const struct option options[] = {
	{ .name = "line", .has_arg = no_argument, .val = OPTION_FIRST },
	{},
};

COMMAND(reset) = {
	.name = "reset",
	.summary = "Reset the controller, and wait until it has booted",
	.help = "The controller loses its patterns and settings; its flash is kept.\n\n"
		"  --line            pulse the reset GPIO, for a chip that takes no commands\n",
	.group = GROUP_STORED,
	.options = options,
	.option = take_option,
	.run = run_reset,
};
