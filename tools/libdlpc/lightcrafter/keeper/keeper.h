/* SPDX-License-Identifier: MIT */
/*
 * Inside the keeper. It is forked off a program that may have threads, so it
 * uses no heap, stream or name service. All signals are blocked in it.
 */
#ifndef LIBDLPC_LIGHTCRAFTER_KEEPER_H
#define LIBDLPC_LIGHTCRAFTER_KEEPER_H

#include <sys/param.h>

#include "../../base/error.h"
#include "../../base/util.h"
#include "protocol.h"

#define LC_CLIENTS_MAX 256U
#define LC_ORIENTATION_SIZE 3U
#define LC_INHIBITED "the light is inhibited on request"
#define LC_PUT_OUT "another program put the light out"

/**
 * struct lc_client - One handle
 * @fd: its socket, or -1 if the entry is free
 * @process: a pidfd of its process, or -1. It tells of that process's death even while a
 *	forked child keeps the socket open.
 * @admitted: it may make any request: it is root or the keeper's user, or it has shown a
 *	connection of its own to the module
 * @leased: it holds a lease
 * @lapsed: the lease has run out, and has not been renewed
 * @deadline_us: the lease's, or DLPC_NEVER
 * @has_exposed: it has begun a job, or has made an exposure and so may be in one
 * @waiting: @request has not been answered with a report yet
 * @request: its latest request
 * @since_us: when @request arrived
 * @size: the length of @packet
 * @packet: the packet for the module that came with @request
 */
struct lc_client {
	int fd;
	int process;
	bool admitted;
	bool leased;
	bool lapsed;
	int64_t deadline_us;
	bool has_exposed;
	bool waiting;
	struct lc_request request;
	int64_t since_us;
	size_t size;
	uint8_t *packet;
};

/**
 * struct lc_failure - An error that is reported later
 * @err: 0 or a negative errno
 * @message: goes with it
 */
struct lc_failure {
	int err;
	char message[LC_MESSAGE_SIZE];
};

/**
 * struct lc_darkening - Progress of a request for dark
 * @due: dark was requested, and has not been read back yet
 * @since_us: when it was first requested
 * @retry_us: when the next try may begin
 * @timeout_ms: the longest time-out of those who requested it
 * @try_ms: the time-out of the next try
 * @trying: a try is under way
 * @sent_us: when the first command to go dark was sent, or 0
 * @done_us: when one was answered, or 0
 * @failure: the error of the latest try
 * @logged: the failure has been written to the log
 */
struct lc_darkening {
	bool due;
	int64_t since_us;
	int64_t retry_us;
	unsigned int timeout_ms;
	unsigned int try_ms;
	bool trying;
	int64_t sent_us;
	int64_t done_us;
	struct lc_failure failure;
	bool logged;
};

/**
 * struct lc_exposure - The exposure under way
 * @running: there is one
 * @owner: who waits for its report, or NULL if that handle has gone
 * @time_us: the requested length
 * @sent_us: when the command to light was sent, or 0 if it certainly did not run
 * @lit_us: when that was answered, or 0
 * @seen_us: when the latest command was sent that found the module still lit
 * @end_us: when to go dark
 * @timeout_ms: the time-out of @owner
 * @connection: the number of the connection that lit it
 * @failure: its first failure
 */
struct lc_exposure {
	bool running;
	struct lc_client *owner;
	int64_t time_us;
	int64_t sent_us;
	int64_t lit_us;
	int64_t seen_us;
	int64_t end_us;
	unsigned int timeout_ms;
	unsigned int connection;
	struct lc_failure failure;
};

/**
 * struct lc_watch - State for detecting a restart, which restores the module's default settings
 * @knows_currents: &lc_keeper.seen is up to date, so other currents would mean a restart
 * @knows_orientation: @orientation is up to date, so another would mean a restart
 * @orientation: the payload of LC_ORIENTATION
 * @adopts: a solution has been loaded, so the currents that are read next are its own: they
 *	are saved, and not taken for a restart
 * @counted: a restart has been counted, and no other is until the module has been read as dark
 * @closures: the value of &lc_link.closures that has been acted on
 * @checked_us: when the latest check ended
 */
struct lc_watch {
	bool knows_currents;
	bool knows_orientation;
	uint8_t orientation[LC_ORIENTATION_SIZE];
	bool adopts;
	bool counted;
	unsigned int closures;
	int64_t checked_us;
};

