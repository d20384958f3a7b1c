/* SPDX-License-Identifier: GPL-2.0-only */
/* Bytes to and from a DLPC200, paced by its ACK line. */
#ifndef DLPC200_BUS_H
#define DLPC200_BUS_H

#include <linux/completion.h>
#include <linux/spi/spi.h>

/* What ACK did during a command. Without an interrupt, seeing nothing proves nothing. */
enum dlpc200_ack {
	DLPC200_ACK_UNKNOWN,
	DLPC200_ACK_WORKING,
	DLPC200_ACK_STUCK,
};

/* A message that is prepared once and sent many times */
struct dlpc200_prepared {
	struct spi_message message;
	struct spi_transfer transfer;
};

/**
 * struct dlpc200_bus - The wires to one chip; protected by the device's lock
 * @spi: the SPI device
 * @ack: active while the chip is busy
 * @irq: the interrupt for its becoming ready, or 0
 * @ready: completed by that interrupt
 * @watching: that interrupt stays enabled between waits
 * @ack_moved: ACK was seen active, or to end being so; set by the interrupt too
 * @ack_delay_us: how long ACK may take to rise after a byte
 * @cs_per_byte: chip select rises after every byte
 * @reverse: each byte's bits are reversed, both ways
 * @host_reverses: the device tree leaves that to the SPI host
 * @prepared_for: the SPI mode that the prepared messages are good for
 * @locked: the SPI bus is ours, so that chip select can stay low between messages
 * @selected: it is low now
 * @waited_us: adds up the time for which the chip was seen to stay busy
 * @tx: a DMA-safe buffer
 * @rx: another
 * @byte: messages of one byte: [0] leaves the chip selected and [1] does not
 * @opening: a burst of the bytes that open any packet, if the host takes that many
 * @closing: likewise one that fetches the shortest response, and deselects
 */
struct dlpc200_bus {
	struct spi_device *spi;
	struct gpio_desc *ack;
	int irq;
	struct completion ready;
	bool watching;
	bool ack_moved;
	u32 ack_delay_us;
	bool cs_per_byte;
	bool reverse;
	bool host_reverses;
	u32 prepared_for;
	bool locked;
	bool selected;
	u32 waited_us;
	u8 *tx;
	u8 *rx;
	struct dlpc200_prepared byte[2];
	struct dlpc200_prepared opening;
	struct dlpc200_prepared closing;
};

int devm_dlpc200_bus_init(struct dlpc200_bus *bus, struct spi_device *spi);
u32 dlpc200_bus_settings(const struct dlpc200_bus *bus);
int dlpc200_bus_configure(struct dlpc200_bus *bus, u32 settings);
int dlpc200_bus_busy(const struct dlpc200_bus *bus);
int dlpc200_bus_wait(struct dlpc200_bus *bus, unsigned int timeout_ms);
void dlpc200_bus_watch_ack(struct dlpc200_bus *bus);
enum dlpc200_ack dlpc200_bus_judge_ack(struct dlpc200_bus *bus);
int dlpc200_bus_exchange(struct dlpc200_bus *bus, const u8 *tx, u8 *rx, unsigned int len, bool last,
			 unsigned int timeout_ms);
void dlpc200_bus_release(struct dlpc200_bus *bus);

#endif
