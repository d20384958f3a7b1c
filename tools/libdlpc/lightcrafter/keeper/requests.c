// SPDX-License-Identifier: MIT
/* Receiving requests, answering those that need no connection, and acting on deadlines. */
#include <netinet/in.h>
#include <sys/epoll.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include <dlpc/light.h>

#include "keeper.h"

#define EVENTS_MAX 32

union passed_file {
	struct cmsghdr header;
	char room[CMSG_SPACE(sizeof(int))];
};

static void drop_client(struct lc_keeper *keeper, struct lc_client *client)
{
	if (client->leased || keeper->exposure.owner == client)
		dlpc_lc_cut(keeper, -ECANCELED, LC_PUT_OUT);
	dlpc_lc_free_client(keeper, client);
}

/* Identifies a socket's network namespace. Before Linux 5.14 it is 0 for every socket. */
static uint64_t network_of(int fd)
{
	socklen_t size = sizeof(uint64_t);
	uint64_t cookie = 0;

#ifdef SO_NETNS_COOKIE
	getsockopt(fd, SOL_SOCKET, SO_NETNS_COOKIE, &cookie, &size);
#endif
	return cookie;
}

static bool leads_to_module(const struct lc_keeper *keeper, int fd)
{
	socklen_t size = sizeof(int);
	struct sockaddr_storage address;
	char name[LC_ADDRESS_SIZE];
	int protocol;

	if (getsockopt(fd, SOL_SOCKET, SO_PROTOCOL, &protocol, &size) || protocol != IPPROTO_TCP)
		return false;
	size = sizeof(address);
	return !getpeername(fd, (struct sockaddr *)&address, &size) &&
	       dlpc_lc_name_address(&address, name) && !strcmp(name, keeper->link.name) &&
	       network_of(fd) == network_of(keeper->listener);
}

/*
 * Admits a client whose socket leads to the module. That connection is shut down here: the
 * module may serve only one, and the sender could be stopped before it closes its copy.
 */
static void admit(struct lc_keeper *keeper, struct lc_client *client, int fd)
{
	if (!leads_to_module(keeper, fd))
		return;
	client->admitted = true;
	shutdown(fd, SHUT_RDWR);
}

static void check_lease(struct lc_keeper *keeper, struct lc_client *client)
{
	if (dlpc_now_us() < client->deadline_us)
		return;
	client->deadline_us = DLPC_NEVER;
	client->lapsed = true;
	dlpc_lc_cut(keeper, -ECANCELED,
		    keeper->exposure.owner == client ? "the lease ran out" : LC_PUT_OUT);
}

static void set_lease(struct lc_keeper *keeper, struct lc_client *client, bool leased)
{
	struct lc_report report = {};

	check_lease(keeper, client);
	if (client->lapsed)
		report.flags = LC_REPORT_LAPSED;
	client->leased = leased;
	client->lapsed = false;
	client->deadline_us = leased && client->request.time_us ? client->request.time_us :
								  DLPC_NEVER;
	dlpc_lc_send_report(keeper, client, &report, 0);
}

static int take_turn(struct lc_keeper *keeper, struct lc_client *client)
{
	if ((keeper->turn && keeper->turn != client) || keeper->exposure.running)
		return -EBUSY;
	keeper->turn = client;
	return 0;
}

static void cancel(struct lc_keeper *keeper, struct lc_client *client)
{
	if (!client->waiting || client->request.kind != LC_REQUEST_EXPOSE)
		return;
	if (client == keeper->serving || client == keeper->exposure.owner)
		dlpc_lc_cut(keeper, -ECANCELED, "interrupted");
	else
		dlpc_lc_answer(keeper, client, -ECANCELED, "interrupted");
}

