// SPDX-License-Identifier: MIT
/* Asking for events, reading them, and each kind of them. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "events.h"

#define TRIGGERS (1U << DLPC_EVENT_TRIGGER)

static bool fails_to_read(int file, size_t size, int err)
{
	return read(file, &event, size) < 0 && errno == err;
}

static int ready_for(int file)
{
	struct pollfd wanted = { .fd = file, .events = POLLIN };

	poll(&wanted, 1, 0);
	return wanted.revents;
}

static void pulse(unsigned int count)
{
	while (count--) {
		rig_knob(&rig, "trigger_in", 1);
		if (!await(DLPC_EVENT_TRIGGER))
			tap_bail("an edge got lost");
	}
}

static void test_asking(void)
{
	const int unasked = open(rig.at.node, O_RDWR);
	const int writer = open(rig.at.node, O_WRONLY);
	struct dlpc_listen request = { .types = ~0U, .size = DLPC_EVENTS_MAX + 1 };

	pulse(1);
	check(ALL(fails_to_read(unasked, sizeof(event), EINVAL), ready_for(unasked) == POLLIN),
	      "a file that has not asked gets no event, and reads as it always did");
	check(ALL(call(DLPC_IOC_LISTEN, &request) == -ERANGE, strstr(rig.result.message, "65536")),
	      "a queue has a limit");
	request.size = 0;
	check(ALL(ioctl(writer, DLPC_IOC_LISTEN, &request), errno == EBADF),
	      "listening needs a file that can read");
	check(ALL(!call(DLPC_IOC_LISTEN, &request), request.types == 0xffe),
	      "the driver tells which types it knows");
	check(ALL(fails_to_read(fd, sizeof(event), EAGAIN), !ready_for(fd),
		  fails_to_read(fd, sizeof(event) - 1, EINVAL)),
	      "an empty queue is not ready, and half an event is refused");
	close(unasked);
	close(writer);
}

static void test_queues(void)
{
	const int small = open_listener(O_RDONLY | O_NONBLOCK, TRIGGERS, 4);
	const int large = open_listener(O_RDONLY, TRIGGERS, 0);
	const int waiter = epoll_create1(0);
	struct epoll_event ready = { .events = EPOLLIN };
	struct dlpc_event events[16];

	check(ALL(!epoll_ctl(waiter, EPOLL_CTL_ADD, large, &ready),
		  !epoll_wait(waiter, &ready, 1, 0)),
	      "epoll takes the file");
	rig_light(&rig, true);
	rig_light(&rig, false);
	pulse(10);
	check(epoll_wait(waiter, &ready, 1, 0) == 1, "and tells of an event");
	check(ALL(read(large, events, sizeof(events)) == 10 * sizeof(event), events[0].seqno == 1,
		  events[9].seqno == 10, events[9].type == DLPC_EVENT_TRIGGER),
	      "each file has its own queue, of the types that it asked for");
	check(ALL(read(small, events, sizeof(events)) == 4 * sizeof(event), events[0].seqno == 7,
		  events[3].time_ns == event.time_ns),
	      "a full one drops its oldest, which leaves a gap");
	check(ALL(!ioctl(small, DLPC_IOC_LISTEN, &(struct dlpc_listen){}),
		  fails_to_read(small, sizeof(event), EINVAL)),
	      "a file can stop listening");
	close(waiter);
	close(small);
	close(large);
}

static int read_until_gone(void *file)
{
	return read(*(int *)file, &event, sizeof(event)) < 0 ? -errno : 0;
}

static void test_unbinding(void)
{
	const int old = dup(fd);
	int blocking = open_listener(O_RDONLY, TRIGGERS, 0);
	const pid_t reader = job_start(read_until_gone, &blocking);

	usleep(200000);
	use(RIG_LEDS);
	check(job_wait(reader) == -ENODEV, "unbinding wakes a reader");
	close(fd);
	fd = old;
	check(ALL(await(DLPC_EVENT_GONE), fails_to_read(fd, sizeof(event), ENODEV),
		  ready_for(fd) & POLLHUP),
	      "the last event says so, and then the file hangs up");
	close(blocking);
}

void test_reading(void)
{
	use(RIG_LEDS);
	test_asking();
	test_queues();
	test_unbinding();
}

/* Whether the next event of that type happened since then */
static bool happens(enum dlpc_event_type type, int64_t since)
{
	return ALL(await(type), (int64_t)event.time_ns >= since,
		   (int64_t)event.time_ns <= rig_now());
}

