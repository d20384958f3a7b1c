// SPDX-License-Identifier: GPL-2.0-only
/* The engine's own commands: child nodes of the chip that become the files vendor/LABEL. */
#include <linux/property.h>
#include <linux/string.h>

#include "dlpc4422.h"

#define MAX_LABEL 31
#define LABEL_LETTERS "abcdefghijklmnopqrstuvwxyz0123456789_"
#define CHOICES_SUFFIX "_available"

static int dlpc4422_vendor_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			       unsigned int index, struct dlpc_value *value,
			       struct dlpc_result *res)
{
	struct dlpc4422 *chip = dlpc->priv;
	u32 number;
	int ret;

	ret = dlpc4422_begin(chip, res);
	if (ret)
		return ret;
	ret = dlpc4422_get_vendor(chip, &chip->vendor[attr->field], &number, res);
	if (ret)
		return ret;
	value->n[0] = number;
	return 0;
}

static int dlpc4422_vendor_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			       unsigned int index, const struct dlpc_value *value,
			       struct dlpc_result *res)
{
	struct dlpc4422 *chip = dlpc->priv;
	int ret;

	ret = dlpc4422_begin(chip, res);
	if (ret)
		return ret;
	return dlpc4422_set_vendor(chip, &chip->vendor[attr->field], value->n[0], res);
}

static const struct dlpc_attr_ops dlpc4422_vendor_ops = {
	.get = dlpc4422_vendor_get,
	.set = dlpc4422_vendor_set,
};

/* Each of the functions that read a node returns what is wrong with it, or NULL. */
static const char *dlpc4422_read_opcode(const struct fwnode_handle *node,
					struct dlpc4422_vendor *cmd)
{
	u32 opcode;

	if (fwnode_property_read_u32(node, "reg", &opcode) || opcode > U8_MAX)
		return "reg must be an opcode up to 0xff";

	switch (opcode) {
	case DLPC4422_RESET:
		return "its opcode resets the chip";
	case DLPC4422_PROGRAMMING:
		return "its opcode starts the boot loader";
	case DLPC4422_STATUS:
	case DLPC4422_I2C_READ:
		return "its opcode belongs to the link";
	}
	cmd->opcode = opcode;
	return NULL;
}

/* @cmd follows the commands that were taken before it. */
static const char *dlpc4422_read_label(const struct dlpc4422 *chip,
				       const struct fwnode_handle *node,
				       struct dlpc4422_vendor *cmd)
{
	const struct dlpc4422_vendor *other;
	size_t len;

	if (fwnode_property_read_string(node, "label", &cmd->label))
		return "it has no label";
	len = strlen(cmd->label);
	if (!len || len > MAX_LABEL || strspn(cmd->label, LABEL_LETTERS) != len)
		return "its label must be 1 to 31 of a-z, 0-9 and _";

	/* Tools would take these for a list of choices, and for a device. */
	if (strstr(cmd->label, CHOICES_SUFFIX) || !strcmp(cmd->label, "uevent"))
		return "its label has a meaning in sysfs";

	for (other = chip->vendor; other < cmd; other++)
		if (!strcmp(other->label, cmd->label) || other->opcode == cmd->opcode)
			return "its label or its opcode is taken";
	return NULL;
}

static const char *dlpc4422_read_number_format(const struct fwnode_handle *node,
					       struct dlpc4422_vendor *cmd)
{
	const bool little = fwnode_property_present(node, "little-endian");
	const bool big = fwnode_property_present(node, "big-endian");
	u32 bytes, range[2];

	if (little && big)
		return "big-endian and little-endian are both set";
	cmd->little = little || big ? little : DLPC4422_UNSET;

	if (fwnode_property_read_u32(node, "ti,bytes", &bytes) || !bytes || bytes > sizeof(u32))
		return "ti,bytes takes 1 to 4";
	cmd->bytes = bytes;
	cmd->format = (struct dlpc_format){ .max = BIT_ULL(bytes * BITS_PER_BYTE) - 1 };

