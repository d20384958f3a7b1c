// SPDX-License-Identifier: GPL-2.0-only
/* Running the sequence, and parking the mirrors when nobody can. */
#include <linux/delay.h>
#include <linux/nospec.h>

#include "dlpc200.h"

/* Enough for the pause after the longest table at 60 Hz: 2 x 960 / 60 = 32 s */
#define MAX_REST_DELAY_MS 40000
#define PARKED "the mirrors were parked"

/*
 * The guide wants the chip left alone for twice the exposure of all patterns.
 * They advance once a frame, though, so a longer frame is what counts. The factor
 * of two also covers triggers that come at half the frame rate.
 */
static int dlpc200_play_once(struct dlpc200 *chip, struct dlpc_result *res)
{
	u32 rate[DLPC200_MAX_FIELDS], exposure[DLPC200_MAX_FIELDS];
	u64 quiet_us;
	int ret;

	ret = dlpc200_read(chip, DLPC200_SEQ_RATE, 0, rate, res);
	if (ret)
		return ret;
	ret = dlpc200_read(chip, DLPC200_SEQ_EXPOSURE, 0, exposure, res);
	if (ret)
		return ret;

	quiet_us = max_t(u32, exposure[0],
			 rate[0] ? DIV_ROUND_UP(DLPC200_RATE_UNIT * USEC_PER_SEC, rate[0]) : 0);
	quiet_us *= 2 * (chip->memory.order_count ?: DLPC200_SLOTS);

	/* Nothing can be read during the pause, so "off" then goes by what is read now. */
	if (dlpc200_known_dark(chip) && !dlpc_chip_seen_dark(&chip->dlpc->light)) {
		ret = dlpc200_sense(chip, res);
		if (ret < 0 && !dlpc200_take_refusal(res))
			return ret;
	}

	ret = dlpc200_write(chip, DLPC200_PLAY_ONCE, 0, NULL, res);
	if (!ret || res->flags & DLPC_RESULT_UNKNOWN)
		chip->dlpc->quiet_until = ktime_add_us(ktime_get(), quiet_us);
	if (!ret)
		dlpc_event_pass_began(chip->dlpc);
	return ret;
}

/* Parking switches the LEDs off. */
static int dlpc200_park(struct dlpc200 *chip, struct dlpc_result *res)
{
	const unsigned long lit = dlpc200_leds_known(chip, true);
	int ret;

	if (lit)
		chip->memory.leds_before = lit;
	ret = dlpc200_write(chip, DLPC200_PARK, 0, NULL, res);
	if (!ret || res->flags & DLPC_RESULT_UNKNOWN)
		dlpc200_remember_dark(chip, !ret);
	return ret;
}

static int dlpc200_lock_for(struct dlpc_device *dlpc, enum dlpc200_id id, struct dlpc_result *res)
{
	if (id == DLPC200_PLAY_ONCE)
		return dlpc_lock_long(dlpc, res);
	if (id != DLPC200_PARK)
		return dlpc_lock(dlpc, res);

	/* Parking is a way of going dark. */
	dlpc_light_drop(dlpc, PARKED);
	return dlpc_lock_first(dlpc, res);
}

/**
 * dlpc200_act() - Lock the device, and send a command that has no parameters
 * @chip: the chip
 * @id: the command
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc200_act(struct dlpc200 *chip, enum dlpc200_id id, struct dlpc_result *res)
{
	int ret;

	ret = dlpc200_lock_for(chip->dlpc, id, res);
	if (ret)
		return ret;

	if (id == DLPC200_PLAY_ONCE) {
		ret = dlpc200_play_once(chip, res);
	} else if (id == DLPC200_PARK) {
		dlpc_light_drop(chip->dlpc, PARKED);
		ret = dlpc200_park(chip, res);
	} else {
		ret = dlpc200_write(chip, id, 0, NULL, res);
	}
	dlpc_unlock(chip->dlpc);
	return ret;
}

int dlpc200_ioctl_control(struct dlpc_device *dlpc, union dlpc_request *req)
{
	static const enum dlpc200_id ids[] = {
		[DLPC_ACTION_FIRST] = DLPC200_SHOW_FIRST,
		[DLPC_ACTION_STEP] = DLPC200_STEP,
		[DLPC_ACTION_PLAY] = DLPC200_PLAY,
		[DLPC_ACTION_PLAY_ONCE] = DLPC200_PLAY_ONCE,
		[DLPC_ACTION_STOP] = DLPC200_STOP,
		[DLPC_ACTION_PARK] = DLPC200_PARK,
		[DLPC_ACTION_UNPARK] = DLPC200_UNPARK,
		[DLPC_ACTION_VSYNC] = DLPC200_VSYNC,
	};
	struct dlpc_result *res = &req->result;
	const u32 action = req->control.action;
	int ret;

	if (req->control.reserved)
		return dlpc_fail_reserved(res);
	if (!action || action >= ARRAY_SIZE(ids))
		return dlpc_fail(res, -EINVAL, "there is no action %u", action);

	ret = dlpc200_act(dlpc->priv, ids[array_index_nospec(action, ARRAY_SIZE(ids))], res);
	res->done = !ret;
	return ret;
}

static int dlpc200_park_if_needed(struct dlpc200 *chip, struct dlpc_result *res)
{
	const unsigned long lit = dlpc200_leds_known(chip, true);
	u32 parked[DLPC200_MAX_FIELDS];
	int ret;

	ret = dlpc200_read(chip, DLPC200_PARKED_BY_SOFTWARE, 0, parked, res);
	if (ret)
		return ret;

	chip->leds_at_resume = lit;
	if (!parked[0]) {
		ret = dlpc200_park(chip, res);
		chip->unpark_at_resume = !ret;
	} else if (lit) {
		chip->memory.leds_before = lit;
	}
	return ret;
}

/**
 * dlpc200_rest() - Park the mirrors and go dark, for suspend, shutdown or unbinding
 * @chip: the chip, locked
 *
 * None of those can be called off by a signal, or should wait for a boot.
 */
