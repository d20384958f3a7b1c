// SPDX-License-Identifier: MIT
/*
 * Flash what is on the mirrors three times, half a second apart, and print when
 * each flash began. The kernel keeps the times; this program only waits in epoll,
 * where it could wait for a camera's descriptor too. It needs no library.
 *
 *	cc events.c -o events
 *	./events /dev/dlpc0
 */
#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/dlpc.h>

#define MS 1000000ULL

/* The argument of each ioctl begins with its result. */
static void call(int fd, unsigned long request, struct dlpc_result *result)
{
	if (ioctl(fd, request, result) < 0)
		err(1, "%s", result->message);
}

int main(int argc, char **argv)
{
	const struct dlpc_step step = {
		.wait_ns = 500 * MS,
		.time_ns = 100 * MS,
		.flags = DLPC_STEP_PERIOD,
	};
	struct dlpc_schedule schedule = {
		.steps = (uintptr_t)&step,
		.count = 1,
		.rounds = 3,
		.tolerance_ns = 400 * MS,
	};
	struct dlpc_listen listen = {
		.types = 1 << DLPC_EVENT_EXPOSED | 1 << DLPC_EVENT_SCHEDULE_END,
	};
	struct epoll_event ready = { .events = EPOLLIN };
	struct dlpc_schedule_end end = {};
	struct dlpc_event event = {};
	const int fd = open(argc > 1 ? argv[1] : "/dev/dlpc0", O_RDWR);
	const int waiter = epoll_create1(0);

	if (fd < 0 || epoll_ctl(waiter, EPOLL_CTL_ADD, fd, &ready))
		err(1, "cannot use the device");
	call(fd, DLPC_IOC_LISTEN, &listen.result);
	call(fd, DLPC_IOC_SCHEDULE, &schedule.result);

	while (event.type != DLPC_EVENT_SCHEDULE_END) {
		if (epoll_wait(waiter, &ready, 1, -1) < 0)
			continue;
		if (read(fd, &event, sizeof(event)) < 0)
			err(1, "cannot read an event");
		if (event.type == DLPC_EVENT_EXPOSED && !event.error)
			printf("flash %u began at %llu ns\n", event.step,
			       (unsigned long long)event.start_ns);
	}
	call(fd, DLPC_IOC_SCHEDULE_END, &end.result);
	return 0;
}
