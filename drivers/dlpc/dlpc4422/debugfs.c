// SPDX-License-Identifier: GPL-2.0-only
/* Test multiplexers, debug messages and memory dumps; see Documentation/ABI. */
#include <linux/capability.h>
#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "dlpc4422.h"

#define SECOND_ASIC BIT(7)
#define MAX_TEST_POINT 7
#define MAX_DUMP 4096
/* The command's length has six bits. */
#define DUMP_STEP 16

/**
 * struct dlpc4422_knob - A file that holds one number
 * @name: its name
 * @mode: its permissions
 * @opcode: the command behind it
 * @field: which field of that
 * @max: the greatest value that may be written
 */
struct dlpc4422_knob {
	const char *name;
	umode_t mode;
	u8 opcode;
	u8 field;
	u32 max;
};

/* clang-format off */
static const struct dlpc4422_knob dlpc4422_knobs[] = {
	{ .name = "hardware_test_signal", .mode = 0600, .opcode = DLPC4422_HARDWARE_MUX,
	  .field = 1, .max = 12 },
	{ .name = "software_test_signal", .mode = 0600, .opcode = DLPC4422_SOFTWARE_MUX,
	  .field = 1, .max = 7 },
	{ .name = "debug_mask", .mode = 0600, .opcode = DLPC4422_DEBUG_MASK, .max = U32_MAX },
	{ .name = "debug_string_allocated", .mode = 0400, .opcode = DLPC4422_DEBUG_MASK,
	  .field = 1 },
	{ .name = "debug_string_used", .mode = 0400, .opcode = DLPC4422_DEBUG_MASK, .field = 2 },
	{ .name = "usb_debug_buffer", .mode = 0200, .opcode = DLPC4422_USB_DEBUG, .field = 1,
	  .max = U16_MAX },
	{ .name = "memory_to_terminal", .mode = 0200, .opcode = DLPC4422_MEMORY_PRINT, .field = 1,
	  .max = U16_MAX },
};

/* clang-format on */

struct dlpc4422_debug_file {
	struct dlpc4422_debug *debug;
	const struct dlpc4422_knob *knob;
};

/* The numbers are plain files in debugfs, so each use reads them once and checks them. */
struct dlpc4422_debug {
	struct dlpc4422 *chip;
	u32 test_point;
	bool second_asic;
	u32 address;
	u32 length;
	struct dlpc4422_debug_file files[ARRAY_SIZE(dlpc4422_knobs)];
};

/* Reads or writes, and returns with the file's value in @value. */
static int dlpc4422_knob_run(const struct dlpc4422_debug_file *file, bool write, u64 *value,
			     struct dlpc_result *res)
{
	const struct dlpc4422_debug *debug = file->debug;
	const struct dlpc4422_knob *knob = file->knob;
	const u32 point = READ_ONCE(debug->test_point);
	const u8 key = point | (READ_ONCE(debug->second_asic) ? SECOND_ASIC : 0);
	struct dlpc4422_fields fields = { { key } };
	int ret;

	if (write && *value > knob->max)
		return dlpc_fail(res, -ERANGE, "%s takes 0 to %u", knob->name, knob->max);
	if (dlpc4422_find(knob->opcode)->selector && point > MAX_TEST_POINT)
		return dlpc_fail(res, -ERANGE, "test_point takes 0 to %u", MAX_TEST_POINT);

	if (knob->opcode == DLPC4422_USB_DEBUG)
		fields.n[0] = !!*value;
	if (knob->opcode == DLPC4422_MEMORY_PRINT)
		fields.n[0] = READ_ONCE(debug->address);
	fields.n[knob->field] = *value;

	ret = dlpc4422_begin(debug->chip, res);
	if (!ret && write)
		ret = dlpc4422_set(debug->chip, knob->opcode, key, &fields, res);
	else if (!ret)
		ret = dlpc4422_get(debug->chip, knob->opcode, key, &fields, res);
	*value = fields.n[knob->field];
	return ret;
}

static int dlpc4422_knob_access(const struct dlpc4422_debug_file *file, bool write, u64 value,
				u64 *result)
{
	struct dlpc_device *dlpc = file->debug->chip->link.dlpc;
	struct dlpc_result res = {};
	int ret;

	/* Reading an address can change the chip, as a raw command can. */
	if (file->knob->opcode == DLPC4422_MEMORY_PRINT && !capable(CAP_SYS_RAWIO))
		return -EPERM;
	/* Root may open any file both ways. */
	if (!(file->knob->mode & (write ? 0200 : 0400)))
		return -EACCES;

	ret = dlpc_lock_long(dlpc, &res);
	if (!ret) {
		ret = dlpc4422_knob_run(file, write, &value, &res);
		dlpc_unlock(dlpc);
	}
	*result = value;
	return dlpc_report(dlpc, &res, ret);
}

