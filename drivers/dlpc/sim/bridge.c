// SPDX-License-Identifier: GPL-2.0-only
/*
 * A bridge from a PC to a simulated DLPC4422, which can be plugged in and pulled
 * out: an I2C adapter and a GPIO chip that have no firmware node. Each kind has
 * the names and the habits of the kernel's driver for it.
 */
#include "dlpc4422/dlpc4422.h"

#define MAX_KIND 16
#define CP2112_MAX_WRITE 61
#define CP2112_MAX_READ 512
#define DLN2_MAX_LENGTH 256

struct sim_bridge_kind {
	const char *name;
	const char *adapter;
	const char *gpio;
	const struct i2c_adapter_quirks *quirks;
	int (*transfer)(struct sim4422 *sim, struct i2c_msg *msgs, int count);
};

/**
 * struct sim_socket - Where a bridge is plugged in
 * @dev: the chip's own adapter
 * @sim: the chip
 * @lines: its pins
 * @nr_lines: how many
 * @lock: protects the rest
 * @kind: of the bridge
 * @plugged: the bridge, or NULL
 */
struct sim_socket {
	struct device *dev;
	struct sim4422 *sim;
	struct sim_line *const *lines;
	unsigned int nr_lines;
	struct mutex lock; /* see above */
	const struct sim_bridge_kind *kind;
	struct platform_device *plugged;
};

/* It keeps eight bits of a write's length, and checks only those. */
static int sim_cp2112_transfer(struct sim4422 *sim, struct i2c_msg *msgs, int count)
{
	struct i2c_msg cut = msgs[0];

	if (msgs[count - 1].flags & I2C_M_RD) {
		if (msgs[count - 1].len > CP2112_MAX_READ)
			return -EINVAL;
		return sim4422_transfer(sim, msgs, count, -ETIMEDOUT);
	}

	cut.len &= U8_MAX;
	if (cut.len > CP2112_MAX_WRITE)
		return -EINVAL;
	if (cut.len != msgs[0].len)
		sim_breach(&sim->chip, "a write of %u bytes was cut to %u", msgs[0].len, cut.len);
	return sim4422_transfer(sim, &cut, 1, -ETIMEDOUT);
}

static int sim_cp2112_rev1_transfer(struct sim4422 *sim, struct i2c_msg *msgs, int count)
{
	return count > 1 ? -EOPNOTSUPP : sim_cp2112_transfer(sim, msgs, count);
}

/* Each message is a transfer of its own, so a stop comes in place of a repeated start. */
static int sim_dln2_transfer(struct sim4422 *sim, struct i2c_msg *msgs, int count)
{
	int i, ret = 0;

	for (i = 0; i < count && !ret; i++)
		ret = sim4422_transfer(sim, &msgs[i], 1,
				       msgs[i].flags & I2C_M_RD ? -EREMOTEIO : -EPROTO);
	return ret;
}

static int sim_plain_transfer(struct sim4422 *sim, struct i2c_msg *msgs, int count)
{
	return sim4422_transfer(sim, msgs, count, sim4422_errno(&sim->knobs.nak_errno));
}

static const struct i2c_adapter_quirks sim_dln2_quirks = {
	.max_read_len = DLN2_MAX_LENGTH,
	.max_write_len = DLN2_MAX_LENGTH,
};

static const struct sim_bridge_kind sim_bridge_kinds[] = {
	{
		.name = "plain",
		.adapter = "dlpc-sim bridge",
		.gpio = "dlpc-sim-bridge",
		.transfer = sim_plain_transfer,
	},
	{
		.name = "cp2112",
		.adapter = "CP2112 SMBus Bridge on hidraw0",
		.gpio = "cp2112_gpio",
		.transfer = sim_cp2112_transfer,
	},
	{
		.name = "cp2112-rev1",
		.adapter = "CP2112 SMBus Bridge on hidraw0",
		.gpio = "cp2112_gpio",
		.transfer = sim_cp2112_rev1_transfer,
	},
	{
		.name = "dln2",
		.adapter = "dln2-i2c-1-1:1.0-0",
		.gpio = "dln2",
		.quirks = &sim_dln2_quirks,
		.transfer = sim_dln2_transfer,
	},
};

