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
#define LC_SHORT_REPLY_MAX 256U
#define LC_PACKET_MAX (LC_HEADER_SIZE + LC_PAYLOAD_MAX + 1)
/* Room for an IPv6 address with its scope, and a port. */
#define LC_ADDRESS_SIZE 72

enum lc_packet_type {
	LC_BUSY,
	LC_ERROR,
	LC_WRITE,
	LC_WRITE_RESPONSE,
	LC_READ,
	LC_READ_RESPONSE
};

enum lc_packet_flag {
	LC_WHOLE,
	LC_FIRST,
	LC_MIDDLE,
	LC_LAST
};

enum lc_packet_field {
	LC_AT_TYPE,
	LC_AT_CMD1,
	LC_AT_CMD2,
	LC_AT_FLAG,
	LC_AT_LENGTH
};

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

static inline unsigned int dlpc_lc_packet_code(const uint8_t *packet)
{
	return packet[LC_AT_CMD1] << 8 | packet[LC_AT_CMD2];
}

static inline bool dlpc_lc_has_sequel(const uint8_t *packet)
{
	return packet[LC_AT_FLAG] == LC_FIRST || packet[LC_AT_FLAG] == LC_MIDDLE;
}

static inline bool dlpc_lc_is_sequel(const uint8_t *packet)
{
	return packet[LC_AT_FLAG] == LC_MIDDLE || packet[LC_AT_FLAG] == LC_LAST;
}

/**
 * struct lc_link - The way to a module: a connection that is made again after a failure, or a relay
 * @fd: the socket, or -1
 * @address: the peer
 * @address_size: its length
 * @name: @address as HOST:PORT in numbers, which all its aliases share
 * @timeout_ms: for connecting, for each packet, and for a busy spell
 * @deadline_us: when the present wait ends, on the monotonic clock
 * @limit_us: when every wait ends, whatever @deadline_us is; or 0
 * @unsure: the latest write failed after all of it was sent, so it may have run
 * @refused: the latest command failed because the device answered with an error
 * @sent: all of the latest packet was sent
 * @sent_us: when that began, on the monotonic clock
 * @connections: how many have been made
 * @answered: the peer has sent something on the latest
 * @closures: how many of them the peer has closed after that
 * @refused_since_us: since when every try to connect has been refused, or 0
 * @relay: NULL, or what takes the place of dlpc_lc_trade(). It returns -ERESTART if the
 *	   command was dropped before it could run, and must be sent from its start.
 * @attend: NULL, or other work to do during a wait. It may set @limit_us, and returns
 *	    when it is due again.
 * @alarm: with @attend, a descriptor that is readable while that has work
 * @data: passed to @relay and @attend
 * @packet: the packet being sent or received
 */
struct lc_link {
	int fd;
	struct sockaddr_storage address;
	socklen_t address_size;
	char name[LC_ADDRESS_SIZE];
	unsigned int timeout_ms;
	int64_t deadline_us;
	int64_t limit_us;
	bool unsure;
	bool refused;
	bool sent;
	int64_t sent_us;
	unsigned int connections;
	bool answered;
	unsigned int closures;
	int64_t refused_since_us;
	int (*relay)(void *data, size_t size, unsigned int timeouts);
	int64_t (*attend)(void *data);
	int alarm;
	void *data;
	uint8_t packet[LC_PACKET_MAX];
};

/**
 * struct lc_command - A command; its payload is @head and then @body
 * @code: which
 * @head: parameters
 * @head_size: their length
 * @body: bulk data
 * @body_size: its length
 * @timeouts: how many time-outs the device may take to carry it out; 0 is 1
 * @progress: told how many bytes have been accepted, or NULL
 * @data: passed to @progress
 */
struct lc_command {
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
 * dlpc_lc_resolve() - Find the address at which a module answers
 * @link: receives each address of the host in turn
 * @where: HOST, HOST:PORT, or either with an IPv6 address in brackets
 * @reach: tries the link's address; it gets &lc_link.data
 *
 * Return: 0 as soon as @reach does, or a negative errno.
 */
int dlpc_lc_resolve(struct lc_link *link, const char *where, int (*reach)(void *data));

/**
 * dlpc_lc_name_address() - Write an address as HOST:PORT, without the name service
 * @address: an IPv4 or IPv6 one
 * @name: receives it
 *
 * Return: false if it is of another family.
 */
bool dlpc_lc_name_address(const struct sockaddr_storage *address, char name[LC_ADDRESS_SIZE]);

/**
 * dlpc_lc_is_loopback() - Tell whether the peer is on this host
 * @link: the link
 *
 * Return: true if so.
 */
bool dlpc_lc_is_loopback(const struct lc_link *link);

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
 * dlpc_lc_abort() - Likewise, but what has not reached the peer yet never will
 * @link: the link
 */
void dlpc_lc_abort(struct lc_link *link);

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
 * dlpc_lc_trade() - Send the link's packet, and receive one in its place
 * @link: the link, whose connection is closed after a failure
 * @size: the length of the packet, or 0 to receive only
 * @timeouts: how many time-outs the answer may take
 *
 * Return: the length of the answer's payload, or a negative errno.
 */
int dlpc_lc_trade(struct lc_link *link, size_t size, unsigned int timeouts);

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
 * @command: the command
 * @reply: receives the data of a read; NULL makes it a write
 *
 * Return: 0 once the device has confirmed all of it, or a negative errno.
 */
int dlpc_lc_exchange(struct lc_link *link, const struct lc_command *command,
		     struct lc_reply *reply);

/**
 * dlpc_lc_exchange_fixed() - Carry out a read that has no parameter, without using the heap
 * @link: the link
 * @code: the command
 * @data: receives the reply, less anything that newer firmware appends
 * @size: the length that the guide gives
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_exchange_fixed(struct lc_link *link, enum lc_code code, uint8_t *data, size_t size);

#endif
