/* SPDX-License-Identifier: MIT */
/* Events, and exposures of stored patterns that the kernel times by itself. */
#ifndef DLPC_SCHEDULE_H
#define DLPC_SCHEDULE_H

#include <dlpc/plan.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Each layer starts at an edge of the device's trigger-in-gpios. */
#define DLPC_STORED_ON_EDGE 0x1U

/**
 * struct dlpc_stored_job - How to expose what a controller has stored
 * @plan: one without a sequence, whose rows replace the order. The image of a row is
 *	  the number of a stored pattern, or "current" to keep the picture. With NULL,
 *	  each entry of the order is a layer, from the first; a DLPC4422 keeps its picture.
 * @time_us: for each of those entries; 0 with a plan
 * @period_us: from the start of one layer to that of the next, or 0 for as soon as it can
 * @tolerance_us: how far a start or a length may be off. With 0 a start may be 50 ms
 *		  late, or half of its period or rest if that is less.
 * @count: how many entries; 0 for all, and with a plan
 * @rounds: how often the whole is run; 0 is once
 * @depth: of a plan's patterns, as for dlpc_set_order()
 * @flags: DLPC_STORED_ON_EDGE or 0
 * @exposed: called after each exposure, on the caller's thread; or NULL. The schedule does
 *	     not wait for it. Any result but 0 cancels the job and becomes its result.
 * @data: passed to @exposed
 * @reserved: must be zero
 */
struct dlpc_stored_job {
	const struct dlpc_plan *plan;
	uint64_t time_us;
	uint64_t period_us;
	uint64_t tolerance_us;
	unsigned int count;
	unsigned int rounds;
	unsigned int depth;
	unsigned int flags;
	dlpc_exposed_fn *exposed;
	void *data;
	uint64_t reserved[8];
};

/**
 * dlpc_expose_stored() - Run a schedule of exposures, and wait for its end
 * @device: the handle
 * @job: what to expose, and when
 * @result: receives how far it got, or NULL
 *
 * The kernel keeps the times, also while the caller is stopped. A LightCrafter has
 * none under it, so there this call starts each exposure, and cannot wait for an edge.
 * It ends dark.
 *
 * Return: 0, -ETIME if a step would have been late, -ENODATA if the length of the order is
 * not known, -EOPNOTSUPP, or as dlpc_expose(). The message names the step.
 */
DLPC_API int dlpc_expose_stored(struct dlpc_device *device, const struct dlpc_stored_job *job,
				struct dlpc_job_result *result);

/**
 * dlpc_listen() - Start collecting the device's events
 * @device: the handle
 *
 * Return: a descriptor for the caller to close, -EOPNOTSUPP for a LightCrafter, or another
 * negative errno. read() takes &struct dlpc_event of <linux/dlpc.h> from it, and poll()
 * and epoll wait for one. It holds DLPC_EVENTS_MAX of them, and outlasts the handle.
 */
DLPC_API int dlpc_listen(struct dlpc_device *device);

/**
 * dlpc_event_word() - Name a type of event
 * @type: &enum dlpc_event_type
 *
 * Return: a word such as "light_on" or "trigger"; "unknown" for the type of a later driver.
 */
DLPC_API const char *dlpc_event_word(unsigned int type);

#ifdef __cplusplus
}
#endif

#endif
