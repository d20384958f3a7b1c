/* SPDX-License-Identifier: MIT */
/* The options of the commands that store images in a controller. */
#ifndef DLPCTL_OPTIONS_STORE_H
#define DLPCTL_OPTIONS_STORE_H

#include "../cli/cli.h"

/* All of them; those that help with one image; and those that are taken for one all the same. */
extern const struct cli_option store_options[], store_one_options[], store_extra_options[];
/* What they have chosen. */
extern struct dlpc_store store_how;

/**
 * store_sequence() - Load the run's sequence into the user's device, and report on it
 * @show: display the one image too
 *
 * Return: the command's exit status.
 */
enum exit_status store_sequence(bool show);

#endif
