// SPDX-License-Identifier: GPL-2.0-only
/*
 * The part of an exposure that runs in the calling task, which prepares the chip and then
 * only waits. The keeper switches the light, so the time does not depend on when the caller
 * gets a CPU.
 */
#include <linux/math64.h>
#include <linux/sched/signal.h>

#include "../compat.h"
#include "internal.h"

/* Below these, the delays of a timer or of an expander's bus would be most of the time. */
#define SHORTEST_LINE_US 100
#define SHORTEST_EXPANDER_US 1000

/*
 * With the device locked. Makes @exposure the device's current one, prepares its first step
 * in the dark, and on success hands it to the keeper.
 */
static int dlpc_expose_hand_over(struct dlpc_device *dlpc, struct dlpc_exposure *exposure,
				 struct dlpc_result *res)
{
	struct dlpc_light *light = &dlpc->light;
	int ret;

	spin_lock_irq(&light->lock);
	ret = __dlpc_light_refuse(dlpc, res);
	if (!ret) {
		WRITE_ONCE(light->exposure, exposure);
		__dlpc_light_invalidate(light);
		exposure->generation = light->generation;
		dlpc_line_want(light, false);
	}
	spin_unlock_irq(&light->lock);
	if (ret)
		return ret;

	ret = dlpc_step_prepare(dlpc, exposure, res);
	if (!ret)
		ret = dlpc_wait(dlpc, NULL, exposure->shown_at, res);

	spin_lock_irq(&light->lock);
	/* If a reset or a cut has failed the exposure, report that and not its consequences. */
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
	dlpc_wake_deferred(dlpc);
	return ret;
}

/* Starts an exposure. After a success the keeper uses @exposure until it has ended. */
int dlpc_expose_start(struct dlpc_client *client, struct dlpc_exposure *exposure,
		      struct dlpc_result *res)
{
	struct dlpc_device *dlpc = client->dlpc;
	int ret;

	exposure->task = current;
	ret = dlpc_lock_for_light(dlpc, client, res);
	if (ret)
		return ret;
	ret = dlpc_expose_hand_over(dlpc, exposure, res);
	dlpc_unlock(dlpc);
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

/* Fails the exposure unless it is over, and waits until the keeper has let go of it. */
void dlpc_expose_stop(struct dlpc_light *light, const struct dlpc_exposure *exposure, int err,
		      const char *why)
{
	spin_lock_irq(&light->lock);
	if (light->exposure == exposure)
		__dlpc_light_cut(light, err, why);
	spin_unlock_irq(&light->lock);
	wait_event(light->wait, dlpc_expose_is_done(light, exposure));
}

/*
 * Whether a signal is pending that should end the exposure. Job control, a debugger and the
 * freezer also make signal_pending() true, but only pause the task, so they do not count.
 */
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

/*
 * Waits for the exposure to end, and stops it if a signal arrives. While a stop signal is
 * pending an interruptible sleep would return at once, so the task then sleeps killably and
 * polls at each tick.
 */
static void dlpc_expose_wait(struct dlpc_light *light, const struct dlpc_exposure *exposure)
{
	DEFINE_WAIT(wait);

	while (!dlpc_expose_is_done(light, exposure)) {
		const bool pending = signal_pending(current);

		if (pending && dlpc_is_interrupted()) {
			dlpc_expose_stop(light, exposure, -EINTR, "interrupted by a signal");
			return;
		}
		prepare_to_wait(&light->wait, &wait,
				TASK_FREEZABLE | (pending ? TASK_KILLABLE : TASK_INTERRUPTIBLE));
		if (!dlpc_expose_is_done(light, exposure))
			schedule_timeout(pending ? 1 : MAX_SCHEDULE_TIMEOUT);
		finish_wait(&light->wait, &wait);
	}
}

int dlpc_expose_check_time(struct dlpc_device *dlpc, u64 time_ns, struct dlpc_result *res)
{
	const struct dlpc_light *light = &dlpc->light;
	unsigned int shortest_us;

	if (light->has_line)
		shortest_us = light->line.slow ? SHORTEST_EXPANDER_US : SHORTEST_LINE_US;
	else
		shortest_us = light->ops->shortest_us;
	if (time_ns < (u64)shortest_us * NSEC_PER_USEC)
		return dlpc_fail(res, -ERANGE, "%llu us is too short: %s needs at least %u us",
				 div_u64(time_ns, NSEC_PER_USEC),
				 light->has_line ? "the line" : "without light-gpios, this chip",
				 shortest_us);
	if (time_ns > DLPC_LIGHT_MAX_NS)
		return dlpc_fail(res, -ERANGE, "an exposure takes at most 24 hours");
	return 0;
}

/* Returns the outcome of an exposure that is over. */
int dlpc_expose_report(const struct dlpc_exposure *exposure, struct dlpc_result *res)
{
	const u64 lit_us = div_u64(exposure->lit_ns, NSEC_PER_USEC);
	const u64 time_us = div_u64(dlpc_step_now(exposure)->time_ns, NSEC_PER_USEC);

	*res = exposure->res;
	res->done = exposure->done;
	if (exposure->dark_error)
		return dlpc_dark_fail(exposure->dark_error, res);

	res->flags = exposure->in_doubt ? DLPC_RESULT_UPPER_BOUND : 0;
	if (!exposure->error)
		return 0;
	if (exposure->scheduled && !exposure->opened_at)
		return dlpc_fail(res, exposure->error, "%s; it got no light", exposure->why);
	if (exposure->in_doubt)
		return dlpc_fail(res, exposure->error, "%.110s; lit for at most %llu of %llu us",
				 exposure->why, lit_us, time_us);
	return dlpc_fail(res, exposure->error, "%s after %llu of %llu us", exposure->why, lit_us,
			 time_us);
}

int dlpc_ioctl_expose(struct dlpc_client *client, union dlpc_request *req)
{
	struct dlpc_expose *request = &req->expose;
	const struct dlpc_step step = { .time_ns = request->time_ns };
	struct dlpc_exposure exposure = { .client = client,
					  .steps = &step,
					  .count = 1,
					  .total = 1 };
	struct dlpc_device *dlpc = client->dlpc;
	struct dlpc_result *res = &req->result;
	int ret;

	request->lit_ns = 0;
	if (request->flags & ~DLPC_EXPOSE_CHECK || request->reserved)
		return dlpc_fail_reserved(res);
	ret = dlpc_check_bound(dlpc, res);
	if (!ret)
		ret = dlpc_expose_check_time(dlpc, step.time_ns, res);
	if (ret || request->flags & DLPC_EXPOSE_CHECK)
		return ret;

	ret = dlpc_expose_start(client, &exposure, res);
	if (ret)
		return ret;
	dlpc_expose_wait(&dlpc->light, &exposure);
	dlpc_dark_follow(dlpc);
	request->lit_ns = exposure.lit_ns;
	return dlpc_expose_report(&exposure, res);
}
