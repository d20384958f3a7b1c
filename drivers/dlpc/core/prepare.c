// SPDX-License-Identifier: GPL-2.0-only
/* Preparing the chip for a step. The calling task prepares the first, and the keeper the rest. */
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

/*
 * Makes sure that it is dark before the pattern changes. The first step goes dark and
 * checks the chip. A later one only completes a pending request for dark, since the
 * previous step ended with a check.
 */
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

/*
 * With the device locked. Does all that may take time before a step: it goes dark and shows
 * the step's pattern. With a line it also turns the chip's own switch on, so that only the
 * line is left to raise.
 */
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
