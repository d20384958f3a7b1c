// SPDX-License-Identifier: MIT
/*
 * Events and schedules, compared with what the simulators recorded.
 * runs: board
 * timeout: 900
 */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "events.h"

struct rig rig;
int fd = -1;
struct dlpc_event event;

int open_listener(int flags, uint32_t types, uint32_t size)
{
	struct dlpc_listen request = { .types = types, .size = size };
	const int file = open(rig.at.node, flags);

	if (ioctl(file, DLPC_IOC_LISTEN, &request))
		tap_bail("cannot listen: %m: %s", request.result.message);
	return file;
}

void use(enum rig_kind kind)
{
	static const uint16_t entries[] = { 0, 1, 2 };
	struct dlpc_order order = { .entries = (uintptr_t)entries, .count = 3, .depth = 1 };

	close(fd);
	if (rig.wiring)
		rig_stop(&rig);
	rig_start(&rig, kind);
	if (rig.wiring->dlpc200) {
		rig_knob(&rig, "late_frames", 2);
		if (rig_ioctl(&rig, DLPC_IOC_ORDER, &order))
			tap_bail("cannot set the order: %s", rig.result.message);
	}
	fd = open_listener(O_RDWR | O_NONBLOCK, ~0U, 0);
}

int call(unsigned long request, void *argument)
{
	const int ret = ioctl(fd, request, argument) ? -errno : 0;

	rig.result = *(const struct dlpc_result *)argument;
	return ret;
}

bool await(enum dlpc_event_type type)
{
	while (poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, 30000) == 1 &&
	       read(fd, &event, sizeof(event)) == sizeof(event))
		if (event.type == type)
			return true;
	tap_diag("no event of type %u came", type);
	return false;
}

unsigned int drain(enum dlpc_event_type type)
{
	struct dlpc_event found;
	unsigned int count = 0;

	while (read(fd, &found, sizeof(found)) == sizeof(found))
		count += found.type == type;
	return count;
}

int main(void)
{
	test_reading();
	test_kinds();
	test_schedules();
	close(fd);
	rig_stop(&rig);
	return tap_done();
}
