// SPDX-License-Identifier: GPL-2.0-only
/* Turns at the chip: who gets the next, and sleeping during one. */
#include <linux/sched/signal.h>

#include "internal.h"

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

/* Dark was asked for and not yet tried, so everyone else stands back. */
static bool dlpc_dark_is_urgent(const struct dlpc_light *light)
{
	return READ_ONCE(light->darkening) == DLPC_DARKENING_ASKED && READ_ONCE(light->keeper);
}

/* Makes those who stand back look again. */
void dlpc_wake_deferred(struct dlpc_device *dlpc)
{
	smp_mb__before_atomic(); /* The change must be seen with the count. */
	atomic_inc(&dlpc->wake_seq);
	wake_up_all(&dlpc->sleepers);
}

/* With the lock held: how long a turn must stand back, 0 if not at all, or KTIME_MAX. */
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
 * A running task can overtake a sleeping one, so a long job could keep the lock
 * from one command to the next. Whoever waits for the lock holds the queue,
 * which the job must pass first.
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

/* Whoever stands back holds nothing, and so is in nobody's way. */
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
 * dlpc_lock() - Take a turn at the chip, for a few quick commands
 * @dlpc: the device
 * @res: gets the cause of a failure
 *
 * Signals, unbinding and suspend take effect here. The hardware, and all that
 * devm holds, may be used only between a successful call and dlpc_unlock().
 * The turn comes after @dlpc->quiet_until, and after going dark.
 *
 * Return: 0, -ERESTARTSYS, -ENODEV or -EBUSY.
 */
int dlpc_lock(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	return dlpc_lock_as(dlpc, DLPC_LOCK_SHORT, res);
}
EXPORT_SYMBOL_GPL(dlpc_lock);

/**
 * dlpc_lock_long() - Take a turn that could delay the end of an exposure
 * @dlpc: the device
 * @res: gets the cause of a failure
 *
 * It waits for an exposure to end, unless a line times that.
 *
 * Return: as dlpc_lock().
 */
int dlpc_lock_long(struct dlpc_device *dlpc, struct dlpc_result *res)
{
	return dlpc_lock_as(dlpc, DLPC_LOCK_LONG, res);
}
EXPORT_SYMBOL_GPL(dlpc_lock_long);

/**
 * dlpc_lock_first() - Take a turn ahead of every waiter, to go dark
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

/* For the reset line: waits neither for the chip's pause, nor for one who sleeps in a turn. */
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

/* Takes a short turn, if that needs no waiting. */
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
 * A work item gets no signal, so whoever sleeps in dlpc_wait() is woken.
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
 * dlpc_unlock() - End a turn at the chip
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
 * @event: what dlpc_wake() will set, or NULL
 * @until: as ktime_get() counts
 * @res: gets the cause of a failure
 *
 * A signal, unbinding, suspend or the reset line ends the wait, unless
 * @dlpc->firm is set.
 *
 * Return: 0 once either has come, -ERESTARTSYS, -ENODEV or -EBUSY.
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

	/* The time that was asked for is counted, so a late wake-up does not blame the chip. */
	if (!ret && !(event && READ_ONCE(*event)))
		WRITE_ONCE(dlpc->waited_us, dlpc->waited_us + wait_us);
	return ret;
}
EXPORT_SYMBOL_GPL(dlpc_wait);

/**
 * dlpc_wake() - End a dlpc_wait(), from any context
 * @dlpc: the device
 * @event: what it waits for
 */
void dlpc_wake(struct dlpc_device *dlpc, bool *event)
{
	WRITE_ONCE(*event, true);
	wake_up_all(&dlpc->sleepers);
}
EXPORT_SYMBOL_GPL(dlpc_wake);
