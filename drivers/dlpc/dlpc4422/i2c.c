// SPDX-License-Identifier: GPL-2.0-only
/* The DLPC4422 on I2C, where a busy chip lowers its ready line and answers with NAK. */
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "engine.h"
#include "transport.h"

/* Light engines lose a command that follows a write sooner than this. */
#define GAP_US 1000
/* A chip that was not ready for this long may have restarted, and lost the request. */
#define RESTART_MS 20
#define BUS_TRIES 3
#define REQUEST_LEN 2

/**
 * struct dlpc4422_bridge - What a USB bridge's driver does and does not declare
 * @name: the start of its adapter's name
 * @nak: the errno that it gives for a NAK
 * @max_write: the longest write that arrives whole, or 0
 * @max_read: the longest read, or 0
 * @always_stops: it puts a stop in place of a repeated start
 */
struct dlpc4422_bridge {
	const char *name;
	int nak;
	u16 max_write;
	u16 max_read;
	bool always_stops;
};

/* The last row is for every other adapter. */
static const struct dlpc4422_bridge dlpc4422_bridges[] = {
	{ .name = "CP2112 SMBus Bridge", .nak = -ETIMEDOUT, .max_write = 61, .max_read = 512 },
	{ .name = "dln2-i2c", .nak = -EPROTO, .always_stops = true },
	{ .name = "", .nak = -ENXIO },
};

/**
 * struct dlpc4422_i2c - The transport's state, under the device's lock
 * @client: the chip
 * @bridge: the habits of its adapter
 * @quiet_until: the end of the gap after a write
 * @max_write: the longest write that the adapter takes
 * @max_combined: the longest read that it takes after a repeated start
 * @tx: what is written; an allocation of its own, so safe for DMA
 * @rx: what is read, likewise
 */
struct dlpc4422_i2c {
	struct i2c_client *client;
	const struct dlpc4422_bridge *bridge;
	ktime_t quiet_until;
	unsigned int max_write;
	unsigned int max_combined;
	u8 *tx;
	u8 *rx;
};

static int dlpc4422_i2c_await_ready(struct dlpc4422_link *link, struct dlpc_result *res)
{
	const struct dlpc4422_i2c *bus = link->bus;
	const s64 gap_us = ktime_us_delta(bus->quiet_until, ktime_get()) + 1;

	if (gap_us > 0)
		usleep_range(gap_us, gap_us + GAP_US / 4);
	return dlpc4422_await_ready(link, res);
}

/*
 * Adapters do not agree on how to report a NAK, and none tells whether data went
 * before it. What a bridge gives for one is a failure of the bus on most others, so
 * there it counts as a NAK only while the chip has work and no line says otherwise.
 */
static bool dlpc4422_i2c_is_nak(const struct dlpc4422_link *link, int err)
{
	const struct dlpc4422_i2c *bus = link->bus;

	if (err == -ENXIO || err == -EREMOTEIO || err == -EIO || err == bus->bridge->nak)
		return true;
	return (err == -ETIMEDOUT || err == -EPROTO) && link->expects_busy && !link->ready;
}

/**
 * struct dlpc4422_exchange - A write, or a request and the read of its reply
 * @msgs: the messages
 * @count: 1 or 2
 * @split: a stop and a pause come between them
 * @once: it must not reach the chip twice
 * @extra_ms: what is added to that pause, since the chip refused an earlier read
 * @repeated: the request was sent again because the chip may have restarted
 * @bus_errors: how often the adapter has failed
 * @error: how the latest try ended, as the adapter tells it
 */
struct dlpc4422_exchange {
	struct i2c_msg msgs[2];
	int count;
	bool split;
	bool once;
	unsigned int extra_ms;
	bool repeated;
	unsigned int bus_errors;
	int error;
};

