// SPDX-License-Identifier: GPL-2.0-only
/*
 * A simulated DLPC200 as bare pins, for the kernel's spi-gpio to clock. Unlike
 * behind the simulated host, a wrong mode or order of bits shows here.
 */
#include <linux/bitrev.h>
#include <linux/mod_devicetable.h>
#include <linux/property.h>

#include "dlpc200/dlpc200.h"

enum sim_pin {
	PIN_ACK,
	PIN_RESET,
	PIN_CLOCK,
	PIN_MOSI,
	PIN_MISO,
	PIN_SELECT,
	PIN_COUNT,
};

#define MODE_CPHA BIT(0)
#define MODE_CPOL BIT(1)

/**
 * struct sim_pins - The chip's shift registers; the host's bus lock protects them
 * @sim: the chip
 * @clock: the host's clock
 * @mosi: its data
 * @miso: the chip's data
 * @select: chip select, active low
 * @lines: all of them, by enum sim_pin
 * @mode: a knob: the chip's SPI mode, 0 to 3
 * @lsb_first: a knob: it takes and gives the lowest bit first
 * @was_high: the clock's level before the latest write
 * @bits: how many bits of this byte have come
 * @in: those bits
 * @out: the level of MISO
 */
struct sim_pins {
	struct sim200 *sim;
	struct sim_line clock;
	struct sim_line mosi;
	struct sim_line miso;
	struct sim_line select;
	struct sim_line *lines[PIN_COUNT];
	u32 mode;
	u32 lsb_first;
	bool was_high;
	unsigned int bits;
	u8 in;
	bool out;
};

static u8 sim_pins_order(const struct sim_pins *pins, u8 byte)
{
	return pins->lsb_first ? bitrev8(byte) : byte;
}

static void sim_pins_give_bit(struct sim_pins *pins)
{
	pins->out = sim_pins_order(pins, READ_ONCE(pins->sim->miso)) & (0x80 >> pins->bits);
}

static void sim_pins_take_bit(struct sim_pins *pins)
{
	u8 byte;

	pins->in = pins->in << 1 | pins->mosi.level;
	if (++pins->bits < BITS_PER_BYTE)
		return;
	pins->bits = 0;
	byte = sim_pins_order(pins, pins->in);
	/* Pins show no transfers, so each byte counts as one and needs its look at ACK. */
	sim200_transfer(pins->sim, &byte, NULL, 1, ktime_get(), 0);
}

static void sim_pins_clock(struct sim_line *line, bool level)
{
	struct sim_pins *pins = container_of(line, struct sim_pins, clock);
	const bool leading = level != !!(pins->mode & MODE_CPOL);
	const bool edge = level != pins->was_high;

	pins->was_high = level;
	if (!edge || pins->select.level)
		return;
	if (leading != !!(pins->mode & MODE_CPHA))
		sim_pins_take_bit(pins);
	else
		sim_pins_give_bit(pins);
}

static void sim_pins_select(struct sim_line *line, bool level)
{
	struct sim_pins *pins = container_of(line, struct sim_pins, select);

	if (level) {
		pins->bits = 0;
		sim200_deselect(pins->sim);
	} else if (!(pins->mode & MODE_CPHA)) {
		sim_pins_give_bit(pins);
	}
}

/* The level is kept in the line, and counts only at an edge of the clock. */
static void sim_pins_mosi(struct sim_line *line, bool level)
{
}

static bool sim_pins_miso(struct sim_line *line)
{
	return container_of(line, struct sim_pins, miso)->out;
}

static int sim_pins_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const char *label = dev_name(dev);
	struct sim_pins *pins;
	int ret;

	pins = devm_kzalloc(dev, sizeof(*pins), GFP_KERNEL);
	if (!pins)
		return -ENOMEM;
	pins->sim = devm_sim200_alloc(dev);
	if (IS_ERR(pins->sim))
		return PTR_ERR(pins->sim);

	pins->clock.set = sim_pins_clock;
	pins->mosi.set = sim_pins_mosi;
	pins->miso.get = sim_pins_miso;
	pins->select.set = sim_pins_select;
	pins->select.level = true;
	pins->lines[PIN_ACK] = &pins->sim->ack;
	pins->lines[PIN_RESET] = &pins->sim->reset;
	pins->lines[PIN_CLOCK] = &pins->clock;
	pins->lines[PIN_MOSI] = &pins->mosi;
	pins->lines[PIN_MISO] = &pins->miso;
	pins->lines[PIN_SELECT] = &pins->select;
	ret = PTR_ERR_OR_ZERO(devm_sim_gpio_add(dev, pins->lines, PIN_COUNT));
	if (ret)
		return ret;

	device_property_read_string(dev, "label", &label);
	ret = devm_sim200_add(dev, pins->sim, label);
	if (ret)
		return ret;
	debugfs_create_u32("spi_mode", 0600, pins->sim->chip.dir, &pins->mode);
	debugfs_create_u32("lsb_first", 0600, pins->sim->chip.dir, &pins->lsb_first);
	return 0;
}

static const struct of_device_id sim_pins_of_match[] = {
	{ .compatible = "dlpc,sim-dlpc200-pins" },
	{},
};
MODULE_DEVICE_TABLE(of, sim_pins_of_match);

struct platform_driver sim_spi_pins_driver = {
	.probe = sim_pins_probe,
	.driver = {
		.name = "dlpc-sim-spi-pins",
		.of_match_table = sim_pins_of_match,
	},
};
