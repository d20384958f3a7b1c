// SPDX-License-Identifier: MIT
/* The listening socket, and the connections that are being served. */
#include <err.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "wire.h"

/* The rows of the table for wire_poll(). */
enum {
	POLL_LISTENER = 1,
	POLL_CLIENTS
};

static struct client clients[CLIENTS_MAX];
static size_t client_count;

static int catch_signals(void)
{
	sigset_t set;
	int fd;

	sigemptyset(&set);
	sigaddset(&set, SIGINT);
	sigaddset(&set, SIGTERM);
	sigaddset(&set, SIGUSR1);
	sigaddset(&set, SIGUSR2);
	sigprocmask(SIG_BLOCK, &set, NULL);
	fd = signalfd(-1, &set, 0);
	if (fd < 0)
		err(EXIT_FAILURE, "cannot catch signals");
	return fd;
}

/*
 * The host remembers a module by its address, latch and all. On a port that was
 * picked by chance, this is not the module that had it before or will have it next.
 */
static void remove_records(const struct server *server, uint16_t port)
{
	static const char *const endings[] = { "", ".log" };
	char path[64];

	for (size_t i = 0; !server->port && i < COUNT_OF(endings); i++) {
		snprintf(path, sizeof(path), "/dev/shm/dlpc-127.0.0.1:%u%s", port, endings[i]);
		unlink(path);
	}
}

static int listen_on_loopback(uint16_t *port)
{
	struct sockaddr_in address = {
		.sin_family = AF_INET,
		.sin_port = htons(*port),
		.sin_addr.s_addr = htonl(INADDR_LOOPBACK),
	};
	const int fd = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0), on = 1;
	socklen_t size = sizeof(address);

	if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)) ||
	    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on)) ||
	    bind(fd, (struct sockaddr *)&address, size) || listen(fd, 16) ||
	    getsockname(fd, (struct sockaddr *)&address, &size))
		err(EXIT_FAILURE, "cannot listen on port %u (try --port 0)", (unsigned int)*port);
	*port = ntohs(address.sin_port);
	return fd;
}

static void move_on(uint64_t *fault, uint64_t sweep)
{
	if (*fault != NEVER)
		*fault += sweep;
}

static void drop_client(struct faults *faults, struct client *client)
{
	close(client->fd);
	free(client->command.data);
	*client = clients[--client_count];
	move_on(&faults->cut, faults->sweep);
	move_on(&faults->stall, faults->sweep);
	move_on(&faults->corrupt, faults->sweep);
}

static void take_client(const struct server *server, int listener)
{
	const int fd = accept(listener, NULL, NULL);

	if (fd < 0)
		return;
	if (client_count < server->connections)
		clients[client_count++] = (struct client){ .fd = fd };
	else
		close(fd);
}

/* Connections take turns, a packet at a time. */
static void serve_round(struct server *server, int listener)
{
	const bool listening = client_count < server->connections || server->turn_away;
	struct pollfd fds[POLL_CLIENTS + CLIENTS_MAX] = {
		[POLL_LISTENER] = { .fd = listening ? listener : -1, .events = POLLIN },
	};

	for (size_t i = 0; i < client_count; i++)
		fds[POLL_CLIENTS + i] = (struct pollfd){ .fd = clients[i].fd, .events = POLLIN };
	if (!wire_poll(server, fds, POLL_CLIENTS + client_count, -1))
		return;
	for (size_t i = client_count; i--;) {
		server->client = &clients[i];
		if (fds[POLL_CLIENTS + i].revents && !serve_packet(server))
			drop_client(&server->faults, &clients[i]);
	}
	if (fds[POLL_LISTENER].revents)
		take_client(server, listener);
}

int main(int argc, char *argv[])
{
	struct server *server = options_parse(argc, argv);
	uint16_t port = server->port;
	int listener;

	server->signals = catch_signals();
	device_power_up(&server->device);
	report_update(&server->report, &server->device, true);
	listener = listen_on_loopback(&port);
	remove_records(server, port);
	printf("lightcrafter://127.0.0.1:%u\n", port);
	fflush(stdout);

	while (!server->quit) {
		serve_round(server, listener);
		while (client_count && (server->restarted || server->quit))
			drop_client(&server->faults, clients);
		server->restarted = false;
	}
	remove_records(server, port);
	device_release(&server->device);
	return EXIT_SUCCESS;
}
