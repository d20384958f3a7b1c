// SPDX-License-Identifier: MIT
#include <limits.h>

#include "timing.h"

struct dlpc_timing timing;
static uint64_t exposure_us, period_us;

static const char *const triggers[] = {
	[DLPC_TRIGGER_COMMAND] = "command",
	[DLPC_TRIGGER_AUTO] = "auto",
	[DLPC_TRIGGER_EXTERNAL_POSITIVE] = "external_positive|external",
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

static enum exit_status keep_times(const char *value)
{
	if (exposure_us > UINT_MAX || period_us > UINT_MAX)
		return cli_usage("%s must be from 1us to %s, not '%s'",
				 exposure_us > UINT_MAX ? "--exposure" : "--period",
				 dlpc_time_text(UINT_MAX).text, value);
	timing.exposure_us = exposure_us;
	timing.period_us = period_us;
	return EXIT_DONE;
}

static const struct cli_option common_options[] = {
	{ .name = "exposure",
	  .value = "TIME",
	  .help = "LightCrafter: how long each pattern is lit, as in 5ms;\n"
		  "the unit is us, ms or s",
	  .time_us = &exposure_us,
	  .min = 1,
	  .take = keep_times },
	{ .name = "trigger",
	  .value = "WORD",
	  .help = "LightCrafter: what brings the next pattern: auto, command,\n"
		  "external_positive (or external), external_negative,\n"
		  "camera_positive, camera_negative or external_exposure",
	  .number = &timing.trigger,
	  CLI_WORDS(triggers),
	  .like_sysfs = true },
	{ .name = "led",
	  .value = "COLOUR",
	  .help = "LightCrafter: red, green or blue",
	  .number = &timing.led,
	  CLI_WORDS(colors),
	  .like_sysfs = true },
	{},
};

const struct cli_option timing_options[] = {
	{ .name = "period",
	  .value = "TIME",
	  .help = "LightCrafter: from one pattern to the next",
	  .time_us = &period_us,
	  .min = 1,
	  .take = keep_times },
	{ .table = common_options },
	{},
};

const struct cli_option frame_timing_options[] = {
	{ .name = "frame-period",
	  .value = "TIME",
	  .help = "LightCrafter: from one pattern to the next",
	  .time_us = &period_us,
	  .min = 1,
	  .take = keep_times },
	{ .table = common_options },
	{},
};

bool timing_can_play(bool once)
{
	if (once || timing.trigger != DLPC_TRIGGER_COMMAND)
		return true;
	cli_usage("with --trigger command nothing plays by itself; use 'first' and 'step'");
	return false;
}
