// SPDX-License-Identifier: MIT
#include <string.h>

#include "cli.h"
#include "light-hints.h"

static bool setting_is(struct dlpc_device *device, const char *name, const char *wanted)
{
	char value[8];

	return !dlpc_get(device, name, value, sizeof(value)) && !strcmp(value, wanted);
}

void cli_hint_if_lit(struct dlpc_device *device)
{
	if (!cli.quiet && setting_is(device, "light", "1"))
		cli_note("note: the light is still on; 'dlpctl off' puts it out");
}

void cli_hint_if_dark(struct dlpc_device *device)
{
	if (cli.quiet || !setting_is(device, "light", "0"))
		return;
	if (setting_is(device, "inhibited", "1"))
		cli_note("note: the light is inhibited, so nothing is seen; see 'dlpctl status'");
	else
		cli_note("note: the light is off, so nothing is seen; 'dlpctl on' brings it back");
}
