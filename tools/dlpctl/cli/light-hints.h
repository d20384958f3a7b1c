/* SPDX-License-Identifier: MIT */
/* Remarks on the light, for commands that leave it as it is. */
#ifndef DLPCTL_CLI_LIGHT_HINTS_H
#define DLPCTL_CLI_LIGHT_HINTS_H

#include <dlpc/device.h>

/**
 * cli_hint_if_lit() - Say that the light is still on, if it is known to be
 * @device: the handle
 */
void cli_hint_if_lit(struct dlpc_device *device);

/**
 * cli_hint_if_dark() - Say why nothing will be seen, if the light is known to be off
 * @device: the handle
 */
void cli_hint_if_dark(struct dlpc_device *device);

#endif
