// SPDX-License-Identifier: MIT
/* The LED of a sequence. A pattern is lit by that one alone, so it needs a current. */
#include <errno.h>

#include "../sharing/light.h"
#include "ops.h"
#include "patterns.h"

static const char *const leds[LC_LEDS] = { "red", "green", "blue" };

static bool has_current(const struct lc_currents *currents, size_t led)
{
	return led < LC_LEDS &&
	       dlpc_get_le(currents->bytes + led * LC_CURRENT_SIZE, LC_CURRENT_SIZE);
}

int dlpc_lc_check_led(struct dlpc_device *dev, bool patterns)
{
	const int mode = patterns ? LC_MODE_SEQUENCE : dlpc_lc_read_mode(dev);
	struct lc_currents currents;
	struct lc_sequence sequence;
	int ret;

	if (mode != LC_MODE_SEQUENCE)
		return mode < 0 ? mode : 0;
	ret = dlpc_lc_read_sequence(dev, &sequence);
	if (ret)
		return ret;
	ret = dlpc_lc_read_currents(dev, &currents);
	if (ret < 0)
		return ret;
	/* A custom sequence chooses its own LEDs. */
	if (sequence.led >= LC_LEDS || has_current(&currents, sequence.led))
		return 0;
	return dlpc_fail(-ENODATA, "sequence/led is %s, and that LED has no current",
			 leds[sequence.led]);
}

int dlpc_lc_choose_led(struct dlpc_device *dev, struct lc_sequence *sequence, bool is_first)
{
	struct lc_module *module = dev->priv;
	struct lc_currents currents;
	const int ret = dlpc_lc_read_currents(dev, &currents);
	unsigned int count = 0;

	if (ret < 0)
		return ret;
	for (unsigned int led = 0; led < LC_LEDS; led++) {
		if (!has_current(&currents, led))
			continue;
		count++;
		if (!has_current(&currents, sequence->led))
			sequence->led = led;
	}
	if (is_first)
		module->told_one_led = false;
	/* A plan may give another LED its current in any row. */
	if (count > 1 && !module->told_one_led) {
		module->told_one_led = true;
		dlpc_warn(dev, "grey layers are lit by the %s LED alone; sequence/led chooses it",
			  leds[sequence->led]);
	}
	return 0;
}
