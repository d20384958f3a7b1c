/* SPDX-License-Identifier: MIT */
/*
 * The keeper: one process for each module, which does for it what the kernel
 * does for the other controllers. It holds the connection for the whole host,
 * switches the light, times exposures and watches over leases.
 *
 * A handle sends it one order at a time, and gets one report for each. The two
 * may belong to different users, so each checks what the other sends.
 */
#ifndef LIBDLPC_LIGHTCRAFTER_PROTOCOL_H
#define LIBDLPC_LIGHTCRAFTER_PROTOCOL_H

#include <stddef.h>
#include <stdio.h>
#include <sys/un.h>

#include "record.h"

#define LC_PROTOCOL_VERSION 1U
#define LC_TIMEOUT_MAX_MS 3600000U
#define LC_TIMEOUTS_MAX 120U
#define LC_MESSAGE_SIZE 384
/* An order waits for its turn for one time-out, but this long at least. */
#define LC_PATIENCE_LEAST_MS 1000U

/**
 * enum lc_order_kind - What a handle tells the keeper
 * @LC_ORDER_HELLO: only report
 * @LC_ORDER_ADMIT: here is a socket that the sender has connected to the module
 * @LC_ORDER_LEAVE: the handle is being closed; the keeper hangs up in place of a report
 * @LC_ORDER_OFF: put the light out
 * @LC_ORDER_INHIBIT: likewise, and set the latch
 * @LC_ORDER_ALLOW: clear the latch. Orders from here on need the sender to be admitted.
 * @LC_ORDER_LEASE: take or renew a lease, with the deadline &lc_order.time_us, or 0
 * @LC_ORDER_RELEASE: the lease is over
 * @LC_ORDER_TAKE_TURN: take the turn to load, or fail with -EBUSY
 * @LC_ORDER_END_TURN: give it up
 * @LC_ORDER_PATTERNS: remember &lc_order.patterns
 * @LC_ORDER_CUSTOM: remember &lc_order.custom
 * @LC_ORDER_JOB: a job begins, so look for restarts until the sender leaves
 * @LC_ORDER_CANCEL: end the sender's exposure. It has no report of its own.
 * @LC_ORDER_REACH: connect. Orders from here on wait for the connection.
 * @LC_ORDER_PACKET: dlpc_lc_trade() with the packet that follows the order
 * @LC_ORDER_LOOK: read the currents
 * @LC_ORDER_CHECK: look for a restart
 * @LC_ORDER_CURRENT: give &lc_order.led its current, now or with the light
 * @LC_ORDER_ON: bring the currents back
 * @LC_ORDER_EXPOSE: likewise, for &lc_order.time_us
 */
enum lc_order_kind {
	LC_ORDER_HELLO,
	LC_ORDER_ADMIT,
	LC_ORDER_LEAVE,
	LC_ORDER_OFF,
	LC_ORDER_INHIBIT,
	LC_ORDER_ALLOW,
	LC_ORDER_LEASE,
	LC_ORDER_RELEASE,
	LC_ORDER_TAKE_TURN,
	LC_ORDER_END_TURN,
	LC_ORDER_PATTERNS,
	LC_ORDER_CUSTOM,
	LC_ORDER_JOB,
	LC_ORDER_CANCEL,
	LC_ORDER_REACH,
	LC_ORDER_PACKET,
	LC_ORDER_LOOK,
	LC_ORDER_CHECK,
	LC_ORDER_CURRENT,
	LC_ORDER_ON,
	LC_ORDER_EXPOSE,
};

/**
 * struct lc_order - A message to the keeper, with one layout on 32 and 64 bits
 * @version: LC_PROTOCOL_VERSION
 * @kind: an &enum lc_order_kind
 * @timeout_ms: as in &struct lc_link
 * @timeouts: as for dlpc_lc_trade()
 * @time_us: a deadline on the monotonic clock, or a length of time
 * @ticket: for a request for light, that of an earlier report; 0 stands for the present one
 * @led: 0 to 2
 * @current: 0 to LC_CURRENT_MAX
 * @patterns: a part of the record
 * @custom: another
 */
struct lc_order {
	uint32_t version;
	uint32_t kind;
	uint32_t timeout_ms;
	uint32_t timeouts;
	int64_t time_us;
	int64_t ticket;
	uint16_t led;
	uint16_t current;
	struct lc_pattern_record patterns;
	struct lc_custom_record custom;
};

/**
 * enum lc_report_flag - What else a report tells
 * @LC_REPORT_ADMITTED: the handle is known to be able to reach the module
 * @LC_REPORT_LEASED: some handle has a lease
 * @LC_REPORT_SENT: as &lc_link.sent
 * @LC_REPORT_UNSAVED: the record lasts no longer than the keeper
 * @LC_REPORT_LAPSED: the lease that was renewed had run out
 */
enum lc_report_flag {
	LC_REPORT_ADMITTED = 1 << 0,
	LC_REPORT_LEASED = 1 << 1,
	LC_REPORT_SENT = 1 << 2,
	LC_REPORT_UNSAVED = 1 << 3,
	LC_REPORT_LAPSED = 1 << 4,
};

/**
 * struct lc_report - A message from the keeper, which a packet may follow
 * @err: 0 or a negative errno
 * @flags: of &enum lc_report_flag
 * @ticket: changes each time that the light is put out, which voids older requests for light
 * @lit_us: from the sending of an exposure's first command to that of its last
 * @least_us: the least that it can have been lit
 * @most_us: the most
 * @sent_us: when that first command was sent, on the monotonic clock
 * @answered_us: when it was answered, or 0
 * @record: the record
 * @process: the keeper's id
 * @seen: the currents that the module was last known to have
 * @reserved: zero
 * @message: goes with @err
 */
struct lc_report {
	int32_t err;
	uint32_t flags;
	int64_t ticket;
	uint64_t lit_us;
	uint64_t least_us;
	uint64_t most_us;
	int64_t sent_us;
	int64_t answered_us;
	struct lc_record record;
	int32_t process;
	struct lc_currents seen;
	uint8_t reserved[6];
	char message[LC_MESSAGE_SIZE];
};

/*
 * The name of a module's keeper. It is abstract, so it needs no folder, is the
 * same for all who share the network, and is free as soon as its keeper has gone.
 */
static inline socklen_t dlpc_lc_keeper_name(const struct lc_link *link, struct sockaddr_un *name)
{
	*name = (struct sockaddr_un){ .sun_family = AF_UNIX };
	return offsetof(struct sockaddr_un, sun_path) + 1 +
	       snprintf(name->sun_path + 1, sizeof(name->sun_path) - 1, "dlpc/%s", link->name);
}

/**
 * dlpc_lc_keeper_spawn() - Start a keeper that is no child of the caller's
 * @link: with the module's address and a time-out
 *
 * Return: a socket to it, which it closes if the module has a keeper already; or a negative errno.
 */
int dlpc_lc_keeper_spawn(const struct lc_link *link);

#endif
