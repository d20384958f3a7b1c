// SPDX-License-Identifier: GPL-2.0-only
/*
 * The simulated SPI host. It is a GPIO controller too: the DLPC200 on chip
 * select n has its ACK on line 2n, its reset on line 2n + 1, its light on 8 + n,
 * its interlock on 12 + n, and the host's triggers on 16 + n (in) and 20 + n (out).
 */
#include <linux/delay.h>
#include <linux/gpio/machine.h>
#include <linux/mod_devicetable.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "dlpc200/dlpc200.h"

#define SIM_SPI_CHIPS 4
#define DLPC200_MAX_HZ 5000000

/* Like a host with DMA, it sleeps through a long transfer, and wakes this early. */
#define WAKE_EARLY_NS (40 * NSEC_PER_USEC)

static bool wire_time;
module_param(wire_time, bool, 0644);
MODULE_PARM_DESC(wire_time, "SPI transfers take as long as on a real wire");

static unsigned int setup_ns;
module_param(setup_ns, uint, 0644);
MODULE_PARM_DESC(setup_ns, "With wire_time: what each SPI transfer takes on top");

static unsigned int max_transfer = UINT_MAX;
module_param(max_transfer, uint, 0644);
MODULE_PARM_DESC(max_transfer, "The longest SPI transfer that the host takes, in bytes");

/**
 * struct sim_spi - The host
 * @chips: by chip select
 * @labels: likewise
 * @lines: its GPIO lines
 * @selected: the chip select that is active, or -1
 * @late_polarity: the clock gets its polarity only after the chip was selected
 * @clock_high: the level at which the clock idles
 * @slipped: the selected chip has seen the clock move to its polarity
 */
struct sim_spi {
	struct sim200 *chips[SIM_SPI_CHIPS];
	const char *labels[SIM_SPI_CHIPS];
	struct sim_line *lines[6 * SIM_SPI_CHIPS];
	int selected;
	bool late_polarity;
	bool clock_high;
	bool slipped;
};

static size_t sim_spi_max_transfer(struct spi_device *spi)
{
	return READ_ONCE(max_transfer) ?: 1;
}

static void sim_spi_set_cs(struct spi_device *spi, bool level)
{
	struct sim_spi *bus = spi_controller_get_devdata(spi->controller);
	const int cs = spi_get_chipselect(spi, 0);

	if (level)
		bus->slipped = false;
	if (level && bus->chips[cs])
		sim200_deselect(bus->chips[cs]);
	if (!level && bus->selected >= 0 && bus->selected != cs && bus->chips[bus->selected]) {
		struct sim_chip *other = &bus->chips[bus->selected]->chip;

		mutex_lock(&other->lock);
		sim_breach(other, "still selected while another device used the bus");
		mutex_unlock(&other->lock);
	}
	if (!level || bus->selected == cs)
		bus->selected = level ? -1 : cs;
}

/* Waits for a point in time, so that the simulator's own work does not add to it. */
static void sim_spi_wait(ktime_t end)
{
	ktime_t wake = end - WAKE_EARLY_NS;

	if (wake - ktime_get() > WAKE_EARLY_NS) {
		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&wake, HRTIMER_MODE_ABS);
	}
	while (ktime_get() < end)
		cpu_relax();
}

/* The chip takes that edge for a bit until it is deselected. Only a lone zero survives this. */
static void sim_spi_set_polarity(struct sim_spi *bus, const struct spi_device *spi,
				 struct sim200 *sim, const struct spi_transfer *xfer)
{
	const bool high = spi->mode & SPI_CPOL;
	const bool moves = bus->late_polarity && high != bus->clock_high;
	const u8 *tx = xfer->tx_buf;

	if (sim && (bus->slipped || (moves && (xfer->len > 1 || (tx && *tx))))) {
		mutex_lock(&sim->chip.lock);
		sim_breach(&sim->chip,
			   "bytes came one bit late, as the clock changed its polarity");
		mutex_unlock(&sim->chip.lock);
	}
	bus->slipped |= moves;
	bus->clock_high = high;
}

