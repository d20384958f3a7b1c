/* SPDX-License-Identifier: MIT */
/* The connection to a LightCrafter, and whole commands over it. */
#ifndef LIBDLPC_LIGHTCRAFTER_LINK_H
#define LIBDLPC_LIGHTCRAFTER_LINK_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/socket.h>

#define LC_SCHEME "lightcrafter://"
#define LC_HEADER_SIZE 6U
#define LC_PAYLOAD_MAX 65535U

/* CMD1 and CMD2. */
enum lc_code {
	LC_VERSION = 0x0100,
	LC_DISPLAY_MODE = 0x0101,
	LC_TEST_PATTERN = 0x0103,
	LC_LED_CURRENT = 0x0104,
	LC_STATIC_IMAGE = 0x0105,
	LC_STATIC_COLOR = 0x0106,
	LC_ORIENTATION = 0x0107,
	LC_VIDEO_INPUT = 0x0200,
	LC_VIDEO_MODE = 0x0201,
	LC_SEQUENCE = 0x0400,
	LC_PATTERN = 0x0401,
	LC_START = 0x0402,
	LC_ADVANCE = 0x0403,
	LC_TRIGGER_OUT = 0x0404,
	LC_DISPLAY_PATTERN = 0x0405,
	LC_INTERNAL_PATTERNS = 0x0406,
	LC_SEQUENCE_EXTENDED = 0x0480,
	LC_PATTERN_EXTENDED = 0x0481,
	LC_CAPTURE = 0x0500,
	LC_SOLUTIONS = 0x0600,
	LC_MANAGE_SOLUTION = 0x0601,
	LC_INSTALL = 0x0700,
	LC_IP_ADDRESS = 0x0800,
	LC_CUSTOM_SEQUENCE = 0x0a00,
	LC_CUSTOM_VECTORS = 0x0a01,
	LC_REGISTER = 0xff00,
};

/**
 * struct lc_link - A connection, which is made again after it has failed
 * @fd: the socket, or -1
 * @address: the peer
 * @address_size: its length
 * @timeout_ms: for connecting, for each packet, and for a busy spell
 * @deadline_us: when the present wait ends, on the monotonic clock
 * @unsure: the latest write failed after all of it was sent, so it may have run
 * @refused: the latest command failed because the device answered with an error
 * @sent_us: when the latest packet was sent, on the monotonic clock
 * @guard: the socket to the guard, which gets a copy of each connection to cut it; or -1
 * @packet: the packet being sent or received
 */
struct lc_link {
	int fd;
	struct sockaddr_storage address;
	socklen_t address_size;
	unsigned int timeout_ms;
	int64_t deadline_us;
	bool unsure;
	bool refused;
	int64_t sent_us;
	int guard;
	uint8_t packet[LC_HEADER_SIZE + LC_PAYLOAD_MAX + 1];
};

/**
 * struct lc_request - A command; its payload is @head and then @body
 * @code: which
 * @head: parameters
 * @head_size: their length
 * @body: bulk data
 * @body_size: its length
 * @timeouts: how many time-outs the device may take to carry it out; 0 is 1
 * @progress: told how many bytes have been accepted, or NULL
 * @data: passed to @progress
 */
struct lc_request {
	enum lc_code code;
	const uint8_t *head;
	size_t head_size;
	const uint8_t *body;
	size_t body_size;
	unsigned int timeouts;
	void (*progress)(size_t done, size_t total, void *data);
	void *data;
};

/**
 * struct lc_reply - The data that a read brought
 * @limit: set by the caller: a longer reply is an error
 * @fixed: set by the caller: @data is its own, with room for @limit
 * @data: otherwise for free(), after a failure too
 * @size: its length
 */
struct lc_reply {
	size_t limit;
	bool fixed;
	uint8_t *data;
	size_t size;
};

/**
 * dlpc_lc_connect() - Make the first connection
 * @link: with its time-out set
 * @where: HOST, HOST:PORT, or either with an IPv6 address in brackets
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_connect(struct lc_link *link, const char *where);

/**
 * dlpc_lc_ready() - Connect again, unless the connection is open and quiet
 * @link: the link
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_ready(struct lc_link *link);

/**
 * dlpc_lc_disconnect() - Close the connection, if it is open
 * @link: the link
 */
void dlpc_lc_disconnect(struct lc_link *link);

/**
 * dlpc_lc_send() - Send bytes before the link's deadline
 * @link: the link
 * @data: the bytes
 * @size: how many
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_send(struct lc_link *link, const uint8_t *data, size_t size);

/**
 * dlpc_lc_receive() - Receive exactly so many bytes before the link's deadline
 * @link: the link
 * @data: receives the bytes
 * @size: how many
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_receive(struct lc_link *link, uint8_t *data, size_t size);

/**
 * dlpc_lc_await() - Receive the whole answer to the packet just sent
 * @link: the link
 * @code: the command that was sent
 * @reply: receives a read's data; NULL after a write
 *
 * Unless the device itself gave the error, the connection is closed after one.
 *
 * Return: 0, 1 if the device is busy, or a negative errno.
 */
int dlpc_lc_await(struct lc_link *link, enum lc_code code, struct lc_reply *reply);

/**
 * dlpc_lc_exchange() - Carry out a command
 * @link: the link
 * @request: the command
 * @reply: receives the data of a read; NULL makes it a write
 *
 * Return: 0 once the device has confirmed all of it, or a negative errno.
 */
int dlpc_lc_exchange(struct lc_link *link, const struct lc_request *request,
		     struct lc_reply *reply);

#endif
