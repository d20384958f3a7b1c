// SPDX-License-Identifier: GPL-2.0-only
/* The DLPC4422 driver above its transports: binding. */
#include <linux/debugfs.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "dlpc4422.h"

/* Light engines take about 14 s to boot. */
#define DEFAULT_BOOT_MS 20000
#define MIN_BOOT_MS 2000
#define MAX_BOOT_MS 120000
#define MIN_READ_DELAY_US 1000
#define MAX_READ_DELAY_US 200000
/* No guide gives a limit. The owner takes the true one from the DMD's data sheet. */
#define DEFAULT_CRIT_MILLICELSIUS 70000

static struct dentry *dlpc4422_debugfs;

static int dlpc4422_led_set(struct dlpc_device *dlpc, unsigned int index, unsigned int brightness,
			    struct dlpc_result *res)
{
	const s64 level = brightness;
	int ret;

	ret = dlpc4422_begin(dlpc->priv, res);
	if (ret)
		return ret;
	return dlpc4422_update(dlpc->priv, DLPC4422_LEVELS, 0, index, 1, &level, res);
}

static const struct dlpc_led dlpc4422_leds[] = {
	{ .color = "red",
	  .index = 0,
	  .max_brightness = DLPC4422_MAX_LEVEL,
	  .set = dlpc4422_led_set },
	{ .color = "green",
	  .index = 1,
	  .max_brightness = DLPC4422_MAX_LEVEL,
	  .set = dlpc4422_led_set },
	{ .color = "blue",
	  .index = 2,
	  .max_brightness = DLPC4422_MAX_LEVEL,
	  .set = dlpc4422_led_set },
};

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
	chip->resume_mode = DLPC4422_UNSET;
	chip->last_dark_mode = DLPC4422_MODE_BLANK;
	chip->crit_millicelsius = DEFAULT_CRIT_MILLICELSIUS;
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

/* Leaves @value alone if the property is missing. */
static int dlpc4422_read_number(struct device *dev, const char *name, u32 min, u32 max, u32 *value)
{
	if (!device_property_present(dev, name))
		return 0;
	if (device_property_read_u32(dev, name, value) || *value < min || *value > max)
		return dev_err_probe(dev, -EINVAL, "%s takes %u to %u\n", name, min, max);
	return 0;
}

static int dlpc4422_read_habits(struct dlpc4422 *chip, struct device *dev)
{
	struct dlpc4422_link *link = &chip->link;
	int ret;

	link->no_status_read = !link->ops->usb &&
			       device_property_read_bool(dev, "ti,no-status-read");

	ret = dlpc4422_read_number(dev, "ti,read-delay-us", MIN_READ_DELAY_US, MAX_READ_DELAY_US,
				   &link->read_delay_us);
	if (ret)
		return ret;
	/* A repeated start leaves no room for a pause. */
	if (link->read_delay_us)
		link->can_restart = false;

	chip->boot_ms = DEFAULT_BOOT_MS;
	return dlpc4422_read_number(dev, "ti,boot-timeout-ms", MIN_BOOT_MS, MAX_BOOT_MS,
				    &chip->boot_ms);
}

static int dlpc4422_read_firmware_changes(struct dlpc4422 *chip, struct device *dev)
{
	int ret;

	chip->count_disowned = device_property_read_bool(dev, "ti,no-reset-count");
	chip->no_reset_count = chip->count_disowned;

	/* An engine on USB that loses its description is kept dark, so it keeps its number. */
	chip->dark_mode = chip->link.engine ? DLPC4422_MODE_BLANK : chip->last_dark_mode;
	ret = dlpc4422_read_number(dev, "ti,dark-mode", 0, U8_MAX, &chip->dark_mode);
	if (ret)
		return ret;
	/* A suspend would then send the number that was found to give light. */
	if (chip->dark_mode == DLPC4422_MODE_STANDBY)
		return dev_err_probe(dev, -EINVAL, "ti,dark-mode cannot be 7, which is standby\n");
	return 0;
}

static int dlpc4422_read_properties(struct dlpc4422 *chip, struct device *dev)
{
	int ret;

	ret = dlpc4422_read_dialect(chip, dev);
	if (ret)
		return ret;
	ret = dlpc4422_read_habits(chip, dev);
	if (ret)
		return ret;
	ret = dlpc4422_read_firmware_changes(chip, dev);
	if (ret)
		return ret;
	ret = dlpc4422_calibration_init(chip);
	if (ret)
		return ret;
	return devm_dlpc4422_add_vendor(chip);
}

static int devm_dlpc4422_power_on(struct dlpc4422 *chip, struct device *dev)
{
	int ret;

	chip->reset_line = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(chip->reset_line))
		return dev_err_probe(dev, PTR_ERR(chip->reset_line), "cannot get reset-gpios\n");
	chip->link.dlpc->has_reset_line = chip->reset_line;

	/* Last, since a deferred probe would switch it off again. */
	ret = devm_regulator_get_enable_optional(dev, "vcc");
	if (ret && ret != -ENODEV)
		return dev_err_probe(dev, ret, "cannot switch vcc-supply on\n");
	chip->supplied = !ret;
	return 0;
}

static int devm_dlpc4422_add_interfaces(struct dlpc4422 *chip)
{
	struct dlpc_device *dlpc = chip->link.dlpc;
	int ret;

	if (IS_ENABLED(CONFIG_HWMON)) {
		ret = devm_dlpc4422_add_hwmon(chip);
		if (ret)
			return ret;
	}
	if (IS_ENABLED(CONFIG_THERMAL_OF)) {
		ret = devm_dlpc4422_add_thermal(chip);
		if (ret)
			return ret;
	}
	if (IS_ENABLED(CONFIG_PWM)) {
		ret = devm_dlpc4422_add_pwm(chip);
		if (ret)
			return ret;
	}
	if (IS_ENABLED(CONFIG_DEBUG_FS)) {
		ret = devm_dlpc4422_add_debugfs(chip, dlpc4422_debugfs);
		if (ret)
			return ret;
	}
	ret = devm_dlpc_add_leds(dlpc, dlpc4422_leds, ARRAY_SIZE(dlpc4422_leds));
	if (ret)
		return ret;
	return devm_dlpc_register(dlpc);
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
	struct device *dev = link->dlpc->dev.parent;
	int ret;

	ret = devm_dlpc4422_get_ready(link);
	if (ret)
		return ret;
	ret = dlpc4422_read_properties(chip, dev);
	if (ret)
		return ret;
	ret = devm_dlpc4422_power_on(chip, dev);
	if (ret)
		return ret;
	dlpc4422_light_init(chip);
	dlpc4422_expect_start(chip);

	ret = devm_dlpc4422_add_interfaces(chip);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register\n");

	chip->last_dark_mode = chip->dark_mode;
	dlpc_check_within(link->dlpc, 0);
	return 0;
}
EXPORT_SYMBOL_GPL(devm_dlpc4422_register);

static int __init dlpc4422_init(void)
{
	dlpc4422_debugfs = debugfs_create_dir("dlpc4422", NULL);
	return 0;
}
subsys_initcall(dlpc4422_init);

static void __exit dlpc4422_exit(void)
{
	dlpc4422_forget_ports();
	debugfs_remove(dlpc4422_debugfs);
}
module_exit(dlpc4422_exit);

MODULE_DESCRIPTION("TI DLPC4422 micromirror controller");
MODULE_LICENSE("GPL");
