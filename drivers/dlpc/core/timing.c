// SPDX-License-Identifier: GPL-2.0-only
/* The keeper lights one step here: it switches on and off in time, and checks the chip. */
#include <linux/gpio/consumer.h>
#include <linux/math64.h>
#include <linux/sched.h>

#include "internal.h"

/* An exposure that is off by more than this fails, even if the chip was not seen to be slow. */
#define MAX_ERROR_MS 500

/* Length of the pulse on trigger-out-gpios: long enough for a camera's optocoupler */
#define PULSE_US 1000

/*
 * Pulses trigger-out-gpios just after the light has come on, for at most half of the step.
 * If the timer raised the line it has raised this one too, and only the pulse's end is
 * left.
 */
static void dlpc_pulse_camera(struct dlpc_device *dlpc, struct dlpc_exposure *exposure)
{
	const ktime_t half_way = ktime_sub_ns(exposure->end, dlpc_step_now(exposure)->time_ns / 2);
	struct gpio_desc *trigger = dlpc->triggers.out;

	if (!trigger)
		return;
	gpiod_set_value_cansleep(trigger, 1);
	dlpc_exposure_sleep(&dlpc->light, min(ktime_add_us(ktime_get(), PULSE_US), half_way));
	gpiod_set_value_cansleep(trigger, 0);
}

static int dlpc_step_raise_line(struct dlpc_device *dlpc, struct dlpc_exposure *exposure,
				struct dlpc_result *res)
{
	int ret;

	if (READ_ONCE(exposure->stage) != DLPC_EXPOSURE_WAITING)
		return dlpc_line_sync(dlpc, res);
	exposure->end = ktime_add_ns(ktime_get(), dlpc_step_now(exposure)->time_ns);
	ret = dlpc_line_raise(dlpc, res);
	if (!ret)
		dlpc_exposure_enter(&dlpc->light, DLPC_EXPOSURE_LIT);
	return ret;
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
 * Times a step with the line. Returns 0, or an errno if the light may still be on; any
 * other failure is recorded in @exposure. Only the line is switched here. The request for
 * dark stays pending, and the keeper completes it as it prepares the next step or in its
 * main loop.
 */
static int dlpc_time_line(struct dlpc_device *dlpc, struct dlpc_exposure *exposure,
			  struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	int ret;

	if (!dlpc_step_await(dlpc, exposure))
		return 0;
	ret = dlpc_step_raise_line(dlpc, exposure, res);
	if (ret) {
		dlpc_light_spoil(dlpc, ret, res->message);
		gpiod_set_value_cansleep(dlpc->triggers.out, 0);
	} else {
		dlpc_pulse_camera(dlpc, exposure);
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

/*
 * Times a step with commands to the chip, and returns as dlpc_time_line() does. During a
 * long step the keeper releases the device's lock, so that others can send quick commands.
 * It takes the lock back early enough to check the chip and to switch off on time.
 */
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
	dlpc_step_await(dlpc, exposure);
	exposure->waited_us = dlpc->waited_us;
	exposure->end = ktime_add_ns(ktime_get(), dlpc_step_now(exposure)->time_ns);
	ret = READ_ONCE(exposure->error) ?: dlpc_light_shine(dlpc, res);
	if (ret == -ENODATA)
		dlpc_light_spoil(dlpc, ret, res->message);
	if (!ret) {
		dlpc_exposure_enter(light, DLPC_EXPOSURE_LIT);
		dlpc_pulse_camera(dlpc, exposure);
	}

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

	/*
	 * Check before going dark: the best evidence of a reset is that the light has gone
	 * out by itself, and that can no longer be seen afterwards.
	 */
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

/* With light->lock held. Returns why the step's timing was out of tolerance, or NULL. */
static const char *dlpc_step_judge(struct dlpc_device *dlpc, const struct dlpc_exposure *exposure)
{
	const unsigned int margin_ms = dlpc->light.ops->margin_ms;
	const u32 waited_us = READ_ONCE(dlpc->waited_us) - exposure->waited_us;
	const bool held_up = !dlpc->light.has_line && waited_us > margin_ms * USEC_PER_MSEC;
	const u64 error_ns = abs((s64)(exposure->lit_ns - dlpc_step_now(exposure)->time_ns));
	const u64 tolerance_ns = exposure->tolerance_ns ?: U64_MAX;

	if (held_up && error_ns > (u64)margin_ms * NSEC_PER_MSEC)
		return "the chip was busy when it was to switch the light";
	if (error_ns > min_t(u64, tolerance_ns, (u64)MAX_ERROR_MS * NSEC_PER_MSEC) ||
	    abs(ktime_sub(exposure->lit_at, exposure->due)) > tolerance_ns)
		return "the light was not switched on time";
	return NULL;
}

/* With light->lock held. */
static void dlpc_step_measure(struct dlpc_device *dlpc, struct dlpc_exposure *exposure)
{
	const ktime_t end = exposure->dark_at ?: ktime_get();
	const char *fault;

	if (!exposure->opened_at) {
		exposure->in_doubt = false;
		return;
	}
	if (!exposure->lit_at || !exposure->dark_at)
		exposure->in_doubt = true;

	exposure->lit_ns = ktime_sub(end, exposure->lit_at);
	fault = exposure->error ? NULL : dlpc_step_judge(dlpc, exposure);
	if (fault)
		__dlpc_exposure_fail(&dlpc->light, -EIO, fault, true);
	if (exposure->in_doubt)
		exposure->lit_ns = ktime_sub(end, exposure->opened_at);
}

/* Waits for a step that has been prepared, lights it, and measures it. */
void dlpc_step_light(struct dlpc_device *dlpc, struct dlpc_exposure *exposure)
{
	struct dlpc_light *light = &dlpc->light;

	dlpc_step_approach(dlpc, exposure);
	if (light->has_line)
		exposure->dark_error = dlpc_time_line(dlpc, exposure, &exposure->res);
	else
		exposure->dark_error = dlpc_time_commands(dlpc, exposure, &exposure->res);

	spin_lock_irq(&light->lock);
	dlpc_step_measure(dlpc, exposure);
	spin_unlock_irq(&light->lock);
}
