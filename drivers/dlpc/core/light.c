// SPDX-License-Identifier: GPL-2.0-only
/* What is known of the light, its line, and single steps to light and to dark. */
#include <linux/gpio/consumer.h>
#include <linux/sysfs.h>

#include "internal.h"

static bool dlpc_may_shine(const struct dlpc_light *light)
{
	return light->has_line ? light->line_on : light->chip != DLPC_LIGHT_DARK;
}

/* Records a change, with light->lock held. */
static void dlpc_light_note(struct dlpc_light *light, bool line_on, enum dlpc_light_state chip)
{
	const bool changed = light->has_line ? line_on != light->line_on : chip != light->chip;
	const ktime_t now = ktime_get();

	if (dlpc_may_shine(light))
		light->lit_ns += ktime_to_ns(ktime_sub(now, light->since));
	light->since = now;
	light->line_on = line_on;
	light->chip = chip;
	if (changed && light->file)
		sysfs_notify_dirent(light->file);
}

/**
 * dlpc_light_report() - Say what is known of the chip's own switch
 * @dlpc: the device
 * @state: what is known now
 *
 * Call it at every change, whatever caused it. Exposures are measured by it.
 */
void dlpc_light_report(struct dlpc_device *dlpc, enum dlpc_light_state state)
{
	struct dlpc_light *light = &dlpc->light;

	spin_lock_irq(&light->lock);
	dlpc_light_note(light, light->line_on, state);
	spin_unlock_irq(&light->lock);
}
EXPORT_SYMBOL_GPL(dlpc_light_report);

bool dlpc_light_is_dark(struct dlpc_device *dlpc)
{
	struct dlpc_light *light = &dlpc->light;
	bool dark;

	spin_lock_irq(&light->lock);
	dark = !dlpc_may_shine(light);
	spin_unlock_irq(&light->lock);
	return dark;
}

/* Returns how long light has been possible, from some moment in the past on. */
u64 dlpc_light_total_ns(struct dlpc_device *dlpc)
{
	struct dlpc_light *light = &dlpc->light;
	u64 total;

	spin_lock_irq(&light->lock);
	dlpc_light_note(light, light->line_on, light->chip);
	total = light->lit_ns;
	spin_unlock_irq(&light->lock);
	return total;
}

/**
 * dlpc_light_owed() - Tell whether dark was asked for, and is still to come
 * @dlpc: the device, which need not be locked
 *
 * Return: whether it is. A driver must then bring no light back by itself.
 */
bool dlpc_light_owed(struct dlpc_device *dlpc)
{
	return READ_ONCE(dlpc->light.asked) != READ_ONCE(dlpc->light.settled);
}
EXPORT_SYMBOL_GPL(dlpc_light_owed);

/* With light->lock held. A line that sleeps is left to dlpc_line_sync(). */
static void dlpc_line_want(struct dlpc_light *light, bool on)
{
	light->line_wanted = on;
	light->line_later = false;
	if (light->line && !light->line_sleeps) {
		gpiod_set_value(light->line, on);
		dlpc_light_note(light, on, light->chip);
	}
}

/* Asks the keeper to go dark, from any context. Returns the request's number. */
u32 dlpc_light_cut(struct dlpc_device *dlpc)
{
	struct dlpc_light *light = &dlpc->light;
	unsigned long flags;
	u32 asked;

	spin_lock_irqsave(&light->lock, flags);
	dlpc_line_want(light, false);
	asked = light->asked + 1;
	WRITE_ONCE(light->asked, asked);
	spin_unlock_irqrestore(&light->lock, flags);
	wake_up_all(&light->wait);
	return asked;
}

/* Makes a line that sleeps follow what is wanted. After a failure it counts as active. */
int dlpc_line_sync(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	bool wanted;
	int ret = 0;

	if (!light->line_sleeps)
		return 0;

	mutex_lock(&light->line_lock);
	wanted = READ_ONCE(light->line_wanted);
	if (light->line && (wanted || light->line_on)) {
		/* Before Linux 6.17, this is the only setter that tells of a failure. */
		ret = gpiod_direction_output(light->line, wanted);
		spin_lock_irq(&light->lock);
		dlpc_light_note(light, wanted || ret, light->chip);
		spin_unlock_irq(&light->lock);
	}
	mutex_unlock(&light->line_lock);
	if (ret)
		return dlpc_fail(res, -EREMOTEIO, "light-gpios cannot be set: %pe", ERR_PTR(ret));
	return 0;
}

/* Makes the line active, unless dark is owed or @timed is not the exposure under way. */
int dlpc_line_raise(struct dlpc_device *dlpc, const struct dlpc_timed *timed,
		    struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	int ret;

	spin_lock_irq(&light->lock);
	if (!dlpc_light_owed(dlpc) && light->timed == timed) {
		dlpc_line_want(light, !light->halted);
		light->line_later = light->halted;
	}
	spin_unlock_irq(&light->lock);

	ret = dlpc_line_sync(dlpc, res);
	if (ret)
		dlpc_light_cut(dlpc);
	return ret;
}

