// SPDX-License-Identifier: MIT
/* Writing the currents, which only the keeper does. */
#include "../../base/bytes.h"
#include "keeper.h"

#define RETRY_PAUSE_MS 10
#define LATE_RETRY_PAUSE_MS 200
/* How many time-outs it goes on trying for: ten minutes by default. */
#define OFF_TIMEOUTS 120

static int write_currents(struct lc_keeper *keeper, const struct lc_currents *currents)
{
	const struct lc_command command = {
		.code = LC_LED_CURRENT,
		.head = currents->bytes,
		.head_size = sizeof(currents->bytes),
	};
	int err;

	/* Write the record first, so that the saved currents survive if this process dies. */
	dlpc_lc_file_record(keeper);
	err = dlpc_lc_exchange(&keeper->link, &command, NULL);
	if (!err)
		keeper->seen = *currents;
	return err;
}

/* An error that says nothing of the module, since the command did not get through. */
static bool is_lost(const struct lc_link *link, int err)
{
	return !link->refused || err == -EBADMSG || err == -EBUSY;
}

static int save_currents(struct lc_keeper *keeper)
{
	int err;

	/* An exposure has saved them already, and reading them would lengthen it. */
	if (keeper->exposure.running && !keeper->darkening.failure.err)
		return 0;
	err = dlpc_lc_look(keeper);
	if (err && is_lost(&keeper->link, err))
		return err;
	/* Go dark even if the currents cannot be saved for later. */
	if (err && keeper->record.light == LC_SWITCH_ON)
		keeper->record.saved = (struct lc_currents){};
	return 0;
}

static int zero_currents(struct lc_keeper *keeper)
{
	struct lc_darkening *darkening = &keeper->darkening;
	struct lc_exposure *exposure = &keeper->exposure;
	const int64_t now_us = dlpc_now_us();
	int err;

	keeper->record.light = LC_SWITCH_MOVING;
	if (!darkening->sent_us)
		darkening->sent_us = now_us;
	err = write_currents(keeper, &(struct lc_currents){});
	dlpc_lc_notice_closure(keeper);
	if (err)
		return err;
	darkening->done_us = dlpc_now_us();
	if (exposure->running && exposure->connection == keeper->link.connections &&
	    darkening->sent_us == now_us)
		exposure->seen_us = now_us;
	return 0;
}

static int go_dark(struct lc_keeper *keeper)
{
	struct lc_currents *seen = &keeper->seen;
	int err;

	err = save_currents(keeper);
	if (err)
		return err;
	err = zero_currents(keeper);
	if (err)
		return err;
	err = dlpc_lc_exchange_fixed(&keeper->link, LC_LED_CURRENT, seen->bytes,
				     sizeof(seen->bytes));
	dlpc_lc_notice_closure(keeper);
	if (err)
		return err;
	if (dlpc_lc_has_current(seen))
		return dlpc_fail(-EIO, "the LightCrafter still reports a current");
	return 0;
}

static void plan_next_try(struct lc_keeper *keeper, int err)
{
	struct lc_darkening *darkening = &keeper->darkening;
	const int64_t tried_ms = (dlpc_now_us() - darkening->since_us) / US_PER_MS;
	const bool late = tried_ms >= darkening->timeout_ms;

	dlpc_lc_set_failure(&darkening->failure, err, dlpc_error());
	if (err == -ETIMEDOUT && darkening->try_ms < darkening->timeout_ms)
		darkening->try_ms *= 2;
	darkening->retry_us = dlpc_after_ms(late ? LATE_RETRY_PAUSE_MS : RETRY_PAUSE_MS);
	if (late && !darkening->logged) {
		dlpc_set_error("%s; the light may still be on", dlpc_error());
		dlpc_lc_record_log(&keeper->link, dlpc_error());
		darkening->logged = true;
	}
}

static bool has_tried_enough(struct lc_keeper *keeper)
{
	const struct lc_darkening *darkening = &keeper->darkening;
	const int64_t tried_ms = (dlpc_now_us() - darkening->since_us) / US_PER_MS;

	return tried_ms >= (int64_t)OFF_TIMEOUTS * darkening->timeout_ms &&
	       !keeper->record.inhibited && !dlpc_lc_next_client(keeper, NULL);
}

void dlpc_lc_try_dark(struct lc_keeper *keeper)
{
	struct lc_darkening *darkening = &keeper->darkening;
	int err;

	keeper->link.timeout_ms = MIN(darkening->try_ms, darkening->timeout_ms);
	darkening->trying = true;
	err = go_dark(keeper);
	darkening->trying = false;
	if (err) {
		plan_next_try(keeper, err);
		if (has_tried_enough(keeper)) {
			dlpc_lc_record_log(&keeper->link, "the keeper has given up");
			darkening->due = false;
		}
		return;
	}
	if (darkening->logged)
		dlpc_lc_record_log(&keeper->link, "the light is out now");
	darkening->due = false;
	keeper->record.light = LC_SWITCH_OFF;
	keeper->watch.counted = false;
	for_each_client(keeper, client)
		if (client->request.kind == LC_REQUEST_OFF ||
		    client->request.kind == LC_REQUEST_INHIBIT)
			dlpc_lc_answer(keeper, client, 0, NULL);
}

int dlpc_lc_prepare_light(struct lc_keeper *keeper, const struct lc_client *client)
{
	int err;

	err = dlpc_lc_check_gate(keeper, client);
	if (err)
		return err;
	err = dlpc_lc_check(keeper);
	if (err)
		return err;
	/* A cut or the latch may have come while the check waited for the module. */
	err = dlpc_lc_check_gate(keeper, client);
	if (err)
		return err;
	if (!dlpc_lc_has_current(&keeper->record.saved))
		return dlpc_fail(-ENODATA, "no LED has a current to go back to");
	return 0;
}

int dlpc_lc_restore_currents(struct lc_keeper *keeper)
{
	int err;

	keeper->record.light = LC_SWITCH_MOVING;
	err = write_currents(keeper, &keeper->record.saved);
	if (err)
		dlpc_lc_want_dark(keeper, keeper->link.timeout_ms);
	return err;
}

int dlpc_lc_switch_on(struct lc_keeper *keeper, const struct lc_client *client)
{
	int err;

	err = dlpc_lc_prepare_light(keeper, client);
	if (err || keeper->record.light == LC_SWITCH_ON)
		return err;
	err = dlpc_lc_restore_currents(keeper);
	if (!err && !keeper->darkening.due)
		keeper->record.light = LC_SWITCH_ON;
	return err;
}

/* Setting a current never switches the light on, so that restoring a settings file cannot. */
int dlpc_lc_change_current(struct lc_keeper *keeper, const struct lc_request *request)
{
	struct lc_record *record = &keeper->record;
	struct lc_currents currents;
	int err;

	err = dlpc_lc_look(keeper);
	if (err)
		return err;
	currents = record->saved;
	dlpc_put_le(currents.bytes + (size_t)request->led * LC_CURRENT_SIZE, LC_CURRENT_SIZE,
		    request->current);
	if (keeper->darkening.due) {
		/* The module still has the old currents, which must not count as a restart. */
		keeper->watch.counted = true;
		record->light = LC_SWITCH_MOVING;
	}
	if (record->light == LC_SWITCH_ON)
		err = write_currents(keeper, &currents);
	if (err)
		keeper->watch.knows_currents = false;
	else
		record->saved = currents;
	return err;
}
