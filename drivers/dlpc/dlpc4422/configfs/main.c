// SPDX-License-Identifier: GPL-2.0-only
/* /sys/kernel/config/dlpc: a folder for each engine, with the binding's properties as files. */
#include <linux/ctype.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "description.h"

#define COMMAND_PREFIX "command@"
#define IS_LIVE "the description is live; write 0 to live first"
#define NOT_A_COMMAND "a command's folder is named by its opcode, as in command@d2"

static struct configfs_subsystem dlpc4422_subsystem;
static const struct config_item_type dlpc4422_command_type;

/* Takes a description's folder, or that of one of its commands. */
static struct dlpc4422_description *to_description(struct config_item *item)
{
	if (item->ci_type == &dlpc4422_command_type)
		item = item->ci_parent;
	return container_of(to_dlpc4422_folder(item), struct dlpc4422_description, folder);
}

static ssize_t dlpc4422_key_show(struct config_item *item, const struct dlpc4422_key *key,
				 char *page)
{
	ssize_t len;

	mutex_lock(&dlpc4422_subsystem.su_mutex);
	len = dlpc4422_entry_show(to_dlpc4422_folder(item), key, page);
	mutex_unlock(&dlpc4422_subsystem.su_mutex);
	return len;
}

static int dlpc4422_key_store(struct config_item *item, const struct dlpc4422_key *key,
			      const char *page)
{
	struct dlpc4422_description *desc = to_description(item);
	int ret;

	mutex_lock(&dlpc4422_subsystem.su_mutex);
	if (desc->live)
		ret = dlpc_fail(&desc->last_error, -EBUSY, IS_LIVE);
	else
		ret = dlpc4422_entry_store(to_dlpc4422_folder(item), key, page, &desc->last_error);
	mutex_unlock(&dlpc4422_subsystem.su_mutex);
	return ret;
}

