/* SPDX-License-Identifier: MIT */
/* An exposure of the picture that an output carries. */
#ifndef LIBDLPC_VIDEO_EXPOSURE_H
#define LIBDLPC_VIDEO_EXPOSURE_H

#include <dlpc/video.h>

/**
 * struct dlpc_exposure - A call of dlpc_expose(), which lies above this folder
 * @expose: that function
 * @dev: its first argument
 * @time_us: its second
 * @lit_us: its third
 * @layer: the number by which the user knows the picture
 */
struct dlpc_exposure {
	int (*expose)(struct dlpc_device *device, uint64_t time_us, uint64_t *lit_us);
	struct dlpc_device *dev;
	uint64_t time_us;
	uint64_t *lit_us;
	unsigned int layer;
};

/**
 * dlpc_video_expose() - Make an exposure that ends, and fails, if the picture is lost
 * @video: the output; or NULL, and nothing is watched
 * @exposure: what to call
 *
 * Return: as dlpc_expose(), or as dlpc_watch_check().
 */
int dlpc_video_expose(struct dlpc_video *video, const struct dlpc_exposure *exposure);

#endif
