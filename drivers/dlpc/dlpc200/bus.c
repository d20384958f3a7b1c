// SPDX-License-Identifier: GPL-2.0-only
#include <linux/bitrev.h>
#include <linux/delay.h>
#include <linux/dlpc.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/property.h>

#include "../compat.h"
#include "bus.h"
#include "packet.h"

#define DLPC200_MAX_HZ 5000000
#define MAX_ACK_DELAY_US 1000

/* About what an interrupt and two context switches cost on a small board */
#define SPIN_US 25
/* After this long, other devices get the SPI bus even in the middle of a packet. */
#define HOLD_US 1000
/* Without an interrupt, ACK is polled at an eighth of the time waited so far. */
#define MIN_POLL_US 20
/* With one it is polled too, so that a missed edge costs no more than this. */
#define MAX_POLL_US 50000
/* An interrupt usually takes less than this, even from an expander on I2C. */
#define IRQ_LATENCY_US 2000
/* One that has not come after ten times as long is taken not to come. */
#define EDGE_MS 20

/**
 * dlpc200_bus_busy() - Look at ACK
 * @bus: the wires
 *
 * Return: 1 while the chip is busy, 0, or a negative errno.
 */
int dlpc200_bus_busy(const struct dlpc200_bus *bus)
{
	return gpiod_get_value_cansleep(bus->ack);
}

/**
 * dlpc200_bus_release() - Deselect the chip and let other devices use the SPI bus
 * @bus: the wires
 */
void dlpc200_bus_release(struct dlpc200_bus *bus)
{
	if (bus->selected) {
		struct spi_transfer nothing = {};
		struct spi_message message;

		/* The SPI core deselects after a failure too, so there is none to handle. */
		spi_message_init_with_transfers(&message, &nothing, 1);
		spi_sync_locked(bus->spi, &message);
		bus->selected = false;
	}
	if (bus->locked) {
		spi_bus_unlock(bus->spi->controller);
		bus->locked = false;
	}
}

static irqreturn_t dlpc200_ack_irq(int irq, void *data)
{
	struct dlpc200_bus *bus = data;

	WRITE_ONCE(bus->ack_moved, true);
	complete(&bus->ready);
	return IRQ_HANDLED;
}

static int dlpc200_sleep_while_busy(struct dlpc200_bus *bus, ktime_t start, unsigned int timeout_ms)
{
	const u32 before_us = bus->waited_us;

	for (;;) {
		const s64 waited_us = ktime_us_delta(ktime_get(), start);
		const unsigned int poll_us = clamp_t(s64, waited_us >> 3, MIN_POLL_US, MAX_POLL_US);
		int busy;

		reinit_completion(&bus->ready);
		busy = dlpc200_bus_busy(bus);
		if (busy <= 0)
			return busy;
		bus->waited_us = before_us + waited_us;
		if (waited_us >= (s64)timeout_ms * USEC_PER_MSEC)
			return -ETIMEDOUT;
		if (waited_us > HOLD_US)
			dlpc200_bus_release(bus);

		if (bus->irq)
			wait_for_completion_timeout(&bus->ready, usecs_to_jiffies(poll_us));
		else
			usleep_range(poll_us, poll_us + poll_us / 2);
	}
}

static int dlpc200_wait_while_busy(struct dlpc200_bus *bus, unsigned int timeout_ms)
{
	const bool needs_irq = bus->irq && !bus->watching;
	const ktime_t start = ktime_get();
	int ret;

	WRITE_ONCE(bus->ack_moved, true);
	do {
		ret = dlpc200_bus_busy(bus);
		if (ret <= 0)
			return ret;
		cpu_relax();
	} while (ktime_before(ktime_get(), ktime_add_us(start, SPIN_US)));

	/* Left on, it could fire for every one of the 100,000 bytes of a plane. */
	if (needs_irq)
		enable_irq(bus->irq);
	ret = dlpc200_sleep_while_busy(bus, start, timeout_ms);
	if (needs_irq)
		disable_irq_nosync(bus->irq);
	return ret;
}

