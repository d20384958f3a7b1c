// SPDX-License-Identifier: MIT
/* off and on: the one switch. */
#include "../../cli/cli.h"

static enum exit_status run_off(int argc, char *argv[])
{
	struct dlpc_device *device = cli_device();

	return device ? cli_result(dlpc_light_off(device)) : EXIT_FAILED;
}

static enum exit_status run_on(int argc, char *argv[])
{
	struct dlpc_device *device = cli_device();

	return device ? cli_result(dlpc_light_on(device)) : EXIT_FAILED;
}

COMMAND(off) = {
	.name = "off",
	.summary = "Put the light out, by the quickest means there is",
	.help = "It gets ahead of other commands, and ends an exposure that is under way. It\n"
		"succeeds only once the light is known to be out.\n",
	.group = GROUP_LIGHT,
	.run = run_off,
};

COMMAND(on) = {
	.name = "on",
	.summary = "Bring back the light that was put out",
	.help = "It stays on after dlpctl has ended. 'expose' and 'guard' see that it goes out.\n",
	.group = GROUP_LIGHT,
	.run = run_on,
};
