// SPDX-License-Identifier: GPL-2.0-only
/* light-gpios: driving it, and reading it back. */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/panic_notifier.h>

#include "../compat.h"
#include "internal.h"

/* A resistor of 10 kilohms takes some tens of microseconds to move a few nanofarads. */
#define SETTLE_STEP_US 10
#define SETTLE_STEPS 10

/*
 * Before Linux 6.17 gpiod_set_value() returns no error. So a line that may sleep is set
 * with gpiod_direction_output(), which does report a failure of an expander's bus.
 */
static int dlpc_line_set(const struct dlpc_line *line, bool active)
{
	if (line->sleeps)
		return gpiod_direction_output(line->gpio, active);
	gpiod_set_value(line->gpio, active);
	return 0;
}

static int dlpc_line_get(const struct dlpc_line *line)
{
	return line->sleeps ? gpiod_get_value_cansleep(line->gpio) : gpiod_get_value(line->gpio);
}

/* Returns 0 once the pin has that level, -ESTALE if it keeps the other, or another errno. */
static int dlpc_line_write(const struct dlpc_line *line, bool active, ktime_t *when)
{
	const int error = dlpc_line_set(line, active);
	unsigned int step;
	int level;

	*when = ktime_get();
	level = dlpc_line_get(line);
	for (step = 0; level == !active && step < SETTLE_STEPS; step++) {
		udelay(SETTLE_STEP_US);
		level = dlpc_line_get(line);
	}
	if (level == active)
		return 0;
	return level < 0 ? level : error ?: -ESTALE;
}

/*
 * Sets the line, and tries once more if it does not follow. An expander's driver updates
 * its register cache before the bus transfer, so after a lost write it would skip a second
 * one of the same value. Writing the opposite level first corrects the cache. That does not
 * change the light, since it is the level that the pin still has.
 */
static int dlpc_line_drive(const struct dlpc_line *line, bool active, ktime_t *when)
{
	const int ret = dlpc_line_write(line, active, when);

	if (ret != -ESTALE)
		return ret;
	dlpc_line_set(line, !active);
	return dlpc_line_write(line, active, when);
}

/* With light->lock held. */
static void dlpc_line_note(struct dlpc_light *light, bool active, int error, ktime_t when)
{
	enum dlpc_light_state state = active ? DLPC_LIGHT_LIT : DLPC_LIGHT_DARK;

	WRITE_ONCE(light->line.error, error);
	if (error)
		state = DLPC_LIGHT_UNKNOWN;
	/* Do not record dark if the line was requested active again while it was being driven. */
	if (state != DLPC_LIGHT_DARK || !light->line.wanted)
		dlpc_light_note(light, &light->line_seen, state, when);
}

/*
 * Sets the wanted level, with light->lock held, from any context. A line that does not
 * sleep is driven at once. Any other is driven by the next dlpc_line_sync().
 */
void dlpc_line_want(struct dlpc_light *light, bool active)
{
	struct dlpc_line *line = &light->line;
	ktime_t when;
	int error;

	if (!line->gpio)
		return;
	WRITE_ONCE(line->wanted, active);
	if (active && light->line_seen == DLPC_LIGHT_DARK)
		dlpc_light_note(light, &light->line_seen, DLPC_LIGHT_UNKNOWN, ktime_get());
	if (!line->sleeps) {
		error = dlpc_line_drive(line, active, &when);
		dlpc_line_note(light, active, error, when);
	}
}

static int dlpc_line_sync_sleeping(struct dlpc_light *light)
{
	struct dlpc_line *line = &light->line;
	ktime_t when;
	bool active;
	int error = 0;

	mutex_lock(&line->driving);
	active = READ_ONCE(line->wanted);
	if (line->gpio) {
		error = dlpc_line_drive(line, active, &when);
		spin_lock_irq(&light->lock);
		dlpc_line_note(light, active, error, when);
		spin_unlock_irq(&light->lock);
	}
	mutex_unlock(&line->driving);
	return error;
}