static bool is_named(enum dlpc_event_type type, const char *name)
{
	return ALL(await(type), !strcmp(event.name, name));
}

static void test_light(void)
{
	const int64_t before = rig_now();

	rig_light(&rig, true);
	check(happens(DLPC_EVENT_LIGHT_ON, before), "light is an event");
	rig_light(&rig, false);
	rig_light(&rig, false);
	check(ALL(happens(DLPC_EVENT_LIGHT_OFF, (int64_t)event.time_ns),
		  !drain(DLPC_EVENT_LIGHT_OFF)),
	      "so is dark, once");
	check(ALL(!rig_expose(&rig, 300 * RIG_MS), happens(DLPC_EVENT_EXPOSED, before),
		  event.lit_ns == rig.lit_ns, !event.error, !event.flags, event.step == 1,
		  !drain(DLPC_EVENT_SCHEDULE_END)),
	      "and another's exposure, with its length");
	rig_set(&rig, "inhibited", "1");
	rig_set(&rig, "inhibited", "0");
	check(ALL(is_named(DLPC_EVENT_LATCH, "user"), is_named(DLPC_EVENT_LATCH, "none")),
	      "and the latch, with its cause");
}

static void test_resets(void)
{
	rig_light(&rig, true);
	rig_event(&rig, "reset");
	check(is_named(DLPC_EVENT_RESET, "unexpected"), "a reset that nobody asked for is told");
	rig_set(&rig, "reset", "1");
	check(is_named(DLPC_EVENT_RESET, "requested"), "so is one that was asked for");
}

static bool steps_to(const char *action, int position)
{
	return ALL(!rig_set(&rig, action, "1"), await(DLPC_EVENT_STEP), event.position == position,
		   rig_get(&rig, "position") == position, rig_sim(&rig, "position") == position);
}

static void test_position(void)
{
	const int64_t before = rig_now();

	check(ALL(rig_get(&rig, "position") == -ENODATA, rig_get(&rig, "order_count") == 3),
	      "the position is not invented");
	check(ALL(steps_to("first", 0), steps_to("step", 1), steps_to("step", 2),
		  steps_to("step", 0)),
	      "each step tells its place in the order");
	rig_set(&rig, "play", "1");
	check(ALL(rig_get(&rig, "position") == -ENODATA, !rig_set(&rig, "step", "1"),
		  await(DLPC_EVENT_STEP), event.position == DLPC_NO_POSITION),
	      "it is not known once the chip has stepped by itself");
	rig_set(&rig, "play_once", "1");
	check(ALL(happens(DLPC_EVENT_PASS_END, before), event.flags == DLPC_EVENT_UPPER_BOUND,
		  !strcmp(board_state(&rig.at, "display"), "stopped")),
	      "the end of a single pass comes once it is over");
	rig_set(&rig, "first", "1");
}

void test_kinds(void)
{
	for (enum rig_kind kind = 0; kind < rig_kinds(); kind++) {
		use(kind);
		test_light();
	}

	use(RIG_LEDS);
	test_position();
	rig_knob(&rig, "fault/dad", 1);
	check(ALL(rig_get(&rig, "fault/dad") == 1, rig_get(&rig, "fault/dad") == 1,
		  is_named(DLPC_EVENT_FAULT, "fault/dad"), !drain(DLPC_EVENT_FAULT)),
	      "a fault is told once, by its name");
	rig_knob(&rig, "fault/dad", 0);
	test_resets();
	check(rig_get(&rig, "position") == -ENODATA, "a reset loses the position");

	use(RIG_LINE);
	pulse(1);
	check(ALL((int64_t)event.time_ns >= rig_sim(&rig, "trigger_in_ns"),
		  (int64_t)event.time_ns < rig_now(), !drain(DLPC_EVENT_TRIGGER)),
	      "a pulse is one event, with the time of its edge");
	test_resets();
}
