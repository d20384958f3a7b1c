// SPDX-License-Identifier: MIT
/*
 * Commands as packets: type, CMD1, CMD2, flag, 16-bit length, payload, and the
 * sum of all those bytes. The device cannot find the start of a packet again,
 * so any doubt about the framing ends the connection.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "../../base/bytes.h"
#include "../../base/error.h"
#include "link.h"
#include "reply.h"

#define BUSY_FIRST_PAUSE_MS 1
#define BUSY_LONGEST_PAUSE_MS 64
/* How often a command is begun again after a relay has dropped it for a more urgent one. */
#define RESTARTS_MAX 16

static uint8_t checksum(const uint8_t *data, size_t size)
{
	uint8_t sum = 0;

	/* Only a loop of a fixed count is vectorised at -O2. */
	for (; size >= 256; size -= 256, data += 256)
		for (size_t i = 0; i < 256; i++)
			sum += data[i];
	while (size--)
		sum += *data++;
	return sum;
}

/* Return: the length of the payload, or a negative errno. */
static int receive_packet(struct lc_link *link)
{
	uint8_t *packet = link->packet;
	size_t size;
	int err;

	err = dlpc_lc_receive(link, packet, LC_HEADER_SIZE);
	if (err)
		return err;
	/* All of a busy packet but its type may be rubbish, its length too. */
	if (packet[LC_AT_TYPE] == LC_BUSY)
		return dlpc_lc_receive(link, packet + LC_HEADER_SIZE, 1);
	if (packet[LC_AT_TYPE] != LC_ERROR && packet[LC_AT_TYPE] != LC_WRITE_RESPONSE &&
	    packet[LC_AT_TYPE] != LC_READ_RESPONSE)
		return dlpc_fail(-EPROTO, "0x%02x is not a packet type; is this a LightCrafter?",
				 packet[LC_AT_TYPE]);
	size = dlpc_get_le(packet + LC_AT_LENGTH, 2);
	err = dlpc_lc_receive(link, packet + LC_HEADER_SIZE, size + 1);
	if (err)
		return err;
	if (checksum(packet, LC_HEADER_SIZE + size) != packet[LC_HEADER_SIZE + size])
		return dlpc_fail(-EPROTO, "the answer has a wrong checksum");
	return (int)size;
}

static int send_packet(struct lc_link *link, size_t size)
{
	int err = dlpc_lc_is_sequel(link->packet) ? 0 : dlpc_lc_ready(link);

	if (err)
		return err;
	link->sent_us = dlpc_now_us();
	link->deadline_us = dlpc_after_ms(link->timeout_ms);
	err = dlpc_lc_send(link, link->packet, size);
	link->sent = !err;
	return err;
}

int dlpc_lc_trade(struct lc_link *link, size_t size, unsigned int timeouts)
{
	int ret;

	link->sent = false;
	if (link->relay)
		return link->relay(link->data, size, timeouts);
	ret = size ? send_packet(link, size) : 0;
	if (!ret) {
		link->deadline_us = dlpc_after_ms((int64_t)link->timeout_ms * timeouts);
		ret = receive_packet(link);
	}
	if (ret < 0)
		dlpc_lc_abort(link);
	return ret;
}

static int append(struct lc_reply *reply, const uint8_t *data, size_t size)
{
	uint8_t *grown;

	if (size > reply->limit - reply->size)
		return dlpc_fail(-EPROTO,
				 "the answer is longer than the %zu bytes that it can have",
				 reply->limit);
	if (!size)
		return 0;
	grown = reply->fixed ? reply->data : realloc(reply->data, reply->size + size);
	if (!grown)
		return dlpc_fail(-ENOMEM, "out of memory");
	memcpy(grown + reply->size, data, size);
	reply->data = grown;
	reply->size += size;
	return 0;
}

/* Return: 0 if the answer is complete, 1 if more follows, or a negative errno. */
static int take_response(const uint8_t *packet, size_t size, enum lc_code code, bool first,
			 struct lc_reply *reply)
{
	const enum lc_packet_flag flag = packet[LC_AT_FLAG];
	const bool more = dlpc_lc_has_sequel(packet);
	int err;

	if (packet[LC_AT_TYPE] != (reply ? LC_READ_RESPONSE : LC_WRITE_RESPONSE) ||
	    dlpc_lc_packet_code(packet) != code)
		return dlpc_fail(-EPROTO,
				 "the answer belongs to another command: type %u, command %02x%02x",
				 packet[LC_AT_TYPE], packet[LC_AT_CMD1], packet[LC_AT_CMD2]);
	if (!reply)
		return 0;
	/* Empty packets could go on for ever. */
	if (flag > LC_LAST || first != (flag == LC_WHOLE || flag == LC_FIRST) || (more && !size))
		return dlpc_fail(-EPROTO, "the packets of the answer are out of sequence");
	err = append(reply, packet + LC_HEADER_SIZE, size);
	return err ? err : more;
}

