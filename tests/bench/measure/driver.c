// SPDX-License-Identifier: MIT
/* The work, done by the driver. */
#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>

#include <linux/dlpc.h>

#include "measure.h"

static int fd;

/* Every request starts with its result. */
static void call(unsigned long command, struct dlpc_result *request)
{
	if (ioctl(fd, command, request))
		err(EXIT_FAILURE, "%s", request->message);
}

static void plane(const uint8_t *pixels)
{
	struct dlpc_load load = {
		.data = (uintptr_t)pixels,
		.size = DLPC200_PLANE_SIZE,
		.width = DLPC200_WIDTH,
		.height = DLPC200_HEIGHT,
		.depth = 1,
		.count = 1,
	};

	call(DLPC_IOC_LOAD, &load.result);
}

static void firmware(const uint8_t *image)
{
	struct dlpc_write write = { .data = (uintptr_t)image, .size = DLPC200_FIRMWARE_SIZE };

	call(DLPC_IOC_WRITE_FIRMWARE, &write.result);
}

static void step(void)
{
	struct dlpc_control control = { .action = DLPC_ACTION_STEP };

	call(DLPC_IOC_CONTROL, &control.result);
}

void driver_erase(uint32_t size)
{
	struct dlpc_erase erase = { .size = size };

	call(DLPC_IOC_ERASE_FLASH, &erase.result);
}

void driver_reset(void)
{
	struct dlpc_reset reset = {};

	call(DLPC_IOC_RESET, &reset.result);
}

const struct way *driver_open(const struct board_device *device)
{
	static const struct way way = { plane, firmware, step };

	fd = open(device->node, O_RDWR);
	if (fd < 0)
		err(EXIT_FAILURE, "%s", device->node);
	return &way;
}