static void obey(struct lc_keeper *keeper, struct lc_client *client)
{
	const struct lc_request *request = &client->request;
	int err = 0;

	switch (request->kind) {
	case LC_REQUEST_HELLO:
	case LC_REQUEST_ADMIT:
		break;
	case LC_REQUEST_OFF:
		dlpc_lc_cut(keeper, -ECANCELED, LC_PUT_OUT);
		return;
	case LC_REQUEST_INHIBIT:
		keeper->record.inhibited = true;
		dlpc_lc_file_record(keeper);
		dlpc_lc_cut(keeper, -ECANCELED, LC_INHIBITED);
		return;
	case LC_REQUEST_ALLOW:
		keeper->record.inhibited = false;
		break;
	case LC_REQUEST_LEASE:
	case LC_REQUEST_RELEASE:
		set_lease(keeper, client, request->kind == LC_REQUEST_LEASE);
		return;
	case LC_REQUEST_TAKE_TURN:
		err = take_turn(keeper, client);
		break;
	case LC_REQUEST_END_TURN:
		if (keeper->turn == client)
			keeper->turn = NULL;
		break;
	case LC_REQUEST_PATTERNS:
		keeper->record.patterns = request->patterns;
		break;
	case LC_REQUEST_CUSTOM:
		keeper->record.custom = request->custom;
		break;
	case LC_REQUEST_JOB:
		client->has_exposed = true;
		break;
	case LC_REQUEST_ON:
	case LC_REQUEST_EXPOSE:
		if (!keeper->record.inhibited)
			return;
		dlpc_lc_answer(keeper, client, -EPERM, LC_INHIBITED);
		return;
	default:
		return;
	}
	dlpc_lc_answer(keeper, client, err, "another program has the turn");
}

static bool is_valid(const struct lc_request *request)
{
	const bool timed = request->time_us > 0 && (uint64_t)request->time_us <= DLPC_LIGHT_MAX_US;

	return request->version == LC_PROTOCOL_VERSION && request->kind <= LC_REQUEST_EXPOSE &&
	       request->timeout_ms && request->timeout_ms <= LC_TIMEOUT_MAX_MS &&
	       request->timeouts && request->timeouts <= LC_TIMEOUTS_MAX &&
	       (request->kind != LC_REQUEST_EXPOSE || timed) && request->led < LC_LEDS &&
	       request->current <= LC_CURRENT_MAX &&
	       request->patterns.stepping <= LC_STEPPING_STARTED;
}

static void take_request(struct lc_keeper *keeper, struct lc_client *client,
			 const struct lc_request *request, size_t size)
{
	client->request = *request;
	client->size = size;
	client->since_us = dlpc_now_us();
	client->waiting = true;
	if (!request->generation)
		client->request.generation = keeper->generation;
	if (client->admitted)
		keeper->timeout_ms = MAX(keeper->timeout_ms, request->timeout_ms);
	if (client->admitted || request->kind < LC_REQUEST_ALLOW)
		obey(keeper, client);
	else
		dlpc_lc_answer(keeper, client, -EACCES, "this user cannot reach the LightCrafter");
}

static void take_files(struct lc_keeper *keeper, struct lc_client *client,
		       const struct msghdr *message)
{
	const struct cmsghdr *header = CMSG_FIRSTHDR(message);

	if (!header || header->cmsg_type != SCM_RIGHTS)
		return;
	for (size_t at = 0; CMSG_LEN(at + sizeof(int)) <= header->cmsg_len; at += sizeof(int)) {
		int fd;

		memcpy(&fd, CMSG_DATA(header) + at, sizeof(fd));
		admit(keeper, client, fd);
		close(fd);
	}
}

/* Return: false if the client has gone, or has broken the protocol. */
static bool receive(struct lc_keeper *keeper, struct lc_client *client)
{
	struct lc_request request;
	union passed_file passed;
	struct iovec parts[] = {
		{ .iov_base = &request, .iov_len = sizeof(request) },
		{ .iov_base = client->packet, .iov_len = client->waiting ? 0 : LC_PACKET_MAX },
	};
	struct msghdr message = { .msg_iov = parts,
				  .msg_iovlen = ARRAY_SIZE(parts),
				  .msg_control = &passed,
				  .msg_controllen = sizeof(passed) };
	const ssize_t got = recvmsg(client->fd, &message, MSG_DONTWAIT);

	if (got < 0)
		return errno == EAGAIN;
	take_files(keeper, client, &message);
	if ((size_t)got < sizeof(request) || message.msg_flags & MSG_TRUNC || !is_valid(&request) ||
	    request.kind == LC_REQUEST_LEAVE)
		return false;
	if (request.kind == LC_REQUEST_CANCEL) {
		cancel(keeper, client);
		return true;
	}
	if (client->waiting)
		return false;
	take_request(keeper, client, &request, got - sizeof(request));
	return true;
}

