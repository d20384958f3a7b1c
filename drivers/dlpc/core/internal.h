/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the core share. */
#ifndef DLPC_INTERNAL_H
#define DLPC_INTERNAL_H

#include "core.h"

#define DLPC_NAME_SIZE 48

/**
 * struct dlpc_file - An attribute of one device
 * @dev_attr: as sysfs knows it
 * @attr: its row
 * @folder: its folder
 * @seen: its value at the latest background check
 * @name: its name, which differs from the row's for NAME_available
 */
struct dlpc_file {
	struct device_attribute dev_attr;
	const struct dlpc_attr *attr;
	const struct dlpc_folder *folder;
	s64 seen;
	char name[DLPC_NAME_SIZE];
};

extern const struct file_operations dlpc_fops;
extern const struct dlpc_folder dlpc_common_folder;
extern const struct dlpc_attr_ops dlpc_monitor_ops;

int dlpc_sysfs_build(struct dlpc_device *dlpc);
void dlpc_sysfs_free(struct dlpc_device *dlpc);
int dlpc_file_get(struct dlpc_device *dlpc, const struct dlpc_file *file, struct dlpc_value *value,
		  struct dlpc_result *res);
bool dlpc_file_is_pollable(const struct dlpc_file *file);

void dlpc_monitor_init(struct dlpc_device *dlpc);
void dlpc_monitor_stop(struct dlpc_device *dlpc);

#endif
