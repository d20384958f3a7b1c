// SPDX-License-Identifier: MIT
/* off and on: the one switch. */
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
