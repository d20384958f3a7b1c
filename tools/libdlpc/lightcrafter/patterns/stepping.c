// SPDX-License-Identifier: MIT
/*
 * One pattern at a time. LC_ADVANCE lights a pattern for its exposure only, and
 * the guide does not say whether a start shows pattern 0 or nothing. So wherever
 * the module has LC_DISPLAY_PATTERN, the host counts the steps and uses that.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../sharing/light.h"
#include "sequence.h"

#define DARK_START_VARIABLE "DLPC_LIGHTCRAFTER_DARK_START"

struct hold {
	const struct lc_sequence *sequence;
	unsigned int index;
};

static unsigned int steps_a_pattern(const struct lc_sequence *sequence)
{
	return sequence->type == LC_TYPE_INVERSES && sequence->depth == 1 ? 2 : 1;
}

unsigned int dlpc_lc_steps(struct dlpc_device *dev, const struct lc_sequence *sequence)
{
	return (sequence->count - dlpc_lc_recall_patterns(dev, sequence).padding) *
	       steps_a_pattern(sequence);
}

int dlpc_lc_starts_dark(void)
{
	const char *text = secure_getenv(DARK_START_VARIABLE);

	return text && *text ? strcmp(text, "0") != 0 : -1;
}

static void note_step(struct dlpc_device *dev, const struct lc_sequence *sequence,
		      enum lc_stepping stepping, unsigned int position)
{
	struct lc_pattern_record patterns = dlpc_lc_recall_patterns(dev, sequence);

	patterns.stepping = stepping;
	patterns.position = position;
	dlpc_lc_remember_patterns(dev, patterns);
}

static int send_step(struct dlpc_device *dev, enum lc_code code, const uint8_t *data, size_t size)
{
	const struct lc_module *module = dev->priv;
	const int err = dlpc_lc_write(dev, code, data, size);

	return err && module->link.unsure ? -ECOMM : err;
}

int dlpc_lc_advance(struct dlpc_device *dev)
{
	return send_step(dev, LC_ADVANCE, NULL, 0);
}

static int choose(struct dlpc_device *dev, unsigned int index)
{
	uint8_t number[2];

	dlpc_put_le(number, sizeof(number), index);
	return send_step(dev, LC_DISPLAY_PATTERN, number, sizeof(number));
}

static int choose_and_start(struct dlpc_device *dev, unsigned int index)
{
	int err;

	err = dlpc_lc_start(dev, false);
	if (err)
		return err;
	err = choose(dev, index);
	if (err)
		return err;
	return dlpc_lc_start(dev, true);
}

/*
 * A module that shows the pattern by itself stops a running sequence for it, and
 * a start would take the pattern away. If the sequence keeps running, the module has
 * only stored the number, and needs a restart to show it.
 */
static int find_way_to_hold(struct dlpc_device *dev, void *data)
{
	const struct hold *hold = data;
	int running, err;

	err = dlpc_lc_start(dev, true);
	if (err)
		return err;
	err = choose(dev, hold->index);
	if (err)
		return err;
	running = dlpc_lc_read_running(dev);
	if (running < 0)
		return running;
	err = running ? choose_and_start(dev, hold->index) : 0;
	if (err)
		return err;
	note_step(dev, hold->sequence, running ? LC_STEPPING_STARTED : LC_STEPPING_HELD,
		  hold->index * steps_a_pattern(hold->sequence));
	return 0;
}

/* The sequence is stopped. Its start may show pattern 0, so the light is out meanwhile. */
static int hold(struct dlpc_device *dev, const struct lc_sequence *sequence, unsigned int index)
{
	struct hold hold = { .sequence = sequence, .index = index };

	return index ? dlpc_lc_in_the_dark(dev, find_way_to_hold, &hold) :
		       find_way_to_hold(dev, &hold);
}

/* The sequence is stopped, and has the command trigger. */
static int start_advancing(struct dlpc_device *dev, const struct lc_sequence *sequence)
{
	int err;

	err = dlpc_lc_start(dev, true);
	if (err)
		return err;
	err = dlpc_lc_starts_dark() > 0 ? dlpc_lc_advance(dev) : 0;
	if (err)
		return err;
	note_step(dev, sequence, LC_STEPPING_ADVANCED, 0);
	return 0;
}

static void warn_of_advancing(struct dlpc_device *dev, const struct lc_sequence *sequence)
{
	const char *cause = steps_a_pattern(sequence) > 1 ? "with inverses that it adds itself" :
							    "before firmware 3.0";

	if (sequence->exposure)
		dlpc_warn(dev,
			  "%s the module cannot hold a pattern: each is lit for %u us after its step, and sequence/exposure_us can be %u at most",
			  cause, sequence->exposure, dlpc_lc_longest_exposure(sequence));
	if (dlpc_lc_starts_dark() < 0)
		dlpc_warn(dev, "if each pattern comes one step late, set " DARK_START_VARIABLE
			       "=1; if not, 0 ends this warning");
}

/* Stops the sequence, and takes it off the module's timer. */
static int take_over(struct dlpc_device *dev, const struct lc_sequence *now,
		     struct lc_sequence *wanted)
{
	int err;

	*wanted = *now;
	if (wanted->trigger == LC_TRIGGER_AUTO)
		wanted->trigger = LC_TRIGGER_COMMAND;
	err = dlpc_lc_retime(dev, wanted, NULL);
	return err ? err : dlpc_lc_rearm(dev, now, wanted);
}

