// SPDX-License-Identifier: MIT
/*
 * What each graphics driver does to pixels that no property stops. This was read
 * in Linux 6.12, under drivers/gpu/drm; only virtio_gpu and vkms have been tried.
 */
#ifdef HAVE_LIBDRM
#include <string.h>

#include "../base/util.h"
#include "card.h"
#include "warn.h"

#define ANY_CONNECTOR 0U

static const struct dlpc_harm limited = {
	.text = "black is sent as 16, which lights all mirrors unless the engine expands the range",
	.spoils_planes = true,
};

static const struct dlpc_harm ycbcr = {
	.text = "amdgpu sends YCbCr, as the display offers it, which rounds levels and mixes bits",
	.spoils_planes = true,
};

static const struct dlpc_harm sixteen_lines = {
	.text = "a BeagleBone Black has 16 data lines, so each colour loses its lowest 2 or 3 bits",
	.spoils_planes = true,
};

static const struct dlpc_harm six_bits = {
	.text = "vc4 sends only the highest 6 bits of each colour, unless the overlay has rgb888",
};

static const struct dlpc_harm dithered = {
	.text = "amdgpu dithers, so the lowest bit of each colour may change",
};

/* bridge/synopsys/dw-hdmi.c, dw_hdmi_setup() */
static bool dw_hdmi_limits(const struct dlpc_sink *sink)
{
	return sink->hdmi;
}

/* i2c/tda998x_drv.c, tda998x_bridge_mode_set() */
static bool tda998x_limits(const struct dlpc_sink *sink)
{
	return !sink->selects_range;
}

static const struct dlpc_driver drivers[] = {
	{ .name = "virtio_gpu", .exact = true },
	{ .name = "vkms", .exact = true },
	/*
	 * Up to the Pi 3 the cable is polled, every 10 s. A probe holds the CRTC's
	 * lock while it reads the EDID, so a stream would miss a refresh.
	 */
	{ .name = "vc4",
	  .connector_type = DRM_MODE_CONNECTOR_HDMIA,
	  .exact = true,
	  .needs = DLPC_RULES_OUT_RANGE,
	  .probe = DLPC_PROBE_UNLESS_STREAMING },
	{ .name = "vc4", .connector_type = DRM_MODE_CONNECTOR_DPI, .harm = &six_bits },
	/* It dithers only at 6 bits, to which a DisplayPort link may fall back. */
	{ .name = "i915",
	  .connector_type = DRM_MODE_CONNECTOR_HDMIA,
	  .exact = true,
	  .needs = DLPC_RULES_OUT_RANGE },
	{ .name = "i915" },
	{ .name = "rockchip",
	  .connector_type = DRM_MODE_CONNECTOR_HDMIA,
	  .exact = true,
	  .limits_range = dw_hdmi_limits },
	{ .name = "imx-drm",
	  .connector_type = DRM_MODE_CONNECTOR_HDMIA,
	  .exact = true,
	  .limits_range = dw_hdmi_limits },
	{ .name = "imx-lcdif",
	  .connector_type = DRM_MODE_CONNECTOR_HDMIA,
	  .exact = true,
	  .limits_range = dw_hdmi_limits },
	/* Allwinner's older chips have a transmitter of their own, whose cable is polled. */
	{ .name = "sun4i-drm",
	  .connector_type = DRM_MODE_CONNECTOR_HDMIA,
	  .exact = true,
	  .limits_range = dw_hdmi_limits,
	  .probe = DLPC_PROBE_UNLESS_STREAMING },
	{ .name = "amdgpu",
	  .harm = &dithered,
	  .prefers_ycbcr = true,
	  .adds_scaled_modes = true,
	  .probe = DLPC_PROBE_ALWAYS },
	{ .name = "tilcdc",
	  .connector_type = DRM_MODE_CONNECTOR_HDMIA,
	  .harm = &sixteen_lines,
	  .limits_range = tda998x_limits,
	  .probe = DLPC_PROBE_ALWAYS,
	  .limits = "its limit is 1280x1024 at 60 Hz, so 1920x1080 needs 30 Hz or less" },
};

const struct dlpc_driver *dlpc_driver_find(int fd, const drmModeConnector *connector)
{
	static const struct dlpc_driver unread = { .probe = DLPC_PROBE_UNLESS_STREAMING };
	drmVersion *version = drmGetVersion(fd);
	const struct dlpc_driver *found = &unread;

	for (size_t i = 0; version && found == &unread && i < ARRAY_SIZE(drivers); i++)
		if (!strcmp(version->name, drivers[i].name) &&
		    (drivers[i].connector_type == ANY_CONNECTOR ||
		     drivers[i].connector_type == connector->connector_type))
			found = &drivers[i];
	drmFreeVersion(version);
	return found;
}

static void tell(struct dlpc_kms *kms, const struct dlpc_video_setup *setup,
		 const struct dlpc_harm *harm)
{
	dlpc_video_warn(setup, "%s: %s", kms->name, harm->text);
	if (harm->spoils_planes)
		kms->spoils_planes = harm->text;
}

static void tell_of_doubt(const struct dlpc_kms *kms, const struct dlpc_video_setup *setup)
{
	static const char *const unknown[] = {
		[0] = "limited range or dithering",
		[DLPC_RULES_OUT_RANGE] = "dithering",
		[DLPC_RULES_OUT_DITHER] = "limited range",
		[DLPC_RULES_OUT_RANGE | DLPC_RULES_OUT_DITHER] = NULL,
	};
	const char *left =
		unknown[kms->path->ruled_out & (DLPC_RULES_OUT_RANGE | DLPC_RULES_OUT_DITHER)];

	if (left)
		dlpc_video_warn(setup, "%s: the driver has no switch for %s; %s", kms->name, left,
				"the probe frame shows whether every bit arrives");
}

void dlpc_driver_judge(struct dlpc_kms *kms, const struct dlpc_video_setup *setup)
{
	const struct dlpc_path *path = kms->path;
	const struct dlpc_driver *driver = path->driver;

	if (dlpc_mode_is_limited(path, &path->timing))
		tell(kms, setup, &limited);
	if (driver->prefers_ycbcr && path->sink.hdmi && path->sink.ycbcr)
		tell(kms, setup, &ycbcr);
	else if (driver->harm)
		tell(kms, setup, driver->harm);
	else if (!driver->exact || driver->needs & ~path->ruled_out)
		tell_of_doubt(kms, setup);
}
#endif
