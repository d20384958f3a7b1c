// SPDX-License-Identifier: MIT
/* Requests for dark, and the gate for requests for light. Nothing here talks to the module. */
#include "keeper.h"

/* A damaged length leaves both ends waiting, so the first tries are given up early. */
#define FIRST_TRY_MS 250U

void dlpc_lc_want_dark(struct lc_keeper *keeper, unsigned int timeout_ms)
{
	struct lc_darkening *darkening = &keeper->darkening;

	if (!darkening->due)
		*darkening = (struct lc_darkening){
			.due = true,
			.since_us = dlpc_now_us(),
			.try_ms = FIRST_TRY_MS,
		};
	darkening->retry_us = DLPC_AT_ONCE;
	darkening->timeout_ms = MAX(darkening->timeout_ms, timeout_ms);
}

void dlpc_lc_cut(struct lc_keeper *keeper, int err, const char *why)
{
	struct lc_exposure *exposure = &keeper->exposure;

	keeper->generation++;
	dlpc_lc_set_failure(&keeper->cut, err, why);
	/* An exposure that has had its time is not spoilt by going dark. */
	if (exposure->running && !exposure->failure.err &&
	    (err != -ECANCELED || dlpc_now_us() < exposure->end_us))
		exposure->failure = keeper->cut;
	dlpc_lc_want_dark(keeper, keeper->timeout_ms);
}

int dlpc_lc_check_gate(const struct lc_keeper *keeper, const struct lc_client *client)
{
	if (keeper->record.inhibited)
		return dlpc_fail(-EPERM, LC_INHIBITED);
	if (client->lapsed)
		return dlpc_fail(-ETIME, "the lease has run out; renew it first");
	if (client->request.generation != keeper->generation)
		return dlpc_fail(keeper->cut.err ? keeper->cut.err : -ECANCELED, "%s",
				 keeper->cut.err ? keeper->cut.message : LC_PUT_OUT);
	return client->waiting ? 0 : dlpc_fail(-ECANCELED, "interrupted");
}
