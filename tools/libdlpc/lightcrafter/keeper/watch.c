// SPDX-License-Identifier: MIT
/*
 * Noticing a restart. A module has no flag for it. But it closes its connection,
 * and comes back with the currents and the orientation of its default solution.
 */
#include "keeper.h"

bool dlpc_lc_is_watched(struct lc_keeper *keeper)
{
	if (keeper->record.inhibited || keeper->exposure.running)
		return true;
	/* A job shows its first image in the dark, and has the turn for that. */
	if (keeper->turn && keeper->record.light == LC_SWITCH_OFF)
		return true;
	for_each_client(keeper, client)
		if (client->has_exposed)
			return true;
	return false;
}

static void count_restart(struct lc_keeper *keeper)
{
	struct lc_record *record = &keeper->record;

	if (!keeper->watch.counted)
		record->restarts++;
	record->patterns = (struct lc_pattern_record){};
	keeper->watch.knows_orientation = false;
	if (!dlpc_lc_is_watched(keeper)) {
		record->light = LC_SWITCH_ON;
		return;
	}
	keeper->watch.counted = true;
	record->light = LC_SWITCH_MOVING;
	dlpc_lc_cut(keeper, -EIO, "the LightCrafter restarted");
}

void dlpc_lc_notice_closure(struct lc_keeper *keeper)
{
	if (keeper->watch.closures == keeper->link.closures)
		return;
	keeper->watch.closures = keeper->link.closures;
	if (dlpc_lc_is_watched(keeper))
		count_restart(keeper);
}

static bool shows_restart(const struct lc_keeper *keeper, const struct lc_currents *now)
{
	const struct lc_record *record = &keeper->record;
	const bool as_saved = !memcmp(now, &record->saved, sizeof(*now));

	if (keeper->watch.adopts)
		return false;
	if (record->light == LC_SWITCH_OFF)
		return dlpc_lc_has_current(now);
	if (record->light == LC_SWITCH_ON)
		return keeper->watch.knows_currents && !as_saved;
	if (keeper->exposure.running && !keeper->darkening.due)
		return !as_saved;
	return dlpc_lc_has_current(now) && dlpc_lc_has_current(&record->saved) && !as_saved;
}

static void note_still_lit(struct lc_keeper *keeper)
{
	struct lc_exposure *exposure = &keeper->exposure;

	if (exposure->running && exposure->connection == keeper->link.connections &&
	    dlpc_lc_has_current(&keeper->seen))
		exposure->seen_us = keeper->link.sent_us;
}

int dlpc_lc_look(struct lc_keeper *keeper)
{
	struct lc_record *record = &keeper->record;
	struct lc_watch *watch = &keeper->watch;
	struct lc_currents now;
	int err;

	err = dlpc_lc_exchange_fixed(&keeper->link, LC_LED_CURRENT, now.bytes, sizeof(now.bytes));
	dlpc_lc_notice_closure(keeper);
	if (err)
		return err;
	keeper->seen = now;
	if (shows_restart(keeper, &now))
		count_restart(keeper);
	else
		note_still_lit(keeper);
	if (record->light == LC_SWITCH_ON || (watch->adopts && dlpc_lc_has_current(&now)))
		record->saved = now;
	watch->adopts = false;
	watch->knows_currents = dlpc_lc_is_watched(keeper);
	return 0;
}

static int check_orientation(struct lc_keeper *keeper)
{
	struct lc_watch *watch = &keeper->watch;
	uint8_t now[LC_ORIENTATION_SIZE];
	int err;

	err = dlpc_lc_exchange_fixed(&keeper->link, LC_ORIENTATION, now, sizeof(now));
	dlpc_lc_notice_closure(keeper);
	if (err)
		return keeper->link.refused ? 0 : err;
	if (watch->knows_orientation && memcmp(now, watch->orientation, sizeof(now)) != 0)
		count_restart(keeper);
	memcpy(watch->orientation, now, sizeof(now));
	watch->knows_orientation = true;
	return 0;
}

int dlpc_lc_check(struct lc_keeper *keeper)
{
	int err = dlpc_lc_look(keeper);

	if (!err && !keeper->darkening.due && !keeper->exposure.running &&
	    dlpc_lc_is_watched(keeper))
		err = check_orientation(keeper);
	keeper->watch.checked_us = dlpc_now_us();
	return err;
}