static int dlpc200_bus_failed(const struct dlpc200_bus *bus, int err)
{
	dev_err_ratelimited(&bus->spi->dev, "SPI or GPIO failure: %pe\n", ERR_PTR(err));
	return -EREMOTEIO;
}

/**
 * dlpc200_bus_wait() - Wait until the chip is ready
 * @bus: the wires
 * @timeout_ms: how long it may stay busy
 *
 * Return: 0, -ETIMEDOUT, or -EREMOTEIO if the line cannot be read.
 */
int dlpc200_bus_wait(struct dlpc200_bus *bus, unsigned int timeout_ms)
{
	int ret = dlpc200_bus_busy(bus);

	if (ret > 0)
		ret = dlpc200_wait_while_busy(bus, timeout_ms);
	return ret && ret != -ETIMEDOUT ? dlpc200_bus_failed(bus, ret) : ret;
}

/**
 * dlpc200_bus_watch_ack() - Begin to look out for any activity on ACK
 * @bus: the wires, with the chip idle
 *
 * A pulse may be over before the host looks, so only the interrupt sees them all.
 */
void dlpc200_bus_watch_ack(struct dlpc200_bus *bus)
{
	bus->watching = true;
	if (bus->irq) {
		/* An edge from while it was disabled is delivered now. */
		enable_irq(bus->irq);
		fsleep(IRQ_LATENCY_US);
	}
	reinit_completion(&bus->ready);
	WRITE_ONCE(bus->ack_moved, false);
}

/**
 * dlpc200_bus_judge_ack() - End dlpc200_bus_watch_ack()
 * @bus: the wires, over which a command has gone since
 *
 * Return: what ACK was seen to do.
 */
enum dlpc200_ack dlpc200_bus_judge_ack(struct dlpc200_bus *bus)
{
	bus->watching = false;
	if (!bus->irq)
		return DLPC200_ACK_UNKNOWN;

	if (!READ_ONCE(bus->ack_moved))
		wait_for_completion_timeout(&bus->ready, msecs_to_jiffies(EDGE_MS));
	disable_irq(bus->irq);
	return bus->ack_moved ? DLPC200_ACK_WORKING : DLPC200_ACK_STUCK;
}

static int dlpc200_transfer_anew(struct dlpc200_bus *bus, unsigned int len, bool deselect)
{
	struct spi_transfer transfer = {
		.tx_buf = bus->tx,
		.rx_buf = bus->rx,
		.len = len,
		.cs_change = !deselect,
	};
	struct spi_message message;

	spi_message_init_with_transfers(&message, &transfer, 1);
	return spi_sync_locked(bus->spi, &message);
}

static int dlpc200_transfer(struct dlpc200_bus *bus, unsigned int len, bool deselect)
{
	struct dlpc200_prepared *usual = &bus->byte[deselect];

	if (len > 1)
		usual = deselect ? &bus->closing : &bus->opening;
	if (len != usual->transfer.len || bus->spi->mode != bus->prepared_for)
		return dlpc200_transfer_anew(bus, len, deselect);
	return spi_sync_locked(bus->spi, &usual->message);
}

static __always_inline void dlpc200_copy(const struct dlpc200_bus *bus, u8 *to, const u8 *from,
					 unsigned int len)
{
	if (bus->reverse) {
		while (len--)
			to[len] = bitrev8(from[len]);
	} else if (len == 1) {
		/* A plane makes 100,000 of these. */
		*to = *from;
	} else {
		memcpy(to, from, len);
	}
}

