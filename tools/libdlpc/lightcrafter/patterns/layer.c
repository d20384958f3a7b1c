// SPDX-License-Identifier: MIT
/*
 * Exposing patterns, which one LED lights. A static image passes the module's degamma,
 * so each grey layer of a job goes up as a sequence of one pattern, which is held.
 */
#include <errno.h>

#include "../../sequence/entries.h"
#include "../sharing/light.h"
#include "ops.h"
#include "patterns.h"

/* The shortest that every depth allows, so that an exposure cuts little of a period off. */
#define PERIOD_US 8333U

static const char *const leds[LC_LEDS] = { "red", "green", "blue" };

int dlpc_lc_can_hold_layer(struct dlpc_device *dev)
{
	struct lc_sequence now;
	struct lc_vectors vectors;
	int ret;

	ret = dlpc_lc_firmware(dev);
	if (ret < LC_FIRMWARE_EXTENDED)
		return ret < 0 ? ret : 0;
	ret = dlpc_lc_read_sequence(dev, &now);
	if (ret)
		return ret;
	/* A custom sequence has its own depth and exposure. */
	ret = dlpc_lc_read_custom(dev, &now, &vectors);
	return ret < 0 ? ret : !ret;
}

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

/* A pattern has one LED: the sequence's own, unless only others have a current. */
static int choose_led(struct dlpc_device *dev, struct lc_sequence *sequence, bool is_first)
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

static int hold_image(struct dlpc_device *dev, const struct dlpc_image *image, unsigned int depth,
		      bool is_first)
{
	const uint8_t slot = 0;
	const struct lc_command command = { .code = LC_PATTERN, .head = &slot, .head_size = 1 };
	struct lc_sequence now, wanted;
	int err;

	err = dlpc_lc_read_sequence(dev, &now);
	if (err)
		return err;
	wanted = (struct lc_sequence){
		.depth = depth,
		.count = 1,
		.trigger = LC_TRIGGER_COMMAND,
		.period = PERIOD_US,
		.exposure = PERIOD_US,
		.led = now.led,
		.repeat = true,
	};
	if (is_first)
		dlpc_warn(dev,
			  "grey layers go into slot 0 to stay linear, which overwrites the stored sequence and its timing");
	err = choose_led(dev, &wanted, is_first);
	if (err)
		return err;
	err = dlpc_lc_prepare_new(dev, &now, &wanted, 0);
	if (err)
		return err;
	err = dlpc_lc_send_bmp(dev, command, image, depth);
	return err ? err : dlpc_lc_first(dev, &wanted);
}

int dlpc_lc_hold_layer(struct dlpc_device *dev, const struct dlpc_sequence *images,
		       unsigned int depth, enum dlpc_purpose purpose)
{
	struct dlpc_canvas canvas = LC_CANVAS;
	struct dlpc_image *image;
	int err;

	canvas.depth = depth;
	err = dlpc_check_cancel(&dev->cancel);
	if (err)
		return err;
	err = dlpc_sequence_get(images, 0, &canvas, &image);
	if (err)
		return err;
	err = hold_image(dev, image, depth, purpose == DLPC_FIRST_LAYER);
	dlpc_image_free(image);
	return err;
}
