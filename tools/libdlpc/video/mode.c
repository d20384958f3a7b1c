// SPDX-License-Identifier: MIT
/* Choosing a mode, or making one. */
#ifdef HAVE_LIBDRM
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "../base/error.h"
#include "card.h"

#define USUAL_HZ 60U
/* 59.94 Hz passes for 60. */
#define TOLERANCE_MILLIHZ 500

/*
 * VESA's reduced blanking, in pixels and rows. For 608x684 at 60 Hz that is
 * 32.4 MHz, and so above the 25 MHz that DVI and HDMI need.
 */
#define H_FRONT 48U
#define H_SYNC 32U
#define H_BACK 80U
#define V_FRONT 3U
#define V_SYNC 10U
#define V_LEAST_BACK 6U
#define V_LEAST_BLANK_US 460U

bool dlpc_mode_describe(const drmModeModeInfo *timing, struct dlpc_video_mode *mode)
{
	const uint64_t pixels = (uint64_t)timing->htotal * timing->vtotal;

	if (!pixels || !timing->clock || timing->vscan > 1 ||
	    timing->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN))
		return false;
	*mode = (struct dlpc_video_mode){
		.width = timing->hdisplay,
		.height = timing->vdisplay,
		.refresh_millihz = (timing->clock * UINT64_C(1000000) + pixels / 2) / pixels,
		.preferred = timing->type & DRM_MODE_TYPE_PREFERRED,
		.listed = !(timing->type & DRM_MODE_TYPE_USERDEF),
	};
	return true;
}

static void make_mode(unsigned int width, unsigned int height, unsigned int hz,
		      drmModeModeInfo *timing)
{
	const uint64_t share = (uint64_t)V_LEAST_BLANK_US * hz;
	unsigned int blank = height * share / (1000000 - share) + 1;

	if (blank < V_FRONT + V_SYNC + V_LEAST_BACK)
		blank = V_FRONT + V_SYNC + V_LEAST_BACK;
	*timing = (drmModeModeInfo){
		.hdisplay = width,
		.hsync_start = width + H_FRONT,
		.hsync_end = width + H_FRONT + H_SYNC,
		.htotal = width + H_FRONT + H_SYNC + H_BACK,
		.vdisplay = height,
		.vsync_start = height + V_FRONT,
		.vsync_end = height + V_FRONT + V_SYNC,
		.vtotal = height + blank,
		.vrefresh = hz,
		.flags = DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC,
		.type = DRM_MODE_TYPE_USERDEF,
	};
	timing->clock = ((uint64_t)timing->htotal * timing->vtotal * hz + 500) / 1000;
	snprintf(timing->name, sizeof(timing->name), "%ux%u", width, height);
}

/* The kernel sorts the preferred mode to the front. */
static bool find_preferred(const drmModeConnector *connector, struct dlpc_video_mode *mode)
{
	for (int i = 0; i < connector->count_modes; i++)
		if (dlpc_mode_describe(&connector->modes[i], mode))
			return true;
	return false;
}

int dlpc_mode_choose(const drmModeConnector *connector, const struct dlpc_video_setup *setup,
		     drmModeModeInfo *timing)
{
	const unsigned int hz = setup->refresh_hz ? setup->refresh_hz : USUAL_HZ;
	struct dlpc_video_mode size = { .width = setup->width, .height = setup->height }, mode;
	const drmModeModeInfo *best = NULL;
	int64_t least = setup->refresh_hz ? TOLERANCE_MILLIHZ : INT64_MAX;

	if (!size.width && !find_preferred(connector, &size))
		return dlpc_fail(-EINVAL, "the display lists no mode; give one with %s",
				 dlpc_term("dlpc_video_setup.width"));
	for (int i = 0; i < connector->count_modes; i++) {
		int64_t off;

		if (!dlpc_mode_describe(&connector->modes[i], &mode) || mode.width != size.width ||
		    mode.height != size.height)
			continue;
		off = llabs((int64_t)mode.refresh_millihz - (int64_t)hz * 1000);
		if (mode.preferred && off < TOLERANCE_MILLIHZ)
			off = 0;
		if (off < least) {
			least = off;
			best = &connector->modes[i];
		}
	}
	if (best) {
		*timing = *best;
		timing->type &= ~DRM_MODE_TYPE_USERDEF;
	} else {
		make_mode(size.width, size.height, hz, timing);
	}
	return 0;
}
#endif
