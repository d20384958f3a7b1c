// SPDX-License-Identifier: MIT
/*
 * A 32-bit program on the 64-bit kernel.
 * runs: board
 */
#include <errno.h>
#include <sys/ioctl.h>

#include "dlpc200.h"

int main(void)
{
	const uint8_t *data = random_block(PLANE);
	static const struct dlpc_register registers[] = { { 0x10, 1 }, { 0x14, 0x64636261 } };
	struct dlpc_info info;
	struct chip chip;
	bool ok;

	tap_eq(sizeof(void *), 4, "this is a 32-bit program");
	chip_open(&chip, "dlpc200-packet");
	tap_ok(ALL(!ioctl(chip.fd, DLPC_IOC_INFO, &info), info.planes == 960), "it gets the info");
	ok = ALL(!chip_load(&chip, 1, 3, 1, data, 0),
		 sim_holds(&chip, "slots", 3 * PLANE, data, PLANE));
	tap_ok(ok, "loads a plane");
	tap_ok(ALL(!chip_order(&chip, 1, (const uint16_t[]){ 3 }, 1),
		   sim_number(&chip, "order") == 3),
	       "sets the order");
	tap_ok(ALL(!chip_do(&chip, DLPC_ACTION_STEP), sim_number(&chip, "steps") == 1), "steps");
	ok = ALL(!chip_list(&chip, DLPC_IOC_WRITE_REGISTERS, registers, 2),
		 sim_holds(&chip, "registers", 4 * 0x14, "abcd", 4));
	tap_ok(ok, "writes registers");
	ok = ALL(!chip_write(&chip, DLPC_IOC_WRITE_FLASH, PAGE, data, 300),
		 sim_holds(&chip, "flash", PAGE, data, 300));
	tap_ok(ok, "writes the flash");
	tap_eq(chip_load(&chip, 1, 960, 1, data, 0), -ERANGE, "is refused");
	tap_has(chip.result.message, "slots 0 to 959", "and reads why");
	return tap_done();
}
