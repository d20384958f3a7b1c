// SPDX-License-Identifier: GPL-2.0-only
/* The DLPC4422 driver above its transports: binding, suspend and shutdown. */
#include <linux/debugfs.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "dlpc4422.h"

static struct dentry *dlpc4422_debugfs;

static int dlpc4422_led_set(struct dlpc_device *dlpc, unsigned int index, unsigned int brightness,
			    struct dlpc_result *res)
{
	const s64 level = brightness;
	int ret;

	ret = dlpc4422_begin(dlpc->priv, res);
	return ret ?: dlpc4422_update(dlpc->priv, DLPC4422_LEVELS, 0, index, 1, &level, res);
}

static const struct dlpc_led dlpc4422_leds[] = {
	{ "red", 0, DLPC4422_MAX_LEVEL, dlpc4422_led_set },
	{ "green", 1, DLPC4422_MAX_LEVEL, dlpc4422_led_set },
	{ "blue", 2, DLPC4422_MAX_LEVEL, dlpc4422_led_set },
};

static int dlpc4422_standby(struct dlpc4422 *chip, struct dlpc_result *res)
{
	static const struct dlpc4422_fields standby = { { DLPC4422_MODE_STANDBY } };
	struct dlpc4422_fields mode;
	int ret;

	ret = dlpc4422_look(chip, res);
	if (ret || chip->state != DLPC4422_RUNNING)
		return ret;
	ret = dlpc4422_get_steady(chip, DLPC4422_MODE, 0, &mode, res);
	if (ret)
		return ret;

	/* Standby is restored too, as a chip that loses its power wakes with the light on. */
	if (chip->resume_mode == DLPC4422_UNSET && mode.n[0] <= DLPC4422_MODE_STANDBY)
		chip->resume_mode = mode.n[0];
	if (mode.n[0] == DLPC4422_MODE_STANDBY)
		return 0;
	return dlpc4422_set(chip, DLPC4422_MODE, 0, &standby, res);
}

static void dlpc4422_standby_or_warn(struct dlpc4422 *chip)
{
	struct dlpc_device *dlpc = chip->link.dlpc;
	struct dlpc_result res = {};

	dlpc->firm = true;
	if (dlpc4422_standby(chip, &res))
		dev_warn(dlpc->dev.parent, "no standby, so the light may still be on: %s\n",
			 res.message);
	dlpc->firm = false;
}

/* The supply is about to be released, and the mirrors must be parked before the power goes. */
static void dlpc4422_unbind(struct dlpc_device *dlpc)
{
	struct dlpc4422 *chip = dlpc->priv;

	if (chip->supplied && chip->state == DLPC4422_RUNNING)
		dlpc4422_standby_or_warn(chip);
}

static const struct dlpc_chip dlpc4422_chip = {
	.owner = THIS_MODULE,
	.name = "dlpc4422",
	.model = DLPC_MODEL_DLPC4422,
	.folders = dlpc4422_folders,
	.ioctls = dlpc4422_ioctls,
	.reset = dlpc4422_reset,
	.unbind = dlpc4422_unbind,
};

/**
 * devm_dlpc4422_alloc() - Start the probe of a transport, before it takes any resource
 * @dev: the device on the bus; its driver data becomes the link
 * @ops: the transport
 *
 * Return: the link, for the transport to fill in, or an error pointer.
 */
struct dlpc4422_link *devm_dlpc4422_alloc(struct device *dev, const struct dlpc4422_transport *ops)
{
	struct dlpc_device *dlpc;
	struct dlpc4422 *chip;

	dlpc = devm_dlpc_alloc(dev, &dlpc4422_chip, sizeof(*chip));
	if (IS_ERR(dlpc))
		return ERR_CAST(dlpc);

	chip = dlpc->priv;
	chip->link.dlpc = dlpc;
	chip->link.ops = ops;
	chip->link.max_read = DLPC4422_STATUS_BYTES + DLPC_RAW_MAX_SIZE;
	dev_set_drvdata(dev, &chip->link);
	return &chip->link;
}
EXPORT_SYMBOL_GPL(devm_dlpc4422_alloc);

static int dlpc4422_read_dialect(struct dlpc4422 *chip, struct device *dev)
{
	const bool little = device_property_read_bool(dev, "little-endian");
	const bool big = device_property_read_bool(dev, "big-endian");
	struct dlpc4422_link *link = &chip->link;
	u32 bytes;

	if (little && big)
		return dev_err_probe(dev, -EINVAL, "big-endian and little-endian are both set\n");
	chip->given_little = little || big ? little : DLPC4422_UNSET;

	chip->given_status = link->ops->usb ? false : DLPC4422_UNSET;
	if (!link->ops->usb && !device_property_read_u32(dev, "ti,status-bytes", &bytes)) {
		if (bytes && bytes != DLPC4422_STATUS_BYTES)
			return dev_err_probe(dev, -EINVAL, "ti,status-bytes must be 0 or 2\n");
		chip->given_status = !!bytes;
	}

	/* What is used until a dialect fits. A stop before the read suits every chip. */
	link->dialect.status = chip->given_status > 0;
	link->dialect.little = little;
	return 0;
}

