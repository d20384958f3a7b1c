// SPDX-License-Identifier: MIT
/* Choosing a mode, or making one. */
#ifdef HAVE_LIBDRM
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "../base/error.h"
#include "../base/util.h"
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

/* A sync pulse that is shorter by this many pixels is in no television's timing. */
#define SYNC_TRIM 8U

/* The progressive timings of CTA-861 but for VGA, by their size and their pulse in each row. */
static const struct {
	uint16_t width;
	uint16_t height;
	uint16_t sync;
} televisions[] = {
	{ .width = 720, .height = 240, .sync = 62 },
	{ .width = 720, .height = 288, .sync = 63 },
	{ .width = 720, .height = 480, .sync = 62 },
	{ .width = 720, .height = 576, .sync = 64 },
	{ .width = 1280, .height = 720, .sync = 40 },
	{ .width = 1440, .height = 480, .sync = 124 },
	{ .width = 1440, .height = 576, .sync = 128 },
	{ .width = 1680, .height = 720, .sync = 40 },
	{ .width = 1920, .height = 1080, .sync = 44 },
	{ .width = 2560, .height = 1080, .sync = 44 },
	{ .width = 2880, .height = 240, .sync = 248 },
	{ .width = 2880, .height = 288, .sync = 252 },
	{ .width = 2880, .height = 480, .sync = 248 },
	{ .width = 2880, .height = 576, .sync = 256 },
	{ .width = 3840, .height = 2160, .sync = 88 },
	{ .width = 4096, .height = 2160, .sync = 88 },
	{ .width = 5120, .height = 2160, .sync = 88 },
	{ .width = 7680, .height = 4320, .sync = 176 },
	{ .width = 10240, .height = 4320, .sync = 176 },
};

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

static bool is_scaled(const struct dlpc_driver *driver, const drmModeConnector *connector,
		      const drmModeModeInfo *timing)
{
	const drmModeModeInfo *own = connector->modes;

	/* The kernel sorts the preferred mode to the front. */
	if (!driver->adds_scaled_modes || !connector->count_modes)
		return false;
	/* Only recent kernels compare the sync pulses too. */
	return (timing->hdisplay != own->hdisplay || timing->vdisplay != own->vdisplay) &&
	       timing->clock == own->clock && timing->htotal == own->htotal &&
	       timing->vtotal == own->vtotal;
}

bool dlpc_mode_describe_listed(const struct dlpc_driver *driver, const drmModeConnector *connector,
			       int index, struct dlpc_video_mode *mode)
{
	const drmModeModeInfo *timing = &connector->modes[index];

	return !is_scaled(driver, connector, timing) && dlpc_mode_describe(timing, mode);
}

bool dlpc_mode_is_limited(const struct dlpc_path *path, const drmModeModeInfo *timing)
{
	const struct dlpc_driver *driver = path->driver;

	if (path->ruled_out & DLPC_RULES_OUT_RANGE || !driver->limits_range ||
	    !driver->limits_range(&path->sink))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(televisions); i++)
		if (timing->hdisplay == televisions[i].width &&
		    timing->vdisplay == televisions[i].height &&
		    timing->hsync_end - timing->hsync_start == televisions[i].sync)
			return true;
	return false;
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

static int take_given(struct dlpc_path *path, const drmModeConnector *connector,
		      const struct dlpc_modeline *line)
{
	const uint64_t pixels = (uint64_t)line->row.total * line->frame.total;
	drmModeModeInfo *timing = &path->timing;

	*timing = (drmModeModeInfo){
		.clock = line->clock_khz,
		.hdisplay = line->row.shown,
		.hsync_start = line->row.sync_start,
		.hsync_end = line->row.sync_end,
		.htotal = line->row.total,
		.vdisplay = line->frame.shown,
		.vsync_start = line->frame.sync_start,
		.vsync_end = line->frame.sync_end,
		.vtotal = line->frame.total,
		.vrefresh = (line->clock_khz * UINT64_C(1000) + pixels / 2) / pixels,
		.flags = (line->row.positive ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC) |
			 (line->frame.positive ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC),
		.type = DRM_MODE_TYPE_USERDEF,
	};
	snprintf(timing->name, sizeof(timing->name), "%ux%u", timing->hdisplay, timing->vdisplay);
	if (is_scaled(path->driver, connector, timing))
		return dlpc_fail(-EINVAL,
				 "%s would scale this timing, since it has the clock and the totals of the display's %s; change a total",
				 path->driver->name, connector->modes->name);
	return 0;
}

static bool find_preferred(const drmModeConnector *connector, struct dlpc_video_mode *mode)
{
	for (int i = 0; i < connector->count_modes; i++)
		if (dlpc_mode_describe(&connector->modes[i], mode))
			return true;
	return false;
}

/* Return: the listed mode of that size that suits best, or NULL. */
static const drmModeModeInfo *find_listed(const struct dlpc_path *path,
					  const drmModeConnector *connector,
					  const struct dlpc_video_mode *size, unsigned int asked_hz)
{
	const int64_t wanted = (asked_hz ? asked_hz : USUAL_HZ) * INT64_C(1000);
	const drmModeModeInfo *best = NULL;
	int64_t least = INT64_MAX;

	for (int i = 0; i < connector->count_modes; i++) {
		struct dlpc_video_mode mode;
		int64_t off;

		if (!dlpc_mode_describe_listed(path->driver, connector, i, &mode) ||
		    mode.width != size->width || mode.height != size->height)
			continue;
		off = llabs(mode.refresh_millihz - wanted);
		if (asked_hz && off >= TOLERANCE_MILLIHZ)
			continue;
		/* At the right rate, one that need not be changed comes first. */
		if (off < TOLERANCE_MILLIHZ) {
			off = mode.preferred ? 0 : off;
			if (!dlpc_mode_is_limited(path, &connector->modes[i]))
				off -= TOLERANCE_MILLIHZ;
		}
		if (off < least) {
			least = off;
			best = &connector->modes[i];
		}
	}
	return best;
}

int dlpc_mode_choose(struct dlpc_path *path, const drmModeConnector *connector,
		     const struct dlpc_video_setup *setup, const struct dlpc_modeline *given)
{
	struct dlpc_video_mode size = { .width = setup->width, .height = setup->height };
	const drmModeModeInfo *listed;

	if (given)
		return take_given(path, connector, given);
	if (!size.width && !find_preferred(connector, &size))
		return dlpc_fail(-EINVAL, "the display lists no mode; give one with %s",
				 dlpc_term("dlpc_video_setup.width"));
	listed = find_listed(path, connector, &size, setup->refresh_hz);
	if (!listed) {
		make_mode(size.width, size.height, setup->refresh_hz ? setup->refresh_hz : USUAL_HZ,
			  &path->timing);
		return 0;
	}
	path->timing = *listed;
	path->timing.type &= ~DRM_MODE_TYPE_USERDEF;
	/* The clock and the totals stay, since some cards take only the clocks that they know. */
	if (dlpc_mode_is_limited(path, listed))
		path->timing.hsync_end -= SYNC_TRIM;
	return 0;
}
#endif
