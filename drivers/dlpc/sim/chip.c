// SPDX-License-Identifier: GPL-2.0-only
/* The files in debugfs that every simulated chip has. */
#include <linux/panic_notifier.h>
#include <linux/slab.h>

#include "sim.h"

#define PGM_HEADER_SIZE 32

struct dentry *sim_debugfs;

struct sim_picture {
	size_t size;
	char data[];
};

/**
 * sim_breach() - Note that the host broke the protocol
 * @chip: the chip, locked
 * @fmt: printf format, without a newline
 */
void sim_breach(struct sim_chip *chip, const char *fmt, ...)
{
	va_list args;

	if (chip->breaches < SIM_BREACH_LINES) {
		va_start(args, fmt);
		vsnprintf(chip->breach_log[chip->breaches], SIM_BREACH_SIZE, fmt, args);
		va_end(args);
	}
	if (chip->breaches < U32_MAX)
		chip->breaches++;
}

/**
 * sim_one_in() - Throw the chip's dice
 * @chip: the chip, locked
 * @n: the odds, or 0 for never
 *
 * Return: true, one time in @n.
 */
bool sim_one_in(struct sim_chip *chip, u32 n)
{
	return n && prandom_u32_state(&chip->random) % n == 0;
}

/* The picture is taken at open, so that a reader never gets half of two. */
static int mirrors_open(struct inode *inode, struct file *file)
{
	struct sim_chip *chip = inode->i_private;
	struct sim_picture *picture;
	size_t pixels;

	mutex_lock(&chip->lock);
	pixels = chip->width * chip->height;
	picture = kvzalloc(struct_size(picture, data, PGM_HEADER_SIZE + pixels), GFP_KERNEL);
	if (picture) {
		picture->size = scnprintf(picture->data, PGM_HEADER_SIZE, "P5\n%u %u\n255\n",
					  chip->width, chip->height);
		chip->ops->draw(chip, (u8 *)picture->data + picture->size);
		picture->size += pixels;
	}
	mutex_unlock(&chip->lock);

	file->private_data = picture;
	return picture ? 0 : -ENOMEM;
}

static ssize_t mirrors_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	const struct sim_picture *picture = file->private_data;

	return simple_read_from_buffer(buf, count, pos, picture->data, picture->size);
}

static int mirrors_release(struct inode *inode, struct file *file)
{
	kvfree(file->private_data);
	return 0;
}

static const struct file_operations mirrors_fops = {
	.owner = THIS_MODULE,
	.open = mirrors_open,
	.read = mirrors_read,
	.release = mirrors_release,
	.llseek = default_llseek,
};

static int state_show(struct seq_file *out, void *unused)
{
	struct sim_chip *chip = out->private;

	mutex_lock(&chip->lock);
	chip->ops->state(chip, out);
	sim_light_state(&chip->light, out);
	sim_camera_state(&chip->camera, out);
	mutex_unlock(&chip->lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(state);

static int breach_log_show(struct seq_file *out, void *unused)
{
	struct sim_chip *chip = out->private;
	unsigned int i;

	mutex_lock(&chip->lock);
	for (i = 0; i < chip->breaches && i < SIM_BREACH_LINES; i++)
		seq_printf(out, "%s\n", chip->breach_log[i]);
	mutex_unlock(&chip->lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(breach_log);

static int breaches_get(void *data, u64 *value)
{
	const struct sim_chip *chip = data;

	*value = READ_ONCE(chip->breaches);
	return 0;
}

static int breaches_set(void *data, u64 value)
{
	struct sim_chip *chip = data;

	if (value)
		return -EINVAL;
	mutex_lock(&chip->lock);
	chip->breaches = 0;
	mutex_unlock(&chip->lock);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(breaches_fops, breaches_get, breaches_set, "%llu\n");

static int seed_set(void *data, u64 value)
{
	struct sim_chip *chip = data;

	mutex_lock(&chip->lock);
	prandom_seed_state(&chip->random, value);
	mutex_unlock(&chip->lock);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(seed_fops, NULL, seed_set, "%llu\n");

/* This runs after the drivers' own notifiers, and the log is all that outlasts it. */
static int sim_chip_panic(struct notifier_block *block, unsigned long unused, void *message)
{
	const struct sim_chip *chip = container_of(block, struct sim_chip, panic);

	pr_notice("dlpc-sim: %s: panic light=%d\n", chip->label, sim_light_shines(&chip->light));
	return NOTIFY_DONE;
}

static void sim_chip_remove(void *data)
{
	struct sim_chip *chip = data;

	atomic_notifier_chain_unregister(&panic_notifier_list, &chip->panic);
	debugfs_remove(chip->dir);
}

/**
 * devm_sim_chip_add() - Give a chip its folder in debugfs
 * @dev: the simulated bus
 * @chip: the chip, with its ops, size and lock set up
 * @label: the folder's name
 *
 * Return: 0 or a negative errno.
 */
int devm_sim_chip_add(struct device *dev, struct sim_chip *chip, const char *label)
{
	prandom_seed_state(&chip->random, 1);

	chip->dir = debugfs_create_dir(label, sim_debugfs);
	debugfs_create_file("mirrors", 0400, chip->dir, chip, &mirrors_fops);
	debugfs_create_file("state", 0400, chip->dir, chip, &state_fops);
	debugfs_create_file("breach_log", 0400, chip->dir, chip, &breach_log_fops);
	debugfs_create_file_unsafe("breaches", 0600, chip->dir, chip, &breaches_fops);
	chip->faults = debugfs_create_dir("fault", chip->dir);
	debugfs_create_file_unsafe("seed", 0200, chip->faults, chip, &seed_fops);
	sim_light_add_files(&chip->light, chip->dir, chip->faults);
	sim_camera_add(&chip->camera, chip->dir);

	chip->label = label;
	chip->panic.notifier_call = sim_chip_panic;
	chip->panic.priority = INT_MIN;
	atomic_notifier_chain_register(&panic_notifier_list, &chip->panic);
	return devm_add_action_or_reset(dev, sim_chip_remove, chip);
}
