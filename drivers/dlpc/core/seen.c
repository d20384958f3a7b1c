// SPDX-License-Identifier: GPL-2.0-only
/* Recording the light's last known state, and planning the next background check. */
#include <linux/sysfs.h>

#include "internal.h"

#define DLPC_LIT_CHECK_MS 1000

/* With light->lock held. */
void dlpc_light_notify(struct dlpc_light *light, enum dlpc_notified file)
{
	if (light->files[file])
		sysfs_notify_dirent(light->files[file]);
}

static void dlpc_exposure_stamp(struct dlpc_exposure *exposure, enum dlpc_light_state state,
				ktime_t when)
{
	if (state == DLPC_LIGHT_DARK) {
		if (exposure->opened_at && !exposure->dark_at)
			exposure->dark_at = when;
		return;
	}
	if (!exposure->opened_at)
		exposure->opened_at = when;
	if (state == DLPC_LIGHT_LIT && !exposure->lit_at)
		exposure->lit_at = when;
}

/* Sends LIGHT_ON or LIGHT_OFF, unless the state was only unknown between two equal readings. */
static void dlpc_light_announce(struct dlpc_light *light, enum dlpc_light_state state, ktime_t when)
{
	const struct dlpc_exposure *exposure = light->exposure_ready ? light->exposure : NULL;
	struct dlpc_event event = {
		.type = state == DLPC_LIGHT_LIT ? DLPC_EVENT_LIGHT_ON : DLPC_EVENT_LIGHT_OFF,
		.time_ns = when,
		.step = exposure ? exposure->done + 1 : 0,
	};

	if (state == DLPC_LIGHT_UNKNOWN || state == light->announced)
		return;
	light->announced = state;
	dlpc_event_send(light_to_dlpc(light), &event, exposure ? exposure->client : NULL);
}

/*
 * With light->lock held. Records @state in @seen, which is &light->line_seen or
 * &light->chip_seen. If that is the one which decides whether it is dark, the change is
 * also stamped on the exposure and passed on to listeners and poll().
 */
void dlpc_light_note(struct dlpc_light *light, enum dlpc_light_state *seen,
		     enum dlpc_light_state state, ktime_t when)
{
	if (*seen == state)
		return;
	WRITE_ONCE(*seen, state);
	if (light->has_line && seen != &light->line_seen)
		return;

	if (light->exposure_ready)
		dlpc_exposure_stamp(light->exposure, state, when);
	dlpc_light_announce(light, state, when);
	dlpc_light_notify(light, DLPC_FILE_LIGHT);
}

/* With light->lock held. Returns the background check's period in ms, or 0 if none is needed. */
unsigned int dlpc_check_period(const struct dlpc_light *light)
{
	const bool lit = light->want == DLPC_WANT_LIGHT && dlpc_may_shine(light);
	/* Without a line, a chip that resets itself may boot with its light on. */
	const bool kept_dark = light->want == DLPC_WANT_DARK && !light->has_line;
	unsigned int ms = 0;

	if (lit || light->exposure_ready || light->inhibit_on_fault || (kept_dark && light->latch))
		ms = DLPC_LIT_CHECK_MS;
	if (kept_dark || light->checks.kept_up)
		ms = min_not_zero(ms, light->checks.period_ms);
	return ms;
}

static void dlpc_check_queue(struct dlpc_checks *checks, unsigned int ms)
{
	const ktime_t due = ktime_add_ms(ktime_get(), ms);

	if (!checks->enabled || !ktime_before(due, checks->due))
		return;
	checks->due = due;
	mod_delayed_work(system_long_wq, &checks->work, msecs_to_jiffies(ms));
}

/* With light->lock held. Queues the next background check, unless one is due sooner. */
void dlpc_check_plan(struct dlpc_light *light)
{
	const unsigned int ms = dlpc_check_period(light);

	if (ms)
		dlpc_check_queue(&light->checks, ms);
}

/**
 * dlpc_check_within() - Request one background check, whatever the light's state
 * @dlpc: the device
 * @ms: the longest delay before it runs
 */
void dlpc_check_within(struct dlpc_device *dlpc, unsigned int ms)
{
	struct dlpc_light *light = &dlpc->light;

	spin_lock_irq(&light->lock);
	light->checks.asked = true;
	dlpc_check_queue(&light->checks, ms);
	spin_unlock_irq(&light->lock);
}
EXPORT_SYMBOL_GPL(dlpc_check_within);

/**
 * dlpc_check_keep_up() - Request a check every reset_check_ms, whatever the light's state
 * @dlpc: the device
 * @kept_up: true while the driver needs that, as when it holds settings that a reset would lose
 */
void dlpc_check_keep_up(struct dlpc_device *dlpc, bool kept_up)
{
	struct dlpc_light *light = &dlpc->light;

	spin_lock_irq(&light->lock);
	light->checks.kept_up = kept_up;
	dlpc_check_plan(light);
	spin_unlock_irq(&light->lock);
}
EXPORT_SYMBOL_GPL(dlpc_check_keep_up);
