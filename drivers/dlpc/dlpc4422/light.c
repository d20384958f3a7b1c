// SPDX-License-Identifier: GPL-2.0-only
/* The light as the core and the user see it: its operations, and the settings that touch it. */
#include <linux/export.h>
#include <linux/math64.h>

#include "setting.h"

/* A shorter exposure would be mostly the delays of the bus, or of a few video frames. */
#define SHORTEST_SWITCH_US 20000
#define SHORTEST_CURTAIN_US 100000
#define MARGIN_MS 100

static int dlpc4422_light_dark(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc4422 *chip = dlpc->priv;
	int ret;

	if (!chip->light_switch)
		dlpc4422_hold_mode_back(chip);
	ret = dlpc4422_check_running(chip, res);
	if (ret)
		return ret;
	return dlpc4422_set_light(chip, false, res);
}

static int dlpc4422_light_shine(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc4422 *chip = dlpc->priv;
	int ret;

	/* Behind a line, the curtain is lifted only if it was drawn because the line failed. */
	if (dlpc->light.ops->spare && !chip->curtain_drawn)
		return 0;
	ret = dlpc4422_check_running(chip, res);
	if (ret)
		return ret;
	return dlpc4422_set_light(chip, true, res);
}

static int dlpc4422_light_prepare(struct dlpc_device *dlpc, const struct dlpc_step *step,
				  ktime_t *shown_at, struct dlpc_result *res)
{
	const u64 time_ns = step->time_ns;
	struct dlpc4422 *chip = dlpc->priv;
	struct dlpc4422_fields mode;
	s64 needed_us;
	int ret;

	if (dlpc4422_is_line_alone(chip))
		return 0;
	ret = dlpc4422_get_steady(chip, DLPC4422_MODE, 0, &mode, res);
	if (ret)
		return ret;
	if (mode.n[0] == DLPC4422_MODE_STANDBY)
		return dlpc_fail(res, -ENODATA, DLPC4422_IN_STANDBY);
	if (mode.n[0] == DLPC4422_MODE_BLANK && !chip->curtain_drawn)
		return dlpc_fail(res, -ENODATA,
				 "projection_mode is blank, so nothing would be seen");
	chip->exposed_mode = mode.n[0] == DLPC4422_MODE_BLANK ? dlpc4422_lit_mode(chip) : mode.n[0];

	/* One slow change may have been the host's fault, so two have to agree. */
	needed_us = min(chip->switching_us[0], chip->switching_us[1]);
	if (!dlpc->light.has_line && time_ns < needed_us * NSEC_PER_USEC)
		return dlpc_fail(res, -ERANGE,
				 "%llu us is too short: this engine took %lld us to switch its light; wire light-gpios",
				 div_u64(time_ns, NSEC_PER_USEC), needed_us);
	return 0;
}

static int dlpc4422_light_sense(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	int ret;

	ret = dlpc4422_begin(dlpc->priv, res);
	if (ret)
		return ret;
	ret = dlpc4422_sense(dlpc->priv, res);
	return min(ret, 0);
}

/**
 * dlpc4422_require_dark() - Refuse to take the driver from an engine that shines
 * @link: the link, not locked
 * @res: gets the cause of a failure
 *
 * A silent chip counts as lit only if it has answered before and its light was switched.
 * Otherwise a description with the wrong address could never be put right.
 *
 * Return: 0, -EBUSY, or an error of dlpc_lock().
 */
int dlpc4422_require_dark(struct dlpc4422_link *link, struct dlpc_result *res)
{
	struct dlpc_device *dlpc = link->dlpc;
	const struct dlpc_light *light = &dlpc->light;
	struct dlpc4422 *chip = dlpc->priv;
	struct dlpc_result why = {};
	bool switched = false;
	int ret = 0;

	if (!light->has_line) {
		ret = dlpc_lock(dlpc, res);
		if (ret)
			return ret;
		link->glancing = true;
		ret = dlpc4422_check_running(chip, &why);
		if (!ret)
			ret = dlpc4422_sense(chip, &why);
		link->glancing = false;
		switched = chip->dialect_known &&
			   (dlpc_wants_light(light) || dlpc_wants_dark(light));
		dlpc_unlock(dlpc);
	}

	if (ret == -ERESTARTSYS)
		return dlpc_fail(res, ret, "%s", why.message);
	if (ret < 0 && switched)
		return dlpc_fail(res, -EBUSY, "the light may be on: %s", why.message);
	if (ret >= 0 && dlpc_may_shine(light))
		return dlpc_fail(res, -EBUSY, "the engine is lit; switch its light off first");
	return 0;
}
EXPORT_SYMBOL_GPL(dlpc4422_require_dark);

