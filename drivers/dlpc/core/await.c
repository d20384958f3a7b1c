// SPDX-License-Identifier: GPL-2.0-only
/* The keeper waits here for the start of a step, and fails a step that would start late. */
#include <linux/math64.h>

#include "internal.h"

static ktime_t dlpc_exposure_wake_time(const struct dlpc_light *light)
{
	const struct dlpc_exposure *exposure = light->exposure;

	if (READ_ONCE(exposure->error) || READ_ONCE(exposure->stage) == DLPC_EXPOSURE_OVER)
		return 0;
	return exposure->wake_at;
}

/* Sleeps until that time, or until the exposure has failed or its step is over. */
void dlpc_exposure_sleep(struct dlpc_light *light, ktime_t until)
{
	light->exposure->wake_at = until;
	dlpc_light_sleep(light, dlpc_exposure_wake_time);
}

static ktime_t dlpc_edge_wake_time(const struct dlpc_light *light)
{
	return READ_ONCE(light->exposure->edges) ? 0 : dlpc_exposure_wake_time(light);
}

/* Waits for the edge on trigger-in-gpios that starts this step, and returns its time. */
static ktime_t dlpc_take_edge(struct dlpc_device *dlpc, struct dlpc_exposure *exposure)
{
	struct dlpc_light *light = &dlpc->light;
	unsigned int edges;
	ktime_t when;

	exposure->wake_at = KTIME_MAX;
	dlpc_light_sleep(light, dlpc_edge_wake_time);

	spin_lock_irq(&light->lock);
	edges = exposure->edges;
	when = exposure->edge_at;
	exposure->edges = 0;
	spin_unlock_irq(&light->lock);
	if (edges > 1)
		dlpc_light_spoil(dlpc, -ETIME, "the next edge came before it could start");
	return when;
}

/* Sets when the step is due, or 0 if it is to start as soon as it can. */
static void dlpc_step_plan(struct dlpc_device *dlpc, struct dlpc_exposure *exposure)
{
	const struct dlpc_step *step = dlpc_step_now(exposure);

	if (step->flags & DLPC_STEP_EDGE)
		exposure->due = ktime_add_ns(dlpc_take_edge(dlpc, exposure), step->wait_ns);
	else if (!step->wait_ns || !exposure->done)
		exposure->due = 0;
	else if (step->flags & DLPC_STEP_PERIOD)
		exposure->due = ktime_add_ns(exposure->beat, step->wait_ns);
	else
		exposure->due = ktime_add_ns(exposure->end, step->wait_ns);
}

/*
 * Sleeps until shortly before the step is due, leaving time to take the device's lock. The
 * chip may have been reset during a long wait, so it is then checked once more. A step with
 * no due time waits only for its picture.
 */
void dlpc_step_approach(struct dlpc_device *dlpc, struct dlpc_exposure *exposure)
{
	struct dlpc_light *light = &dlpc->light;
	struct dlpc_result res = {};
	ktime_t near;

	dlpc_exposure_enter(light, DLPC_EXPOSURE_WAITING);
	dlpc_step_plan(dlpc, exposure);
	if (!exposure->due) {
		dlpc_exposure_sleep(light, exposure->shown_at);
		return;
	}

	near = ktime_sub_ns(ktime_sub_ms(exposure->due, light->ops->margin_ms),
			    2 * exposure->check_ns);
	if (!ktime_before(ktime_get(), near))
		return;
	dlpc_exposure_sleep(light, near);
	if (READ_ONCE(exposure->error) || dlpc_lock_first(dlpc, &res))
		return;
	dlpc_check_unattended(dlpc, DLPC_IN_BACKGROUND);
	dlpc_unlock(dlpc);
}

static u64 dlpc_step_tolerance(const struct dlpc_exposure *exposure)
{
	const struct dlpc_step *step = dlpc_step_now(exposure);

	if (exposure->tolerance_ns)
		return exposure->tolerance_ns;
	if (step->flags & DLPC_STEP_EDGE)
		return DLPC_TOLERANCE_NS;
	return min_t(u64, step->wait_ns / 2, DLPC_TOLERANCE_NS);
}

/*
 * Sleeps until the step is due, and returns whether it may be lit. A step that is later
 * than its tolerance fails without light. If the stage is no longer DLPC_EXPOSURE_WAITING
 * on return, the timer has already raised the line.
 */
bool dlpc_step_await(struct dlpc_device *dlpc, struct dlpc_exposure *exposure)
{
	char why[DLPC_MESSAGE_SIZE];
	ktime_t now;
	bool fired;

	if (ktime_after(exposure->due, exposure->shown_at))
		dlpc_line_arm(dlpc, ktime_add_ns(exposure->due, dlpc_step_tolerance(exposure)));
	dlpc_exposure_sleep(&dlpc->light, max(exposure->due, exposure->shown_at));

	spin_lock_irq(&dlpc->light.lock);
	exposure->armed_until = 0;
	fired = exposure->stage != DLPC_EXPOSURE_WAITING;
	spin_unlock_irq(&dlpc->light.lock);
	if (!fired && READ_ONCE(exposure->error))
		return false;

	now = ktime_get();
	if (!exposure->due) {
		exposure->due = now;
	} else if (!fired && ktime_sub(now, exposure->due) > dlpc_step_tolerance(exposure)) {
		snprintf(why, sizeof(why), "it would have started %lld us late%s",
			 ktime_us_delta(now, exposure->due),
			 ktime_after(exposure->shown_at, exposure->due) ?
				 ", since a pattern needs two frames to show" :
				 "");
		dlpc_light_spoil(dlpc, -ETIME, why);
		return false;
	}
	if (!exposure->done || dlpc_step_sets_beat(dlpc_step_now(exposure)))
		exposure->beat = exposure->due;
	return true;
}