static int dlpc4422_i2c_send(struct dlpc4422_i2c *bus, struct i2c_msg *msgs, int count)
{
	const int ret = i2c_transfer(bus->client->adapter, msgs, count);

	if (ret != count || !(msgs[count - 1].flags & I2C_M_RD))
		bus->quiet_until = ktime_add_us(ktime_get(), GAP_US);
	if (ret == count)
		return 0;
	return ret < 0 ? ret : -EIO;
}

/* Returns 0 with the outcome in @ex, 1 if it has to start again, or a negative errno. */
static int dlpc4422_i2c_try(struct dlpc4422_link *link, struct dlpc4422_exchange *ex,
			    struct dlpc_result *res)
{
	struct dlpc4422_i2c *bus = link->bus;
	ktime_t due;
	int ret;

	ex->error = dlpc4422_i2c_send(bus, ex->msgs, ex->split ? 1 : ex->count);
	/* The first revision of the CP2112 has no repeated start, and tells only when asked. */
	if (ex->error == -EOPNOTSUPP && ex->count > 1 && !ex->split) {
		link->can_restart = false;
		link->dialect.restart = false;
		ex->split = true;
		return 1;
	}
	if (ex->error || !ex->split)
		return 0;

	if (link->read_delay_us)
		bus->quiet_until = ktime_add_us(ktime_get(), link->read_delay_us);
	due = min(ktime_add_ms(ktime_get(), ex->extra_ms), link->deadline);
	ret = dlpc_wait(link->dlpc, NULL, due, res);
	if (ret)
		return ret;
	due = max(due, bus->quiet_until);
	ret = dlpc4422_i2c_await_ready(link, res);
	if (ret)
		return ret;

	if (link->ready && !ex->repeated && ktime_ms_delta(ktime_get(), due) >= RESTART_MS) {
		ex->repeated = true;
		return 1;
	}

	ex->error = dlpc4422_i2c_send(bus, &ex->msgs[1], 1);
	if (ex->error)
		ex->extra_ms = min_t(unsigned int, 2 * ex->extra_ms + 1, MSEC_PER_SEC);
	return 0;
}

/* Counts a try that failed. Returns 0 if another may follow, or a negative errno. */
static int dlpc4422_i2c_judge(struct dlpc4422_link *link, struct dlpc4422_exchange *ex, bool late,
			      struct dlpc_result *res)
{
	const struct dlpc4422_i2c *bus = link->bus;

	if (ex->once) {
		dlpc4422_count(link, DLPC4422_BUS_ERRORS);
		return dlpc_fail(res, -ECOMM, "the I2C adapter gave %pe", ERR_PTR(ex->error));
	}

	if (dlpc4422_i2c_is_nak(link, ex->error)) {
		dlpc4422_count(link, DLPC4422_NAKS);
		link->was_busy = true;
		if (late)
			return dlpc_fail(res, -ETIMEDOUT, "no acknowledge from address 0x%02x",
					 bus->client->addr);
		return 0;
	}

	dlpc4422_count(link, DLPC4422_BUS_ERRORS);
	if (++ex->bus_errors == BUS_TRIES)
		return dlpc_fail(res, -EREMOTEIO, "the I2C adapter gave %pe", ERR_PTR(ex->error));
	dlpc4422_count(link, DLPC4422_RETRIES);
	return 0;
}

/*
 * The chip gives a reply once, and what looks like a NAK may be a read that broke
 * part-way, or a boot. So every try starts with the request. The bus is not held
 * while the chip is busy, so other devices can use it.
 */
static int dlpc4422_i2c_exchange(struct dlpc4422_link *link, struct dlpc4422_exchange *ex,
				 struct dlpc_result *res)
{
	unsigned int ms = DLPC4422_FIRST_PAUSE_MS;
	bool late;
	int ret;

