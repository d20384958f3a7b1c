// SPDX-License-Identifier: GPL-2.0-only
/* A chip's light sources as LED class devices. */
#include <linux/leds.h>

#include "internal.h"

/**
 * struct dlpc_led_device - One LED of the class
 * @cdev: as the class knows it
 * @dlpc: the device
 * @led: the driver's description
 * @detaching: its trigger is being removed
 */
struct dlpc_led_device {
	struct led_classdev cdev;
	struct dlpc_device *dlpc;
	const struct dlpc_led *led;
	bool detaching;
};

/**
 * struct dlpc_leds - The LEDs of one device
 * @dlpc: the device
 * @work: runs dlpc_leds_flush() each time that the light's generation changes
 * @count: how many
 * @devs: the LEDs
 */
struct dlpc_leds {
	struct dlpc_device *dlpc;
	struct work_struct work;
	unsigned int count;
	struct dlpc_led_device devs[];
};

static bool dlpc_led_has_trigger(const struct dlpc_led_device *dev)
{
#ifdef CONFIG_LEDS_TRIGGERS
	return READ_ONCE(dev->cdev.trigger);
#else
	return false;
#endif
}

/*
 * The LED class calls this from a work item, so the write may have been requested before a
 * cut that came before this call. It is therefore given the generation of the last flush of
 * the class's work, and the gate refuses it if there has been a cut since. A trigger's
 * write is dropped silently in that case, and while the latch is set; the trigger is then
 * detached.
 */
static int dlpc_led_set_locked(const struct dlpc_led_device *dev, unsigned int brightness,
			       struct dlpc_result *res)
{
	struct dlpc_device *dlpc = dev->dlpc;
	struct dlpc_light *light = &dlpc->light;

	dlpc->lock_generation = READ_ONCE(light->led_generation);
	if (dlpc_led_has_trigger(dev) && dlpc->lock_generation != READ_ONCE(light->generation))
		return 0;
	if (dlpc_led_has_trigger(dev) && READ_ONCE(light->latch)) {
		spin_lock_irq(&light->lock);
		__dlpc_light_invalidate(light);
		spin_unlock_irq(&light->lock);
		return 0;
	}
	return dev->led->set(dlpc, dev->led->index, brightness, res);
}

static int dlpc_led_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	const struct dlpc_led_device *dev = container_of(cdev, struct dlpc_led_device, cdev);
	struct dlpc_result res = {};
	int ret;

	/*
	 * The class switches an LED off when it unregisters it or removes its trigger. No
	 * user asked for that, so it is not sent to the chip.
	 */
	if (cdev->flags & LED_UNREGISTERING || READ_ONCE(dev->detaching))
		return 0;

	ret = dlpc_lock(dev->dlpc, &res);
	if (ret == -ENODEV)
		return 0;
	if (!ret) {
		ret = dlpc_led_set_locked(dev, brightness, &res);
		dlpc_unlock(dev->dlpc);
	}
	return dlpc_report(dev->dlpc, &res, ret);
}

/*
 * Detaches the LEDs' triggers and flushes the class's queued writes. Either could otherwise
 * switch the light on again after a cut.
 */
static void dlpc_leds_flush(struct work_struct *work)
{
	struct dlpc_leds *leds = container_of(work, struct dlpc_leds, work);
	struct dlpc_light *light = &leds->dlpc->light;
	const u32 generation = READ_ONCE(light->generation);
	struct dlpc_led_device *dev;

	for (dev = leds->devs; dev < leds->devs + leds->count; dev++) {
		if (dlpc_led_has_trigger(dev)) {
			WRITE_ONCE(dev->detaching, true);
			led_trigger_remove(&dev->cdev);
		}
		flush_work(&dev->cdev.set_brightness_work);
		WRITE_ONCE(dev->detaching, false);
	}
	WRITE_ONCE(light->led_generation, generation);
	wake_up_all(&light->wait);
}

static void dlpc_leds_stop(void *data)
{
	struct dlpc_leds *leds = data;
	struct dlpc_light *light = &leds->dlpc->light;

	spin_lock_irq(&light->lock);
	WRITE_ONCE(light->led_work, NULL);
	spin_unlock_irq(&light->lock);
	cancel_work_sync(&leds->work);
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
	struct dlpc_light *light = &dlpc->light;
	struct dlpc_led_device *dev;
	struct dlpc_leds *all;
	unsigned int i;
	int ret;

	all = devm_kzalloc(parent, struct_size(all, devs, count), GFP_KERNEL);
	if (!all)
		return -ENOMEM;
	all->dlpc = dlpc;
	all->count = count;
	INIT_WORK(&all->work, dlpc_leds_flush);

	for (i = 0, dev = all->devs; i < count; i++, dev++) {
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

	spin_lock_irq(&light->lock);
	light->led_generation = light->generation;
	light->led_work = &all->work;
	spin_unlock_irq(&light->lock);
	return devm_add_action_or_reset(parent, dlpc_leds_stop, all);
}
EXPORT_SYMBOL_GPL(devm_dlpc_add_leds);
