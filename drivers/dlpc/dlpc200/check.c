// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checking the chip for resets and faults. It has no count of resets. What gives
 * one away is an LED or a setting that is no longer as it was last seen.
 */
#include "dlpc200.h"

/* The chip may round an intensity, so one that reads back within a percent is the same. */
#define INTENSITY_TOLERANCE 256
#define LED_FAULTS GENMASK(DLPC_FAULT_LED_LINK, DLPC_FAULT_LED_HEAT)

/* Returns the value, @refused if the chip will not tell it, or a negative errno. */
static int dlpc200_ask(struct dlpc200 *chip, enum dlpc200_id id, u8 selector, int refused,
		       struct dlpc_result *res)
{
	u32 answer[DLPC200_MAX_FIELDS];
	int ret;

	ret = dlpc200_read(chip, id, selector, answer, res);
	if (ret && dlpc200_take_refusal(res))
		return refused;
	return ret ?: answer[0];
}

/**
 * dlpc200_ask_leds() - Make a read for each of some LEDs
 * @chip: the chip, locked
 * @id: the read
 * @leds: a bit for each
 * @res: gets the cause of a failure
 *
 * Return: a bit for each that gave 1, or a negative errno.
 */
int dlpc200_ask_leds(struct dlpc200 *chip, enum dlpc200_id id, unsigned long leds,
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

/* Returns a bit for each of @faults that the chip reports, or a negative errno. */
static int dlpc200_ask_faults(struct dlpc200 *chip, unsigned long faults, struct dlpc_result *res)
{
	int found = 0, ret;
	unsigned int i;

	for_each_set_bit(i, &faults, BITS_PER_LONG) {
		ret = dlpc200_ask(chip, dlpc200_fault_reads[i], 0, 0, res);
		if (ret < 0)
			return ret;
		if (ret)
			found |= BIT(i);
	}
	return found;
}

/* Sets @why if the mirrors can show nothing. */
static int dlpc200_ask_mirrors(struct dlpc200 *chip, const char **why, struct dlpc_result *res)
{
	int ret;

	ret = dlpc200_ask(chip, DLPC200_PARKED, 0, 0, res);
	if (ret > 0) {
		ret = dlpc200_ask(chip, DLPC200_PARKED_BY_SWITCH, 0, 0, res);
		*why = ret ? "the park switch has parked the mirrors" : "the mirrors are parked";
	} else if (!ret) {
		ret = dlpc200_ask(chip, DLPC200_SEQ_RUNNING, 0, 1, res);
		if (!ret)
			*why = "no sequence runs";
	}
	return min(ret, 0);
}

/* Returns 1 if an LED has gone out for no reason that the chip can give, 0, or an errno. */
static int dlpc200_went_out_unexplained(struct dlpc200 *chip, struct dlpc_result *res)
{
	const char *why = NULL;
	int ret;

	ret = dlpc200_ask_mirrors(chip, &why, res);
	if (ret || why)
		return ret;
	ret = dlpc200_ask_faults(chip, LED_FAULTS, res);
	return ret < 0 ? ret : !ret;
}

/* Returns 1 if a setting is no longer as it was last seen, 0, or a negative errno. */
static int dlpc200_settings_changed(struct dlpc200 *chip, struct dlpc_result *res)
{
	struct dlpc200_seen *seen = &chip->seen;
	bool changed = false;
	unsigned int i;
	int value;

	for (i = 0; i < DLPC200_SEEN_VALUES; i++) {
		const bool mode = i == DLPC200_SEEN_MODE;

		value = dlpc200_ask(chip, mode ? DLPC200_SEQ_MODE : DLPC200_LED_INTENSITY,
				    mode ? 0 : i, seen->values[i], res);
		if (value < 0)
			return value;
		if (__test_and_set_bit(i, &seen->known) &&
		    abs(value - seen->values[i]) > (mode ? 0 : INTENSITY_TOLERANCE))
			changed = true;
		seen->values[i] = value;
	}
	return changed;
}

/**
 * dlpc200_note_lit() - Remember LEDs that read as lit, so that their going out gives a reset away
 * @chip: the chip, locked
 * @leds: a bit for each
 *
 * A line may cut their supply. So only what reads as lit without it can be expected to stay so.
 */
void dlpc200_note_lit(struct dlpc200 *chip, unsigned long leds)
{
	const struct dlpc_light *light = &chip->dlpc->light;

	if (!light->has_line || !dlpc_may_shine(light))
		chip->seen.lit |= leds;
}

/**
 * dlpc200_notice_reset() - Read the LEDs and some settings, and act if they show a reset
 * @chip: the chip, locked
 * @res: gets the cause of a failure
 *
 * Return: a bit for each LED that is lit, or a negative errno.
 */
int dlpc200_notice_reset(struct dlpc200 *chip, struct dlpc_result *res)
{
	struct dlpc200_seen *seen = &chip->seen;
	int lit, by_leds, by_settings;

	lit = dlpc200_ask_leds(chip, DLPC200_LED_LIT, DLPC200_ALL_LEDS, res);
	if (lit < 0)
		return lit;
	by_leds = lit & seen->dark;
	if (!by_leds && seen->lit & ~lit)
		by_leds = dlpc200_went_out_unexplained(chip, res);
	if (by_leds < 0)
		return by_leds;
	by_settings = dlpc200_settings_changed(chip, res);
	if (by_settings < 0)
		return by_settings;

	if (by_leds || by_settings) {
		dlpc200_count(&chip->link, DLPC200_UNEXPECTED_RESETS);
		dlpc_light_reset_noticed(chip->dlpc);
		dlpc200_forget(chip);
	}
	seen->dark |= dlpc200_leds_known(chip, false) & ~lit;
	seen->lit &= lit;
	dlpc200_note_lit(chip, lit);
	return lit;
}

/**
 * dlpc200_sense() - Read whether the LEDs give light, and tell the core
 * @chip: the chip, locked
 * @res: gets the cause of a failure
 *
 * Return: as dlpc200_notice_reset().
 */
int dlpc200_sense(struct dlpc200 *chip, struct dlpc_result *res)
{
	const int lit = dlpc200_notice_reset(chip, res);

	if (lit < 0)
		return lit;
	/* An LED that is enabled and has tripped may come back. */
	if (lit || dlpc200_leds_known(chip, true))
		dlpc_light_report(chip->dlpc, DLPC_LIGHT_LIT);
	else
		dlpc_light_report(chip->dlpc, DLPC_LIGHT_DARK);
	return lit;
}

/* Names an LED of the exposure that has tripped. */
static int dlpc200_find_trip(struct dlpc200 *chip, struct dlpc_findings *found,
			     struct dlpc_result *res)
{
	const unsigned long used = chip->memory.leds_before | dlpc200_leds_known(chip, true);
	const bool heat = found->faults & BIT(DLPC_FAULT_LED_HEAT);
	int hot = 0, starved = 0;

	if (heat)
		hot = dlpc200_ask_leds(chip, DLPC200_LED_HOT, used, res);
	if (!hot && found->faults & BIT(DLPC_FAULT_LED_STROBES))
		starved = dlpc200_ask_leds(chip, DLPC200_STROBE_TIMEOUT, used, res);
	if (hot < 0 || starved < 0)
		return min(hot, starved);

	if (hot || starved) {
		snprintf(chip->trip, sizeof(chip->trip), "the %s LED has shut down for %s",
			 dlpc200_led_color(__ffs(hot | starved)), hot ? "heat" : "missing strobes");
		found->obstacle = chip->trip;
	}
	return 0;
}

static int dlpc200_examine(struct dlpc200 *chip, enum dlpc_occasion occasion,
			   struct dlpc_findings *found, struct dlpc_result *res)
{
	const struct dlpc200_setting *driver = chip->memory.settings[DLPC200_LED_DRIVER];
	unsigned long enabled;
	int lit, ret;

	/* A board without an LED driver may refuse to tell of its LEDs. */
	lit = dlpc200_sense(chip, res);
	if (lit < 0 && !dlpc200_take_refusal(res))
		return lit;
	if (occasion == DLPC_IN_BACKGROUND && !dlpc_inhibits_on_fault(&chip->dlpc->light))
		return 0;

	ret = dlpc200_ask_faults(chip, DLPC200_FAULTS, res);
	if (ret < 0)
		return ret;
	found->faults = ret;

	ret = dlpc200_ask_mirrors(chip, &found->obstacle, res);
	if (ret || found->obstacle)
		return ret;
	ret = dlpc200_find_trip(chip, found, res);
	if (ret || found->obstacle)
		return ret;

	enabled = dlpc200_leds_known(chip, true);
	if (chip->memory.leds_before && driver->known && !driver->values[0])
		found->obstacle = "led_driver/enable is 0";
	else if (occasion == DLPC_DURING_EXPOSURE && enabled && lit >= 0 && !(lit & enabled))
		found->obstacle = "no LED that is enabled is lit";
	return 0;
}

int dlpc200_check(struct dlpc_device *dlpc, enum dlpc_occasion occasion,
		  struct dlpc_findings *found, struct dlpc_result *res)
{
	struct dlpc200 *chip = dlpc->priv;
	int ret = 0;

	chip->unattended = dlpc_is_unattended(occasion);
	if (chip->unattended)
		ret = dlpc200_expect_idle(chip, res);
	if (!ret)
		ret = dlpc200_examine(chip, occasion, found, res);
	chip->unattended = false;
	return ret;
}
