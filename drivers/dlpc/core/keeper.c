// SPDX-License-Identifier: GPL-2.0-only
/*
 * The keeper: a real-time thread for each device. It runs exposures, and carries out
 * requests for dark, retrying until they succeed. It waits for the chip only while the line
 * is inactive, so a slow bus never delays switching the line off.
 */
#include <linux/kthread.h>
#include <linux/sched.h>

#include "internal.h"

/* The pause between failed attempts doubles, so that a reset of a dead chip can get the lock. */
#define FIRST_PAUSE_MS 4
#define LAST_PAUSE_MS 1000
/*
 * The pause is lengthened by this multiple of the attempt's CPU time. Some bus drivers
 * busy-wait, and retries at real-time priority would then starve other tasks.
 */
#define PAUSE_PER_CPU_TIME 15

static int dlpc_keeper_attempt(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	const u32 generation = READ_ONCE(dlpc->light.generation);
	int ret;

	ret = dlpc_line_sync(dlpc, res);
	if (ret || !dlpc->light.ops->spare) {
		ret = dlpc_lock_first(dlpc, res);
		if (!ret) {
			ret = dlpc_light_settle(dlpc, res);
			dlpc_unlock(dlpc);
			return ret;
		}
	}
	dlpc_dark_record(dlpc, generation, ret, res);
	return ret;
}

static ktime_t dlpc_keeper_next_attempt(const struct dlpc_light *light)
{
	switch (READ_ONCE(light->darkening)) {
	case DLPC_DARKENING_ASKED:
		return 0;
	case DLPC_DARKENING_FAILED:
		if (READ_ONCE(light->halted))
			return KTIME_MAX;
		return READ_ONCE(light->retry_pause_ms) ? light->retry_at : 0;
	default:
		return KTIME_MAX;
	}
}

static ktime_t dlpc_keeper_next_job(const struct dlpc_light *light)
{
	if (kthread_should_stop() || READ_ONCE(light->exposure_ready))
		return 0;
	return dlpc_keeper_next_attempt(light);
}

static void dlpc_keeper_complain(struct dlpc_device *dlpc, const struct dlpc_result *res)
{
	if (dlpc->light.has_line && !dlpc_may_shine(&dlpc->light))
		dev_warn(dlpc->dev.parent, "only the line keeps it dark, still trying: %s\n",
			 res->message);
	else
		dev_crit(dlpc->dev.parent, "the light may be on, still trying: %s\n", res->message);
}

/*
 * Lengthens the pause after a failed attempt, and logs the first failure. Nothing is to be
 * done if another task has got it dark since.
 */
static void dlpc_keeper_back_off(struct dlpc_device *dlpc, const struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	bool first = false;

	spin_lock_irq(&light->lock);
	if (light->darkening != DLPC_DARKENING_DONE) {
		first = !light->retry_pause_ms;
		WRITE_ONCE(light->retry_pause_ms,
			   clamp(2 * light->retry_pause_ms, FIRST_PAUSE_MS, LAST_PAUSE_MS));
	}
	spin_unlock_irq(&light->lock);
	if (first)
		dlpc_keeper_complain(dlpc, res);
}

static int dlpc_keeper(void *data)
{
	struct dlpc_device *dlpc = data;
	struct dlpc_light *light = &dlpc->light;
	u64 cpu_before = 0;

	while (!kthread_should_stop()) {
		struct dlpc_result res = {};
		u64 cpu, pause_ns;

		dlpc_light_sleep(light, dlpc_keeper_next_job);
		if (dlpc_expose_run(dlpc))
			continue;
		if (ktime_before(ktime_get(), dlpc_keeper_next_attempt(light)))
			continue;

		if (!READ_ONCE(light->retry_pause_ms))
			cpu_before = current->se.sum_exec_runtime;
		if (!dlpc_keeper_attempt(dlpc, &res) || READ_ONCE(light->halted))
			continue;

		dlpc_keeper_back_off(dlpc, &res);
		cpu = current->se.sum_exec_runtime;
		pause_ns = (u64)READ_ONCE(light->retry_pause_ms) * NSEC_PER_MSEC +
			   (cpu - cpu_before) * PAUSE_PER_CPU_TIME;
		light->retry_at = ktime_add_ns(ktime_get(), pause_ns);
		cpu_before = cpu;
	}
	return 0;
}

/*
 * For suspend, shutdown and unbinding: makes the line inactive and waits for any exposure
 * to end. If there is an exposure or a lease the light is cut, so that it stays off after a
 * resume: the holder of a lease cannot supervise the light meanwhile.
 */
void dlpc_keeper_halt(struct dlpc_device *dlpc, const char *why)
{
	struct dlpc_light *light = &dlpc->light;
	struct dlpc_result res = {};

	spin_lock_irq(&light->lock);
	WRITE_ONCE(light->halted, true);
	if (light->leases || light->exposure)
		__dlpc_light_cut(light, -ECANCELED, why);
	else
		dlpc_line_want(light, false);
	spin_unlock_irq(&light->lock);

	if (dlpc_line_sync(dlpc, &res)) {
		dlpc_light_cut(dlpc, why);
		dev_crit(dlpc->dev.parent, "light-gpios may still be active\n");
	}
	wait_event(light->wait, !READ_ONCE(light->exposure_ready));
}

/* Undoes dlpc_keeper_halt(). The driver may then restore what was lit, through the gate. */
void dlpc_keeper_resume(struct dlpc_device *dlpc)
{
	struct dlpc_light *light = &dlpc->light;

	dlpc_interlock_read(dlpc);
	spin_lock_irq(&light->lock);
	WRITE_ONCE(light->halted, false);
	/* The chip or the line's expander may have lost power meanwhile. */
	if (light->want == DLPC_WANT_DARK)
		__dlpc_light_want_dark(light);
	spin_unlock_irq(&light->lock);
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

	keeper = kthread_create(dlpc_keeper, dlpc, "%s-light", dev_name(&dlpc->dev));
	if (IS_ERR(keeper))
		return PTR_ERR(keeper);
	sched_set_fifo(keeper);
	WRITE_ONCE(dlpc->light.keeper, keeper);
	wake_up_process(keeper);
	return devm_add_action_or_reset(dlpc->dev.parent, dlpc_keeper_stop, &dlpc->light);
}
