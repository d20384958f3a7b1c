// SPDX-License-Identifier: MIT
/*
 * An exposure. Its time is measured from sending the command that lights to sending the one
 * that goes dark, as the module takes equally long over each. It is only certain that each
 * ran between its sending and its answer, which gives a lower and an upper bound.
 */
#include "keeper.h"

void dlpc_lc_begin_exposure(struct lc_keeper *keeper, struct lc_client *client)
{
	struct lc_exposure *exposure = &keeper->exposure;
	const struct lc_link *link = &keeper->link;
	int err;

	err = dlpc_lc_prepare_light(keeper, client);
	if (err) {
		dlpc_lc_answer(keeper, client, err, dlpc_error());
		return;
	}
	client->has_exposed = true;
	*exposure = (struct lc_exposure){
		.running = true,
		.owner = client,
		.time_us = client->request.time_us,
		.end_us = dlpc_now_us() + client->request.time_us,
		.timeout_ms = client->request.timeout_ms,
	};
	err = dlpc_lc_restore_currents(keeper);
	exposure->connection = link->connections;
	if (!err || link->unsure)
		exposure->sent_us = link->sent_us;
	if (err) {
		if (!exposure->failure.err)
			dlpc_lc_set_failure(&exposure->failure, err, dlpc_error());
		return;
	}
	exposure->lit_us = dlpc_now_us();
	exposure->end_us = exposure->sent_us + exposure->time_us;
}

void dlpc_lc_check_connection(struct lc_keeper *keeper)
{
	const struct lc_link *link = &keeper->link;

	if (!keeper->exposure.running || keeper->darkening.due)
		return;
	if (link->fd < 0 || link->connections != keeper->exposure.connection)
		dlpc_lc_cut(keeper, -EIO, "the LightCrafter stopped answering, as in a restart");
}

static uint64_t span(int64_t from_us, int64_t to_us)
{
	return from_us && to_us > from_us ? (uint64_t)(to_us - from_us) : 0;
}

void dlpc_lc_settle_exposure(struct lc_keeper *keeper)
{
	const struct lc_darkening *darkening = &keeper->darkening;
	struct lc_exposure *exposure = &keeper->exposure;
	const int64_t now_us = dlpc_now_us();
	struct lc_report report = {
		.err = exposure->failure.err,
		.lit_us = span(exposure->sent_us, darkening->sent_us),
		.least_us = span(exposure->lit_us, exposure->seen_us),
		.most_us = span(exposure->sent_us, darkening->due ? now_us : darkening->done_us),
		.sent_us = exposure->sent_us,
		.answered_us = exposure->lit_us,
	};

	if (!exposure->running)
		return;
	if (darkening->due && now_us - darkening->since_us < exposure->timeout_ms * US_PER_MS)
		return;
	exposure->running = false;
	if (darkening->due) {
		report.err = darkening->failure.err;
		snprintf(report.message, sizeof(report.message),
			 "%.300s; the light may still be on, and the keeper goes on trying",
			 darkening->failure.message);
	} else {
		memcpy(report.message, exposure->failure.message, sizeof(report.message));
	}
	if (exposure->owner)
		dlpc_lc_send_report(keeper, exposure->owner, &report, 0);
	exposure->owner = NULL;
}
