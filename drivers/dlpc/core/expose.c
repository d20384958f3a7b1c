// SPDX-License-Identifier: GPL-2.0-only
/*
 * Exposures. The caller gets the chip ready and then only waits. The keeper
 * switches on and off, so the time does not depend on the caller's getting a CPU.
 */
#include <linux/math64.h>
#include <linux/sched/signal.h>

#include "../compat.h"
#include "internal.h"

/* Below these, the delays of a timer or of an expander's bus would be most of the time. */
#define SHORTEST_LINE_US 100
#define SHORTEST_EXPANDER_US 1000

/**
 * struct dlpc_timed - An exposure under way, on the caller's stack
 * @dlpc: the device
 * @request: what was asked for, and gets the outcome
 * @asked: the count of requests to go dark at its start; one more ends it
 * @whole: it ran for its time
 * @ret: how it went otherwise
 */
struct dlpc_timed {
	struct dlpc_device *dlpc;
	struct dlpc_expose *request;
	u32 asked;
	bool whole;
	int ret;
};

static bool dlpc_timed_is_cut(const struct dlpc_timed *timed)
{
	return READ_ONCE(timed->dlpc->light.asked) != timed->asked;
}

static enum hrtimer_restart dlpc_timed_due(struct hrtimer *timer)
{
	struct dlpc_timed *timed = container_of(timer, struct dlpc_light, timer)->timed;

	timed->whole = !dlpc_timed_is_cut(timed);
	dlpc_light_cut(timed->dlpc);
	return HRTIMER_NORESTART;
}

