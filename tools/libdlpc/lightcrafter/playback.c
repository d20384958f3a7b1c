// SPDX-License-Identifier: MIT
/*
 * Running the sequence. Playing and stepping switch between the automatic and
 * the command trigger, but never replace an external one.
 */
#include <errno.h>
#include <time.h>

#include "module.h"

#define NS_PER_S 1000000000

static bool is_external(const struct lc_sequence *sequence)
{
	return sequence->trigger > LC_TRIGGER_AUTO;
}

static int restart(struct dlpc_device *dev, struct lc_sequence *sequence, enum lc_trigger trigger)
{
	int err;

	if (!is_external(sequence))
		sequence->trigger = trigger;
	err = dlpc_lc_prepare(dev, sequence);
	return err ? err : dlpc_lc_start(dev, true);
}

static int advance(struct dlpc_device *dev)
{
	const struct lc_module *module = dev->priv;
	const int err = dlpc_lc_write(dev, LC_ADVANCE, NULL, 0);

	return err && module->link.unsure ? -ECOMM : err;
}

static int step(struct dlpc_device *dev, struct lc_sequence *sequence)
{
	uint8_t running;
	int err;

	if (is_external(sequence))
		return dlpc_fail(-EINVAL,
				 "it has an external trigger; set sequence/trigger to command");
	err = dlpc_lc_read(dev, LC_START, NULL, &running, 1);
	if (err)
		return err;
	if (running && sequence->trigger == LC_TRIGGER_COMMAND)
		return advance(dev);
	return restart(dev, sequence, LC_TRIGGER_COMMAND);
}

static int wait_period(struct dlpc_device *dev, struct timespec *time, uint32_t period_us)
{
	const uint64_t ns = time->tv_nsec + (uint64_t)period_us * 1000;
	int err = 0;

	time->tv_sec += (time_t)(ns / NS_PER_S);
	time->tv_nsec = (long)(ns % NS_PER_S);
	while (!err && clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, time, NULL) == EINTR)
		err = dlpc_check_cancel(dev);
	return err ? err : dlpc_check_cancel(dev);
}

/* The automatic trigger cannot stop after one pass, so the host keeps the time. */
static int pace_once(struct dlpc_device *dev, struct lc_sequence *sequence)
{
	const unsigned int steps = sequence->count
				   << (sequence->type == LC_TYPE_INVERSES && sequence->depth == 1);
	const uint32_t longer = sequence->period > sequence->exposure ? sequence->period :
									sequence->exposure;
	const uint32_t period = sequence->period ? longer : dlpc_lc_usual_period(sequence);
	struct timespec time;
	int err;

	err = restart(dev, sequence, LC_TRIGGER_COMMAND);
	for (unsigned int i = 1; !err && i <= steps; i++) {
		/* A late step must not shorten the pattern after it. */
		clock_gettime(CLOCK_MONOTONIC, &time);
		err = wait_period(dev, &time, period);
		if (!err && i < steps)
			err = advance(dev);
	}
	if (!err || err == -ECANCELED) {
		const int stop_err = dlpc_lc_start(dev, false);

		err = stop_err ? stop_err : err;
	}
	return err;
}

static int play_once(struct dlpc_device *dev, struct lc_sequence *sequence)
{
	int err;

	if (!is_external(sequence))
		return pace_once(dev, sequence);
	sequence->repeat = false;
	err = dlpc_lc_require(dev, LC_FIRMWARE_EXTENDED);
	return err ? err : restart(dev, sequence, sequence->trigger);
}

static int play(struct dlpc_device *dev, struct lc_sequence *sequence)
{
	sequence->repeat = true;
	return restart(dev, sequence, LC_TRIGGER_AUTO);
}

static int first(struct dlpc_device *dev, struct lc_sequence *sequence)
{
	return restart(dev, sequence, LC_TRIGGER_COMMAND);
}

int dlpc_lc_action(struct dlpc_device *dev, enum dlpc_action action)
{
	static const struct {
		enum dlpc_action action;
		int (*run)(struct dlpc_device *dev, struct lc_sequence *sequence);
		const char *what;
	} actions[] = {
		{ DLPC_ACTION_FIRST, first, "show the first pattern" },
		{ DLPC_ACTION_STEP, step, "step" },
		{ DLPC_ACTION_PLAY, play, "play" },
		{ DLPC_ACTION_PLAY_ONCE, play_once, "play once" },
	};
	struct lc_sequence sequence;

	if (action == DLPC_ACTION_STOP)
		return dlpc_lc_failed(dev, dlpc_lc_start(dev, false), "stop");
	for (size_t i = 0; i < ARRAY_SIZE(actions); i++) {
		int err;

		if (actions[i].action != action)
			continue;
		err = dlpc_lc_read_sequence(dev, &sequence);
		if (!err)
			err = actions[i].run(dev, &sequence);
		return dlpc_lc_failed(dev, err, "%s", actions[i].what);
	}
	return dlpc_lacks_action(dev, action);
}

static int display(struct dlpc_device *dev, unsigned int index)
{
	struct lc_sequence sequence;
	uint8_t number[2];
	int err;

	err = dlpc_lc_require(dev, LC_FIRMWARE_EXTENDED);
	if (!err)
		err = dlpc_lc_read_sequence(dev, &sequence);
	if (!err)
		err = dlpc_lc_check_index(&sequence, index);
	if (!err)
		err = dlpc_lc_start(dev, false);
	if (!err)
		err = dlpc_lc_enter(dev, LC_MODE_SEQUENCE);
	dlpc_put_le(number, sizeof(number), index);
	return err ? err : dlpc_lc_write(dev, LC_DISPLAY_PATTERN, number, sizeof(number));
}

int dlpc_lightcrafter_display(struct dlpc_device *device, unsigned int index)
{
	return dlpc_lc_failed(device, display(device, index), "display pattern %u", index);
}
