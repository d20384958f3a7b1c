// SPDX-License-Identifier: GPL-2.0-only
/*
 * The caller's part of an exposure. It gets the chip ready and then only waits.
 * The keeper switches, so the time does not depend on the caller's getting a CPU.
 */
#include <linux/math64.h>
#include <linux/sched/signal.h>

#include "../compat.h"
#include "internal.h"

/* Below these, the delays of a timer or of an expander's bus would be most of the time. */
#define SHORTEST_LINE_US 100
#define SHORTEST_EXPANDER_US 1000

/* With the device locked: dark, and then all that may take time. */
static int dlpc_expose_prepare(struct dlpc_device *dlpc, struct dlpc_exposure *exposure,
			       struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	struct dlpc_findings found;
	ktime_t start;
	int ret;

	ret = dlpc_dark_attempt(dlpc, res);
	if (ret) {
		spin_lock_irq(&light->lock);
		__dlpc_light_want_dark(light);
		spin_unlock_irq(&light->lock);
		return ret;
	}

	start = ktime_get();
	ret = dlpc_check(dlpc, DLPC_ON_REQUEST, &found, res);
	if (ret)
		return ret;
	exposure->check_ns = ktime_sub(ktime_get(), start);
	exposure->faults = found.faults;

	ret = dlpc_light_make_way(dlpc, res);
	if (ret)
		return ret;
	if (found.obstacle)
		return dlpc_fail(res, -EBUSY, "%s, so nothing would be exposed", found.obstacle);
	ret = light->ops->prepare(dlpc, exposure->time_ns, res);
	if (ret || !light->has_line)
		return ret;
	return dlpc_light_shine(dlpc, res);
}

/* With the device locked. If it returns 0, the keeper has the exposure. */
static int dlpc_expose_start(struct dlpc_device *dlpc, struct dlpc_exposure *exposure,
			     struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	int ret;

	spin_lock_irq(&light->lock);
	ret = __dlpc_light_refuse(dlpc, res);
	if (!ret) {
		WRITE_ONCE(light->exposure, exposure);
		__dlpc_light_void(light);
		dlpc_line_want(light, false);
	}
	spin_unlock_irq(&light->lock);
	if (ret)
		return ret;

	ret = dlpc_expose_prepare(dlpc, exposure, res);

	spin_lock_irq(&light->lock);
	/* A reset or a request for dark is the cause of whatever failed after it. */
	if (exposure->error && ret != -EPERM)
		ret = dlpc_fail(res, exposure->error, "%s", exposure->why);
	if (ret) {
		WRITE_ONCE(light->exposure, NULL);
		/* A resume must not make the line active again. */
		if (light->has_line)
			WRITE_ONCE(light->want, DLPC_WANT_DARK);
	} else {
		exposure->task = light->keeper;
		WRITE_ONCE(light->exposure_ready, true);
	}
	spin_unlock_irq(&light->lock);
	wake_up_all(&light->wait);
	dlpc_stir(dlpc);
	return ret;
}

static bool dlpc_expose_is_done(struct dlpc_light *light, const struct dlpc_exposure *exposure)
{
	bool done;

	spin_lock_irq(&light->lock);
	done = light->exposure != exposure;
	spin_unlock_irq(&light->lock);
	return done;
}

/* Job control, a debugger and the freezer wake a sleeper too, but mean no harm to its work. */
static bool dlpc_is_interrupted(void)
{
	/* Only the task itself replaces its handlers. */
	struct sighand_struct *sighand = rcu_dereference_protected(current->sighand, true);
	sigset_t pending;

	spin_lock_irq(&sighand->siglock);
	sigorsets(&pending, &current->pending.signal, &current->signal->shared_pending.signal);
	sigandnsets(&pending, &pending, &current->blocked);
	spin_unlock_irq(&sighand->siglock);

	sigdelsetmask(&pending, SIG_KERNEL_STOP_MASK | sigmask(SIGCONT));
	return !sigisemptyset(&pending);
}

