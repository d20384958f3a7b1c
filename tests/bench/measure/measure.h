/* SPDX-License-Identifier: MIT */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include "board.h"

/* A way to reach a DLPC200. Each function exits if the chip does not do as asked. */
struct way {
	void (*plane)(const uint8_t *pixels);
	void (*firmware)(const uint8_t *image);
	void (*step)(void);
};

/* Through /dev/dlpcN */
const struct way *driver_open(const struct board_device *device);
void driver_erase(uint32_t size);
void driver_reset(void);

/* Through spidev and a line of a GPIO character device */
const struct way *spidev_open(const char *spidev, const char *gpiochip, unsigned int line,
			      bool per_packet);

#endif
