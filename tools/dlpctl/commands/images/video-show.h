/* SPDX-License-Identifier: MIT */
#ifndef DLPCTL_COMMANDS_IMAGES_VIDEO_SHOW_H
#define DLPCTL_COMMANDS_IMAGES_VIDEO_SHOW_H

#include "../../cli/cli.h"

/**
 * video_show() - Send one image over the user's output, and hold it until a signal
 * @sequence: holds just that image
 *
 * Of the options for storing, only --depth applies. The default is colour.
 *
 * Return: the command's exit status.
 */
enum exit_status video_show(const struct dlpc_sequence *sequence);

#endif