/* As dlpc_lc_await(), after the dlpc_lc_trade() that gave @ret. */
static int take_answer(struct lc_link *link, int ret, enum lc_code code, struct lc_reply *reply)
{
	const uint8_t *packet = link->packet;

	for (bool first = true; ret >= 0; first = false) {
		if (first && packet[LC_AT_TYPE] == LC_BUSY)
			return 1;
		if (packet[LC_AT_TYPE] == LC_ERROR) {
			if (!first)
				dlpc_lc_disconnect(link);
			link->refused = true;
			return dlpc_lc_refusal(packet + LC_HEADER_SIZE, ret);
		}
		ret = take_response(packet, ret, code, first, reply);
		if (ret <= 0)
			break;
		ret = dlpc_lc_trade(link, 0, 1);
	}
	if (ret)
		dlpc_lc_abort(link);
	return ret;
}

int dlpc_lc_await(struct lc_link *link, enum lc_code code, struct lc_reply *reply)
{
	return take_answer(link, dlpc_lc_trade(link, 0, 1), code, reply);
}

/* Makes a packet of the @size bytes of the payload that start @at bytes in. */
static void make_packet(uint8_t *packet, const struct lc_command *command, enum lc_packet_type type,
			size_t at, size_t size)
{
	const bool last = at + size == command->head_size + command->body_size;
	const size_t head = at ? 0 : command->head_size;

	packet[LC_AT_TYPE] = type;
	packet[LC_AT_CMD1] = command->code >> 8;
	packet[LC_AT_CMD2] = command->code;
	if (at)
		packet[LC_AT_FLAG] = last ? LC_LAST : LC_MIDDLE;
	else
		packet[LC_AT_FLAG] = last ? LC_WHOLE : LC_FIRST;
	dlpc_put_le(packet + LC_AT_LENGTH, 2, size);
	if (head)
		memcpy(packet + LC_HEADER_SIZE, command->head, head);
	if (size > head)
		memcpy(packet + LC_HEADER_SIZE + head,
		       command->body + (at + head - command->head_size), size - head);
	packet[LC_HEADER_SIZE + size] = checksum(packet, LC_HEADER_SIZE + size);
}

/* A busy device has not taken the packet, so sending it again is safe. */
static int deliver(struct lc_link *link, const struct lc_command *command, size_t at, size_t size,
		   struct lc_reply *reply)
{
	const bool last = at + size == command->head_size + command->body_size;
	const unsigned int timeouts = last && command->timeouts ? command->timeouts : 1;
	const int64_t wait_ms = (int64_t)link->timeout_ms * timeouts;
	const int64_t give_up = dlpc_after_ms(wait_ms);

	for (int pause_ms = BUSY_FIRST_PAUSE_MS;;) {
		int ret;

		make_packet(link->packet, command, reply ? LC_READ : LC_WRITE, at, size);
		ret = dlpc_lc_trade(link, LC_HEADER_SIZE + size + 1, timeouts);
		ret = take_answer(link, ret, command->code, reply);
		link->unsure = ret < 0 && last && !reply && link->sent && !link->refused;
		if (ret <= 0)
			return ret;
		if (link->limit_us && dlpc_now_us() >= link->limit_us)
			return dlpc_fail(-EBUSY, "it is busy");
		if (dlpc_now_us() >= give_up)
			return dlpc_fail(-EBUSY,
					 "it stayed busy for %.3g s; try again, or cycle its power",
					 (double)wait_ms / 1000);
		dlpc_sleep(dlpc_after_ms(pause_ms), NULL);
		if (pause_ms < BUSY_LONGEST_PAUSE_MS)
			pause_ms *= 2;
	}
}

static int deliver_all(struct lc_link *link, const struct lc_command *command,
		       struct lc_reply *reply)
{
	const size_t total = command->head_size + command->body_size;
	size_t at = 0;

	if (reply)
		reply->size = 0;
	do {
		const size_t size = MIN(total - at, LC_PAYLOAD_MAX);
		const int err = deliver(link, command, at, size, reply);

		if (err)
			return err;
		at += size;
		if (command->progress)
			command->progress(at, total, command->data);
	} while (at < total);
	return 0;
}

int dlpc_lc_exchange(struct lc_link *link, const struct lc_command *command, struct lc_reply *reply)
{
	int err = -ERESTART;

	link->refused = false;
	for (int i = 0; err == -ERESTART && i < RESTARTS_MAX; i++)
		err = deliver_all(link, command, reply);
	if (err == -ERESTART)
		return dlpc_fail(-EBUSY, "other programs kept interrupting the command");
	if (link->unsure)
		return dlpc_fail(err, "%s. The command may or may not have run", dlpc_error());
	return err;
}

int dlpc_lc_exchange_fixed(struct lc_link *link, enum lc_code code, uint8_t *data, size_t size)
{
	uint8_t room[LC_SHORT_REPLY_MAX];
	struct lc_reply reply = { .limit = sizeof(room), .data = room, .fixed = true };
	const int err = dlpc_lc_exchange(link, &(struct lc_command){ .code = code }, &reply);

	if (err)
		return err;
	if (reply.size < size)
		return dlpc_fail(-EPROTO, "the answer has %zu bytes instead of %zu", reply.size,
				 size);
	memcpy(data, room, size);
	return 0;
}
