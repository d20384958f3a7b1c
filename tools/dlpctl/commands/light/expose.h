/* SPDX-License-Identifier: MIT */
/* What expose does with a plan, once its arguments have made one. */
#ifndef DLPCTL_COMMANDS_LIGHT_EXPOSE_H
#define DLPCTL_COMMANDS_LIGHT_EXPOSE_H

#include "../../cli/cli.h"

/**
 * expose_dry_run() - Check a plan with no device, and print it
 * @plan: the plan
 * @how: its start and its journal
 * @canvas: as for dlpc_plan_check()
 *
 * Return: the command's exit status.
 */
enum exit_status expose_dry_run(const struct dlpc_plan *plan, struct dlpc_run how,
				struct dlpc_canvas canvas);

/**
 * expose_catch_pauses() - From now on let SIGUSR1 pause the device's job, and SIGUSR2 continue it
 * @device: the run's one device, or NULL once its job is over
 */
void expose_catch_pauses(struct dlpc_device *device);

/**
 * expose_run() - Run a plan on the run's device, and report on it
 * @plan: the plan
 * @how: all but the callbacks
 * @between: a shell command, or NULL
 *
 * Return: the command's exit status.
 */
enum exit_status expose_run(const struct dlpc_plan *plan, struct dlpc_run how, const char *between);

/**
 * expose_once() - Light what is on the mirrors, and report on it
 * @time_us: for how long
 *
 * Return: the command's exit status.
 */
enum exit_status expose_once(uint64_t time_us);

/**
 * expose_stored() - Run a schedule on the run's device, and report on it
 * @job: all but the callback
 *
 * Return: the command's exit status.
 */
enum exit_status expose_stored(struct dlpc_stored_job job);

/**
 * expose_between() - Run the user's command between two layers
 * @command: for the shell
 * @state: goes into its environment
 *
 * Return: its exit status, or -1 with the reason printed.
 */
int expose_between(const char *command, const struct dlpc_run_state *state);

#endif
