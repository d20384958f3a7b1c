/* SPDX-License-Identifier: MIT */
#ifndef LIBDLPC_LIGHTCRAFTER_SETTINGS_VIDEO_MODE_H
#define LIBDLPC_LIGHTCRAFTER_SETTINGS_VIDEO_MODE_H

#include "../sharing/module.h"

/**
 * dlpc_lc_enter_video() - Set the display mode to video, in an order that old firmware takes too
 * @dev: the handle
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_enter_video(struct dlpc_device *dev);

#endif
