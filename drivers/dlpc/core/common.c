// SPDX-License-Identifier: GPL-2.0-only
/* The attributes that every chip has. */
#include <linux/sysfs.h>

#include "internal.h"

enum dlpc_text {
	DLPC_TEXT_MODEL,
	DLPC_TEXT_LABEL,
	DLPC_TEXT_RESOLUTION,
	DLPC_TEXT_LAST_ERROR,
};

static int dlpc_text_show(struct dlpc_device *dlpc, const struct dlpc_attr *attr, char *buf,
			  struct dlpc_result *res)
{
	const u32 width = READ_ONCE(dlpc->width), height = READ_ONCE(dlpc->height);
	int len;

	switch (attr->field) {
	case DLPC_TEXT_MODEL:
		return sysfs_emit(buf, "%s\n", dlpc->chip->name);
	case DLPC_TEXT_LABEL:
		return sysfs_emit(buf, "%s\n", dlpc->label ?: "");
	case DLPC_TEXT_RESOLUTION:
		return width && height ? sysfs_emit(buf, "%ux%u\n", width, height) : -ENODATA;
	default:
		spin_lock(&dlpc->error_lock);
		len = sysfs_emit(buf, "%s\n", dlpc->last_error);
		spin_unlock(&dlpc->error_lock);
		return len;
	}
}

/*
 * Resets the chip. It boots into a picture of its own, so the line is made inactive first,
 * without waiting for the device's lock.
 */
int dlpc_reset(struct dlpc_device *dlpc, u32 flags, struct dlpc_result *res)
{
	int ret;

	dlpc_light_drop(dlpc, DLPC_TOLD_TO_RESTART);
	if (flags & DLPC_RESET_LINE && dlpc->has_reset_line)
		ret = dlpc_lock_now(dlpc, res);
	else
		ret = dlpc_lock_long(dlpc, res);
	if (ret)
		return ret;

	ret = dlpc->chip->reset(dlpc, flags, res);
	dlpc_unlock(dlpc);
	/* The reset has changed @dlpc->quiet_until, for which deferred callers may be waiting. */
	dlpc_wake_deferred(dlpc);

	/*
	 * Announce the reset if it was sent, even if the wait for the boot failed. Send the
	 * uevent before returning, so that a following "udevadm settle" waits for its
	 * rules.
	 */
	if (!ret || res->done) {
		dlpc_notice_reset(dlpc, DLPC_RESET_REQUESTED);
		dlpc_health_flush(dlpc);
	}
	return ret;
}

static int dlpc_reset_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			  unsigned int index, const struct dlpc_value *value,
			  struct dlpc_result *res)
{
	return dlpc_reset(dlpc, 0, res);
}

static const struct dlpc_attr_ops text_ops = { .show = dlpc_text_show };
static const struct dlpc_attr_ops reset_ops = { .set = dlpc_reset_set };

#define TEXT(file, text) \
	{ .name = file, .flags = DLPC_RO | DLPC_OFFLINE, .ops = &text_ops, .field = text }

static const struct dlpc_attr dlpc_common_attrs[] = {
	TEXT("model", DLPC_TEXT_MODEL),
	TEXT("label", DLPC_TEXT_LABEL),
	TEXT("resolution", DLPC_TEXT_RESOLUTION),
	TEXT("last_error", DLPC_TEXT_LAST_ERROR),
	{
		.name = "reset",
		.flags = DLPC_WO | DLPC_SELF_LOCKING,
		.format = &dlpc_action,
		.ops = &reset_ops,
	},
	{
		.name = "light",
		.flags = DLPC_RW | DLPC_SELF_LOCKING | DLPC_POLLABLE,
		.format = &dlpc_switch,
		.ops = &dlpc_light_attr_ops,
	},
	{
		.name = "inhibited",
		.flags = DLPC_RW | DLPC_OFFLINE,
		.format = &dlpc_switch,
		.ops = &dlpc_latch_ops,
	},
	{
		.name = "inhibited_by",
		.flags = DLPC_RO | DLPC_OFFLINE,
		.format = &dlpc_latch_causes,
		.ops = &dlpc_latch_ops,
	},
	{
		.name = "inhibit_on_fault",
		.flags = DLPC_RW | DLPC_OFFLINE,
		.format = &dlpc_switch,
		.ops = &dlpc_on_fault_ops,
	},
	{
		.name = "reset_check_ms",
		.flags = DLPC_RW | DLPC_OFFLINE,
		.format = &dlpc_period_ms,
		.ops = &dlpc_check_period_ops,
	},
	{
		.name = "fault_check_ms",
		.flags = DLPC_RW | DLPC_OFFLINE,
		.format = &dlpc_period_ms,
		.ops = &dlpc_monitor_ops,
	},
	{},
};

const struct dlpc_folder dlpc_common_folder = { .attrs = dlpc_common_attrs };
