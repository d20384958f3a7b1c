/* SPDX-License-Identifier: GPL-2.0-only */
/* One try at one command, checked by the echo; and getting back into step. */
#ifndef DLPC200_LINK_H
#define DLPC200_LINK_H

#include "bus.h"
#include "packet.h"

/* The guide gives no times. This is ample for a chip that only has to answer. */
#define DLPC200_COMMAND_MS 1000

enum dlpc200_counter {
	DLPC200_RETRIES,
	DLPC200_BAD_ECHOES,
	DLPC200_BAD_RESPONSES,
	DLPC200_TIMEOUTS,
	DLPC200_BUS_ERRORS,
	DLPC200_RECOVERIES,
	DLPC200_UNEXPECTED_RESETS,
	DLPC200_COUNTERS
};

/**
 * enum dlpc200_fate - What became of a command
 * @DLPC200_NOT_RUN: the chip did not get its last packet whole
 * @DLPC200_ANSWERED: the response tells
 * @DLPC200_MAYBE_RUN: it ran as it was sent, or not at all
 * @DLPC200_BODY_DAMAGED: it may have run with wrong bytes in its body
 * @DLPC200_DAMAGED: it may have run with a wrong id, address or target
 */
enum dlpc200_fate {
	DLPC200_NOT_RUN,
	DLPC200_ANSWERED,
	DLPC200_MAYBE_RUN,
	DLPC200_BODY_DAMAGED,
	DLPC200_DAMAGED,
};

/**
 * struct dlpc200_try - One try at a command
 * @msg: the command
 * @timeout_ms: how long the chip may stay busy after each of its packets
 * @silent: the chip answers it only to refuse it
 * @progress: optional: counts up with each good packet, for readers without the lock
 * @failures: for the caller: how many tries have failed
 * @start_ms: private: how long the chip may be busy before the next packet
 * @fate: how it went
 * @good_packets: how many went out whole, before the first that did not
 * @answered: @response is valid; after an abandoned command it is a refusal
 * @response: the response
 */
struct dlpc200_try {
	const struct dlpc200_message *msg;
	unsigned int timeout_ms;
	bool silent;
	u32 *progress;
	unsigned int failures;

	unsigned int start_ms;
	enum dlpc200_fate fate;
	u32 good_packets;
	bool answered;
	struct dlpc200_response response;
};

/**
 * struct dlpc200_link - The state of the conversation; protected by the device's lock
 * @bus: the wires
 * @burst: ACK is checked once for a run of bytes; read without the lock too
 * @in_step: the chip is known to be idle, with no command open
 * @recovering: that is only hoped, and being tested
 * @unfinished: a failure left the packet in @tx short of its checksum
 * @outstanding: the chip may take this many more bytes to be part of its packet
 * @sent: how much of @tx has gone out
 * @end: the position of its checksum
 * @tx: the packet
 * @rx: what came back, which from the second byte on is the echo
 * @counters: read without the lock too
 */
struct dlpc200_link {
	struct dlpc200_bus bus;
	bool burst;
	bool in_step;
	bool recovering;
	bool unfinished;
	unsigned int outstanding;
	unsigned int sent;
	unsigned int end;
	u8 tx[DLPC200_MAX_PACKET];
	u8 rx[DLPC200_MAX_PACKET];
	u32 counters[DLPC200_COUNTERS];
};

static inline void dlpc200_count(struct dlpc200_link *link, enum dlpc200_counter counter)
{
	WRITE_ONCE(link->counters[counter], link->counters[counter] + 1);
}

int devm_dlpc200_link_init(struct dlpc200_link *link, struct spi_device *spi);
int dlpc200_link_try(struct dlpc200_link *link, struct dlpc200_try *try);
int dlpc200_link_recover(struct dlpc200_link *link, struct dlpc200_try *ping);
void dlpc200_link_slow_down(struct dlpc200_link *link);

#endif
