/* SPDX-License-Identifier: GPL-2.0-only */
/* Between the DLPC4422's USB messages and the HID reports that carry them. */
#ifndef DLPC4422_REPORT_H
#define DLPC4422_REPORT_H

#include <linux/bits.h>
#include <linux/types.h>

#define DLPC4422_REPORT_SIZE 64
#define DLPC4422_MAX_MESSAGE 576

#define DLPC4422_HID_DESTINATION GENMASK(2, 0)
#define DLPC4422_HID_TO_PROJECTOR 0
#define DLPC4422_HID_TO_DEBUG 7
#define DLPC4422_HID_NACK BIT(5)
#define DLPC4422_HID_REPLY BIT(6)
#define DLPC4422_HID_READ BIT(7)

/**
 * struct dlpc4422_request - A message for the chip
 * @flags: DLPC4422_HID_*
 * @sequence: not 0; the reply has the same
 * @opcode: the command
 * @data: its parameters
 * @len: how many bytes
 */
struct dlpc4422_request {
	u8 flags;
	u8 sequence;
	u8 opcode;
	const u8 *data;
	unsigned int len;
};

/**
 * struct dlpc4422_message - A message from the chip, which may be incomplete
 * @flags: DLPC4422_HID_*
 * @sequence: that of the request
 * @len: how many bytes it has in all
 * @missing: how many are still to come; with 0, the next report starts a message
 * @data: the bytes
 */
struct dlpc4422_message {
	u8 flags;
	u8 sequence;
	unsigned int len;
	unsigned int missing;
	u8 data[DLPC4422_MAX_MESSAGE];
};

bool dlpc4422_report_build(const struct dlpc4422_request *request, unsigned int index, u8 *report);
int dlpc4422_report_add(struct dlpc4422_message *message, const u8 *report, unsigned int size);

#endif
