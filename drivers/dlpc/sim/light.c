// SPDX-License-Identifier: GPL-2.0-only
/* The record of when a simulated chip's light shone, the line that switches it, and the lid. */
#include <dt-bindings/gpio/gpio.h>
#include <linux/math64.h>
#include <linux/property.h>

#include "sim.h"

static bool sim_line_is_active(const struct sim_light *light)
{
	return light->line.level != light->line.pull;
}

/* With light->lock held. */
static int sim_light_picture_at(const struct sim_light *light, ktime_t when)
{
	return ktime_before(when, light->picture_at) ? light->picture_before : light->picture;
}

/* With light->lock held. The host may drive the line from a timer's interrupt. */
static void sim_light_update(struct sim_light *light)
{
	const bool shines = light->source && (!light->gated || sim_line_is_active(light));
	const ktime_t now = ktime_get();
	struct sim_flash *flash;

	if (shines == light->shines)
		return;
	WRITE_ONCE(light->shines, shines);
	light->count += shines;
	flash = &light->log[(light->count - 1) % SIM_LIGHT_LINES];
	if (shines) {
		flash->start = now;
		flash->picture = sim_light_picture_at(light, now);
	} else {
		flash->end = now;
		light->total_ns += now - flash->start;
	}
}

static void sim_light_driven(struct sim_line *line, bool level)
{
	struct sim_light *light = container_of(line, struct sim_light, line);
	unsigned long flags;

	spin_lock_irqsave(&light->lock, flags);
	sim_light_update(light);
	spin_unlock_irqrestore(&light->lock, flags);
}

void sim_light_init(struct sim_light *light)
{
	spin_lock_init(&light->lock);
	light->line.set = sim_light_driven;
	light->line.pulled = true;
	light->interlock.level = true;
}

/**
 * sim_light_wire() - Get the line that switches the light; it starts inactive
 * @light: the light
 * @node: the chip's, or NULL. The line switches the light only if that has light-gpios.
 *
 * Return: the line, for devm_sim_gpio_add().
 */
struct sim_line *sim_light_wire(struct sim_light *light, const struct fwnode_handle *node)
{
	struct fwnode_reference_args gpio = {};
	struct sim_line *line = &light->line;

	light->gated = node && !fwnode_property_get_reference_args(node, "light-gpios",
								   "#gpio-cells", 0, 0, &gpio);
	fwnode_handle_put(gpio.fwnode);

	line->pull = gpio.args[1] & GPIO_ACTIVE_LOW;
	line->level = line->pull;
	line->floating = true;
	sim_light_driven(line, line->level);
	return line;
}

/**
 * sim_light_source() - Say whether the chip gives light, if the line lets it
 * @light: the light
 * @on: whether it does from now on
 */
void sim_light_source(struct sim_light *light, bool on)
{
	spin_lock_irq(&light->lock);
	light->source = on;
	sim_light_update(light);
	spin_unlock_irq(&light->lock);
}

/**
 * sim_light_picture() - Say what the mirrors are going to show
 * @light: the light
 * @picture: a number for it
 * @from: when it shows; until then the present one stays
 */
void sim_light_picture(struct sim_light *light, int picture, ktime_t from)
{
	spin_lock_irq(&light->lock);
	light->picture_before = sim_light_picture_at(light, ktime_get());
	light->picture = picture;
	light->picture_at = from;
	spin_unlock_irq(&light->lock);
}

int sim_light_shown(struct sim_light *light)
{
	int picture;

	spin_lock_irq(&light->lock);
	picture = sim_light_picture_at(light, ktime_get());
	spin_unlock_irq(&light->lock);
	return picture;
}

/* How long the flash of that number took, or has taken so far; with light->lock held */
static u64 sim_flash_ns(const struct sim_light *light, u32 number)
{
	const struct sim_flash *flash = &light->log[number % SIM_LIGHT_LINES];

	return (light->shines && number == light->count - 1 ? ktime_get() : flash->end) -
	       flash->start;
}

void sim_light_state(struct sim_light *light, struct seq_file *out)
{
	u64 last_ns;

	spin_lock_irq(&light->lock);
	last_ns = light->count ? sim_flash_ns(light, light->count - 1) : 0;
	seq_printf(out, "light %d\nlight_line %d\nlight_count %u\n", light->shines,
		   sim_line_is_active(light), light->count);
	seq_printf(out, "light_last_us %llu\nlight_total_us %llu\n",
		   div_u64(last_ns, NSEC_PER_USEC),
		   div_u64(light->total_ns + (light->shines ? last_ns : 0), NSEC_PER_USEC));
	spin_unlock_irq(&light->lock);
}

static int light_log_show(struct seq_file *out, void *unused)
{
	struct sim_light *light = out->private;
	u32 i;

	spin_lock_irq(&light->lock);
	for (i = light->count - min_t(u32, light->count, SIM_LIGHT_LINES); i != light->count; i++)
		seq_printf(out, "%lld %llu\n", light->log[i % SIM_LIGHT_LINES].start,
			   sim_flash_ns(light, i));
	spin_unlock_irq(&light->lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(light_log);

static int picture_log_show(struct seq_file *out, void *unused)
{
	struct sim_light *light = out->private;
	u32 i;

	spin_lock_irq(&light->lock);
	for (i = light->count - min_t(u32, light->count, SIM_LIGHT_LINES); i != light->count; i++)
		seq_printf(out, "%d\n", light->log[i % SIM_LIGHT_LINES].picture);
	spin_unlock_irq(&light->lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(picture_log);

static int lid_open_get(void *data, u64 *open)
{
	const struct sim_line *interlock = data;

	*open = !READ_ONCE(interlock->level);
	return 0;
}

static int lid_open_set(void *data, u64 open)
{
	struct sim_line *interlock = data;
	const bool level = !open;

	if (level != READ_ONCE(interlock->level)) {
		WRITE_ONCE(interlock->level, level);
		sim_line_edge(interlock, level);
	}
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(lid_open_fops, lid_open_get, lid_open_set, "%llu\n");

static int light_gated_set(void *data, u64 gated)
{
	struct sim_light *light = data;

	spin_lock_irq(&light->lock);
	light->gated = gated;
	sim_light_update(light);
	spin_unlock_irq(&light->lock);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(light_gated_fops, NULL, light_gated_set, "%llu\n");

void sim_light_add_files(struct sim_light *light, struct dentry *dir, struct dentry *faults)
{
	debugfs_create_file("light_log", 0400, dir, light, &light_log_fops);
	debugfs_create_file("picture_log", 0400, dir, light, &picture_log_fops);
	debugfs_create_file_unsafe("light_gated", 0200, dir, light, &light_gated_fops);
	debugfs_create_u32("light_line_broken", 0600, faults, &light->line.broken);
	debugfs_create_u32("light_line_lost_at", 0600, faults, &light->line.lost_at);
	debugfs_create_u32("light_line_unreadable", 0600, faults, &light->line.unreadable);
	debugfs_create_file_unsafe("lid_open", 0600, dir, &light->interlock, &lid_open_fops);
	debugfs_create_u32("interlock_unreadable", 0600, faults, &light->interlock.unreadable);
}