	for (;;) {
		ret = dlpc4422_i2c_await_ready(link, res);
		if (ret)
			return ret;

		late = ktime_after(ktime_get(), link->deadline);
		ret = dlpc4422_i2c_try(link, ex, res);
		if (ret > 0)
			continue;
		if (ret || !ex->error)
			return ret;

		ret = dlpc4422_i2c_judge(link, ex, late, res);
		if (ret)
			return ret;
		ret = dlpc4422_back_off(link, NULL, &ms, res);
		if (ret)
			return ret;
	}
}

static struct i2c_msg dlpc4422_i2c_msg(const struct dlpc4422_i2c *bus, u16 flags, unsigned int len)
{
	return (struct i2c_msg){
		.addr = bus->client->addr,
		.flags = flags | I2C_M_DMA_SAFE,
		.len = len,
		.buf = flags & I2C_M_RD ? bus->rx : bus->tx,
	};
}

static int dlpc4422_i2c_read(struct dlpc4422_link *link, u8 opcode, u8 *data, unsigned int len,
			     struct dlpc_result *res)
{
	const unsigned int prefix = dlpc4422_status_bytes(link);
	struct dlpc4422_i2c *bus = link->bus;
	struct dlpc4422_exchange ex = {
		.msgs[0] = dlpc4422_i2c_msg(bus, 0, REQUEST_LEN),
		.msgs[1] = dlpc4422_i2c_msg(bus, I2C_M_RD, prefix + len),
		.count = 2,
		.split = !link->dialect.restart || !link->can_restart ||
			 prefix + len > bus->max_combined,
	};
	int ret;

	bus->tx[0] = DLPC4422_I2C_READ;
	bus->tx[1] = opcode;

	ret = dlpc4422_i2c_exchange(link, &ex, res);
	if (ret)
		return ret;

	if (prefix)
		res->status = get_unaligned_be16(bus->rx);
	memcpy(data, bus->rx + prefix, len);
	return len;
}

static int dlpc4422_i2c_write(struct dlpc4422_link *link, u8 opcode, const u8 *data,
			      unsigned int len, unsigned int flags, struct dlpc_result *res)
{
	struct dlpc4422_i2c *bus = link->bus;
	const u8 harmless = link->no_status_read ? DLPC4422_DMD_SIZE : DLPC4422_STATUS;
	struct dlpc4422_exchange ex = {
		.msgs[0] = dlpc4422_i2c_msg(bus, 0, 1 + len),
		.count = 1,
		.once = flags & DLPC4422_ONCE,
	};
	u8 unused;
	int ret;

	if (1 + len > bus->max_write)
		return dlpc_fail(res, -EOPNOTSUPP,
				 "it needs a write of %u bytes, but the adapter stops at %u",
				 1 + len, bus->max_write);

	/* A NAK may look like a failure in mid-write, so let a read sit out the busy time. */
	if (ex.once) {
		ret = dlpc4422_i2c_read(link, harmless, &unused, sizeof(unused), res);
		if (ret < 0)
			return ret;
	}

	bus->tx[0] = opcode;
	memcpy(bus->tx + 1, data, len);
	return dlpc4422_i2c_exchange(link, &ex, res);
}

static const struct dlpc4422_transport dlpc4422_i2c_transport = {
	.glance_ms = 200,
	.write = dlpc4422_i2c_write,
	.read = dlpc4422_i2c_read,
};

/* Behind a multiplexer, the bridge is the adapter at the root. */
static const struct dlpc4422_bridge *dlpc4422_i2c_bridge(const struct i2c_adapter *adapter)
{
	const struct dlpc4422_bridge *bridge = dlpc4422_bridges;

	while (i2c_parent_is_i2c_adapter(adapter))
		adapter = i2c_parent_is_i2c_adapter(adapter);
	while (!strstarts(adapter->name, bridge->name))
		bridge++;
	return bridge;
}

