// SPDX-License-Identifier: GPL-2.0-only
/*
 * A description on I2C: it has a client on its adapter whenever that is there.
 *
 * An adapter that is removed takes its clients along, and no lock of the I2C core keeps
 * that from racing with us. But its driver does so under the lock of the adapter's
 * parent, the host. So a client is made and removed under that lock, and no pointer to
 * it is kept. Nor is the adapter held meanwhile, as its removal waits for every holder.
 */
#include <linux/i2c.h>
#include <linux/kmod.h>

#include "description.h"

/**
 * struct dlpc4422_i2c_search - A look at every device on the I2C bus
 * @desc: what is looked for
 * @host: the parent of its client's adapter, or else of an adapter that fits
 * @has_client: it has a client
 * @adapters: how many fit
 */
struct dlpc4422_i2c_search {
	const struct dlpc4422_description *desc;
	struct device *host;
	bool has_client;
	unsigned int adapters;
};

static bool dlpc4422_name_fits(const char *pattern, const char *name)
{
	const size_t last = strlen(pattern) - 1;

	return pattern[last] == '*' ? !strncmp(pattern, name, last) : !strcmp(pattern, name);
}

static bool dlpc4422_adapter_fits(struct device *dev, const struct dlpc4422_description *desc)
{
	const struct i2c_adapter *adapter = i2c_verify_adapter(dev);

	if (!adapter || !dev->parent || !dlpc4422_engine_is_at(&desc->engine, dev, NULL))
		return false;
	return dlpc4422_name_fits(desc->i2c_adapter, adapter->name) ||
	       !strcmp(desc->i2c_adapter, dev_name(dev));
}

static int dlpc4422_is_client(struct device *dev, const void *data)
{
	const struct dlpc4422_description *desc = data;

	return dev_get_platdata(dev) == &desc->engine;
}

static int dlpc4422_is_adapter(struct device *dev, const void *data)
{
	const struct dlpc4422_i2c_search *search = data;

	return dev->parent == search->host && dlpc4422_adapter_fits(dev, search->desc);
}

/* Under i2c_for_each_dev(), whose lock keeps the removal of an adapter from ending. */
static int dlpc4422_i2c_look_at(struct device *dev, void *data)
{
	struct dlpc4422_i2c_search *search = data;

	if (dlpc4422_is_client(dev, search->desc)) {
		put_device(search->host);
		search->host = get_device(dev->parent->parent);
		search->has_client = true;
	} else if (dlpc4422_adapter_fits(dev, search->desc) && !search->adapters++ &&
		   !search->host) {
		search->host = get_device(dev->parent);
	}
	return 0;
}

/* With the host locked. */
static int dlpc4422_i2c_bind(struct dlpc4422_description *desc,
			     const struct dlpc4422_i2c_search *search, struct dlpc_result *res)
{
	const struct i2c_board_info info = {
		I2C_BOARD_INFO(DLPC4422_DRIVER_NAME, desc->i2c_address),
		.platform_data = &desc->engine,
	};
	struct device *dev;
	int ret;

	dev = bus_find_device(&i2c_bus_type, NULL, desc, dlpc4422_is_client);
	if (dev) {
		ret = device_attach(dev);
		if (ret < 0 && ret != -EPROBE_DEFER)
			dlpc_explain(res, "%s cannot be probed again", dev_name(dev));
		else
			ret = 0;
		put_device(dev);
		return ret;
	}

	dev = bus_find_device(&i2c_bus_type, NULL, search, dlpc4422_is_adapter);
	if (!dev)
		return 0;
	ret = PTR_ERR_OR_ZERO(i2c_new_client_device(to_i2c_adapter(dev), &info));
	if (ret)
		dlpc_explain(res, "address 0x%02x of %s %s", info.addr, dev_name(dev),
			     ret == -EBUSY ? "is taken" : "cannot be had");
	put_device(dev);
	return ret;
}

static int dlpc4422_i2c_attach(struct dlpc4422_description *desc, struct dlpc_result *res)
{
	struct dlpc4422_i2c_search search = { .desc = desc };
	int ret = 0;

	i2c_for_each_dev(&search, dlpc4422_i2c_look_at);
	if (!search.has_client && search.adapters > 1) {
		ret = dlpc_fail(res, -ENOTUNIQ,
				"%u I2C adapters fit; give more of the name, usb_port or usb_serial",
				search.adapters);
	} else if (search.host) {
		device_lock(search.host);
		ret = dlpc4422_i2c_bind(desc, &search, res);
		device_unlock(search.host);
	}
	put_device(search.host);
	return ret;
}

static void dlpc4422_i2c_reconnect(struct work_struct *work)
{
	struct dlpc4422_description *desc = container_of(work, struct dlpc4422_description,
							 engine.reconnect);
	struct dlpc_result res = {};
	const int ret = dlpc4422_i2c_attach(desc, &res);

	if (ret) {
		dlpc4422_engine_probed(&desc->engine, ret);
		pr_err("dlpc4422: %s: %s\n", desc->engine.name, res.message);
	}
}

/* A client cannot be added from within the bus's notifier. */
static int dlpc4422_i2c_notify(struct notifier_block *block, unsigned long action, void *dev)
{
	struct dlpc4422_description *desc = container_of(block, struct dlpc4422_description,
							 adapters);

	if (action == BUS_NOTIFY_ADD_DEVICE && dlpc4422_adapter_fits(dev, desc))
		queue_work(system_freezable_wq, &desc->engine.reconnect);
	return NOTIFY_DONE;
}

static int dlpc4422_i2c_connect(struct dlpc4422_description *desc, struct dlpc_result *res)
{
	/* With the driver there, the probe is over when the client has been made. */
	if (!driver_find(DLPC4422_DRIVER_NAME, &i2c_bus_type))
		request_module(I2C_MODULE_PREFIX DLPC4422_DRIVER_NAME);

	desc->adapters.notifier_call = dlpc4422_i2c_notify;
	bus_register_notifier(&i2c_bus_type, &desc->adapters);
	return dlpc4422_i2c_attach(desc, res);
}

static void dlpc4422_i2c_disconnect(struct dlpc4422_description *desc)
{
	struct dlpc4422_i2c_search search = { .desc = desc };
	struct device *dev;

	bus_unregister_notifier(&i2c_bus_type, &desc->adapters);
	dlpc4422_engine_close(&desc->engine);

	i2c_for_each_dev(&search, dlpc4422_i2c_look_at);
	if (search.has_client) {
		device_lock(search.host);
		dev = bus_find_device(&i2c_bus_type, NULL, desc, dlpc4422_is_client);
		if (dev)
			i2c_unregister_device(to_i2c_client(dev));
		put_device(dev);
		device_unlock(search.host);
	}
	put_device(search.host);
}

const struct dlpc4422_bus dlpc4422_i2c_bus = {
	.connect = dlpc4422_i2c_connect,
	.reconnect = dlpc4422_i2c_reconnect,
	.disconnect = dlpc4422_i2c_disconnect,
};
