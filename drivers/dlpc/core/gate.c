// SPDX-License-Identifier: GPL-2.0-only
/* The gate: the check that every write which could give light must pass first. */
#include <linux/sched.h>

#include "internal.h"

int dlpc_latch_refuse(const struct dlpc_light *light, struct dlpc_result *res)
{
	const enum dlpc_latch cause = READ_ONCE(light->latch);

	if (!cause)
		return 0;
	return dlpc_fail(res, -EPERM, "%s; write 0 to inhibited to allow it again",
			 dlpc_latch_words(cause));
}

/*
 * With light->lock held. Returns 0 if the holder of the device's lock may give light, or
 * else a negative errno.
 *
 * Going dark overtakes the tasks that wait for the device's lock. A request for light that
 * was among them must not undo it afterwards, and is recognized by its old generation.
 */
int __dlpc_light_refuse(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	const struct dlpc_light *light = &dlpc->light;
	const struct dlpc_exposure *exposure = light->exposure;

	if (light->latch)
		return dlpc_latch_refuse(light, res);
	if (exposure && exposure->task != current)
		return dlpc_fail(res, -EBUSY, "an exposure is under way");
	/* A cut marks an exposure as failed, so its error stands in for the generation. */
	if (exposure ? exposure->error : dlpc->lock_generation != light->generation)
		return dlpc_fail(res, -ECANCELED, "the light was switched off meanwhile");
	if (light->halted)
		return dlpc_fail(res, -EBUSY, "the system is suspending");
	return 0;
}

/* With light->lock held. As __dlpc_light_refuse(), and on success records that light is wanted. */
static int __dlpc_light_admit(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	int ret;

	ret = __dlpc_light_refuse(dlpc, res);
	if (ret)
		return ret;
	WRITE_ONCE(light->want, DLPC_WANT_LIGHT);
	return 0;
}

/*
 * With the device locked, before giving light. Completes any earlier request for dark,
 * since the keeper would otherwise carry it out later and put the new light out.
 */
int dlpc_light_make_way(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	int ret;

	for (;;) {
		spin_lock_irq(&light->lock);
		ret = __dlpc_light_refuse(dlpc, res);
		if (ret || light->darkening == DLPC_DARKENING_DONE) {
			spin_unlock_irq(&light->lock);
			return ret;
		}
		spin_unlock_irq(&light->lock);

		/* An attempt that detects a reset requests dark again, hence the loop. */
		ret = dlpc_dark_attempt(dlpc, res);
		if (ret)
			return ret;
	}
}

/*
 * With light->lock held. While the latch is set, refuses a write that could give light as a
 * side effect, unless an inactive line keeps it dark whatever the chip does.
 */
static int __dlpc_light_refuse_risk(const struct dlpc_light *light, enum dlpc_effect effect,
				    struct dlpc_result *res)
{
	if (!light->latch || (light->has_line && !dlpc_may_shine(light)))
		return 0;
	/* If going dark has failed, a restart may be the only way to regain control. */
	if (effect == DLPC_RESTARTS && light->darkening == DLPC_DARKENING_FAILED)
		return 0;
	return dlpc_fail(res, -EPERM, "%s, and with no line to keep it dark %s could light it",
			 dlpc_latch_words(light->latch),
			 effect == DLPC_RESTARTS ? "a restart" : "this write");
}

/**
 * dlpc_light_gate() - Check whether a write that could give light is allowed
 * @dlpc: the device, locked
 * @effect: what the write can do
 * @res: gets the cause of a refusal
 *
 * Call it just before the write. After a success the chip counts as possibly lit, until the
 * driver reports that it has read it back as dark.
 *
 * Return: 0; -EPERM while the latch is set; for DLPC_LIGHTS also -ECANCELED if
 * a request for dark came later, -EBUSY, or the errno of going dark first.
 */
int dlpc_light_gate(struct dlpc_device *dlpc, enum dlpc_effect effect, struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	int ret;

	if (effect == DLPC_RESTARTS)
		dlpc_light_drop(dlpc, DLPC_TOLD_TO_RESTART);
	if (effect == DLPC_LIGHTS) {
		ret = dlpc_light_make_way(dlpc, res);
		if (ret)
			return ret;
	}

	spin_lock_irq(&light->lock);
	if (effect == DLPC_LIGHTS)
		ret = __dlpc_light_admit(dlpc, res);
	else
		ret = __dlpc_light_refuse_risk(light, effect, res);
	if (!ret && light->chip_seen == DLPC_LIGHT_DARK)
		dlpc_light_note(light, &light->chip_seen, DLPC_LIGHT_UNKNOWN, ktime_get());
	dlpc_check_plan(light);
	spin_unlock_irq(&light->lock);
	return ret;
}
EXPORT_SYMBOL_GPL(dlpc_light_gate);

/*
 * Called by the keeper. Passes the gate now, and lets the light's timer raise the line when
 * the step is due, but not after @until. The timer is more punctual: a kernel that is not
 * preemptible can keep the keeper waiting for milliseconds. A timer cannot drive a GPIO
 * that sleeps, so the keeper raises such a line itself.
 */
void dlpc_line_arm(struct dlpc_device *dlpc, ktime_t until)
{
	struct dlpc_light *light = &dlpc->light;
	struct dlpc_result res = {};

	if (!light->has_line || light->line.sleeps || dlpc->triggers.out_sleeps)
		return;
	spin_lock_irq(&light->lock);
	if (!__dlpc_light_admit(dlpc, &res))
		light->exposure->armed_until = until;
	spin_unlock_irq(&light->lock);
}

/*
 * Passes the gate and makes the line active; cuts the light if the line does not follow.
 * The caller holds the device's lock, or is the keeper at the start of a step.
 */
int dlpc_line_raise(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	int ret;

	spin_lock_irq(&light->lock);
	ret = __dlpc_light_admit(dlpc, res);
	if (!ret)
		dlpc_line_want(light, true);
	dlpc_check_plan(light);
	spin_unlock_irq(&light->lock);
	if (ret)
		return ret;

	ret = dlpc_line_sync(dlpc, res);
	if (ret) {
		dlpc_light_spoil(dlpc, ret, res->message);
		dlpc_light_cut(dlpc, res->message);
	}
	return ret;
}

/**
 * dlpc_light_raise() - Complete a request for light by making the line active, if any
 * @dlpc: the device, locked
 * @res: gets the cause of a failure
 *
 * Return: as dlpc_light_gate(), or -EREMOTEIO if the line does not follow.
 */
int dlpc_light_raise(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	int ret;

	ret = dlpc_light_make_way(dlpc, res);
	if (ret)
		return ret;
	return dlpc_line_raise(dlpc, res);
}
EXPORT_SYMBOL_GPL(dlpc_light_raise);
