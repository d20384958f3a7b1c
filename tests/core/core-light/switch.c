// SPDX-License-Identifier: MIT
/* The attribute, and the arguments of the ioctls. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "light.h"

/* Whether poll() wakes, after which the attribute gives this. */
static bool wakes_with(int fd, char value)
{
	struct pollfd file = { .fd = fd, .events = POLLPRI };
	char text = 0;

	return ALL(poll(&file, 1, 60000) == 1, pread(fd, &text, 1, 0) == 1, text == value);
}

void test_switch(void)
{
	char path[128], text;
	pid_t job;
	int fd;

	snprintf(path, sizeof(path), "%s/light", chip.at.sysfs);
	fd = open(path, O_RDONLY);
	tap_ok(ALL(read(fd, &text, 1) == 1, text == '0', !shines()), "it starts dark");
	tap_ok(ALL(!set("light", 1), shines(), wakes_with(fd, '1')),
	       "1 lights it, and wakes poll()");
	tap_ok(ALL(!set("light", 0), !shines(), wakes_with(fd, '0')), "0 puts it out, likewise");
	close(fd);
	tap_ok(ALL(!set_light(0), !set_light(1), chip.result.done == 1, shines()),
	       "going dark twice does not lose what was lit");

	close(open(chip.at.node, O_RDWR));
	tap_ok(ALL(shines(), reported() == 1), "closing a file without a lease leaves it alone");
	set_light(0);

	job = start_exposure(HOUR);
	tap_ok(ALL(set_light(1) == -EBUSY, expose(HOUR) == -EBUSY, shines()),
	       "an exposure has the light to itself");
	set_light(0);
	job_wait(job);
}

static void refused(unsigned long request, void *argument, int err, const char *words)
{
	const int ret = chip_ioctl(&chip, request, argument);

	if (!tap_ok(ALL(ret == -err, strstr(chip.result.message, words), !*sim_log(&chip, 1)),
		    "a refusal, with nothing sent: %s", words))
		tap_diag("got %d: %s", ret, chip.result.message);
}

void test_arguments(void)
{
	struct dlpc_expose check = { .time_ns = HOUR, .flags = DLPC_EXPOSE_CHECK };
	const int writable = chip.fd;

	sim_clear(&chip);
	refused(DLPC_IOC_LIGHT, &(struct dlpc_set_light){ .on = 2 }, EINVAL, "0 or 1, not 2");
	refused(DLPC_IOC_LIGHT, &(struct dlpc_set_light){ .reserved = 1 }, EINVAL, "reserved");
	refused(DLPC_IOC_LEASE, &(struct dlpc_lease){ .flags = 2 }, EINVAL, "unknown flag");
	refused(DLPC_IOC_LEASE, &(struct dlpc_lease){ .timeout_ns = 1, .flags = DLPC_LEASE_END },
		EINVAL, "takes no time-out");
	refused(DLPC_IOC_LEASE, &(struct dlpc_lease){ .timeout_ns = UINT64_MAX }, ERANGE,
		"time-out is at most 24 hours");
	refused(DLPC_IOC_EXPOSE, &(struct dlpc_expose){ .time_ns = HOUR, .flags = 2 }, EINVAL,
		"unknown flag");
	refused(DLPC_IOC_EXPOSE, &(struct dlpc_expose){ .time_ns = 999000 }, ERANGE,
		"999 us is too short");
	refused(DLPC_IOC_EXPOSE, &(struct dlpc_expose){ .time_ns = DLPC_LIGHT_MAX_NS + 1 }, ERANGE,
		"takes at most 24 hours");
	tap_ok(ALL(!chip_ioctl(&chip, DLPC_IOC_EXPOSE, &check), !*sim_log(&chip, 1)),
	       "a time can be checked without exposing");

	chip.fd = open(chip.at.node, O_RDONLY);
	tap_ok(ALL(set_light(0) == -EBADF, lease(0, 0) == -EBADF, expose(MS) == -EBADF),
	       "a reader can neither switch, lease nor expose");
	close(chip.fd);
	chip.fd = writable;
}
