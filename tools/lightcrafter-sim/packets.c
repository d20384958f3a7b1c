// SPDX-License-Identifier: MIT
/* Packets: gathering them into commands, and cutting answers into them. */
#include <stdlib.h>
#include <string.h>

#include "wire.h"

#define HEADER 6U
#define LED_CURRENTS 0x0104
#define COMMAND_MAX (64U << 20)

enum packet_type {
	BUSY,
	ERROR,
	WRITE,
	WRITE_RESPONSE,
	READ,
	READ_RESPONSE,
};

enum packet_flag {
	WHOLE,
	FIRST,
	MIDDLE,
	LAST
};

/**
 * struct session - The serving of one packet
 * @server: the simulator
 * @packet: what arrived
 * @reply: the data for a read
 * @out: the packet being sent
 */
struct session {
	struct server *server;
	uint8_t packet[HEADER + PAYLOAD_MAX + 1];
	struct buffer reply;
	struct buffer out;
};

static uint8_t sum(const uint8_t *data, size_t size)
{
	uint8_t total = 0;

	for (size_t i = 0; i < size; i++)
		total += data[i];
	return total;
}

static bool answer(struct session *s, enum packet_type type, enum packet_flag flag,
		   const uint8_t *data, size_t size)
{
	const uint8_t head[] = { type, s->packet[1], s->packet[2], flag };

	s->out.size = 0;
	buffer_add(&s->out, head, sizeof(head));
	buffer_add_number(&s->out, size, 2);
	buffer_add(&s->out, data, size);
	buffer_add_number(&s->out, sum(s->out.data, s->out.size), 1);
	return wire_send(s->server, s->out.data, s->out.size);
}

static bool answer_read(struct session *s)
{
	const size_t most = s->server->faults.packet;
	const size_t size = s->reply.size;
	bool alive = true;

	if (size <= most)
		return answer(s, READ_RESPONSE, WHOLE, s->reply.data, size);
	for (size_t at = 0; alive && at < size; at += most) {
		const bool last = size - at <= most;

		alive = answer(s, READ_RESPONSE,
			       last ? LAST :
			       at   ? MIDDLE :
				      FIRST,
			       s->reply.data + at, last ? size - at : most);
	}
	return alive;
}

/* Return: DONE if the packet has been added to the command. */
static enum status gather(struct session *s, uint16_t code, size_t size)
{
	struct client *client = s->server->client;
	const enum packet_type type = s->packet[0];
	const enum packet_flag flag = s->packet[3];
	const bool continues = flag == MIDDLE || flag == LAST;
	const bool was_open = client->open;

	client->open = false;
	if (sum(s->packet, HEADER + size) != s->packet[HEADER + size])
		return BAD_CHECKSUM;
	if (type != WRITE && type != READ)
		return INVALID_COMMAND;
	if (flag > LAST || continues != was_open || (continues && code != client->code) ||
	    (type == READ && flag != WHOLE))
		return BAD_CONTINUATION;
	if (!continues)
		client->command.size = 0;
	if (client->command.size + size > COMMAND_MAX)
		return OUT_OF_MEMORY;
	buffer_add(&client->command, s->packet + HEADER, size);
	client->open = flag == FIRST || flag == MIDDLE;
	client->code = code;
	return DONE;
}

static bool is_dark(const struct device *device)
{
	return device->setup.mode[0] == MODE_SEQUENCE && !device->showing;
}

/* The files are up to date before the client hears that a command is done. */
static bool take_packet(struct session *s, size_t size)
{
	struct request request = {
		.code = s->packet[1] << 8 | s->packet[2],
		.read = s->packet[0] == READ,
	};
	struct server *server = s->server;
	struct client *client = server->client;
	const struct buffer *errors = &server->faults.fail_errors;
	const bool was_dark = is_dark(&server->device);
	uint8_t status;

	if (errors->size && request.code == server->faults.fail_code) {
		client->open = false;
		request.data = s->packet + HEADER;
		request.size = size;
		report_command(&server->report, &request, errors->data[0]);
		return answer(s, ERROR, WHOLE, errors->data, errors->size);
	}
	status = gather(s, request.code, size);
	if (status == DONE && client->open)
		return answer(s, WRITE_RESPONSE, WHOLE, NULL, 0);
	if (status == DONE) {
		request.data = client->command.data;
		request.size = client->command.size;
		status = device_execute(&server->device, &request, &s->reply);
	}
	server->report.breaches += status >= BAD_CHECKSUM;
	report_command(&server->report, &request, status);
	if (!request.read || status != DONE || request.code == 0x0500)
		report_update(&server->report, &server->device,
			      request.code != LED_CURRENTS &&
				      (!was_dark || !is_dark(&server->device)));

	if (status != DONE)
		return answer(s, ERROR, WHOLE, &status, 1);
	return request.read ? answer_read(s) : answer(s, WRITE_RESPONSE, WHOLE, NULL, 0);
}

static bool next_packet(struct session *s)
{
	struct server *server = s->server;
	struct client *client = server->client;
	/* Only the first byte of a busy packet has meaning. */
	uint8_t busy[] = { BUSY, 0xde, 0xad, 0xbe, 0xef, 0x55, 0xaa };
	size_t size;

	if (!wire_receive(server, s->packet, HEADER))
		return false;
	size = number(s->packet + 4, 2);
	if (!wire_receive(server, s->packet + HEADER, size + 1) ||
	    !wire_wait(server, -1, 0, (int)server->faults.delay_ms))
		return false;
	if (client->refused++ < server->faults.busy)
		return wire_send(server, busy, sizeof(busy));
	client->refused = 0;
	return take_packet(s, size);
}

bool serve_packet(struct server *server)
{
	struct session s = { .server = server };
	const bool alive = next_packet(&s);

	free(s.reply.data);
	free(s.out.data);
	return alive;
}
