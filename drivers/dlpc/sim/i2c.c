// SPDX-License-Identifier: GPL-2.0-only
/*
 * The simulated I2C adapter, with one DLPC4422 at its fixed address. It is a
 * GPIO controller too: its lines are the chip's pins.
 */
#include <linux/gpio/machine.h>
#include <linux/mod_devicetable.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/sched/task_stack.h>

#include "dlpc4422/dlpc4422.h"

#define MAX_NODE_NAME 64

enum sim_i2c_line {
	SIM_I2C_READY,
	SIM_I2C_RESET,
	SIM_I2C_LIGHT,
	SIM_I2C_SDA,
	SIM_I2C_SCL,
	SIM_I2C_INTERLOCK,
	SIM_I2C_TRIGGER_IN,
	SIM_I2C_TRIGGER_OUT,
	SIM_I2C_LINES
};

struct sim_i2c {
	struct i2c_adapter adapter;
	struct i2c_adapter_quirks quirks;
	struct sim4422 *sim;
	struct sim_line *lines[SIM_I2C_LINES];
	struct mutex describing; /* protects the next */
	struct device_node *description;
};

/* The I2C core checks the quirks of length, but not these. */
static int sim_i2c_check(struct sim_i2c *bus, const struct i2c_msg *msgs, int count)
{
	struct sim_chip *chip = &bus->sim->chip;
	int i;

	if (count > 1 && bus->quirks.flags & I2C_AQ_NO_REP_START) {
		sim_breach(chip, "a repeated start, which this adapter cannot make");
		return -EOPNOTSUPP;
	}

	for (i = 0; i < count; i++) {
		if (msgs[i].flags & I2C_M_DMA_SAFE && msgs[i].len &&
		    (!virt_addr_valid(msgs[i].buf) || object_is_on_stack(msgs[i].buf)))
			sim_breach(chip, "a buffer was called safe for DMA, and is not");
		if (msgs[i].addr != SIM4422_ADDRESS)
			return -ENXIO;
	}
	return 0;
}

static int sim_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct sim_i2c *bus = container_of(adapter, struct sim_i2c, adapter);
	int ret;

	mutex_lock(&bus->sim->chip.lock);
	ret = sim_i2c_check(bus, msgs, count);
	if (!ret)
		ret = sim4422_transfer(bus->sim, msgs, count,
				       sim4422_errno(&bus->sim->knobs.nak_errno));
	mutex_unlock(&bus->sim->chip.lock);
	return ret ?: count;
}

static u32 sim_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm sim_i2c_algorithm = {
	.master_xfer = sim_i2c_transfer,
	.functionality = sim_i2c_functionality,
};

/* Without a device tree the chip is described here. */
#define DEFAULT_LABEL "dlpc4422-sim"

static const u32 default_fans[] = { 1, 2, 3 };

static const struct property_entry default_properties[] = {
	PROPERTY_ENTRY_STRING("label", DEFAULT_LABEL),
	PROPERTY_ENTRY_U32_ARRAY("ti,fans", default_fans),
	{},
};

static const struct software_node default_node = { .properties = default_properties };

static struct gpiod_lookup_table default_lines = {
	.dev_id = "i2c-" DEFAULT_LABEL,
	.table = { GPIO_LOOKUP("dlpc-sim-i2c", SIM_I2C_READY, "ready", GPIO_ACTIVE_HIGH),
		   GPIO_LOOKUP("dlpc-sim-i2c", SIM_I2C_RESET, "reset", GPIO_ACTIVE_LOW),
		   {} },
};

static void sim_i2c_unwire(void *table)
{
	gpiod_remove_lookup_table(table);
}

static int sim_i2c_add_default(struct device *dev, struct i2c_adapter *adapter)
{
	const struct i2c_board_info info = {
		I2C_BOARD_INFO("dlpc4422", SIM4422_ADDRESS),
		.dev_name = DEFAULT_LABEL,
		.swnode = &default_node,
	};
	int ret;

	gpiod_add_lookup_table(&default_lines);
	ret = devm_add_action_or_reset(dev, sim_i2c_unwire, &default_lines);
	if (ret)
		return ret;
	return PTR_ERR_OR_ZERO(i2c_new_client_device(adapter, &info));
}

/* Its adapter may have gone, and taken the client along. */
static void sim_i2c_undescribe(struct sim_i2c *bus)
{
	struct i2c_client *client;

	if (!bus->description)
		return;
	client = of_find_i2c_device_by_node(bus->description);
	if (client) {
		i2c_unregister_device(client);
		put_device(&client->dev);
	}
	of_node_put(bus->description);
	bus->description = NULL;
}

/* The client is on this adapter, or on the one that dlpc,bus names. */
static int sim_i2c_describe(struct sim_i2c *bus, struct device_node *node)
{
	struct device_node *host = of_parse_phandle(node, "dlpc,bus", 0);
	struct i2c_adapter *adapter = of_find_i2c_adapter_by_node(host ?: node->parent);
	struct i2c_board_info info;
	int ret;

	of_node_put(host);
	if (!adapter)
		return -ENODEV;

	ret = of_i2c_get_board_info(&adapter->dev, node, &info);
	if (!ret)
		ret = PTR_ERR_OR_ZERO(i2c_new_client_device(adapter, &info));
	if (!ret)
		bus->description = of_node_get(node);
	put_device(&adapter->dev);
	return ret;
}

