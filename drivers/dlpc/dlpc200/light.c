// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LEDs as one light. They are switched one by one. The LED driver's own
 * enable would be quicker, but it also clears a trip for heat or missing strobes.
 */
#include <linux/delay.h>

#include "dlpc200.h"

/* A command takes about 0.1 ms, and there may be one for each LED. */
#define SHORTEST_EXPOSURE_US 1000
/* The longest hold of dlpc_lock() is a change of PWM period: 150 bytes, 15 ms at 100 us a byte. */
#define MARGIN_MS 50
/* The guide does not say how soon an LED reads as dark, so it gets 20 ms. */
#define READ_BACK_TRIES 10
#define READ_BACK_PAUSE_US 2000
#define FRAMES_TO_SHOW 2
/* Assumed for a chip that does not tell its frame rate */
#define SLOWEST_RATE_HZ 6

/**
 * dlpc200_disable_leds() - Switch LEDs off; a failure with one does not spare the rest
 * @chip: the chip, locked
 * @leds: a bit for each
 * @res: gets the cause of the first failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc200_disable_leds(struct dlpc200 *chip, unsigned long leds, struct dlpc_result *res)
{
	struct dlpc_result later = {};
	int first = 0, ret;
	const u32 off = 0;
	unsigned int i;

	for_each_set_bit(i, &leds, DLPC200_LEDS) {
		ret = dlpc200_write(chip, DLPC200_LED_ENABLE, i, &off, first ? &later : res);
		if (!first)
			first = ret;
		if (dlpc200_is_silent(ret))
			break;
	}
	return first;
}

/**
 * dlpc200_enable_leds() - Switch LEDs on, and leave the line as it is
 * @chip: the chip, locked
 * @leds: a bit for each
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno.
 */
int dlpc200_enable_leds(struct dlpc200 *chip, unsigned long leds, struct dlpc_result *res)
{
	const u32 on = 1;
	unsigned int i;
	int ret;

	for_each_set_bit(i, &leds, DLPC200_LEDS) {
		ret = dlpc200_write(chip, DLPC200_LED_ENABLE, i, &on, res);
		if (ret)
			return ret;
		chip->uses_leds = true;
	}

	ret = dlpc200_ask_leds(chip, DLPC200_LED_LIT, leds, res);
	if (ret < 0)
		return dlpc200_take_refusal(res) ? 0 : ret;
	dlpc200_note_lit(chip, ret);
	return 0;
}

/**
 * dlpc200_switch_led() - Switch one LED for the user, whatever was written to "light"
 * @chip: the chip, locked
 * @led: which
 * @on: which way
 * @res: gets the cause of a failure
 *
 * The line rises with any LED, and falls with the last.
 *
 * Return: 0 or a negative errno.
 */
int dlpc200_switch_led(struct dlpc200 *chip, unsigned int led, bool on, struct dlpc_result *res)
{
	static const char why[] = "an LED was switched off";
	struct dlpc_device *dlpc = chip->dlpc;
	int ret;

	if (!on) {
		if (dlpc200_leds_known(chip, true) & BIT(led))
			dlpc_light_spoil(dlpc, -ECANCELED, why);
		__clear_bit(led, &chip->memory.leds_before);
		ret = dlpc200_disable_leds(chip, BIT(led), res);
		if (dlpc200_known_dark(chip))
			dlpc_light_drop(dlpc, why);
		return ret;
	}

	/* Behind an inactive line nothing checks, and an old reset would put the new light out. */
	if (dlpc->light.has_line && !dlpc_may_shine(&dlpc->light)) {
		ret = dlpc200_notice_reset(chip, res);
		if (ret < 0 && !dlpc200_take_refusal(res))
			return ret;
	}
	ret = dlpc200_enable_leds(chip, BIT(led), res);
	if (ret)
		return ret;
	return dlpc_light_raise(dlpc, res);
}

/**
 * dlpc200_choose_led() - Say in the dark whether the light is to bring an LED
 * @chip: the chip, locked
 * @led: which
 * @on: whether it is
 * @res: gets the cause of a failure
 *
 * Return: 0, -EBUSY unless the light is off, or another negative errno.
 */
int dlpc200_choose_led(struct dlpc200 *chip, unsigned int led, bool on, struct dlpc_result *res)
{
	int ret;

	ret = dlpc_light_settle(chip->dlpc, res);
	if (ret)
		return ret;
	if (dlpc_may_shine(&chip->dlpc->light))
		return dlpc_fail(res, -EBUSY, "the light is not off; switch it off first");
	__assign_bit(led, &chip->memory.leds_before, on);
	return 0;
}

static int dlpc200_read_back_dark(struct dlpc200 *chip, struct dlpc_result *res)
{
	unsigned int tries = READ_BACK_TRIES;
	int lit;

	while ((lit = dlpc200_ask_leds(chip, DLPC200_LED_LIT, DLPC200_ALL_LEDS, res)) > 0) {
		if (!tries--)
			return dlpc_fail(res, -EIO,
					 "the %s LED is disabled, and still reads as lit",
					 dlpc200_led_color(__ffs(lit)));
		fsleep(READ_BACK_PAUSE_US);
	}
	if (!lit)
		chip->seen.dark = DLPC200_ALL_LEDS;
	return lit;
}

