// SPDX-License-Identifier: GPL-2.0-only
/* Going dark: one attempt at it, and waiting for the outcome. */
#include "internal.h"

/* Once the line is inactive, a caller waits no longer than this for the chip to follow. */
#define FOLLOW_MS 250

/*
 * Records the result of an attempt to go dark that began under @generation. If the
 * generation has changed since, the result is dropped, so that a later cut gets an attempt
 * of its own. A success ends the keeper's retries, whichever task made the attempt.
 */
void dlpc_dark_record(struct dlpc_device *dlpc, u32 generation, int ret,
		      const struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	bool recovered = false;

	spin_lock_irq(&light->lock);
	if (light->darkening != DLPC_DARKENING_DONE && light->generation == generation) {
		WRITE_ONCE(light->darkening, ret ? DLPC_DARKENING_FAILED : DLPC_DARKENING_DONE);
		light->error = ret;
		light->failure = *res;
		recovered = !ret && light->retry_pause_ms;
		if (recovered)
			WRITE_ONCE(light->retry_pause_ms, 0);
		dlpc_notice_fault(dlpc, DLPC_FAULT_LIGHT, ret && dlpc_may_shine(light));
		/*
		 * The attempt has just read the light. If the background check is needed
		 * for nothing else, let it be planned anew, a full period from now.
		 */
		if (!light->checks.asked && !light->checks.kept_up && !light->inhibit_on_fault)
			light->checks.due = KTIME_MAX;
		dlpc_check_plan(light);
	}
	spin_unlock_irq(&light->lock);
	wake_up_all(&light->wait);
	dlpc_wake_deferred(dlpc);
	if (recovered)
		dev_notice(dlpc->dev.parent, "the light went out at last\n");
}

/*
 * Makes one attempt to go dark, with the device locked: first by the line, then by command.
 * If both fail, the line's error is the one reported.
 */
int dlpc_dark_attempt(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	const struct dlpc_light_ops *ops = dlpc->light.ops;
	const u32 generation = READ_ONCE(dlpc->light.generation);
	struct dlpc_result later = {};
	int ret, chip_ret = 0;

	ret = dlpc_line_sync(dlpc, res);
	if (ret || !ops->spare)
		chip_ret = ops->dark(dlpc, ret ? &later : res);
	if (chip_ret)
		dlpc_light_report(dlpc, DLPC_LIGHT_UNKNOWN);

	ret = ret ?: chip_ret;
	dlpc_dark_record(dlpc, generation, ret, res);
	return ret;
}

/**
 * dlpc_light_settle() - Carry out a pending or failed request for dark now, if there is one
 * @dlpc: the device, locked
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc_light_settle(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	if (READ_ONCE(dlpc->light.darkening) == DLPC_DARKENING_DONE)
		return 0;
	return dlpc_dark_attempt(dlpc, res);
}
EXPORT_SYMBOL_GPL(dlpc_light_settle);

/**
 * dlpc_light_drop() - Make the line inactive until the next request, and end any exposure
 * @dlpc: the device, which need not be locked
 * @why: what the caller of an exposure is told
 *
 * It does not wait for the chip, and leaves it alone unless the line fails.
 */
void dlpc_light_drop(struct dlpc_device *dlpc, const char *why)
{
	struct dlpc_light *light = &dlpc->light;
	struct dlpc_result res = {};

	spin_lock_irq(&light->lock);
	if (light->exposure) {
		__dlpc_light_cut(light, -ECANCELED, why);
	} else if (light->has_line) {
		dlpc_line_want(light, false);
		WRITE_ONCE(light->want, DLPC_WANT_DARK);
	}
	spin_unlock_irq(&light->lock);

	if (dlpc_line_sync(dlpc, &res))
		dlpc_light_cut(dlpc, why);
}
EXPORT_SYMBOL_GPL(dlpc_light_drop);

/**
 * dlpc_light_out() - Go dark now, before work that will hold the device's lock for long
 * @dlpc: the device, locked
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno. A failure of the chip is not tried again.
 */
int dlpc_light_out(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	dlpc_light_drop(dlpc, DLPC_SWITCHED_OFF);
	return dlpc_dark_attempt(dlpc, res);
}
EXPORT_SYMBOL_GPL(dlpc_light_out);

static bool dlpc_dark_was_tried(const struct dlpc_light *light)
{
	return READ_ONCE(light->darkening) != DLPC_DARKENING_ASKED || !READ_ONCE(light->keeper);
}

static bool dlpc_leds_are_flushed(const struct dlpc_light *light)
{
	return !READ_ONCE(light->led_work) ||
	       READ_ONCE(light->led_generation) == READ_ONCE(light->generation);
}

/*
 * After a cut, waits up to FOLLOW_MS for the keeper's attempt to go dark and for the LED
 * class's writes to be flushed. The wait is short, so signals do not interrupt it.
 */
void dlpc_dark_follow(struct dlpc_device *dlpc)
{
	struct dlpc_light *light = &dlpc->light;

	wait_event_timeout(light->wait, dlpc_dark_was_tried(light) && dlpc_leds_are_flushed(light),
			   msecs_to_jiffies(FOLLOW_MS));
}

/* Prefixes the message in @res with a warning that the light may be on. Returns @err. */
int dlpc_dark_fail(int err, struct dlpc_result *res)
{
	char cause[DLPC_MESSAGE_SIZE];

	strscpy(cause, res->message, sizeof(cause));
	res->flags |= DLPC_RESULT_UNKNOWN;
	return dlpc_fail(res, err, "the light may be on, and the driver keeps trying: %s", cause);
}

/*
 * Whether the chip is in a long operation or a quiet time, during which it cannot be read.
 * Callers then rely on the last known state of the light.
 */
bool dlpc_chip_is_occupied(struct dlpc_device *dlpc)
{
	return READ_ONCE(dlpc->occupied) || ktime_before(ktime_get(), READ_ONCE(dlpc->quiet_until));
}

/*
 * Waits for the outcome of a cut. Returns 0 if the line or the chip has been read back as
 * dark since, or if the chip cannot be read now and was last known to be dark.
 */
int dlpc_dark_await(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	const bool by_line = light->has_line && !dlpc_line_sync(dlpc, res);
	int ret = 0;

	dlpc_dark_follow(dlpc);
	if (by_line || (dlpc_chip_is_occupied(dlpc) && !dlpc_may_shine(light)))
		return 0;

	spin_lock_irq(&light->lock);
	if (wait_event_interruptible_lock_irq(light->wait, dlpc_dark_was_tried(light),
					      light->lock)) {
		ret = dlpc_fail(res, -ERESTARTSYS,
				"interrupted by a signal; it will still go dark");
	} else if (light->darkening == DLPC_DARKENING_ASKED) {
		ret = dlpc_fail(res, -ENODEV, "the device was unbound");
	} else if (light->darkening == DLPC_DARKENING_FAILED &&
		   (!light->has_line || dlpc_may_shine(light))) {
		*res = light->failure;
		ret = dlpc_dark_fail(light->error, res);
	}
	spin_unlock_irq(&light->lock);
	return ret;
}
