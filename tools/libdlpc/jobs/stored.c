// SPDX-License-Identifier: MIT
/* Exposing stored patterns as one schedule. */
#include <errno.h>
#include <stdlib.h>

#include "../local/dose.h"
#include "stored.h"

static int run_in_kernel(struct dlpc_device *dev, struct dlpc_timetable *table)
{
	struct dlpc_dose_memo dose = {};
	int err = dev->ops->check_schedule(dev, table);

	for (unsigned int i = 0; !err && i < table->count; i++)
		err = dlpc_warn_of_dose(dev, table->steps[i].time_ns / NS_PER_US, &dose);
	if (err)
		return err;
	if (table->job->plan && table->pattern_count) {
		err = dlpc_light_off(dev);
		if (!err)
			err = dlpc_set_order(dev, table->patterns, table->pattern_count,
					     table->job->depth);
		if (err)
			return err;
		dlpc_warn(dev, "the plan's rows have replaced the order");
	}
	return dev->ops->schedule(dev, table);
}

/* No other load may replace the patterns before the last exposure has ended. */
static int run_in_turn(struct dlpc_device *dev, struct dlpc_timetable *table)
{
	int err = dlpc_timetable_fill(dev, table);

	if (err)
		return err;
	table->result->count = table->count * table->rounds;
	err = dev->ops->schedule ? run_in_kernel(dev, table) : dlpc_timetable_run_here(dev, table);
	if (table->stopped && (!err || err == -ECANCELED))
		return table->stopped;
	if (err && (table->result->exposed || err == -ECANCELED))
		return dlpc_fail(err, "%s; %u of %u exposures were whole", dlpc_error(),
				 table->result->exposed, table->result->count);
	return err;
}

int dlpc_expose_stored(struct dlpc_device *device, const struct dlpc_stored_job *job,
		       struct dlpc_job_result *result)
{
	struct dlpc_job_result unwanted;
	struct dlpc_timetable table = { .job = job, .result = result ? result : &unwanted };
	int err;

	*table.result = (struct dlpc_job_result){};
	err = dlpc_take_turn(device);
	if (err)
		return err;
	err = run_in_turn(device, &table);
	dlpc_end_turn(device);
	free(table.steps);
	free(table.patterns);
	return err;
}