static int sim_bridge_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	const struct sim_socket *socket = i2c_get_adapdata(adapter);
	struct sim4422 *sim = socket->sim;
	int ret;

	if (msgs[0].addr != SIM4422_ADDRESS)
		return -ENXIO;
	mutex_lock(&sim->chip.lock);
	ret = socket->kind->transfer(sim, msgs, count);
	mutex_unlock(&sim->chip.lock);
	return ret ?: count;
}

static u32 sim_bridge_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

static const struct i2c_algorithm sim_bridge_algorithm = {
	.master_xfer = sim_bridge_transfer,
	.functionality = sim_bridge_functionality,
};

/* The lines come after the adapter and go before it, which is the harder order for a driver. */
static int sim_bridge_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_socket *socket = *(struct sim_socket **)dev_get_platdata(dev);
	struct i2c_adapter *adapter;
	int ret;

	adapter = devm_kzalloc(dev, sizeof(*adapter), GFP_KERNEL);
	if (!adapter)
		return -ENOMEM;
	adapter->owner = THIS_MODULE;
	adapter->algo = &sim_bridge_algorithm;
	adapter->quirks = socket->kind->quirks;
	adapter->dev.parent = dev;
	strscpy(adapter->name, socket->kind->adapter, sizeof(adapter->name));
	i2c_set_adapdata(adapter, socket);
	ret = devm_i2c_add_adapter(dev, adapter);
	if (ret)
		return ret;
	return devm_sim_gpio_borrow(dev, socket->kind->gpio, socket->lines, socket->nr_lines);
}

struct platform_driver sim_bridge_driver = {
	.probe = sim_bridge_probe,
	.driver.name = "dlpc-sim-bridge",
};

/* Pulls the bridge out, and plugs in one of @kind unless that is NULL. */
static int sim_socket_plug(struct sim_socket *socket, const struct sim_bridge_kind *kind)
{
	struct platform_device *bridge = NULL;

	mutex_lock(&socket->lock);
	platform_device_unregister(socket->plugged);
	socket->kind = kind;
	if (kind)
		bridge = platform_device_register_data(socket->dev, sim_bridge_driver.driver.name,
						       PLATFORM_DEVID_AUTO, &socket,
						       sizeof(socket));
	socket->plugged = IS_ERR(bridge) ? NULL : bridge;
	mutex_unlock(&socket->lock);
	return PTR_ERR_OR_ZERO(bridge);
}

static ssize_t bridge_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	const struct sim_bridge_kind *kind = NULL;
	char text[MAX_KIND] = "";
	unsigned int i;

	if (count >= sizeof(text))
		return -EINVAL;
	if (copy_from_user(text, buf, count))
		return -EFAULT;
	for (i = 0; i < ARRAY_SIZE(sim_bridge_kinds); i++)
		if (sysfs_streq(text, sim_bridge_kinds[i].name))
			kind = &sim_bridge_kinds[i];
	if (!kind && !sysfs_streq(text, "none"))
		return -EINVAL;
	return sim_socket_plug(file->private_data, kind) ?: count;
}

static const struct file_operations bridge_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = bridge_write,
};

static void sim_socket_remove(void *data)
{
	struct sim_socket *socket = data;

	debugfs_lookup_and_remove("bridge", socket->sim->chip.dir);
	sim_socket_plug(socket, NULL);
}

/* Gives the chip its file "bridge". @lines are those of its own GPIO chip. */
int devm_sim4422_add_bridge(struct device *dev, struct sim4422 *sim, struct sim_line *const *lines,
			    unsigned int count)
{
	struct sim_socket *socket = devm_kzalloc(dev, sizeof(*socket), GFP_KERNEL);

	if (!socket)
		return -ENOMEM;
	socket->dev = dev;
	socket->sim = sim;
	socket->lines = lines;
	socket->nr_lines = count;
	mutex_init(&socket->lock);

	debugfs_create_file("bridge", 0200, sim->chip.dir, socket, &bridge_fops);
	return devm_add_action_or_reset(dev, sim_socket_remove, socket);
}
