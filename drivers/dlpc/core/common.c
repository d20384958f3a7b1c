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

static int dlpc_reset_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			  unsigned int index, const struct dlpc_value *value,
			  struct dlpc_result *res)
{
	return dlpc->chip->reset(dlpc, 0, res);
}

static const struct dlpc_attr_ops text_ops = { .show = dlpc_text_show };
static const struct dlpc_attr_ops reset_ops = { .set = dlpc_reset_set };

static const struct dlpc_attr dlpc_common_attrs[] = {
	{ "model", DLPC_RO | DLPC_OFFLINE, NULL, &text_ops, 0, DLPC_TEXT_MODEL },
	{ "label", DLPC_RO | DLPC_OFFLINE, NULL, &text_ops, 0, DLPC_TEXT_LABEL },
	{ "resolution", DLPC_RO | DLPC_OFFLINE, NULL, &text_ops, 0, DLPC_TEXT_RESOLUTION },
	{ "last_error", DLPC_RO | DLPC_OFFLINE, NULL, &text_ops, 0, DLPC_TEXT_LAST_ERROR },
	{ "reset", DLPC_WO, &dlpc_action, &reset_ops },
	{ "fault_check_ms", DLPC_RW | DLPC_OFFLINE, &dlpc_period_ms, &dlpc_monitor_ops },
	{}
};

const struct dlpc_folder dlpc_common_folder = { .attrs = dlpc_common_attrs };
