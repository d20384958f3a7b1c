// SPDX-License-Identifier: GPL-2.0-only
/* The driver for TI's DLPC200 on SPI: binding and power management. */
#include <linux/mod_devicetable.h>
#include <linux/property.h>
#include <linux/random.h>

#include "dlpc200.h"

static const struct dlpc_ioctl dlpc200_ioctls[] = {
	{ .cmd = DLPC_IOC_LOAD, .run = dlpc200_ioctl_load },
	{ .cmd = DLPC_IOC_ORDER, .run = dlpc200_ioctl_order },
	{ .cmd = DLPC_IOC_CONTROL, .run = dlpc200_ioctl_control },
	{ .cmd = DLPC_IOC_WRITE_REGISTERS, .run = dlpc200_ioctl_registers },
	{ .cmd = DLPC_IOC_WRITE_MAILBOX, .run = dlpc200_ioctl_mailbox },
	{ .cmd = DLPC_IOC_LOAD_FROM_FLASH, .run = dlpc200_ioctl_from_flash },
	{ .cmd = DLPC_IOC_LOAD_SOLUTION, .run = dlpc200_ioctl_solution },
	{ .cmd = DLPC_IOC_FIND_LINK, .run = dlpc200_ioctl_find_link },
	{ .cmd = DLPC_IOC_ERASE_FLASH, .run = dlpc200_ioctl_erase, .rawio = true },
	{ .cmd = DLPC_IOC_WRITE_FLASH, .run = dlpc200_ioctl_flash, .rawio = true },
	{ .cmd = DLPC_IOC_WRITE_FIRMWARE, .run = dlpc200_ioctl_firmware, .rawio = true },
	{ .cmd = DLPC_IOC_WRITE_EDID, .run = dlpc200_ioctl_edid, .rawio = true },
	{},
};

static void dlpc200_unbind(struct dlpc_device *dlpc)
{
	dlpc200_rest(dlpc->priv);
}

static const struct dlpc_chip dlpc200_chip = {
	.owner = THIS_MODULE,
	.name = "dlpc200",
	.model = DLPC_MODEL_DLPC200,
	.planes = DLPC200_SLOTS,
	.folders = dlpc200_folders,
	.ioctls = dlpc200_ioctls,
	.reset = dlpc200_reset,
	.unbind = dlpc200_unbind,
};

/* Nothing is sent here: the chip may need a minute to boot, and the first command waits. */
static int dlpc200_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct dlpc_device *dlpc;
	struct dlpc200 *chip;
	int ret;

	dlpc = devm_dlpc_alloc(dev, &dlpc200_chip, sizeof(*chip));
	if (IS_ERR(dlpc))
		return PTR_ERR(dlpc);
	dlpc->width = DLPC200_WIDTH;
	dlpc->height = DLPC200_HEIGHT;
	dlpc->light.ops = &dlpc200_light_ops;

	chip = dlpc->priv;
	chip->dlpc = dlpc;
	chip->update_crc = -ENODATA;
	chip->msb_first = device_property_read_bool(dev, "ti,pixels-msb-first");
	get_random_bytes(&chip->digest_key, sizeof(chip->digest_key));
	spi_set_drvdata(spi, chip);

	ret = devm_dlpc200_link_init(&chip->link, spi);
	if (ret)
		return ret;
	ret = devm_dlpc200_power_on(chip, dev);
	if (ret)
		return ret;

	ret = devm_dlpc200_add_pwm(chip);
	if (ret)
		return dev_err_probe(dev, ret, "cannot add the PWM ports\n");
	ret = devm_dlpc_add_leds(dlpc, dlpc200_leds, ARRAY_SIZE(dlpc200_leds));
	if (ret)
		return dev_err_probe(dev, ret, "cannot add the LEDs\n");
	ret = devm_dlpc200_add_upload(chip);
	if (ret)
		return dev_err_probe(dev, ret, "cannot add the firmware upload\n");
	ret = devm_dlpc_register(dlpc);
	return ret ? dev_err_probe(dev, ret, "cannot register\n") : 0;
}

/* Taking the lock waits for a firmware update. */
static void dlpc200_shutdown(struct spi_device *spi)
{
	struct dlpc200 *chip = spi_get_drvdata(spi);

	dlpc_lock_always(chip->dlpc);
	if (chip->update != DLPC200_UPDATE_IDLE)
		dev_crit(&spi->dev,
			 "shutting down with incomplete firmware: keep the chip powered\n");
	dlpc200_rest(chip);
	chip->dlpc->suspended = true;
	dlpc_unlock(chip->dlpc);
}

static int dlpc200_suspend(struct device *dev)
{
	struct dlpc200 *chip = dev_get_drvdata(dev);
	struct dlpc_result res = {};
	int ret;

	dlpc_lock_always(chip->dlpc);
	/* The board may cut the chip's power while it sleeps. */
	ret = dlpc200_check_firmware_whole(chip, &res);
	if (ret) {
		dev_err(dev, "cannot suspend: %s\n", res.message);
	} else {
		dlpc200_rest(chip);
		chip->dlpc->suspended = true;
	}
	dlpc_unlock(chip->dlpc);
	return ret;
}

static int dlpc200_resume(struct device *dev)
{
	struct dlpc200 *chip = dev_get_drvdata(dev);

	dlpc_lock_always(chip->dlpc);
	chip->dlpc->suspended = false;
	dlpc200_wake(chip);
	dlpc_unlock(chip->dlpc);
	return 0;
}

/* The light comes back only once every device has woken, the interlock's among them. */
static void dlpc200_complete(struct device *dev)
{
	struct dlpc200 *chip = dev_get_drvdata(dev);

	dlpc_lock_always(chip->dlpc);
	dlpc200_restore_light(chip);
	dlpc_unlock(chip->dlpc);
}

static const struct dev_pm_ops dlpc200_pm = { .complete = pm_sleep_ptr(dlpc200_complete),
					      SYSTEM_SLEEP_PM_OPS(dlpc200_suspend,
								  dlpc200_resume) };

static const struct of_device_id dlpc200_of_match[] = { { .compatible = "ti,dlpc200" }, {} };
MODULE_DEVICE_TABLE(of, dlpc200_of_match);

static const struct spi_device_id dlpc200_ids[] = { { "dlpc200" }, {} };
MODULE_DEVICE_TABLE(spi, dlpc200_ids);

static struct spi_driver dlpc200_driver = {
	.driver = {
		.name = "dlpc200",
		.of_match_table = dlpc200_of_match,
		.pm = pm_sleep_ptr(&dlpc200_pm),
	},
	.id_table = dlpc200_ids,
	.probe = dlpc200_probe,
	.shutdown = dlpc200_shutdown,
};
module_spi_driver(dlpc200_driver);

MODULE_DESCRIPTION("TI DLPC200 micromirror controller");
MODULE_LICENSE("GPL");
