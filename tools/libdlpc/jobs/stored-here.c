// SPDX-License-Identifier: MIT
/*
 * A schedule on a LightCrafter. This thread starts each step, by the kernel's
 * rules, and the back end times the light.
 */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#include "restarts.h"
#include "stored.h"

/**
 * struct pace - Where the schedule is
 * @beat_us: from when a period counts
 * @end_us: when the latest light went out
 * @position: the place of the pattern among the table's, or DLPC_NO_POSITION
 * @restarts: the controller's count of them when the schedule began
 */
struct pace {
	int64_t beat_us;
	int64_t end_us;
	int position;
	unsigned long restarts;
};

static int check_steps(struct dlpc_device *dev, const struct dlpc_timetable *table)
{
	char value[DLPC_VALUE_SIZE];
	int err;

	if (table->job->flags & DLPC_STORED_ON_EDGE)
		return dlpc_advise(dlpc_lacks(dev, "start an exposure at an edge"),
				   "its own trigger input can step a sequence that plays");
	for (unsigned int i = 0; i < table->count; i++) {
		const struct dlpc_step *step = &table->steps[i];

		err = dlpc_check_exposure(dev, step->time_ns / NS_PER_US);
		if (!err && step->flags & DLPC_STEP_PERIOD && step->wait_ns <= step->time_ns)
			err = dlpc_fail(-ERANGE, "the period is no longer than the exposure");
		if (err)
			return dlpc_fail(err, "step %u: %s", i + 1, dlpc_error());
	}

	err = dlpc_get(dev, "sequence/count", value, sizeof(value));
	for (unsigned int i = 0; !err && i < table->pattern_count; i++)
		if (table->patterns[i] >= strtoul(value, NULL, 10))
			return dlpc_fail(-ERANGE, "there is no pattern %u: %s has %s, from 0",
					 table->patterns[i], dev->name, value);
	return err;
}

/* After a restart, the patterns and the currents are gone. */
static int check_restarts(struct dlpc_device *dev, const struct pace *pace)
{
	const int ret = dlpc_has_restarted(dev, pace->restarts);

	return ret > 0 ? dlpc_fail(-EIO, DLPC_RESTARTED) : ret;
}

/* Returns when the step is due, or 0 for as soon as it can. */
static int64_t due_time(const struct dlpc_timetable *table, const struct dlpc_step *step,
			const struct pace *pace)
{
	if (!step->wait_ns || !table->result->exposed)
		return 0;
	return (step->flags & DLPC_STEP_PERIOD ? pace->beat_us : pace->end_us) +
	       (int64_t)(step->wait_ns / NS_PER_US);
}

static int await(struct dlpc_device *dev, const struct dlpc_timetable *table,
		 const struct dlpc_step *step, const struct pace *pace, int64_t due_us)
{
	uint64_t tolerance_ns = table->tolerance_ns;
	int64_t late_us;
	int err;

	if (!tolerance_ns)
		tolerance_ns = step->wait_ns / 2 < DLPC_TOLERANCE_NS ? step->wait_ns / 2 :
								       DLPC_TOLERANCE_NS;
	if (dlpc_pause(due_us, &dev->cancel))
		return -ECANCELED;
	err = check_restarts(dev, pace);
	if (err)
		return err;
	late_us = dlpc_now_us() - due_us;
	if (late_us > (int64_t)(tolerance_ns / NS_PER_US))
		return dlpc_fail(-ETIME,
				 "it would have started %" PRId64 " us late; it got no light",
				 late_us);
	return 0;
}

static int run_step(struct dlpc_device *dev, struct dlpc_timetable *table, struct pace *pace,
		    uint64_t *lit_us)
{
	const struct dlpc_step *step = &table->steps[table->result->exposed % table->count];
	const int64_t due_us = due_time(table, step, pace);
	const uint64_t time_us = step->time_ns / NS_PER_US;
	int err = 0;

	if (step->flags & (DLPC_STEP_FIRST | DLPC_STEP_NEXT)) {
		pace->position = step->flags & DLPC_STEP_FIRST ? 0 : pace->position + 1;
		err = dlpc_lightcrafter_display(dev, table->patterns[pace->position]);
	}
	if (!err)
		err = due_us ? await(dev, table, step, pace, due_us) : check_restarts(dev, pace);
	if (err)
		return err;
	if (!table->result->exposed || step->flags & DLPC_STEP_PERIOD)
		pace->beat_us = due_us ? due_us : dlpc_now_us();

	err = dlpc_expose(dev, time_us, lit_us);
	pace->end_us = dlpc_now_us();
	dev->start.position = pace->position;
	if (!err)
		err = check_restarts(dev, pace);
	if (!err && table->tolerance_ns &&
	    (uint64_t)llabs((long long)(*lit_us - time_us)) > table->tolerance_ns / NS_PER_US)
		return dlpc_fail(-EIO, "the light was not switched on time");
	return err;
}

int dlpc_timetable_run_here(struct dlpc_device *dev, struct dlpc_timetable *table)
{
	struct dlpc_job_result *result = table->result;
	struct pace pace = { .position = DLPC_NO_POSITION };
	int err = check_steps(dev, table);

	if (!err)
		err = dev->ops->check_led(dev, table->pattern_count);
	if (!err)
		err = dlpc_light_off(dev);
	if (!err)
		err = dlpc_count_restarts(dev, &pace.restarts);
	if (err)
		return err;
	if (result->count > 1)
		dlpc_warn(dev,
			  "a %s has no kernel to run a schedule, so this program starts each exposure, and must not be held up",
			  dev->model);

	while (result->exposed < result->count && !table->stopped) {
		uint64_t lit_us = 0;

		err = run_step(dev, table, &pace, &lit_us);
		if (err) {
			result->partial_us = lit_us;
			result->partial_is_bound = lit_us && dev->lit.is_bound;
			return dlpc_fail(err, "step %u: %s", result->exposed + 1, dlpc_error());
		}
		result->exposed++;
		dlpc_timetable_report(table, lit_us);
	}
	return 0;
}
