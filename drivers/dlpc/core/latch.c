// SPDX-License-Identifier: GPL-2.0-only
/* The latch's attributes, and interlock-gpios. */
#include <linux/bitops.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>

#include "internal.h"

/* A line that cannot be read counts as open. */
static bool dlpc_interlock_is_open(const struct dlpc_light *light)
{
	return light->interlock && gpiod_get_value_cansleep(light->interlock) <= 0;
}

/* Sets the latch if the interlock is open. Probe and resume may have missed its interrupt. */
void dlpc_interlock_read(struct dlpc_device *dlpc)
{
	if (dlpc_interlock_is_open(&dlpc->light))
		dlpc_latch_set(dlpc, DLPC_LATCH_INTERLOCK);
}

/* Any opening sets the latch. The level is not read, as the lid may have closed again by now. */
static irqreturn_t dlpc_interlock_irq(int irq, void *dlpc)
{
	dlpc_latch_set(dlpc, DLPC_LATCH_INTERLOCK);
	return IRQ_HANDLED;
}

int devm_dlpc_interlock_get(struct dlpc_device *dlpc)
{
	struct device *parent = dlpc->dev.parent;
	struct gpio_desc *gpio;
	int irq, ret;

	gpio = devm_gpiod_get_optional(parent, "interlock", GPIOD_IN);
	if (IS_ERR(gpio))
		return dev_err_probe(parent, PTR_ERR(gpio), "cannot get interlock-gpios\n");
	if (!gpio)
		return 0;

	irq = gpiod_to_irq(gpio);
	if (irq < 0)
		return dev_err_probe(parent, irq,
				     "interlock-gpios needs an interrupt, or a brief opening would be missed\n");
	ret = devm_request_any_context_irq(parent, irq, dlpc_interlock_irq,
					   gpiod_is_active_low(gpio) ? IRQF_TRIGGER_RISING :
								       IRQF_TRIGGER_FALLING,
					   dev_name(&dlpc->dev), dlpc);
	if (ret < 0)
		return dev_err_probe(parent, ret, "cannot get the interrupt of interlock-gpios\n");

	dlpc->light.interlock = gpio;
	dlpc_interlock_read(dlpc);
	return 0;
}

static int dlpc_latch_check_chip(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc_findings found;
	int ret;

	ret = dlpc_lock(dlpc, res);
	if (ret)
		return ret;
	ret = dlpc_check(dlpc, DLPC_ON_REQUEST, &found, res);
	dlpc_unlock(dlpc);
	if (ret)
		return ret;

	if (found.too_hot)
		return dlpc_fail(res, -EBUSY, "still inhibited: the DMD is above temp1_crit");
	if (found.faults)
		return dlpc_fail(res, -EBUSY, "still inhibited: %s",
				 dlpc_fault_words(__ffs(found.faults)));
	return 0;
}

static int dlpc_latch_clear(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	u32 latchings;
	int ret = 0;

	if (!READ_ONCE(light->latch))
		return 0;
	if (dlpc_inhibits_on_fault(light)) {
		ret = dlpc_latch_check_chip(dlpc, res);
		if (ret)
			return ret;
	}
	latchings = READ_ONCE(light->latchings);
	if (dlpc_interlock_is_open(light))
		return dlpc_fail(res, -EBUSY, "still inhibited: the interlock is open");

	spin_lock_irq(&light->lock);
	if (light->latchings != latchings) {
		ret = dlpc_fail(res, -EBUSY, "still inhibited: a cause came up just now");
	} else if (light->latch) {
		/* A request that began while the latch was set must not give light now. */
		__dlpc_light_invalidate(light);
		__dlpc_latch_change(light, DLPC_LATCH_NONE);
	}
	spin_unlock_irq(&light->lock);
	dlpc_dark_follow(dlpc);
	return ret;
}

static int dlpc_latch_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			  unsigned int index, struct dlpc_value *value, struct dlpc_result *res)
{
	const enum dlpc_latch cause = READ_ONCE(dlpc->light.latch);

	value->n[0] = attr->format->kind == DLPC_CHOICE ? cause : cause != DLPC_LATCH_NONE;
	return 0;
}

static int dlpc_latch_write(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			    unsigned int index, const struct dlpc_value *value,
			    struct dlpc_result *res)
{
	int ret;

	ret = dlpc_check_bound(dlpc, res);
	if (ret)
		return ret;
	if (!value->n[0])
		return dlpc_latch_clear(dlpc, res);

	dlpc_latch_set(dlpc, DLPC_LATCH_USER);
	return dlpc_light_off(dlpc, res);
}

const struct dlpc_attr_ops dlpc_latch_ops = { .get = dlpc_latch_get, .set = dlpc_latch_write };

static int dlpc_on_fault_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			     unsigned int index, struct dlpc_value *value, struct dlpc_result *res)
{
	value->n[0] = dlpc_inhibits_on_fault(&dlpc->light);
	return 0;
}

static int dlpc_on_fault_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			     unsigned int index, const struct dlpc_value *value,
			     struct dlpc_result *res)
{
	WRITE_ONCE(dlpc->light.inhibit_on_fault, value->n[0]);
	if (value->n[0])
		dlpc_check_within(dlpc, 0);
	return 0;
}

const struct dlpc_attr_ops dlpc_on_fault_ops = {
	.get = dlpc_on_fault_get,
	.set = dlpc_on_fault_set,
};