void dlpc_expose_init(struct dlpc_device *dlpc)
{
	hrtimer_setup(&dlpc->light.timer, dlpc_timed_due, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
}

/* The keeper's next round switches the chip's side off. */
static int dlpc_time_line(struct dlpc_timed *timed, struct dlpc_result *res)
{
	struct dlpc_device *dlpc = timed->dlpc;
	const ktime_t end = ktime_add_ns(ktime_get(), timed->request->time_ns);
	int ret;

	ret = dlpc_line_raise(dlpc, timed, res);
	if (ret)
		return ret;

	hrtimer_start(&dlpc->light.timer, end, HRTIMER_MODE_ABS);
	wait_event_idle(dlpc->light.wait, dlpc_timed_is_cut(timed));
	hrtimer_cancel(&dlpc->light.timer);
	return dlpc_line_sync(dlpc, res);
}

/* Returns whether the exposure still goes on at @until. */
static bool dlpc_timed_sleep(const struct dlpc_timed *timed, ktime_t until)
{
	wait_queue_head_t *queue = &timed->dlpc->light.wait;
	DEFINE_WAIT(wait);

	do {
		prepare_to_wait(queue, &wait, TASK_IDLE);
	} while (!dlpc_timed_is_cut(timed) && schedule_hrtimeout(&until, HRTIMER_MODE_ABS));
	finish_wait(queue, &wait);
	return !dlpc_timed_is_cut(timed);
}

/* Others get short turns meanwhile, but the keeper holds the lock when the end comes. */
static int dlpc_time_commands(struct dlpc_timed *timed, struct dlpc_result *res)
{
	struct dlpc_device *dlpc = timed->dlpc;
	ktime_t end, guard;
	int ret;

	ret = dlpc_lock_first(dlpc, res);
	if (ret)
		return ret;
	end = ktime_add_ns(ktime_get(), timed->request->time_ns);
	guard = ktime_sub_ms(end, dlpc->light.ops->guard_ms);
	if (!dlpc_timed_is_cut(timed))
		ret = dlpc_light_shine(dlpc, res);

	if (!ret && ktime_before(ktime_get(), guard)) {
		dlpc_unlock(dlpc);
		dlpc_timed_sleep(timed, guard);
		ret = dlpc_lock_first(dlpc, res);
		if (ret)
			return ret;
	}
	if (ret) {
		struct dlpc_result ignored = {};

		dlpc_light_settle(dlpc, &ignored);
	} else {
		timed->whole = dlpc_timed_sleep(timed, end);
		ret = dlpc_light_try(dlpc, res);
	}
	dlpc_unlock(dlpc);
	return ret;
}

/* The keeper's part. It runs the exposure, if there is one, and returns whether there was. */
bool dlpc_expose_run(struct dlpc_device *dlpc)
{
	struct dlpc_light *light = &dlpc->light;
	struct dlpc_timed *timed;
	struct dlpc_result *res;
	u64 before;

	spin_lock_irq(&light->lock);
	timed = light->timed;
	spin_unlock_irq(&light->lock);
	if (!timed)
		return false;

	res = &timed->request->result;
	before = dlpc_light_total_ns(dlpc);
	timed->ret = light->has_line ? dlpc_time_line(timed, res) : dlpc_time_commands(timed, res);
	timed->request->lit_ns = dlpc_light_total_ns(dlpc) - before;
	if (timed->ret && !dlpc_light_is_dark(dlpc)) {
		dlpc_light_cut(dlpc);
		dlpc_light_fail(timed->ret, res);
	}

	spin_lock_irq(&light->lock);
	WRITE_ONCE(light->timed, NULL);
	spin_unlock_irq(&light->lock);
	wake_up_all(&light->wait);
	dlpc_stir(dlpc);
	return true;
}

/* With the device locked: dark, then all that may take time, then over to the keeper. */
static int dlpc_expose_start(struct dlpc_timed *timed, struct dlpc_result *res)
{
	struct dlpc_device *dlpc = timed->dlpc;
	struct dlpc_light *light = &dlpc->light;
	int ret;

	ret = dlpc_light_may_start(dlpc, timed->asked, res);
	if (ret)
		return ret;
	ret = dlpc_light_out(dlpc, res);
	if (ret) {
		dlpc_light_cut(dlpc);
		return ret;
	}
	if (light->ops && light->ops->prepare) {
		ret = light->ops->prepare(dlpc, timed->request->time_ns, res);
		if (ret)
			return ret;
	}
	if (light->has_line) {
		ret = dlpc_light_shine(dlpc, res);
		if (ret)
			return ret;
	}

	spin_lock_irq(&light->lock);
	ret = dlpc_light_may_start(dlpc, timed->asked, res);
	if (!ret)
		WRITE_ONCE(light->timed, timed);
	spin_unlock_irq(&light->lock);
	if (ret)
		dlpc_light_cut(dlpc);
	wake_up_all(&light->wait);
	return ret;
}

static bool dlpc_timed_is_over(const struct dlpc_timed *timed)
{
	struct dlpc_light *light = &timed->dlpc->light;
	bool over;

	spin_lock_irq(&light->lock);
	over = light->timed != timed;
	spin_unlock_irq(&light->lock);
	return over;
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

/*
 * Returns whether a signal ended the exposure. While a stop is pending, no
 * interruptible sleep is possible, so other signals are looked for at each tick.
 */
static bool dlpc_expose_wait(struct dlpc_timed *timed)
{
	wait_queue_head_t *queue = &timed->dlpc->light.wait;
	DEFINE_WAIT(wait);

	while (!dlpc_timed_is_over(timed)) {
		const bool pending = signal_pending(current);

		if (pending && dlpc_is_interrupted()) {
			dlpc_light_cut(timed->dlpc);
			wait_event(*queue, dlpc_timed_is_over(timed));
			return true;
		}
		prepare_to_wait(queue, &wait,
				TASK_FREEZABLE | (pending ? TASK_KILLABLE : TASK_INTERRUPTIBLE));
		if (!dlpc_timed_is_over(timed))
			schedule_timeout(pending ? 1 : MAX_SCHEDULE_TIMEOUT);
		finish_wait(queue, &wait);
	}
	return false;
}

static int dlpc_expose_check(struct dlpc_device *dlpc, const struct dlpc_expose *request,
			     struct dlpc_result *res)
{
	const struct dlpc_light *light = &dlpc->light;
	unsigned int shortest_us;
	int ret;

	if (request->flags & ~DLPC_EXPOSE_CHECK || request->reserved)
		return dlpc_fail_reserved(res);
	ret = dlpc_light_check(dlpc, res);
	if (ret)
		return ret;

	if (light->has_line)
		shortest_us = light->line_sleeps ? SHORTEST_EXPANDER_US : SHORTEST_LINE_US;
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

/* The caller's part; @asked is as for dlpc_light_may_start(). */
int dlpc_expose(struct dlpc_device *dlpc, u32 asked, struct dlpc_expose *request)
{
	struct dlpc_timed timed = { .dlpc = dlpc, .request = request, .asked = asked };
	struct dlpc_result *res = &request->result;
	bool interrupted;
	int ret;

	ret = dlpc_expose_check(dlpc, request, res);
	if (ret || request->flags & DLPC_EXPOSE_CHECK)
		return ret;

	ret = dlpc_lock(dlpc, res);
	if (ret)
		return ret;
	ret = dlpc_expose_start(&timed, res);
	dlpc_unlock(dlpc);
	if (ret)
		return ret;

	interrupted = dlpc_expose_wait(&timed);
	dlpc_light_follow(dlpc, READ_ONCE(dlpc->light.asked));
	res->done = timed.whole && !timed.ret;
	if (timed.ret || timed.whole)
		return timed.ret;
	return dlpc_fail(res, interrupted ? -EINTR : -ECANCELED, "%s after %llu of %llu us",
			 interrupted ? "interrupted by a signal" : "the light was switched off",
			 div_u64(request->lit_ns, NSEC_PER_USEC),
			 div_u64(request->time_ns, NSEC_PER_USEC));
}
