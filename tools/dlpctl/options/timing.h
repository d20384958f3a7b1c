/* SPDX-License-Identifier: MIT */
/* The options that say how a LightCrafter shows its patterns. */
#ifndef DLPCTL_OPTIONS_TIMING_H
#define DLPCTL_OPTIONS_TIMING_H

#include "../cli/cli.h"

extern const struct cli_option timing_options[];
/* The same with --frame-period, for a command whose --period is a length. */
extern const struct cli_option frame_timing_options[];
/* What they have chosen. */
extern struct dlpc_timing timing;

/**
 * timing_can_play() - Refuse a trigger that playing would replace at once
 * @once: for a single pass
 *
 * Return: true, or false for wrong usage, with the reason printed.
 */
bool timing_can_play(bool once);

#endif