/**
 * dlpc_light_raise() - Make the line active, for an LED that the user switched on
 * @dlpc: the device, locked
 * @res: gets the cause of a failure
 *
 * It does nothing without a line, during an exposure, or if dark is owed. During
 * a resume, the line follows once every device has woken.
 *
 * Return: 0 or -EREMOTEIO.
 */
int dlpc_light_raise(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	return dlpc_line_raise(dlpc, NULL, res);
}
EXPORT_SYMBOL_GPL(dlpc_light_raise);

/**
 * dlpc_light_drop() - Make the line inactive, and end any exposure
 * @dlpc: the device, which need not be locked
 *
 * It does not wait for the chip. If the line fails, the core keeps trying.
 */
void dlpc_light_drop(struct dlpc_device *dlpc)
{
	struct dlpc_light *light = &dlpc->light;
	struct dlpc_result res = {};
	bool timed;

	spin_lock_irq(&light->lock);
	dlpc_line_want(light, false);
	timed = light->timed;
	spin_unlock_irq(&light->lock);

	if (dlpc_line_sync(dlpc, &res) || timed)
		dlpc_light_cut(dlpc);
}
EXPORT_SYMBOL_GPL(dlpc_light_drop);

/* Tells those who wait how a try for the requests up to @asked has ended. */
void dlpc_light_answer(struct dlpc_device *dlpc, u32 asked, int ret, const struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;

	spin_lock_irq(&light->lock);
	if (dlpc_reached(asked, light->answered)) {
		WRITE_ONCE(light->answered, asked);
		light->error = ret;
		light->failure = *res;
		if (!ret)
			WRITE_ONCE(light->settled, asked);
	}
	spin_unlock_irq(&light->lock);
	wake_up_all(&light->wait);
	dlpc_stir(dlpc);
}

/* One try at going dark, with the device locked if it has ops. */
int dlpc_light_try(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	const struct dlpc_light_ops *ops = dlpc->light.ops;
	const u32 asked = READ_ONCE(dlpc->light.asked);
	int ret, chip_ret;

	ret = dlpc_line_sync(dlpc, res);
	if (ops) {
		chip_ret = ops->dark(dlpc, res);
		if (chip_ret)
			ret = chip_ret;
		else
			dlpc_light_report(dlpc, DLPC_LIGHT_DARK);
	}
	dlpc_light_answer(dlpc, asked, ret, res);
	return ret;
}

/**
 * dlpc_light_settle() - Go dark now, if that is owed
 * @dlpc: the device, locked
 * @res: gets the cause of a failure
 *
 * Call it before lighting anything that the user asks for, or else the core's
 * next try at an older request would put it out again.
 *
 * Return: 0 or a negative errno.
 */
int dlpc_light_settle(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	return dlpc_light_owed(dlpc) ? dlpc_light_try(dlpc, res) : 0;
}
EXPORT_SYMBOL_GPL(dlpc_light_settle);

/**
 * dlpc_light_out() - Go dark now, before work that keeps the chip for long
 * @dlpc: the device, locked
 * @res: gets the cause of a failure
 *
 * Return: 0 or a negative errno. A failure is not tried again.
 */
int dlpc_light_out(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	dlpc_light_drop(dlpc);
	return dlpc_light_try(dlpc, res);
}
EXPORT_SYMBOL_GPL(dlpc_light_out);

/* Switches the chip's side on, with the device locked. What a failure has lit goes out again. */
int dlpc_light_shine(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	const struct dlpc_light_ops *ops = dlpc->light.ops;
	int ret;

	if (!ops)
		return 0;

	ret = ops->shine(dlpc, res);
	if (ret && ret != -ENODATA)
		dlpc_light_cut(dlpc);
	else if (!ret && !dlpc->light.has_line)
		dlpc_light_report(dlpc, DLPC_LIGHT_LIT);
	return ret;
}

static void dlpc_line_forget(void *data)
{
	struct dlpc_light *light = data;

	mutex_lock(&light->line_lock);
	spin_lock_irq(&light->lock);
	light->line = NULL;
	spin_unlock_irq(&light->lock);
	mutex_unlock(&light->line_lock);
}

void dlpc_light_init(struct dlpc_device *dlpc)
{
	mutex_init(&dlpc->light.line_lock);
	spin_lock_init(&dlpc->light.lock);
	init_waitqueue_head(&dlpc->light.wait);
}

int devm_dlpc_light_get_line(struct dlpc_device *dlpc)
{
	struct dlpc_light *light = &dlpc->light;
	struct device *parent = dlpc->dev.parent;
	struct gpio_desc *line;

	line = devm_gpiod_get_optional(parent, "light", GPIOD_OUT_LOW);
	if (IS_ERR(line))
		return dev_err_probe(parent, PTR_ERR(line), "cannot get light-gpios\n");
	if (!line)
		return 0;

	light->line = line;
	light->has_line = true;
	light->line_sleeps = gpiod_cansleep(line);
	return devm_add_action_or_reset(parent, dlpc_line_forget, light);
}
