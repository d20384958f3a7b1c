// SPDX-License-Identifier: GPL-2.0-only
/* The light as the core and the user see it: its operations, and the settings that touch it. */
#include <linux/math64.h>

#include "setting.h"

/* A shorter exposure would be mostly the delays of the bus, or of a few video frames. */
#define SHORTEST_SWITCH_US 20000
#define SHORTEST_CURTAIN_US 100000
#define GUARD_MS 100

static bool dlpc4422_uses_curtain(const struct dlpc4422 *chip)
{
	return !chip->light_switch && !chip->link.dlpc->light.has_line;
}

/* From here on the driver brings no light back by itself, whether or not the chip answers. */
static void dlpc4422_want_dark(struct dlpc4422 *chip)
{
	if (!chip->kept_dark)
		chip->lit_mode = DLPC4422_UNSET;
	chip->kept_dark = true;

	if (dlpc4422_uses_curtain(chip) && chip->resume_mode != DLPC4422_UNSET &&
	    !dlpc4422_mode_is_dark(chip->resume_mode)) {
		chip->lit_mode = chip->resume_mode;
		chip->resume_mode = DLPC4422_MODE_BLANK;
	}
	dlpc4422_check_later(chip);
}

static int dlpc4422_light_dark(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc4422 *chip = dlpc->priv;
	int ret;

	/* A chip that was dark may have restarted since. */
	dlpc_light_report(dlpc, DLPC_LIGHT_UNKNOWN);
	dlpc4422_want_dark(chip);
	ret = dlpc4422_check_running(chip, res);
	if (ret)
		return ret;
	return dlpc4422_set_light(chip, false, res);
}

static int dlpc4422_light_shine(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	struct dlpc4422 *chip = dlpc->priv;
	int ret;

	ret = dlpc4422_begin(chip, res);
	if (ret)
		return ret;
	ret = dlpc4422_set_light(chip, true, res);
	if (!ret)
		chip->kept_dark = false;
	return ret;
}

static int dlpc4422_light_prepare(struct dlpc_device *dlpc, u64 time_ns, struct dlpc_result *res)
{
	struct dlpc4422 *chip = dlpc->priv;
	struct dlpc4422_fields mode;
	s64 needed_us;
	int ret;

	ret = dlpc4422_begin_remembering(chip, res);
	if (ret)
		return ret;
	ret = dlpc4422_get_steady(chip, DLPC4422_MODE, 0, &mode, res);
	if (ret)
		return ret;
	if (mode.n[0] == DLPC4422_MODE_STANDBY)
		return dlpc_fail(res, -ENODATA, DLPC4422_IN_STANDBY);
	if (mode.n[0] == DLPC4422_MODE_BLANK && chip->light_switch)
		return dlpc_fail(res, -ENODATA,
				 "projection_mode is blank, so nothing would be seen");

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
	return dlpc4422_sense(dlpc->priv, res);
}

static const struct dlpc_light_ops dlpc4422_switch_ops = {
	.dark = dlpc4422_light_dark,
	.shine = dlpc4422_light_shine,
	.prepare = dlpc4422_light_prepare,
	.sense = dlpc4422_light_sense,
	.shortest_us = SHORTEST_SWITCH_US,
	.guard_ms = GUARD_MS,
};

static const struct dlpc_light_ops dlpc4422_curtain_ops = {
	.dark = dlpc4422_light_dark,
	.shine = dlpc4422_light_shine,
	.prepare = dlpc4422_light_prepare,
	.sense = dlpc4422_light_sense,
	.shortest_us = SHORTEST_CURTAIN_US,
	.guard_ms = GUARD_MS,
};

/**
 * dlpc4422_light_init() - Choose how the light is switched
 * @chip: the chip, whose own commands are known
 */
void dlpc4422_light_init(struct dlpc4422 *chip)
{
	struct dlpc_light *light = &chip->link.dlpc->light;

	chip->lit_mode = DLPC4422_UNSET;
	if (chip->light_switch)
		light->ops = &dlpc4422_switch_ops;
	else if (!light->has_line)
		light->ops = &dlpc4422_curtain_ops;
}

/**
 * dlpc4422_yield_light() - Let a write of the user's switch the light, if it is one that can
 * @chip: the chip, locked
 * @opcode: what is about to be written
 */
void dlpc4422_yield_light(struct dlpc4422 *chip, u8 opcode)
{
	bool lights = opcode == DLPC4422_MODE || opcode == DLPC4422_PATTERN;

	/* The mode from before a suspend must neither come first nor undo it. */
	if (opcode == DLPC4422_MODE)
		chip->resume_mode = DLPC4422_UNSET;

	if (!dlpc4422_uses_curtain(chip))
		lights = chip->light_switch && opcode == chip->light_switch->opcode;
	if (lights) {
		chip->kept_dark = false;
		dlpc_light_report(chip->link.dlpc, DLPC_LIGHT_UNKNOWN);
	}
}

/* Sets the mode or the test pattern, either of which can lift the curtain. */
static int dlpc4422_show(struct dlpc4422 *chip, u8 opcode, s64 value, struct dlpc_result *res)
{
	const bool dark = opcode == DLPC4422_MODE && dlpc4422_mode_is_dark(value);
	const bool curtain = dlpc4422_uses_curtain(chip);
	int owed, ret;

	if (curtain && !dark) {
		ret = dlpc_light_settle(chip->link.dlpc, res);
		if (ret)
			return ret;
	}

	/* The mode from before a suspend may still be owed, and must not shine on the way. */
	owed = chip->resume_mode;
	if (opcode == DLPC4422_MODE)
		chip->resume_mode = DLPC4422_UNSET;
	ret = dlpc4422_begin(chip, res);
	if (!ret) {
		if (!dark)
			dlpc4422_yield_light(chip, opcode);
		ret = dlpc4422_update(chip, opcode, 0, 0, 1, &value, res);
	}
	if (ret) {
		if (owed != DLPC4422_UNSET && opcode == DLPC4422_MODE)
			chip->resume_mode = dark ? value : owed;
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

static int dlpc4422_next_mode_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
				  unsigned int index, const struct dlpc_value *value,
				  struct dlpc_result *res)
{
	struct dlpc4422 *chip = dlpc->priv;
	struct dlpc4422_fields mode;
	int ret;

	if (!dlpc4422_uses_curtain(chip))
		return dlpc4422_show(chip, DLPC4422_MODE, value->n[0], res);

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
		return dlpc4422_show(chip, DLPC4422_MODE, value->n[0], res);

	dlpc4422_want_dark(chip);
	chip->lit_mode = value->n[0];
	if (mode.n[0] == DLPC4422_MODE_BLANK)
		return 0;

	/* Standby takes seconds to leave, so do that now, behind the curtain. */
	ret = dlpc4422_show(chip, DLPC4422_MODE, DLPC4422_MODE_BLANK, res);
	if (ret)
		return ret;
	return dlpc4422_keep_dark(chip, res);
}

const struct dlpc_attr_ops dlpc4422_next_mode_ops = { .set = dlpc4422_next_mode_set };
