// SPDX-License-Identifier: MIT
/* Plugs the spare DLPC4422 in, and stays in the background as its cable. */
#include <unistd.h>

#include "dlpc4422.h"

int main(void)
{
	static struct dlp usb;

	if (daemon(0, 0))
		tap_bail("cannot go into the background: %m");
	dlp_plug(&usb);
	return pause();
}