/* Drives the line as it is wanted, if there is one, and reads it back. */
int dlpc_line_sync(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	int error;

	if (light->line.sleeps) {
		error = dlpc_line_sync_sleeping(light);
	} else {
		spin_lock_irq(&light->lock);
		dlpc_line_want(light, light->line.wanted);
		error = light->line.error;
		spin_unlock_irq(&light->lock);
	}

	if (error == -ESTALE)
		return dlpc_fail(res, -EREMOTEIO, "light-gpios does not read back as it was set");
	if (error)
		return dlpc_fail(res, -EREMOTEIO, "light-gpios cannot be set or read back: %pe",
				 ERR_PTR(error));
	return 0;
}

/* Reads the line, and returns whether it is still as it was last seen. */
bool dlpc_line_holds(struct dlpc_device *dlpc)
{
	struct dlpc_light *light = &dlpc->light;
	struct dlpc_line *line = &light->line;
	enum dlpc_light_state seen;
	bool holds = true;
	int level = 0;
	int expected;

	mutex_lock(&line->driving);
	if (line->gpio && line->sleeps)
		level = dlpc_line_get(line);

	spin_lock_irq(&light->lock);
	if (line->gpio && !line->sleeps)
		level = dlpc_line_get(line);
	seen = light->line_seen;
	expected = seen == DLPC_LIGHT_LIT;
	if (line->gpio && seen != DLPC_LIGHT_UNKNOWN && level != expected) {
		dlpc_light_note(light, &light->line_seen, DLPC_LIGHT_UNKNOWN, ktime_get());
		holds = false;
	}
	spin_unlock_irq(&light->lock);
	mutex_unlock(&line->driving);
	return holds;
}

/* Takes no lock, because a CPU that the panic has stopped may be holding the light's. */
static int dlpc_line_panic(struct notifier_block *block, unsigned long unused, void *message)
{
	const struct dlpc_line *line = container_of(block, struct dlpc_line, panic);

	if (!line->sleeps)
		gpiod_set_value(line->gpio, 0);
	return NOTIFY_DONE;
}

static void dlpc_line_forget(void *data)
{
	struct dlpc_light *light = data;

	atomic_notifier_chain_unregister(&panic_notifier_list, &light->line.panic);
	mutex_lock(&light->line.driving);
	spin_lock_irq(&light->lock);
	light->line.gpio = NULL;
	spin_unlock_irq(&light->lock);
	mutex_unlock(&light->line.driving);
}

int devm_dlpc_line_get(struct dlpc_device *dlpc)
{
	struct dlpc_light *light = &dlpc->light;
	struct device *parent = dlpc->dev.parent;
	struct dlpc_line *line = &light->line;
	struct dlpc_result res = {};
	struct gpio_desc *gpio;

	gpio = devm_gpiod_get_optional(parent, "light", GPIOD_OUT_LOW);
	if (IS_ERR(gpio))
		return dev_err_probe(parent, PTR_ERR(gpio), "cannot get light-gpios\n");
	if (!gpio)
		return 0;

	light->has_line = true;
	line->gpio = gpio;
	line->slow = gpiod_cansleep(gpio);
	/*
	 * gpiolib emulates an open drain by changing the direction, for which pinctrl takes
	 * a mutex.
	 */
	line->sleeps = line->slow || dlpc_gpiod_is_single_ended(gpio);
	if (dlpc_line_sync(dlpc, &res)) {
		light->want = DLPC_WANT_DARK;
		light->darkening = DLPC_DARKENING_ASKED;
	}

	line->panic.notifier_call = dlpc_line_panic;
	line->panic.priority = INT_MAX;
	atomic_notifier_chain_register(&panic_notifier_list, &line->panic);
	return devm_add_action_or_reset(parent, dlpc_line_forget, light);
}
