/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Descriptions of engines in configfs; Documentation/ABI/testing/configfs-dlpc has the files.
 * The subsystem's mutex protects them all. It is taken before any device's lock.
 * The files are listed from the bottom up, and none calls one that comes later.
 */
#ifndef DLPC4422_DESCRIPTION_H
#define DLPC4422_DESCRIPTION_H

#include <linux/configfs.h>
#include <linux/notifier.h>

#include "../engine.h"
#include "../transport.h"

#define DLPC4422_TEXT_SIZE 64
#define DLPC4422_MAX_NUMBERS 3

enum dlpc4422_kind {
	DLPC4422_TEXT,
	DLPC4422_FLAG,
	DLPC4422_NUMBERS,
	DLPC4422_LINE,
};

/**
 * struct dlpc4422_key - A file that holds a part of a description
 * @file: its name is the property's
 * @kind: what it holds
 * @count: how many numbers at most
 * @line: the name by which the driver asks for that line
 * @is_match: it tells where the engine is, and is no property
 */
struct dlpc4422_key {
	struct configfs_attribute file;
	enum dlpc4422_kind kind;
	unsigned int count;
	const char *line;
	bool is_match;
};

/**
 * struct dlpc4422_entry - What such a file was given
 * @node: in its folder's list
 * @key: the file
 * @text: the text, or the label of a line's chip
 * @numbers: the numbers, or a line's offset
 * @count: how many
 * @flags: a line's GPIO_* of lookup tables
 */
struct dlpc4422_entry {
	struct list_head node;
	const struct dlpc4422_key *key;
	char text[DLPC4422_TEXT_SIZE];
	u32 numbers[DLPC4422_MAX_NUMBERS];
	unsigned int count;
	unsigned long flags;
};

/**
 * struct dlpc4422_folder - A folder that becomes one software node
 * @group: the folder
 * @entries: its files that are set
 * @opcode: of a command
 * @node: while the description is live
 */
struct dlpc4422_folder {
	struct config_group group;
	struct list_head entries;
	u32 opcode;
	struct software_node node;
};

/**
 * struct dlpc4422_description - One engine
 * @folder: its properties; the children are its commands
 * @last_error: why the latest write failed
 * @live: it is in force and cannot change. What follows is valid only then.
 * @engine: what the driver sees of it
 * @i2c_adapter: the adapter's name, or NULL on USB
 * @i2c_address: the chip's address there
 * @adapters: hears of new adapters
 */
struct dlpc4422_description {
	struct dlpc4422_folder folder;
	struct dlpc_result last_error;
	bool live;
	struct dlpc4422_engine engine;
	const char *i2c_adapter;
	u16 i2c_address;
	struct notifier_block adapters;
};

static inline struct dlpc4422_folder *to_dlpc4422_folder(struct config_item *item)
{
	return container_of(to_config_group(item), struct dlpc4422_folder, group);
}

#define dlpc4422_for_each_command(command, desc) \
	list_for_each_entry(command, &(desc)->folder.group.cg_children, group.cg_item.ci_entry)

/* entry.c: the files' text */
struct dlpc4422_entry *dlpc4422_entry_find(const struct dlpc4422_folder *folder, const char *name);
ssize_t dlpc4422_entry_show(const struct dlpc4422_folder *folder, const struct dlpc4422_key *key,
			    char *page);
int dlpc4422_entry_store(struct dlpc4422_folder *folder, const struct dlpc4422_key *key,
			 const char *page, struct dlpc_result *res);
void dlpc4422_entries_free(struct dlpc4422_folder *folder);

/* nodes.c: a description as software nodes and a table of lines */
int dlpc4422_nodes_register(struct dlpc4422_description *desc);
void dlpc4422_nodes_unregister(struct dlpc4422_description *desc);

/**
 * struct dlpc4422_bus - How a description reaches its device
 * @connect: bind the device with it, now if it is there and else when it comes
 * @reconnect: the engine's work, which probes a device that has no driver
 * @disconnect: undo @connect, even one that failed; it closes the engine
 */
struct dlpc4422_bus {
	int (*connect)(struct dlpc4422_description *desc, struct dlpc_result *res);
	work_func_t reconnect;
	void (*disconnect)(struct dlpc4422_description *desc);
};

/* i2c.c and usb.c, each built only where the kernel has that bus */
extern const struct dlpc4422_bus dlpc4422_i2c_bus;
extern const struct dlpc4422_bus dlpc4422_usb_bus;

/* live.c: putting a description in force, and withdrawing it */
int dlpc4422_go_live(struct dlpc4422_description *desc, struct dlpc_result *res);
int dlpc4422_withdraw(struct dlpc4422_description *desc, struct dlpc_result *res);
ssize_t dlpc4422_show_device(struct dlpc4422_description *desc, char *page);
const char *dlpc4422_state_of(struct dlpc4422_description *desc);

/* With the lock of @dev held. Returns NULL unless the driver has made a controller of it. */
static inline struct dlpc4422_link *dlpc4422_link_of(struct device *dev)
{
	if (!dev->driver || strcmp(dev->driver->name, DLPC4422_DRIVER_NAME))
		return NULL;
	return dev_get_drvdata(dev);
}

#endif
