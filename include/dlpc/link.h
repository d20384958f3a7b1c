/* SPDX-License-Identifier: MIT */
/* Finding the SPI settings of a DLPC200 that does not answer. */
#ifndef DLPC_LINK_H
#define DLPC_LINK_H

#include <dlpc/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * struct dlpc_link_choice - One combination of SPI settings, and how it did
 * @properties: its device tree properties, with spaces between; "" for none
 * @present: the device is set up this way
 * @tried: false if the SPI host lacks the mode, or if the present settings work
 * @works: the chip answered every time
 */
struct dlpc_link_choice {
	const char *properties;
	bool present;
	bool tried;
	bool works;
};

typedef int dlpc_link_choice_fn(const struct dlpc_link_choice *choice, void *data);

/**
 * dlpc_find_link() - Try each SPI mode, order of bits and use of chip select
 * @device: the handle of a DLPC200
 * @choice: called for each combination, the plainest first; it returns 0 or a negative number
 * @data: passed to @choice
 *
 * It sends nothing that the chip could take for a command, and leaves the
 * settings as they were.
 *
 * Return: how many combinations work, or a negative errno.
 */
DLPC_API int dlpc_find_link(struct dlpc_device *device, dlpc_link_choice_fn *choice, void *data);

#ifdef __cplusplus
}
#endif

#endif