/* configfs does not tell a function which file it is called for, so each needs its own two. */
/* clang-format off */
#define KEY(id, name, ...) \
	static struct dlpc4422_key key_##id; \
	static ssize_t id##_show(struct config_item *item, char *page) \
	{ return dlpc4422_key_show(item, &key_##id, page); } \
	static ssize_t id##_store(struct config_item *item, const char *page, size_t count) \
	{ return dlpc4422_key_store(item, &key_##id, page) ?: count; } \
	static struct dlpc4422_key key_##id = { \
		.file = { .ca_name = name, .ca_mode = 0644, .ca_owner = THIS_MODULE, \
			  .show = id##_show, .store = id##_store }, \
		__VA_ARGS__ }
/* clang-format on */

KEY(usb_port, "usb_port", .kind = DLPC4422_TEXT, .is_match = true);
KEY(usb_serial, "usb_serial", .kind = DLPC4422_TEXT, .is_match = true);
KEY(i2c_adapter, "i2c_adapter", .kind = DLPC4422_TEXT, .is_match = true);
KEY(i2c_address, "i2c_address", .kind = DLPC4422_NUMBERS, .count = 1, .is_match = true);

KEY(light, "light-gpios", .kind = DLPC4422_LINE, .line = "light");
KEY(interlock, "interlock-gpios", .kind = DLPC4422_LINE, .line = "interlock");
KEY(ready, "ready-gpios", .kind = DLPC4422_LINE, .line = "ready");
KEY(reset, "reset-gpios", .kind = DLPC4422_LINE, .line = "reset");
KEY(trigger_in, "trigger-in-gpios", .kind = DLPC4422_LINE, .line = "trigger-in");
KEY(trigger_out, "trigger-out-gpios", .kind = DLPC4422_LINE, .line = "trigger-out");

KEY(label, "label", .kind = DLPC4422_TEXT);
KEY(big_endian, "big-endian", .kind = DLPC4422_FLAG);
KEY(little_endian, "little-endian", .kind = DLPC4422_FLAG);
KEY(status_bytes, "ti,status-bytes", .kind = DLPC4422_NUMBERS, .count = 1);
KEY(no_status_read, "ti,no-status-read", .kind = DLPC4422_FLAG);
KEY(no_reset_count, "ti,no-reset-count", .kind = DLPC4422_FLAG);
KEY(dark_mode, "ti,dark-mode", .kind = DLPC4422_NUMBERS, .count = 1);
KEY(read_delay, "ti,read-delay-us", .kind = DLPC4422_NUMBERS, .count = 1);
KEY(boot_timeout, "ti,boot-timeout-ms", .kind = DLPC4422_NUMBERS, .count = 1);
KEY(index_delay, "ti,wheel-index-delay-millidegrees", .kind = DLPC4422_NUMBERS, .count = 1);
KEY(fine_delay, "ti,wheel-fine-delay-millidegrees", .kind = DLPC4422_NUMBERS, .count = 2);
KEY(wheel_speed, "ti,wheel-speed-millihertz", .kind = DLPC4422_NUMBERS, .count = 2);
KEY(fans, "ti,fans", .kind = DLPC4422_NUMBERS, .count = 3);
KEY(fan_frequencies, "ti,fan-frequencies-hz", .kind = DLPC4422_NUMBERS, .count = 3);

KEY(bytes, "ti,bytes", .kind = DLPC4422_NUMBERS, .count = 1);
KEY(range, "ti,range", .kind = DLPC4422_NUMBERS, .count = 2);
KEY(read_only, "read-only", .kind = DLPC4422_FLAG);
KEY(write_only, "write-only", .kind = DLPC4422_FLAG);
KEY(light_switch, "ti,light-switch", .kind = DLPC4422_NUMBERS, .count = 2);

static ssize_t engine_live_show(struct config_item *item, char *page)
{
	return sysfs_emit(page, "%d\n", READ_ONCE(to_description(item)->live));
}

static ssize_t engine_live_store(struct config_item *item, const char *page, size_t count)
{
	struct dlpc4422_description *desc = to_description(item);
	struct dlpc_result *res = &desc->last_error;
	int ret = 0;
	bool live;

	mutex_lock(&dlpc4422_subsystem.su_mutex);
	if (kstrtobool(page, &live))
		ret = dlpc_fail(res, -EINVAL, "live takes 0 or 1");
	else if (live != desc->live)
		ret = live ? dlpc4422_go_live(desc, res) : dlpc4422_withdraw(desc, res);
	mutex_unlock(&dlpc4422_subsystem.su_mutex);
	return ret ?: count;
}
CONFIGFS_ATTR(engine_, live);

static ssize_t engine_state_show(struct config_item *item, char *page)
{
	const char *state;

	mutex_lock(&dlpc4422_subsystem.su_mutex);
	state = dlpc4422_state_of(to_description(item));
	mutex_unlock(&dlpc4422_subsystem.su_mutex);
	return sysfs_emit(page, "%s\n", state);
}
CONFIGFS_ATTR_RO(engine_, state);

static ssize_t engine_device_show(struct config_item *item, char *page)
{
	return dlpc4422_show_device(to_description(item), page);
}
CONFIGFS_ATTR_RO(engine_, device);

static ssize_t engine_last_error_show(struct config_item *item, char *page)
{
	ssize_t len;

	mutex_lock(&dlpc4422_subsystem.su_mutex);
	len = sysfs_emit(page, "%s\n", to_description(item)->last_error.message);
	mutex_unlock(&dlpc4422_subsystem.su_mutex);
	return len;
}
CONFIGFS_ATTR_RO(engine_, last_error);

static struct configfs_attribute *dlpc4422_engine_files[] = {
	&engine_attr_live,
	&engine_attr_state,
	&engine_attr_device,
	&engine_attr_last_error,
	&key_usb_port.file,
	&key_usb_serial.file,
	&key_i2c_adapter.file,
	&key_i2c_address.file,
	&key_light.file,
	&key_interlock.file,
	&key_ready.file,
	&key_reset.file,
	&key_trigger_in.file,
	&key_trigger_out.file,
	&key_label.file,
	&key_big_endian.file,
	&key_little_endian.file,
	&key_status_bytes.file,
	&key_no_status_read.file,
	&key_no_reset_count.file,
	&key_dark_mode.file,
	&key_read_delay.file,
	&key_boot_timeout.file,
	&key_index_delay.file,
	&key_fine_delay.file,
	&key_wheel_speed.file,
	&key_fans.file,
	&key_fan_frequencies.file,
	NULL,
};

static struct configfs_attribute *dlpc4422_command_files[] = {
	&key_label.file,	 &key_bytes.file,	 &key_big_endian.file,
	&key_little_endian.file, &key_range.file,	 &key_read_only.file,
	&key_write_only.file,	 &key_light_switch.file, NULL,
};

static void dlpc4422_folder_init(struct dlpc4422_folder *folder, const char *name,
				 const struct config_item_type *type)
{
	INIT_LIST_HEAD(&folder->entries);
	config_group_init_type_name(&folder->group, name, type);
}

static void dlpc4422_command_release(struct config_item *item)
{
	dlpc4422_entries_free(to_dlpc4422_folder(item));
	kfree(to_dlpc4422_folder(item));
}

static struct configfs_item_operations dlpc4422_command_ops = {
	.release = dlpc4422_command_release,
};

static const struct config_item_type dlpc4422_command_type = {
	.ct_owner = THIS_MODULE,
	.ct_item_ops = &dlpc4422_command_ops,
	.ct_attrs = dlpc4422_command_files,
};

/* configfs holds the subsystem's mutex. */
static struct config_group *dlpc4422_make_command(struct config_group *group, const char *name)
{
	struct dlpc4422_description *desc = to_description(&group->cg_item);
	const size_t prefix = str_has_prefix(name, COMMAND_PREFIX);
	struct dlpc4422_folder *command;
	u8 opcode;

	if (desc->live)
		return ERR_PTR(dlpc_fail(&desc->last_error, -EBUSY, IS_LIVE));
	if (!prefix || strlen(name + prefix) > 2 || kstrtou8(name + prefix, 16, &opcode))
		return ERR_PTR(dlpc_fail(&desc->last_error, -EINVAL, NOT_A_COMMAND));

	command = kzalloc(sizeof(*command), GFP_KERNEL);
	if (!command)
		return ERR_PTR(-ENOMEM);
	command->opcode = opcode;
	dlpc4422_folder_init(command, name, &dlpc4422_command_type);
	return &command->group;
}

static void dlpc4422_description_release(struct config_item *item)
{
	dlpc4422_entries_free(to_dlpc4422_folder(item));
	kfree(to_description(item));
}

static struct configfs_item_operations dlpc4422_description_ops = {
	.release = dlpc4422_description_release,
};

static struct configfs_group_operations dlpc4422_description_group_ops = {
	.make_group = dlpc4422_make_command,
};

static const struct config_item_type dlpc4422_description_type = {
	.ct_owner = THIS_MODULE,
	.ct_item_ops = &dlpc4422_description_ops,
	.ct_group_ops = &dlpc4422_description_group_ops,
	.ct_attrs = dlpc4422_engine_files,
};

/* The name is the default label, which ends up in paths and on terminals. */
static bool dlpc4422_is_name(const char *name)
{
	if (strlen(name) >= DLPC4422_TEXT_SIZE)
		return false;
	for (; *name; name++)
		if (!isascii(*name) || !(isalnum(*name) || strchr("-_.", *name)))
			return false;
	return true;
}

static struct config_group *dlpc4422_make_description(struct config_group *group, const char *name)
{
	struct dlpc4422_description *desc;

	if (!dlpc4422_is_name(name))
		return ERR_PTR(-EINVAL);
	desc = kzalloc(sizeof(*desc), GFP_KERNEL);
	if (!desc)
		return ERR_PTR(-ENOMEM);
	dlpc4422_folder_init(&desc->folder, name, &dlpc4422_description_type);
	return &desc->folder.group;
}

static struct configfs_group_operations dlpc4422_top_ops = {
	.make_group = dlpc4422_make_description,
};

static const struct config_item_type dlpc4422_top_type = {
	.ct_owner = THIS_MODULE,
	.ct_group_ops = &dlpc4422_top_ops,
};

static int __init dlpc4422_configfs_init(void)
{
	config_group_init_type_name(&dlpc4422_subsystem.su_group, "dlpc", &dlpc4422_top_type);
	mutex_init(&dlpc4422_subsystem.su_mutex);
	return configfs_register_subsystem(&dlpc4422_subsystem);
}
module_init(dlpc4422_configfs_init);

/* Each description holds the module, so none is left. */
static void __exit dlpc4422_configfs_exit(void)
{
	configfs_unregister_subsystem(&dlpc4422_subsystem);
}
module_exit(dlpc4422_configfs_exit);

MODULE_DESCRIPTION("Descriptions of TI DLPC4422 light engines in configfs");
MODULE_LICENSE("GPL");
