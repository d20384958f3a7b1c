// SPDX-License-Identifier: GPL-2.0-only
/*
 * The device's lock: who gets it next, and sleeping while it is held.
 *
 * Going dark must not queue behind other work. So a caller that gets the lock while
 * something more urgent is pending is deferred: it releases the lock, sleeps until
 * dlpc_wake_deferred() or the end of the chip's quiet time, and tries again.
 */
#include <linux/sched/signal.h>

#include "internal.h"

/* In rising priority: dlpc_lock_long(), dlpc_lock(), dlpc_lock_first(), dlpc_lock_now() */
enum dlpc_lock_mode {
	DLPC_LOCK_LONG,
	DLPC_LOCK_SHORT,
	DLPC_LOCK_FIRST,
	DLPC_LOCK_NOW,
};

int dlpc_check_bound(const struct dlpc_device *dlpc, struct dlpc_result *res)
{
	if (READ_ONCE(dlpc->leaving))
		return dlpc_fail(res, -ENODEV, "the device was unbound");
	return 0;
}

static int dlpc_check_wanted(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	const int ret = dlpc_check_bound(dlpc, res);

	if (!ret && signal_pending(current))
		return dlpc_fail(res, -ERESTARTSYS, "interrupted by a signal");
	return ret;
}

/* Dark was requested and the keeper has not tried yet, so ordinary callers must let it go first. */
static bool dlpc_dark_is_urgent(const struct dlpc_light *light)
{
	return READ_ONCE(light->darkening) == DLPC_DARKENING_ASKED && READ_ONCE(light->keeper);
}

/* Wakes the deferred callers and dlpc_wait(), so that they test their conditions again. */
void dlpc_wake_deferred(struct dlpc_device *dlpc)
{
	smp_mb__before_atomic(); /* Pairs with the acquire in dlpc_lock_as(). */
	atomic_inc(&dlpc->wake_seq);
	wake_up_all(&dlpc->sleepers);
}

/*
 * With the lock held. Returns how long a caller in this mode must be deferred: 0 if it may
 * go on now, or KTIME_MAX if it must wait for dlpc_wake_deferred().
 */
static ktime_t dlpc_lock_delay(struct dlpc_device *dlpc, enum dlpc_lock_mode mode)
{
	if (mode == DLPC_LOCK_NOW)
		return 0;
	if (mode != DLPC_LOCK_FIRST &&
	    (atomic_read(&dlpc->nr_priority) || dlpc_dark_is_urgent(&dlpc->light)))
		return KTIME_MAX;
	if (mode == DLPC_LOCK_LONG && !dlpc->light.has_line && READ_ONCE(dlpc->light.exposure))
		return KTIME_MAX;
	if (!dlpc->quiet_until)
		return 0;
	return max_t(ktime_t, ktime_sub(dlpc->quiet_until, ktime_get()), 0);
}

/*
 * A task that releases the lock can take it again before a woken waiter runs, so a long job
 * could starve everyone else. To prevent that, a waiter holds @dlpc->queue, and the job
 * blocks there until the waiter has the lock. The two urgent modes bypass the queue.
 */
static int dlpc_acquire(struct dlpc_device *dlpc, enum dlpc_lock_mode mode)
{
	int ret;

	if (mode >= DLPC_LOCK_FIRST)
		return rt_mutex_lock_interruptible(&dlpc->lock);

	ret = mutex_lock_interruptible(&dlpc->queue);
	if (ret)
		return ret;
	ret = rt_mutex_lock_interruptible(&dlpc->lock);
	mutex_unlock(&dlpc->queue);
	return ret;
}

/*
 * Takes the lock. A deferred caller sleeps without the lock or the queue, so it blocks
 * nobody. The generation is read before any waiting, so that a cut during the wait
 * invalidates the caller's request for light.
 */
static int dlpc_lock_as(struct dlpc_device *dlpc, enum dlpc_lock_mode mode, struct dlpc_result *res)
{
	const u32 generation = READ_ONCE(dlpc->light.generation);

	for (;;) {
		const int seen = atomic_read_acquire(&dlpc->wake_seq);
		ktime_t delay;
		int ret;

		if (dlpc_acquire(dlpc, mode))
			return dlpc_fail(res, -ERESTARTSYS, "interrupted by a signal");

		ret = dlpc_check_wanted(dlpc, res);
		if (!ret && dlpc->suspended)
			ret = dlpc_fail(res, -EBUSY, "the system is suspending");
		delay = dlpc_lock_delay(dlpc, mode);
		dlpc->lock_generation = generation;
		if (!ret && !delay)
			return 0;

		dlpc_unlock(dlpc);
		if (ret)
			return ret;
		wait_event_interruptible_hrtimeout(dlpc->sleepers,
						   atomic_read(&dlpc->wake_seq) != seen, delay);
	}
}

/**
 * dlpc_lock() - Take the device's lock, for a few quick commands
 * @dlpc: the device
 * @res: gets the cause of a failure
 *
 * Signals, unbinding and suspend take effect here. The hardware, and all that devm holds,
 * may be used only between a successful call and dlpc_unlock(). The call waits until
 * @dlpc->quiet_until has passed, and lets a pending attempt to go dark run first.
 *
 * Return: 0, -ERESTARTSYS, -ENODEV or -EBUSY.
 */
int dlpc_lock(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	return dlpc_lock_as(dlpc, DLPC_LOCK_SHORT, res);
}
EXPORT_SYMBOL_GPL(dlpc_lock);

