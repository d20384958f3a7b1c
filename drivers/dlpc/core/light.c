// SPDX-License-Identifier: GPL-2.0-only
/* Transitions of the light's state: requests for dark, deadlines, and a driver's reports. */
#include <linux/gpio/consumer.h>
#include <linux/sched.h>

#include "../compat.h"
#include "internal.h"

#define DLPC_DEFAULT_CHECK_MS 2000

/* The functions named __dlpc_* are called with light->lock held, from any context. */

/*
 * Marks the exposure as failed, if there is one. Only the first failure is kept, since
 * later ones are likely to be its consequences.
 */
void __dlpc_exposure_fail(struct dlpc_light *light, int err, const char *why, bool in_doubt)
{
	struct dlpc_exposure *exposure = light->exposure;

	if (!exposure)
		return;
	exposure->in_doubt |= in_doubt;
	if (exposure->error)
		return;
	strscpy(exposure->why, why, sizeof(exposure->why));
	WRITE_ONCE(exposure->error, err);
}

/*
 * Starts a new generation, so that the gate refuses every request for light that has
 * already begun. The LED class queues writes of its own, so those are flushed too.
 */
void __dlpc_light_invalidate(struct dlpc_light *light)
{
	WRITE_ONCE(light->generation, light->generation + 1);
	if (light->led_work)
		queue_work(system_long_wq, light->led_work);
}

/*
 * Requests dark. A line that can be driven without sleeping goes inactive here. The keeper
 * is woken to drive any other line, and to send the chip its commands.
 */
void __dlpc_light_want_dark(struct dlpc_light *light)
{
	dlpc_line_want(light, false);
	WRITE_ONCE(light->want, DLPC_WANT_DARK);
	WRITE_ONCE(light->darkening, DLPC_DARKENING_ASKED);
	wake_up_all(&light->wait);
}

void dlpc_exposure_enter(struct dlpc_light *light, enum dlpc_exposure_stage stage)
{
	spin_lock_irq(&light->lock);
	WRITE_ONCE(light->exposure->stage, stage);
	if (stage == DLPC_EXPOSURE_OVER)
		__dlpc_light_want_dark(light);
	dlpc_check_plan(light);
	spin_unlock_irq(&light->lock);
}

/*
 * Cuts the light: requests dark and invalidates every request for light that has begun. An
 * exposure fails with @err and @why, unless its current step has already had its time.
 */
void __dlpc_light_cut(struct dlpc_light *light, int err, const char *why)
{
	if (light->exposure && light->exposure->stage != DLPC_EXPOSURE_OVER)
		__dlpc_exposure_fail(light, err, why, false);
	__dlpc_light_want_dark(light);
	__dlpc_light_invalidate(light);
}

/**
 * dlpc_light_cut() - Request dark and cancel pending requests for light, from any context
 * @dlpc: the device
 * @why: what the caller of an exposure is told
 *
 * It does not wait for the light to go out. Only a request for light that begins after this
 * call can switch it on again.
 */
void dlpc_light_cut(struct dlpc_device *dlpc, const char *why)
{
	unsigned long flags;

	spin_lock_irqsave(&dlpc->light.lock, flags);
	__dlpc_light_cut(&dlpc->light, -ECANCELED, why);
	spin_unlock_irqrestore(&dlpc->light.lock, flags);
}
EXPORT_SYMBOL_GPL(dlpc_light_cut);

const char *dlpc_latch_words(enum dlpc_latch cause)
{
	static const char *const words[] = {
		[DLPC_LATCH_USER] = "the light is inhibited on request",
		[DLPC_LATCH_INTERLOCK] = "the light is inhibited because the interlock opened",
		[DLPC_LATCH_FAULT] = "the light is inhibited because the chip reported a fault",
		[DLPC_LATCH_TEMPERATURE] = "the light is inhibited because the DMD was too hot",
		[DLPC_LATCH_RESET] = "the light is inhibited because the chip reset itself",
	};

	return words[cause];
}

static const struct dlpc_choice dlpc_latch_choices[] = {
	[DLPC_LATCH_NONE] = { "none", DLPC_LATCH_NONE },
	[DLPC_LATCH_USER] = { "user", DLPC_LATCH_USER },
	[DLPC_LATCH_INTERLOCK] = { "interlock", DLPC_LATCH_INTERLOCK },
	[DLPC_LATCH_FAULT] = { "fault", DLPC_LATCH_FAULT },
	[DLPC_LATCH_TEMPERATURE] = { "temperature", DLPC_LATCH_TEMPERATURE },
	[DLPC_LATCH_RESET] = { "reset", DLPC_LATCH_RESET },
	{},
};