static void dlpc4422_i2c_heed_quirks(struct dlpc4422_link *link, struct dlpc4422_i2c *bus)
{
	static const struct i2c_adapter_quirks none;
	const struct i2c_adapter_quirks *quirks = bus->client->adapter->quirks ?: &none;
	const bool combined = quirks->flags & I2C_AQ_COMB;

	bus->bridge = dlpc4422_i2c_bridge(bus->client->adapter);
	bus->max_write = min_not_zero(quirks->max_write_len, bus->bridge->max_write) ?: UINT_MAX;
	bus->max_combined = combined && quirks->max_comb_2nd_msg_len ?
				    quirks->max_comb_2nd_msg_len :
				    UINT_MAX;
	link->max_read = min_not_zero(link->max_read, (unsigned int)quirks->max_read_len);
	link->max_read = min_not_zero(link->max_read, (unsigned int)bus->bridge->max_read);
	link->can_restart = !(quirks->flags & I2C_AQ_NO_REP_START) && !bus->bridge->always_stops &&
			    (combined ? quirks->max_comb_1st_msg_len : quirks->max_num_msgs) != 1;
}

static int devm_dlpc4422_i2c_bind(struct i2c_client *client, const struct dlpc4422_engine *engine)
{
	struct device *dev = &client->dev;
	struct dlpc4422_link *link;
	struct dlpc4422_i2c *bus;
	int ret;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_I2C))
		return dev_err_probe(dev, -EOPNOTSUPP, "the adapter does SMBus only\n");

	link = devm_dlpc4422_alloc(dev, &dlpc4422_i2c_transport);
	if (IS_ERR(link))
		return PTR_ERR(link);

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;
	bus->client = client;
	bus->tx = devm_kzalloc(dev, 1 + DLPC_RAW_MAX_SIZE, GFP_KERNEL);
	bus->rx = devm_kzalloc(dev, DLPC4422_STATUS_BYTES + DLPC_RAW_MAX_SIZE, GFP_KERNEL);
	if (!bus->tx || !bus->rx)
		return -ENOMEM;

	link->bus = bus;
	link->engine = engine;
	link->handshake = DLPC4422_BY_NAK;
	dlpc4422_i2c_heed_quirks(link, bus);

	/* A bridge can be unplugged. Its adapter's folder in sysfs is new each time. */
	if (engine) {
		ret = devm_dlpc4422_follow_port(link, engine->node->name,
						kernfs_ino(client->adapter->dev.kobj.sd));
		if (ret)
			return ret;
	}
	return devm_dlpc4422_register(link);
}

static int dlpc4422_i2c_probe(struct i2c_client *client)
{
	struct dlpc4422_engine *engine = devm_dlpc4422_engine_take(&client->dev, NULL);

	if (IS_ERR(engine))
		return PTR_ERR(engine);
	return dlpc4422_engine_probed(engine, devm_dlpc4422_i2c_bind(client, engine));
}

static void dlpc4422_i2c_shutdown(struct i2c_client *client)
{
	dlpc4422_shutdown(&client->dev);
}

static const struct of_device_id dlpc4422_of_match[] = { { .compatible = "ti,dlpc4422" }, {} };
MODULE_DEVICE_TABLE(of, dlpc4422_of_match);

static const struct i2c_device_id dlpc4422_i2c_ids[] = { { "dlpc4422" }, {} };
MODULE_DEVICE_TABLE(i2c, dlpc4422_i2c_ids);

static struct i2c_driver dlpc4422_i2c_driver = {
	.driver = {
		.name = DLPC4422_DRIVER_NAME,
		.of_match_table = dlpc4422_of_match,
		.pm = pm_sleep_ptr(&dlpc4422_pm_ops),
	},
	.DLPC_I2C_PROBE = dlpc4422_i2c_probe,
	.shutdown = dlpc4422_i2c_shutdown,
	.id_table = dlpc4422_i2c_ids,
};
module_i2c_driver(dlpc4422_i2c_driver);

MODULE_DESCRIPTION("TI DLPC4422 micromirror controller on I2C");
MODULE_LICENSE("GPL");
