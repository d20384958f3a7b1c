// SPDX-License-Identifier: GPL-2.0-only
/* The keeper's loop over the steps of an exposure. */
#include "internal.h"

/* With light->lock held. */
static void dlpc_step_post(struct dlpc_device *dlpc, const struct dlpc_exposure *exposure)
{
	struct dlpc_event event = {
		.type = DLPC_EVENT_EXPOSED,
		.time_ns = exposure->dark_at ?: ktime_get(),
		.start_ns = exposure->lit_at ?: exposure->opened_at,
		.lit_ns = exposure->lit_ns,
		.step = exposure->done + 1,
		.error = exposure->dark_error ?: exposure->error,
	};

	event.uncertainty_ns = event.start_ns - exposure->opened_at;
	if (exposure->in_doubt)
		event.flags |= DLPC_EVENT_UPPER_BOUND;
	if (exposure->dark_error)
		event.flags |= DLPC_EVENT_MAY_SHINE;
	dlpc_event_send(dlpc, &event, exposure->client);
}

/*
 * With light->lock held. Counts the step, and returns whether another follows. A cut that
 * came after the step's light had ended does not fail that step. It shows here as a changed
 * generation, and fails the next.
 */
static bool dlpc_step_end(struct dlpc_device *dlpc, struct dlpc_exposure *exposure)
{
	struct dlpc_light *light = &dlpc->light;

	if (exposure->opened_at)
		dlpc_step_post(dlpc, exposure);
	if (exposure->error || exposure->dark_error)
		return false;
	if (++exposure->done == exposure->total)
		return false;

	WRITE_ONCE(exposure->stage, DLPC_EXPOSURE_STARTING);
	exposure->opened_at = 0;
	exposure->lit_at = 0;
	exposure->dark_at = 0;
	exposure->lit_ns = 0;
	if (exposure->generation != light->generation)
		__dlpc_exposure_fail(light, -ECANCELED,
				     light->latch ? dlpc_latch_words(light->latch) :
						    DLPC_SWITCHED_OFF,
				     false);
	return !exposure->error;
}

static void dlpc_step_prepare_next(struct dlpc_device *dlpc, struct dlpc_exposure *exposure)
{
	struct dlpc_result *res = &exposure->res;
	int ret;

	ret = dlpc_lock_first(dlpc, res);
	if (!ret) {
		ret = dlpc_step_prepare(dlpc, exposure, res);
		dlpc_unlock(dlpc);
	}
	if (ret)
		dlpc_light_spoil(dlpc, ret, res->message);
}

/* With light->lock held. Once that is released, the owner of @exposure may free it. */
static void dlpc_exposure_end(struct dlpc_device *dlpc, const struct dlpc_exposure *exposure)
{
	struct dlpc_event event = {
		.type = DLPC_EVENT_SCHEDULE_END,
		.time_ns = ktime_get(),
		.step = exposure->done,
		.error = exposure->dark_error ?: exposure->error,
		.flags = dlpc_may_shine(&dlpc->light) ? DLPC_EVENT_MAY_SHINE : 0,
	};

	if (exposure->scheduled)
		dlpc_event_send(dlpc, &event, exposure->client);
	WRITE_ONCE(dlpc->light.exposure, NULL);
	WRITE_ONCE(dlpc->light.exposure_ready, false);
}

/* Runs the exposure that is ready, if there is one, and returns whether there was. */
bool dlpc_expose_run(struct dlpc_device *dlpc)
{
	struct dlpc_light *light = &dlpc->light;
	struct dlpc_exposure *exposure;
	bool more = true;

	spin_lock_irq(&light->lock);
	exposure = light->exposure_ready ? light->exposure : NULL;
	spin_unlock_irq(&light->lock);
	if (!exposure)
		return false;

	while (more) {
		if (exposure->done)
			dlpc_step_prepare_next(dlpc, exposure);
		dlpc_step_light(dlpc, exposure);

		spin_lock_irq(&light->lock);
		more = dlpc_step_end(dlpc, exposure);
		if (!more)
			dlpc_exposure_end(dlpc, exposure);
		spin_unlock_irq(&light->lock);
	}
	wake_up_all(&light->wait);
	dlpc_wake_deferred(dlpc);
	return true;
}
