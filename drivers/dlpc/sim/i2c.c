// SPDX-License-Identifier: GPL-2.0-only
/*
 * The simulated I2C adapter, with one DLPC4422 at its fixed address. It is a
 * GPIO controller too: line 0 is the chip's ready, and line 1 its reset.
 */
#include <linux/gpio/machine.h>
#include <linux/mod_devicetable.h>
#include <linux/property.h>
#include <linux/sched/task_stack.h>

#include "dlpc4422/dlpc4422.h"

struct sim_i2c {
	struct i2c_adapter adapter;
	struct i2c_adapter_quirks quirks;
	struct sim4422 *sim;
	struct sim_line *lines[2];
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
	ret = sim_i2c_check(bus, msgs, count) ?: sim4422_transfer(bus->sim, msgs, count);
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
	.table = { GPIO_LOOKUP("dlpc-sim-i2c", 0, "ready", GPIO_ACTIVE_HIGH),
		   GPIO_LOOKUP("dlpc-sim-i2c", 1, "reset", GPIO_ACTIVE_LOW),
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
	return ret ?: PTR_ERR_OR_ZERO(i2c_new_client_device(adapter, &info));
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

	bus->lines[0] = &bus->sim->ready;
	bus->lines[1] = &bus->sim->reset;
	ret = PTR_ERR_OR_ZERO(devm_sim_gpio_add(dev, bus->lines, ARRAY_SIZE(bus->lines)));
	ret = ret ?: devm_sim4422_add(dev, bus->sim, sim_i2c_label(dev));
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
	if (ret || dev_fwnode(dev))
		return ret;
	return sim_i2c_add_default(dev, &bus->adapter);
}

/* This runs after the driver's own shutdown, and the log is all that outlasts it. */
static void sim_i2c_shutdown(struct platform_device *pdev)
{
	const struct sim_i2c *bus = platform_get_drvdata(pdev);

	pr_notice("dlpc-sim: %s: shut down standby=%d\n", bus->adapter.name,
		  *sim4422_values(bus->sim, 0x01, 0) == SIM4422_STANDBY);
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
