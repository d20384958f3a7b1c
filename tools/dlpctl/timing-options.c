// SPDX-License-Identifier: MIT
#include <strings.h>

#include "times.h"
#include "timing-options.h"

static const char *const triggers[] = {
	[DLPC_TRIGGER_COMMAND] = "command",
	[DLPC_TRIGGER_AUTO] = "auto",
	[DLPC_TRIGGER_EXTERNAL_POSITIVE] = "external_positive",
	[DLPC_TRIGGER_EXTERNAL_NEGATIVE] = "external_negative",
	[DLPC_TRIGGER_CAMERA_POSITIVE] = "camera_positive",
	[DLPC_TRIGGER_CAMERA_NEGATIVE] = "camera_negative",
	[DLPC_TRIGGER_EXTERNAL_EXPOSURE] = "external_exposure",
};

static const char *const colors[] = {
	[DLPC_COLOR_RED] = "red",
	[DLPC_COLOR_GREEN] = "green",
	[DLPC_COLOR_BLUE] = "blue",
};

/* Return: the word's index, which is never 0; or 0 with the reason printed. */
static unsigned int take_word(const char *what, const char *arg, const char *const *words,
			      unsigned int count)
{
	char list[160];
	int used = 0;

	for (unsigned int i = 1; i < count; i++) {
		if (!strcasecmp(arg, words[i]))
			return i;
		used += snprintf(list + used, sizeof(list) - used, " %s", words[i]);
	}
	cli_usage("%s cannot be '%s'; it takes one of:%s", what, arg, list);
	return 0;
}

static bool take_time(const char *what, const char *arg, unsigned int *time_us)
{
	uint64_t value;

	if (!cli_time(what, arg, 1, DLPC_LIGHT_MAX_US, &value))
		return false;
	*time_us = value;
	return true;
}

bool timing_option(struct dlpc_timing *timing, int key, const char *arg)
{
	switch (key) {
	case TIMING_OPTION_EXPOSURE:
		return take_time("--exposure", arg, &timing->exposure_us);
	case TIMING_OPTION_PERIOD:
		return take_time("--period", arg, &timing->period_us);
	case TIMING_OPTION_TRIGGER:
		if (!strcasecmp(arg, "external"))
			arg = triggers[DLPC_TRIGGER_EXTERNAL_POSITIVE];
		timing->trigger = take_word("--trigger", arg, triggers, ARRAY_SIZE(triggers));
		return timing->trigger != DLPC_TRIGGER_KEEP;
	case TIMING_OPTION_LED:
		timing->led = take_word("--led", arg, colors, ARRAY_SIZE(colors));
		return timing->led != DLPC_COLOR_KEEP;
	default:
		return false;
	}
}

bool timing_can_play(const struct dlpc_timing *timing, bool once)
{
	if (once || timing->trigger != DLPC_TRIGGER_COMMAND)
		return true;
	cli_usage("with --trigger command nothing plays by itself; use 'first' and 'step'");
	return false;
}
