/* SPDX-License-Identifier: MIT */
/* The controller at the other end of the cable. */
#ifndef LIBDLPC_VIDEO_CONTROLLER_H
#define LIBDLPC_VIDEO_CONTROLLER_H

#include "handle.h"

/**
 * dlpc_controller_has_planes() - Tell whether the controller can cut frames into planes
 * @video: the handle
 *
 * Return: false also if there is none.
 */
bool dlpc_controller_has_planes(const struct dlpc_video *video);

/**
 * dlpc_controller_ready() - Make the controller show the video, and wait until it can
 * @video: the handle, which may have no controller
 * @depth: of the planes, or DLPC_DEPTH_RGB for pictures
 *
 * If the picture has been lost, the mode is set again first.
 * It warns of settings that alter pixels, unless it was last called with this depth.
 *
 * Return: 0 or a negative errno.
 */
int dlpc_controller_ready(struct dlpc_video *video, unsigned int depth);

#endif
