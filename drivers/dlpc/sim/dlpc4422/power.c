// SPDX-License-Identifier: GPL-2.0-only
/* When the simulated DLPC4422 is busy or boots, and its ready and reset pins. */
#include "dlpc4422.h"

bool sim4422_is_busy(const struct sim4422 *sim)
{
	return READ_ONCE(sim->in_reset) || READ_ONCE(sim->knobs.absent) ||
	       ktime_before(ktime_get(), atomic64_read(&sim->busy_until));
}

static bool sim4422_ready_level(struct sim_line *line)
{
	const struct sim4422 *sim = container_of(line, struct sim4422, ready);
	const u32 stuck = READ_ONCE(sim->knobs.ready_stuck);

	return stuck ? stuck == SIM4422_STUCK_HIGH : !sim4422_is_busy(sim);
}

static enum hrtimer_restart sim4422_ready_rose(struct hrtimer *timer)
{
	struct sim4422 *sim = container_of(timer, struct sim4422, ready_timer);

	if (!READ_ONCE(sim->knobs.no_interrupt) && !READ_ONCE(sim->knobs.ready_stuck))
		sim_line_edge(&sim->ready, true);
	return HRTIMER_NORESTART;
}

void sim4422_busy(struct sim4422 *sim, u64 us)
{
	const ktime_t until = ktime_add_us(ktime_get(), us);

	if (!us || ktime_before(until, atomic64_read(&sim->busy_until)))
		return;
	atomic64_set(&sim->busy_until, until);
	hrtimer_start(&sim->ready_timer, until, HRTIMER_MODE_ABS);
}

void sim4422_boot(struct sim4422 *sim, enum sim4422_boot how)
{
	const u32 ms = READ_ONCE(sim->knobs.boot_ms);

	sim->resets++;
	sim->programming = how == SIM4422_TO_BOOT_LOADER;
	sim->excused = sim->requested >= 0;
	sim->requested = -1;
	sim->usb.received = 0;
	sim->usb.head = sim->usb.tail;
	sim4422_load_defaults(sim, how == SIM4422_POWER_UP);
	sim4422_follow_scene(sim);

	sim->booted = ktime_add_ms(ktime_get(), ms);
	atomic64_set(&sim->busy_until, 0);
	sim4422_busy(sim, (u64)ms * USEC_PER_MSEC);
	if (sim->replug)
		queue_work(system_long_wq, sim->replug);
}

static void sim4422_reset_driven(struct sim_line *line, bool level)
{
	struct sim4422 *sim = container_of(line, struct sim4422, reset);

	mutex_lock(&sim->chip.lock);
	if (level && sim->in_reset)
		sim4422_boot(sim, SIM4422_POWER_UP);
	WRITE_ONCE(sim->in_reset, !level);
	sim4422_follow_scene(sim);
	mutex_unlock(&sim->chip.lock);
}

void sim4422_power_init(struct sim4422 *sim)
{
	sim->requested = -1;
	sim->ready.get = sim4422_ready_level;
	sim->reset.set = sim4422_reset_driven;
	sim->reset.level = true;
	hrtimer_setup(&sim->ready_timer, sim4422_ready_rose, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
}