static int dlpc4422_knob_get(void *file, u64 *value)
{
	return dlpc4422_knob_access(file, false, 0, value);
}

static int dlpc4422_knob_set(void *file, u64 value)
{
	return dlpc4422_knob_access(file, true, value, &value);
}

DEFINE_DEBUGFS_ATTRIBUTE(dlpc4422_number_fops, dlpc4422_knob_get, dlpc4422_knob_set, "%llu\n");
DEFINE_DEBUGFS_ATTRIBUTE(dlpc4422_mask_fops, dlpc4422_knob_get, dlpc4422_knob_set, "0x%08llx\n");

static int dlpc4422_dump_line(struct dlpc4422 *chip, u32 address, unsigned int len,
			      struct seq_file *out, struct dlpc_result *res)
{
	const struct dlpc4422_fields range = { { address, len } };
	u8 bytes[DUMP_STEP];
	int ret;

	ret = dlpc_lock(chip->link.dlpc, res);
	if (ret)
		return ret;
	ret = dlpc4422_begin(chip, res);
	if (!ret)
		ret = dlpc4422_set(chip, DLPC4422_MEMORY, 0, &range, res);
	if (!ret)
		ret = dlpc4422_read(chip, DLPC4422_MEMORY, bytes, len, len, res);
	dlpc_unlock(chip->link.dlpc);
	if (ret < 0)
		return ret;

	seq_printf(out, "%08x: %*ph\n", address, len, bytes);
	return 0;
}

static int dlpc4422_memory_show(struct seq_file *out, void *unused)
{
	const struct dlpc4422_debug *debug = out->private;
	const u32 address = READ_ONCE(debug->address), length = READ_ONCE(debug->length);
	struct dlpc_result res = {};
	int ret = 0;
	u32 done;

	if (length > MAX_DUMP)
		ret = dlpc_fail(&res, -ERANGE, "memory_length takes 0 to %u", MAX_DUMP);
	for (done = 0; done < length && !ret; done += DUMP_STEP)
		ret = dlpc4422_dump_line(debug->chip, address + done,
					 min_t(u32, length - done, DUMP_STEP), out, &res);
	return dlpc_report(debug->chip->link.dlpc, &res, ret);
}

/* With room for the whole dump from the start, no address is read twice. */
static int dlpc4422_memory_open(struct inode *inode, struct file *file)
{
	if (!capable(CAP_SYS_RAWIO))
		return -EPERM;
	return single_open_size(file, dlpc4422_memory_show, inode->i_private, 4 * MAX_DUMP);
}

static const struct file_operations dlpc4422_memory_fops = {
	.owner = THIS_MODULE,
	.open = dlpc4422_memory_open,
	.read = seq_read,
	.llseek = seq_lseek,
	.release = single_release,
};

static void dlpc4422_debugfs_remove(void *dir)
{
	debugfs_remove(dir);
}

/**
 * devm_dlpc4422_add_debugfs() - Give the chip its folder in debugfs
 * @chip: the chip
 * @root: the driver's folder
 *
 * Return: 0 or a negative errno.
 */
int devm_dlpc4422_add_debugfs(struct dlpc4422 *chip, struct dentry *root)
{
	struct device *dev = chip->link.dlpc->dev.parent;
	struct dlpc4422_debug *debug;
	struct dentry *dir;
	unsigned int i;

	debug = devm_kzalloc(dev, sizeof(*debug), GFP_KERNEL);
	if (!debug)
		return -ENOMEM;
	debug->chip = chip;

	dir = debugfs_create_dir(dev_name(&chip->link.dlpc->dev), root);
	debugfs_create_u32("test_point", 0600, dir, &debug->test_point);
	debugfs_create_bool("test_second_asic", 0600, dir, &debug->second_asic);
	debugfs_create_x32("memory_address", 0600, dir, &debug->address);
	debugfs_create_u32("memory_length", 0600, dir, &debug->length);
	debugfs_create_file("memory", 0400, dir, debug, &dlpc4422_memory_fops);

	for (i = 0; i < ARRAY_SIZE(dlpc4422_knobs); i++) {
		const struct dlpc4422_knob *knob = &dlpc4422_knobs[i];

		debug->files[i] = (struct dlpc4422_debug_file){ debug, knob };
		debugfs_create_file_unsafe(knob->name, knob->mode, dir, &debug->files[i],
					   knob->max == U32_MAX ? &dlpc4422_mask_fops :
								  &dlpc4422_number_fops);
	}
	return devm_add_action_or_reset(dev, dlpc4422_debugfs_remove, dir);
}
