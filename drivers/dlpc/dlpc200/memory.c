// SPDX-License-Identifier: GPL-2.0-only
/* What the driver remembers for the chip, and what follows from it for the light. */
#include "dlpc200.h"

/**
 * dlpc200_leds_known() - List the LEDs that are known to be enabled, or disabled
 * @chip: the chip, locked
 * @on: which of the two
 *
 * Return: a bit for each.
 */
unsigned long dlpc200_leds_known(const struct dlpc200 *chip, bool on)
{
	const struct dlpc200_setting *leds = chip->memory.settings[DLPC200_LED_ENABLE];
	unsigned long mask = 0;
	unsigned int i;

	for (i = 0; i < DLPC200_LEDS; i++)
		__assign_bit(i, &mask, leds[i].known && leds[i].values[0] == on);
	return mask;
}

/* An LED that was told to go out counts as dark only once that has been read back. */
static void dlpc200_follow_led(struct dlpc200 *chip, unsigned int led)
{
	__clear_bit(led, &chip->seen.lit);
	__clear_bit(led, &chip->seen.dark);
	if (dlpc200_leds_known(chip, true))
		dlpc_light_report(chip->dlpc, DLPC_LIGHT_LIT);
	else if (!dlpc_chip_seen_dark(&chip->dlpc->light))
		dlpc_light_report(chip->dlpc, DLPC_LIGHT_UNKNOWN);
}

/**
 * dlpc200_remember() - Note a setting that the chip has, or may have, taken
 * @chip: the chip, locked
 * @id: the extended command
 * @selector: which LED, sync or port, or 0
 * @values: one for each field
 * @known: it has taken them for certain
 */
void dlpc200_remember(struct dlpc200 *chip, enum dlpc200_id id, u8 selector, const u32 *values,
		      bool known)
{
	struct dlpc200_setting *setting = &chip->memory.settings[id][selector];
	unsigned int i;

	setting->known = known;
	for (i = 0; i < DLPC200_MAX_FIELDS && dlpc200_commands[id].fields[i]; i++)
		setting->values[i] = values[i];

	if (id == DLPC200_LED_ENABLE) {
		dlpc200_follow_led(chip, selector);
	} else if (id == DLPC200_LED_DRIVER && !values[0]) {
		chip->seen.lit = 0;
	} else if (id == DLPC200_LED_INTENSITY) {
		chip->seen.values[selector] = values[0];
		__assign_bit(selector, &chip->seen.known, known);
	}
}

/**
 * dlpc200_remember_dark() - Note that all LEDs went off, or may have, by other means
 * @chip: the chip, locked
 * @known: they did for certain
 */
void dlpc200_remember_dark(struct dlpc200 *chip, bool known)
{
	const u32 off[DLPC200_MAX_FIELDS] = {};
	unsigned int i;

	for (i = 0; i < DLPC200_LEDS; i++)
		dlpc200_remember(chip, DLPC200_LED_ENABLE, i, off, known);
}

/**
 * dlpc200_forget_settings() - Drop all that is remembered, as the chip may have been reset
 * @chip: the chip, locked
 */
void dlpc200_forget_settings(struct dlpc200 *chip)
{
	memset(&chip->memory, 0, sizeof(chip->memory));
	WRITE_ONCE(chip->dlpc->position, DLPC_NO_POSITION);
	dlpc_light_report(chip->dlpc, DLPC_LIGHT_UNKNOWN);
}

/**
 * dlpc200_forget() - Drop also what was seen, as the chip is known to have changed
 * @chip: the chip, locked
 */
void dlpc200_forget(struct dlpc200 *chip)
{
	chip->seen = (struct dlpc200_seen){};
	dlpc200_forget_settings(chip);
}
