// SPDX-License-Identifier: MIT
/*
 * The ways to a DLPC4422: dialects, adapters, a busy chip, faults on I2C, and USB.
 * runs: board
 */
#include "link.h"

struct dlp guide, engine, quirks;

int main(void)
{
	dlp_open(&guide, "dlpc4422-guide");
	dlp_open(&engine, "dlpc4422-engine");
	dlp_open(&quirks, "dlpc4422-quirks");
	/* The background check would take the faults that are meant for a command. */
	dlp_set(&quirks, "reset_check_ms", "0");

	test_handshakes();
	test_quirks();
	test_dialects();
	if (!tap_debug_kernel() || tap_rounds(0, 1))
		test_long_waits();
	test_usb();
	test_faults();
	return tap_done();
}
