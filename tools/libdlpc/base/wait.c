// SPDX-License-Identifier: MIT
#include <errno.h>
#include <time.h>
#include <unistd.h>

#include "wait.h"

/* ppoll() may oversleep by 1/200 of its time-out, so it is asked for a little less. */
#define SLACK_SHARE 128

int64_t dlpc_now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * US_PER_S + now.tv_nsec / NS_PER_US;
}

int dlpc_event_open(void)
{
	const int event = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);

	return event < 0 ? -errno : event;
}

int dlpc_cancel_init(struct dlpc_cancel *cancel, struct dlpc_cancel *parent)
{
	*cancel = (struct dlpc_cancel){
		.event = parent ? parent->event : dlpc_event_open(),
		.parent = parent,
	};
	return cancel->event < 0 ? cancel->event : 0;
}

void dlpc_cancel_destroy(struct dlpc_cancel *cancel)
{
	if (!cancel->parent)
		close(cancel->event);
}

void dlpc_cancel_raise(struct dlpc_cancel *cancel)
{
	const int saved = errno;

	cancel->pending = true;
	eventfd_write(cancel->event, 1);
	errno = saved;
}

bool dlpc_cancel_take(struct dlpc_cancel *cancel)
{
	bool pending = false;

	for (; cancel; cancel = cancel->parent)
		pending |= atomic_exchange(&cancel->pending, false);
	return pending;
}

static bool is_pending(const struct dlpc_cancel *cancel)
{
	while (cancel && !cancel->pending)
		cancel = cancel->parent;
	return cancel;
}

static int poll_for(struct pollfd *fds, unsigned int count, int64_t left_us)
{
	const int64_t time_us = left_us - left_us / SLACK_SHARE;
	const struct timespec time = { .tv_sec = (time_t)(time_us / US_PER_S),
				       .tv_nsec = (long)(time_us % US_PER_S * NS_PER_US) };

	return ppoll(fds, count, left_us == DLPC_NEVER ? NULL : &time, NULL) < 0 ? -errno : 0;
}

int dlpc_wait(struct pollfd *fds, unsigned int count, int64_t deadline_us,
	      const struct dlpc_cancel *cancel)
{
	struct pollfd all[DLPC_WAIT_MAX_FDS + 1];

	for (unsigned int i = 0; i < count; i++)
		all[i] = fds[i];
	all[count] = (struct pollfd){ .fd = cancel ? cancel->event : -1, .events = POLLIN };

	while (!is_pending(cancel)) {
		/* The clock is read first: this process may be stopped while an answer comes. */
		const int64_t now_us = dlpc_now_us();
		int64_t left_us = deadline_us > now_us ? deadline_us - now_us : 0;
		bool ready = false;
		int err;

		if (deadline_us == DLPC_NEVER)
			left_us = DLPC_NEVER;
		err = poll_for(all, count + 1, left_us);
		if (err == -EINTR)
			continue;
		if (err)
			return err;
		if (all[count].revents)
			eventfd_read(all[count].fd, &(eventfd_t){ 0 });
		for (unsigned int i = 0; i < count; i++) {
			fds[i].revents = all[i].revents;
			ready |= all[i].revents != 0;
		}
		if (ready)
			return 0;
		if (!left_us)
			return -ETIMEDOUT;
	}
	return -ECANCELED;
}
