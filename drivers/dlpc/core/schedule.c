// SPDX-License-Identifier: GPL-2.0-only
/* The ioctls that start and end a schedule: an exposure of many steps, run asynchronously. */
#include <linux/math64.h>
#include <linux/slab.h>

#include "internal.h"

#define DLPC_STEP_FLAGS (DLPC_STEP_FIRST | DLPC_STEP_NEXT | DLPC_STEP_EDGE | DLPC_STEP_PERIOD)

/* @taken_ns is the time that earlier steps use up of the period that this one may have. */
static int dlpc_schedule_check_step(struct dlpc_device *dlpc, const struct dlpc_step *step,
				    u64 taken_ns, struct dlpc_result *res)
{
	if (step->flags & ~DLPC_STEP_FLAGS || step->reserved)
		return dlpc_fail_reserved(res);
	if (step->flags & DLPC_STEP_FIRST && step->flags & DLPC_STEP_NEXT)
		return dlpc_fail(res, -EINVAL,
				 "it cannot show both the first and the next pattern");
	if (step->flags & DLPC_STEP_EDGE && step->flags & DLPC_STEP_PERIOD)
		return dlpc_fail(res, -EINVAL, "it cannot have both an edge and a period");
	if (dlpc_step_shows(step) && !dlpc->chip->planes)
		return dlpc_fail(res, -EOPNOTSUPP, "a %s stores no patterns", dlpc->chip->name);
	if (step->flags & DLPC_STEP_EDGE && !dlpc->triggers.in)
		return dlpc_fail(res, -EOPNOTSUPP, "waiting for an edge needs trigger-in-gpios");
	if (step->wait_ns > DLPC_LIGHT_MAX_NS)
		return dlpc_fail(res, -ERANGE, "a wait takes at most 24 hours");
	if (step->flags & DLPC_STEP_PERIOD && step->wait_ns <= taken_ns)
		return dlpc_fail(res, -ERANGE,
				 "a period of %llu us is too short: what comes before takes %llu us",
				 div_u64(step->wait_ns, NSEC_PER_USEC),
				 div_u64(taken_ns, NSEC_PER_USEC));
	return dlpc_expose_check_time(dlpc, step->time_ns, res);
}

static int dlpc_name_step(int err, u32 index, struct dlpc_result *res)
{
	char cause[DLPC_MESSAGE_SIZE];

	strscpy(cause, res->message, sizeof(cause));
	return dlpc_fail(res, err, "step %u: %s", index + 1, cause);
}

static int dlpc_schedule_check_steps(struct dlpc_device *dlpc, struct dlpc_exposure *exposure,
				     struct dlpc_result *res)
{
	/* Check two rounds, so that the first step is also checked as the last one's successor. */
	const u32 count = min(exposure->total, 2 * exposure->count);
	u64 taken_ns = 0;
	u32 i;
	int ret;

	for (i = 0; i < count; i++) {
		const struct dlpc_step *step = &exposure->steps[i % exposure->count];

		ret = dlpc_schedule_check_step(dlpc, step, taken_ns, res);
		if (ret)
			return dlpc_name_step(ret, i, res);
		taken_ns = !i || dlpc_step_sets_beat(step) ? 0 : taken_ns + step->wait_ns;
		taken_ns += step->time_ns;
		exposure->shows_patterns |= dlpc_step_shows(step);
	}
	return 0;
}

static int dlpc_schedule_check(struct dlpc_device *dlpc, const struct dlpc_schedule *request,
			       struct dlpc_result *res)
{
	if (request->flags & ~DLPC_SCHEDULE_CHECK || request->reserved)
		return dlpc_fail_reserved(res);
	if (!request->count || request->count > DLPC_SCHEDULE_MAX_STEPS)
		return dlpc_fail(res, -ERANGE, "a schedule lists 1 to %u steps, not %u",
				 DLPC_SCHEDULE_MAX_STEPS, request->count);
	if (!request->rounds || request->rounds > DLPC_SCHEDULE_MAX_TOTAL / request->count)
		return dlpc_fail(res, -ERANGE, "%u steps can have 1 to %u rounds, not %u",
				 request->count, DLPC_SCHEDULE_MAX_TOTAL / request->count,
				 request->rounds);
	if (request->tolerance_ns > DLPC_LIGHT_MAX_NS)
		return dlpc_fail(res, -ERANGE, "the tolerance is at most 24 hours");
	return dlpc_check_bound(dlpc, res);
}

