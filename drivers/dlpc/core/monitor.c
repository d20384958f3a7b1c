// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fault monitor. No chip raises an interrupt for a fault, so this reads the
 * DLPC_POLLABLE attributes every fault_check_ms, and wakes poll() on those that have
 * changed.
 */
#include <linux/sysfs.h>

#include "internal.h"

/* These errors concern one attribute and not the link, so the others are still worth reading. */
static bool dlpc_was_refused(int err)
{
	return err == -EIO || err == -EINVAL || err == -EOPNOTSUPP || err == -EPROTO;
}

static void dlpc_monitor_work(struct work_struct *work)
{
	struct dlpc_device *dlpc = container_of(work, struct dlpc_device, monitor.work);
	struct dlpc_file *file;
	unsigned int period;

	for (file = dlpc->files; file < dlpc->files + dlpc->nr_files; file++) {
		struct dlpc_result res = {};
		struct dlpc_value value = {};
		int ret;

		if (!READ_ONCE(dlpc->monitor_ms) || READ_ONCE(dlpc->leaving))
			return;
		if (!dlpc_file_is_pollable(file))
			continue;
		ret = dlpc_file_get(dlpc, file, &value, &res);
		if (ret && !dlpc_was_refused(ret))
			break;
		if (!ret && value.n[0] != READ_ONCE(file->seen)) {
			WRITE_ONCE(file->seen, value.n[0]);
			sysfs_notify(&dlpc->dev.kobj, file->folder->name, file->name);
		}
	}

	period = READ_ONCE(dlpc->monitor_ms);
	if (period)
		queue_delayed_work(system_long_wq, &dlpc->monitor, msecs_to_jiffies(period));
}

static int dlpc_monitor_get(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			    unsigned int index, struct dlpc_value *value, struct dlpc_result *res)
{
	value->n[0] = READ_ONCE(dlpc->monitor_ms);
	return 0;
}

static int dlpc_monitor_set(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			    unsigned int index, const struct dlpc_value *value,
			    struct dlpc_result *res)
{
	const unsigned int period = value->n[0];
	unsigned int i;

	if (!xchg(&dlpc->monitor_ms, period))
		for (i = 0; i < dlpc->nr_files; i++)
			WRITE_ONCE(dlpc->files[i].seen, 0);
	mod_delayed_work(system_long_wq, &dlpc->monitor, 0);
	return 0;
}

const struct dlpc_attr_ops dlpc_monitor_ops = { .get = dlpc_monitor_get, .set = dlpc_monitor_set };

void dlpc_monitor_init(struct dlpc_device *dlpc)
{
	INIT_DELAYED_WORK(&dlpc->monitor, dlpc_monitor_work);
}

void dlpc_monitor_stop(struct dlpc_device *dlpc)
{
	cancel_delayed_work_sync(&dlpc->monitor);
}