/**
 * dlpc200_bus_exchange() - Wait until the chip is ready, then make one transfer
 * @bus: the wires
 * @tx: what to send
 * @rx: what came back
 * @len: the most bytes to send, up to DLPC200_MAX_PACKET; the host may take fewer
 * @last: release the bus once all @len have gone; otherwise it is kept for the next
 * @timeout_ms: how long the chip may stay busy
 *
 * Return: the bytes sent, -ETIMEDOUT if the chip stayed busy, or -EREMOTEIO if
 * the SPI host or the GPIO line failed. The bus may then still be held.
 */
int dlpc200_bus_exchange(struct dlpc200_bus *bus, const u8 *tx, u8 *rx, unsigned int len, bool last,
			 unsigned int timeout_ms)
{
	const unsigned int part = len > 1 ? min_t(size_t, len, spi_max_transfer_size(bus->spi)) : 1;
	const bool deselect = bus->cs_per_byte || (last && part == len);
	int ret;

	ret = dlpc200_bus_wait(bus, timeout_ms);
	if (ret)
		return ret;

	if (!bus->locked)
		spi_bus_lock(bus->spi->controller);
	bus->locked = true;
	dlpc200_copy(bus, bus->tx, tx, part);
	ret = dlpc200_transfer(bus, part, deselect);
	dlpc200_copy(bus, rx, bus->rx, part);
	bus->selected = !deselect;
	if (ret)
		return dlpc200_bus_failed(bus, ret);
	if (last && part == len)
		dlpc200_bus_release(bus);

	if (bus->ack_delay_us)
		fsleep(bus->ack_delay_us);
	return part;
}

/**
 * dlpc200_bus_settings() - Tell how bytes go over the wires
 * @bus: the wires
 *
 * Return: a combination of DLPC_LINK_*.
 */
u32 dlpc200_bus_settings(const struct dlpc200_bus *bus)
{
	const u32 mode = bus->spi->mode;

	return (mode & SPI_CPHA ? DLPC_LINK_CPHA : 0) | (mode & SPI_CPOL ? DLPC_LINK_CPOL : 0) |
	       (bus->reverse != bus->host_reverses ? DLPC_LINK_LSB_FIRST : 0) |
	       (bus->cs_per_byte ? DLPC_LINK_CS_PER_BYTE : 0);
}

/**
 * dlpc200_bus_configure() - Change how bytes go over the wires
 * @bus: the wires, released
 * @settings: a combination of DLPC_LINK_*
 *
 * Return: 0, or a negative errno if the host refuses; nothing has changed then.
 */
int dlpc200_bus_configure(struct dlpc200_bus *bus, u32 settings)
{
	struct spi_device *spi = bus->spi;
	const u32 before = spi->mode;
	int ret;

	/* Some hosts' set-up moves the clock, which a selected neighbour would take for a bit. */
	spi_bus_lock(spi->controller);
	spi->mode &= ~SPI_MODE_X_MASK;
	spi->mode |= settings & DLPC_LINK_CPHA ? SPI_CPHA : 0;
	spi->mode |= settings & DLPC_LINK_CPOL ? SPI_CPOL : 0;
	ret = spi_setup(spi);
	if (ret)
		spi->mode = before;
	spi_bus_unlock(spi->controller);
	if (ret)
		return ret;

	bus->reverse = !!(settings & DLPC_LINK_LSB_FIRST) != bus->host_reverses;
	bus->cs_per_byte = settings & DLPC_LINK_CS_PER_BYTE;
	return 0;
}

static void dlpc200_unprepare_message(void *message)
{
	spi_unoptimize_message(message);
}

static int dlpc200_prepare_message(struct dlpc200_bus *bus, struct dlpc200_prepared *usual,
				   unsigned int len, bool deselect)
{
	int ret;

	if (len > spi_max_transfer_size(bus->spi))
		return 0;
	usual->transfer.tx_buf = bus->tx;
	usual->transfer.rx_buf = bus->rx;
	usual->transfer.len = len;
	usual->transfer.cs_change = !deselect;
	spi_message_init_with_transfers(&usual->message, &usual->transfer, 1);

	ret = spi_optimize_message(bus->spi, &usual->message);
	if (ret)
		return ret;
	return devm_add_action_or_reset(&bus->spi->dev, dlpc200_unprepare_message, &usual->message);
}

