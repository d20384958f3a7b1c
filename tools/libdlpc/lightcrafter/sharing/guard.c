// SPDX-License-Identifier: MIT
/* The guard process: its main loop and its exposures. All signals are blocked in it. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "guard.h"
#include "light.h"

/* How often an exposure checks whether another program is putting the light out. */
#define OFF_CHECK_US 2000
/* Each try to put the light out lasts one time-out, so ten minutes in all by default. */
#define OFF_TRIES 120U

enum watched {
	CONTROL,
	OWNER,
	SIGNALS,
	WATCHED
};

/**
 * struct guard - The guard
 * @dev: its copy of the handle
 * @fds: what it watches
 * @socket: the owner's latest connection to the module, or -1
 * @leased: the owner holds a lease
 * @deadline_us: the lease's
 * @orphaned: the owner is gone, or the guard was told to end
 * @cancelled: the owner wants the exposure ended
 * @exposure_us: the length of an exposure that is yet to be made, or 0
 * @tries: how many more times to try putting the light out; 0 if that is not due
 */
struct guard {
	struct dlpc_device *dev;
	struct pollfd fds[WATCHED];
	int socket;
	bool leased;
	int64_t deadline_us;
	bool orphaned;
	bool cancelled;
	int64_t exposure_us;
	unsigned int tries;
};

static void report(const struct guard *guard, int err, int64_t lit_us)
{
	struct lc_report report = { .err = err, .lit_us = lit_us };

	snprintf(report.message, sizeof(report.message), "%s", err ? dlpc_error() : "");
	send(guard->fds[CONTROL].fd, &report, sizeof(report), MSG_NOSIGNAL | MSG_DONTWAIT);
}

/* A stopped owner, or a worker of a dead one, would keep the module's one connection. */
static void forget_socket(struct guard *guard, bool cut)
{
	static const struct sockaddr nowhere = { .sa_family = AF_UNSPEC };

	if (guard->socket < 0)
		return;
	/* Unlike shutdown(), this also frees a module that is stuck in a long answer. */
	if (cut && connect(guard->socket, &nowhere, sizeof(nowhere)))
		shutdown(guard->socket, SHUT_RDWR);
	close(guard->socket);
	guard->socket = -1;
}

static void obey(struct guard *guard, const struct lc_order *order)
{
	switch (order->kind) {
	case LC_ORDER_LEASE:
		guard->leased = true;
		guard->deadline_us = order->time_us ? order->time_us : DLPC_NEVER;
		break;
	case LC_ORDER_RELEASE:
		guard->leased = false;
		guard->deadline_us = DLPC_NEVER;
		guard->tries = 0;
		break;
	case LC_ORDER_EXPOSE:
		guard->exposure_us = order->time_us;
		guard->cancelled = false;
		break;
	case LC_ORDER_CANCEL:
		guard->cancelled = true;
		break;
	}
}

/* Reads all queued orders, so that a release counts even if the owner has exited since. */
static void take_messages(struct guard *guard)
{
	for (;;) {
		struct lc_order order;
		union {
			struct cmsghdr header;
			char room[CMSG_SPACE(sizeof(int))];
		} extra;
		struct iovec data = { .iov_base = &order, .iov_len = sizeof(order) };
		struct msghdr message = { .msg_iov = &data,
					  .msg_iovlen = 1,
					  .msg_control = &extra,
					  .msg_controllen = sizeof(extra) };
		const ssize_t got = recvmsg(guard->fds[CONTROL].fd, &message, MSG_DONTWAIT);

		/* If the owner exited with a report unread, this comes before its last orders. */
		if (got < 0 && errno == ECONNRESET)
			continue;
		if (got <= 0) {
			guard->orphaned |= !got || errno != EAGAIN;
			return;
		}
		if (CMSG_FIRSTHDR(&message)) {
			forget_socket(guard, false);
			memcpy(&guard->socket, CMSG_DATA(&extra.header), sizeof(int));
		} else if (got == sizeof(order)) {
			obey(guard, &order);
		}
	}
}

static void watch(struct guard *guard, int64_t until_us)
{
	if (dlpc_wait(guard->fds, WATCHED, until_us, NULL))
		return;
	take_messages(guard);
	if (guard->fds[OWNER].revents || guard->fds[SIGNALS].revents)
		guard->orphaned = true;
}

static int put_out(struct guard *guard, const struct lc_currents *lit)
{
	struct lc_module *module = guard->dev->priv;
	const bool failed_before = guard->tries < OFF_TRIES;
	int err;

	forget_socket(guard, true);
	err = dlpc_lc_light_off(guard->dev, lit);
	dlpc_lc_disconnect(&module->link);
	guard->tries = err ? guard->tries - 1 : 0;
	if (err && !failed_before)
		dlpc_lc_record_log(&module->record, dlpc_error());
	else if (err && !guard->tries)
		dlpc_lc_record_log(&module->record, "the guard has given up");
	else if (!err && failed_before)
		dlpc_lc_record_log(&module->record, "the light is out now");
	return err;
}

