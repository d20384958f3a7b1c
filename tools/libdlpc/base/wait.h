/* SPDX-License-Identifier: MIT */
/*
 * The one clock, and the one way to wait: for descriptors, a deadline or a cancel.
 * Nothing here sets a message or uses the heap, so dlpctl and a forked keeper use it too.
 */
#ifndef LIBDLPC_BASE_WAIT_H
#define LIBDLPC_BASE_WAIT_H

#include <poll.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/eventfd.h>

#define US_PER_MS INT64_C(1000)
#define US_PER_S INT64_C(1000000)
#define NS_PER_US 1000

/* Deadlines are times of dlpc_now_us(). One has always passed, and the other never does. */
#define DLPC_AT_ONCE 0
#define DLPC_NEVER INT64_MAX

#define DLPC_WAIT_MAX_FDS 3

/**
 * struct dlpc_cancel - A request to stop, which wakes whoever waits
 * @pending: it was raised, and has not been taken
 * @event: the eventfd that wakes the waiter. It carries no state, since a child
 *	   of fork() shares it and must not cancel its parent.
 * @parent: a cancel that counts as this one too, and owns @event; or NULL
 */
struct dlpc_cancel {
	atomic_bool pending;
	int event;
	struct dlpc_cancel *parent;
};

/**
 * dlpc_now_us() - Read CLOCK_MONOTONIC
 *
 * Return: microseconds.
 */
int64_t dlpc_now_us(void);

static inline int64_t dlpc_after_ms(int64_t ms)
{
	return dlpc_now_us() + ms * US_PER_MS;
}

/**
 * dlpc_event_open() - Make an eventfd, for eventfd_write() and dlpc_wait_event()
 *
 * Return: the descriptor or a negative errno.
 */
int dlpc_event_open(void);

/**
 * dlpc_cancel_init() - Set up a cancel that has not been raised
 * @cancel: the cancel, for dlpc_cancel_destroy()
 * @parent: one that outlasts it, or NULL
 *
 * Return: 0 or a negative errno.
 */
int dlpc_cancel_init(struct dlpc_cancel *cancel, struct dlpc_cancel *parent);

/**
 * dlpc_cancel_destroy() - Undo dlpc_cancel_init()
 * @cancel: the cancel
 */
void dlpc_cancel_destroy(struct dlpc_cancel *cancel);

/**
 * dlpc_cancel_raise() - Ask to stop; safe on any thread, and in a signal handler
 * @cancel: the cancel
 */
void dlpc_cancel_raise(struct dlpc_cancel *cancel);

/**
 * dlpc_cancel_take() - Clear a cancel and its parent
 * @cancel: the cancel, or NULL
 *
 * Return: true if either was pending.
 */
bool dlpc_cancel_take(struct dlpc_cancel *cancel);

/**
 * dlpc_wait() - Wait until a descriptor is ready, the deadline passes or a cancel is pending
 * @fds: as for poll(); they are looked at once even if the deadline has passed
 * @count: 0 to DLPC_WAIT_MAX_FDS
 * @deadline_us: when to give up
 * @cancel: stays pending; or NULL for a wait that nothing may cut short
 *
 * A signal ends the wait only if its handler raises @cancel.
 *
 * Return: 0 if a descriptor is ready, -ETIMEDOUT, -ECANCELED, or an errno of ppoll().
 */
int dlpc_wait(struct pollfd *fds, unsigned int count, int64_t deadline_us,
	      const struct dlpc_cancel *cancel);

/* dlpc_wait() for one descriptor. */
static inline int dlpc_wait_fd(int fd, short events, int64_t deadline_us,
			       const struct dlpc_cancel *cancel)
{
	return dlpc_wait(&(struct pollfd){ .fd = fd, .events = events }, 1, deadline_us, cancel);
}

/* dlpc_wait() for a write to an eventfd, which is then forgotten. */
static inline int dlpc_wait_event(int event, int64_t deadline_us, const struct dlpc_cancel *cancel)
{
	const int err = dlpc_wait_fd(event, POLLIN, deadline_us, cancel);

	if (!err)
		eventfd_read(event, &(eventfd_t){ 0 });
	return err;
}

/* dlpc_wait() for the deadline alone. */
static inline void dlpc_sleep(int64_t deadline_us, const struct dlpc_cancel *cancel)
{
	dlpc_wait(NULL, 0, deadline_us, cancel);
}

#endif
