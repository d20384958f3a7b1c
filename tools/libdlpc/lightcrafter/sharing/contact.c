// SPDX-License-Identifier: MIT
/* A handle's connection to the module's keeper: finding or starting it, requests and reports. */
#include <errno.h>
#include <sys/param.h>
#include <unistd.h>

#include "module.h"

/* Starting a keeper does not involve the module, so the handle's time-out does not apply. */
#define START_TIMEOUT_MS 30000
#define GREETING_TIMEOUT_MS 3000
/* A keeper answers a greeting at once, whatever it is doing, unless it has been stopped. */
#define NUDGE_MS 250
#define RETRY_PAUSE_MS 2
#define LEAVE_TIMEOUT_MS 200
/* How many time-outs a request may need: to wait in line, connect, read, light and go dark. */
#define REQUEST_TIMEOUTS 10
#define ERRNO_MAX 4095

static void hang_up(struct lc_contact *contact)
{
	if (contact->fd >= 0)
		close(contact->fd);
	contact->fd = -1;
}

/* @size bytes of the link's packet go with it, and so does @passed unless it is -1. */
static bool send_request(struct lc_module *module, struct lc_request request, size_t size,
			 int passed)
{
	union {
		char room[CMSG_SPACE(sizeof(int))];
		struct cmsghdr header;
	} extra = { 0 };
	struct iovec parts[] = {
		{ .iov_base = &request, .iov_len = sizeof(request) },
		{ .iov_base = module->link.packet, .iov_len = size },
	};
	struct msghdr message = { .msg_iov = parts, .msg_iovlen = ARRAY_SIZE(parts) };

	request.version = LC_PROTOCOL_VERSION;
	request.timeout_ms = module->link.timeout_ms;
	request.timeouts = MAX(request.timeouts, 1);
	if (passed >= 0) {
		extra.header.cmsg_len = CMSG_LEN(sizeof(int));
		extra.header.cmsg_level = SOL_SOCKET;
		extra.header.cmsg_type = SCM_RIGHTS;
		memcpy(CMSG_DATA(&extra.header), &passed, sizeof(int));
		message.msg_control = &extra;
		message.msg_controllen = sizeof(extra);
	}
	return sendmsg(module->contact.fd, &message, MSG_NOSIGNAL) > 0;
}

static bool is_sound(struct lc_report *report)
{
	report->message[sizeof(report->message) - 1] = '\0';
	for (char *at = report->message; *at; at++)
		if (*at < ' ' || *at > '~')
			*at = '?';
	return report->err <= 0 && report->err >= -ERRNO_MAX &&
	       dlpc_lc_record_is_valid(&report->record);
}

/* Continues the keeper, in case it was stopped along with the program that forked it. */
static void nudge(const struct lc_contact *contact)
{
	if (contact->keeper > 0)
		kill(contact->keeper, SIGCONT);
}

static int wait_for_report(struct lc_module *module, int64_t give_up,
			   const struct dlpc_cancel *cancel)
{
	const struct lc_contact *contact = &module->contact;
	int err = dlpc_wait_fd(contact->fd, POLLIN, MIN(dlpc_after_ms(NUDGE_MS), give_up), cancel);

	if (err == -ETIMEDOUT) {
		nudge(contact);
		err = dlpc_wait_fd(contact->fd, POLLIN, give_up, cancel);
	}
	if (err != -ECANCELED)
		return err;
	send_request(module, (struct lc_request){ .kind = LC_REQUEST_CANCEL }, 0, -1);
	nudge(contact);
	return dlpc_wait_fd(contact->fd, POLLIN, give_up, NULL);
}

static int lose(struct lc_module *module, int err)
{
	hang_up(&module->contact);
	module->report = (struct lc_report){};
	if (err == -ETIMEDOUT)
		return dlpc_fail(-ECHILD, "its keeper, process %d, does not answer",
				 module->contact.keeper);
	return dlpc_fail(-ECHILD, "its keeper was lost");
}

