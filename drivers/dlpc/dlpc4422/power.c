// SPDX-License-Identifier: GPL-2.0-only
/* Standby: at suspend, at shutdown, and before the supply is released. */
#include <linux/export.h>

#include "dlpc4422.h"

static int dlpc4422_standby(struct dlpc4422 *chip, struct dlpc_result *res)
{
	static const struct dlpc4422_fields standby = { { DLPC4422_MODE_STANDBY } };
	struct dlpc4422_fields mode;
	int ret;

	ret = dlpc4422_check_running(chip, res);
	if (ret)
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

/* The core's thread will not run again. Standby may not reach an engine's own switch. */
static void dlpc4422_dark_or_warn(struct dlpc4422 *chip, bool before_standby)
{
	struct dlpc_device *dlpc = chip->link.dlpc;
	struct dlpc_result res = {};
	int ret;

	if (before_standby && chip->light_switch)
		dlpc_light_cut(dlpc, "the chip went to standby");
	dlpc->firm = true;
	ret = dlpc_light_settle(dlpc, &res);
	dlpc->firm = false;

	if (ret)
		dev_crit(dlpc->dev.parent, "the light could not be put out: %s\n", res.message);
}

static void dlpc4422_standby_or_warn(struct dlpc4422 *chip)
{
	struct dlpc_device *dlpc = chip->link.dlpc;
	struct dlpc_result res = {};
	int ret;

	dlpc->firm = true;
	ret = dlpc4422_standby(chip, &res);
	dlpc->firm = false;

	if (ret == -EBUSY && chip->state == DLPC4422_IN_PROGRAMMING)
		dev_warn(dlpc->dev.parent, "no standby: the boot loader takes no such command\n");
	else if (ret)
		dev_warn(dlpc->dev.parent, "no standby, so the light may still be on: %s\n",
			 res.message);
}

/**
 * dlpc4422_unbind() - Finish going dark, and park the mirrors if the supply is to go
 * @dlpc: the device, locked
 */
void dlpc4422_unbind(struct dlpc_device *dlpc)
{
	struct dlpc4422 *chip = dlpc->priv;

	/* A chip in any other state is asked again, but its boot is not waited for. */
	if (chip->state != DLPC4422_RUNNING)
		chip->busy_until = 0;
	/* Without its description, nothing could switch this light off again. */
	if (chip->link.engine && dlpc_wants_light(&dlpc->light))
		dlpc_light_cut(dlpc, "the device was unbound");
	dlpc4422_dark_or_warn(chip, chip->supplied);
	if (chip->supplied)
		dlpc4422_standby_or_warn(chip);
}

/* A USB device whose reports do not fit is bound for its hidraw node alone, and has no chip. */
static struct dlpc4422 *dlpc4422_lock_chip(const struct device *dev)
{
	struct dlpc4422_link *link = dev_get_drvdata(dev);

	if (!link)
		return NULL;
	dlpc_lock_always(link->dlpc);
	return container_of(link, struct dlpc4422, link);
}

/* A chip that is switched off or unplugged must not keep the system awake. */
static int dlpc4422_suspend(struct device *dev)
{
	struct dlpc4422 *chip = dlpc4422_lock_chip(dev);

	if (!chip)
		return 0;
	dlpc4422_dark_or_warn(chip, true);
	dlpc4422_standby_or_warn(chip);
	chip->link.dlpc->suspended = true;
	dlpc_unlock(chip->link.dlpc);
	return 0;
}

/* The chip may have lost its power, and then boots while the rest of the system wakes. */
static int dlpc4422_resume(struct device *dev)
{
	struct dlpc4422 *chip = dlpc4422_lock_chip(dev);

	if (!chip)
		return 0;
	chip->link.dlpc->suspended = false;
	chip->needs_restore = true;
	chip->slept = true;
	dlpc4422_expect_start(chip);
	dlpc_unlock(chip->link.dlpc);
	return 0;
}

/* The light comes back only once every device has woken. */
static void dlpc4422_complete(struct device *dev)
{
	const struct dlpc4422_link *link = dev_get_drvdata(dev);

	if (link)
		dlpc_check_within(link->dlpc, 0);
}

const struct dev_pm_ops dlpc4422_pm_ops = { .complete = pm_sleep_ptr(dlpc4422_complete),
					    SYSTEM_SLEEP_PM_OPS(dlpc4422_suspend,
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