/* Return: NULL once the time is up, or why the exposure must end before that. */
static const char *keep_time(struct guard *guard, int64_t end_us, int64_t off_us)
{
	const struct lc_module *module = guard->dev->priv;

	for (;;) {
		const int64_t now_us = dlpc_now_us();

		if (dlpc_lc_recall(&module->record, light).off_us != off_us ||
		    dlpc_lc_is_locked(&module->record, LC_LOCK_OFF))
			return "another program put the light out";
		if (now_us >= end_us)
			return NULL;
		if (guard->cancelled || guard->orphaned)
			return "interrupted";
		if (now_us >= guard->deadline_us)
			return "the lease ran out";
		watch(guard, end_us - now_us < OFF_CHECK_US ? end_us : now_us + OFF_CHECK_US);
	}
}

/*
 * The time runs from the sending of one command to that of the other, as the
 * module takes equally long over each. The connection is kept for the second.
 */
static int shine(struct guard *guard, const struct lc_currents *currents, int64_t time_us,
		 int64_t *lit_us)
{
	struct lc_module *module = guard->dev->priv;
	const int64_t off_us = dlpc_lc_recall(&module->record, light).off_us;
	const char *early = NULL;
	char why[256] = "";
	int64_t start_us;
	int err, off_err;
	bool lit;

	err = dlpc_lc_write_currents(guard->dev, currents);
	lit = !err || module->link.unsure;
	start_us = module->link.sent_us;
	if (err)
		snprintf(why, sizeof(why), "%s", dlpc_error());
	else
		early = keep_time(guard, start_us + time_us, off_us);

	guard->tries = OFF_TRIES;
	off_err = put_out(guard, currents);
	if (lit)
		*lit_us = (off_err ? dlpc_now_us() : module->dark_us) - start_us;
	if (off_err)
		return dlpc_advise(off_err, "the guard goes on trying");
	if (early)
		return dlpc_fail(-ECANCELED, "%s", early);
	return err ? dlpc_fail(err, "%s", why) : 0;
}

static int expose(struct guard *guard, int64_t time_us, int64_t *lit_us)
{
	struct lc_module *module = guard->dev->priv;
	struct lc_currents currents;
	int ret;

	dlpc_lc_yield_to_off(module);
	module->urgent = true;
	ret = dlpc_lc_read_currents(guard->dev, &currents);
	if (ret < 0)
		return ret;
	if (!dlpc_lc_has_current(&currents))
		return dlpc_lc_nothing_to_light();
	/* Getting the connection may have taken a while. */
	watch(guard, DLPC_AT_ONCE);
	if (!guard->cancelled && !guard->orphaned && dlpc_now_us() < guard->deadline_us)
		return shine(guard, &currents, time_us, lit_us);
	guard->tries = OFF_TRIES;
	ret = put_out(guard, &currents);
	return ret ? ret : dlpc_fail(-ECANCELED, "interrupted");
}

static void serve_exposure(struct guard *guard)
{
	struct lc_module *module = guard->dev->priv;
	const int64_t time_us = guard->exposure_us;
	int64_t lit_us = 0;
	int err;

	guard->exposure_us = 0;
	dlpc_lc_set_lock(&module->record, LC_LOCK_LEASE, true);
	err = expose(guard, time_us, &lit_us);
	module->urgent = false;
	dlpc_lc_disconnect(&module->link);
	dlpc_lc_set_lock(&module->record, LC_LOCK_LEASE, false);
	report(guard, err, lit_us);
}

/* A service that is stopped, or a host that shuts down, sends these to every process. */
static int catch_signals(void)
{
	sigset_t set;

	sigemptyset(&set);
	sigaddset(&set, SIGTERM);
	sigaddset(&set, SIGINT);
	sigaddset(&set, SIGHUP);
	return signalfd(-1, &set, 0);
}

void dlpc_lc_guard_run(struct dlpc_device *dev, int control, int owner)
{
	struct guard guard = {
		.dev = dev,
		.fds = { [CONTROL] = { .fd = control, .events = POLLIN },
			 [OWNER] = { .fd = owner, .events = POLLIN },
			 [SIGNALS] = { .fd = catch_signals(), .events = POLLIN } },
		.socket = -1,
		.deadline_us = DLPC_NEVER,
	};

	report(&guard, 0, 0);
	while (!guard.orphaned || guard.leased || guard.tries) {
		watch(&guard, guard.tries || guard.orphaned ? DLPC_AT_ONCE : guard.deadline_us);
		if (guard.leased && (guard.orphaned || dlpc_now_us() >= guard.deadline_us)) {
			guard.leased = !guard.orphaned;
			guard.deadline_us = DLPC_NEVER;
			guard.cancelled = true;
			guard.tries = OFF_TRIES;
		}
		if (guard.tries)
			put_out(&guard, NULL);
		if (guard.exposure_us)
			serve_exposure(&guard);
	}
}
