// SPDX-License-Identifier: MIT
/*
 * A 32-bit program on the 64-bit kernel, with a DLPC4422.
 * runs: board
 * kernels: stock
 */
#include <errno.h>
#include <string.h>
#include <sys/ioctl.h>

#include "dlpc4422.h"

int main(void)
{
	struct dlpc_info info;
	struct dlp dlp;
	char reply[3];
	bool ok;

	tap_eq(sizeof(void *), 4, "this is a 32-bit program");
	dlp_open(&dlp, "dlpc4422-guide");
	tap_ok(ALL(!ioctl(dlp.fd, DLPC_IOC_INFO, &info), info.width == 1920, info.height == 1080),
	       "it gets the info");
	ok = ALL(!dlp_raw(&dlp, 0xd1, "abc", 3, reply, 3), !memcmp(reply, "abc", 3),
		 dlp.result.done == 3, dlp.result.status == 0x0701);
	tap_ok(ok, "sends a raw command and reads its reply");
	tap_ok(ALL(!dlp_reset(&dlp, 0), dlp_sim_number(&dlp, "resets") == 1), "resets the chip");
	tap_eq(dlp_raw(&dlp, 0x100, NULL, 0, NULL, 0), -ERANGE, "is refused");
	tap_has(dlp.result.message, "above 0xff", "and reads why");
	return tap_done();
}
