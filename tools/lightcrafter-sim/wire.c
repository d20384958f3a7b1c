// SPDX-License-Identifier: MIT
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "wire.h"

#define NS_PER_S UINT64_C(1000000000)
#define PIECE_GAP_US 50

static void take_signal(struct server *server)
{
	struct signalfd_siginfo info;

	if (read(server->signals, &info, sizeof(info)) != sizeof(info))
		return;
	if (info.ssi_signo == SIGUSR1)
		sequence_trigger(&server->device);
	else if (info.ssi_signo == SIGUSR2)
		device_power_up(&server->device);
	else
		server->quit = true;
	report_update(&server->report, &server->device, true);
}

bool wire_wait(struct server *server, int fd, short events, int timeout_ms)
{
	struct pollfd fds[] = {
		{ .fd = server->signals, .events = POLLIN },
		{ .fd = fd, .events = events },
	};

	while (!server->quit && poll(fds, COUNT_OF(fds), timeout_ms) > 0 && fds[0].revents)
		take_signal(server);
	return !server->quit;
}

/* Sleeps against a running deadline, so that short sleeps do not add up. */
static void pace(struct server *server, size_t size)
{
	struct timespec time;
	uint64_t now;

	if (!server->faults.rate)
		return;
	clock_gettime(CLOCK_MONOTONIC, &time);
	now = time.tv_sec * NS_PER_S + time.tv_nsec;
	if (server->free_ns < now)
		server->free_ns = now;
	server->free_ns += size * 8 * NS_PER_S / server->faults.rate;
	time.tv_sec = (time_t)(server->free_ns / NS_PER_S);
	time.tv_nsec = (long)(server->free_ns % NS_PER_S);
	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL);
}

static void add_noise(struct faults *faults, uint8_t *data, size_t size)
{
	for (size_t i = 0; faults->noise && i < size; i++) {
		faults->seed = faults->seed * UINT64_C(6364136223846793005) + 1;
		if ((faults->seed >> 32) % faults->noise == 0)
			data[i] ^= 1 << (faults->seed >> 29 & 7);
	}
}

/* Return: how many of @size bytes may cross; 0 once the line is dead. */
static size_t allowance(struct server *server, size_t size)
{
	const struct faults *faults = &server->faults;
	const uint64_t end = faults->cut < faults->stall ? faults->cut : faults->stall;
	uint8_t sink[4096];

	if (server->moved == faults->stall)
		while (wire_wait(server, server->client, POLLIN, -1) &&
		       recv(server->client, sink, sizeof(sink), 0) > 0)
			;
	return end - server->moved < size ? end - server->moved : size;
}

bool wire_receive(struct server *server, uint8_t *data, size_t size)
{
	while (size) {
		const size_t want = allowance(server, size);
		ssize_t got;

		if (!want || !wire_wait(server, server->client, POLLIN, -1))
			return false;
		got = recv(server->client, data, want, 0);
		if (got <= 0)
			return false;
		add_noise(&server->faults, data, got);
		pace(server, got);
		server->moved += got;
		data += got;
		size -= got;
	}
	return true;
}

bool wire_send(struct server *server, uint8_t *data, size_t size)
{
	struct faults *faults = &server->faults;

	if (faults->corrupt >= server->sent && faults->corrupt - server->sent < size)
		data[faults->corrupt - server->sent] ^= 0x04;
	add_noise(faults, data, size);
	server->sent += size;
	pace(server, size);
	while (size) {
		size_t want = allowance(server, size);
		ssize_t put;

		if (faults->split && want > faults->split)
			want = faults->split;
		if (!want || !wire_wait(server, server->client, POLLOUT, -1))
			return false;
		put = send(server->client, data, want, MSG_NOSIGNAL | MSG_DONTWAIT);
		if (put < 0 && errno == EAGAIN)
			continue;
		if (put < 0)
			return false;
		if (faults->split)
			usleep(PIECE_GAP_US);
		server->moved += put;
		data += put;
		size -= put;
	}
	return true;
}
