// SPDX-License-Identifier: GPL-2.0-only
/* trigger-in-gpios and trigger-out-gpios. */
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>

#include "../compat.h"
#include "internal.h"

static irqreturn_t dlpc_trigger_stamp(int irq, void *data)
{
	struct dlpc_device *dlpc = data;

	WRITE_ONCE(dlpc->triggers.edge_at, ktime_get());
	return IRQ_WAKE_THREAD;
}

static irqreturn_t dlpc_trigger_edge(int irq, void *data)
{
	struct dlpc_device *dlpc = data;
	struct dlpc_light *light = &dlpc->light;
	/* An expander's interrupt is nested, so dlpc_trigger_stamp() has not run for it. */
	const ktime_t when = READ_ONCE(dlpc->triggers.edge_at) ?: ktime_get();

	WRITE_ONCE(dlpc->triggers.edge_at, 0);
	spin_lock_irq(&light->lock);
	if (light->exposure_ready && !light->exposure->edges++)
		light->exposure->edge_at = when;
	dlpc_event_post(dlpc, DLPC_EVENT_TRIGGER, when, NULL);
	spin_unlock_irq(&light->lock);
	wake_up_all(&light->wait);
	return IRQ_HANDLED;
}

static int devm_dlpc_trigger_in_get(struct dlpc_device *dlpc)
{
	struct device *parent = dlpc->dev.parent;
	struct gpio_desc *gpio;
	unsigned long edge;
	int irq, ret;

	gpio = devm_gpiod_get_optional(parent, "trigger-in", GPIOD_IN);
	if (IS_ERR(gpio))
		return dev_err_probe(parent, PTR_ERR(gpio), "cannot get trigger-in-gpios\n");
	if (!gpio)
		return 0;

	irq = gpiod_to_irq(gpio);
	if (irq < 0)
		return dev_err_probe(parent, irq, "trigger-in-gpios needs an interrupt\n");
	edge = gpiod_is_active_low(gpio) ? IRQF_TRIGGER_FALLING : IRQF_TRIGGER_RISING;
	ret = devm_request_threaded_irq(parent, irq, dlpc_trigger_stamp, dlpc_trigger_edge,
					edge | IRQF_ONESHOT, dev_name(&dlpc->dev), dlpc);
	if (ret)
		return dev_err_probe(parent, ret, "cannot get the interrupt of trigger-in-gpios\n");
	dlpc->triggers.in = gpio;
	return 0;
}

int devm_dlpc_triggers_get(struct dlpc_device *dlpc)
{
	struct device *parent = dlpc->dev.parent;
	struct gpio_desc *gpio;

	gpio = devm_gpiod_get_optional(parent, "trigger-out", GPIOD_OUT_LOW);
	if (IS_ERR(gpio))
		return dev_err_probe(parent, PTR_ERR(gpio), "cannot get trigger-out-gpios\n");
	dlpc->triggers.out = gpio;
	dlpc->triggers.out_sleeps = gpio &&
				    (gpiod_cansleep(gpio) || dlpc_gpiod_is_single_ended(gpio));
	return devm_dlpc_trigger_in_get(dlpc);
}
