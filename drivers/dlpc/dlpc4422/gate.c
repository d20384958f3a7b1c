// SPDX-License-Identifier: GPL-2.0-only
/* What each write can do to the light, whether it is a setting, a vendor's command or raw. */
#include "dlpc4422.h"

unsigned int dlpc4422_vendor_shift(const struct dlpc4422 *chip, const struct dlpc4422_vendor *cmd,
				   unsigned int byte)
{
	const bool little = cmd->little == DLPC4422_UNSET ? chip->link.dialect.little : cmd->little;

	return BITS_PER_BYTE * (little ? byte : cmd->bytes - 1 - byte);
}

u32 dlpc4422_vendor_value(const struct dlpc4422 *chip, const struct dlpc4422_vendor *cmd,
			  const u8 *data)
{
	unsigned int i;
	u32 value = 0;

	for (i = 0; i < cmd->bytes; i++)
		value |= (u32)data[i] << dlpc4422_vendor_shift(chip, cmd, i);
	return value;
}

static int dlpc4422_gate_switch(struct dlpc4422 *chip, const u8 *data, unsigned int len,
				unsigned int flags, struct dlpc_result *res)
{
	const struct dlpc4422_vendor *cmd = chip->light_switch;
	struct dlpc_device *dlpc = chip->link.dlpc;

	if (len != cmd->bytes ||
	    dlpc4422_vendor_value(chip, cmd, data) != chip->switch_values[false])
		return dlpc_light_gate(dlpc, DLPC_LIGHTS, res);
	/* The driver's own write is read back, and so is never sent only once. */
	if (flags & DLPC4422_ONCE)
		dlpc_light_spoil(dlpc, -ECANCELED, "a raw command switched the light off");
	return 0;
}

static int dlpc4422_gate_picture(struct dlpc4422 *chip, bool dark, struct dlpc_result *res)
{
	struct dlpc_device *dlpc = chip->link.dlpc;
	int ret;

	if (!dlpc4422_uses_curtain(chip)) {
		dlpc_light_spoil(dlpc, -ECANCELED, "the projection mode was changed");
		chip->curtain_drawn = false;
		return 0;
	}
	if (dark)
		return 0;
	ret = dlpc_light_gate(dlpc, DLPC_LIGHTS, res);
	if (!ret)
		chip->curtain_drawn = false;
	return ret;
}

/**
 * dlpc4422_pass_gate() - Get the core's leave for a write, if it needs that
 * @chip: the chip
 * @opcode: the command
 * @data: its parameters
 * @len: how many bytes
 * @flags: as in the table. Every raw write and every action has DLPC4422_ONCE.
 * @res: gets the cause of a refusal
 *
 * Return: as dlpc_light_gate().
 */
int dlpc4422_pass_gate(struct dlpc4422 *chip, u8 opcode, const u8 *data, unsigned int len,
		       unsigned int flags, struct dlpc_result *res)
{
	struct dlpc_device *dlpc = chip->link.dlpc;

	if (flags & DLPC4422_RESTARTS)
		return dlpc_light_gate(dlpc, DLPC_RESTARTS, res);
	/* The boot loader has other commands under the same opcodes. */
	if (chip->state == DLPC4422_IN_PROGRAMMING)
		return 0;

	if (chip->light_switch && opcode == chip->light_switch->opcode)
		return dlpc4422_gate_switch(chip, data, len, flags, res);
	if (opcode == DLPC4422_MODE) {
		const bool dark = len && dlpc4422_mode_is_dark(dlpc4422_renumber_mode(chip, *data));

		return dlpc4422_gate_picture(chip, dark, res);
	}
	if (opcode == DLPC4422_PATTERN)
		return dlpc4422_gate_picture(chip, false, res);

	/* A load of a splash screen may show it. */
	if (flags & DLPC4422_ONCE || (opcode == DLPC4422_SPLASH && dlpc4422_uses_curtain(chip)))
		return dlpc_light_gate(dlpc, DLPC_MAY_LIGHT, res);
	/* The owner has declared this to be a setting and not the switch, so it is allowed. */
	if (!dlpc4422_find(opcode) && dlpc_chip_seen_dark(&dlpc->light))
		dlpc_light_report(dlpc, DLPC_LIGHT_UNKNOWN);
	return 0;
}