static void dlpc_schedule_free(struct dlpc_exposure *exposure)
{
	if (exposure)
		kvfree(exposure->steps);
	kvfree(exposure);
}

static struct dlpc_exposure *dlpc_schedule_fetch(struct dlpc_client *client,
						 const struct dlpc_schedule *request,
						 struct dlpc_result *res)
{
	struct dlpc_exposure *exposure;
	struct dlpc_step *steps;

	steps = dlpc_dup_user(request->steps, request->count * sizeof(*steps), res);
	if (IS_ERR(steps))
		return ERR_CAST(steps);
	exposure = dlpc_alloc(sizeof(*exposure), res);
	if (!exposure) {
		kvfree(steps);
		return ERR_PTR(-ENOMEM);
	}
	*exposure = (struct dlpc_exposure){
		.client = client,
		.steps = steps,
		.count = request->count,
		.total = request->count * request->rounds,
		.tolerance_ns = request->tolerance_ns,
		.scheduled = true,
	};
	return exposure;
}

/* On success the file owns @exposure, until dlpc_schedule_stop(). */
static int dlpc_schedule_start(struct dlpc_client *client, struct dlpc_exposure *exposure,
			       struct dlpc_result *res)
{
	int ret;

	if (mutex_lock_interruptible(&client->scheduling))
		return dlpc_fail(res, -ERESTARTSYS, "interrupted by a signal");
	if (client->schedule)
		ret = dlpc_fail(res, -EBUSY, "this file's last schedule has not been ended");
	else
		ret = dlpc_expose_start(client, exposure, res);
	if (!ret)
		client->schedule = exposure;
	mutex_unlock(&client->scheduling);

	/* The pattern may have advanced already, so a restarted ioctl would skip one. */
	if (ret == -ERESTARTSYS && exposure->steps[0].flags & DLPC_STEP_NEXT)
		return -EINTR;
	return ret;
}

int dlpc_ioctl_schedule(struct dlpc_client *client, union dlpc_request *req)
{
	const struct dlpc_schedule *request = &req->schedule;
	struct dlpc_result *res = &req->result;
	struct dlpc_exposure *exposure;
	int ret;

	ret = dlpc_schedule_check(client->dlpc, request, res);
	if (ret)
		return ret;
	exposure = dlpc_schedule_fetch(client, request, res);
	if (IS_ERR(exposure))
		return PTR_ERR(exposure);

	ret = dlpc_schedule_check_steps(client->dlpc, exposure, res);
	if (!ret && !(request->flags & DLPC_SCHEDULE_CHECK)) {
		ret = dlpc_schedule_start(client, exposure, res);
		res->done = !ret;
	}
	if (!res->done)
		dlpc_schedule_free(exposure);
	return ret;
}

/* Stops the file's schedule and returns it for the caller to free, or NULL if there is none. */
static struct dlpc_exposure *dlpc_schedule_stop(struct dlpc_client *client, const char *why)
{
	struct dlpc_exposure *exposure;

	mutex_lock(&client->scheduling);
	exposure = client->schedule;
	client->schedule = NULL;
	mutex_unlock(&client->scheduling);
	if (exposure) {
		dlpc_expose_stop(&client->dlpc->light, exposure, -ECANCELED, why);
		dlpc_dark_follow(client->dlpc);
	}
	return exposure;
}

int dlpc_ioctl_schedule_end(struct dlpc_client *client, union dlpc_request *req)
{
	struct dlpc_result *res = &req->result;
	struct dlpc_exposure *exposure;
	int ret;

	if (req->schedule_end.flags || req->schedule_end.reserved)
		return dlpc_fail_reserved(res);
	exposure = dlpc_schedule_stop(client, "the schedule was cancelled");
	if (!exposure)
		return dlpc_fail(res, -ESRCH, "this file has no schedule");

	ret = dlpc_expose_report(exposure, res);
	if (ret)
		dlpc_name_step(ret, exposure->done, res);
	dlpc_schedule_free(exposure);
	return ret;
}

void dlpc_schedule_close(struct dlpc_client *client)
{
	dlpc_schedule_free(dlpc_schedule_stop(client, "the file of the schedule was closed"));
}
