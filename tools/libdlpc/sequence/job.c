// SPDX-License-Identifier: MIT
/* What a print job says of its layers' times. */
#include <errno.h>

#include "layers.h"
#include "members.h"

static const struct dlpc_sliced *job_of(const struct dlpc_entry *entry)
{
	return entry->origin ? entry->origin->job : NULL;
}

int dlpc_origin_refuse_pictures(const struct dlpc_origin *origin)
{
	return dlpc_fail(-ENOTSUP, "%s: %s; list its exposures in a plan, and run that with %s",
			 origin->path, origin->job->why_untimed, dlpc_term("dlpc_plan_read()"));
}

static int refuse_times(const struct dlpc_origin *origin)
{
	const struct dlpc_sliced *job = origin->job;

	if (job->needs_plan)
		return dlpc_origin_refuse_pictures(origin);
	return dlpc_fail(job->untimed, "%s: %s; to expose it all the same, give %s", origin->path,
			 job->why_untimed, dlpc_term("dlpc_job.time_us"));
}

int dlpc_sequence_layer_times(const struct dlpc_sequence *sequence, unsigned int index,
			      struct dlpc_layer_times *times)
{
	const struct dlpc_entry *entry;
	const struct dlpc_sliced *job;

	if (index >= sequence->count)
		return dlpc_fail(-EINVAL, "there is no image %u among %u", index, sequence->count);
	entry = &sequence->entries[index];
	job = job_of(entry);
	if (job && job->untimed)
		return refuse_times(entry->origin);
	if (!job || !entry->of_job)
		return dlpc_fail(-ENODATA, "%s comes with no exposure time", entry->name);
	*times = (struct dlpc_layer_times){
		.layer_us = dlpc_sliced_time(job, entry->layer),
		.normal_us = job->normal_us,
		.first_us = job->first_us,
		.first_layers = job->first_layers,
		.layer = entry->layer,
	};
	return 0;
}

struct dlpc_layer_rests dlpc_sequence_layer_rests(const struct dlpc_sequence *sequence,
						  unsigned int index)
{
	const struct dlpc_entry *entry = &sequence->entries[index];
	const struct dlpc_sliced *job = job_of(entry);

	if (!job || !job->count || !entry->of_job)
		return (struct dlpc_layer_rests){ 0 };
	return (struct dlpc_layer_rests){
		.before_us = job->layers[entry->layer].before_us,
		.after_us = job->layers[entry->layer].after_us,
	};
}

int dlpc_sequence_check_exposable(const struct dlpc_sequence *sequence)
{
	for (const struct dlpc_origin *origin = sequence->origins; origin; origin = origin->older)
		if (origin->job && origin->job->needs_plan)
			return dlpc_origin_refuse_pictures(origin);
	return 0;
}
