// SPDX-License-Identifier: GPL-2.0-only
/* Getting the chip ready for a step: the caller does that for the first, the keeper for the rest. */
#include "internal.h"

static int dlpc_step_check(struct dlpc_device *dlpc, struct dlpc_exposure *exposure,
			   struct dlpc_result *res)
{
	const ktime_t start = ktime_get();
	struct dlpc_findings found;
	int ret;

	ret = dlpc_check(dlpc, DLPC_ON_REQUEST, &found, res);
	if (ret)
		return ret;
	exposure->check_ns = ktime_sub(ktime_get(), start);
	exposure->faults = found.faults;

	ret = dlpc_light_make_way(dlpc, res);
	if (!ret && found.obstacle)
		return dlpc_fail(res, -EBUSY, "%s, so nothing would be exposed", found.obstacle);
	return ret;
}

/* The step before has just been checked, and has as a rule left it dark. */
static int dlpc_step_go_dark(struct dlpc_device *dlpc, struct dlpc_exposure *exposure,
			     struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	int ret;

	if (exposure->done)
		return dlpc_light_make_way(dlpc, res);

	ret = dlpc_dark_attempt(dlpc, res);
	if (!ret)
		return dlpc_step_check(dlpc, exposure, res);
	spin_lock_irq(&light->lock);
	__dlpc_light_want_dark(light);
	spin_unlock_irq(&light->lock);
	return ret;
}

/* With the device locked: dark, the step's pattern, and all else that may take time. */
int dlpc_step_prepare(struct dlpc_device *dlpc, struct dlpc_exposure *exposure,
		      struct dlpc_result *res)
{
	const struct dlpc_step *step = dlpc_step_now(exposure);
	struct dlpc_light *light = &dlpc->light;
	int ret;

	ret = dlpc_step_go_dark(dlpc, exposure, res);
	if (ret)
		return ret;
	exposure->shown_at = 0;
	ret = light->ops->prepare(dlpc, step, &exposure->shown_at, res);
	if (ret || !light->has_line)
		return ret;
	return dlpc_light_shine(dlpc, res);
}
