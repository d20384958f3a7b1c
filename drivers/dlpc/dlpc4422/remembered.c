// SPDX-License-Identifier: GPL-2.0-only
/* The attributes whose values the driver keeps, because the chip loses or hides them. */
#include "setting.h"

static int dlpc4422_auto_update_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
				    unsigned int index, struct dlpc_value *value,
				    struct dlpc_result *res)
{
	const struct dlpc4422 *chip = dlpc->priv;

	value->n[0] = READ_ONCE(chip->memory[DLPC4422_AUTO_UPDATE_ON]);
	if (value->n[0] == DLPC4422_UNSET)
		return dlpc_fail(res, -ENODATA, "%s has not been written", attr->name);
	return 0;
}

static int dlpc4422_auto_update_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
				    unsigned int index, const struct dlpc_value *value,
				    struct dlpc_result *res)
{
	const struct dlpc4422_fields on = { { value->n[0] } };

	return dlpc4422_set_remembered(dlpc->priv, DLPC4422_AUTO_UPDATE, &on,
				       DLPC4422_AUTO_UPDATE_ON, value->n[0], res);
}

const struct dlpc_attr_ops dlpc4422_auto_update_ops = {
	.get = dlpc4422_auto_update_get,
	.set = dlpc4422_auto_update_set,
};

static int dlpc4422_calibration_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
				    unsigned int wheel, struct dlpc_value *value,
				    struct dlpc_result *res)
{
	struct dlpc4422 *chip = dlpc->priv;
	int ret;

	ret = dlpc4422_begin(chip, res);
	if (ret)
		return ret;
	ret = dlpc4422_get_calibration(chip, attr->field, wheel, &value->n[0], res);
	if (ret)
		return ret;
	if (value->n[0] == DLPC4422_UNSET)
		return dlpc_fail(res, -ENODATA, "%s has not been written", attr->name);
	return 0;
}

static int dlpc4422_calibration_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
				    unsigned int wheel, const struct dlpc_value *value,
				    struct dlpc_result *res)
{
	struct dlpc4422 *chip = dlpc->priv;
	int ret;

	ret = dlpc4422_begin_remembering(chip, res);
	if (ret)
		return ret;

	ret = dlpc4422_change_calibration(chip, attr->field + wheel, value->n[0], res);
	dlpc4422_follow_settings(chip);
	return ret;
}

const struct dlpc_attr_ops dlpc4422_calibration_ops = {
	.get = dlpc4422_calibration_get,
	.set = dlpc4422_calibration_set,
};
