// SPDX-License-Identifier: GPL-2.0-only
/* The list of described engines, and lending a description to the device that it is for. */
#include <linux/export.h>
#include <linux/usb.h>
#include <linux/wait.h>

#include "../compat.h"
#include "engine.h"

#define MAX_PATH 64

static LIST_HEAD(dlpc4422_engines);
/* Protects the list and its engines. It is taken under a device's lock. */
static DEFINE_MUTEX(dlpc4422_engines_lock);
static DECLARE_WAIT_QUEUE_HEAD(dlpc4422_engine_returned);

/**
 * struct dlpc4422_loan - What a device has of its description while it is bound
 * @engine: the description
 * @dev: the device
 * @own_node: the firmware node that it had before
 * @suppliers: for each line, the device whose driver provides it, or NULL
 */
struct dlpc4422_loan {
	struct dlpc4422_engine *engine;
	struct device *dev;
	struct fwnode_handle *own_node;
	struct device *suppliers[DLPC4422_LINES];
};

/* Goes by the type's name, so that this module does not need the USB core. */
static struct usb_device *dlpc4422_usb_device_of(struct device *dev)
{
	for (; dev; dev = dev->parent)
		if (dev->type && dev->type->name && !strcmp(dev->type->name, "usb_device"))
			return to_usb_device(dev);
	return NULL;
}

/**
 * dlpc4422_engine_is_at() - Tell whether a device has an engine's USB port and serial number
 * @engine: the description
 * @dev: a HID device or an I2C adapter
 * @serial: its serial number, or NULL for that of the USB device that it belongs to
 *
 * Return: true if all that @engine gives of the two fits.
 */
bool dlpc4422_engine_is_at(const struct dlpc4422_engine *engine, struct device *dev,
			   const char *serial)
{
	struct usb_device *usb = dlpc4422_usb_device_of(dev);
	char path[MAX_PATH];

	if (!serial)
		serial = usb && usb->serial ? usb->serial : "";
	if (engine->usb_serial && strcmp(engine->usb_serial, serial))
		return false;
	if (!engine->usb_port)
		return true;
	if (!usb)
		return false;
	return !strcmp(engine->usb_port, dev_name(&usb->dev)) ||
	       (usb_make_path(usb, path, sizeof(path)) > 0 && !strcmp(engine->usb_port, path));
}
EXPORT_SYMBOL_GPL(dlpc4422_engine_is_at);

/**
 * dlpc4422_engine_add() - Offer a description to the probes from now on
 * @engine: the description
 */
void dlpc4422_engine_add(struct dlpc4422_engine *engine)
{
	engine->closing = false;
	engine->result = 0;
	mutex_lock(&dlpc4422_engines_lock);
	list_add_tail(&engine->entry, &dlpc4422_engines);
	mutex_unlock(&dlpc4422_engines_lock);
}
EXPORT_SYMBOL_GPL(dlpc4422_engine_add);

/**
 * dlpc4422_engine_close() - Stop offering a description
 * @engine: the description
 *
 * The caller then unbinds its device, and calls dlpc4422_engine_remove().
 */
void dlpc4422_engine_close(struct dlpc4422_engine *engine)
{
	mutex_lock(&dlpc4422_engines_lock);
	engine->closing = true;
	mutex_unlock(&dlpc4422_engines_lock);
	cancel_work_sync(&engine->reconnect);
}
EXPORT_SYMBOL_GPL(dlpc4422_engine_close);

/**
 * dlpc4422_engine_remove() - Take a closed description off the list
 * @engine: the description
 *
 * It waits for a device that is being unplugged just now.
 */
void dlpc4422_engine_remove(struct dlpc4422_engine *engine)
{
	wait_event(dlpc4422_engine_returned, !READ_ONCE(engine->dev));
	mutex_lock(&dlpc4422_engines_lock);
	list_del(&engine->entry);
	mutex_unlock(&dlpc4422_engines_lock);
}
EXPORT_SYMBOL_GPL(dlpc4422_engine_remove);

