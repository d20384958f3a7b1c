// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checks of the chip for resets and faults, which neither chip signals by itself. They run
 * before a request for light, around an exposure, and periodically as the background check.
 */
#include <linux/bitops.h>

#include "internal.h"

#define BUSY_RETRY_MS 250

static void dlpc_check_judge_exposure(struct dlpc_device *dlpc, const struct dlpc_findings *found)
{
	struct dlpc_light *light = &dlpc->light;
	unsigned long faults = 0;

	/* A board may report a part that it lacks as a fault, so only a new one counts. */
	spin_lock_irq(&light->lock);
	if (light->exposure)
		faults = found->faults & ~light->exposure->faults;
	spin_unlock_irq(&light->lock);

	if (found->obstacle)
		dlpc_light_spoil(dlpc, -EIO, found->obstacle);
	else if (faults)
		dlpc_light_spoil(dlpc, -EIO, dlpc_fault_words(__ffs(faults)));
}

/* Checks the chip, with the device locked, and acts on what it finds. */
int dlpc_check(struct dlpc_device *dlpc, enum dlpc_occasion occasion, struct dlpc_findings *found,
	       struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	int ret;

	*found = (struct dlpc_findings){};
	ret = light->ops->check(dlpc, occasion, found, res);
	if (ret)
		return ret;

	if (occasion == DLPC_DURING_EXPOSURE || occasion == DLPC_AFTER_EXPOSURE)
		dlpc_check_judge_exposure(dlpc, found);
	if (dlpc_inhibits_on_fault(light) && found->too_hot)
		dlpc_latch_set(dlpc, DLPC_LATCH_TEMPERATURE);
	if (dlpc_inhibits_on_fault(light) && found->faults)
		dlpc_latch_set(dlpc, DLPC_LATCH_FAULT);
	return 0;
}

/*
 * A check with no caller to return an error to, with the device locked. A busy chip is
 * tried again later. If the check fails, light that was requested is cut, since a reset
 * could go unseen.
 */
void dlpc_check_unattended(struct dlpc_device *dlpc, enum dlpc_occasion occasion)
{
	struct dlpc_findings found;
	struct dlpc_result res = {};
	int ret;

	ret = dlpc_check(dlpc, occasion, &found, &res);
	if (ret == -EAGAIN)
		dlpc_check_within(dlpc, BUSY_RETRY_MS);
	else if (ret && !READ_ONCE(dlpc->leaving) && !atomic_read(&dlpc->nr_aborting))
		dlpc_light_lost(dlpc, ret, res.message);
}

/* Goes dark if the line has changed by itself, as when its expander has lost power. */
void dlpc_check_line(struct dlpc_device *dlpc)
{
	static const char why[] = "light-gpios no longer reads as it was set";

	if (dlpc_line_holds(dlpc))
		return;
	dlpc_light_spoil(dlpc, -EREMOTEIO, why);
	dlpc_light_cut(dlpc, why);
	dev_warn_ratelimited(dlpc->dev.parent, "going dark: %s\n", why);
}

static void dlpc_check_chip(struct dlpc_device *dlpc)
{
	struct dlpc_light *light = &dlpc->light;
	struct dlpc_result res = {};
	enum dlpc_exposure_stage stage;

	if (dlpc_lock(dlpc, &res))
		return;

	spin_lock_irq(&light->lock);
	stage = light->exposure ? light->exposure->stage : DLPC_EXPOSURE_WAITING;
	spin_unlock_irq(&light->lock);

	/* A step makes its own checks as it starts and ends. */
	if (stage == DLPC_EXPOSURE_LIT)
		dlpc_check_unattended(dlpc, DLPC_DURING_EXPOSURE);
	else if (stage == DLPC_EXPOSURE_WAITING)
		dlpc_check_unattended(dlpc, DLPC_IN_BACKGROUND);
	dlpc_unlock(dlpc);
}

static void dlpc_check_work(struct work_struct *work)
{
	struct dlpc_device *dlpc = container_of(work, struct dlpc_device, light.checks.work.work);
	struct dlpc_light *light = &dlpc->light;
	bool needed;

	spin_lock_irq(&light->lock);
	/* While going dark keeps failing, the keeper's retries already poll the chip. */
	needed = light->checks.asked ||
		 (dlpc_check_period(light) && light->darkening != DLPC_DARKENING_FAILED);
	light->checks.asked = false;
	light->checks.due = KTIME_MAX;
	spin_unlock_irq(&light->lock);

	if (needed) {
		dlpc_check_line(dlpc);
		dlpc_check_chip(dlpc);
	}

	spin_lock_irq(&light->lock);
	dlpc_check_plan(light);
	spin_unlock_irq(&light->lock);
}

static int dlpc_check_period_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
				 unsigned int index, struct dlpc_value *value,
				 struct dlpc_result *res)
{
	value->n[0] = READ_ONCE(dlpc->light.checks.period_ms);
	return 0;
}

static int dlpc_check_period_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
				 unsigned int index, const struct dlpc_value *value,
				 struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;

	spin_lock_irq(&light->lock);
	WRITE_ONCE(light->checks.period_ms, value->n[0]);
	dlpc_check_plan(light);
	spin_unlock_irq(&light->lock);
	return 0;
}

const struct dlpc_attr_ops dlpc_check_period_ops = {
	.get = dlpc_check_period_get,
	.set = dlpc_check_period_set,
};

static void dlpc_check_stop(void *data)
{
	struct dlpc_light *light = data;

	spin_lock_irq(&light->lock);
	light->checks.enabled = false;
	spin_unlock_irq(&light->lock);
	cancel_delayed_work_sync(&light->checks.work);
}

int devm_dlpc_check_start(struct dlpc_device *dlpc)
{
	struct dlpc_light *light = &dlpc->light;

	INIT_DELAYED_WORK(&light->checks.work, dlpc_check_work);
	spin_lock_irq(&light->lock);
	light->checks.enabled = true;
	dlpc_check_plan(light);
	spin_unlock_irq(&light->lock);
	return devm_add_action_or_reset(dlpc->dev.parent, dlpc_check_stop, light);
}
