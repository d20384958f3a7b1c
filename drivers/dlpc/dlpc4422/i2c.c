// SPDX-License-Identifier: GPL-2.0-only
/* The DLPC4422 on I2C, where a busy chip lowers its ready line and answers with NAK. */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/interrupt.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "transport.h"

/* Light engines lose a command that follows a write sooner than this. */
#define GAP_US 1000
/* The pause between tries doubles from the first to the last. */
#define FIRST_PAUSE_MS 1
#define LAST_PAUSE_MS 64
/* With an interrupt, the line is read this often all the same, in case one was missed. */
#define READY_BACKSTOP_MS 100
/* A chip that was not ready for this long may have restarted, and lost the request. */
#define RESTART_MS 20
#define BUS_TRIES 3
#define REQUEST_LEN 2

/**
 * struct dlpc4422_i2c - The transport's state, under the device's lock
 * @client: the chip
 * @ready: its ready line, or NULL
 * @ready_changed: set by the line's interrupt
 * @quiet_until: the end of the gap after a write
 * @max_write: the longest write that the adapter takes
 * @max_combined: the longest read that it takes after a repeated start
 * @tx: what is written; an allocation of its own, so safe for DMA
 * @rx: what is read, likewise
 */
struct dlpc4422_i2c {
	struct i2c_client *client;
	struct gpio_desc *ready;
	bool ready_changed;
	ktime_t quiet_until;
	unsigned int max_write;
	unsigned int max_combined;
	u8 *tx;
	u8 *rx;
};

static irqreturn_t dlpc4422_i2c_irq(int irq, void *data)
{
	struct dlpc4422_link *link = data;
	struct dlpc4422_i2c *bus = link->bus;

	dlpc_wake(link->dlpc, &bus->ready_changed);
	return IRQ_HANDLED;
}

static int dlpc4422_i2c_pause(struct dlpc4422_link *link, const bool *event, unsigned int *ms,
			      struct dlpc_result *res)
{
	const ktime_t until = min(ktime_add_ms(ktime_get(), *ms), link->deadline);

	if (*ms < LAST_PAUSE_MS)
		*ms *= 2;
	return dlpc_wait(link->dlpc, event, until, res);
}

static int dlpc4422_i2c_await_ready(struct dlpc4422_link *link, struct dlpc_result *res)
{
	unsigned int ms = link->handshake == DLPC4422_BY_READY_IRQ ? READY_BACKSTOP_MS :
								     FIRST_PAUSE_MS;
	struct dlpc4422_i2c *bus = link->bus;
	const s64 gap_us = ktime_us_delta(bus->quiet_until, ktime_get()) + 1;
	int ret;

	if (gap_us > 0)
		usleep_range(gap_us, gap_us + GAP_US / 4);

	while (bus->ready) {
		/* Taken first, so that a task that was held up does not blame the chip. */
		const bool late = ktime_after(ktime_get(), link->deadline);

		/* An edge after the line was read must find the flag cleared. */
		smp_store_mb(bus->ready_changed, false);
		ret = gpiod_get_value_cansleep(bus->ready);
		if (ret > 0)
			break;
		if (ret < 0) {
			dlpc4422_count(link, DLPC4422_BUS_ERRORS);
			return dlpc_fail(res, -EREMOTEIO, "cannot read the ready line: %pe",
					 ERR_PTR(ret));
		}

		link->was_busy = true;
		if (late)
			return dlpc_fail(res, -ETIMEDOUT,
					 "the ready line stays inactive; is the chip on?");
		ret = dlpc4422_i2c_pause(link, &bus->ready_changed, &ms, res);
		if (ret)
			return ret;
	}
	return 0;
}

/* Adapters do not agree on how to report a NAK. Only ENXIO says that no data was sent. */
static bool dlpc4422_i2c_is_nak(int err)
{
	return err == -ENXIO || err == -EREMOTEIO || err == -EIO;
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

	if (bus->ready && !ex->repeated && ktime_ms_delta(ktime_get(), due) >= RESTART_MS) {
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

	if (ex->once && ex->error != -ENXIO) {
		dlpc4422_count(link, DLPC4422_BUS_ERRORS);
		return dlpc_fail(res, -ECOMM, "the I2C adapter gave %pe", ERR_PTR(ex->error));
	}

	if (dlpc4422_i2c_is_nak(ex->error)) {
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
 * while the chip is busy, so other devices get their turn.
 */
static int dlpc4422_i2c_exchange(struct dlpc4422_link *link, struct dlpc4422_exchange *ex,
				 struct dlpc_result *res)
{
	unsigned int ms = FIRST_PAUSE_MS;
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
		ret = dlpc4422_i2c_pause(link, NULL, &ms, res);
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
		.split = !link->dialect.restart || prefix + len > bus->max_combined,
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

static void dlpc4422_i2c_heed_quirks(struct dlpc4422_link *link, struct dlpc4422_i2c *bus)
{
	static const struct i2c_adapter_quirks none;
	const struct i2c_adapter_quirks *quirks = bus->client->adapter->quirks ?: &none;
	const bool combined = quirks->flags & I2C_AQ_COMB;

	bus->max_write = quirks->max_write_len ?: UINT_MAX;
	bus->max_combined = combined && quirks->max_comb_2nd_msg_len ?
				    quirks->max_comb_2nd_msg_len :
				    UINT_MAX;
	link->max_read = min_not_zero(link->max_read, (unsigned int)quirks->max_read_len);
	link->can_restart = !(quirks->flags & I2C_AQ_NO_REP_START) &&
			    (combined ? quirks->max_comb_1st_msg_len : quirks->max_num_msgs) != 1;
}

static int devm_dlpc4422_i2c_get_ready(struct dlpc4422_link *link, struct dlpc4422_i2c *bus)
{
	struct device *dev = &bus->client->dev;
	int irq, ret;

	bus->ready = devm_gpiod_get_optional(dev, "ready", GPIOD_IN);
	if (IS_ERR(bus->ready))
		return dev_err_probe(dev, PTR_ERR(bus->ready), "cannot get ready-gpios\n");
	link->handshake = bus->ready ? DLPC4422_BY_READY_POLL : DLPC4422_BY_NAK;
	if (!bus->ready)
		return 0;

	irq = gpiod_to_irq(bus->ready);
	if (irq < 0)
		return irq == -EPROBE_DEFER ? irq : 0;

	ret = devm_request_any_context_irq(dev, irq, dlpc4422_i2c_irq,
					   gpiod_is_active_low(bus->ready) ? IRQF_TRIGGER_FALLING :
									     IRQF_TRIGGER_RISING,
					   dev_name(dev), link);
	if (ret < 0)
		return dev_err_probe(dev, ret, "cannot get the interrupt of ready-gpios\n");
	link->handshake = DLPC4422_BY_READY_IRQ;
	return 0;
}

static int dlpc4422_i2c_probe(struct i2c_client *client)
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
	dlpc4422_i2c_heed_quirks(link, bus);
	ret = devm_dlpc4422_i2c_get_ready(link, bus);
	if (ret)
		return ret;
	return devm_dlpc4422_register(link);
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
		.name = "dlpc4422",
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
