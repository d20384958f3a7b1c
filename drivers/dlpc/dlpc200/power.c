// SPDX-License-Identifier: GPL-2.0-only
/*
 * The supply and resets. Either one ruins a board whose firmware is incomplete,
 * so both are held, even across unbinding, until an update has succeeded.
 */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>
#include <linux/slab.h>

#include "dlpc200.h"

#define RESET_PULSE_US 1000
/* A chip that was told to reset must not be mistaken for one that has booted. */
#define RESET_START_MS 100

struct dlpc200_power {
	struct list_head node;
	struct device *dev;
	struct regulator *supply;
	struct gpio_desc *reset;
	/* While it is held: the LEDs were left off, and no reset can have changed that. */
	bool dark;
};

/* Of unbound chips with incomplete firmware. Each also holds the module. */
static LIST_HEAD(dlpc200_held);
static DEFINE_MUTEX(dlpc200_held_lock);

static struct dlpc200_power *dlpc200_take_held(const struct device *dev)
{
	struct dlpc200_power *power, *found = NULL;

	mutex_lock(&dlpc200_held_lock);
	list_for_each_entry(power, &dlpc200_held, node)
		if (!strcmp(dev_name(power->dev), dev_name(dev)))
			found = power;
	if (found)
		list_del(&found->node);
	mutex_unlock(&dlpc200_held_lock);
	return found;
}

static void dlpc200_power_off(void *data)
{
	const struct dlpc200 *chip = data;
	struct dlpc200_power *power = chip->power;

	if (chip->update != DLPC200_UPDATE_IDLE) {
		dev_crit(power->dev, "%s\n", DLPC200_INCOMPLETE);
		power->dark = dlpc200_known_dark(chip);
		mutex_lock(&dlpc200_held_lock);
		list_add(&power->node, &dlpc200_held);
		mutex_unlock(&dlpc200_held_lock);
		return;
	}

	if (power->reset)
		gpiod_put(power->reset);
	if (power->supply) {
		regulator_disable(power->supply);
		regulator_put(power->supply);
	}
	put_device(power->dev);
	kfree(power);
}

static int dlpc200_get_supply(struct dlpc200 *chip, struct device *dev)
{
	struct regulator *supply = regulator_get_optional(dev, "vcc");
	int ret;

	if (IS_ERR(supply))
		return PTR_ERR(supply) == -ENODEV ? 0 : PTR_ERR(supply);

	dlpc200_expect_boot(chip, regulator_is_enabled(supply) <= 0);
	ret = regulator_enable(supply);
	if (ret)
		regulator_put(supply);
	else
		chip->power->supply = supply;
	return ret;
}

/**
 * devm_dlpc200_power_on() - Let the chip run; one that runs already is left alone
 * @chip: the chip
 * @dev: its SPI device
 *
 * Return: 0 or a negative errno.
 */
int devm_dlpc200_power_on(struct dlpc200 *chip, struct device *dev)
{
	struct gpio_desc *reset;
	int ret;

	dlpc200_expect_boot(chip, false);
	chip->power = dlpc200_take_held(dev);
	if (chip->power) {
		chip->update = DLPC200_UPDATE_INCOMPLETE;
		chip->dlpc->has_reset_line = chip->power->reset;
		if (chip->power->dark)
			dlpc200_remember_dark(chip, true);
		return devm_add_action_or_reset(dev, dlpc200_power_off, chip);
	}

	chip->power = kzalloc(sizeof(*chip->power), GFP_KERNEL);
	if (!chip->power)
		return -ENOMEM;
	chip->power->dev = get_device(dev);
	ret = devm_add_action_or_reset(dev, dlpc200_power_off, chip);
	if (ret)
		return ret;

	/* The line comes first: deferring later would switch off a chip that was running. */
	reset = gpiod_get_optional(dev, "reset", GPIOD_ASIS);
	if (IS_ERR(reset))
		return dev_err_probe(dev, PTR_ERR(reset), "cannot get reset-gpios\n");
	chip->power->reset = reset;
	chip->dlpc->has_reset_line = reset;

	ret = dlpc200_get_supply(chip, dev);
	if (ret)
		return dev_err_probe(dev, ret, "cannot switch vcc-supply on\n");

	if (gpiod_get_value_cansleep(reset) > 0)
		dlpc200_expect_boot(chip, true);
	ret = gpiod_direction_output(reset, 0);
	return ret ? dev_err_probe(dev, ret, "cannot release reset-gpios\n") : 0;
}

/**
 * dlpc200_check_firmware_whole() - Refuse what could reset a chip that cannot boot
 * @chip: the chip, locked
 * @res: gets the cause of a failure
 *
 * Return: 0 or -EBUSY.
 */
int dlpc200_check_firmware_whole(const struct dlpc200 *chip, struct dlpc_result *res)
{
	if (chip->update == DLPC200_UPDATE_IDLE)
		return 0;
	return dlpc_fail(res, -EBUSY, DLPC200_INCOMPLETE);
}

/**
 * dlpc200_await_reset() - Follow up a command that resets the chip
 * @chip: the chip, locked
 * @sent: how sending the command went
 * @res: its result, whose count goes up by one if it was sent
 *
 * If a signal cuts the wait short, the next command takes it up.
 *
 * Return: 0 once the chip has booted, or a negative errno.
 */
int dlpc200_await_reset(struct dlpc200 *chip, int sent, struct dlpc_result *res)
{
	const struct dlpc_light *light = &chip->dlpc->light;
	int ret;

	if (sent && !(res->flags & DLPC_RESULT_UNKNOWN))
		return sent;

	dlpc200_forget(chip);
	dlpc200_expect_boot(chip, true);
	dlpc_light_restarted(chip->dlpc);
	chip->dlpc->quiet_until = ktime_add_ms(ktime_get(), RESET_START_MS);
	if (sent)
		return sent;
	res->done++;
	ret = dlpc200_prepare(chip, res);
	if (ret || light->has_line || !dlpc_wants_dark(light))
		return ret;

	/* A stored solution may have lit it. */
	ret = dlpc200_sense(chip, res);
	if (ret < 0)
		return ret;
	return dlpc_light_settle(chip->dlpc, res);
}

static int dlpc200_pulse_reset(struct dlpc200 *chip, struct dlpc_result *res)
{
	struct gpio_desc *line = chip->power->reset;
	int ret;

	if (!line)
		return dlpc_fail(res, -EOPNOTSUPP, "the device tree gives no reset-gpios");
	ret = dlpc_light_gate(chip->dlpc, DLPC_RESTARTS, res);
	if (ret)
		return ret;

	gpiod_set_value_cansleep(line, 1);
	fsleep(RESET_PULSE_US);
	gpiod_set_value_cansleep(line, 0);
	return 0;
}

int dlpc200_reset(struct dlpc_device *dlpc, u32 flags, struct dlpc_result *res)
{
	static const u32 reset[] = { DLPC200_RESET_ADDRESS, DLPC200_RESET_VALUE };
	struct dlpc200 *chip = dlpc->priv;
	int ret;

	ret = dlpc200_check_firmware_whole(chip, res);
	if (ret)
		return ret;

	if (flags & DLPC_RESET_LINE)
		ret = dlpc200_pulse_reset(chip, res);
	else
		ret = dlpc200_write(chip, DLPC200_RESET, 0, reset, res);
	return dlpc200_await_reset(chip, ret, res);
}
