// SPDX-License-Identifier: GPL-2.0-only
/* A description on USB. The device comes by itself, so it only has to be probed again. */
#include <linux/hid.h>

#include "description.h"

static bool dlpc4422_usb_fits(struct device *dev, const struct dlpc4422_engine *engine)
{
	const struct hid_device *hdev = to_hid_device(dev);

	return hdev->bus == BUS_USB && hdev->vendor == DLPC4422_USB_VENDOR &&
	       hdev->product == DLPC4422_USB_PRODUCT &&
	       dlpc4422_engine_is_at(engine, dev, hdev->uniq);
}

struct dlpc4422_usb_search {
	const struct dlpc4422_engine *engine;
	struct device *first;
	unsigned int count;
};

static int dlpc4422_usb_count(struct device *dev, void *data)
{
	struct dlpc4422_usb_search *search = data;

	if (dlpc4422_usb_fits(dev, search->engine) && !search->count++)
		search->first = get_device(dev);
	return 0;
}

/* Light that the chip has booted with is no obstacle, or none could be described at boot. */
static int dlpc4422_usb_rebind(struct device *dev, struct dlpc4422_engine *engine,
			       struct dlpc_result *res)
{
	struct dlpc4422_link *link;
	bool done = false;
	int ret = 0;

	device_lock(dev);
	link = dlpc4422_link_of(dev);
	if (link && link->engine == engine)
		done = true;
	else if (link && link->engine)
		ret = dlpc_fail(res, -EBUSY, "%s describes this engine already",
				link->engine->name);
	else if (link && dlpc_wants_light(&link->dlpc->light))
		ret = dlpc4422_require_dark(link, res);
	device_unlock(dev);
	if (ret || done)
		return ret;

	ret = device_reprobe(dev);
	if (ret && ret != -EPROBE_DEFER)
		return dlpc_fail(res, ret, "%s cannot be probed again", dev_name(dev));
	return 0;
}

static int dlpc4422_usb_connect(struct dlpc4422_description *desc, struct dlpc_result *res)
{
	struct dlpc4422_usb_search search = { .engine = &desc->engine };
	int ret = 0;

	bus_for_each_dev(&hid_bus_type, NULL, &search, dlpc4422_usb_count);
	if (search.count > 1)
		ret = dlpc_fail(res, -ENOTUNIQ, "%u devices on USB fit; give usb_port",
				search.count);
	else if (search.count)
		ret = dlpc4422_usb_rebind(search.first, &desc->engine, res);
	put_device(search.first);
	return ret;
}

/* It leaves a device that has a driver alone. A probe that fails has said why. */
static int dlpc4422_usb_attach(struct device *dev, void *engine)
{
	if (dlpc4422_usb_fits(dev, engine) && device_attach(dev) < 0)
		dev_dbg(dev, "not bound\n");
	return 0;
}

static void dlpc4422_usb_reconnect(struct work_struct *work)
{
	bus_for_each_dev(&hid_bus_type, NULL, container_of(work, struct dlpc4422_engine, reconnect),
			 dlpc4422_usb_attach);
}

/* The device goes back to being one without a description. */
static void dlpc4422_usb_disconnect(struct dlpc4422_description *desc)
{
	struct device *dev;

	dlpc4422_engine_close(&desc->engine);
	dev = dlpc4422_engine_get_device(&desc->engine);
	if (dev)
		device_release_driver(dev);
	put_device(dev);
	dlpc4422_usb_reconnect(&desc->engine.reconnect);
}

const struct dlpc4422_bus dlpc4422_usb_bus = {
	.connect = dlpc4422_usb_connect,
	.reconnect = dlpc4422_usb_reconnect,
	.disconnect = dlpc4422_usb_disconnect,
};