static int sim_spi_transfer(struct spi_controller *host, struct spi_device *spi,
			    struct spi_transfer *xfer)
{
	struct sim_spi *bus = spi_controller_get_devdata(host);
	struct sim200 *sim = bus->chips[spi_get_chipselect(spi, 0)];
	const u32 byte_ns = wire_time ? BITS_PER_BYTE * (NSEC_PER_SEC / xfer->speed_hz) : 0;
	const ktime_t start = ktime_get() + (byte_ns ? setup_ns : 0);
	int ret = 0;

	if (xfer->len > sim_spi_max_transfer(spi))
		return -EMSGSIZE;

	sim_spi_set_polarity(bus, spi, sim, xfer);
	if (sim && xfer->speed_hz > DLPC200_MAX_HZ) {
		mutex_lock(&sim->chip.lock);
		sim_breach(&sim->chip, "the clock ran at %u Hz", xfer->speed_hz);
		mutex_unlock(&sim->chip.lock);
	}
	if (sim)
		ret = sim200_transfer(sim, xfer->tx_buf, xfer->rx_buf, xfer->len, start, byte_ns);
	else if (xfer->rx_buf)
		memset(xfer->rx_buf, 0xff, xfer->len);

	if (byte_ns)
		sim_spi_wait(start + (u64)xfer->len * byte_ns);
	return ret;
}

static int sim_spi_add_chip(struct device *dev, struct sim_spi *bus, u32 cs, const char *label,
			    const struct fwnode_handle *node)
{
	struct sim200 *sim;

	if (cs >= SIM_SPI_CHIPS || bus->chips[cs])
		return dev_err_probe(dev, -EINVAL, "chip select %u is taken or too high\n", cs);

	sim = devm_sim200_alloc(dev);
	if (IS_ERR(sim))
		return PTR_ERR(sim);
	bus->chips[cs] = sim;
	bus->labels[cs] = label ?: devm_kasprintf(dev, GFP_KERNEL, "%s.%u", dev_name(dev), cs);
	bus->lines[2 * cs] = &sim->ack;
	bus->lines[2 * cs + 1] = &sim->reset;
	bus->lines[2 * SIM_SPI_CHIPS + cs] = sim_light_wire(&sim->chip.light, node);
	bus->lines[3 * SIM_SPI_CHIPS + cs] = &sim->chip.light.interlock;
	bus->lines[4 * SIM_SPI_CHIPS + cs] = &sim->chip.camera.in;
	bus->lines[5 * SIM_SPI_CHIPS + cs] = &sim->chip.camera.out;
	return bus->labels[cs] ? 0 : -ENOMEM;
}

static int sim_spi_add_described(struct device *dev, struct sim_spi *bus)
{
	struct fwnode_handle *child;
	int ret;

	device_for_each_child_node(dev, child) {
		const char *label = NULL;
		u32 cs;

		if (fwnode_property_match_string(child, "compatible", "ti,dlpc200") < 0)
			continue;
		fwnode_property_read_string(child, "label", &label);
		ret = fwnode_property_read_u32(child, "reg", &cs);
		if (!ret)
			ret = sim_spi_add_chip(dev, bus, cs, label, child);
		if (ret) {
			fwnode_handle_put(child);
			return ret;
		}
	}
	return 0;
}

/* Without a device tree there is one chip, described here. */
#define DEFAULT_LABEL "dlpc200-sim"

static const struct property_entry default_properties[] = {
	PROPERTY_ENTRY_STRING("label", DEFAULT_LABEL),
	{},
};

static const struct software_node default_node = {
	.name = DEFAULT_LABEL,
	.properties = default_properties,
};

static struct gpiod_lookup_table default_lines = {
	.table = { GPIO_LOOKUP("dlpc-sim-spi", 0, "ack", GPIO_ACTIVE_HIGH),
		   GPIO_LOOKUP("dlpc-sim-spi", 1, "reset", GPIO_ACTIVE_LOW),
		   {} },
};

