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

enum packet_type {
	BUSY,
	ERROR,
	WRITE,
	WRITE_RESPONSE,
	READ,
	READ_RESPONSE
};

enum packet_flag {
	WHOLE,
	FIRST,
	MIDDLE,
	LAST
};

enum packet_field {
	TYPE,
	CMD1,
	CMD2,
	FLAG,
	LENGTH
};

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
	if (packet[TYPE] == BUSY)
		return dlpc_lc_receive(link, packet + LC_HEADER_SIZE, 1);
	if (packet[TYPE] != ERROR && packet[TYPE] != WRITE_RESPONSE &&
	    packet[TYPE] != READ_RESPONSE)
		return dlpc_fail(-EPROTO, "0x%02x is not a packet type; is this a LightCrafter?",
				 packet[TYPE]);
	size = dlpc_get_le(packet + LENGTH, 2);
	err = dlpc_lc_receive(link, packet + LC_HEADER_SIZE, size + 1);
	if (err)
		return err;
	if (checksum(packet, LC_HEADER_SIZE + size) != packet[LC_HEADER_SIZE + size])
		return dlpc_fail(-EPROTO, "the answer has a wrong checksum");
	return (int)size;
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
	const enum packet_flag flag = packet[FLAG];
	const bool more = flag == FIRST || flag == MIDDLE;
	int err;

	if (packet[TYPE] != (reply ? READ_RESPONSE : WRITE_RESPONSE) ||
	    (packet[CMD1] << 8 | packet[CMD2]) != (int)code)
		return dlpc_fail(-EPROTO,
				 "the answer belongs to another command: type %u, command %02x%02x",
				 packet[TYPE], packet[CMD1], packet[CMD2]);
	if (!reply)
		return 0;
	/* Empty packets could go on for ever. */
	if (flag > LAST || first != (flag == WHOLE || flag == FIRST) || (more && !size))
		return dlpc_fail(-EPROTO, "the packets of the answer are out of sequence");
	err = append(reply, packet + LC_HEADER_SIZE, size);
	return err ? err : more;
}

int dlpc_lc_await(struct lc_link *link, enum lc_code code, struct lc_reply *reply)
{
	const uint8_t *packet = link->packet;
	int ret = 1;

	for (bool first = true; ret > 0; first = false) {
		ret = receive_packet(link);
		if (ret < 0)
			break;
		if (first && packet[TYPE] == BUSY)
			return 1;
		if (packet[TYPE] == ERROR) {
			if (!first)
				dlpc_lc_disconnect(link);
			link->refused = true;
			return dlpc_lc_refusal(packet + LC_HEADER_SIZE, ret);
		}
		ret = take_response(packet, ret, code, first, reply);
		link->deadline_us = dlpc_after_ms(link->timeout_ms);
	}
	if (ret)
		dlpc_lc_disconnect(link);
	return ret;
}

/* Sends the @size bytes of the payload that start @at bytes in. */
static int send_packet(struct lc_link *link, const struct lc_request *request,
		       enum packet_type type, size_t at, size_t size)
{
	const bool last = at + size == request->head_size + request->body_size;
	const size_t head = at ? 0 : request->head_size;
	uint8_t *packet = link->packet;
	int err;

	packet[TYPE] = type;
	packet[CMD1] = request->code >> 8;
	packet[CMD2] = request->code;
	if (at)
		packet[FLAG] = last ? LAST : MIDDLE;
	else
		packet[FLAG] = last ? WHOLE : FIRST;
	dlpc_put_le(packet + LENGTH, 2, size);
	if (head)
		memcpy(packet + LC_HEADER_SIZE, request->head, head);
	if (size > head)
		memcpy(packet + LC_HEADER_SIZE + head,
		       request->body + (at + head - request->head_size), size - head);
	packet[LC_HEADER_SIZE + size] = checksum(packet, LC_HEADER_SIZE + size);

	link->sent_us = dlpc_now_us();
	link->deadline_us = dlpc_after_ms(link->timeout_ms);
	err = dlpc_lc_send(link, packet, LC_HEADER_SIZE + size + 1);
	if (err)
		dlpc_lc_disconnect(link);
	return err;
}

/* A busy device has not taken the packet, so sending it again is safe. */
static int deliver(struct lc_link *link, const struct lc_request *request, size_t at, size_t size,
		   struct lc_reply *reply)
{
	const bool last = at + size == request->head_size + request->body_size;
	const int64_t wait_ms = (int64_t)link->timeout_ms *
				(last && request->timeouts ? request->timeouts : 1);
	const int64_t give_up = dlpc_after_ms(wait_ms);

	for (int pause_ms = BUSY_FIRST_PAUSE_MS;;) {
		int ret = send_packet(link, request, reply ? READ : WRITE, at, size);

		if (ret)
			return ret;
		link->deadline_us = dlpc_after_ms(wait_ms);
		ret = dlpc_lc_await(link, request->code, reply);
		link->unsure = last && !reply && link->fd < 0;
		if (ret <= 0)
			return ret;
		if (dlpc_now_us() >= give_up)
			return dlpc_fail(-EBUSY,
					 "it stayed busy for %.3g s; try again, or cycle its power",
					 (double)wait_ms / 1000);
		dlpc_sleep(dlpc_after_ms(pause_ms), NULL);
		if (pause_ms < BUSY_LONGEST_PAUSE_MS)
			pause_ms *= 2;
	}
}

int dlpc_lc_exchange(struct lc_link *link, const struct lc_request *request, struct lc_reply *reply)
{
	const size_t total = request->head_size + request->body_size;
	size_t at = 0;
	int err;

	link->unsure = false;
	link->refused = false;
	err = dlpc_lc_ready(link);
	while (!err) {
		const size_t size = MIN(total - at, LC_PAYLOAD_MAX);

		err = deliver(link, request, at, size, reply);
		if (err)
			break;
		at += size;
		if (request->progress)
			request->progress(at, total, request->data);
		if (at == total)
			return 0;
	}
	/* The device must not take the next command for the rest of this one. */
	if (total > LC_PAYLOAD_MAX)
		dlpc_lc_disconnect(link);
	if (link->unsure)
		return dlpc_fail(err, "%s. The command may or may not have run", dlpc_error());
	return err;
}