static int devm_dlpc4422_power_on(struct dlpc4422 *chip, struct device *dev)
{
	int ret;

	chip->reset_line = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(chip->reset_line))
		return dev_err_probe(dev, PTR_ERR(chip->reset_line), "cannot get reset-gpios\n");

	/* Last, since a deferred probe would switch it off again. */
	ret = devm_regulator_get_enable_optional(dev, "vcc");
	if (ret && ret != -ENODEV)
		return dev_err_probe(dev, ret, "cannot switch vcc-supply on\n");
	chip->supplied = !ret;
	return 0;
}

/**
 * devm_dlpc4422_register() - End the probe of a transport
 * @link: the link, ready for use
 *
 * Nothing is sent here. The chip may be booting, and is waited for in the background.
 *
 * Return: 0 or a negative errno.
 */
int devm_dlpc4422_register(struct dlpc4422_link *link)
{
	struct dlpc4422 *chip = container_of(link, struct dlpc4422, link);
	struct dlpc_device *dlpc = link->dlpc;
	struct device *dev = dlpc->dev.parent;
	int ret;

	ret = dlpc4422_read_dialect(chip, dev) ?: devm_dlpc4422_power_on(chip, dev);
	ret = ret ?: devm_dlpc4422_calibration_init(chip);
	if (ret)
		return ret;
	dlpc4422_expect_busy(chip, link->ops->start_ms);

	if (IS_ENABLED(CONFIG_HWMON))
		ret = devm_dlpc4422_add_hwmon(chip);
	if (IS_ENABLED(CONFIG_PWM) && !ret)
		ret = devm_dlpc4422_add_pwm(chip);
	if (IS_ENABLED(CONFIG_DEBUG_FS) && !ret)
		ret = devm_dlpc4422_add_debugfs(chip, dlpc4422_debugfs);
	ret = ret ?: devm_dlpc_add_leds(dlpc, dlpc4422_leds, ARRAY_SIZE(dlpc4422_leds));
	ret = ret ?: devm_dlpc_register(dlpc);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register\n");

	dlpc4422_check_soon(chip);
	return 0;
}
EXPORT_SYMBOL_GPL(devm_dlpc4422_register);

static struct dlpc4422 *to_dlpc4422(const struct device *dev)
{
	struct dlpc4422_link *link = dev_get_drvdata(dev);

	return container_of(link, struct dlpc4422, link);
}

/* A chip that is switched off or unplugged must not keep the system awake. */
static int dlpc4422_suspend(struct device *dev)
{
	struct dlpc4422 *chip = to_dlpc4422(dev);
	struct dlpc_device *dlpc = chip->link.dlpc;

	dlpc_lock_always(dlpc);
	dlpc4422_standby_or_warn(chip);
	dlpc->suspended = true;
	dlpc_unlock(dlpc);
	return 0;
}

/* The chip may have lost its power, and then boots while the rest of the system wakes. */
static int dlpc4422_resume(struct device *dev)
{
	struct dlpc4422 *chip = to_dlpc4422(dev);
	struct dlpc_device *dlpc = chip->link.dlpc;

	dlpc_lock_always(dlpc);
	dlpc->suspended = false;
	chip->owed = true;
	dlpc4422_expect_busy(chip, chip->link.ops->start_ms);
	dlpc4422_check_soon(chip);
	dlpc_unlock(dlpc);
	return 0;
}

const struct dev_pm_ops dlpc4422_pm_ops = { SYSTEM_SLEEP_PM_OPS(dlpc4422_suspend,
								dlpc4422_resume) };
EXPORT_SYMBOL_GPL(dlpc4422_pm_ops);

/**
 * dlpc4422_shutdown() - Put the chip into standby for good
 * @dev: the device on the bus
 */
void dlpc4422_shutdown(struct device *dev)
{
	dlpc4422_suspend(dev);
}
EXPORT_SYMBOL_GPL(dlpc4422_shutdown);

static int __init dlpc4422_init(void)
{
	dlpc4422_debugfs = debugfs_create_dir("dlpc4422", NULL);
	return 0;
}
subsys_initcall(dlpc4422_init);

static void __exit dlpc4422_exit(void)
{
	debugfs_remove(dlpc4422_debugfs);
}
module_exit(dlpc4422_exit);

MODULE_DESCRIPTION("TI DLPC4422 micromirror controller");
MODULE_LICENSE("GPL");