/*
 * The lit LEDs go out first, in the order in which they came on. The others get
 * the command too, as a batch file or a reset may have lit them unseen.
 */
static int dlpc200_dark(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc200 *chip = dlpc->priv;
	const unsigned long lit = dlpc200_leds_known(chip, true);
	struct dlpc_result later = {};
	int ret, found, rest;
	ktime_t out;

	ret = dlpc200_prepare(chip, res);
	if (ret)
		return ret;
	if (lit)
		chip->memory.leds_before = lit;
	ret = dlpc200_disable_leds(chip, lit, res);
	out = ktime_get();
	if (dlpc200_is_silent(ret))
		return ret;

	found = dlpc200_notice_reset(chip, &later);
	if (found > 0)
		chip->memory.leds_before = lit | found;
	rest = dlpc200_disable_leds(chip,
				    DLPC200_ALL_LEDS & ~(lit & dlpc200_leds_known(chip, false)),
				    ret ? &later : res);
	if (ret || rest)
		return ret ?: rest;
	if (found)
		out = ktime_get();

	ret = dlpc200_read_back_dark(chip, res);
	if (!ret)
		dlpc_light_report_at(dlpc, DLPC_LIGHT_DARK, out);
	return ret;
}

static int dlpc200_nothing_to_light(struct dlpc_result *res)
{
	return dlpc_fail(res, -ENODATA, "no LED was lit before; choose one with led_COLOR/enable");
}

/* The check before it has found any light that a stored solution switched on. */
static int dlpc200_shine(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc200 *chip = dlpc->priv;

	if (chip->memory.leds_before || dlpc->light.has_line)
		return dlpc200_enable_leds(chip, chip->memory.leds_before, res);
	return dlpc_may_shine(&dlpc->light) ? 0 : dlpc200_nothing_to_light(res);
}

/* The guide does not say how soon a new picture shows. */
static int dlpc200_find_shown_at(struct dlpc200 *chip, ktime_t *shown_at, struct dlpc_result *res)
{
	u32 rate[DLPC200_MAX_FIELDS];
	int ret;

	ret = dlpc200_read(chip, DLPC200_SEQ_RATE, 0, rate, res);
	if (ret && !dlpc200_take_refusal(res))
		return ret;
	if (ret || !rate[0])
		rate[0] = SLOWEST_RATE_HZ * DLPC200_RATE_UNIT;
	*shown_at = ktime_add_us(chip->changed_at,
				 FRAMES_TO_SHOW *
					 DIV_ROUND_UP(DLPC200_RATE_UNIT * USEC_PER_SEC, rate[0]));
	return 0;
}

static int dlpc200_prepare_step(struct dlpc_device *dlpc, const struct dlpc_step *step,
				ktime_t *shown_at, struct dlpc_result *res)
{
	struct dlpc200 *chip = dlpc->priv;
	int ret = 0;

	/* A line may switch a light source of its own. */
	if (!chip->memory.leds_before && (!dlpc->light.has_line || chip->uses_leds))
		return dlpc200_nothing_to_light(res);

	if (step->flags & DLPC_STEP_FIRST)
		ret = dlpc200_write(chip, DLPC200_SHOW_FIRST, 0, NULL, res);
	else if (step->flags & DLPC_STEP_NEXT)
		ret = dlpc200_write(chip, DLPC200_STEP, 0, NULL, res);
	if (ret || !chip->changed_at)
		return ret;
	return dlpc200_find_shown_at(chip, shown_at, res);
}

static int dlpc200_sense_light(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	const int lit = dlpc200_sense(dlpc->priv, res);

	return min(lit, 0);
}

const struct dlpc_light_ops dlpc200_light_ops = {
	.dark = dlpc200_dark,
	.shine = dlpc200_shine,
	.sense = dlpc200_sense_light,
	.check = dlpc200_check,
	.prepare = dlpc200_prepare_step,
	.shortest_us = SHORTEST_EXPOSURE_US,
	.margin_ms = MARGIN_MS,
};

/**
 * dlpc200_go_dark() - Put the light out before a command that takes seconds or minutes
 * @chip: the chip, locked
 * @res: gets the cause of a failure
 *
 * A board without an LED driver may refuse, and must still get its firmware.
 *
 * Return: 0 or a negative errno.
 */
int dlpc200_go_dark(struct dlpc200 *chip, struct dlpc_result *res)
{
	struct dlpc_result dark = {};
	int ret;

	ret = dlpc_light_out(chip->dlpc, &dark);
	if (!ret)
		return 0;
	if (!dark.status)
		return dlpc_fail(res, ret, "cannot go dark first: %s", dark.message);
	dev_warn(chip->dlpc->dev.parent, "the light may be on: %s\n", dark.message);
	return 0;
}
