// SPDX-License-Identifier: MIT
/* Handing a schedule to the kernel, and following it. */
#include <errno.h>

#include "local.h"

static int submit(struct dlpc_device *dev, const struct dlpc_timetable *table, uint32_t flags)
{
	struct dlpc_schedule request = {
		.steps = (uintptr_t)table->steps,
		.tolerance_ns = table->tolerance_ns,
		.count = table->count,
		.rounds = table->rounds,
		.flags = flags,
	};

	return dlpc_local_ioctl(dev, DLPC_IOC_SCHEDULE, &request.result, "cannot expose");
}

int dlpc_local_check_schedule(struct dlpc_device *dev, const struct dlpc_timetable *table)
{
	return submit(dev, table, DLPC_SCHEDULE_CHECK);
}

/* Returns 0 at the schedule's end, or why there is no waiting for that. */
static int follow(struct dlpc_device *dev, struct dlpc_timetable *table, int64_t deadline_us,
		  const struct dlpc_cancel *cancel)
{
	for (;;) {
		struct dlpc_event event;
		int err = dlpc_local_own_event(dev, &event, deadline_us, cancel);
		uint64_t lit_us;

		if (err || event.type == DLPC_EVENT_SCHEDULE_END)
			return err;
		lit_us = (event.lit_ns + NS_PER_US / 2) / NS_PER_US;
		if (event.error) {
			table->result->partial_us = lit_us;
			table->result->partial_is_bound = !!(event.flags & DLPC_EVENT_UPPER_BOUND);
			continue;
		}
		if (event.step > table->result->exposed + 1)
			dlpc_warn(dev,
				  "exposures %u to %u were whole, but this program fell too far behind to get their times",
				  table->result->exposed + 1, event.step - 1);
		table->result->exposed = event.step;
		if (dlpc_timetable_report(table, lit_us) && cancel)
			return -ECANCELED;
	}
}

int dlpc_local_schedule(struct dlpc_device *dev, struct dlpc_timetable *table)
{
	const struct dlpc_local *local = dev->priv;
	struct dlpc_schedule_end end = {};
	bool cut_short;
	int err;

	if (dlpc_local_await_boot(dev) == -ECANCELED)
		return -ECANCELED;
	err = dlpc_local_hear_exposures(dev, table->result->count);
	if (!err)
		err = submit(dev, table, 0);
	if (err)
		return err;

	cut_short = follow(dev, table, DLPC_NEVER, &dev->cancel);
	err = dlpc_try_ioctl(local->fd, DLPC_IOC_SCHEDULE_END, &end.result);
	if (cut_short)
		follow(dev, table, DLPC_AT_ONCE, NULL);
	table->result->exposed = end.result.done;
	if (!err)
		return 0;
	if (!(end.result.flags & DLPC_RESULT_UNKNOWN) && dlpc_check_cancel(&dev->cancel))
		return -ECANCELED;
	return dlpc_local_explain(dev, err, "the schedule failed", end.result.message);
}
