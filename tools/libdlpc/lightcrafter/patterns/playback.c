// SPDX-License-Identifier: MIT
/*
 * Running the sequence. Playing and stepping switch between the automatic and
 * the command trigger, but never replace an external one.
 */
#include <errno.h>

#include "ops.h"
#include "sequence.h"

static int restart(struct dlpc_device *dev, const struct lc_sequence *now,
		   struct lc_sequence *wanted)
{
	int err;

	err = dlpc_lc_retime(dev, wanted, NULL);
	if (err)
		return err;
	err = dlpc_lc_rearm(dev, now, wanted);
	if (err)
		return err;
	return dlpc_lc_start(dev, true);
}

/* It counts from now, so that a late step does not shorten the pattern after it. */
static int wait_period(struct dlpc_device *dev, const struct lc_sequence *sequence)
{
	uint32_t period = sequence->period ? sequence->period : dlpc_lc_usual_period(sequence);

	if (period < sequence->exposure)
		period = sequence->exposure;
	return dlpc_pause(dlpc_now_us() + period, &dev->cancel);
}

/*
 * If the start showed nothing, one more advance is due. Otherwise it does no
 * harm, as long as it leads to a dark pattern or to the end of a single pass.
 */
static bool takes_spare_step(struct dlpc_device *dev, const struct lc_sequence *sequence)
{
	const int dark = dlpc_lc_starts_dark();

	if (dark >= 0)
		return dark;
	return !sequence->repeat || dlpc_lc_recall_patterns(dev, sequence).padding;
}

static int pace(struct dlpc_device *dev, const struct lc_sequence *sequence)
{
	const unsigned int steps = dlpc_lc_steps(dev, sequence);
	const unsigned int advances = steps - 1 + takes_spare_step(dev, sequence);

	for (unsigned int i = 1; i <= advances; i++) {
		int err = wait_period(dev, sequence);

		if (err)
			return err;
		err = dlpc_lc_advance(dev);
		/* A module that had shown its last pattern may refuse the spare step. */
		if (i == steps && (!err || dlpc_lc_was_refused(dev)) && !dlpc_lc_read_running(dev))
			return 0;
		if (err)
			return err;
	}
	return wait_period(dev, sequence);
}

/* The automatic trigger cannot stop after one pass, so the host keeps the time. */
static int pace_once(struct dlpc_device *dev, const struct lc_sequence *now)
{
	const int firmware = dlpc_lc_firmware(dev);
	struct lc_sequence single = *now, after;
	int err, end_err;

	if (firmware < 0)
		return firmware;
	single.trigger = LC_TRIGGER_COMMAND;
	single.repeat = firmware < LC_FIRMWARE_EXTENDED;
	err = restart(dev, now, &single);
	if (err)
		return err;
	if (now->trigger != single.trigger)
		dlpc_warn(dev,
			  "the module's timer cannot make a single pass, so sequence/trigger is now command");
	err = pace(dev, &single);
	if (err && err != -ECANCELED)
		return err;

	after = single;
	after.repeat = now->repeat;
	end_err = dlpc_lc_start(dev, false);
	if (!end_err && after.repeat != single.repeat)
		end_err = dlpc_lc_rewrite(dev, &single, &after);
	return end_err ? end_err : err;
}

static int play_once(struct dlpc_device *dev, const struct lc_sequence *now)
{
	struct lc_sequence wanted = *now;
	int err;

	if (!dlpc_lc_is_external(now))
		return pace_once(dev, now);
	wanted.repeat = false;
	err = dlpc_lc_require(dev, LC_FIRMWARE_EXTENDED);
	return err ? err : restart(dev, now, &wanted);
}

static int play(struct dlpc_device *dev, const struct lc_sequence *now)
{
	struct lc_sequence wanted = *now;

	wanted.repeat = true;
	if (!dlpc_lc_is_external(now))
		wanted.trigger = LC_TRIGGER_AUTO;
	return restart(dev, now, &wanted);
}

/* Outside sequence mode a stop may be refused, and there is nothing to stop. */
static int stop(struct dlpc_device *dev)
{
	const int err = dlpc_lc_start(dev, false);

	if (!err || !dlpc_lc_was_refused(dev))
		return err;
	if (dlpc_lc_read_mode(dev) != LC_MODE_SEQUENCE && !dlpc_lc_read_running(dev))
		return 0;
	return dlpc_lc_start(dev, false);
}

int dlpc_lc_action(struct dlpc_device *dev, enum dlpc_action action)
{
	static const struct {
		enum dlpc_action action;
		int (*run)(struct dlpc_device *dev, const struct lc_sequence *now);
		const char *what;
	} actions[] = {
		{ .action = DLPC_ACTION_FIRST,
		  .run = dlpc_lc_first,
		  .what = "show the first pattern" },
		{ .action = DLPC_ACTION_STEP, .run = dlpc_lc_step, .what = "step" },
		{ .action = DLPC_ACTION_PLAY, .run = play, .what = "play" },
		{ .action = DLPC_ACTION_PLAY_ONCE, .run = play_once, .what = "play once" },
	};
	struct lc_module *module = dev->priv;
	struct lc_sequence sequence;

	module->told_rewind = false;
	if (action == DLPC_ACTION_STOP)
		return dlpc_lc_failed(dev, stop(dev), "stop");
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

static int set_timing(struct dlpc_device *dev, const struct dlpc_timing *timing)
{
	struct lc_sequence now, wanted;
	struct lc_vectors vectors;
	int ret;

	ret = dlpc_lc_read_sequence(dev, &now);
	if (ret)
		return ret;
	wanted = now;
	ret = dlpc_lc_retime(dev, &wanted, timing);
	if (ret)
		return ret;
	ret = timing->exposure_us || timing->led ? dlpc_lc_read_custom(dev, &now, &vectors) : 0;
	if (ret < 0)
		return ret;
	if (ret)
		dlpc_warn(dev, "a custom sequence is enabled, and has its own exposure and LEDs");
	return dlpc_lc_rearm(dev, &now, &wanted);
}

int dlpc_lc_timing(struct dlpc_device *dev, const struct dlpc_timing *timing)
{
	return dlpc_lc_failed(dev, set_timing(dev, timing), "set the timing");
}
