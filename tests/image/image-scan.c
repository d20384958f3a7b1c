// SPDX-License-Identifier: MIT
/*
 * Generated patterns, taken from a simulated DLPC200's mirrors and decoded.
 *
 * runs: board
 * kernels: stock
 */
#include "board.h"
#include "scan.h"

static struct board_device device;

static uint8_t *look(void)
{
	unsigned int width, height;

	return board_mirrors(&device, &width, &height);
}

int main(void)
{
	board_find(&device, "dlpc200-packet");
	scan_tests(&(struct scan_rig){ device.node, 1024, 768, false, look });
	return tap_done();
}
