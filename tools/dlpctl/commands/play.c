// SPDX-License-Identifier: MIT
#include <string.h>

#include "../cli/light-hints.h"
#include "../cli/session.h"
#include "play.h"

enum exit_status play_stored(struct dlpc_device *device, bool once)
{
	char parked[8];
	int err;

	/* Asked first, since the chip must be left alone after a single pass. */
	if (!dlpc_get(device, "parked", parked, sizeof(parked)) && !strcmp(parked, "1"))
		cli_note("warning: the mirrors are parked; 'dlpctl unpark' releases them");
	if (once)
		cli_hint_if_dark(device);
	cli_catch_signals();
	err = once ? dlpc_play_once(device) : dlpc_play(device);
	if (!err && !once)
		cli_hint_if_dark(device);
	return cli_result(err);
}
