// SPDX-License-Identifier: MIT
#include "../../cli/session.h"

static unsigned int flags;

static enum exit_status run_reset(struct dlpc_device *device, int argc, char *argv[])
{
	cli_catch_signals();
	return cli_result(dlpc_reset_device(device, flags));
}

static const struct cli_option options[] = {
	{ .name = "line",
	  .help = "pulse the reset GPIO, for a chip that takes no commands",
	  .flags = &flags,
	  .flag = DLPC_RESET_BY_LINE },
	{},
};

COMMAND(reset) = {
	.name = "reset",
	.summary = "Reset the controller, and wait until it has booted",
	.help = "The controller loses its patterns and settings; its flash is kept.\n",
	.group = GROUP_STORED,
	.options = options,
	.run_on = run_reset,
};