const struct dlpc_format dlpc_latch_causes = DLPC_CHOICES(dlpc_latch_choices);

void __dlpc_latch_change(struct dlpc_light *light, enum dlpc_latch cause)
{
	WRITE_ONCE(light->latch, cause);
	dlpc_event_post(light_to_dlpc(light), DLPC_EVENT_LATCH, ktime_get(),
			dlpc_latch_choices[cause].name);
	dlpc_light_notify(light, DLPC_FILE_INHIBITED);
	dlpc_light_notify(light, DLPC_FILE_INHIBITED_BY);
}

/* Sets the latch and cuts the light, from any context. If it is set already, it keeps its cause. */
void dlpc_latch_set(struct dlpc_device *dlpc, enum dlpc_latch cause)
{
	struct dlpc_light *light = &dlpc->light;
	unsigned long flags;
	bool news;

	spin_lock_irqsave(&light->lock, flags);
	light->latchings++;
	news = !light->latch;
	if (news) {
		__dlpc_light_cut(light, -ECANCELED, dlpc_latch_words(cause));
		__dlpc_latch_change(light, cause);
	}
	spin_unlock_irqrestore(&light->lock, flags);

	if (news && cause != DLPC_LATCH_USER)
		dev_warn(dlpc->dev.parent, "%s\n", dlpc_latch_words(cause));
}

/*
 * Whether the timer is to raise the line for this step. The gate was passed when the step
 * was armed. A cut since then has set @exposure->error, which disarms it.
 */
static bool __dlpc_step_is_armed(const struct dlpc_exposure *exposure)
{
	return exposure && exposure->armed_until && !exposure->error;
}

/*
 * Starts an armed step by raising the line and the camera's trigger. If the step is already
 * too late it stays dark, and dlpc_step_await() reports the failure.
 */
static void __dlpc_step_fire(struct dlpc_light *light, struct dlpc_exposure *exposure)
{
	const ktime_t now = ktime_get();

	if (!ktime_after(now, exposure->armed_until)) {
		exposure->end = ktime_add_ns(now, dlpc_step_now(exposure)->time_ns);
		dlpc_line_want(light, true);
		gpiod_set_value(light_to_dlpc(light)->triggers.out, !light->line.error);
		WRITE_ONCE(exposure->stage, DLPC_EXPOSURE_LIT);
	}
	exposure->armed_until = 0;
}

/* The next deadline: a lease's expiry, or the start or end of a step that the line times. */
static ktime_t __dlpc_light_deadline(struct dlpc_light *light)
{
	const struct timerqueue_node *lease = timerqueue_getnext(&light->deadlines);
	const struct dlpc_exposure *exposure = light->exposure;
	ktime_t next = lease ? lease->expires : KTIME_MAX;

	if (light->has_line && exposure && exposure->stage == DLPC_EXPOSURE_LIT)
		next = min(next, exposure->end);
	if (__dlpc_step_is_armed(exposure))
		next = min(next, exposure->due);
	return next;
}

/* Acts on the deadlines that have passed, and sets the timer for the next, which it returns. */
ktime_t __dlpc_light_expire(struct dlpc_light *light)
{
	struct dlpc_exposure *exposure = light->exposure;
	const ktime_t now = ktime_get();
	struct timerqueue_node *lease;
	ktime_t next;

	if (light->has_line && exposure && exposure->stage == DLPC_EXPOSURE_LIT &&
	    !ktime_before(now, exposure->end)) {
		WRITE_ONCE(exposure->stage, DLPC_EXPOSURE_OVER);
		__dlpc_light_want_dark(light);
	}
	while ((lease = timerqueue_getnext(&light->deadlines)) &&
	       !ktime_before(now, lease->expires)) {
		timerqueue_del(&light->deadlines, lease);
		container_of(lease, struct dlpc_client, deadline)->lapsed = true;
		__dlpc_light_cut(light, -ECANCELED, "a lease ran out");
	}
	if (__dlpc_step_is_armed(exposure) && !ktime_before(now, exposure->due))
		__dlpc_step_fire(light, exposure);

	next = __dlpc_light_deadline(light);
	if (next != KTIME_MAX)
		hrtimer_start(&light->timer, next, HRTIMER_MODE_ABS);
	return next;
}

static ktime_t dlpc_light_expire(struct dlpc_light *light)
{
	unsigned long flags;
	ktime_t next;

	spin_lock_irqsave(&light->lock, flags);
	next = __dlpc_light_expire(light);
	spin_unlock_irqrestore(&light->lock, flags);
	return next;
}

