// SPDX-License-Identifier: MIT
/* The table of handles, and reports to them. */
#include <sys/epoll.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "keeper.h"

struct lc_client *dlpc_lc_next_client(struct lc_keeper *keeper, struct lc_client *client)
{
	client = client ? client + 1 : keeper->clients;
	for (; client < keeper->clients + keeper->count; client++)
		if (client->fd >= 0)
			return client;
	return NULL;
}

bool dlpc_lc_listen_to(struct lc_keeper *keeper, int fd)
{
	struct epoll_event event = { .events = EPOLLIN, .data.fd = fd };

	return !epoll_ctl(keeper->events, EPOLL_CTL_ADD, fd, &event);
}

/* close() alone would leave it in the epoll set while another process has the socket open. */
static void stop_listening(struct lc_keeper *keeper, int fd)
{
	if (fd < 0)
		return;
	epoll_ctl(keeper->events, EPOLL_CTL_DEL, fd, NULL);
	close(fd);
}

static bool is_free(const struct lc_keeper *keeper, const struct lc_client *client)
{
	return client->fd < 0 && client != keeper->serving && client != keeper->speaker;
}

void dlpc_lc_add_client(struct lc_keeper *keeper, int fd)
{
	socklen_t size = sizeof(struct ucred);
	unsigned int index = 0;
	struct ucred peer;
	int process;

	while (index < keeper->count && !is_free(keeper, &keeper->clients[index]))
		index++;
	if (index == LC_CLIENTS_MAX || getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size) ||
	    !dlpc_lc_listen_to(keeper, fd)) {
		close(fd);
		return;
	}
	process = (int)syscall(SYS_pidfd_open, peer.pid, 0);
	if (process >= 0)
		dlpc_lc_listen_to(keeper, process);
	keeper->count = MAX(keeper->count, index + 1);
	keeper->clients[index] = (struct lc_client){
		.fd = fd,
		.process = process,
		.admitted = peer.uid == geteuid() || !peer.uid,
		.deadline_us = DLPC_NEVER,
		.packet = keeper->packets[index],
	};
}

void dlpc_lc_free_client(struct lc_keeper *keeper, struct lc_client *client)
{
	stop_listening(keeper, client->fd);
	stop_listening(keeper, client->process);
	client->fd = -1;
	client->waiting = false;
	if (keeper->turn == client)
		keeper->turn = NULL;
	if (keeper->exposure.owner == client)
		keeper->exposure.owner = NULL;
}

void dlpc_lc_file_record(struct lc_keeper *keeper)
{
	struct lc_record record = keeper->record;

	if (record.light == LC_SWITCH_ON)
		record.saved = (struct lc_currents){};
	if (!memcmp(&record, &keeper->filed, sizeof(record)))
		return;
	keeper->filed = record;
	/* A file that could not be written is read as a blank record. */
	keeper->unsaved = dlpc_lc_record_save(&keeper->link, &record) &&
			  memcmp(&record, &(struct lc_record){}, sizeof(record)) != 0;
}

void dlpc_lc_send_report(struct lc_keeper *keeper, struct lc_client *client,
			 struct lc_report *report, size_t size)
{
	struct iovec parts[] = {
		{ .iov_base = report, .iov_len = sizeof(*report) },
		{ .iov_base = keeper->link.packet, .iov_len = size },
	};
	const struct msghdr message = { .msg_iov = parts, .msg_iovlen = ARRAY_SIZE(parts) };

	if (!client->waiting)
		return;
	client->waiting = false;
	dlpc_lc_file_record(keeper);
	report->generation = keeper->generation;
	report->record = keeper->record;
	report->process = getpid();
	report->seen = keeper->seen;
	if (client->admitted)
		report->flags |= LC_REPORT_ADMITTED;
	if (keeper->unsaved)
		report->flags |= LC_REPORT_UNSAVED;
	for_each_client(keeper, other)
		if (other->leased)
			report->flags |= LC_REPORT_LEASED;
	/* If a client's socket is full, shut it down. The main loop then drops the client. */
	if (sendmsg(client->fd, &message, MSG_NOSIGNAL | MSG_DONTWAIT) < 0)
		shutdown(client->fd, SHUT_RDWR);
}

void dlpc_lc_answer(struct lc_keeper *keeper, struct lc_client *client, int err,
		    const char *message)
{
	struct lc_report report = { .err = err };

	if (err)
		snprintf(report.message, sizeof(report.message), "%s", message);
	dlpc_lc_send_report(keeper, client, &report, 0);
}
