// SPDX-License-Identifier: MIT
/* TCP with a deadline on every step. */
#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "../../base/error.h"
#include "../../base/number.h"
#include "link.h"

#define DEFAULT_PORT "21845"
#define CONNECT_ADVICE "check the address, that it has booted, and that its USB network link is up"
#define SILENCE_ADVICE "close any other program that uses it, or cycle its power"

/* Return: 0 or a negative errno, with no message. A command is never cut short. */
static int wait_for(const struct lc_link *link, short events)
{
	return dlpc_wait_fd(link->fd, events, link->deadline_us, NULL);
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
	/* The guard's copy would keep it open. */
	if (link->guard >= 0)
		shutdown(link->fd, SHUT_RDWR);
	close(link->fd);
	link->fd = -1;
}

/* The guard gets the socket before connect(), since this process may be stopped at any point. */
static void tell_guard(const struct lc_link *link)
{
	union {
		char room[CMSG_SPACE(sizeof(int))];
		struct cmsghdr header;
	} extra = { 0 };
	char byte = 0;
	struct iovec data = { .iov_base = &byte, .iov_len = sizeof(byte) };
	const struct msghdr message = { .msg_iov = &data,
					.msg_iovlen = 1,
					.msg_control = &extra,
					.msg_controllen = sizeof(extra) };

	extra.header.cmsg_len = CMSG_LEN(sizeof(int));
	extra.header.cmsg_level = SOL_SOCKET;
	extra.header.cmsg_type = SCM_RIGHTS;
	memcpy(CMSG_DATA(&extra.header), &link->fd, sizeof(int));
	sendmsg(link->guard, &message, MSG_NOSIGNAL | MSG_DONTWAIT);
}

static int open_socket(struct lc_link *link)
{
	socklen_t size = sizeof(int);
	int error = 0;

	link->deadline_us = dlpc_after_ms(link->timeout_ms);
	link->fd = socket(link->address.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (link->fd >= 0 && link->guard >= 0)
		tell_guard(link);
	if (link->fd < 0 ||
	    connect(link->fd, (struct sockaddr *)&link->address, link->address_size))
		error = errno;
	if (error == EINPROGRESS) {
		error = -wait_for(link, POLLOUT);
		if (!error && getsockopt(link->fd, SOL_SOCKET, SO_ERROR, &error, &size))
			error = errno;
	}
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

int dlpc_lc_connect(struct lc_link *link, const char *where)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV };
	const char *host, *port;
	struct addrinfo *found;
	char text[NI_MAXHOST];
	int err;

	link->fd = -1;
	link->guard = -1;
	if (snprintf(text, sizeof(text), "%s", where) >= (int)sizeof(text) ||
	    !split_address(text, &host, &port))
		return dlpc_fail(-EINVAL, "an address has the form " LC_SCHEME
					  "HOST[:PORT], with a port from 1 to 65535");
	err = getaddrinfo(host, port, &hints, &found);
	if (err)
		return dlpc_fail(-ENODEV, "cannot find the host %s: %s", host, gai_strerror(err));
	for (const struct addrinfo *a = found; a && link->fd < 0; a = a->ai_next) {
		memcpy(&link->address, a->ai_addr, a->ai_addrlen);
		link->address_size = a->ai_addrlen;
		err = open_socket(link);
	}
	freeaddrinfo(found);
	return err;
}

/* Bytes that nobody asked for would be taken for the next command's answer. */
int dlpc_lc_ready(struct lc_link *link)
{
	if (link->fd >= 0 && !dlpc_wait_fd(link->fd, POLLIN, DLPC_AT_ONCE, NULL))
		dlpc_lc_disconnect(link);
	return link->fd < 0 ? open_socket(link) : 0;
}

static int broken(int error, const char *silence)
{
	if (error == ETIMEDOUT)
		return dlpc_fail(-ETIMEDOUT, "timed out: the LightCrafter %s; " SILENCE_ADVICE,
				 silence);
	if (error == EPIPE || error == ECONNRESET)
		return dlpc_fail(-ECONNRESET,
				 "the connection was closed; check the cable and the power");
	return dlpc_fail(-error, "the connection failed: %s", strerror(error));
}

int dlpc_lc_send(struct lc_link *link, const uint8_t *data, size_t size)
{
	while (size) {
		const ssize_t sent = send(link->fd, data, size, MSG_NOSIGNAL);

		if (sent < 0) {
			const int error = errno == EAGAIN ? -wait_for(link, POLLOUT) : errno;

			if (error)
				return broken(error, "takes no more data");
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
			return broken(error, "does not answer");
	}
	return 0;
}
