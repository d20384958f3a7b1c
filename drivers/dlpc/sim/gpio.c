// SPDX-License-Identifier: GPL-2.0-only
/* The GPIO chip of a simulated bus, with real interrupts. */
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/property.h>

#include "sim.h"

struct sim_gpio {
	struct gpio_chip chip;
	struct sim_line *const *lines;
	unsigned long unmasked;
	unsigned long rising;
	unsigned long falling;
};

static int sim_gpio_get(struct gpio_chip *chip, unsigned int offset)
{
	const struct sim_gpio *gpio = gpiochip_get_data(chip);
	struct sim_line *line = gpio->lines[offset];

	might_sleep_if(chip->can_sleep);
	if (!line)
		return 0;
	if (READ_ONCE(line->unreadable))
		return -EIO;
	return line->get ? line->get(line) : READ_ONCE(line->level);
}

static void sim_line_follow(struct sim_line *line)
{
	WRITE_ONCE(line->level, line->floating ? line->pull : line->driven);
	line->set(line, line->level);
}

/* Like a regmap, it updates its cache first, and sends nothing that the cache holds already. */
static int sim_gpio_write(struct sim_line *line, bool level)
{
	if (!line || !line->set)
		return -EINVAL;
	if (READ_ONCE(line->broken))
		return -EIO;

	if (level != line->driven && (line->stale || sim_countdown(&line->lost_at))) {
		line->stale = true;
	} else {
		line->stale = false;
		line->driven = level;
	}
	sim_line_follow(line);
	return 0;
}

static DLPC_GPIO_SET_TYPE sim_gpio_set(struct gpio_chip *chip, unsigned int offset, int value)
{
	const struct sim_gpio *gpio = gpiochip_get_data(chip);

	return (DLPC_GPIO_SET_TYPE)sim_gpio_write(gpio->lines[offset], value);
}

/* As on pinctrl-intel, a change of direction sleeps even where setting a level does not. */
static int sim_gpio_set_floating(struct sim_line *line, bool floating)
{
	might_sleep();
	if (READ_ONCE(line->broken))
		return -EIO;
	line->floating = floating;
	sim_line_follow(line);
	return 0;
}

static int sim_gpio_output(struct gpio_chip *chip, unsigned int offset, int value)
{
	const struct sim_gpio *gpio = gpiochip_get_data(chip);
	struct sim_line *line = gpio->lines[offset];
	int ret;

	ret = sim_gpio_write(line, value);
	if (ret || !line->pulled)
		return ret;
	return sim_gpio_set_floating(line, false);
}

static int sim_gpio_direction(struct gpio_chip *chip, unsigned int offset)
{
	const struct sim_gpio *gpio = gpiochip_get_data(chip);
	const struct sim_line *line = gpio->lines[offset];

	if (line && line->set && !line->floating)
		return GPIO_LINE_DIRECTION_OUT;
	return GPIO_LINE_DIRECTION_IN;
}

static int sim_gpio_input(struct gpio_chip *chip, unsigned int offset)
{
	const struct sim_gpio *gpio = gpiochip_get_data(chip);
	struct sim_line *line = gpio->lines[offset];

	if (line && line->pulled)
		return sim_gpio_set_floating(line, true);
	return sim_gpio_direction(chip, offset) == GPIO_LINE_DIRECTION_IN ? 0 : -EINVAL;
}

static void sim_irq_mask(struct irq_data *data)
{
	struct sim_gpio *gpio = gpiochip_get_data(irq_data_get_irq_chip_data(data));

	clear_bit(irqd_to_hwirq(data), &gpio->unmasked);
	gpiochip_disable_irq(&gpio->chip, irqd_to_hwirq(data));
}

static void sim_irq_unmask(struct irq_data *data)
{
	struct sim_gpio *gpio = gpiochip_get_data(irq_data_get_irq_chip_data(data));

	gpiochip_enable_irq(&gpio->chip, irqd_to_hwirq(data));
	set_bit(irqd_to_hwirq(data), &gpio->unmasked);
}

static int sim_irq_set_type(struct irq_data *data, unsigned int type)
{
	struct sim_gpio *gpio = gpiochip_get_data(irq_data_get_irq_chip_data(data));

	if (type & ~IRQ_TYPE_EDGE_BOTH)
		return -EINVAL;
	assign_bit(irqd_to_hwirq(data), &gpio->rising, type & IRQ_TYPE_EDGE_RISING);
	assign_bit(irqd_to_hwirq(data), &gpio->falling, type & IRQ_TYPE_EDGE_FALLING);
	return 0;
}

