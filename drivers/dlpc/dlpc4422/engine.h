/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Engines that no firmware describes. A description is put on a list, and a probe
 * that finds its device there lends the device a software node and a table of GPIO
 * lines. So the rest of the driver reads properties and lines as from a device tree.
 */
#ifndef DLPC4422_ENGINE_H
#define DLPC4422_ENGINE_H

#include <linux/gpio/machine.h>
#include <linux/property.h>
#include <linux/workqueue.h>

#define DLPC4422_DRIVER_NAME "dlpc4422"
#define DLPC4422_USB_VENDOR 0x0451
#define DLPC4422_USB_PRODUCT 0x4421
/* Light, interlock, ready, reset, and the two triggers */
#define DLPC4422_LINES 6

/**
 * struct dlpc4422_engine - A description; constant while it is on the list, up to @entry
 * @name: for messages
 * @usb_port: where the chip or its bridge is plugged in, or NULL for anywhere
 * @usb_serial: its serial number, or NULL for any
 * @on_i2c: it is for the I2C client whose platform data it is
 * @node: its properties and commands, registered
 * @lines: its lines, ending in an empty row
 * @reconnect: queued when its device was unbound because a GPIO chip went away
 * @entry: in the list, whose lock protects the rest
 * @closing: no more devices may take it
 * @dev: the device that has it, from its probe until it is unbound
 * @result: how the latest probe ended; read without the lock
 */
struct dlpc4422_engine {
	const char *name;
	const char *usb_port;
	const char *usb_serial;
	bool on_i2c;
	const struct software_node *node;
	struct gpiod_lookup lines[DLPC4422_LINES + 1];
	struct work_struct reconnect;

	struct list_head entry;
	bool closing;
	struct device *dev;
	int result;
};

/* For whoever describes an engine */
bool dlpc4422_engine_is_at(const struct dlpc4422_engine *engine, struct device *dev,
			   const char *serial);
void dlpc4422_engine_add(struct dlpc4422_engine *engine);
void dlpc4422_engine_close(struct dlpc4422_engine *engine);
void dlpc4422_engine_remove(struct dlpc4422_engine *engine);
struct device *dlpc4422_engine_get_device(struct dlpc4422_engine *engine);

/* For the transports */
struct dlpc4422_engine *devm_dlpc4422_engine_take(struct device *dev, const char *usb_serial);

/* Notes how the probe that took @engine, or NULL, has ended. Returns @ret. */
static inline int dlpc4422_engine_probed(struct dlpc4422_engine *engine, int ret)
{
	if (engine)
		WRITE_ONCE(engine->result, ret);
	return ret;
}

#endif
