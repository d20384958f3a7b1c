/* SPDX-License-Identifier: MIT */
/*
 * The keeper: one process for each module, which does for it what the kernel
 * does for the other controllers. It holds the connection for the whole host,
 * switches the light, times exposures and watches over leases.
 *
 * A handle sends it one request at a time, and gets one report for each. The two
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
/* A request waits for the connection for the handle's time-out, but at least this long. */
#define LC_PATIENCE_LEAST_MS 1000U

/**
 * enum lc_request_kind - What a handle tells the keeper
 * @LC_REQUEST_HELLO: do nothing, and send a report
 * @LC_REQUEST_ADMIT: admit the sender, which passes a socket of its own to the module as
 *	proof that it can reach it
 * @LC_REQUEST_LEAVE: the handle is being closed; the keeper hangs up in place of a report
 * @LC_REQUEST_OFF: put the light out
 * @LC_REQUEST_INHIBIT: likewise, and set the latch
 * @LC_REQUEST_ALLOW: clear the latch. Requests from here on need the sender to be admitted.
 * @LC_REQUEST_LEASE: take or renew a lease, with the deadline &lc_request.time_us, or 0
 * @LC_REQUEST_RELEASE: the lease is over
 * @LC_REQUEST_TAKE_TURN: take the turn for a job, or fail with -EBUSY
 * @LC_REQUEST_END_TURN: give it up
 * @LC_REQUEST_PATTERNS: remember &lc_request.patterns
 * @LC_REQUEST_CUSTOM: remember &lc_request.custom
 * @LC_REQUEST_JOB: a job begins, so look for restarts until the sender leaves
 * @LC_REQUEST_CANCEL: end the sender's exposure. It has no report of its own.
 * @LC_REQUEST_REACH: connect. Requests from here on wait for the connection.
 * @LC_REQUEST_PACKET: dlpc_lc_trade() with the packet that follows the request
 * @LC_REQUEST_LOOK: read the currents
 * @LC_REQUEST_CHECK: look for a restart
 * @LC_REQUEST_CURRENT: give &lc_request.led its current, now or with the light
 * @LC_REQUEST_ON: bring the currents back
 * @LC_REQUEST_EXPOSE: likewise, for &lc_request.time_us
 */
enum lc_request_kind {
	LC_REQUEST_HELLO,
	LC_REQUEST_ADMIT,
	LC_REQUEST_LEAVE,
	LC_REQUEST_OFF,
	LC_REQUEST_INHIBIT,
	LC_REQUEST_ALLOW,
	LC_REQUEST_LEASE,
	LC_REQUEST_RELEASE,
	LC_REQUEST_TAKE_TURN,
	LC_REQUEST_END_TURN,
	LC_REQUEST_PATTERNS,
	LC_REQUEST_CUSTOM,
	LC_REQUEST_JOB,
	LC_REQUEST_CANCEL,
	LC_REQUEST_REACH,
	LC_REQUEST_PACKET,
	LC_REQUEST_LOOK,
	LC_REQUEST_CHECK,
	LC_REQUEST_CURRENT,
	LC_REQUEST_ON,
	LC_REQUEST_EXPOSE,
};

/**
 * struct lc_request - A message to the keeper, with one layout on 32 and 64 bits
 * @version: LC_PROTOCOL_VERSION
 * @kind: an &enum lc_request_kind
 * @timeout_ms: as in &struct lc_link
 * @timeouts: as for dlpc_lc_trade()
 * @time_us: a deadline on the monotonic clock, or a length of time
 * @generation: for a request for light: the generation in which it is valid, or 0 for the
 *	present one
 * @led: 0 to 2
 * @current: 0 to LC_CURRENT_MAX
 * @patterns: for LC_REQUEST_PATTERNS
 * @custom: for LC_REQUEST_CUSTOM
 */
struct lc_request {
	uint32_t version;
	uint32_t kind;
	uint32_t timeout_ms;
	uint32_t timeouts;
	int64_t time_us;
	int64_t generation;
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
 * @generation: counter that each cut increments. The gate refuses a request for light that
 *	carries another value.
 * @lit_us: from the sending of an exposure's first command to that of its last
 * @least_us: lower bound of the time for which it was lit
 * @most_us: upper bound of that time
 * @sent_us: when the first command was sent, on the monotonic clock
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
	int64_t generation;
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
 * The address of the keeper's socket. It is in the abstract namespace, so it needs no
 * folder, is the same for all users of a network namespace, and is released when the keeper
 * exits.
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