static const struct irq_chip sim_irq_chip = {
	.name = "dlpc-sim",
	.irq_mask = sim_irq_mask,
	.irq_unmask = sim_irq_unmask,
	.irq_set_type = sim_irq_set_type,
	.flags = IRQCHIP_IMMUTABLE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

static void sim_gpio_edge(const struct sim_gpio *gpio, unsigned int offset, bool rising)
{
	if (gpio && test_bit(offset, &gpio->unmasked) &&
	    test_bit(offset, rising ? &gpio->rising : &gpio->falling))
		generic_handle_domain_irq_safe(gpio->chip.irq.domain, offset);
}

/**
 * sim_line_edge() - Raise the interrupt of a chip's output, if the host wants it
 * @line: the line, whose get() gives the new level already
 * @rising: which way it went
 *
 * Context: any.
 */
void sim_line_edge(const struct sim_line *line, bool rising)
{
	sim_gpio_edge(line->gpio, line->offset, rising);
	rcu_read_lock();
	sim_gpio_edge(rcu_dereference(line->borrower), line->offset, rising);
	rcu_read_unlock();
}

static struct sim_gpio *devm_sim_gpio_register(struct device *dev, const char *label,
					       struct sim_line *const *lines, unsigned int count)
{
	struct sim_gpio *gpio;
	int ret;

	gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return ERR_PTR(-ENOMEM);

	gpio->lines = lines;
	gpio->chip.label = label;
	gpio->chip.parent = dev;
	gpio->chip.owner = THIS_MODULE;
	gpio->chip.base = -1;
	gpio->chip.ngpio = count;
	gpio->chip.can_sleep = device_property_read_bool(dev, "dlpc,gpio-sleeps");
	gpio->chip.get = sim_gpio_get;
	gpio->chip.set = sim_gpio_set;
	gpio->chip.get_direction = sim_gpio_direction;
	gpio->chip.direction_input = sim_gpio_input;
	gpio->chip.direction_output = sim_gpio_output;
	if (!device_property_read_bool(dev, "dlpc,no-interrupt")) {
		gpio_irq_chip_set_chip(&gpio->chip.irq, &sim_irq_chip);
		gpio->chip.irq.handler = handle_simple_irq;
		gpio->chip.irq.default_type = IRQ_TYPE_NONE;
	}

	ret = devm_gpiochip_add_data(dev, &gpio->chip, gpio);
	return ret ? ERR_PTR(ret) : gpio;
}

/**
 * devm_sim_gpio_add() - Make a simulated bus a GPIO controller too
 * @dev: the bus. Its property dlpc,gpio-sleeps makes the lines those of an
 *	expander, and dlpc,no-interrupt takes their interrupts away.
 * @lines: the lines, which must last as long as @dev is bound; NULL is unwired
 * @count: how many, at most BITS_PER_LONG
 *
 * Return: the controller, labelled with the name of @dev, or an error pointer.
 */
struct sim_gpio *devm_sim_gpio_add(struct device *dev, struct sim_line *const *lines,
				   unsigned int count)
{
	struct sim_gpio *gpio = devm_sim_gpio_register(dev, dev_name(dev), lines, count);
	unsigned int i;

	for (i = 0; i < count && !IS_ERR(gpio); i++) {
		if (lines[i]) {
			lines[i]->gpio = gpio;
			lines[i]->offset = i;
		}
	}
	return gpio;
}

static void sim_gpio_lend(const struct sim_gpio *gpio, struct sim_gpio *borrower)
{
	unsigned int i;

	for (i = 0; i < gpio->chip.ngpio; i++)
		if (gpio->lines[i])
			rcu_assign_pointer(gpio->lines[i]->borrower, borrower);
}

static void sim_gpio_give_back(void *gpio)
{
	sim_gpio_lend(gpio, NULL);
	synchronize_rcu();
}

/**
 * devm_sim_gpio_borrow() - Offer the lines of a simulated bus on a second controller
 * @dev: the device that has it
 * @label: the controller's label
 * @lines: as they were given to devm_sim_gpio_add()
 * @count: likewise
 *
 * Return: 0 or a negative errno.
 */
int devm_sim_gpio_borrow(struct device *dev, const char *label, struct sim_line *const *lines,
			 unsigned int count)
{
	struct sim_gpio *gpio = devm_sim_gpio_register(dev, label, lines, count);

	if (IS_ERR(gpio))
		return PTR_ERR(gpio);
	sim_gpio_lend(gpio, gpio);
	return devm_add_action_or_reset(dev, sim_gpio_give_back, gpio);
}
