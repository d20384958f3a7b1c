// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LEDs as one light. They are switched one by one. The LED driver's own
 * enable would be quicker, but it also clears a trip for heat or missing strobes.
 */
#include "dlpc200.h"

/* A command takes about 0.1 ms, and there may be one for each LED. */
#define SHORTEST_EXPOSURE_US 1000
/* The longest short turn is a change of PWM period: 150 bytes, 15 ms at 100 us a byte. */
#define GUARD_MS 50

static const char *const colors[DLPC200_LEDS] = { "red", "green", "blue", "ir" };

/* Returns a bit for each of @leds that gives 1 to the read @id, or a negative errno. */
static int dlpc200_ask_leds(struct dlpc200 *chip, enum dlpc200_id id, unsigned long leds,
			    struct dlpc_result *res)
{
	u32 answer[DLPC200_MAX_FIELDS];
	int found = 0, ret;
	unsigned int i;

	for_each_set_bit(i, &leds, DLPC200_LEDS) {
		ret = dlpc200_read(chip, id, i, answer, res);
		if (ret)
			return ret;
		if (answer[0])
			found |= BIT(i);
	}
	return found;
}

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
	}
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
	int ret;

	if (!on) {
		__clear_bit(led, &chip->memory.leds_before);
		ret = dlpc200_disable_leds(chip, BIT(led), res);
		if (dlpc200_known_dark(chip))
			dlpc_light_drop(chip->dlpc);
		return ret;
	}

	ret = dlpc_light_settle(chip->dlpc, res);
	if (ret)
		return ret;
	ret = dlpc200_enable_leds(chip, BIT(led), res);
	if (ret)
		return ret;
	return dlpc_light_raise(chip->dlpc, res);
}

/*
 * The lit LEDs go out first, in the order in which they came on. The others get
 * the command too, as a batch file or a reset may have lit them unseen.
 */
static int dlpc200_dark(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc200 *chip = dlpc->priv;
	unsigned long lit = dlpc200_leds_known(chip, true);
	const unsigned long unknown = DLPC200_ALL_LEDS & ~lit & ~dlpc200_leds_known(chip, false);
	struct dlpc_result later = {};
	int ret, found, rest;

	ret = dlpc200_prepare(chip, res);
	if (ret)
		return ret;
	if (lit)
		chip->memory.leds_before = lit;
	ret = dlpc200_disable_leds(chip, lit, res);
	if (dlpc200_is_silent(ret))
		return ret;

	found = dlpc200_ask_leds(chip, DLPC200_LED_LIT, unknown, &later);
	if (found > 0)
		chip->memory.leds_before = lit | found;
	rest = dlpc200_disable_leds(chip, DLPC200_ALL_LEDS & ~lit, ret ? &later : res);
	return ret ? ret : rest;
}

static int dlpc200_shine(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc200 *chip = dlpc->priv;
	int ret;

	if (chip->memory.leds_before || dlpc->light.has_line)
		return dlpc200_enable_leds(chip, chip->memory.leds_before, res);
	if (dlpc200_leds_known(chip, true))
		return 0;

	/* Light that a stored solution switched on is there already. */
	ret = dlpc200_ask_leds(chip, DLPC200_LED_LIT, DLPC200_ALL_LEDS, res);
	if (!ret)
		return dlpc_fail(res, -ENODATA,
				 "no LED was lit before; choose one with led_COLOR/enable");
	return min(ret, 0);
}

static int dlpc200_prepare_exposure(struct dlpc_device *dlpc, u64 time_ns, struct dlpc_result *res)
{
	static const enum dlpc200_id trips[] = { DLPC200_LED_HOT, DLPC200_STROBE_TIMEOUT };
	struct dlpc200 *chip = dlpc->priv;
	u32 parked[DLPC200_MAX_FIELDS];
	unsigned int i;
	int ret;

	ret = dlpc200_read(chip, DLPC200_PARKED, 0, parked, res);
	if (ret)
		return ret;
	if (parked[0])
		return dlpc_fail(res, -EBUSY,
				 "the mirrors are parked, so nothing would be exposed");

	for (i = 0; i < ARRAY_SIZE(trips); i++) {
		ret = dlpc200_ask_leds(chip, trips[i], chip->memory.leds_before, res);
		if (ret < 0)
			return ret;
		if (ret)
			return dlpc_fail(res, -EBUSY, "the %s LED has shut down for %s",
					 colors[__ffs(ret)],
					 trips[i] == DLPC200_LED_HOT ? "heat" : "missing strobes");
	}
	return 0;
}

static int dlpc200_sense(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc200 *chip = dlpc->priv;
	int lit;

	if (dlpc200_leds_known(chip, true))
		return 1;
	lit = dlpc200_ask_leds(chip, DLPC200_LED_LIT, DLPC200_ALL_LEDS, res);
	if (lit <= 0)
		return lit;

	/* An LED that was switched off is lit, so the chip has reset itself. */
	if (lit & dlpc200_leds_known(chip, false))
		dlpc200_forget(chip);
	return 1;
}

const struct dlpc_light_ops dlpc200_light_ops = {
	.dark = dlpc200_dark,
	.shine = dlpc200_shine,
	.prepare = dlpc200_prepare_exposure,
	.sense = dlpc200_sense,
	.shortest_us = SHORTEST_EXPOSURE_US,
	.guard_ms = GUARD_MS,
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
