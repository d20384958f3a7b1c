// SPDX-License-Identifier: MIT
/*
 * The grey layers of a job. A static image passes the module's degamma, so each
 * goes up as a sequence of one pattern, which is held.
 */
#include "../../sequence/entries.h"
#include "patterns.h"

/* The shortest that every depth allows, so that an exposure cuts little of a period off. */
#define PERIOD_US 8333U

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
	err = dlpc_lc_choose_led(dev, &wanted, is_first);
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