void dlpc200_rest(struct dlpc200 *chip)
{
	struct dlpc_device *dlpc = chip->dlpc;
	const s64 delay_ms = ktime_ms_delta(dlpc->quiet_until, ktime_get()) + 1;
	struct dlpc_result res = {};
	int ret;

	chip->unpark_at_resume = false;
	chip->leds_at_resume = 0;
	chip->boot_until = 0;
	if (delay_ms > MAX_REST_DELAY_MS) {
		dev_crit(dlpc->dev.parent,
			 "the mirrors are not parked, nor the LEDs off: a single pass needs %lld ms more\n",
			 delay_ms);
		return;
	}
	if (delay_ms > 0)
		msleep(delay_ms);
	dlpc->quiet_until = 0;

	ret = dlpc200_park_if_needed(chip, &res);
	if (ret)
		dev_warn(dlpc->dev.parent, "the mirrors are not parked: %s\n", res.message);
	if (dlpc200_is_silent(ret))
		return;

	/* An LED can be switched on while the mirrors are parked. */
	if (dlpc200_disable_leds(chip, DLPC200_ALL_LEDS & ~dlpc200_leds_known(chip, false), &res))
		dev_crit(dlpc->dev.parent, "the LEDs may be on: %s\n", res.message);
}

/**
 * dlpc200_wake() - Unpark the mirrors, if dlpc200_rest() parked them
 * @chip: the chip, locked
 */
void dlpc200_wake(struct dlpc200 *chip)
{
	u32 parked[DLPC200_MAX_FIELDS];
	struct dlpc_result res = {};
	int ret;

	if (chip->dlpc->quiet_until)
		return;

	/* If the chip has lost power meanwhile, its LEDs have other currents now. */
	chip->link.in_step = false;
	chip->firmware = 0;
	ret = dlpc200_read(chip, DLPC200_PARKED_BY_SOFTWARE, 0, parked, &res);
	if (ret || !parked[0]) {
		chip->leds_at_resume = 0;
		dlpc200_forget(chip);
		dlpc200_expect_boot(chip, false);
		dlpc_light_restarted(chip->dlpc);
		dlpc_notice_reset(chip->dlpc, DLPC_RESET_IN_SUSPEND);
	} else if (chip->unpark_at_resume && dlpc200_write(chip, DLPC200_UNPARK, 0, NULL, &res)) {
		chip->leds_at_resume = 0;
		dev_warn(chip->dlpc->dev.parent, "the mirrors stay parked: %s\n", res.message);
	}
}

/**
 * dlpc200_restore_light() - Bring back what was lit before a suspend, even one that was called off
 * @chip: the chip, locked
 */
void dlpc200_restore_light(struct dlpc200 *chip)
{
	const unsigned long leds = chip->leds_at_resume | dlpc200_leds_known(chip, true);
	struct dlpc_device *dlpc = chip->dlpc;
	struct dlpc_result res = {};
	int ret;

	chip->leds_at_resume = 0;
	if (!leds || dlpc_wants_dark(&dlpc->light))
		return;

	if (ktime_before(ktime_get(), dlpc->quiet_until))
		ret = dlpc_fail(&res, -EBUSY, "a single pass is running");
	else
		ret = dlpc200_enable_leds(chip, leds, &res);
	if (!ret)
		ret = dlpc_light_raise(dlpc, &res);
	if (ret) {
		dlpc_light_cut(dlpc, res.message);
		dev_warn(dlpc->dev.parent, "the light is not restored: %s\n", res.message);
	}
}