/**
 * dlpc4422_engine_get_device() - Find the device that has a description
 * @engine: the description
 *
 * Return: the device, for put_device(), or NULL.
 */
struct device *dlpc4422_engine_get_device(struct dlpc4422_engine *engine)
{
	struct device *dev;

	mutex_lock(&dlpc4422_engines_lock);
	dev = get_device(engine->dev);
	mutex_unlock(&dlpc4422_engines_lock);
	return dev;
}
EXPORT_SYMBOL_GPL(dlpc4422_engine_get_device);

static bool dlpc4422_engine_is_for(const struct dlpc4422_engine *engine, struct device *dev,
				   const char *usb_serial)
{
	if (engine->on_i2c)
		return dev_get_platdata(dev) == engine;
	return usb_serial && !engine->closing && dlpc4422_engine_is_at(engine, dev, usb_serial);
}

/* With the list locked. A guess could give one engine the light's line of another. */
static struct dlpc4422_engine *dlpc4422_engine_find(struct device *dev, const char *usb_serial)
{
	struct dlpc4422_engine *engine, *found = NULL;

	list_for_each_entry(engine, &dlpc4422_engines, entry) {
		if (!dlpc4422_engine_is_for(engine, dev, usb_serial))
			continue;
		if (found) {
			dev_err(dev, "both %s and %s describe it\n", found->name, engine->name);
			WRITE_ONCE(found->result, -ENOTUNIQ);
			return ERR_PTR(dlpc4422_engine_probed(engine, -ENOTUNIQ));
		}
		found = engine;
	}

	if (found && found->closing)
		return ERR_PTR(-ENODEV);
	if (found && found->dev) {
		dev_err(dev, "%s describes both it and %s; give usb_port\n", found->name,
			dev_name(found->dev));
		return ERR_PTR(dlpc4422_engine_probed(found, -ENOTUNIQ));
	}
	return found;
}

/* The driver core unbinds a consumer before its supplier, but does not probe it again. */
static void dlpc4422_engine_return(void *data)
{
	struct dlpc4422_loan *loan = data;
	struct dlpc4422_engine *engine = loan->engine;
	bool lines_went = false;
	unsigned int i;

	for (i = 0; i < DLPC4422_LINES; i++) {
		if (loan->suppliers[i])
			lines_went |= loan->suppliers[i]->links.status == DL_DEV_UNBINDING;
		put_device(loan->suppliers[i]);
	}

	mutex_lock(&dlpc4422_engines_lock);
	if (lines_went && !engine->closing)
		queue_work(system_freezable_wq, &engine->reconnect);
	WRITE_ONCE(engine->dev, NULL);
	mutex_unlock(&dlpc4422_engines_lock);
	wake_up_all(&dlpc4422_engine_returned);
}

struct dlpc4422_chip_search {
	const char *label;
	unsigned int *count;
	struct device **parent;
};

/* It matches none, and so sees them all. */
static int dlpc4422_count_chip(struct gpio_chip *chip, DLPC_GPIO_MATCH_DATA *data)
{
	const struct dlpc4422_chip_search *search = data;

	if (chip->label && !strcmp(chip->label, search->label) && !(*search->count)++)
		*search->parent = get_device(chip->parent);
	return 0;
}

