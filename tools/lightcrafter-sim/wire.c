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
	server->restarted |= info.ssi_signo == SIGUSR2;
	report_update(&server->report, &server->device, true);
}

bool wire_poll(struct server *server, struct pollfd *fds, size_t count, int timeout_ms)
{
	const uint64_t end_us = timeout_ms < 0 ? NEVER :
						 light_now_us() + timeout_ms * UINT64_C(1000);

	fds[0] = (struct pollfd){ .fd = server->signals, .events = POLLIN };
	while (!server->quit && !server->restarted) {
		const uint64_t fades_us = server->device.fades_us, now_us = light_now_us();
		const uint64_t next_us = fades_us && fades_us < end_us ? fades_us : end_us;
		const uint64_t left_us = next_us > now_us ? next_us - now_us : 0;
		const struct timespec left = { .tv_sec = (time_t)(left_us / 1000000),
					       .tv_nsec = (long)(left_us % 1000000 * 1000) };

		if (fades_us && fades_us <= now_us) {
			sequence_fade(&server->device);
			report_update(&server->report, &server->device, true);
			continue;
		}
		if (ppoll(fds, count, next_us == NEVER ? NULL : &left, NULL) <= 0) {
			if (light_now_us() >= end_us)
				break;
		} else if (fds[0].revents) {
			take_signal(server);
		} else {
			break;
		}
	}
	return !server->quit && !server->restarted;
}

bool wire_wait(struct server *server, int fd, short events, int timeout_ms)
{
	struct pollfd fds[2] = { [1] = { .fd = fd, .events = events } };

	return wire_poll(server, fds, COUNT_OF(fds), timeout_ms);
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

	if (server->client->moved == faults->stall)
		while (wire_wait(server, server->client->fd, POLLIN, -1) &&
		       recv(server->client->fd, sink, sizeof(sink), 0) > 0)
			;
	return end - server->client->moved < size ? end - server->client->moved : size;
}

bool wire_receive(struct server *server, uint8_t *data, size_t size)
{
	while (size) {
		const size_t want = allowance(server, size);
		ssize_t got;

		if (!want || !wire_wait(server, server->client->fd, POLLIN, -1))
			return false;
		got = recv(server->client->fd, data, want, 0);
		if (got <= 0)
			return false;
		add_noise(&server->faults, data, got);
		pace(server, got);
		server->client->moved += got;
		data += got;
		size -= got;
	}
	return true;
}

bool wire_send(struct server *server, uint8_t *data, size_t size)
{
	struct faults *faults = &server->faults;

	if (faults->corrupt >= server->client->sent &&
	    faults->corrupt - server->client->sent < size)
		data[faults->corrupt - server->client->sent] ^= 0x04;
	add_noise(faults, data, size);
	server->client->sent += size;
	pace(server, size);
	while (size) {
		size_t want = allowance(server, size);
		ssize_t put;

		if (faults->split && want > faults->split)
			want = faults->split;
		if (!want || !wire_wait(server, server->client->fd, POLLOUT, -1))
			return false;
		put = send(server->client->fd, data, want, MSG_NOSIGNAL | MSG_DONTWAIT);
		if (put < 0 && errno == EAGAIN)
			continue;
		if (put < 0)
			return false;
		if (faults->split)
			usleep(PIECE_GAP_US);
		server->client->moved += put;
		data += put;
		size -= put;
	}
	return true;
}
