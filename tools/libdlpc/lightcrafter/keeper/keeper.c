// SPDX-License-Identifier: MIT
/* The keeper's main loop, which decides who gets the connection next. */
#include <sys/epoll.h>
#include <sys/mman.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "keeper.h"

/* How often it looks for a restart while that matters. */
#define CHECK_PERIOD_US (100 * US_PER_MS)
#define LATCH_CHECK_PERIOD_US (250 * US_PER_MS)
/* Requests wait behind a check, so it is given up after this long. */
#define CHECK_TIMEOUT_MS 2000U
/* A read this close to the end of an exposure could lengthen it. */
#define QUIET_US (50 * US_PER_MS)
/* A handle that takes this long over a command's next packet is presumed to be stopped. */
#define SILENCE_US US_PER_S
#define IDLE_US (20 * US_PER_MS)
/* A port on this host that stays closed for this long was a simulator's. */
#define GONE_US (3 * US_PER_S)

static bool is_dark_next(const struct lc_keeper *keeper)
{
	return keeper->darkening.due && dlpc_now_us() >= keeper->darkening.retry_us;
}

static bool has_time_to_read(const struct lc_keeper *keeper)
{
	const struct lc_exposure *exposure = &keeper->exposure;
	const int64_t round_trip_us = exposure->lit_us - exposure->sent_us;

	return !exposure->running || exposure->end_us - dlpc_now_us() > QUIET_US + round_trip_us;
}

static bool may_be_served(const struct lc_keeper *keeper, const struct lc_client *client)
{
	if (!client->waiting || client->request.kind < LC_REQUEST_REACH)
		return false;
	if (keeper->exposure.running)
		return dlpc_lc_is_short_read(client) && !keeper->darkening.due &&
		       has_time_to_read(keeper);
	return !keeper->darkening.due || client->request.kind < LC_REQUEST_ON;
}

static struct lc_client *find_next(struct lc_keeper *keeper)
{
	struct lc_client *next = NULL;

	for_each_client(keeper, client)
		if (may_be_served(keeper, client) && (!next || client->since_us < next->since_us))
			next = client;
	return next;
}

static int carry_out(struct lc_keeper *keeper, const struct lc_client *client)
{
	switch (client->request.kind) {
	case LC_REQUEST_REACH:
		return dlpc_lc_ready(&keeper->link);
	case LC_REQUEST_LOOK:
		return dlpc_lc_look(keeper);
	case LC_REQUEST_CHECK:
		return dlpc_lc_check(keeper);
	case LC_REQUEST_CURRENT:
		return dlpc_lc_change_current(keeper, &client->request);
	default:
		return dlpc_lc_switch_on(keeper, client);
	}
}

static void begin_work(struct lc_keeper *keeper, unsigned int timeout_ms)
{
	keeper->began_us = dlpc_now_us();
	keeper->link.limit_us = 0;
	/* Losing the connection would spoil the exposure. */
	if (keeper->exposure.running)
		timeout_ms = MAX(timeout_ms, keeper->exposure.timeout_ms);
	keeper->link.timeout_ms = timeout_ms;
}

static void serve(struct lc_keeper *keeper, struct lc_client *client)
{
	if (client != keeper->speaker)
		begin_work(keeper, client->request.timeout_ms);
	keeper->serving = client;
	if (client->request.kind == LC_REQUEST_PACKET) {
		dlpc_lc_relay(keeper, client);
	} else if (client->request.kind == LC_REQUEST_EXPOSE) {
		dlpc_lc_begin_exposure(keeper, client);
	} else {
		const int err = carry_out(keeper, client);

		dlpc_lc_answer(keeper, client, err, dlpc_error());
	}
	keeper->serving = NULL;
}

/*
 * Whether to stay without clients: to watch for restarts under the latch, or to hold state
 * that the next keeper would not get from the file.
 */
static bool is_needed_idle(const struct lc_keeper *keeper)
{
	const struct lc_record *record = &keeper->record;

	return record->inhibited || keeper->unsaved ||
	       (record->light != LC_SWITCH_ON &&
		dlpc_lc_exceeds(&record->saved, LC_CURRENT_UNCOOLED));
}

static bool is_done(struct lc_keeper *keeper)
{
	const struct lc_darkening *darkening = &keeper->darkening;

	if (keeper->quitting)
		return !darkening->due || darkening->logged;
	if (dlpc_lc_next_client(keeper, NULL))
		return false;
	if (dlpc_lc_is_loopback(&keeper->link) && keeper->link.refused_since_us &&
	    dlpc_now_us() - keeper->link.refused_since_us > GONE_US)
		return true;
	return !darkening->due && !is_needed_idle(keeper);
}

static int64_t next_check_us(struct lc_keeper *keeper)
{
	const bool alone = !dlpc_lc_next_client(keeper, NULL);

	if (keeper->darkening.due || !has_time_to_read(keeper))
		return DLPC_NEVER;
	if (dlpc_lc_is_watched(keeper))
		return keeper->watch.checked_us + (alone ? LATCH_CHECK_PERIOD_US : CHECK_PERIOD_US);
	keeper->watch.knows_currents = false;
	keeper->watch.knows_orientation = false;
	return alone && dlpc_lc_is_loopback(&keeper->link) ? keeper->ended_us + US_PER_S :
							     DLPC_NEVER;
}

/*
 * Return: when to close the idle connection, or DLPC_NEVER. A module may serve only one,
 * and a command under "dlpctl guard" or --between may run another vendor's program that
 * needs it.
 */
