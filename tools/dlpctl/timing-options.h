/* SPDX-License-Identifier: MIT */
/* The flags that say how a LightCrafter shows its patterns. */
#ifndef DLPCTL_TIMING_OPTIONS_H
#define DLPCTL_TIMING_OPTIONS_H

#include "dlpctl.h"

enum timing_option_key {
	TIMING_OPTION_EXPOSURE = 0x2800,
	TIMING_OPTION_PERIOD,
	TIMING_OPTION_TRIGGER,
	TIMING_OPTION_LED,
};

#define TIMING_OPTION(text, key) \
	{ .name = (text), .has_arg = required_argument, .val = TIMING_OPTION_##key }

/* Rows for a command's table of struct option. */
#define TIMING_LONG_OPTIONS \
	TIMING_OPTION("exposure", EXPOSURE), \
	TIMING_OPTION("period", PERIOD), \
	TIMING_OPTION("trigger", TRIGGER), \
	TIMING_OPTION("led", LED)

#define TIMING_OPTIONS_HELP \
	"  --exposure TIME   LightCrafter: how long each pattern is lit, as in 5ms;\n" \
	"                    the unit is us, ms or s\n" \
	"  --period TIME     LightCrafter: from one pattern to the next\n" \
	"  --trigger WORD    LightCrafter: what brings the next pattern: auto, command,\n" \
	"                    external_positive (or external), external_negative,\n" \
	"                    camera_positive, camera_negative or external_exposure\n" \
	"  --led COLOUR      LightCrafter: red, green or blue\n"

/**
 * is_timing_option() - Tell whether a key is one of TIMING_LONG_OPTIONS
 * @key: what getopt_long() returned
 *
 * Return: true if timing_option() takes it.
 */
static inline bool is_timing_option(int key)
{
	return key >= TIMING_OPTION_EXPOSURE && key <= TIMING_OPTION_LED;
}

/**
 * timing_option() - Take one of TIMING_LONG_OPTIONS
 * @timing: updated
 * @key: what getopt_long() returned
 * @arg: optarg
 *
 * Return: true, or false for wrong usage, with the reason printed.
 */
bool timing_option(struct dlpc_timing *timing, int key, const char *arg);

/**
 * timing_can_play() - Refuse a trigger that playing would replace at once
 * @timing: the flags
 * @once: for a single pass
 *
 * Return: true, or false for wrong usage, with the reason printed.
 */
bool timing_can_play(const struct dlpc_timing *timing, bool once);

#endif