/* While a stop is pending no interruptible sleep is possible, so it looks at each tick. */
static void dlpc_expose_wait(struct dlpc_light *light, const struct dlpc_exposure *exposure)
{
	DEFINE_WAIT(wait);

	while (!dlpc_expose_is_done(light, exposure)) {
		const bool pending = signal_pending(current);

		if (pending && dlpc_is_interrupted()) {
			spin_lock_irq(&light->lock);
			if (light->exposure == exposure)
				__dlpc_light_cut(light, -EINTR, "interrupted by a signal");
			spin_unlock_irq(&light->lock);
			wait_event(light->wait, dlpc_expose_is_done(light, exposure));
			return;
		}
		prepare_to_wait(&light->wait, &wait,
				TASK_FREEZABLE | (pending ? TASK_KILLABLE : TASK_INTERRUPTIBLE));
		if (!dlpc_expose_is_done(light, exposure))
			schedule_timeout(pending ? 1 : MAX_SCHEDULE_TIMEOUT);
		finish_wait(&light->wait, &wait);
	}
}

static int dlpc_expose_check(struct dlpc_device *dlpc, const struct dlpc_expose *request,
			     struct dlpc_result *res)
{
	const struct dlpc_light *light = &dlpc->light;
	unsigned int shortest_us;
	int ret;

	if (request->flags & ~DLPC_EXPOSE_CHECK || request->reserved)
		return dlpc_fail_reserved(res);
	ret = dlpc_check_bound(dlpc, res);
	if (ret)
		return ret;

	if (light->has_line)
		shortest_us = light->line.slow ? SHORTEST_EXPANDER_US : SHORTEST_LINE_US;
	else
		shortest_us = light->ops->shortest_us;
	if (request->time_ns < (u64)shortest_us * NSEC_PER_USEC)
		return dlpc_fail(res, -ERANGE, "%llu us is too short: %s needs at least %u us",
				 div_u64(request->time_ns, NSEC_PER_USEC),
				 light->has_line ? "the line" : "without light-gpios, this chip",
				 shortest_us);
	if (request->time_ns > DLPC_LIGHT_MAX_NS)
		return dlpc_fail(res, -ERANGE, "an exposure takes at most 24 hours");
	return 0;
}

static int dlpc_expose_report(const struct dlpc_exposure *exposure, struct dlpc_expose *request)
{
	const u64 lit_us = div_u64(exposure->lit_ns, NSEC_PER_USEC);
	const u64 time_us = div_u64(exposure->time_ns, NSEC_PER_USEC);
	struct dlpc_result *res = &request->result;

	request->lit_ns = exposure->lit_ns;
	if (exposure->dark_error)
		return dlpc_dark_fail(exposure->dark_error, res);

	res->flags = exposure->in_doubt ? DLPC_RESULT_UPPER_BOUND : 0;
	res->done = !exposure->error;
	if (!exposure->error)
		return 0;
	if (exposure->in_doubt)
		return dlpc_fail(res, exposure->error, "%.120s; lit for at most %llu of %llu us",
				 exposure->why, lit_us, time_us);
	return dlpc_fail(res, exposure->error, "%s after %llu of %llu us", exposure->why, lit_us,
			 time_us);
}

int dlpc_ioctl_expose(struct dlpc_client *client, union dlpc_request *req)
{
	struct dlpc_expose *request = &req->expose;
	struct dlpc_device *dlpc = client->dlpc;
	struct dlpc_result *res = &req->result;
	struct dlpc_exposure exposure = {
		.time_ns = request->time_ns,
		.res = res,
		.task = current,
	};
	int ret;

	request->lit_ns = 0;
	ret = dlpc_expose_check(dlpc, request, res);
	if (ret || request->flags & DLPC_EXPOSE_CHECK)
		return ret;

	ret = dlpc_lock_for_light(dlpc, client, res);
	if (ret)
		return ret;
	ret = dlpc_expose_start(dlpc, &exposure, res);
	dlpc_unlock(dlpc);
	if (ret)
		return ret;

	dlpc_expose_wait(&dlpc->light, &exposure);
	dlpc_dark_follow(dlpc);
	return dlpc_expose_report(&exposure, request);
}
