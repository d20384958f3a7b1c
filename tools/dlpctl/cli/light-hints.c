// SPDX-License-Identifier: MIT
#include <string.h>

#include "cli.h"
#include "light-hints.h"

static bool light_is(struct dlpc_device *device, const char *wanted)
{
	char value[8];

	return !dlpc_get(device, "light", value, sizeof(value)) && !strcmp(value, wanted);
}

void cli_hint_if_lit(struct dlpc_device *device)
{
	if (!cli.quiet && light_is(device, "1"))
		cli_note("note: the light is still on; 'dlpctl off' puts it out");
}

void cli_hint_if_dark(struct dlpc_device *device)
{
	if (!cli.quiet && light_is(device, "0"))
		cli_note("note: the light is off, so nothing is seen; 'dlpctl on' brings it back");
}