static void sim_spi_unwire(void *table)
{
	gpiod_remove_lookup_table(table);
}

static int sim_spi_add_default(struct device *dev, struct spi_controller *host)
{
	struct spi_board_info info = {
		.modalias = "dlpc200",
		.max_speed_hz = DLPC200_MAX_HZ,
		.swnode = &default_node,
	};
	const char *name = "spi-" DEFAULT_LABEL;
	int ret;

	/* The lines must be there for the probe, so the device's name has to be foreseen. */
	if (!DLPC_SPI_NAMED_BY_NODE)
		name = devm_kasprintf(dev, GFP_KERNEL, "%s.0", dev_name(&host->dev));
	if (!name)
		return -ENOMEM;
	default_lines.dev_id = name;
	gpiod_add_lookup_table(&default_lines);
	ret = devm_add_action_or_reset(dev, sim_spi_unwire, &default_lines);
	if (ret)
		return ret;
	return spi_new_device(host, &info) ? 0 : -ENODEV;
}

static int sim_spi_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct spi_controller *host;
	struct sim_spi *bus;
	unsigned int cs;
	int ret;

	host = dlpc_spi_alloc_host(dev, sizeof(*bus));
	if (!host)
		return -ENOMEM;
	bus = spi_controller_get_devdata(host);
	bus->selected = -1;
	bus->late_polarity = device_property_read_bool(dev, "dlpc,late-polarity");
	platform_set_drvdata(pdev, bus);

	ret = dev_fwnode(dev) ? sim_spi_add_described(dev, bus) :
				sim_spi_add_chip(dev, bus, 0, DEFAULT_LABEL, NULL);
	if (ret)
		return ret;
	ret = PTR_ERR_OR_ZERO(devm_sim_gpio_add(dev, bus->lines, ARRAY_SIZE(bus->lines)));
	for (cs = 0; cs < SIM_SPI_CHIPS && !ret; cs++)
		if (bus->chips[cs])
			ret = devm_sim200_add(dev, bus->chips[cs], bus->labels[cs]);
	if (ret)
		return ret;

	host->dev.of_node = dev->of_node;
	host->bus_num = -1;
	host->num_chipselect = SIM_SPI_CHIPS;
	/* Like the hosts of most boards, it cannot send the lowest bit first. */
	host->mode_bits = SPI_CPOL | SPI_CPHA;
	host->bits_per_word_mask = SPI_BPW_MASK(8);
	host->min_speed_hz = 1000;
	host->max_speed_hz = 50000000;
	host->set_cs = sim_spi_set_cs;
	host->transfer_one = sim_spi_transfer;
	host->max_transfer_size = sim_spi_max_transfer;
	ret = devm_spi_register_controller(dev, host);
	if (ret || dev_fwnode(dev))
		return ret;
	return sim_spi_add_default(dev, host);
}

/* This runs after the drivers' own shutdown, and the log is all that outlasts it. */
static void sim_spi_shutdown(struct platform_device *pdev)
{
	const struct sim_spi *bus = platform_get_drvdata(pdev);
	unsigned int cs;

	for (cs = 0; cs < SIM_SPI_CHIPS; cs++)
		if (bus->chips[cs])
			pr_notice("dlpc-sim: %s: shut down parked=%d light=%d\n", bus->labels[cs],
				  bus->chips[cs]->set.parked,
				  sim_light_shines(&bus->chips[cs]->chip.light));
}

static const struct of_device_id sim_spi_of_match[] = { { .compatible = "dlpc,sim-spi" }, {} };
MODULE_DEVICE_TABLE(of, sim_spi_of_match);

struct platform_driver sim_spi_driver = {
	.probe = sim_spi_probe,
	.shutdown = sim_spi_shutdown,
	.driver = {
		.name = "dlpc-sim-spi",
		.of_match_table = sim_spi_of_match,
	},
};
