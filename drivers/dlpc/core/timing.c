// SPDX-License-Identifier: GPL-2.0-only
/* The keeper's part of an exposure: switching on and off in time, and checking the chip. */
#include <linux/math64.h>
#include <linux/sched.h>

#include "internal.h"

/* An exposure that is off by more than this fails, even if the chip was not seen to be slow. */
#define MAX_ERROR_MS 500

static void dlpc_exposure_enter(struct dlpc_light *light, enum dlpc_exposure_stage stage)
{
	spin_lock_irq(&light->lock);
	WRITE_ONCE(light->exposure->stage, stage);
	if (stage == DLPC_EXPOSURE_OVER)
		__dlpc_light_want_dark(light);
	spin_unlock_irq(&light->lock);
}

static ktime_t dlpc_exposure_wake_time(const struct dlpc_light *light)
{
	const struct dlpc_exposure *exposure = light->exposure;

	if (READ_ONCE(exposure->error) || READ_ONCE(exposure->stage) == DLPC_EXPOSURE_OVER)
		return 0;
	return exposure->wake_at;
}

/* Sleeps until that time, or until the exposure has failed or is over. */
static void dlpc_exposure_sleep(struct dlpc_light *light, ktime_t until)
{
	light->exposure->wake_at = until;
	dlpc_light_sleep(light, dlpc_exposure_wake_time);
}

/* With the device locked. A reset or a fault may have come since the latest check. */
static void dlpc_exposure_check_after(struct dlpc_device *dlpc)
{
	struct dlpc_findings found;
	struct dlpc_result res = {};
	int ret;

	ret = dlpc_check(dlpc, DLPC_AFTER_EXPOSURE, &found, &res);
	if (ret)
		dlpc_light_spoil(dlpc, ret, res.message);
}

/*
 * Both of these return 0, or why the light may still be on. Every other failure
 * is in the exposure. Here the keeper's next round switches the chip's side off.
 */
static int dlpc_time_line(struct dlpc_device *dlpc, struct dlpc_exposure *exposure,
			  struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	int ret;

	exposure->end = ktime_add_ns(ktime_get(), exposure->time_ns);
	if (!dlpc_line_raise(dlpc, res)) {
		dlpc_exposure_enter(light, DLPC_EXPOSURE_LIT);
		dlpc_exposure_sleep(light, KTIME_MAX);
	}
	ret = dlpc_line_sync(dlpc, res);
	if (ret || READ_ONCE(exposure->error))
		return ret;

	ret = dlpc_lock_first(dlpc, res);
	if (ret) {
		dlpc_light_spoil(dlpc, ret, res->message);
		return 0;
	}
	dlpc_exposure_check_after(dlpc);
	dlpc_unlock(dlpc);
	return 0;
}

/* Others get short turns meanwhile, but the keeper holds the lock when the end comes. */
static int dlpc_time_commands(struct dlpc_device *dlpc, struct dlpc_exposure *exposure,
			      struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	const u64 check_ns = 2 * exposure->check_ns;
	ktime_t last_check, take_back;
	int ret;

	ret = dlpc_lock_first(dlpc, res);
	if (ret) {
		dlpc_light_spoil(dlpc, ret, res->message);
		return 0;
	}
	exposure->end = ktime_add_ns(ktime_get(), exposure->time_ns);
	ret = READ_ONCE(exposure->error) ?: dlpc_light_shine(dlpc, res);
	if (ret == -ENODATA)
		dlpc_light_spoil(dlpc, ret, res->message);
	if (!ret)
		dlpc_exposure_enter(light, DLPC_EXPOSURE_LIT);

	last_check = ktime_sub_ns(exposure->end, check_ns);
	take_back = ktime_sub_ms(last_check, light->ops->margin_ms);
	if (!ret && ktime_before(ktime_get(), take_back)) {
		dlpc_unlock(dlpc);
		dlpc_exposure_sleep(light, take_back);
		ret = dlpc_lock_first(dlpc, res);
		if (ret) {
			dlpc_light_spoil(dlpc, ret, res->message);
			return ret;
		}
	}

	/* Going dark wipes out the best sign of a reset, which is light that has gone. */
	if (!READ_ONCE(exposure->error) && ktime_before(ktime_get(), last_check))
		dlpc_check_unattended(dlpc, DLPC_DURING_EXPOSURE);
	dlpc_exposure_sleep(light, exposure->end);
	dlpc_exposure_enter(light, DLPC_EXPOSURE_OVER);
	ret = dlpc_dark_attempt(dlpc, res);
	if (!ret && !READ_ONCE(exposure->error))
		dlpc_exposure_check_after(dlpc);
	dlpc_unlock(dlpc);
	return ret;
}

/* With light->lock held. @waited_us is how long the chip kept the driver waiting meanwhile. */
static void dlpc_exposure_measure(struct dlpc_light *light, u32 waited_us)
{
	struct dlpc_exposure *exposure = light->exposure;
	const ktime_t end = exposure->dark_at ?: ktime_get();
	const unsigned int margin_ms = light->ops->margin_ms;
	const bool held_up = !light->has_line && waited_us > margin_ms * USEC_PER_MSEC;
	u64 error_ns;

	if (!exposure->opened_at) {
		exposure->in_doubt = false;
		return;
	}
	if (!exposure->lit_at || !exposure->dark_at)
		exposure->in_doubt = true;

	error_ns = abs(ktime_sub(end, exposure->lit_at) - (s64)exposure->time_ns);
	if (!exposure->error &&
	    error_ns > (u64)(held_up ? margin_ms : MAX_ERROR_MS) * NSEC_PER_MSEC)
		__dlpc_exposure_fail(light, -EIO,
				     held_up ? "the chip was busy when it was to switch the light" :
					       "the light was not switched on time",
				     true);
	exposure->lit_ns = ktime_sub(end,
				     exposure->in_doubt ? exposure->opened_at : exposure->lit_at);
}

/* Runs the exposure that is ready, if there is one, and returns whether there was. */
bool dlpc_expose_run(struct dlpc_device *dlpc)
{
	struct dlpc_light *light = &dlpc->light;
	const u32 waited_us = READ_ONCE(dlpc->waited_us);
	struct dlpc_exposure *exposure;

	spin_lock_irq(&light->lock);
	exposure = light->exposure_ready ? light->exposure : NULL;
	spin_unlock_irq(&light->lock);
	if (!exposure)
		return false;

	if (light->has_line)
		exposure->dark_error = dlpc_time_line(dlpc, exposure, exposure->res);
	else
		exposure->dark_error = dlpc_time_commands(dlpc, exposure, exposure->res);

	spin_lock_irq(&light->lock);
	dlpc_exposure_measure(light, READ_ONCE(dlpc->waited_us) - waited_us);
	WRITE_ONCE(light->exposure, NULL);
	WRITE_ONCE(light->exposure_ready, false);
	spin_unlock_irq(&light->lock);
	wake_up_all(&light->wait);
	dlpc_stir(dlpc);
	return true;
}