int dlpc_lc_first(struct dlpc_device *dev, const struct lc_sequence *sequence)
{
	const int firmware = dlpc_lc_firmware(dev);
	struct lc_sequence wanted;
	int err;

	if (firmware < 0)
		return firmware;
	err = take_over(dev, sequence, &wanted);
	if (err)
		return err;
	if (dlpc_lc_is_external(sequence))
		return dlpc_lc_start(dev, true);

	if (firmware >= LC_FIRMWARE_EXTENDED && steps_a_pattern(sequence) == 1)
		return hold(dev, &wanted, 0);
	err = start_advancing(dev, &wanted);
	if (!err)
		warn_of_advancing(dev, &wanted);
	return err;
}

static int read_activity(struct dlpc_device *dev, const struct lc_sequence *sequence,
			 struct lc_activity *activity)
{
	struct lc_pattern_record *patterns = &activity->patterns;
	int ret = dlpc_lc_read_running(dev);
	bool held;

	if (ret < 0)
		return ret;
	activity->running = ret;
	*patterns = dlpc_lc_recall_patterns(dev, sequence);
	held = patterns->stepping == LC_STEPPING_HELD;
	if (sequence->trigger == LC_TRIGGER_AUTO || activity->running == held)
		patterns->stepping = LC_STEPPING_NONE;
	if (patterns->stepping != LC_STEPPING_HELD)
		return 0;
	ret = dlpc_lc_read_mode(dev);
	if (ret != LC_MODE_SEQUENCE)
		patterns->stepping = LC_STEPPING_NONE;
	return ret < 0 ? ret : 0;
}

static int go_to(struct dlpc_device *dev, const struct lc_sequence *sequence,
		 enum lc_stepping stepping, unsigned int position)
{
	int err;

	if (stepping == LC_STEPPING_HELD)
		err = choose(dev, position);
	else if (stepping == LC_STEPPING_STARTED)
		err = choose_and_start(dev, position);
	else
		err = dlpc_lc_advance(dev);
	if (!err)
		note_step(dev, sequence, stepping, position);
	return err;
}

/* Past the last pattern, an advance would go into the padding. */
static int wrap_around(struct dlpc_device *dev, const struct lc_sequence *sequence,
		       const struct lc_pattern_record *patterns)
{
	int err;

	if (!sequence->repeat)
		return dlpc_lc_start(dev, false);
	if (patterns->stepping != LC_STEPPING_ADVANCED || !patterns->padding)
		return go_to(dev, sequence, patterns->stepping, 0);
	err = dlpc_lc_start(dev, false);
	return err ? err : start_advancing(dev, sequence);
}

int dlpc_lc_step(struct dlpc_device *dev, const struct lc_sequence *sequence)
{
	struct lc_activity activity;
	const struct lc_pattern_record *patterns = &activity.patterns;
	int err;

	if (dlpc_lc_is_external(sequence))
		return dlpc_fail(-EINVAL,
				 "it has an external trigger; set sequence/trigger to command");
	err = read_activity(dev, sequence, &activity);
	if (err)
		return err;
	if (patterns->stepping == LC_STEPPING_NONE) {
		/* Where another program started it, only the module knows the position. */
		if (activity.running && sequence->trigger == LC_TRIGGER_COMMAND)
			return dlpc_lc_advance(dev);
		return dlpc_lc_first(dev, sequence);
	}
	/* A pattern that is held has no inverse to go on to. */
	if (patterns->stepping != LC_STEPPING_ADVANCED && steps_a_pattern(sequence) > 1)
		return dlpc_lc_first(dev, sequence);
	if (patterns->position + 1U >= dlpc_lc_steps(dev, sequence))
		return wrap_around(dev, sequence, patterns);
	return go_to(dev, sequence, patterns->stepping, patterns->position + 1);
}

int dlpc_lc_pause(struct dlpc_device *dev, const struct lc_sequence *sequence,
		  struct lc_activity *activity)
{
	const int err = read_activity(dev, sequence, activity);

	if (err)
		return err;
	if (!activity->running && activity->patterns.stepping == LC_STEPPING_NONE)
		return 0;
	return dlpc_lc_start(dev, false);
}

/* A settings file makes several changes, and one warning serves for them all. */
static void warn_of_rewind(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;

	if (!module->told_rewind)
		dlpc_warn(dev, "the sequence was running, and starts again from its first pattern");
	module->told_rewind = true;
}

int dlpc_lc_resume(struct dlpc_device *dev, const struct lc_sequence *sequence,
		   const struct lc_activity *activity)
{
	const enum lc_stepping stepping = activity->patterns.stepping;
	const bool stepped = stepping != LC_STEPPING_NONE &&
			     sequence->trigger == LC_TRIGGER_COMMAND;
	int err;

	if (stepping == LC_STEPPING_NONE && !activity->running)
		return 0;
	if (stepped && stepping != LC_STEPPING_ADVANCED)
		return hold(dev, sequence, activity->patterns.position / steps_a_pattern(sequence));
	err = stepped ? start_advancing(dev, sequence) : dlpc_lc_start(dev, true);
	if (!err)
		warn_of_rewind(dev);
	return err;
}

static int display(struct dlpc_device *dev, unsigned int index)
{
	struct lc_sequence sequence, wanted;
	int err;

	err = dlpc_lc_require(dev, LC_FIRMWARE_EXTENDED);
	if (err)
		return err;
	err = dlpc_lc_read_sequence(dev, &sequence);
	if (err)
		return err;
	err = dlpc_lc_check_index(&sequence, index);
	if (err)
		return err;
	err = take_over(dev, &sequence, &wanted);
	if (err)
		return err;
	return hold(dev, &wanted, index);
}

int dlpc_lightcrafter_display(struct dlpc_device *device, unsigned int index)
{
	return dlpc_lc_failed(device, display(device, index), "display pattern %u", index);
}
