// SPDX-License-Identifier: GPL-2.0-only
/* Makes a simulated DLPC200, and the files that show and steer it. */
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "dlpc200.h"

struct sim200_knob {
	const char *name;
	size_t offset;
	u32 initial;
};

#define KNOB_AS(file, member, value) \
	{ .name = file, .offset = offsetof(struct sim200_knobs, member), .initial = value }
#define KNOB(member, value) KNOB_AS(#member, member, value)

static const struct sim200_knob sim200_knobs[] = {
	KNOB(firmware_version, 0x020106),
	KNOB(byte_us, 0),
	KNOB(packet_us, 20),
	KNOB(page_us, 0),
	KNOB(erase_us, 1000),
	KNOB(boot_ms, 200),
	KNOB(boot_leds, 0),
	KNOB(busy_before_dummy, 0),
	KNOB(response_zeros, 0),
	KNOB(needs_cs_per_byte, 0),
	KNOB(short_responses, 0),
	KNOB(late_frames, 0),
	{},
};

static const struct sim200_knob sim200_faults[] = {
	KNOB(mosi_one_in, 0),
	KNOB(miso_one_in, 0),
	KNOB(mosi_flip_at, 0),
	KNOB(miso_flip_at, 0),
	KNOB(flip_mask, 1),
	KNOB(ack_stuck, 0),
	KNOB(ack_stuck_at, 0),
	KNOB(ack_late_us, 0),
	KNOB(miso_stuck, 0),
	KNOB(no_interrupt, 0),
	KNOB(bus_error_at, 0),
	KNOB(bus_error_late, 0),
	KNOB(reset_at, 0),
	KNOB(flash_error_at, 0),
	KNOB(flash_broken, 0),
	KNOB(edid_error, 0),
	KNOB(fail_reason, 0),
	KNOB(stuck_leds, 0),
	KNOB_AS("eeprom", flag[0x17], 0),
	KNOB_AS("dad", flag[0x18], 0),
	KNOB_AS("led_driver", flag[0x19], 0),
	KNOB_AS("uart", flag[0x1a], 0),
	KNOB_AS("flash_programming_mode", flag[0x1b], 0),
	KNOB_AS("dad_link", flag[0x1c], 0),
	KNOB_AS("dmd_link", flag[0x1d], 0),
	KNOB_AS("led_link", flag[0x1e], 0),
	KNOB_AS("self_test_running", flag[0x27], 0),
	KNOB_AS("self_test", flag[0x28], 0),
	KNOB_AS("flash_init", flag[0x29], 0),
	{},
};

