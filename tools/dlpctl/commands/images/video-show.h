/* SPDX-License-Identifier: MIT */
#ifndef DLPCTL_COMMANDS_IMAGES_VIDEO_SHOW_H
#define DLPCTL_COMMANDS_IMAGES_VIDEO_SHOW_H

#include "../../cli/cli.h"

/**
 * video_show() - Send the run's one image over the user's output, and hold it until a signal
 *
 * Of the options for storing, only --depth applies. The default is colour.
 *
 * Return: the command's exit status.
 */
enum exit_status video_show(void);

#endif
