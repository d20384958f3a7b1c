// SPDX-License-Identifier: GPL-2.0-only
/* A description as software nodes and a table of lines. They point into its entries. */
#include <linux/slab.h>

#include "description.h"

static struct property_entry dlpc4422_property(const struct dlpc4422_entry *entry)
{
	const char *name = entry->key->file.ca_name;

	if (entry->key->kind == DLPC4422_FLAG)
		return PROPERTY_ENTRY_BOOL(name);
	if (entry->key->kind == DLPC4422_NUMBERS)
		return PROPERTY_ENTRY_U32_ARRAY_LEN(name, entry->numbers, entry->count);
	return PROPERTY_ENTRY_STRING(name, entry->text);
}

static void dlpc4422_node_free(struct software_node *node)
{
	kfree(node->properties);
	kfree(node->name);
	*node = (struct software_node){};
}

/* @fallback comes last, and so counts only where no entry has its name. */
static int dlpc4422_node_register(struct dlpc4422_folder *folder,
				  const struct software_node *parent,
				  const struct property_entry *fallback)
{
	struct software_node *node = &folder->node;
	const struct dlpc4422_entry *entry;
	struct property_entry *properties;
	unsigned int count = 0;
	int ret = -ENOMEM;

	list_for_each_entry(entry, &folder->entries, node)
		count++;
	properties = kcalloc(count + 2, sizeof(*properties), GFP_KERNEL);
	node->properties = properties;
	node->parent = parent;
	/* The nodes without a parent share one folder in sysfs. */
	node->name = kasprintf(GFP_KERNEL, "%s%s", parent ? "" : "dlpc-engine-",
			       config_item_name(&folder->group.cg_item));

	if (properties && node->name) {
		list_for_each_entry(entry, &folder->entries, node)
			if (!entry->key->is_match && entry->key->kind != DLPC4422_LINE)
				*properties++ = dlpc4422_property(entry);
		*properties = *fallback;
		ret = software_node_register(node);
	}
	if (ret)
		dlpc4422_node_free(node);
	return ret;
}

static void dlpc4422_node_unregister(struct dlpc4422_folder *folder)
{
	if (!folder->node.name)
		return;
	software_node_unregister(&folder->node);
	dlpc4422_node_free(&folder->node);
}

static void dlpc4422_list_lines(struct dlpc4422_description *desc)
{
	struct gpiod_lookup *line = desc->engine.lines;
	const struct dlpc4422_entry *entry;

	list_for_each_entry(entry, &desc->folder.entries, node)
		if (entry->key->kind == DLPC4422_LINE)
			*line++ = GPIO_LOOKUP(entry->text, entry->numbers[0], entry->key->line,
					      entry->flags);
	*line = (struct gpiod_lookup){};
}

void dlpc4422_nodes_unregister(struct dlpc4422_description *desc)
{
	struct dlpc4422_folder *command;

	dlpc4422_for_each_command(command, desc) dlpc4422_node_unregister(command);
	dlpc4422_node_unregister(&desc->folder);
}

int dlpc4422_nodes_register(struct dlpc4422_description *desc)
{
	const struct property_entry label = PROPERTY_ENTRY_STRING("label", desc->engine.name);
	struct dlpc4422_folder *command;
	int ret;

	ret = dlpc4422_node_register(&desc->folder, NULL, &label);
	if (ret)
		return ret;

	dlpc4422_for_each_command(command, desc)
	{
		const struct property_entry reg = PROPERTY_ENTRY_U32("reg", command->opcode);

		ret = dlpc4422_node_register(command, &desc->folder.node, &reg);
		if (ret) {
			dlpc4422_nodes_unregister(desc);
			return ret;
		}
	}

	desc->engine.node = &desc->folder.node;
	dlpc4422_list_lines(desc);
	return 0;
}
