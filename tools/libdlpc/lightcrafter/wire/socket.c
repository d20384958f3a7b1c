// SPDX-License-Identifier: MIT
/* TCP with a deadline on every step. */
#include <arpa/inet.h>
#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "../../base/error.h"
#include "../../base/number.h"
#include "../../base/util.h"
#include "link.h"

#define DEFAULT_PORT "21845"
#define CONNECT_ADVICE "check the address, that it has booted, and that its USB network link is up"
#define SILENCE_ADVICE "close any other program that uses it, or cycle its power"

/* Return: 0 or a negative errno, with no message. */
static int wait_for(struct lc_link *link, short events)
{
	for (;;) {
		const int64_t due_us = link->attend ? link->attend(link->data) : DLPC_NEVER;
		const int64_t end_us = link->limit_us ? MIN(link->limit_us, link->deadline_us) :
							link->deadline_us;
		const bool late = dlpc_now_us() >= end_us;
		struct pollfd fds[] = {
			{ .fd = link->fd, .events = events },
			{ .fd = link->attend ? link->alarm : -1, .events = POLLIN },
		};
		const int err = dlpc_wait(fds, ARRAY_SIZE(fds), MIN(due_us, end_us), NULL);

		if (err && err != -ETIMEDOUT)
			return err;
		if (fds[0].revents)
			return 0;
		if (late)
			return -ETIMEDOUT;
	}
}

static void switch_on(const struct lc_link *link, int option)
{
	const int on = 1;

	setsockopt(link->fd, IPPROTO_TCP, option, &on, sizeof(on));
}

void dlpc_lc_disconnect(struct lc_link *link)
{
	if (link->fd < 0)
		return;
	close(link->fd);
	link->fd = -1;
}

void dlpc_lc_abort(struct lc_link *link)
{
	const struct linger none = { .l_onoff = 1 };

	if (link->fd >= 0)
		setsockopt(link->fd, SOL_SOCKET, SO_LINGER, &none, sizeof(none));
	dlpc_lc_disconnect(link);
}

static int open_socket(struct lc_link *link)
{
	socklen_t size = sizeof(int);
	int error = 0;

	link->deadline_us = dlpc_after_ms(link->timeout_ms);
	link->fd = socket(link->address.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	link->connections++;
	link->answered = false;
	if (link->fd < 0 ||
	    connect(link->fd, (struct sockaddr *)&link->address, link->address_size))
		error = errno;
	if (error == EINPROGRESS) {
		error = -wait_for(link, POLLOUT);
		if (!error && getsockopt(link->fd, SOL_SOCKET, SO_ERROR, &error, &size))
			error = errno;
	}
	if (error != ECONNREFUSED)
		link->refused_since_us = 0;
	else if (!link->refused_since_us)
		link->refused_since_us = dlpc_now_us();
	if (error) {
		dlpc_lc_disconnect(link);
		return dlpc_fail(-error, "cannot connect: %s; " CONNECT_ADVICE, strerror(error));
	}
	switch_on(link, TCP_NODELAY);
	return 0;
}

/* Cuts @text into its two parts. */
static bool split_address(char *text, const char **host, const char **port)
{
	char *end = text + strlen(text);
	uint32_t number;

	if (end > text && end[-1] == '/')
		end[-1] = '\0';
	*host = text;
	*port = DEFAULT_PORT;
	if (*text == '[') {
		*host = text + 1;
		end = strchr(text, ']');
		if (!end)
			return false;
		*end++ = '\0';
	} else {
		end = text + strcspn(text, ":/");
	}
	if (*end == ':') {
		*end = '\0';
		*port = end + 1;
	}
	return **host && !*end && dlpc_parse_whole(*port, 10, 1, UINT16_MAX, &number);
}

bool dlpc_lc_name_address(const struct sockaddr_storage *address, char name[LC_ADDRESS_SIZE])
{
	const struct sockaddr_in6 *six = (const struct sockaddr_in6 *)address;
	const struct sockaddr_in *four = (const struct sockaddr_in *)address;
	char host[INET6_ADDRSTRLEN], scope[sizeof("%4294967295")] = "";

	if (address->ss_family == AF_INET)
		inet_ntop(AF_INET, &four->sin_addr, host, sizeof(host));
	else if (address->ss_family != AF_INET6)
		return false;
	else if (IN6_IS_ADDR_V4MAPPED(&six->sin6_addr))
		inet_ntop(AF_INET, &six->sin6_addr.s6_addr32[3], host, sizeof(host));
	else
		inet_ntop(AF_INET6, &six->sin6_addr, host, sizeof(host));
	if (address->ss_family == AF_INET6 && six->sin6_scope_id)
		snprintf(scope, sizeof(scope), "%%%u", six->sin6_scope_id);
	snprintf(name, LC_ADDRESS_SIZE, "%s%s:%u", host, scope,
		 ntohs(address->ss_family == AF_INET ? four->sin_port : six->sin6_port));
	return true;
}

static int take_address(struct lc_link *link, const struct addrinfo *found)
{
	memcpy(&link->address, found->ai_addr, found->ai_addrlen);
	link->address_size = found->ai_addrlen;
	if (!dlpc_lc_name_address(&link->address, link->name))
		return dlpc_fail(-EAFNOSUPPORT, "the host has an address of an unknown kind");
	return 0;
}

int dlpc_lc_resolve(struct lc_link *link, const char *where, int (*reach)(void *data))
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV };
	const char *host, *port;
	struct addrinfo *found;
	char text[NI_MAXHOST];
	int err;

	if (snprintf(text, sizeof(text), "%s", where) >= (int)sizeof(text) ||
	    !split_address(text, &host, &port))
		return dlpc_fail(-EINVAL, "an address has the form " LC_SCHEME
					  "HOST[:PORT], with a port from 1 to 65535");
	err = getaddrinfo(host, port, &hints, &found);
	if (err)
		return dlpc_fail(-ENODEV, "cannot find the host %s: %s", host, gai_strerror(err));
	for (const struct addrinfo *a = found; a; a = a->ai_next) {
		err = take_address(link, a);
		if (!err)
			err = reach(link->data);
		if (!err)
			break;
	}
	freeaddrinfo(found);
	return err;
}

