// SPDX-License-Identifier: GPL-2.0-only
/* A chip's light sources as LED class devices. */
#include <linux/leds.h>

#include "core.h"

struct dlpc_led_device {
	struct led_classdev cdev;
	struct dlpc_device *dlpc;
	const struct dlpc_led *led;
};

static int dlpc_led_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	const struct dlpc_led_device *dev = container_of(cdev, struct dlpc_led_device, cdev);
	struct dlpc_result res = {};
	int ret;

	/* The class switches an LED off as it unregisters it, which nobody asked for. */
	if (cdev->flags & LED_UNREGISTERING)
		return 0;

	ret = dlpc_lock(dev->dlpc, &res);
	if (ret == -ENODEV)
		return 0;
	if (!ret) {
		ret = dev->led->set(dev->dlpc, dev->led->index, brightness, &res);
		dlpc_unlock(dev->dlpc);
	}
	return dlpc_report(dev->dlpc, &res, ret);
}

/**
 * devm_dlpc_add_leds() - Offer light sources through the LED class
 * @dlpc: the device, not yet registered
 * @leds: the lights, in memory that outlives the binding
 * @count: how many
 *
 * Reading their brightness does not ask the chip, since any user may read it.
 *
 * Return: 0 or a negative errno.
 */
int devm_dlpc_add_leds(struct dlpc_device *dlpc, const struct dlpc_led *leds, unsigned int count)
{
	struct device *parent = dlpc->dev.parent;
	struct dlpc_led_device *dev;
	unsigned int i;
	int ret;

	dev = devm_kcalloc(parent, count, sizeof(*dev), GFP_KERNEL);
	if (!dev)
		return -ENOMEM;

	for (i = 0; i < count; i++, dev++) {
		dev->dlpc = dlpc;
		dev->led = &leds[i];
		dev->cdev.max_brightness = leds[i].max_brightness;
		dev->cdev.brightness_set_blocking = dlpc_led_set;
		dev->cdev.name = devm_kasprintf(parent, GFP_KERNEL, "%s:%s:projector",
						dev_name(&dlpc->dev), leds[i].color);
		if (!dev->cdev.name)
			return -ENOMEM;

		ret = devm_led_classdev_register(parent, &dev->cdev);
		if (ret)
			return ret;
	}
	return 0;
}
EXPORT_SYMBOL_GPL(devm_dlpc_add_leds);
