// SPDX-License-Identifier: MIT
/*
 * Store two patterns in a DLPC200 and show one after the other, with no library.
 *
 *	cc ioctl.c -o ioctl
 *	echo internal_trigger >/sys/class/dlpc/dlpc0/source
 *	./ioctl /dev/dlpc0
 */
#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/dlpc.h>

/* Every request but DLPC_IOC_INFO starts with its result, which explains a failure. */
static void call(int fd, unsigned long request, struct dlpc_result *result)
{
	if (ioctl(fd, request, result) < 0)
		err(1, "%s", *result->message ? result->message : "ioctl");
}

int main(int argc, char **argv)
{
	static uint8_t planes[2][DLPC200_PLANE_SIZE];
	static const uint16_t entries[] = { 0, 1 };
	struct dlpc_load load = {
		.data = (uintptr_t)planes,
		.size = sizeof(planes),
		.width = DLPC200_WIDTH,
		.height = DLPC200_HEIGHT,
		.depth = 1,
		.count = 2,
	};
	struct dlpc_order order = { .entries = (uintptr_t)entries, .count = 2, .depth = 1 };
	struct dlpc_control first = { .action = DLPC_ACTION_FIRST };
	struct dlpc_control step = { .action = DLPC_ACTION_STEP };
	int fd;

	if (argc != 2)
		errx(2, "name a device, such as /dev/dlpc0");
	fd = open(argv[1], O_RDWR);
	if (fd < 0)
		err(1, "%s", argv[1]);

	/* The top half; then stripes, lit on the left, since the lowest bit is leftmost. */
	memset(planes[0], 0xff, DLPC200_PLANE_SIZE / 2);
	memset(planes[1], 0x0f, DLPC200_PLANE_SIZE);

	call(fd, DLPC_IOC_LOAD, &load.result);
	printf("stored %u patterns\n", load.result.done);
	call(fd, DLPC_IOC_ORDER, &order.result);
	call(fd, DLPC_IOC_CONTROL, &first.result);
	sleep(1);
	call(fd, DLPC_IOC_CONTROL, &step.result);
	return close(fd) ? 1 : 0;
}
