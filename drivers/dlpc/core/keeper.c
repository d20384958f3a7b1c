// SPDX-License-Identifier: GPL-2.0-only
/*
 * The keeper: a real-time thread for each device, which runs exposures and goes
 * dark when asked, for as long as it takes. It waits for the chip only while
 * the line is inactive, so the line never waits for the bus.
 */
#include <linux/kthread.h>
#include <linux/sched.h>

#include "internal.h"

/* The pause between tries doubles, so that a dead chip leaves room for a reset. */
#define FIRST_PAUSE_MS 4
#define LAST_PAUSE_MS 1000

static int dlpc_keeper_try(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	const u32 asked = READ_ONCE(dlpc->light.asked);
	int ret;

	if (!dlpc->light.ops)
		return dlpc_light_try(dlpc, res);

	/* If this fails, so will the try below. */
	dlpc_line_sync(dlpc, res);
	ret = dlpc_lock_first(dlpc, res);
	if (ret) {
		dlpc_light_answer(dlpc, asked, ret, res);
		return ret;
	}
	ret = dlpc_light_settle(dlpc, res);
	dlpc_unlock(dlpc);
	return ret;
}

static bool dlpc_keeper_is_called(struct dlpc_device *dlpc)
{
	return dlpc_light_is_urgent(dlpc) || READ_ONCE(dlpc->light.timed) || kthread_should_stop();
}

static void dlpc_keeper_complain(struct dlpc_device *dlpc, const struct dlpc_result *res)
{
	if (dlpc->light.has_line && dlpc_light_is_dark(dlpc))
		dev_warn(dlpc->dev.parent, "only the line keeps it dark, still trying: %s\n",
			 res->message);
	else
		dev_crit(dlpc->dev.parent, "the light may be on, still trying: %s\n", res->message);
}

static int dlpc_keeper(void *data)
{
	struct dlpc_device *dlpc = data;
	struct dlpc_light *light = &dlpc->light;
	unsigned int pause_ms = 0;

	while (!kthread_should_stop()) {
		struct dlpc_result res = {};

		wait_event_idle_timeout(light->wait, dlpc_keeper_is_called(dlpc),
					pause_ms ? msecs_to_jiffies(pause_ms) :
						   MAX_SCHEDULE_TIMEOUT);
		if (dlpc_expose_run(dlpc))
			continue;
		if (READ_ONCE(light->halted) && !dlpc_light_is_urgent(dlpc))
			continue;

		if (!dlpc_light_owed(dlpc) || !dlpc_keeper_try(dlpc, &res)) {
			if (pause_ms)
				dev_notice(dlpc->dev.parent, "the light went out at last\n");
			pause_ms = 0;
		} else if (!READ_ONCE(light->halted)) {
			if (!pause_ms)
				dlpc_keeper_complain(dlpc, &res);
			pause_ms = clamp(2 * pause_ms, FIRST_PAUSE_MS, LAST_PAUSE_MS);
		}
	}
	return 0;
}

/*
 * For suspend, shutdown and unbinding: the line goes inactive and an exposure
 * ends. Whoever holds a lease cannot watch the light any more, so dark is owed.
 */
void dlpc_keeper_halt(struct dlpc_device *dlpc)
{
	struct dlpc_light *light = &dlpc->light;
	bool leased;

	spin_lock_irq(&light->lock);
	WRITE_ONCE(light->halted, true);
	leased = light->leases;
	spin_unlock_irq(&light->lock);

	dlpc_light_drop(dlpc);
	if (leased)
		dlpc_light_cut(dlpc);
	wait_event(light->wait, !READ_ONCE(light->timed));
	if (light->has_line && !dlpc_light_is_dark(dlpc))
		dev_crit(dlpc->dev.parent, "light-gpios may still be active\n");
}

void dlpc_keeper_resume(struct dlpc_device *dlpc)
{
	struct dlpc_light *light = &dlpc->light;
	struct dlpc_result res = {};
	bool raise;

	spin_lock_irq(&light->lock);
	WRITE_ONCE(light->halted, false);
	raise = light->line_later;
	spin_unlock_irq(&light->lock);

	if (dlpc_light_owed(dlpc))
		dlpc_light_cut(dlpc);
	else if (raise && dlpc_light_raise(dlpc, &res))
		dev_warn(dlpc->dev.parent, "the light is not restored: %s\n", res.message);
}

static void dlpc_keeper_stop(void *data)
{
	struct dlpc_light *light = data;

	kthread_stop(light->keeper);
	WRITE_ONCE(light->keeper, NULL);
	wake_up_all(&light->wait);
}

int devm_dlpc_keeper_start(struct dlpc_device *dlpc)
{
	struct task_struct *keeper;

	keeper = kthread_run(dlpc_keeper, dlpc, "%s-light", dev_name(&dlpc->dev));
	if (IS_ERR(keeper))
		return PTR_ERR(keeper);
	sched_set_fifo(keeper);
	WRITE_ONCE(dlpc->light.keeper, keeper);
	return devm_add_action_or_reset(dlpc->dev.parent, dlpc_keeper_stop, &dlpc->light);
}