/* These faults put the light out, and the record must have the time at which they did. */
#define DARKENING_KNOB(member)                                                          \
	static int member##_get(void *data, u64 *value)                                 \
	{                                                                               \
		*value = READ_ONCE(((struct sim200 *)data)->knobs.member);              \
		return 0;                                                               \
	}                                                                               \
	static int member##_set(void *data, u64 value)                                  \
	{                                                                               \
		return sim200_darken(data, &((struct sim200 *)data)->knobs.member, value); \
	}                                                                               \
	DEFINE_DEBUGFS_ATTRIBUTE(member##_fops, member##_get, member##_set, "%llu\n")

static int sim200_darken(struct sim200 *sim, u32 *knob, u32 value)
{
	mutex_lock(&sim->chip.lock);
	*knob = value;
	sim200_shine(sim);
	mutex_unlock(&sim->chip.lock);
	return 0;
}

DARKENING_KNOB(park_switch);
DARKENING_KNOB(over_temperature);
DARKENING_KNOB(strobe_timeout);

static void sim200_state(struct sim_chip *chip, struct seq_file *out)
{
	static const char *const displays[] = { "splash", "stopped", "manual", "playing", "once" };
	struct sim200 *sim = container_of(chip, struct sim200, chip);
	const struct sim200_settings *set = &sim->set;
	unsigned int i;

	sim200_advance(sim);
	seq_printf(out, "display %s\nposition %d\n", displays[set->display], set->position);
	seq_printf(out, "order_depth %u\norder_count %u\norder", set->order_depth,
		   set->order_count);
	for (i = 0; i < set->order_count; i++)
		seq_printf(out, " %u", set->order[i]);
	seq_printf(out, "\nparked %d\nsequence %u\n", set->parked, set->sequence);
	seq_printf(out, "flip_horizontal %u\nflip_vertical %u\ndegamma %u\n", set->flip_horizontal,
		   set->flip_vertical, set->degamma);
	seq_printf(out, "source %u\ntrigger_edge %u\n", set->source, set->edge);
	seq_printf(out, "generator %u %u %u\n", set->pattern, set->color, set->repeat);
	seq_printf(out, "led_driver %u\npwm_period %u\n", set->led_driver, set->pwm_period);
	for (i = 0; i < ARRAY_SIZE(set->led); i++)
		seq_printf(out, "led%u_enable %u\nled%u_intensity %u\npwm%u_duty %u\n", i,
			   set->led[i], i, set->intensity[i], i, set->pwm_duty[i]);
	for (i = 0; i < ARRAY_SIZE(set->sync); i++)
		seq_printf(out, "sync%u %d %u %u %u\n", i + 1, set->sync[i].on,
			   set->sync[i].polarity, set->sync[i].delay, set->sync[i].width);
	seq_printf(out, "mailbox %u\nmailbox_words %u\nsolution %u\n", set->mailbox,
		   set->mailbox_words, sim->solution);
	seq_printf(out, "firmware_pages_missing %u\ndead %d\n",
		   bitmap_weight(sim->firmware_missing, SIM200_FIRMWARE_PAGES), sim->dead);
	seq_printf(out, "bytes %llu\nlongest_transfer %u\ncommands %u\nrefused %u\n", sim->bytes,
		   sim->longest_transfer, sim->commands, sim->refused);
	seq_printf(out, "hidden_flips %u\n", sim->hidden_flips);
	seq_printf(out, "steps %u\nvsyncs %u\nplanes %u\nresets %u\n", sim->steps, sim->vsyncs,
		   sim->planes, sim->resets);
}

static const struct sim_chip_ops sim200_ops = { .state = sim200_state, .draw = sim200_draw };

static int log_show(struct seq_file *out, void *unused)
{
	struct sim200 *sim = out->private;
	unsigned int i, at;

	mutex_lock(&sim->chip.lock);
	for (i = sim->logged - min_t(u32, sim->logged, SIM200_LOG_LINES); i != sim->logged; i++) {
		const struct sim200_log_line *line = &sim->log[i % SIM200_LOG_LINES];

		seq_putc(out, line->response ? '<' : '>');
		/* %ph stops at 64 bytes. */
		for (at = 0; at < line->len && !seq_has_overflowed(out); at += 64)
			seq_printf(out, " %*ph", min(line->len - at, 64U), &line->bytes[at]);
		seq_putc(out, '\n');
	}
	mutex_unlock(&sim->chip.lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(log);

static int sim200_event(struct sim200 *sim, char *text)
{
	u8 bytes[SIM200_MAX_PACKET];
	unsigned int len = 0;

	if (!strcmp(text, "clear")) {
		sim->logged = 0;
		sim->longest_transfer = 0;
	} else if (!strcmp(text, "reset")) {
		WRITE_ONCE(sim->excused, true);
		sim200_boot(sim, ktime_get());
	} else if (!strcmp(text, "trigger")) {
		if (sim->set.source == SIM200_SOURCE_EXTERNAL_3V3 ||
		    sim->set.source == SIM200_SOURCE_EXTERNAL_1V8)
			sim200_next_frame(sim, 1);
	} else if (!strcmp(strsep(&text, " "), "receive") && text) {
		while (text)
			if (len == sizeof(bytes) || kstrtou8(strsep(&text, " "), 16, &bytes[len++]))
				return -EINVAL;
		sim200_inject(sim, bytes, len);
	} else {
		return -EINVAL;
	}
	return 0;
}

static ssize_t event_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	struct sim200 *sim = file->private_data;
	char *text;
	int ret;

	if (count > SZ_2K)
		return -E2BIG;
	text = memdup_user_nul(buf, count);
	if (IS_ERR(text))
		return PTR_ERR(text);

	mutex_lock(&sim->chip.lock);
	ret = sim200_event(sim, strim(text));
	mutex_unlock(&sim->chip.lock);
	kfree(text);
	return ret ?: count;
}

static const struct file_operations event_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = event_write,
};

static void sim200_free(void *sim)
{
	kvfree(sim);
}

static int devm_sim200_init_stores(struct device *dev, struct sim200 *sim)
{
	const struct {
		struct sim_store *store;
		u32 size;
		bool flash;
	} stores[] = {
		{ .store = &sim->slots, .size = SIM200_SLOTS * SIM200_PLANE },
		{ .store = &sim->flash, .size = SZ_128M, .flash = true },
		{ .store = &sim->serial_flash, .size = SZ_8M, .flash = true },
		{ .store = &sim->registers, .size = 4 * SZ_64K },
		{ .store = &sim->mailbox, .size = SIM200_MAILBOX_SIZE },
		{ .store = &sim->edid, .size = 128 },
	};
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(stores); i++) {
		ret = devm_sim_store_init(dev, stores[i].store, &sim->chip, stores[i].size,
					  stores[i].flash);
		if (ret)
			return ret;
	}
	return 0;
}