/*
 * Stopping a service or the host signals every process, so a keeper that is told to quit
 * first cuts any light that it is responsible for.
 */
static void take_signal(struct lc_keeper *keeper)
{
	struct signalfd_siginfo signal;
	bool must_cut = keeper->exposure.running;

	if (read(keeper->signals, &signal, sizeof(signal)) != sizeof(signal))
		return;
	keeper->quitting = true;
	for_each_client(keeper, client)
		must_cut |= client->leased;
	if (must_cut)
		dlpc_lc_cut(keeper, -ECANCELED, "interrupted");
}

static void take_event(struct lc_keeper *keeper, int fd)
{
	if (fd == keeper->signals) {
		take_signal(keeper);
	} else if (fd == keeper->listener) {
		const int accepted = accept4(fd, NULL, NULL, SOCK_NONBLOCK);

		if (accepted >= 0)
			dlpc_lc_add_client(keeper, accepted);
	} else {
		for_each_client(keeper, client)
			if (fd == client->process || (fd == client->fd && !receive(keeper, client)))
				drop_client(keeper, client);
	}
}

static void fail_overdue(struct lc_keeper *keeper, struct lc_client *client)
{
	const struct lc_darkening *darkening = &keeper->darkening;

	if (darkening->due && darkening->failure.err)
		dlpc_lc_answer(keeper, client, darkening->failure.err, darkening->failure.message);
	else if (keeper->exposure.running && !darkening->due)
		dlpc_lc_answer(keeper, client, -EBUSY, "another program's exposure is under way");
	else
		dlpc_lc_answer(keeper, client, -ETIMEDOUT,
			       "timed out: the LightCrafter has not finished an earlier command");
}

/* Fails a request that has waited too long. Return: its deadline, or DLPC_NEVER. */
static int64_t check_patience(struct lc_keeper *keeper, struct lc_client *client)
{
	const int64_t end_us = client->since_us +
			       MAX(client->request.timeout_ms, LC_PATIENCE_LEAST_MS) * US_PER_MS;

	if (!client->waiting || client == keeper->serving || client == keeper->exposure.owner)
		return DLPC_NEVER;
	if (dlpc_now_us() < end_us)
		return end_us;
	fail_overdue(keeper, client);
	return DLPC_NEVER;
}

/* Requests dark once the exposure's time is up. Return: that time, or DLPC_NEVER. */
static int64_t check_exposure(struct lc_keeper *keeper)
{
	const struct lc_exposure *exposure = &keeper->exposure;

	if (!exposure->running || keeper->darkening.due)
		return DLPC_NEVER;
	if (dlpc_now_us() < exposure->end_us)
		return exposure->end_us;
	dlpc_lc_want_dark(keeper, exposure->timeout_ms);
	return DLPC_NEVER;
}

int64_t dlpc_lc_attend(void *data)
{
	struct lc_keeper *keeper = data;
	const struct lc_darkening *darkening = &keeper->darkening;
	struct epoll_event event;
	int64_t due_us;

	/* One at a time, since an event may close the descriptor of the next. */
	for (int i = 0; i < EVENTS_MAX && epoll_wait(keeper->events, &event, 1, 0) > 0; i++)
		take_event(keeper, event.data.fd);

	due_us = check_exposure(keeper);
	for_each_client(keeper, client) {
		const int64_t end_us = check_patience(keeper, client);

		check_lease(keeper, client);
		due_us = MIN(due_us, MIN(end_us, client->deadline_us));
	}
	keeper->link.limit_us = 0;
	if (darkening->due && !darkening->trying && !keeper->writes_flash)
		keeper->link.limit_us = MAX(darkening->since_us, keeper->began_us) + LC_GRACE_US;
	return due_us;
}