/**
 * dlpc_lock_long() - Take the device's lock, for work that could delay an exposure's end
 * @dlpc: the device
 * @res: gets the cause of a failure
 *
 * Without a line, the keeper needs the lock to end an exposure on time, so this waits until
 * the exposure is over. With a line it is the same as dlpc_lock().
 *
 * Return: as dlpc_lock().
 */
int dlpc_lock_long(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	return dlpc_lock_as(dlpc, DLPC_LOCK_LONG, res);
}
EXPORT_SYMBOL_GPL(dlpc_lock_long);

/**
 * dlpc_lock_first() - Take the device's lock ahead of ordinary callers, to switch the light
 * @dlpc: the device
 * @res: gets the cause of a failure
 *
 * Return: as dlpc_lock().
 */
int dlpc_lock_first(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	int ret;

	atomic_inc(&dlpc->nr_priority);
	ret = dlpc_lock_as(dlpc, DLPC_LOCK_FIRST, res);
	atomic_dec(&dlpc->nr_priority);
	dlpc_wake_deferred(dlpc);
	return ret;
}
EXPORT_SYMBOL_GPL(dlpc_lock_first);

/*
 * Takes the lock for a reset by reset-gpios, which needs no answer from the chip. So it
 * ignores @dlpc->quiet_until, and aborts the dlpc_wait() of the present holder.
 */
int dlpc_lock_now(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	int ret;

	atomic_inc(&dlpc->nr_aborting);
	atomic_inc(&dlpc->nr_priority);
	dlpc_wake_deferred(dlpc);
	ret = dlpc_lock_as(dlpc, DLPC_LOCK_NOW, res);
	atomic_dec(&dlpc->nr_priority);
	atomic_dec(&dlpc->nr_aborting);
	dlpc_wake_deferred(dlpc);
	return ret;
}

/* As dlpc_lock(), but returns false where that would wait or fail. */
bool dlpc_trylock(struct dlpc_device *dlpc)
{
	if (!rt_mutex_trylock(&dlpc->lock))
		return false;
	dlpc->lock_generation = READ_ONCE(dlpc->light.generation);
	if (!READ_ONCE(dlpc->leaving) && !dlpc->suspended &&
	    !dlpc_lock_delay(dlpc, DLPC_LOCK_SHORT))
		return true;
	dlpc_unlock(dlpc);
	return false;
}

/**
 * dlpc_lock_always() - Take the lock for probe, power management or shutdown
 * @dlpc: the device, which the caller knows to be bound
 *
 * It cannot fail, and is never deferred. It aborts the dlpc_wait() of the present holder,
 * which may be a work item that no signal would interrupt.
 */
void dlpc_lock_always(struct dlpc_device *dlpc)
{
	atomic_inc(&dlpc->nr_aborting);
	dlpc_wake_deferred(dlpc);
	mutex_lock(&dlpc->queue);
	rt_mutex_lock(&dlpc->lock);
	mutex_unlock(&dlpc->queue);
	atomic_dec(&dlpc->nr_aborting);
	dlpc->lock_generation = READ_ONCE(dlpc->light.generation);
}
EXPORT_SYMBOL_GPL(dlpc_lock_always);

/**
 * dlpc_unlock() - Release the device's lock
 * @dlpc: the device
 */
void dlpc_unlock(struct dlpc_device *dlpc)
{
	rt_mutex_unlock(&dlpc->lock);
}
EXPORT_SYMBOL_GPL(dlpc_unlock);

/**
 * dlpc_wait() - Sleep until an event or a point in time
 * @dlpc: the device, locked
 * @event: flag that dlpc_wake() will set, or NULL
 * @until: when to stop waiting, on the clock of ktime_get()
 * @res: gets the cause of a failure
 *
 * A signal, unbinding, suspend or the reset line ends the wait, unless
 * @dlpc->firm is set.
 *
 * Return: 0 once @event is set or @until has passed; or -ERESTARTSYS, -ENODEV or -EBUSY.
 */
int dlpc_wait(struct dlpc_device *dlpc, const bool *event, ktime_t until, struct dlpc_result *res)
{
	const s64 wait_us = ktime_us_delta(until, ktime_get());
	DEFINE_WAIT(wait);
	int ret = 0;

	if (!ktime_before(ktime_get(), until))
		return 0;

	do {
		prepare_to_wait(&dlpc->sleepers, &wait,
				dlpc->firm ? TASK_UNINTERRUPTIBLE : TASK_INTERRUPTIBLE);
		if (event && READ_ONCE(*event))
			break;
		if (dlpc->firm)
			continue;
		ret = dlpc_check_wanted(dlpc, res);
		if (!ret && atomic_read(&dlpc->nr_aborting))
			ret = dlpc_fail(res, -EBUSY,
					"the system is suspending, or the chip is being reset");
	} while (!ret && schedule_hrtimeout(&until, HRTIMER_MODE_ABS));
	finish_wait(&dlpc->sleepers, &wait);

	/*
	 * Count the requested time, not the elapsed one: a late wake-up is the host's
	 * doing, and must not be reported as a busy chip.
	 */
	if (!ret && !(event && READ_ONCE(*event)))
		dlpc_count_busy(dlpc, wait_us);
	return ret;
}
EXPORT_SYMBOL_GPL(dlpc_wait);

/**
 * dlpc_wake() - End a dlpc_wait(), from any context
 * @dlpc: the device
 * @event: the flag that was passed to dlpc_wait()
 */
void dlpc_wake(struct dlpc_device *dlpc, bool *event)
{
	WRITE_ONCE(*event, true);
	wake_up_all(&dlpc->sleepers);
}
EXPORT_SYMBOL_GPL(dlpc_wake);