/* Returns a chip that has booted, with its lines ready to be wired, or an error pointer. */
struct sim200 *devm_sim200_alloc(struct device *dev)
{
	struct sim200 *sim = kvzalloc(sizeof(*sim), GFP_KERNEL);
	struct sim_chip *chip;
	int ret;

	if (!sim || devm_add_action_or_reset(dev, sim200_free, sim))
		return ERR_PTR(-ENOMEM);

	chip = &sim->chip;
	chip->ops = &sim200_ops;
	chip->width = SIM200_WIDTH;
	chip->height = SIM200_HEIGHT;
	mutex_init(&chip->lock);
	sim_light_init(&chip->light);

	ret = devm_sim200_init_stores(dev, sim);
	if (ret)
		return ERR_PTR(ret);

	sim200_wire_init(sim);
	sim200_power_on(sim);
	return sim;
}

static void sim200_add_knobs(struct sim200 *sim, const struct sim200_knob *knob, struct dentry *dir)
{
	for (; knob->name; knob++) {
		u32 *value = (void *)&sim->knobs + knob->offset;

		*value = knob->initial;
		debugfs_create_u32(knob->name, 0600, dir, value);
	}
}

static void sim200_stop(void *data)
{
	struct sim200 *sim = data;

	hrtimer_cancel(&sim->ack_timer);
}

/* Call it once the lines are wired, since from now on they may interrupt. */
int devm_sim200_add(struct device *dev, struct sim200 *sim, const char *label)
{
	int ret;

	ret = devm_add_action(dev, sim200_stop, sim);
	if (ret)
		return ret;
	ret = devm_sim_chip_add(dev, &sim->chip, label);
	if (ret)
		return ret;

	sim200_add_knobs(sim, sim200_knobs, sim->chip.dir);
	sim200_add_knobs(sim, sim200_faults, sim->chip.faults);
	debugfs_create_file_unsafe("park_switch", 0600, sim->chip.faults, sim, &park_switch_fops);
	debugfs_create_file_unsafe("over_temperature", 0600, sim->chip.faults, sim,
				   &over_temperature_fops);
	debugfs_create_file_unsafe("strobe_timeout", 0600, sim->chip.faults, sim,
				   &strobe_timeout_fops);
	debugfs_create_file("log", 0400, sim->chip.dir, sim, &log_fops);
	debugfs_create_file("event", 0200, sim->chip.dir, sim, &event_fops);
	sim_store_show(&sim->slots, "slots");
	sim_store_show(&sim->flash, "flash");
	sim_store_show(&sim->serial_flash, "serial_flash");
	sim_store_show(&sim->registers, "registers");
	sim_store_show(&sim->mailbox, "mailbox");
	sim_store_show(&sim->edid, "edid");
	return 0;
}
