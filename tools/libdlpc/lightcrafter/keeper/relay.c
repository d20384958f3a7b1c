// SPDX-License-Identifier: MIT
/*
 * Passing a handle's packets to the module. The handle asks for each packet of
 * an answer, so one that is stopped holds up nothing but its own command.
 */
#include "../../base/bytes.h"
#include "keeper.h"

#define SOLUTION_LOAD 1

static bool is_write_of(const struct lc_client *client, enum lc_code code)
{
	return client->size && client->packet[LC_AT_TYPE] != LC_READ &&
	       dlpc_lc_packet_code(client->packet) == code;
}

static bool loads_solution(const struct lc_client *client)
{
	return is_write_of(client, LC_MANAGE_SOLUTION) &&
	       (client->packet[LC_AT_FLAG] != LC_WHOLE ||
		client->packet[LC_HEADER_SIZE] == SOLUTION_LOAD);
}

bool dlpc_lc_continues(const struct lc_client *client)
{
	return client->request.kind == LC_REQUEST_PACKET &&
	       (!client->size || dlpc_lc_is_sequel(client->packet));
}

bool dlpc_lc_is_short_read(const struct lc_client *client)
{
	const unsigned int code = dlpc_lc_packet_code(client->packet);

	if (client->request.kind != LC_REQUEST_PACKET)
		return client->request.kind < LC_REQUEST_CURRENT;
	return client->size && client->packet[LC_AT_TYPE] == LC_READ && code != LC_PATTERN &&
	       code != LC_PATTERN_EXTENDED && code != LC_CAPTURE && code != LC_SOLUTIONS;
}

static int check_packet(const struct lc_keeper *keeper, const struct lc_client *client)
{
	if (client->size &&
	    (client->size <= LC_HEADER_SIZE ||
	     client->size != LC_HEADER_SIZE + dlpc_get_le(client->packet + LC_AT_LENGTH, 2) + 1))
		return dlpc_fail(-EINVAL, "the packet has a wrong length");
	if (is_write_of(client, LC_LED_CURRENT))
		return dlpc_fail(-EINVAL, "only the keeper writes the currents");
	if (keeper->record.inhibited &&
	    (loads_solution(client) || is_write_of(client, LC_REGISTER) ||
	     is_write_of(client, LC_INSTALL)))
		return dlpc_fail(-EPERM, LC_INHIBITED ", and this could give light");
	if (dlpc_lc_continues(client) && keeper->speaker != client)
		return dlpc_fail(-ERESTART, "the command was dropped");
	return 0;
}

/*
 * Forgets what a write may have changed. Loading a solution sets the currents, the
 * orientation and perhaps the patterns, so a module that is to be dark must be darkened
 * again.
 */
static void note_write(struct lc_keeper *keeper, const struct lc_client *client)
{
	struct lc_watch *watch = &keeper->watch;
	const bool solution = loads_solution(client);

	if (solution || is_write_of(client, LC_ORIENTATION) || is_write_of(client, LC_REGISTER))
		watch->knows_orientation = false;
	if (solution || is_write_of(client, LC_REGISTER))
		watch->knows_currents = false;
	if (!solution)
		return;
	keeper->record.patterns = (struct lc_pattern_record){};
	if (keeper->record.light == LC_SWITCH_ON)
		return;
	watch->adopts = true;
	keeper->record.light = LC_SWITCH_MOVING;
	dlpc_lc_want_dark(keeper, client->request.timeout_ms);
}

/*
 * Tracks whether the command has more packets, so that no other command comes between them.
 * An answer that does not fit the packet aborts the connection.
 */
static void follow(struct lc_keeper *keeper, struct lc_client *client)
{
	const uint8_t *asked = client->packet, *answer = keeper->link.packet;
	const bool continues = dlpc_lc_continues(client);
	bool sound, more = false;

	if (answer[LC_AT_TYPE] == LC_BUSY) {
		sound = client->size;
		more = continues;
	} else if (answer[LC_AT_TYPE] == LC_ERROR) {
		sound = !continues && !dlpc_lc_has_sequel(asked);
	} else {
		sound = answer[LC_AT_TYPE] == asked[LC_AT_TYPE] + 1 &&
			dlpc_lc_packet_code(answer) == dlpc_lc_packet_code(asked);
		more = dlpc_lc_has_sequel(asked[LC_AT_TYPE] == LC_READ ? answer : asked);
	}
	if (!sound)
		dlpc_lc_abort(&keeper->link);
	keeper->speaker = sound && more ? client : NULL;
}

/* Whether a command that was aborted in order to go dark can safely be sent again. */
static bool is_safe_to_repeat(const struct lc_link *link, const struct lc_client *client)
{
	return !link->sent || client->packet[LC_AT_TYPE] == LC_READ ||
	       dlpc_lc_has_sequel(client->packet) || is_write_of(client, LC_STATIC_IMAGE) ||
	       is_write_of(client, LC_PATTERN) || is_write_of(client, LC_PATTERN_EXTENDED);
}

static int trade(struct lc_keeper *keeper, struct lc_client *client)
{
	struct lc_link *link = &keeper->link;
	int ret;

	memcpy(link->packet, client->packet, client->size);
	keeper->writes_flash = client->request.timeouts > 1;
	ret = dlpc_lc_trade(link, client->size, client->request.timeouts);
	keeper->writes_flash = false;
	dlpc_lc_notice_closure(keeper);
	if (ret < 0 ? link->sent : link->packet[LC_AT_TYPE] == LC_WRITE_RESPONSE)
		note_write(keeper, client);
	if (ret >= 0) {
		follow(keeper, client);
		return ret;
	}
	keeper->speaker = NULL;
	if (ret != -ETIMEDOUT || !link->limit_us || !is_safe_to_repeat(link, client))
		return ret;
	link->sent = false;
	return -ERESTART;
}

void dlpc_lc_relay(struct lc_keeper *keeper, struct lc_client *client)
{
	struct lc_report report = {};
	int ret;

	keeper->link.sent = false;
	ret = check_packet(keeper, client);
	if (!ret)
		ret = trade(keeper, client);
	if (keeper->link.sent)
		report.flags = LC_REPORT_SENT;
	if (ret < 0) {
		report.err = ret;
		snprintf(report.message, sizeof(report.message), "%s", dlpc_error());
	}
	dlpc_lc_send_report(keeper, client, &report, ret < 0 ? 0 : LC_HEADER_SIZE + ret + 1);
}