/*
 * Both this timer and the keeper wake at each deadline, because either can be late. Without
 * PREEMPT_RT the timer runs in an interrupt, which no task can delay. With PREEMPT_RT it
 * runs in a thread that any real-time task can delay, and the keeper's sleep in
 * dlpc_light_sleep() ends first.
 */
static enum hrtimer_restart dlpc_light_timer(struct hrtimer *timer)
{
	dlpc_light_expire(container_of(timer, struct dlpc_light, timer));
	return HRTIMER_NORESTART;
}

/*
 * Puts the keeper to sleep until the time that @until returns. @until is called again after
 * each wake-up, since the state may have changed. Deadlines that pass meanwhile are
 * handled.
 */
void dlpc_light_sleep(struct dlpc_light *light, ktime_t (*until)(const struct dlpc_light *light))
{
	DEFINE_WAIT(wait);
	ktime_t next, end;

	for (;;) {
		prepare_to_wait(&light->wait, &wait, TASK_IDLE);
		next = dlpc_light_expire(light);
		end = until(light);
		if (!ktime_before(ktime_get(), end))
			break;
		next = min(next, end);
		schedule_hrtimeout(&next, HRTIMER_MODE_ABS);
	}
	finish_wait(&light->wait, &wait);
}

/**
 * dlpc_light_report_at() - Report the state of the chip's own switch
 * @dlpc: the device, locked
 * @state: DLPC_LIGHT_DARK only if that was read back
 * @when: when the switch took that state; exposures are measured by this
 *
 * If the chip is reported as lit while it should be dark, dark is requested again, unless
 * the line alone is relied on (&dlpc_light_ops.spare).
 */
void dlpc_light_report_at(struct dlpc_device *dlpc, enum dlpc_light_state state, ktime_t when)
{
	struct dlpc_light *light = &dlpc->light;

	spin_lock_irq(&light->lock);
	dlpc_light_note(light, &light->chip_seen, state, when);
	if (state == DLPC_LIGHT_LIT && light->want == DLPC_WANT_DARK &&
	    light->darkening == DLPC_DARKENING_DONE && !light->ops->spare)
		__dlpc_light_want_dark(light);
	dlpc_check_plan(light);
	spin_unlock_irq(&light->lock);
}
EXPORT_SYMBOL_GPL(dlpc_light_report_at);

/**
 * dlpc_light_spoil() - Fail the exposure that is under way, if there is one
 * @dlpc: the device
 * @err: the errno that the exposure's caller gets
 * @why: the message that goes with it
 *
 * Call it when something may have taken the picture or the light away. It requests dark,
 * and the exposure's measured time is reported as an upper bound.
 */
void dlpc_light_spoil(struct dlpc_device *dlpc, int err, const char *why)
{
	struct dlpc_light *light = &dlpc->light;

	spin_lock_irq(&light->lock);
	if (light->exposure_ready) {
		__dlpc_exposure_fail(light, err, why, true);
		__dlpc_light_want_dark(light);
	}
	spin_unlock_irq(&light->lock);
}
EXPORT_SYMBOL_GPL(dlpc_light_spoil);

/**
 * dlpc_picture_changed() - Report that a write has changed the pattern, or may have
 * @dlpc: the device, locked
 * @position: the new index in the display order, or DLPC_NO_POSITION
 *
 * A schedule that shows patterns fails if another task changes the pattern, because its
 * steps would then light the wrong ones.
 */
void dlpc_picture_changed(struct dlpc_device *dlpc, int position)
{
	struct dlpc_light *light = &dlpc->light;
	bool foreign;

	spin_lock_irq(&light->lock);
	foreign = light->exposure && light->exposure->shows_patterns &&
		  light->exposure->task != current;
	spin_unlock_irq(&light->lock);
	if (foreign)
		dlpc_light_spoil(dlpc, -ECANCELED, "something else has changed the pattern");
	WRITE_ONCE(dlpc->position, position);
}
EXPORT_SYMBOL_GPL(dlpc_picture_changed);

/**
 * dlpc_light_lost() - Report that the chip does not answer as it should
 * @dlpc: the device, locked
 * @err: the errno of the failed command
 * @why: the message that goes with it
 *
 * The chip may be booting, and may come back with another picture. So an exposure fails,
 * and light that was requested is cut.
 */
