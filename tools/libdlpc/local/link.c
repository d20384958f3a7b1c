// SPDX-License-Identifier: MIT
/* The search for a DLPC200's SPI settings, in the device tree's words. */
#include <errno.h>
#include <stdio.h>

#include "local.h"

static void name_properties(unsigned int settings, char *text, size_t size)
{
	snprintf(text, size, "%s%s%s%s", settings & DLPC_LINK_CPOL ? " spi-cpol" : "",
		 settings & DLPC_LINK_CPHA ? " spi-cpha" : "",
		 settings & DLPC_LINK_LSB_FIRST ? " ti,lsb-first" : "",
		 settings & DLPC_LINK_CS_PER_BYTE ? " ti,cs-per-byte" : "");
}

int dlpc_find_link(struct dlpc_device *device, dlpc_link_choice_fn *choice, void *data)
{
	struct dlpc_link_search search = {};
	int err = dlpc_need_model(device, "dlpc200", "search for SPI settings");

	if (err)
		return err;
	do {
		err = dlpc_local_ioctl(device, DLPC_IOC_FIND_LINK, &search.result,
				       "cannot search for SPI settings");
	} while (err == -EINTR);
	if (err)
		return err;

	for (unsigned int settings = 0; settings < DLPC_LINK_COMBINATIONS; settings++) {
		char text[64];
		const struct dlpc_link_choice one = {
			.properties = settings ? text + 1 : "",
			.present = settings == search.present,
			.tried = search.tried >> settings & 1,
			.works = search.working >> settings & 1,
		};

		name_properties(settings, text, sizeof(text));
		err = choice(&one, data);
		if (err)
			return err;
	}
	return __builtin_popcount(search.working);
}