/* The link makes the driver let go of a line, inactive, before its chip is removed. */
static int dlpc4422_link_line(struct dlpc4422_loan *loan, unsigned int index)
{
	const struct gpiod_lookup *line = &loan->engine->lines[index];
	struct device *supplier = NULL;
	unsigned int count = 0;
	struct dlpc4422_chip_search search = {
		.label = line->key,
		.count = &count,
		.parent = &supplier,
	};

	dlpc_gpiochip_find(&search, dlpc4422_count_chip);
	if (count > 1) {
		put_device(supplier);
		return dev_err_probe(loan->dev, -ENOTUNIQ,
				     "%s-gpios: %u GPIO chips have the label %s\n", line->con_id,
				     count, line->key);
	}
	if (!count || (supplier && (supplier->links.status == DL_DEV_PROBING ||
				    supplier->links.status == DL_DEV_UNBINDING))) {
		put_device(supplier);
		return dev_err_probe(loan->dev, -EPROBE_DEFER,
				     "%s-gpios: no GPIO chip has the label %s\n", line->con_id,
				     line->key);
	}

	loan->suppliers[index] = supplier;
	if (supplier && supplier->driver &&
	    !device_link_add(loan->dev, supplier, DL_FLAG_AUTOREMOVE_CONSUMER))
		return dev_err_probe(loan->dev, -EINVAL, "%s-gpios: cannot depend on %s\n",
				     line->con_id, dev_name(supplier));
	return 0;
}

static void dlpc4422_return_lines(void *table)
{
	gpiod_remove_lookup_table(table);
}

/* A HID device has a new name each time that it is plugged in, so the table is made here. */
static int devm_dlpc4422_lend_lines(struct dlpc4422_loan *loan)
{
	const struct gpiod_lookup *lines = loan->engine->lines;
	struct gpiod_lookup_table *table;
	unsigned int i;
	int ret;

	table = devm_kzalloc(loan->dev, struct_size(table, table, DLPC4422_LINES + 1), GFP_KERNEL);
	if (!table)
		return -ENOMEM;
	table->dev_id = dev_name(loan->dev);

	for (i = 0; lines[i].key; i++) {
		ret = dlpc4422_link_line(loan, i);
		if (ret)
			return ret;
		table->table[i] = lines[i];
	}
	gpiod_add_lookup_table(table);
	return devm_add_action_or_reset(loan->dev, dlpc4422_return_lines, table);
}

static void dlpc4422_return_node(void *data)
{
	const struct dlpc4422_loan *loan = data;

	device_remove_software_node(loan->dev);
	device_set_node(loan->dev, loan->own_node);
}

/* A HID device shares its firmware node with its USB port, so ours must not be hung on that. */
static int devm_dlpc4422_lend_node(struct dlpc4422_loan *loan)
{
	int ret;

	loan->own_node = dev_fwnode(loan->dev);
	device_set_node(loan->dev, NULL);
	ret = devm_add_action_or_reset(loan->dev, dlpc4422_return_node, loan);
	if (ret)
		return ret;
	return device_add_software_node(loan->dev, loan->engine->node);
}

/**
 * devm_dlpc4422_engine_take() - Give a device its description, if it has one
 * @dev: the device, at the start of its probe
 * @usb_serial: its serial number, which may be empty; NULL on I2C
 *
 * Return: the description, NULL, or an error pointer.
 */
struct dlpc4422_engine *devm_dlpc4422_engine_take(struct device *dev, const char *usb_serial)
{
	struct dlpc4422_engine *engine;
	struct dlpc4422_loan *loan;
	int ret;

	loan = devm_kzalloc(dev, sizeof(*loan), GFP_KERNEL);
	if (!loan)
		return ERR_PTR(-ENOMEM);

	mutex_lock(&dlpc4422_engines_lock);
	engine = dlpc4422_engine_find(dev, usb_serial);
	if (!IS_ERR_OR_NULL(engine))
		engine->dev = dev;
	mutex_unlock(&dlpc4422_engines_lock);
	if (IS_ERR_OR_NULL(engine))
		return engine;

	loan->engine = engine;
	loan->dev = dev;
	dlpc4422_engine_probed(engine, -ENOMEM);
	ret = devm_add_action_or_reset(dev, dlpc4422_engine_return, loan);
	if (ret)
		return ERR_PTR(ret);

	ret = devm_dlpc4422_lend_lines(loan);
	if (!ret)
		ret = devm_dlpc4422_lend_node(loan);
	return dlpc4422_engine_probed(engine, ret) ? ERR_PTR(ret) : engine;
}
EXPORT_SYMBOL_GPL(devm_dlpc4422_engine_take);