/* Takes "none", or the name of a disabled child node, and makes that the chip's description. */
static ssize_t describe_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	struct sim_i2c *bus = file->private_data;
	char text[MAX_NODE_NAME] = "";
	struct device_node *node;
	const char *name;
	int ret = 0;

	if (count >= sizeof(text))
		return -EINVAL;
	if (copy_from_user(text, buf, count))
		return -EFAULT;
	name = strim(text);
	node = of_get_child_by_name(bus->adapter.dev.of_node, name);
	if (!node && strcmp(name, "none"))
		return -ENOENT;

	mutex_lock(&bus->describing);
	sim_i2c_undescribe(bus);
	sim_light_wire(&bus->sim->chip.light, of_fwnode_handle(node));
	if (node)
		ret = sim_i2c_describe(bus, node);
	mutex_unlock(&bus->describing);
	of_node_put(node);
	return ret ?: count;
}

static const struct file_operations describe_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = describe_write,
};

static void sim_i2c_remove_describe(void *data)
{
	struct sim_i2c *bus = data;

	debugfs_lookup_and_remove("describe", bus->sim->chip.dir);
	sim_i2c_undescribe(bus);
}

static int devm_sim_i2c_add_describe(struct device *dev, struct sim_i2c *bus)
{
	mutex_init(&bus->describing);
	debugfs_create_file("describe", 0200, bus->sim->chip.dir, bus, &describe_fops);
	return devm_add_action_or_reset(dev, sim_i2c_remove_describe, bus);
}

/* The chip's own label, or the adapter's where no driver is to be bound on I2C. */
static const char *sim_i2c_label(struct device *dev)
{
	const char *label = dev_fwnode(dev) ? dev_name(dev) : DEFAULT_LABEL;
	struct fwnode_handle *child;

	device_property_read_string(dev, "label", &label);
	device_for_each_child_node(dev, child)
		fwnode_property_read_string(child, "label", &label);
	return label;
}

static int sim_i2c_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct fwnode_handle *child;
	struct sim_i2c *bus;
	u32 max_length = 0;
	int ret;

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;
	platform_set_drvdata(pdev, bus);
	bus->sim = devm_sim4422_alloc(dev);
	if (IS_ERR(bus->sim))
		return PTR_ERR(bus->sim);

	bus->lines[SIM_I2C_READY] = &bus->sim->ready;
	bus->lines[SIM_I2C_RESET] = &bus->sim->reset;
	child = device_get_next_child_node(dev, NULL);
	bus->lines[SIM_I2C_LIGHT] = sim_light_wire(&bus->sim->chip.light, child);
	fwnode_handle_put(child);
	bus->lines[SIM_I2C_SDA] = &bus->sim->pins.sda;
	bus->lines[SIM_I2C_SCL] = &bus->sim->pins.scl;
	bus->lines[SIM_I2C_INTERLOCK] = &bus->sim->chip.light.interlock;
	bus->lines[SIM_I2C_TRIGGER_IN] = &bus->sim->chip.camera.in;
	bus->lines[SIM_I2C_TRIGGER_OUT] = &bus->sim->chip.camera.out;
	ret = PTR_ERR_OR_ZERO(devm_sim_gpio_add(dev, bus->lines, ARRAY_SIZE(bus->lines)));
	if (ret)
		return ret;
	ret = devm_sim4422_add(dev, bus->sim, sim_i2c_label(dev));
	if (ret)
		return ret;
	ret = devm_sim4422_add_bridge(dev, bus->sim, bus->lines, ARRAY_SIZE(bus->lines));
	if (ret)
		return ret;

	device_property_read_u32(dev, "dlpc,max-length", &max_length);
	bus->quirks.max_read_len = max_length;
	bus->quirks.max_write_len = max_length;
	if (device_property_read_bool(dev, "dlpc,no-repeated-start"))
		bus->quirks.flags = I2C_AQ_NO_REP_START;

	bus->adapter.owner = THIS_MODULE;
	bus->adapter.algo = &sim_i2c_algorithm;
	bus->adapter.quirks = &bus->quirks;
	bus->adapter.dev.parent = dev;
	bus->adapter.dev.of_node = dev->of_node;
	strscpy(bus->adapter.name, sim_i2c_label(dev), sizeof(bus->adapter.name));
	ret = devm_i2c_add_adapter(dev, &bus->adapter);
	if (ret)
		return ret;
	if (IS_ENABLED(CONFIG_OF) && dev->of_node)
		return devm_sim_i2c_add_describe(dev, bus);
	return sim_i2c_add_default(dev, &bus->adapter);
}

/* This runs after the driver's own shutdown, and the log is all that outlasts it. */
static void sim_i2c_shutdown(struct platform_device *pdev)
{
	const struct sim_i2c *bus = platform_get_drvdata(pdev);

	/* Nobody has used this chip. */
	if (!bus->sim->logged)
		return;
	pr_notice("dlpc-sim: %s: shut down standby=%d light=%d\n", bus->adapter.name,
		  *sim4422_values(bus->sim, 0x01, 0) == SIM4422_STANDBY,
		  sim_light_shines(&bus->sim->chip.light));
}

static int sim_i2c_resume(struct device *dev)
{
	const struct sim_i2c *bus = dev_get_drvdata(dev);
	struct sim4422 *sim = bus->sim;

	mutex_lock(&sim->chip.lock);
	if (READ_ONCE(sim->knobs.sleep_cuts_power))
		sim4422_boot(sim, SIM4422_POWER_UP);
	mutex_unlock(&sim->chip.lock);
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(sim_i2c_pm_ops, NULL, sim_i2c_resume);

static const struct of_device_id sim_i2c_of_match[] = { { .compatible = "dlpc,sim-i2c" }, {} };
MODULE_DEVICE_TABLE(of, sim_i2c_of_match);

struct platform_driver sim_i2c_driver = {
	.probe = sim_i2c_probe,
	.shutdown = sim_i2c_shutdown,
	.driver = {
		.name = "dlpc-sim-i2c",
		.of_match_table = sim_i2c_of_match,
		.pm = pm_sleep_ptr(&sim_i2c_pm_ops),
	},
};