/**
 * dlpc4422_light_init() - Choose how the light is switched
 * @chip: the chip, whose own commands are known
 */
void dlpc4422_light_init(struct dlpc4422 *chip)
{
	struct dlpc_light *light = &chip->link.dlpc->light;

	chip->lit_mode = DLPC4422_UNSET;
	chip->lit_pattern = DLPC4422_UNSET;
	chip->light_ops = (struct dlpc_light_ops){
		.dark = dlpc4422_light_dark,
		.shine = dlpc4422_light_shine,
		.sense = dlpc4422_light_sense,
		.check = dlpc4422_check,
		.prepare = dlpc4422_light_prepare,
		.spare = light->has_line && !chip->light_switch,
		.shortest_us = chip->light_switch ? SHORTEST_SWITCH_US : SHORTEST_CURTAIN_US,
		.margin_ms = MARGIN_MS,
	};
	light->ops = &chip->light_ops;
}

/* Sets the mode or the test pattern, either of which can lift the curtain. */
static int dlpc4422_show(struct dlpc4422 *chip, u8 opcode, s64 value, struct dlpc_result *res)
{
	const bool dark = opcode == DLPC4422_MODE && dlpc4422_mode_is_dark(value);
	const bool curtain = dlpc4422_uses_curtain(chip);
	const int pending = chip->resume_mode;
	int ret;

	/* The mode from before a suspend may not be restored yet, and must not shine on the way. */
	if (opcode == DLPC4422_MODE)
		chip->resume_mode = DLPC4422_UNSET;
	/* Noticed only later, an old reset would put the new light out. */
	if (curtain && !dark)
		ret = dlpc4422_begin_remembering(chip, res);
	else
		ret = dlpc4422_begin(chip, res);
	if (!ret)
		ret = dlpc4422_update(chip, opcode, 0, 0, 1, &value, res);
	if (ret) {
		if (pending != DLPC4422_UNSET && opcode == DLPC4422_MODE)
			chip->resume_mode = dark ? value : pending;
		return ret;
	}

	/* This is for those who poll "light". The write has succeeded either way. */
	if (curtain) {
		struct dlpc_result ignored = {};

		dlpc4422_sense(chip, &ignored);
	}
	return 0;
}

static int dlpc4422_show_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			     unsigned int index, const struct dlpc_value *value,
			     struct dlpc_result *res)
{
	return dlpc4422_show(dlpc->priv, attr->command, value->n[0], res);
}

const struct dlpc_attr_ops dlpc4422_show_ops = {
	.get = dlpc4422_field_get,
	.set = dlpc4422_show_set,
};

/* As dlpc4422_show(), but a curtain that is drawn stays so until the light is switched on. */
static int dlpc4422_next_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			     unsigned int index, const struct dlpc_value *value,
			     struct dlpc_result *res)
{
	struct dlpc4422 *chip = dlpc->priv;
	struct dlpc4422_fields mode;
	int ret;

	if (!dlpc4422_uses_curtain(chip))
		return dlpc4422_show(chip, attr->command, value->n[0], res);

	ret = dlpc_light_settle(dlpc, res);
	if (ret)
		return ret;
	ret = dlpc4422_begin(chip, res);
	if (ret)
		return ret;
	ret = dlpc4422_get_steady(chip, DLPC4422_MODE, 0, &mode, res);
	if (ret)
		return ret;
	if (!dlpc4422_mode_is_dark(mode.n[0]))
		return dlpc4422_show(chip, attr->command, value->n[0], res);

	if (!dlpc_wants_dark(&dlpc->light))
		dlpc_light_cut(dlpc, "the next mode was chosen");
	dlpc4422_hold_mode_back(chip);
	if (attr->command == DLPC4422_PATTERN) {
		chip->lit_mode = DLPC4422_MODE_TEST_PATTERN;
		chip->lit_pattern = value->n[0];
	} else {
		chip->lit_mode = value->n[0];
	}

	/* Standby takes seconds to leave, so do that now, behind the curtain. */
	if (mode.n[0] == DLPC4422_MODE_STANDBY) {
		ret = dlpc4422_show(chip, DLPC4422_MODE, DLPC4422_MODE_BLANK, res);
		if (ret)
			return ret;
	}
	return dlpc_light_settle(dlpc, res);
}

const struct dlpc_attr_ops dlpc4422_next_ops = { .set = dlpc4422_next_set };
