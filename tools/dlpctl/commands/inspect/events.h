/* SPDX-License-Identifier: MIT */
#ifndef DLPCTL_COMMANDS_INSPECT_EVENTS_H
#define DLPCTL_COMMANDS_INSPECT_EVENTS_H

#include "../../cli/cli.h"

/**
 * watch_events() - Print a device's events as they come
 * @device: the handle
 * @count: stop after so many
 *
 * Return: the command's exit status.
 */
enum exit_status watch_events(struct dlpc_device *device, unsigned int count);

#endif
