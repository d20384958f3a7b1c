// SPDX-License-Identifier: GPL-2.0-only
/* Running the sequence, and parking the mirrors when nobody can. */
#include <linux/delay.h>
#include <linux/nospec.h>

#include "dlpc200.h"

/* Enough for the pause after the longest table at 60 Hz: 2 x 960 / 60 = 32 s */
#define MAX_REST_DELAY_MS 40000

/*
 * The guide wants the chip left alone for twice the exposure of all patterns.
 * They advance once a frame, though, so a longer frame is what counts.
 */
static int dlpc200_play_once(struct dlpc200 *chip, struct dlpc_result *res)
{
	u32 rate[DLPC200_MAX_FIELDS], exposure[DLPC200_MAX_FIELDS];
	u64 quiet_us;
	int ret;

	ret = dlpc200_read(chip, DLPC200_SEQ_RATE, 0, rate, res);
	ret = ret ?: dlpc200_read(chip, DLPC200_SEQ_EXPOSURE, 0, exposure, res);
	if (ret)
		return ret;

	quiet_us = max_t(u32, exposure[0],
			 rate[0] ? DIV_ROUND_UP(DLPC200_RATE_UNIT * USEC_PER_SEC, rate[0]) : 0);
	quiet_us *= 2 * (chip->memory.order_count ?: DLPC200_SLOTS);

	ret = dlpc200_write(chip, DLPC200_PLAY_ONCE, 0, NULL, res);
	if (!ret || res->flags & DLPC_RESULT_UNKNOWN)
		chip->quiet_until = ktime_add_us(ktime_get(), quiet_us);
	return ret;
}

/* Parking switches the LEDs off. */
static int dlpc200_park(struct dlpc200 *chip, struct dlpc_result *res)
{
	struct dlpc200_setting *leds = chip->memory.settings[DLPC200_LED_ENABLE];
	const int ret = dlpc200_write(chip, DLPC200_PARK, 0, NULL, res);
	unsigned int i;

	for (i = 0; i < DLPC200_LEDS; i++) {
		if (!ret)
			leds[i].values[0] = 0;
		else if (res->flags & DLPC_RESULT_UNKNOWN)
			leds[i].known = false;
	}
	return ret;
}

/**
 * dlpc200_act() - Send a command that has no parameters
 * @chip: the chip, locked
 * @id: the command
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc200_act(struct dlpc200 *chip, enum dlpc200_id id, struct dlpc_result *res)
{
	if (id == DLPC200_PLAY_ONCE)
		return dlpc200_play_once(chip, res);
	if (id == DLPC200_PARK)
		return dlpc200_park(chip, res);
	return dlpc200_write(chip, id, 0, NULL, res);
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

	ret = dlpc_lock(dlpc, res);
	if (ret)
		return ret;
	ret = dlpc200_act(dlpc->priv, ids[array_index_nospec(action, ARRAY_SIZE(ids))], res);
	dlpc_unlock(dlpc);
	res->done = !ret;
	return ret;
}

static int dlpc200_park_if_needed(struct dlpc200 *chip, struct dlpc_result *res)
{
	const struct dlpc200_setting *leds = chip->memory.settings[DLPC200_LED_ENABLE];
	u32 parked[DLPC200_MAX_FIELDS];
	unsigned int i;
	int ret;

	ret = dlpc200_read(chip, DLPC200_PARKED_BY_SOFTWARE, 0, parked, res);
	if (ret || parked[0])
		return ret;

	for (i = 0; i < DLPC200_LEDS; i++)
		__assign_bit(i, &chip->leds_at_resume, leds[i].known && leds[i].values[0]);
	ret = dlpc200_park(chip, res);
	chip->unpark_at_resume = !ret;
	return ret;
}

/**
 * dlpc200_rest() - Park the mirrors for suspend, shutdown or unbinding
 * @chip: the chip, locked
 *
 * None of those can be called off by a signal, or should wait for a boot.
 */
void dlpc200_rest(struct dlpc200 *chip)
{
	const s64 delay_ms = ktime_ms_delta(chip->quiet_until, ktime_get()) + 1;
	struct dlpc_result res = {};
	int ret;

	chip->unpark_at_resume = false;
	chip->boot_until = 0;
	if (delay_ms > MAX_REST_DELAY_MS) {
		ret = dlpc_fail(&res, -EBUSY, "a single pass needs %lld ms more", delay_ms);
	} else {
		if (delay_ms > 0)
			msleep(delay_ms);
		chip->quiet_until = 0;
		ret = dlpc200_park_if_needed(chip, &res);
	}
	if (ret)
		dev_warn(chip->dlpc->dev.parent, "the mirrors are not parked: %s\n", res.message);
}

/**
 * dlpc200_wake() - Undo what dlpc200_rest() did
 * @chip: the chip, locked
 */
void dlpc200_wake(struct dlpc200 *chip)
{
	u32 parked[DLPC200_MAX_FIELDS];
	struct dlpc_result res = {};
	const u32 on = 1;
	unsigned int i;
	int ret;

	if (chip->quiet_until)
		return;

	/* If the chip has lost power meanwhile, its LEDs have other currents now. */
	chip->link.in_step = false;
	chip->firmware = 0;
	ret = dlpc200_read(chip, DLPC200_PARKED_BY_SOFTWARE, 0, parked, &res);
	if (ret || !parked[0]) {
		dlpc200_forget(chip);
		dlpc200_expect_boot(chip, false);
		return;
	}
	if (!chip->unpark_at_resume)
		return;

	ret = dlpc200_act(chip, DLPC200_UNPARK, &res);
	for_each_set_bit(i, &chip->leds_at_resume, DLPC200_LEDS)
		ret = ret ?: dlpc200_write(chip, DLPC200_LED_ENABLE, i, &on, &res);
	if (ret)
		dev_warn(chip->dlpc->dev.parent, "the light is not restored: %s\n", res.message);
}
