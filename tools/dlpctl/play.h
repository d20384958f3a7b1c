/* SPDX-License-Identifier: MIT */
#ifndef DLPCTL_PLAY_H
#define DLPCTL_PLAY_H

#include "dlpctl.h"

/**
 * play_stored() - Play the stored sequence, and say why if nothing will be seen
 * @once: make a single pass
 *
 * Return: the command's exit status.
 */
enum exit_status play_stored(bool once);

#endif
