// SPDX-License-Identifier: MIT
/* off, on and inhibit: the switch and the latch. */
#include "../../cli/cli.h"

COMMAND(off) = {
	.name = "off",
	.summary = "Put the light out, by the quickest means there is",
	.help = "It gets ahead of other commands, and ends an exposure that is under way. It\n"
		"succeeds only once the light is known to be out.\n",
	.group = GROUP_LIGHT,
	.call = dlpc_light_off,
};

COMMAND(on) = {
	.name = "on",
	.summary = "Bring back the light that was put out",
	.help = "It stays on after dlpctl has ended. 'expose' and 'guard' see that it goes out.\n",
	.group = GROUP_LIGHT,
	.call = dlpc_light_on,
};

static bool clear;

static int inhibit(struct dlpc_device *device)
{
	return clear ? dlpc_light_allow(device) : dlpc_light_inhibit(device);
}

static const struct cli_option inhibit_options[] = {
	{ .name = "clear",
	  .help = "allow light again, which switches nothing on. It fails\n"
		  "while a cause remains, such as an open interlock",
	  .given = &clear },
	{},
};

COMMAND(inhibit) = {
	.name = "inhibit",
	.summary = "Put the light out, and keep every program from lighting it",
	.help = "It sets a latch, which holds after dlpctl has ended. An exposure that is under\n"
		"way fails, and so does its job. It is no substitute for an interlock in\n"
		"hardware.\n",
	.group = GROUP_LIGHT,
	.options = inhibit_options,
	.call = inhibit,
};