/**
 * struct lc_keeper - The keeper
 * @link: the connection to the module
 * @timeout_ms: the longest time-out of any admitted handle, used for the keeper's own commands
 * @events: an epoll descriptor for @listener, @signals and the clients' descriptors
 * @listener: the socket at which handles connect
 * @signals: a signalfd
 * @quitting: a signal has told it to end
 * @record: the state that outlives this keeper
 * @filed: @record as it was last written to its file
 * @unsaved: that write failed
 * @seen: the currents that the module was last known to have
 * @generation: counter that each cut increments; see &struct lc_report
 * @cut: the errno and message of the latest cut
 * @darkening: progress of the latest request for dark
 * @exposure: the exposure under way, or the last one
 * @watch: state for detecting restarts
 * @turn: the client whose job has the turn, or NULL
 * @speaker: the client that is between two packets of one command, or NULL. Nobody else may
 *	use the connection until that command has ended or been aborted.
 * @serving: the client whose request is being carried out, or NULL
 * @began_us: when the present use of the connection began
 * @ended_us: when the previous one ended
 * @writes_flash: the command on the wire may write the flash, so it is not aborted to go dark
 * @count: how many of @clients have ever been used
 * @clients: the handles
 * @packets: a packet buffer for each of @clients
 */
struct lc_keeper {
	struct lc_link link;
	unsigned int timeout_ms;
	int events;
	int listener;
	int signals;
	bool quitting;
	struct lc_record record;
	struct lc_record filed;
	bool unsaved;
	struct lc_currents seen;
	int64_t generation;
	struct lc_failure cut;
	struct lc_darkening darkening;
	struct lc_exposure exposure;
	struct lc_watch watch;
	struct lc_client *turn;
	struct lc_client *speaker;
	struct lc_client *serving;
	int64_t began_us;
	int64_t ended_us;
	bool writes_flash;
	unsigned int count;
	struct lc_client clients[LC_CLIENTS_MAX];
	uint8_t packets[LC_CLIENTS_MAX][LC_PACKET_MAX];
};

static inline void dlpc_lc_set_failure(struct lc_failure *failure, int err, const char *message)
{
	failure->err = err;
	snprintf(failure->message, sizeof(failure->message), "%.*s", LC_MESSAGE_SIZE - 1, message);
}

/* clients.c */

/**
 * dlpc_lc_next_client() - Go through the clients
 * @keeper: the keeper
 * @client: the previous one, or NULL to begin
 *
 * Return: the next, or NULL after the last.
 */
struct lc_client *dlpc_lc_next_client(struct lc_keeper *keeper, struct lc_client *client);

#define for_each_client(keeper, client) \
	for (struct lc_client *(client) = NULL; ((client) = dlpc_lc_next_client(keeper, client));)

/**
 * dlpc_lc_listen_to() - Have &lc_keeper.events wake the keeper for a descriptor
 * @keeper: the keeper
 * @fd: the descriptor
 *
 * Return: false if it cannot.
 */
bool dlpc_lc_listen_to(struct lc_keeper *keeper, int fd);

/**
 * dlpc_lc_add_client() - Take a handle's new connection
 * @keeper: the keeper
 * @fd: its socket, which is closed if there is no room
 */
void dlpc_lc_add_client(struct lc_keeper *keeper, int fd);

/**
 * dlpc_lc_free_client() - Hang up on a handle, and forget it
 * @keeper: the keeper
 * @client: the handle
 */
void dlpc_lc_free_client(struct lc_keeper *keeper, struct lc_client *client);

/**
 * dlpc_lc_file_record() - Write the record to its file, if it has changed
 * @keeper: the keeper
 */
void dlpc_lc_file_record(struct lc_keeper *keeper);

/**
 * dlpc_lc_send_report() - Answer a client's request, if it still waits
 * @keeper: the keeper
 * @client: the client
 * @report: the error, and what belongs to this request; the keeper's state is added
 * @size: how many bytes of the link's packet go with it
 */
void dlpc_lc_send_report(struct lc_keeper *keeper, struct lc_client *client,
			 struct lc_report *report, size_t size);

/**
 * dlpc_lc_answer() - As dlpc_lc_send_report(), with a result alone
 * @keeper: the keeper
 * @client: the client
 * @err: 0 or a negative errno
 * @message: goes with an errno
 */
void dlpc_lc_answer(struct lc_keeper *keeper, struct lc_client *client, int err,
		    const char *message);

/* cut.c */

/**
 * dlpc_lc_want_dark() - Have the light put out as soon as the connection is free
 * @keeper: the keeper
 * @timeout_ms: the longest time-out of one try
 */
void dlpc_lc_want_dark(struct lc_keeper *keeper, unsigned int timeout_ms);

/**
 * dlpc_lc_cut() - Request dark, and fail the exposure and all pending requests for light
 * @keeper: the keeper
 * @err: the errno that those fail with
 * @why: their message
 */
void dlpc_lc_cut(struct lc_keeper *keeper, int err, const char *why);

