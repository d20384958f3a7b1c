// SPDX-License-Identifier: GPL-2.0-only
/* Putting a description in force, and withdrawing it. */
#include "description.h"

#define DEFAULT_ADDRESS 0x1a
/* The I2C specification reserves the rest. */
#define FIRST_ADDRESS 0x08
#define LAST_ADDRESS 0x77

/* Returns NULL if the kernel lacks that bus. */
static const struct dlpc4422_bus *dlpc4422_bus_of(const struct dlpc4422_description *desc)
{
	if (desc->i2c_adapter)
		return IS_REACHABLE(CONFIG_I2C) ? &dlpc4422_i2c_bus : NULL;
	return IS_REACHABLE(CONFIG_HID) ? &dlpc4422_usb_bus : NULL;
}

static const char *dlpc4422_text_of(const struct dlpc4422_description *desc, const char *name)
{
	const struct dlpc4422_entry *entry = dlpc4422_entry_find(&desc->folder, name);

	return entry ? entry->text : NULL;
}

static int dlpc4422_read_match(struct dlpc4422_description *desc, struct dlpc_result *res)
{
	const struct dlpc4422_entry *given = dlpc4422_entry_find(&desc->folder, "i2c_address");
	const u32 address = given ? given->numbers[0] : DEFAULT_ADDRESS;
	struct dlpc4422_engine *engine = &desc->engine;

	engine->name = config_item_name(&desc->folder.group.cg_item);
	engine->usb_port = dlpc4422_text_of(desc, "usb_port");
	engine->usb_serial = dlpc4422_text_of(desc, "usb_serial");
	desc->i2c_adapter = dlpc4422_text_of(desc, "i2c_adapter");
	desc->i2c_address = address;
	engine->on_i2c = desc->i2c_adapter;

	if (!engine->on_i2c && !engine->usb_port && !engine->usb_serial)
		return dlpc_fail(res, -EINVAL,
				 "say where the engine is: give usb_port, usb_serial or i2c_adapter");
	if (!engine->on_i2c && given)
		return dlpc_fail(res, -EINVAL, "i2c_address needs i2c_adapter");
	if (address < FIRST_ADDRESS || address > LAST_ADDRESS)
		return dlpc_fail(res, -EINVAL, "i2c_address takes 0x%02x to 0x%02x", FIRST_ADDRESS,
				 LAST_ADDRESS);
	if (!dlpc4422_bus_of(desc))
		return dlpc_fail(res, -EOPNOTSUPP, "this kernel has no %s",
				 engine->on_i2c ? "I2C" : "HID");
	return 0;
}

/* Lets the folders be removed again: the description's, and its commands before @end. */
static void dlpc4422_unpin(struct dlpc4422_description *desc, const struct dlpc4422_folder *end)
{
	struct dlpc4422_folder *command;

	dlpc4422_for_each_command(command, desc)
	{
		if (command == end)
			break;
		configfs_undepend_item_unlocked(&command->group.cg_item);
	}
	configfs_undepend_item_unlocked(&desc->folder.group.cg_item);
}

static int dlpc4422_pin(struct dlpc4422_description *desc)
{
	struct configfs_subsystem *subsystem = desc->folder.group.cg_subsys;
	struct dlpc4422_folder *command;
	int ret;

	ret = configfs_depend_item_unlocked(subsystem, &desc->folder.group.cg_item);
	if (ret)
		return ret;
	dlpc4422_for_each_command(command, desc)
	{
		ret = configfs_depend_item_unlocked(subsystem, &command->group.cg_item);
		if (ret) {
			dlpc4422_unpin(desc, command);
			return ret;
		}
	}
	return 0;
}

static void dlpc4422_take_down(struct dlpc4422_description *desc)
{
	dlpc4422_bus_of(desc)->disconnect(desc);
	dlpc4422_engine_remove(&desc->engine);
	dlpc4422_nodes_unregister(desc);
	dlpc4422_unpin(desc, NULL);
}

static int dlpc4422_connect(struct dlpc4422_description *desc, struct dlpc_result *res)
{
	const struct dlpc4422_bus *bus = dlpc4422_bus_of(desc);
	int ret;

	INIT_WORK(&desc->engine.reconnect, bus->reconnect);
	dlpc4422_engine_add(&desc->engine);
	ret = bus->connect(desc, res);
	if (ret)
		return ret;

	ret = READ_ONCE(desc->engine.result);
	if (ret && ret != -EPROBE_DEFER)
		return dlpc_fail(res, ret, "the driver refuses it; the kernel's log says why");
	return 0;
}

int dlpc4422_go_live(struct dlpc4422_description *desc, struct dlpc_result *res)
{
	int ret;

	ret = dlpc4422_read_match(desc, res);
	if (ret)
		return ret;
	if (dlpc4422_pin(desc))
		return dlpc_fail(res, -EBUSY, "a folder is being made or removed just now");

	ret = dlpc4422_nodes_register(desc);
	if (ret) {
		dlpc4422_unpin(desc, NULL);
		return dlpc_fail(res, ret, "cannot make its software nodes");
	}

	ret = dlpc4422_connect(desc, res);
	if (ret)
		dlpc4422_take_down(desc);
	desc->live = !ret;
	return ret;
}

/* Returns the engine's device, locked and for dlpc4422_unlock_device(), or NULL. */
static struct device *dlpc4422_lock_device(struct dlpc4422_description *desc)
{
	struct device *dev = dlpc4422_engine_get_device(&desc->engine);

	if (dev)
		device_lock(dev);
	return dev;
}

static void dlpc4422_unlock_device(struct device *dev)
{
	if (dev)
		device_unlock(dev);
	put_device(dev);
}

/* Light that is asked for after the check goes out as the driver is unbound. */
int dlpc4422_withdraw(struct dlpc4422_description *desc, struct dlpc_result *res)
{
	struct device *dev = dlpc4422_lock_device(desc);
	struct dlpc4422_link *link = dev ? dlpc4422_link_of(dev) : NULL;
	const int ret = link ? dlpc4422_require_dark(link, res) : 0;

	dlpc4422_unlock_device(dev);
	if (ret)
		return ret;
	dlpc4422_take_down(desc);
	desc->live = false;
	return 0;
}

ssize_t dlpc4422_show_device(struct dlpc4422_description *desc, char *page)
{
	struct device *dev = dlpc4422_lock_device(desc);
	const struct dlpc4422_link *link = dev ? dlpc4422_link_of(dev) : NULL;
	const int len = sysfs_emit(page, "%s\n", link ? dev_name(&link->dlpc->dev) : "");

	dlpc4422_unlock_device(dev);
	return len;
}

const char *dlpc4422_state_of(struct dlpc4422_description *desc)
{
	struct device *dev = dlpc4422_lock_device(desc);
	const bool bound = dev && dlpc4422_link_of(dev);
	const int result = READ_ONCE(desc->engine.result);

	dlpc4422_unlock_device(dev);
	if (!desc->live)
		return "draft";
	if (bound)
		return "bound";
	if (result == -EPROBE_DEFER)
		return "lines_absent";
	return result ? "refused" : "absent";
}