void dlpc_light_lost(struct dlpc_device *dlpc, int err, const char *why)
{
	struct dlpc_light *light = &dlpc->light;
	bool lit;

	dlpc_light_spoil(dlpc, err, why);
	spin_lock_irq(&light->lock);
	lit = light->want == DLPC_WANT_LIGHT && dlpc_may_shine(light);
	if (lit)
		__dlpc_light_cut(light, err, why);
	dlpc_light_note(light, &light->chip_seen, DLPC_LIGHT_UNKNOWN, ktime_get());
	spin_unlock_irq(&light->lock);

	if (lit)
		dev_warn_ratelimited(dlpc->dev.parent, "going dark: the chip is out of reach\n");
}
EXPORT_SYMBOL_GPL(dlpc_light_lost);

/**
 * dlpc_light_restarted() - Report an expected restart of the chip
 * @dlpc: the device, locked
 *
 * The state of the chip's switch becomes unknown. A request for dark stays in force, but a
 * request for light does not outlive the restart.
 */
void dlpc_light_restarted(struct dlpc_device *dlpc)
{
	struct dlpc_light *light = &dlpc->light;

	hrtimer_cancel(&dlpc->events.pass);
	spin_lock_irq(&light->lock);
	if (light->want == DLPC_WANT_LIGHT)
		WRITE_ONCE(light->want, DLPC_WANT_NOTHING);
	dlpc_light_note(light, &light->chip_seen, DLPC_LIGHT_UNKNOWN, ktime_get());
	dlpc_check_plan(light);
	spin_unlock_irq(&light->lock);
}
EXPORT_SYMBOL_GPL(dlpc_light_restarted);

/**
 * dlpc_light_reset_noticed() - Go dark after a reset that nobody asked for
 * @dlpc: the device, locked or not yet registered
 *
 * This cuts the light, but keeps the lock holder's own request valid: the reset happened
 * before that request, and so is no reason to refuse it. An exposure does fail, because the
 * settings that it relied on are gone.
 */
void dlpc_light_reset_noticed(struct dlpc_device *dlpc)
{
	static const char why[] = DLPC_RESET_ITSELF;
	struct dlpc_light *light = &dlpc->light;
	bool valid;

	spin_lock_irq(&light->lock);
	valid = dlpc->lock_generation == light->generation;
	__dlpc_exposure_fail(light, -EIO, why, true);
	__dlpc_light_cut(light, -EIO, why);
	if (valid)
		dlpc->lock_generation = light->generation;
	spin_unlock_irq(&light->lock);

	dlpc_notice_reset(dlpc, DLPC_RESET_UNEXPECTED);
	if (dlpc_inhibits_on_fault(light))
		dlpc_latch_set(dlpc, DLPC_LATCH_RESET);
}
EXPORT_SYMBOL_GPL(dlpc_light_reset_noticed);

/**
 * dlpc_light_save() - Save the light's state for the next device on the same port
 * @dlpc: the device, unregistered
 * @memory: the result
 */
void dlpc_light_save(struct dlpc_device *dlpc, struct dlpc_light_memory *memory)
{
	struct dlpc_light *light = &dlpc->light;

	spin_lock_irq(&light->lock);
	memory->want = light->want;
	memory->latch = light->latch;
	memory->inhibit_on_fault = light->inhibit_on_fault;
	spin_unlock_irq(&light->lock);
}
EXPORT_SYMBOL_GPL(dlpc_light_save);

/**
 * dlpc_light_restore() - Restore the state that the previous device on this port saved
 * @dlpc: the device, not yet registered
 * @memory: from dlpc_light_save()
 */
void dlpc_light_restore(struct dlpc_device *dlpc, const struct dlpc_light_memory *memory)
{
	struct dlpc_light *light = &dlpc->light;

	spin_lock_irq(&light->lock);
	if (memory->latch)
		light->latch = memory->latch;
	light->inhibit_on_fault = memory->inhibit_on_fault;
	if (memory->want == DLPC_WANT_DARK)
		__dlpc_light_want_dark(light);
	spin_unlock_irq(&light->lock);
}
EXPORT_SYMBOL_GPL(dlpc_light_restore);

void dlpc_light_init(struct dlpc_device *dlpc)
{
	struct dlpc_light *light = &dlpc->light;

	spin_lock_init(&light->lock);
	mutex_init(&light->line.driving);
	init_waitqueue_head(&light->wait);
	timerqueue_init_head(&light->deadlines);
	hrtimer_setup(&light->timer, dlpc_light_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	light->checks.due = KTIME_MAX;
	light->checks.period_ms = DLPC_DEFAULT_CHECK_MS;
}