/**
 * dlpc_lc_check_gate() - Check whether a client's request for light is still allowed
 * @keeper: the keeper
 * @client: whose request it is
 *
 * Return: 0, -EPERM, -ETIME, or the errno of a cut that has overtaken it.
 */
int dlpc_lc_check_gate(const struct lc_keeper *keeper, const struct lc_client *client);

/* watch.c */

/**
 * dlpc_lc_is_watched() - Tell whether a restart must be followed by dark
 * @keeper: the keeper
 *
 * Otherwise other vendors' programs and other hosts are free to light the module.
 *
 * Return: true under the latch, and while a job may be under way.
 */
bool dlpc_lc_is_watched(struct lc_keeper *keeper);

/**
 * dlpc_lc_notice_closure() - Count a closed connection as a restart, if the module is watched
 * @keeper: the keeper
 */
void dlpc_lc_notice_closure(struct lc_keeper *keeper);

/**
 * dlpc_lc_look() - Read the currents into &lc_keeper.seen, and act on a restart that they show
 * @keeper: the keeper
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_look(struct lc_keeper *keeper);

/**
 * dlpc_lc_check() - As dlpc_lc_look(), and compare the orientation too if it is watched
 * @keeper: the keeper
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_check(struct lc_keeper *keeper);

/* switch.c */

/**
 * dlpc_lc_try_dark() - Make one try to put the light out
 * @keeper: the keeper
 */
void dlpc_lc_try_dark(struct lc_keeper *keeper);

/**
 * dlpc_lc_prepare_light() - Find the currents for a request for light
 * @keeper: the keeper
 * @client: whose request it is
 *
 * Return: 0 with the currents in &lc_record.saved, -ENODATA, or as dlpc_lc_check_gate().
 */
int dlpc_lc_prepare_light(struct lc_keeper *keeper, const struct lc_client *client);

/**
 * dlpc_lc_restore_currents() - Give the module the saved currents
 * @keeper: the keeper, whose switch is then LC_SWITCH_MOVING
 *
 * Return: 0, or a negative errno with dark due.
 */
int dlpc_lc_restore_currents(struct lc_keeper *keeper);

/**
 * dlpc_lc_switch_on() - Carry out LC_REQUEST_ON
 * @keeper: the keeper
 * @client: whose request it is
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_switch_on(struct lc_keeper *keeper, const struct lc_client *client);

/**
 * dlpc_lc_change_current() - Carry out LC_REQUEST_CURRENT
 * @keeper: the keeper
 * @request: the request
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_change_current(struct lc_keeper *keeper, const struct lc_request *request);

/* exposure.c */

/**
 * dlpc_lc_begin_exposure() - Start LC_REQUEST_EXPOSE: switch on, and set the time to go dark
 * @keeper: the keeper
 * @client: whose request it is
 */
void dlpc_lc_begin_exposure(struct lc_keeper *keeper, struct lc_client *client);

/**
 * dlpc_lc_check_connection() - Fail an exposure that lost its connection, as in a restart
 * @keeper: the keeper
 */
void dlpc_lc_check_connection(struct lc_keeper *keeper);

/**
 * dlpc_lc_settle_exposure() - Report on the exposure once it is dark, or going dark timed out
 * @keeper: the keeper
 */
void dlpc_lc_settle_exposure(struct lc_keeper *keeper);

/* relay.c */

/**
 * dlpc_lc_continues() - Tell whether a request goes on with a command that has begun
 * @client: whose request it is
 *
 * Return: true if so.
 */
bool dlpc_lc_continues(const struct lc_client *client);

/**
 * dlpc_lc_is_short_read() - Tell whether a request neither changes the module nor takes long
 * @client: whose request it is
 *
 * Return: true if so.
 */
bool dlpc_lc_is_short_read(const struct lc_client *client);

/**
 * dlpc_lc_relay() - Carry out LC_REQUEST_PACKET, and report
 * @keeper: the keeper
 * @client: whose request it is
 */
void dlpc_lc_relay(struct lc_keeper *keeper, struct lc_client *client);

/* requests.c */

/* How long a command may go on once dark is requested, before its connection is closed. */
#define LC_GRACE_US (400 * US_PER_MS)

/**
 * dlpc_lc_attend() - Do all that needs no connection: take requests, and act on deadlines
 * @data: the keeper
 *
 * It also runs during each wait for the module, so that a slow module delays neither a
 * deadline nor a request that needs no connection.
 *
 * Return: the time at which it must next be called.
 */
int64_t dlpc_lc_attend(void *data);

/* keeper.c */

/**
 * dlpc_lc_keep() - Run the keeper's main loop, until it is no longer needed
 * @link: with the module's address and a time-out
 * @first: the socket to the handle that started it
 */
void dlpc_lc_keep(const struct lc_link *link, int first);

#endif
