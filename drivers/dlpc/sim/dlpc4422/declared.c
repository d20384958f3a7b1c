// SPDX-License-Identifier: GPL-2.0-only
/* A simulated DLPC4422 that is the engine which a node describes, for rehearsing that node. */
#include <linux/property.h>

#include "dlpc4422.h"

static void sim4422_learn_command(struct sim4422 *sim, const struct fwnode_handle *node)
{
	struct sim4422_declared *cmd;
	u32 opcode, bytes, values[2];

	if (fwnode_property_read_u32(node, "reg", &opcode) || opcode >= ARRAY_SIZE(sim->declared) ||
	    fwnode_property_read_u32(node, "ti,bytes", &bytes) || bytes > sizeof(cmd->value))
		return;
	/* No firmware can give the status, the read request or the restarts another meaning. */
	if (!opcode || opcode == 0x15 || opcode == 0x30 || opcode == 0x90)
		return;

	cmd = &sim->declared[opcode];
	cmd->bytes = bytes;
	cmd->little = fwnode_property_present(node, "little-endian") ||
		      (sim->knobs.little_endian && !fwnode_property_present(node, "big-endian"));
	if (!sim->light_switch &&
	    !fwnode_property_read_u32_array(node, "ti,light-switch", values, 2)) {
		sim->light_switch = cmd;
		sim->switch_dark = values[0];
		cmd->initial = values[1];
	} else if (!fwnode_property_read_u32_array(node, "ti,range", values, 2)) {
		cmd->initial = values[0];
	}
}

/* Takes the dialect, the dark mode and the commands from @node. Called before the first boot. */
void sim4422_learn(struct sim4422 *sim, const struct fwnode_handle *node)
{
	struct fwnode_handle *child;

	fwnode_property_read_u32(node, "ti,status-bytes", &sim->knobs.status_bytes);
	fwnode_property_read_u32(node, "ti,dark-mode", &sim->knobs.dark_mode);
	sim->knobs.little_endian = fwnode_property_present(node, "little-endian");
	fwnode_for_each_available_child_node(node, child)
		sim4422_learn_command(sim, child);
}

static unsigned int sim4422_shift_of(const struct sim4422_declared *cmd, unsigned int byte)
{
	return 8 * (cmd->little ? byte : cmd->bytes - byte - 1);
}

void sim4422_declared_write(struct sim4422_declared *cmd, const u8 *data)
{
	unsigned int i;

	cmd->value = 0;
	for (i = 0; i < cmd->bytes; i++)
		cmd->value += (u32)data[i] << sim4422_shift_of(cmd, i);
}

void sim4422_declared_read(const struct sim4422_declared *cmd, u8 *reply)
{
	unsigned int i;

	for (i = 0; i < cmd->bytes; i++)
		reply[i] = cmd->value >> sim4422_shift_of(cmd, i);
}