static int64_t hang_up_us(struct lc_keeper *keeper)
{
	bool shared = !dlpc_lc_next_client(keeper, NULL) || keeper->record.inhibited;

	if (keeper->link.fd < 0 || keeper->exposure.running)
		return DLPC_NEVER;
	for_each_client(keeper, client)
		shared |= client->leased || client->has_exposed;
	return shared ? keeper->ended_us + IDLE_US : DLPC_NEVER;
}

/* Return: when the command that is between two packets must make way for other work. */
static int64_t speaker_limit_us(struct lc_keeper *keeper)
{
	const struct lc_client *speaker = keeper->speaker;
	const int64_t limit_us = keeper->ended_us + SILENCE_US;

	if (speaker->fd < 0 || (speaker->waiting && speaker->request.kind >= LC_REQUEST_REACH &&
				!dlpc_lc_continues(speaker)))
		return DLPC_AT_ONCE;
	if (keeper->darkening.due)
		return MAX(keeper->darkening.since_us, keeper->began_us) + LC_GRACE_US;
	if (speaker->waiting)
		return DLPC_NEVER;
	return find_next(keeper) ? limit_us : MAX(limit_us, next_check_us(keeper));
}

/* Return: DLPC_AT_ONCE after a piece of work on the link, or else when one is due. */
static int64_t hear_speaker(struct lc_keeper *keeper)
{
	const int64_t limit_us = speaker_limit_us(keeper);

	if (dlpc_now_us() >= limit_us) {
		keeper->speaker = NULL;
		dlpc_lc_abort(&keeper->link);
		return DLPC_AT_ONCE;
	}
	if (!keeper->speaker->waiting || !dlpc_lc_continues(keeper->speaker))
		return limit_us;
	serve(keeper, keeper->speaker);
	return DLPC_AT_ONCE;
}

/* Return: as hear_speaker(). */
static int64_t work(struct lc_keeper *keeper)
{
	const int64_t check_us = next_check_us(keeper);
	struct lc_client *next = find_next(keeper);

	if (keeper->speaker)
		return hear_speaker(keeper);
	if (is_dark_next(keeper)) {
		begin_work(keeper, keeper->darkening.timeout_ms);
		dlpc_lc_try_dark(keeper);
		dlpc_lc_settle_exposure(keeper);
	} else if (dlpc_now_us() >= check_us) {
		begin_work(keeper, MIN(keeper->timeout_ms, CHECK_TIMEOUT_MS));
		if (dlpc_lc_is_watched(keeper))
			dlpc_lc_check(keeper);
		else
			dlpc_lc_ready(&keeper->link);
	} else if (next) {
		serve(keeper, next);
	} else if (dlpc_now_us() >= hang_up_us(keeper)) {
		dlpc_lc_disconnect(&keeper->link);
	} else {
		const int64_t due_us = MIN(check_us, hang_up_us(keeper));

		return keeper->darkening.due ? MIN(due_us, keeper->darkening.retry_us) : due_us;
	}
	return DLPC_AT_ONCE;
}

static void run(struct lc_keeper *keeper)
{
	for (;;) {
		const int64_t attend_us = dlpc_lc_attend(keeper);
		int64_t work_us;

		dlpc_lc_check_connection(keeper);
		dlpc_lc_file_record(keeper);
		if (is_done(keeper))
			return;
		work_us = work(keeper);
		if (work_us == DLPC_AT_ONCE)
			keeper->ended_us = dlpc_now_us();
		else
			dlpc_wait_fd(keeper->events, POLLIN, MIN(attend_us, work_us), NULL);
	}
}

static int catch_signals(void)
{
	sigset_t set;

	sigemptyset(&set);
	sigaddset(&set, SIGTERM);
	sigaddset(&set, SIGINT);
	sigaddset(&set, SIGHUP);
	return signalfd(-1, &set, SFD_NONBLOCK);
}

/* Opens the keeper's descriptors. If several keepers start at once, only one can bind the name. */
static bool open_doors(struct lc_keeper *keeper)
{
	struct sockaddr_un name;
	const socklen_t size = dlpc_lc_keeper_name(&keeper->link, &name);

	keeper->events = epoll_create1(0);
	keeper->signals = catch_signals();
	keeper->listener = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0);
	return dlpc_lc_listen_to(keeper, keeper->signals) &&
	       !bind(keeper->listener, (struct sockaddr *)&name, size) &&
	       !listen(keeper->listener, SOMAXCONN) && dlpc_lc_listen_to(keeper, keeper->listener);
}

void dlpc_lc_keep(const struct lc_link *link, int first)
{
	struct lc_keeper *keeper = mmap(NULL, sizeof(*keeper), PROT_READ | PROT_WRITE,
					MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);

	if (keeper == MAP_FAILED)
		return;
	keeper->link.fd = -1;
	keeper->link.address = link->address;
	keeper->link.address_size = link->address_size;
	memcpy(keeper->link.name, link->name, sizeof(link->name));
	if (!open_doors(keeper))
		return;
	keeper->link.attend = dlpc_lc_attend;
	keeper->link.alarm = keeper->events;
	keeper->link.data = keeper;
	keeper->timeout_ms = link->timeout_ms;
	/* Start from the clock, so that a generation from an earlier keeper is never valid. */
	keeper->generation = dlpc_now_us();

	dlpc_lc_record_load(link, &keeper->record);
	keeper->filed = keeper->record;
	/* The previous keeper died during an exposure, or before it had gone dark. */
	if (keeper->record.light == LC_SWITCH_MOVING ||
	    (keeper->record.inhibited && keeper->record.light == LC_SWITCH_ON))
		dlpc_lc_want_dark(keeper, link->timeout_ms);
	dlpc_lc_add_client(keeper, first);
	run(keeper);
	/* The module is free before the next keeper can start. */
	dlpc_lc_disconnect(&keeper->link);
}
