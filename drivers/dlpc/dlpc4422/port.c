// SPDX-License-Identifier: GPL-2.0-only
/*
 * A chip on USB leaves the bus when it restarts, and comes back as a new device.
 * So whether it is to be dark, and the latch, are kept for its port. For a chip
 * behind a bridge, its description stands for the port.
 */
#include <linux/export.h>
#include <linux/list.h>
#include <linux/slab.h>

#include "dlpc4422.h"

/**
 * struct dlpc4422_port - What the latest device on a port left behind
 * @node: in dlpc4422_ports, while no device is bound
 * @chip: the device that is bound
 * @id: tells a new device from one that was only unbound
 * @restarting: the driver had told it to restart
 * @crit_millicelsius: its limit
 * @dark_mode: the number of its dark mode
 * @light: its light
 * @name: the port
 */
struct dlpc4422_port {
	struct list_head node;
	struct dlpc4422 *chip;
	unsigned int id;
	bool restarting;
	int crit_millicelsius;
	u32 dark_mode;
	struct dlpc_light_memory light;
	char name[];
};

static LIST_HEAD(dlpc4422_ports);
static DEFINE_MUTEX(dlpc4422_ports_lock);

static struct dlpc4422_port *dlpc4422_take_port(const char *name)
{
	struct dlpc4422_port *port, *found = NULL;

	mutex_lock(&dlpc4422_ports_lock);
	list_for_each_entry(port, &dlpc4422_ports, node)
		if (!strcmp(port->name, name))
			found = port;
	if (found)
		list_del(&found->node);
	mutex_unlock(&dlpc4422_ports_lock);
	return found;
}

static void dlpc4422_leave_port(void *data)
{
	struct dlpc4422_port *port = data;

	dlpc_light_save(port->chip->link.dlpc, &port->light);
	port->restarting = port->chip->restarting;
	port->crit_millicelsius = port->chip->crit_millicelsius;
	port->dark_mode = port->chip->last_dark_mode;
	port->chip = NULL;

	mutex_lock(&dlpc4422_ports_lock);
	list_add(&port->node, &dlpc4422_ports);
	mutex_unlock(&dlpc4422_ports_lock);
}

/* A restart looks the same as a cable that was pulled, and both leave the light in doubt. */
static void dlpc4422_inherit(struct dlpc4422 *chip, const struct dlpc4422_port *port,
			     unsigned int id)
{
	const bool in_use = port->light.want != DLPC_WANT_NOTHING || port->light.inhibit_on_fault;

	chip->crit_millicelsius = port->crit_millicelsius;
	/* A new device may be another product. */
	if (id == port->id)
		chip->last_dark_mode = port->dark_mode;
	dlpc_light_restore(chip->link.dlpc, &port->light);
	if (in_use && id != port->id && !port->restarting) {
		dlpc4422_count(&chip->link, DLPC4422_UNEXPECTED_RESETS);
		dlpc_light_reset_noticed(chip->link.dlpc);
	}
}

/**
 * devm_dlpc4422_follow_port() - Take over from the previous device on a port
 * @link: the link, not yet registered
 * @name: the port
 * @id: a number that is new each time that a device joins the bus
 *
 * Return: 0 or -ENOMEM.
 */
int devm_dlpc4422_follow_port(struct dlpc4422_link *link, const char *name, unsigned int id)
{
	struct dlpc4422 *chip = container_of(link, struct dlpc4422, link);
	struct dlpc4422_port *port = dlpc4422_take_port(name);
	const size_t size = strlen(name) + 1;

	if (port) {
		dlpc4422_inherit(chip, port, id);
	} else {
		port = kzalloc(struct_size(port, name, size), GFP_KERNEL);
		if (!port)
			return -ENOMEM;
		memcpy(port->name, name, size);
	}
	port->chip = chip;
	port->id = id;
	return devm_add_action_or_reset(link->dlpc->dev.parent, dlpc4422_leave_port, port);
}
EXPORT_SYMBOL_GPL(devm_dlpc4422_follow_port);

/* For the module's exit, when no device is left. */
void dlpc4422_forget_ports(void)
{
	struct dlpc4422_port *port, *next;

	list_for_each_entry_safe(port, next, &dlpc4422_ports, node)
		kfree(port);
}