bool dlpc_lc_is_loopback(const struct lc_link *link)
{
	return !strncmp(link->name, "127.", strlen("127.")) ||
	       !strncmp(link->name, "::1:", strlen("::1:"));
}

/* Bytes that nobody asked for would be taken for the next command's answer. */
int dlpc_lc_ready(struct lc_link *link)
{
	char byte;

	if (link->fd >= 0 && !dlpc_wait_fd(link->fd, POLLIN, DLPC_AT_ONCE, NULL)) {
		if (recv(link->fd, &byte, sizeof(byte), 0) <= 0)
			link->closures += link->answered;
		dlpc_lc_disconnect(link);
	}
	return link->fd < 0 ? open_socket(link) : 0;
}

static int broken(struct lc_link *link, int error, const char *silence)
{
	if (error == ETIMEDOUT)
		return dlpc_fail(-ETIMEDOUT, "timed out: the LightCrafter %s; " SILENCE_ADVICE,
				 silence);
	if (error == EPIPE || error == ECONNRESET) {
		link->closures += link->answered;
		return dlpc_fail(-ECONNRESET,
				 "the connection was closed; check the cable and the power");
	}
	return dlpc_fail(-error, "the connection failed: %s", strerror(error));
}

int dlpc_lc_send(struct lc_link *link, const uint8_t *data, size_t size)
{
	while (size) {
		const ssize_t sent = send(link->fd, data, size, MSG_NOSIGNAL);

		if (sent < 0) {
			const int error = errno == EAGAIN ? -wait_for(link, POLLOUT) : errno;

			if (error)
				return broken(link, error, "takes no more data");
			continue;
		}
		data += sent;
		size -= sent;
	}
	return 0;
}

int dlpc_lc_receive(struct lc_link *link, uint8_t *data, size_t size)
{
	while (size) {
		const ssize_t got = recv(link->fd, data, size, 0);
		int error = got < 0 ? errno : ECONNRESET;

		if (got > 0) {
			link->answered = true;
			data += got;
			size -= got;
			continue;
		}
		if (error == EAGAIN) {
			/* Under Nagle's algorithm the peer holds the rest until our ACK. */
			switch_on(link, TCP_QUICKACK);
			error = -wait_for(link, POLLIN);
		}
		if (error)
			return broken(link, error, "does not answer");
	}
	return 0;
}
