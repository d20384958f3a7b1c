// SPDX-License-Identifier: MIT
/* Making a schedule's steps, of one time for all or of a plan's rows. */
#include <errno.h>
#include <stdlib.h>

#include "../base/number.h"
#include "../base/text.h"
#include "plan.h"
#include "stored.h"

static int check_job(const struct dlpc_stored_job *job)
{
	const int err = dlpc_check_flags(job->flags, DLPC_STORED_ON_EDGE);

	if (err)
		return err;
	if (!IS_ZERO(job->reserved))
		return dlpc_fail(-EINVAL,
				 "the reserved fields of struct dlpc_stored_job must be zero");
	if (job->plan ? job->time_us || job->count : !job->time_us)
		return dlpc_fail(-EINVAL, "a schedule takes either a plan, or a time for all");
	if (job->plan && job->plan->images)
		return dlpc_fail(-EINVAL,
				 "a schedule's plan names stored patterns, and has no sequence");
	if (job->period_us && job->flags & DLPC_STORED_ON_EDGE)
		return dlpc_fail(-EINVAL,
				 "a schedule goes by a period or by the trigger, not both");
	if (job->time_us > DLPC_LIGHT_MAX_US || job->period_us > DLPC_LIGHT_MAX_US ||
	    job->tolerance_us > DLPC_LIGHT_MAX_US)
		return dlpc_fail(-ERANGE, "a time, a period and a tolerance last 24 h at most");
	return 0;
}

static int count_entries(struct dlpc_device *dev, unsigned int *count)
{
	char value[DLPC_VALUE_SIZE];
	int err;

	*count = 1;
	if (!dev->ops->store)
		return 0;
	err = dlpc_get(dev, dev->ops->order ? "order_count" : "sequence/count", value,
		       sizeof(value));
	if (err == -ENODATA)
		return dlpc_fail(err,
				 "%s has no order that the driver knows; load patterns first, or give the length of a stored solution's with %s",
				 dev->name, dlpc_term("dlpc_stored_job.count"));
	if (!err)
		*count = (unsigned int)strtoul(value, NULL, 10);
	return err;
}

static int make_room(struct dlpc_timetable *table)
{
	if (!table->count || table->count > DLPC_SCHEDULE_MAX_STEPS)
		return dlpc_fail(-ERANGE, "a schedule lists 1 to %u exposures, not %u",
				 DLPC_SCHEDULE_MAX_STEPS, table->count);
	if (table->rounds > DLPC_SCHEDULE_MAX_TOTAL / table->count)
		return dlpc_fail(-ERANGE, "a schedule has %u exposures at most, in all its rounds",
				 DLPC_SCHEDULE_MAX_TOTAL);
	table->steps = calloc(table->count, sizeof(*table->steps));
	table->patterns = calloc(table->count, sizeof(*table->patterns));
	return table->steps && table->patterns ? 0 : dlpc_fail(-ENOMEM, "out of memory");
}

static void show(struct dlpc_timetable *table, struct dlpc_step *step, unsigned int pattern)
{
	step->flags |= table->pattern_count ? DLPC_STEP_NEXT : DLPC_STEP_FIRST;
	table->patterns[table->pattern_count++] = pattern;
}

static void begin_layer(const struct dlpc_stored_job *job, struct dlpc_step *step,
			uint64_t rest_before_us)
{
	if (job->flags & DLPC_STORED_ON_EDGE) {
		step->flags |= DLPC_STEP_EDGE;
		step->wait_ns = rest_before_us * NS_PER_US;
	} else if (job->period_us) {
		step->flags |= DLPC_STEP_PERIOD;
		step->wait_ns = job->period_us * NS_PER_US;
	}
}

static int add_row(struct dlpc_timetable *table, unsigned int index)
{
	const struct dlpc_stored_job *job = table->job;
	const struct dlpc_plan_row *row = dlpc_plan_get_row(job->plan, index);
	const struct dlpc_plan_row *before = dlpc_plan_get_row(job->plan,
							       (index ? index : table->count) - 1);
	const bool begins = dlpc_plan_layer_begins(job->plan, index);
	struct dlpc_step *step = &table->steps[index];
	uint32_t pattern;

	if (row->setting_count)
		return dlpc_fail(-EINVAL, "a schedule cannot write settings, such as %s",
				 row->settings[0].name);
	if (begins && job->period_us && (row->rest_before_us || before->rest_after_us))
		return dlpc_fail(-EINVAL, "with a period, there can be no rest between two layers");
	if (begins && job->flags & DLPC_STORED_ON_EDGE && before->rest_after_us)
		return dlpc_fail(-EINVAL,
				 "it starts at an edge, so the row before can have no rest after it");

	step->time_ns = row->time_us * NS_PER_US;
	step->wait_ns = (before->rest_after_us + row->rest_before_us) * NS_PER_US;
	if (begins)
		begin_layer(job, step, row->rest_before_us);

	if (!row->image || dlpc_text_equal(row->image, "current"))
		return 0;
	if (!dlpc_parse_whole(row->image, 10, 0, UINT16_MAX, &pattern))
		return dlpc_fail(-EINVAL,
				 "'%.64s' is neither the number of a stored pattern nor 'current'",
				 row->image);
	show(table, step, pattern);
	return 0;
}

int dlpc_timetable_fill(struct dlpc_device *dev, struct dlpc_timetable *table)
{
	const struct dlpc_stored_job *job = table->job;
	int err = check_job(job);

	if (err)
		return err;
	table->rounds = job->rounds ? job->rounds : 1;
	table->tolerance_ns = job->tolerance_us * NS_PER_US;
	table->count = job->plan ? job->plan->count : job->count;
	if (!job->plan && !job->count)
		err = count_entries(dev, &table->count);
	if (!err)
		err = make_room(table);
	if (err)
		return err;

	for (unsigned int i = 0; i < table->count; i++) {
		if (job->plan) {
			err = add_row(table, i);
			if (err)
				return dlpc_plan_blame(job->plan, i, err);
			continue;
		}
		table->steps[i].time_ns = job->time_us * NS_PER_US;
		begin_layer(job, &table->steps[i], 0);
		if (dev->ops->store)
			show(table, &table->steps[i], i);
	}
	return 0;
}
