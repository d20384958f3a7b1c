/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the core share. */
#ifndef DLPC_INTERNAL_H
#define DLPC_INTERNAL_H

#include "core.h"

#define DLPC_NAME_SIZE 48

#define to_dlpc(d) container_of(d, struct dlpc_device, dev)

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

/**
 * struct dlpc_client - An open file of /dev/dlpcN
 * @dlpc: the device
 * @lock: held while the lease is changed
 * @leased: it holds a lease; guarded by the light's lock
 * @lapsed: the lease has passed its deadline
 * @deadline: sees to that
 */
struct dlpc_client {
	struct dlpc_device *dlpc;
	struct mutex lock; /* see above */
	bool leased;
	bool lapsed;
	struct hrtimer deadline;
};

/* Whether a count, which may wrap, has come as far as @goal */
static inline bool dlpc_reached(u32 count, u32 goal)
{
	return (s32)(count - goal) >= 0;
}

/* Dark was asked for and not yet tried, so everyone else stands back. */
static inline bool dlpc_light_is_urgent(const struct dlpc_device *dlpc)
{
	return READ_ONCE(dlpc->light.asked) != READ_ONCE(dlpc->light.answered);
}

extern const struct file_operations dlpc_fops;
extern const struct dlpc_folder dlpc_common_folder;
extern const struct dlpc_attr_ops dlpc_monitor_ops;
extern const struct dlpc_attr_ops dlpc_light_attr_ops;

/* Each of the following files calls only those above it. */

/* lock.c */
void dlpc_stir(struct dlpc_device *dlpc);
int __must_check dlpc_lock_now(struct dlpc_device *dlpc, struct dlpc_result *res);
bool __must_check dlpc_trylock(struct dlpc_device *dlpc);

/* light.c */
void dlpc_light_init(struct dlpc_device *dlpc);
int devm_dlpc_light_get_line(struct dlpc_device *dlpc);
bool dlpc_light_is_dark(struct dlpc_device *dlpc);
u64 dlpc_light_total_ns(struct dlpc_device *dlpc);
u32 dlpc_light_cut(struct dlpc_device *dlpc);
void dlpc_light_answer(struct dlpc_device *dlpc, u32 asked, int ret, const struct dlpc_result *res);
int dlpc_light_try(struct dlpc_device *dlpc, struct dlpc_result *res);
int dlpc_light_shine(struct dlpc_device *dlpc, struct dlpc_result *res);
int dlpc_line_sync(struct dlpc_device *dlpc, struct dlpc_result *res);
int dlpc_line_raise(struct dlpc_device *dlpc, const struct dlpc_timed *timed,
		    struct dlpc_result *res);

/* switch.c */
int dlpc_light_check(const struct dlpc_device *dlpc, struct dlpc_result *res);
void dlpc_light_follow(struct dlpc_device *dlpc, u32 asked);
int dlpc_light_fail(int err, struct dlpc_result *res);
int dlpc_light_may_start(struct dlpc_device *dlpc, u32 asked, struct dlpc_result *res);
int dlpc_light_off(struct dlpc_device *dlpc, struct dlpc_result *res);
int dlpc_light_on(struct dlpc_device *dlpc, u32 asked, struct dlpc_result *res);

/* expose.c */
void dlpc_expose_init(struct dlpc_device *dlpc);
int dlpc_expose(struct dlpc_device *dlpc, u32 asked, struct dlpc_expose *request);
bool dlpc_expose_run(struct dlpc_device *dlpc);

/* keeper.c */
int devm_dlpc_keeper_start(struct dlpc_device *dlpc);
void dlpc_keeper_halt(struct dlpc_device *dlpc);
void dlpc_keeper_resume(struct dlpc_device *dlpc);

/* lease.c */
void dlpc_lease_init(struct dlpc_client *client);
void dlpc_lease_close(struct dlpc_client *client);
int dlpc_ioctl_lease(struct dlpc_client *client, union dlpc_request *req);
int dlpc_ioctl_light(struct dlpc_client *client, union dlpc_request *req);
int dlpc_ioctl_expose(struct dlpc_client *client, union dlpc_request *req);

/* sysfs.c */
int dlpc_sysfs_build(struct dlpc_device *dlpc, const struct dlpc_folder *common);
void dlpc_sysfs_free(struct dlpc_device *dlpc);
int dlpc_file_get(struct dlpc_device *dlpc, const struct dlpc_file *file, struct dlpc_value *value,
		  struct dlpc_result *res);
bool dlpc_file_is_pollable(const struct dlpc_file *file);

/* monitor.c */
void dlpc_monitor_init(struct dlpc_device *dlpc);
void dlpc_monitor_stop(struct dlpc_device *dlpc);

/* common.c */
int dlpc_reset(struct dlpc_device *dlpc, u32 flags, struct dlpc_result *res);

#endif