/* Return: the length of the packet that came with the report, or -ECHILD. */
static int receive_report(struct lc_module *module, int64_t give_up,
			  const struct dlpc_cancel *cancel)
{
	struct iovec parts[] = {
		{ .iov_base = &module->report, .iov_len = sizeof(module->report) },
		{ .iov_base = module->link.packet, .iov_len = sizeof(module->link.packet) },
	};
	struct msghdr message = { .msg_iov = parts, .msg_iovlen = ARRAY_SIZE(parts) };
	const int err = wait_for_report(module, give_up, cancel);
	ssize_t got;

	if (err)
		return lose(module, err);
	got = recvmsg(module->contact.fd, &message, 0);
	if (got < (ssize_t)sizeof(module->report) || !is_sound(&module->report))
		return lose(module, -EPROTO);
	return (int)(got - sizeof(module->report));
}

/* For a request that is answered at once. Return: 0 or -ECHILD. */
static int tell(struct lc_module *module, struct lc_request request, int passed, int64_t give_up)
{
	if (!send_request(module, request, 0, passed))
		return lose(module, -EPIPE);
	return receive_report(module, give_up, NULL) < 0 ? -ECHILD : 0;
}

/* Return: a socket to the keeper that the module has, or a negative errno with no message. */
static int find_keeper(struct lc_module *module)
{
	const int fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	struct sockaddr_un name;
	const socklen_t name_size = dlpc_lc_keeper_name(&module->link, &name);
	socklen_t size = sizeof(struct ucred);
	struct ucred peer;
	int err;

	if (fd < 0)
		return -errno;
	if (!connect(fd, (struct sockaddr *)&name, name_size) &&
	    !getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size)) {
		module->contact.keeper = peer.pid;
		return fd;
	}
	err = -errno;
	close(fd);
	return err;
}

/* A keeper may be just ending or just starting, so this goes on until one has answered. */
static int greet(struct lc_module *module)
{
	const int64_t give_up = dlpc_after_ms(GREETING_TIMEOUT_MS);
	struct lc_contact *contact = &module->contact;

	for (;;) {
		int fd, err;

		contact->keeper = 0;
		fd = find_keeper(module);
		contact->started = fd == -ECONNREFUSED;
		if (contact->started)
			fd = dlpc_lc_keeper_spawn(&module->link);
		else if (fd < 0)
			dlpc_set_error("cannot reach its keeper: %s", strerror(-fd));
		if (fd < 0)
			return -ECHILD;
		contact->fd = fd;
		err = tell(module, (struct lc_request){ .kind = LC_REQUEST_HELLO }, -1,
			   dlpc_after_ms(contact->started ? START_TIMEOUT_MS :
							    GREETING_TIMEOUT_MS));
		/*
		 * SO_PEERCRED of a socket pair names its creator, so take the pid from the
		 * report.
		 */
		if (!err && contact->started)
			contact->keeper = module->report.process;
		if (!err || dlpc_now_us() >= give_up)
			return err;
		dlpc_sleep(dlpc_after_ms(RETRY_PAUSE_MS), NULL);
	}
}

/* Another user's keeper serves only handles that prove they can reach the module themselves. */
static int get_admitted(struct lc_module *module)
{
	int err;

	if (module->report.flags & LC_REPORT_ADMITTED)
		return 0;
	err = dlpc_lc_ready(&module->link);
	if (err)
		return err;
	err = tell(module, (struct lc_request){ .kind = LC_REQUEST_ADMIT }, module->link.fd,
		   dlpc_after_ms(GREETING_TIMEOUT_MS));
	dlpc_lc_disconnect(&module->link);
	return err;
}