static int dlpc200_prepare_messages(struct dlpc200_bus *bus)
{
	const struct {
		struct dlpc200_prepared *usual;
		unsigned int len;
		bool deselect;
	} messages[] = {
		{ .usual = &bus->byte[0], .len = 1 },
		{ .usual = &bus->byte[1], .len = 1, .deselect = true },
		{ .usual = &bus->opening, .len = DLPC200_DATA + 1 },
		{ .usual = &bus->closing, .len = DLPC200_MIN_RESPONSE + 1, .deselect = true },
	};
	unsigned int i;
	int ret;

	bus->prepared_for = bus->spi->mode;
	for (i = 0; i < ARRAY_SIZE(messages); i++) {
		ret = dlpc200_prepare_message(bus, messages[i].usual, messages[i].len,
					      messages[i].deselect);
		if (ret)
			return ret;
	}
	return 0;
}

static int dlpc200_request_irq(struct dlpc200_bus *bus)
{
	const unsigned long edge = gpiod_is_active_low(bus->ack) ? IRQF_TRIGGER_RISING :
								   IRQF_TRIGGER_FALLING;
	struct device *dev = &bus->spi->dev;
	const int irq = gpiod_to_irq(bus->ack);
	int ret;

	if (irq <= 0)
		return irq == -EPROBE_DEFER ? irq : 0;

	ret = devm_request_any_context_irq(dev, irq, dlpc200_ack_irq, edge | IRQF_NO_AUTOEN,
					   dev_name(dev), bus);
	if (ret < 0)
		dev_warn(dev, "polling ACK, whose interrupt cannot be had: %pe\n", ERR_PTR(ret));
	else
		bus->irq = irq;
	return 0;
}

/**
 * devm_dlpc200_bus_init() - Take the wires; nothing is sent
 * @bus: zeroed
 * @spi: the SPI device
 *
 * Return: 0 or a negative errno.
 */
int devm_dlpc200_bus_init(struct dlpc200_bus *bus, struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	int ret;

	bus->spi = spi;
	init_completion(&bus->ready);
	bus->cs_per_byte = device_property_read_bool(dev, "ti,cs-per-byte");
	bus->reverse = device_property_read_bool(dev, "ti,lsb-first");
	bus->host_reverses = spi->mode & SPI_LSB_FIRST;
	if (bus->reverse && bus->host_reverses)
		return dev_err_probe(dev, -EINVAL,
				     "ti,lsb-first and spi-lsb-first undo each other\n");
	device_property_read_u32(dev, "ti,ack-delay-us", &bus->ack_delay_us);
	if (bus->ack_delay_us > MAX_ACK_DELAY_US)
		return dev_err_probe(dev, -EINVAL, "ti,ack-delay-us is above %d\n",
				     MAX_ACK_DELAY_US);

	bus->ack = devm_gpiod_get(dev, "ack", GPIOD_IN);
	if (IS_ERR(bus->ack))
		return dev_err_probe(dev, PTR_ERR(bus->ack), "cannot get ack-gpios\n");

	spi->bits_per_word = 8;
	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, (u32)DLPC200_MAX_HZ);
	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(dev, ret, "the SPI host refuses these settings\n");

	bus->tx = devm_kzalloc(dev, DLPC200_MAX_PACKET, GFP_KERNEL);
	bus->rx = devm_kzalloc(dev, DLPC200_MAX_PACKET, GFP_KERNEL);
	if (!bus->tx || !bus->rx)
		return -ENOMEM;

	ret = dlpc200_prepare_messages(bus);
	if (ret)
		return ret;
	return dlpc200_request_irq(bus);
}
