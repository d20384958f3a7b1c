// SPDX-License-Identifier: GPL-2.0-only
/*
 * A message is flags, a sequence number, a length with its low byte first, and
 * that many bytes, of which a request's first two are the command. It is cut
 * into reports, and only the first of them has a header.
 */
#include <linux/errno.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../compat.h"
#include "report.h"

#define HEADER_SIZE 4
#define COMMAND_SIZE 2

/**
 * dlpc4422_report_build() - Make one of a request's reports
 * @request: the request
 * @index: which report, from 0
 * @report: gets DLPC4422_REPORT_SIZE bytes, padded with zeros
 *
 * Return: false if the request has no such report.
 */
bool dlpc4422_report_build(const struct dlpc4422_request *request, unsigned int index, u8 *report)
{
	const unsigned int head = HEADER_SIZE + COMMAND_SIZE;
	const unsigned int done = index ? index * DLPC4422_REPORT_SIZE - head : 0;
	const unsigned int used = index ? 0 : head;

	if (index && done >= request->len)
		return false;

	memset(report, 0, DLPC4422_REPORT_SIZE);
	if (!index) {
		report[0] = request->flags;
		report[1] = request->sequence;
		put_unaligned_le16(COMMAND_SIZE + request->len, &report[2]);
		put_unaligned_le16(request->opcode, &report[HEADER_SIZE]);
	}
	if (request->len)
		memcpy(report + used, request->data + done,
		       min(request->len - done, DLPC4422_REPORT_SIZE - used));
	return true;
}

/**
 * dlpc4422_report_add() - Take in a report from the chip
 * @message: what has come so far
 * @report: the report, which is not trusted
 * @size: its bytes
 *
 * Return: 1 if @message is now whole, 0 if more must come, or -EBADMSG if the
 * report makes no sense, in which case the message is dropped.
 */
int dlpc4422_report_add(struct dlpc4422_message *message, const u8 *report, unsigned int size)
{
	unsigned int used = 0, take;

	if (!message->missing) {
		if (size < HEADER_SIZE || get_unaligned_le16(&report[2]) > DLPC4422_MAX_MESSAGE)
			return -EBADMSG;
		message->flags = report[0];
		message->sequence = report[1];
		message->len = get_unaligned_le16(&report[2]);
		message->missing = message->len;
		used = HEADER_SIZE;
	}

	take = min(message->missing, DLPC4422_REPORT_SIZE - used);
	if (size < used + take) {
		message->missing = 0;
		return -EBADMSG;
	}
	memcpy(&message->data[message->len - message->missing], report + used, take);
	message->missing -= take;
	return !message->missing;
}