/* Takes the handle's lease and turn again from a new keeper, after the old one was lost. */
static int reclaim(struct lc_module *module)
{
	const int64_t give_up = dlpc_after_ms(GREETING_TIMEOUT_MS);
	const struct lc_request lease = { .kind = LC_REQUEST_LEASE,
					  .time_us = module->deadline_us };
	int err;

	if (!module->leased && !module->loading)
		return 0;
	err = get_admitted(module);
	if (!err && module->leased)
		err = tell(module, lease, -1, give_up);
	if (!err && module->loading)
		err = tell(module, (struct lc_request){ .kind = LC_REQUEST_TAKE_TURN }, -1,
			   give_up);
	if (err)
		hang_up(&module->contact);
	return err;
}

void dlpc_lc_own_handle(struct lc_module *module)
{
	if (module->contact.process == getpid())
		return;
	hang_up(&module->contact);
	module->contact.process = getpid();
	module->leased = false;
	module->deadline_us = 0;
	module->loading = false;
}

int dlpc_lc_contact(struct lc_module *module)
{
	struct lc_contact *contact = &module->contact;
	int err;

	dlpc_lc_own_handle(module);
	/* Between requests, a keeper sends nothing but its hang-up. */
	if (contact->fd >= 0 && dlpc_wait_fd(contact->fd, POLLIN, DLPC_AT_ONCE, NULL))
		return 0;
	hang_up(contact);
	err = greet(module);
	return err ? err : reclaim(module);
}

void dlpc_lc_leave(struct lc_module *module)
{
	const struct lc_request leave = { .kind = LC_REQUEST_LEAVE };
	struct lc_contact *contact = &module->contact;

	dlpc_lc_own_handle(module);
	/* A forked worker's copy of the socket would hide a plain close() from the keeper. */
	if (contact->fd >= 0 && send_request(module, leave, 0, -1))
		dlpc_wait_fd(contact->fd, POLLIN, dlpc_after_ms(LEAVE_TIMEOUT_MS), NULL);
	hang_up(contact);
}

/* Return: the length of the packet that came with the report, or a negative errno. */
static int transact(struct lc_module *module, const struct lc_request *request, size_t size,
		    const struct dlpc_cancel *cancel)
{
	const int64_t wait_ms = (int64_t)MAX(module->link.timeout_ms, LC_PATIENCE_LEAST_MS) *
				(REQUEST_TIMEOUTS + request->timeouts);
	const int64_t time_us = request->kind == LC_REQUEST_EXPOSE ? request->time_us : 0;
	int ret;

	if (!send_request(module, *request, size, -1))
		return lose(module, -EPIPE);
	module->link.sent = true;
	ret = receive_report(module, dlpc_after_ms(wait_ms) + time_us, cancel);
	if (ret < 0)
		return ret;
	module->link.sent = module->report.flags & LC_REPORT_SENT;
	if (!module->report.err)
		return ret;
	ret = dlpc_fail(module->report.err, "%s", module->report.message);
	if (ret == -EPERM && module->report.record.inhibited)
		return dlpc_advise(ret, "%s allows it again", dlpc_term("dlpc_light_allow()"));
	return ret;
}

static int prepare(struct lc_module *module, enum lc_request_kind kind)
{
	const int err = dlpc_lc_contact(module);

	return err || kind < LC_REQUEST_ALLOW ? err : get_admitted(module);
}

int dlpc_lc_request(struct lc_module *module, struct lc_request request,
		    const struct dlpc_cancel *cancel)
{
	int ret;

	module->link.refused = false;
	module->report.lit_us = 0;
	module->report.least_us = 0;
	module->report.most_us = 0;
	ret = prepare(module, request.kind);
	if (!ret)
		ret = transact(module, &request, 0, cancel);
	return MIN(ret, 0);
}

int dlpc_lc_relay_packet(void *data, size_t size, unsigned int timeouts)
{
	const struct lc_request request = { .kind = LC_REQUEST_PACKET, .timeouts = timeouts };
	struct lc_module *module = data;
	int ret;

	ret = prepare(module, request.kind);
	if (ret)
		return ret;
	ret = transact(module, &request, size, NULL);
	if (ret < 0)
		return ret;
	return ret > (int)LC_HEADER_SIZE ? ret - (int)LC_HEADER_SIZE - 1 : lose(module, -EPROTO);
}
