/* SPDX-License-Identifier: MIT */
#ifndef DLPCTL_VIDEO_SHOW_H
#define DLPCTL_VIDEO_SHOW_H

#include "dlpctl.h"

/**
 * video_show() - Send one image over the user's output, and hold it until a signal
 * @sequence: holds just that image
 * @how: only its depth applies; the default is colour
 *
 * Return: the command's exit status.
 */
enum exit_status video_show(const struct dlpc_sequence *sequence, const struct dlpc_store *how);

#endif
