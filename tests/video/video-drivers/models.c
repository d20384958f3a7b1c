// SPDX-License-Identifier: MIT
/* Drivers as Linux 6.12 has them, under drivers/gpu/drm, and displays to plug into them. */
#include <drm_fourcc.h>

#include "card.h"

#define BROADCAST_RGB \
	{ .name = "Broadcast RGB", .choices = { "Automatic", "Full", "Limited 16:235" } }
#define COLORSPACE { .name = "Colorspace", .choices = { "Default", "BT709_YCC" } }
#define MAX_BPC(most) { .name = "max bpc", .value = (most) }

/* vc4/vc4_hdmi.c, vc4_hdmi_connector_init(); the Pi 3, which has no interrupt for the cable */
const struct model vc4 = {
	.name = "vc4",
	.connector_type = DRM_MODE_CONNECTOR_HDMIA,
	.properties = { BROADCAST_RGB,
			COLORSPACE,
			MAX_BPC(8),
			{ .name = "left margin", .value = 48 } },
	.formats = { DRM_FORMAT_XRGB8888, DRM_FORMAT_XBGR8888, DRM_FORMAT_RGB565 },
	.stale = true,
};

/* The same from before it had a switch for the range */
const struct model vc4_old = {
	.name = "vc4",
	.connector_type = DRM_MODE_CONNECTOR_HDMIA,
	.properties = { COLORSPACE, MAX_BPC(8) },
	.formats = { DRM_FORMAT_XRGB8888 },
};

const struct model vc4_dpi = {
	.name = "vc4",
	.connector_type = DRM_MODE_CONNECTOR_DPI,
	.formats = { DRM_FORMAT_XRGB8888 },
};

/* i915/display/intel_hdmi.c, intel_hdmi_add_properties() */
const struct model i915 = {
	.name = "i915",
	.connector_type = DRM_MODE_CONNECTOR_HDMIA,
	.properties = { BROADCAST_RGB, COLORSPACE, MAX_BPC(12) },
	.formats = { DRM_FORMAT_RGB565, DRM_FORMAT_XRGB8888, DRM_FORMAT_XBGR8888 },
};

const struct model i915_dp = {
	.name = "i915",
	.connector_type = DRM_MODE_CONNECTOR_DisplayPort,
	.properties = { BROADCAST_RGB, COLORSPACE, MAX_BPC(12) },
	.formats = { DRM_FORMAT_XRGB8888 },
};

/* bridge/synopsys/dw-hdmi.c, dw_hdmi_connector_create() */
#define DW_HDMI(driver)                                                   \
	.name = (driver), .connector_type = DRM_MODE_CONNECTOR_HDMIA,     \
	.properties = { MAX_BPC(16), { .name = "HDR_OUTPUT_METADATA" } }, \
	.formats = { DRM_FORMAT_XRGB8888 }

/* rockchip/dw_hdmi-rockchip.c, dw_hdmi_rockchip_mode_valid() with a vendor's PHY */
static bool rk3328_accepts(const drmModeModeInfo *mode)
{
	static const uint32_t clocks[] = { 27000, 36000,  40000,  54000,  65000,  66000, 74250,
					   83500, 108000, 106500, 146250, 148500, 340000 };

	for (size_t i = 0; i < ARRAY_SIZE(clocks); i++)
		if (mode->clock == clocks[i])
			return true;
	return false;
}

const struct model rockchip = { DW_HDMI("rockchip") };
const struct model rk3328 = { DW_HDMI("rockchip"), .accepts = rk3328_accepts };
const struct model allwinner = { DW_HDMI("sun4i-drm") };
const struct model imx6 = { DW_HDMI("imx-drm") };
const struct model imx8mp = { DW_HDMI("imx-lcdif") };

/* amd/display/amdgpu_dm/amdgpu_dm.c, amdgpu_dm_connector_init_helper() */
const struct model amdgpu = {
	.name = "amdgpu",
	.connector_type = DRM_MODE_CONNECTOR_HDMIA,
	.properties = { { .name = "scaling mode", .choices = { "None", "Full", "Center" } },
			{ .name = "underscan", .choices = { "off", "on", "auto" } },
			MAX_BPC(16),
			COLORSPACE },
	.formats = { DRM_FORMAT_XRGB8888, DRM_FORMAT_XBGR8888 },
	.stale = true,
};

/* tilcdc/tilcdc_crtc.c, tilcdc_crtc_mode_valid() */
static bool tilcdc_accepts(const drmModeModeInfo *mode)
{
	return mode->hdisplay % 16 == 0 && mode->clock <= 126000 &&
	       mode->hdisplay * mode->vdisplay * mode->vrefresh <= 1280 * 1024 * 60;
}