	if (!fwnode_property_present(node, "ti,range"))
		return NULL;
	if (fwnode_property_count_u32(node, "ti,range") != ARRAY_SIZE(range) ||
	    fwnode_property_read_u32_array(node, "ti,range", range, ARRAY_SIZE(range)) ||
	    range[0] > range[1] || range[1] > cmd->format.max)
		return "ti,range must be the least and the greatest value, within ti,bytes";
	cmd->format.min = range[0];
	cmd->format.max = range[1];
	return NULL;
}

static const char *dlpc4422_read_switch(struct dlpc4422 *chip, const struct fwnode_handle *node,
					const struct dlpc4422_vendor *cmd, struct dlpc_attr *attr)
{
	u32 *values = chip->switch_values;

	if (chip->light_switch)
		return "another command is the light's switch";
	if (attr->flags != DLPC_RW)
		return "the light's switch must be readable and writable";
	if (fwnode_property_count_u32(node, "ti,light-switch") != 2 ||
	    fwnode_property_read_u32_array(node, "ti,light-switch", values, 2) ||
	    values[0] == values[1] || min(values[0], values[1]) < cmd->format.min ||
	    max(values[0], values[1]) > cmd->format.max)
		return "ti,light-switch must be the values for dark and lit, within its range";

	/* It is written through "light" alone, so that no saved setting switches it on. */
	attr->flags = DLPC_RO;
	chip->light_switch = cmd;
	return NULL;
}

static const char *dlpc4422_read_command(struct dlpc4422 *chip, const struct fwnode_handle *node,
					 unsigned int index, struct dlpc_attr *attr)
{
	struct dlpc4422_vendor *cmd = &chip->vendor[index];
	const char *wrong;

	wrong = dlpc4422_read_opcode(node, cmd);
	if (wrong)
		return wrong;
	wrong = dlpc4422_read_label(chip, node, cmd);
	if (wrong)
		return wrong;
	wrong = dlpc4422_read_number_format(node, cmd);
	if (wrong)
		return wrong;

	cmd->readable = !fwnode_property_present(node, "write-only");
	*attr = (struct dlpc_attr){
		.name = cmd->label,
		.flags = cmd->readable ? DLPC_RO : DLPC_SLOW,
		.format = &cmd->format,
		.ops = &dlpc4422_vendor_ops,
		.field = index,
	};
	if (!fwnode_property_present(node, "read-only"))
		attr->flags |= DLPC_WO;
	if (!(attr->flags & DLPC_RW))
		return "read-only and write-only are both set";

	if (fwnode_property_present(node, "ti,light-switch"))
		return dlpc4422_read_switch(chip, node, cmd, attr);
	return NULL;
}

/**
 * devm_dlpc4422_add_vendor() - Give the chip the folder "vendor", if it has child nodes
 * @chip: the chip, not yet registered
 *
 * A node that is wrong is left out, with a message. Failing the probe for it would
 * leave the light without a driver.
 *
 * Return: 0 or a negative errno.
 */
int devm_dlpc4422_add_vendor(struct dlpc4422 *chip)
{
	struct dlpc_device *dlpc = chip->link.dlpc;
	struct device *dev = dlpc->dev.parent;
	const unsigned int nodes = device_get_child_node_count(dev);
	struct dlpc_folder *folder;
	struct fwnode_handle *node;
	struct dlpc_attr *attrs;
	unsigned int count = 0;

	if (!nodes)
		return 0;

	chip->vendor = devm_kcalloc(dev, nodes, sizeof(*chip->vendor), GFP_KERNEL);
	attrs = devm_kcalloc(dev, nodes + 1, sizeof(*attrs), GFP_KERNEL);
	folder = devm_kzalloc(dev, sizeof(*folder), GFP_KERNEL);
	if (!chip->vendor || !attrs || !folder)
		return -ENOMEM;

	device_for_each_child_node(dev, node) {
		struct dlpc_attr attr;
		const char *wrong = dlpc4422_read_command(chip, node, count, &attr);

		if (wrong)
			dev_err(dev, "%pfwP is refused: %s\n", node, wrong);
		else
			attrs[count++] = attr;
	}

	folder->name = "vendor";
	folder->attrs = attrs;
	if (count)
		dlpc->own_folder = folder;
	return 0;
}
