// SPDX-License-Identifier: GPL-2.0-only
/* The core's check of the chip: boots, resets, faults and heat. */
#include "dlpc4422.h"

/* Firmware that refuses one of these reads, with -EIO, has no such fault. */
static int dlpc4422_find_faults(struct dlpc4422 *chip, struct dlpc_findings *found,
				struct dlpc_result *res)
{
	struct dlpc4422_fields error;
	int ret;

	ret = dlpc4422_get_noticing(chip, DLPC4422_DMD_ERROR, 0, &error, res);
	if (ret && ret != -EIO)
		return ret;
	if (!ret && error.n[0])
		found->faults = BIT(DLPC_FAULT_DMD);
	if (!dlpc_inhibits_on_fault(&chip->link.dlpc->light))
		return 0;

	ret = dlpc4422_is_too_hot(chip, res);
	found->too_hot = ret > 0;
	return ret == -EIO ? 0 : min(ret, 0);
}

static int dlpc4422_find_obstacle(struct dlpc4422 *chip, enum dlpc_occasion occasion,
				  struct dlpc_findings *found, struct dlpc_result *res)
{
	struct dlpc4422_fields mode;
	int ret;

	/* The exposure's own end has changed the mode. */
	if (occasion == DLPC_AFTER_EXPOSURE && dlpc4422_uses_curtain(chip))
		return 0;
	ret = dlpc4422_get_steady(chip, DLPC4422_MODE, 0, &mode, res);
	if (ret)
		return ret;
	if (mode.n[0] != chip->exposed_mode) {
		found->obstacle = "the chip changed its projection mode by itself";
		return 0;
	}

	if (occasion == DLPC_AFTER_EXPOSURE || !chip->light_switch)
		return 0;
	ret = dlpc4422_sense(chip, res);
	if (!ret)
		found->obstacle = "the engine switched its light off by itself";
	return min(ret, 0);
}

static int dlpc4422_examine(struct dlpc4422 *chip, enum dlpc_occasion occasion,
			    struct dlpc_findings *found, struct dlpc_result *res)
{
	const struct dlpc_light *light = &chip->link.dlpc->light;
	int ret;

	ret = dlpc4422_catch_up(chip, res);
	if (ret)
		return ret;

	if (occasion == DLPC_IN_BACKGROUND) {
		ret = dlpc4422_keep_dark(chip, res);
		if (ret || !dlpc_inhibits_on_fault(light))
			return ret;
	}
	ret = dlpc4422_find_faults(chip, found, res);
	if (ret || occasion == DLPC_IN_BACKGROUND || occasion == DLPC_ON_REQUEST)
		return ret;
	return dlpc4422_find_obstacle(chip, occasion, found, res);
}

int dlpc4422_check(struct dlpc_device *dlpc, enum dlpc_occasion occasion,
		   struct dlpc_findings *found, struct dlpc_result *res)
{
	struct dlpc4422 *chip = dlpc->priv;
	int ret;

	chip->link.glancing = dlpc_is_unattended(occasion);
	ret = dlpc4422_check_running(chip, res);
	if (!ret)
		ret = dlpc4422_notice_reset(chip, res);
	chip->link.glancing = false;

	if (!ret)
		ret = dlpc4422_examine(chip, occasion, found, res);
	else if (ret == -EPROTO && dlpc4422_is_line_alone(chip))
		ret = 0;
	dlpc4422_follow_settings(chip);

	if (ret && dlpc_is_unattended(occasion) && ktime_before(ktime_get(), chip->busy_until))
		return -EAGAIN;
	return ret;
}
