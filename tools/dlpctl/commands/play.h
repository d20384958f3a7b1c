/* SPDX-License-Identifier: MIT */
#ifndef DLPCTL_COMMANDS_PLAY_H
#define DLPCTL_COMMANDS_PLAY_H

#include "../cli/cli.h"

/**
 * play_stored() - Play the stored sequence, and say why if nothing will be seen
 * @device: the handle
 * @once: make a single pass
 *
 * Return: the command's exit status.
 */
enum exit_status play_stored(struct dlpc_device *device, bool once);

#endif
