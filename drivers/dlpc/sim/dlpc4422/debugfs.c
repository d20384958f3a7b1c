// SPDX-License-Identifier: GPL-2.0-only
/* The life of a simulated DLPC4422, and its files in debugfs. */
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "dlpc4422.h"

#define MAX_LINE 200

struct sim4422_knob {
	const char *name;
	size_t offset;
	u32 initial;
};

/* clang-format off */
#define KNOB(file, value) \
	{ .name = #file, .offset = offsetof(struct sim4422_knobs, file), .initial = value }

static const struct sim4422_knob sim4422_knobs[] = {
	KNOB(status_bytes, 2),
	KNOB(status_word, 0x0701),
	KNOB(little_endian, 0),
	KNOB(needs_stop, 0),
	KNOB(needs_restart, 0),
	KNOB(dmd_width, 1920),
	KNOB(dmd_height, 1080),
	KNOB(boot_ms, 50),
	KNOB(mode_ms, 10),
	KNOB(busy_us, 300),
	KNOB(nak_errno, ENXIO),
	KNOB(running_status, 0),
	KNOB(reply_us, 0),
	KNOB(reply_nak_us, 0),
	KNOB(stretch_us, 0),
	KNOB(led_celsius, 0),
	KNOB(dark_mode, SIM4422_BLANK),
	{}
};

static const struct sim4422_knob sim4422_faults[] = {
	KNOB(absent, 0),
	KNOB(ready_stuck, 0),
	KNOB(no_interrupt, 0),
	KNOB(nak_one_in, 0),
	KNOB(flip_one_in, 0),
	KNOB(error_one_in, 0),
	KNOB(error_at, 0),
	KNOB(late_error_at, 0),
	KNOB(read_error_at, 0),
	KNOB(error_errno, ETIMEDOUT),
	KNOB(reset_at, 0),
	KNOB(report_lag_ms, 0),
	KNOB(ignore_writes, 0),
	KNOB(mode_lag_ms, 0),
	KNOB(sleep_cuts_power, 0),
	{}
};

/* clang-format on */

static void sim4422_print_register(struct sim4422 *sim, unsigned int row, struct seq_file *out)
{
	const struct sim4422_register *reg = &sim4422_registers[row];
	unsigned int port, i;

	if (!reg->widths) {
		seq_printf(out, "%s %*phN\n", reg->name, reg->in, sim->blobs[row]);
		return;
	}
	for (port = 0; port < (reg->ports ?: 1); port++) {
		seq_puts(out, reg->name);
		if (reg->ports > 1)
			seq_printf(out, ".%u", port);
		for (i = 0; reg->widths[i]; i++)
			seq_printf(out, " %u", sim->values[row][port][i]);
		seq_putc(out, '\n');
	}
}

static void sim4422_state(struct sim_chip *chip, struct seq_file *out)
{
	struct sim4422 *sim = container_of(chip, struct sim4422, chip);
	unsigned int row;

	seq_printf(out, "model dlpc4422\nprogramming %d\nresets %u\nwrites %u\nexchanges %u\n",
		   sim->programming, sim->resets, sim->writes, sim->logged);
	for (row = 0; row < SIM4422_REGISTERS; row++)
		sim4422_print_register(sim, row, out);
	for (row = 0; row < ARRAY_SIZE(sim->declared); row++)
		if (sim->declared[row].bytes)
			seq_printf(out, "command.%02x %u\n", row, sim->declared[row].value);
}

static const struct sim_chip_ops sim4422_ops = { .state = sim4422_state, .draw = sim4422_draw };

static int log_show(struct seq_file *out, void *unused)
{
	struct sim4422 *sim = out->private;
	const struct sim4422_log_line *line;
	unsigned int i;

	mutex_lock(&sim->chip.lock);
	for (i = sim->logged - min_t(u32, sim->logged, SIM4422_LOG_LINES); i != sim->logged; i++) {
		line = &sim->log[i % SIM4422_LOG_LINES];
		seq_printf(out, "%c %02x", line->kind, line->opcode);
		if (line->len)
			seq_printf(out, " %*ph", min_t(int, line->len, SIM4422_LOG_BYTES),
				   line->bytes);
		seq_puts(out, line->len > SIM4422_LOG_BYTES ? " ...\n" : "\n");
	}
	mutex_unlock(&sim->chip.lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(log);

/* Takes a line as the file "state" prints it, or the start of one. */
static int sim4422_poke(struct sim4422 *sim, char *text)
{
	char *suffix = strsep(&text, " ");
	const char *name = strsep(&suffix, ".");
	const struct sim4422_register *reg = sim4422_registers;
	u32 fields[SIM4422_FIELDS];
	unsigned int port = 0, count;

	while (strcmp(reg->name, name))
		if (++reg == sim4422_registers + SIM4422_REGISTERS)
			return -EINVAL;
	if (!reg->widths || !text || (suffix && kstrtouint(suffix, 10, &port)) ||
	    port >= (reg->ports ?: 1))
		return -EINVAL;

	for (count = 0; text; count++)
		if (!reg->widths[count] || kstrtou32(strsep(&text, " "), 0, &fields[count]))
			return -EINVAL;
	memcpy(sim4422_values(sim, reg->opcode, port), fields, count * sizeof(*fields));
	sim4422_follow_scene(sim);
	return 0;
}

static int sim4422_event(struct sim4422 *sim, char *text)
{
	if (!strcmp(text, "reset"))
		sim4422_boot(sim, SIM4422_SOFT_RESET);
	else if (!strcmp(text, "power_cycle"))
		sim4422_boot(sim, SIM4422_POWER_UP);
	else if (!strcmp(text, "boot_loader"))
		sim4422_boot(sim, SIM4422_TO_BOOT_LOADER);
	else if (!strcmp(text, "clear_log"))
		sim->logged = 0;
	else
		return sim4422_poke(sim, text);
	return 0;
}

static ssize_t event_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	struct sim4422 *sim = file->private_data;
	char text[MAX_LINE] = "";
	int ret;

	if (count >= sizeof(text))
		return -EINVAL;
	if (copy_from_user(text, buf, count))
		return -EFAULT;

	mutex_lock(&sim->chip.lock);
	ret = sim4422_event(sim, strim(text));
	mutex_unlock(&sim->chip.lock);
	return ret ?: count;
}

static const struct file_operations event_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = event_write,
};

static u32 *sim4422_knob(struct sim4422 *sim, const struct sim4422_knob *knob)
{
	return (void *)&sim->knobs + knob->offset;
}

static void sim4422_free(void *sim)
{
	kvfree(sim);
}

/* Returns a chip that has booted, with its lines ready to be wired, or an error pointer. */
struct sim4422 *devm_sim4422_alloc(struct device *dev)
{
	struct sim4422 *sim = kvzalloc(sizeof(*sim), GFP_KERNEL);
	const struct sim4422_knob *knob;

	if (!sim || devm_add_action_or_reset(dev, sim4422_free, sim))
		return ERR_PTR(-ENOMEM);

	for (knob = sim4422_knobs; knob->name; knob++)
		*sim4422_knob(sim, knob) = knob->initial;
	for (knob = sim4422_faults; knob->name; knob++)
		*sim4422_knob(sim, knob) = knob->initial;
	if (device_property_read_bool(dev, "dlpc,light-engine")) {
		sim->knobs.status_bytes = 0;
		sim->knobs.little_endian = 1;
		sim->knobs.needs_stop = 1;
	}
	device_property_read_u32(dev, "dlpc,nak-errno", &sim->knobs.nak_errno);
	if (device_property_read_bool(dev, "dlpc,as-described")) {
		struct fwnode_handle *node = device_get_next_child_node(dev, NULL);

		sim4422_learn(sim, node);
		fwnode_handle_put(node);
	}

	sim->chip.ops = &sim4422_ops;
	mutex_init(&sim->chip.lock);
	sim_light_init(&sim->chip.light);
	sim4422_power_init(sim);
	sim4422_pins_init(sim);
	sim4422_load_defaults(sim, true);
	sim4422_follow_scene(sim);
	return sim;
}

static void sim4422_stop(void *data)
{
	struct sim4422 *sim = data;

	hrtimer_cancel(&sim->ready_timer);
}

/* Call it once the lines are wired, since from now on they may interrupt. */
int devm_sim4422_add(struct device *dev, struct sim4422 *sim, const char *label)
{
	const struct sim4422_knob *knob;
	int ret;

	ret = devm_add_action(dev, sim4422_stop, sim);
	if (ret)
		return ret;
	ret = devm_sim_chip_add(dev, &sim->chip, label);
	if (ret)
		return ret;

	for (knob = sim4422_knobs; knob->name; knob++)
		debugfs_create_u32(knob->name, 0600, sim->chip.dir, sim4422_knob(sim, knob));
	for (knob = sim4422_faults; knob->name; knob++)
		debugfs_create_u32(knob->name, 0600, sim->chip.faults, sim4422_knob(sim, knob));
	debugfs_create_file("log", 0400, sim->chip.dir, sim, &log_fops);
	debugfs_create_file("event", 0200, sim->chip.dir, sim, &event_fops);
	debugfs_create_file("usb", 0600, sim->chip.dir, sim, &sim4422_usb_fops);
	if (IS_REACHABLE(CONFIG_USB_GADGET))
		return devm_sim4422_add_gadget(dev, sim, label);
	return 0;
}