/* tilcdc/tilcdc_drv.c, with the BeagleBone Black's "straight" wiring */
const struct model tilcdc = {
	.name = "tilcdc",
	.connector_type = DRM_MODE_CONNECTOR_HDMIA,
	.formats = { DRM_FORMAT_RGB565, DRM_FORMAT_BGR888, DRM_FORMAT_XBGR8888 },
	.accepts = tilcdc_accepts,
	.stale = true,
};

const struct model tilcdc_rev1 = {
	.name = "tilcdc",
	.connector_type = DRM_MODE_CONNECTOR_DPI,
	.formats = { DRM_FORMAT_RGB565 },
};

/* One that the library does not know */
const struct model nouveau = {
	.name = "nouveau",
	.connector_type = DRM_MODE_CONNECTOR_HDMIA,
	.properties = { { .name = "dithering mode",
			  .value = 2,
			  .choices = { "off", "on", "auto" } } },
	.formats = { DRM_FORMAT_XRGB8888 },
};

#define MODE(khz, width, h_start, h_end, h_total, height, v_start, v_end, v_total, kind)       \
	{                                                                                      \
		.clock = (khz), .hdisplay = (width), .hsync_start = (h_start),                 \
		.hsync_end = (h_end), .htotal = (h_total), .vdisplay = (height),               \
		.vsync_start = (v_start), .vsync_end = (v_end), .vtotal = (v_total),           \
		.vrefresh = 60, .type = DRM_MODE_TYPE_DRIVER | (kind), .name = #width "x" #height \
	}

/* drm_edid.c: VIC 16, 4 and 1, and two of VESA's */
#define TELEVISION_1080 \
	MODE(148500, 1920, 2008, 2052, 2200, 1080, 1084, 1089, 1125, DRM_MODE_TYPE_PREFERRED)
#define TELEVISION_720 MODE(74250, 1280, 1390, 1430, 1650, 720, 725, 730, 750, 0)
#define VGA MODE(25175, 640, 656, 752, 800, 480, 490, 492, 525, 0)
#define XGA MODE(65000, 1024, 1048, 1184, 1344, 768, 771, 777, 806, 0)
#define REDUCED_1080 MODE(138500, 1920, 1968, 2000, 2080, 1080, 1083, 1088, 1111, 0)
/* amdgpu_dm_create_common_mode() */
#define SCALED_XGA MODE(148500, 1024, 2008, 2052, 2200, 768, 1084, 1089, 1125, 0)

#define EDID_1_3 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0, [18] = 1, [19] = 3, [20] = 0x80
/* A CTA block with a video block, HDMI's vendor block, and a video capability block. */
#define EDID_HDMI(flags, capability)                                                          \
	{                                                                                     \
		EDID_1_3, [126] = 1, [128] = 0x02, 3, 15, (flags), 0x41, 16, 0x65, 0x03, 0x0c, \
			  0x00, 0x10, 0x00, 0xe2, 0x00, (capability)                          \
	}

const drmModeModeInfo television_1080 = TELEVISION_1080;

/* In version 1.3, these features say "RGB colour", and not YCbCr. */
const struct display dvi = { .modes = { TELEVISION_1080, XGA }, .edid = { EDID_1_3, [24] = 0x08 } };
const struct display hdmi = { .modes = { TELEVISION_1080, XGA, VGA }, .edid = EDID_HDMI(0, 0) };
const struct display hdmi_ycbcr = { .modes = { TELEVISION_1080, VGA }, .edid = EDID_HDMI(0x20, 0) };
const struct display hdmi_720 = { .modes = { TELEVISION_720, VGA }, .edid = EDID_HDMI(0, 0) };
const struct display hdmi_selectable = { .modes = { TELEVISION_720 }, .edid = EDID_HDMI(0, 0x40) };
const struct display hdmi_with_reduced = { .modes = { TELEVISION_1080, REDUCED_1080 },
					   .edid = EDID_HDMI(0, 0) };
const struct display hdmi_on_amdgpu = { .modes = { TELEVISION_1080, TELEVISION_720, SCALED_XGA },
					.edid = EDID_HDMI(0, 0) };
/* Its last data block runs past the end. */
const struct display hdmi_with_broken_edid = {
	.modes = { TELEVISION_1080 },
	.edid = { EDID_1_3, [128] = 0x02, 3, 127, [254] = 0x7f, 0x03 },
};
