/* SPDX-License-Identifier: MIT */
/* A graphics card behind a stand-in for libdrm. No device of the host is opened. */
#ifndef TESTS_VIDEO_CARD_H
#define TESTS_VIDEO_CARD_H

#include <stdatomic.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include <dlpc.h>

#include "tap.h"

#define MAX_PROPERTIES 16

/**
 * struct property - One of the connector's
 * @name: NULL ends a list
 * @value: at first
 * @choices: the names of the values from 0, if it is a choice
 */
struct property {
	const char *name;
	uint64_t value;
	const char *choices[4];
};

/**
 * struct model - A driver, as its source has it
 * @name: the driver's
 * @connector_type: DRM_MODE_CONNECTOR_*
 * @properties: besides EDID and link-status
 * @formats: of the primary plane; 0 ends them
 * @accepts: its mode_valid(), or NULL
 * @stale: only a probe updates the connector's status
 */
struct model {
	const char *name;
	uint32_t connector_type;
	struct property properties[MAX_PROPERTIES];
	uint32_t formats[4];
	bool (*accepts)(const drmModeModeInfo *mode);
	bool stale;
};

/**
 * struct display - What is plugged in
 * @modes: as the driver lists them, the preferred one first; a clock of 0 ends them
 * @edid: two blocks
 */
struct display {
	drmModeModeInfo modes[5];
	uint8_t edid[256];
};

/**
 * struct card - Its state, which a test may read and change from any thread
 * @model: the driver
 * @display: the display
 * @plugged: the cable is in
 * @found_plugged: it was at the latest probe
 * @link_bad: link-status
 * @shown: the CRTC's frame, or 0
 * @console_after_flip: the console takes the output right after the next flip
 * @enabled: the CRTC has a mode
 * @master: the file that was opened last is the master
 * @probes: how often the display was probed
 * @mode_sets: how often a mode was set
 * @mode: the latest
 * @values: of the model's properties
 */
struct card {
	const struct model *model;
	const struct display *_Atomic display;
	atomic_bool plugged;
	atomic_bool found_plugged;
	atomic_bool link_bad;
	atomic_uint shown;
	atomic_bool console_after_flip;
	atomic_bool enabled;
	atomic_bool master;
	atomic_uint probes;
	atomic_uint mode_sets;
	drmModeModeInfo mode;
	uint64_t values[MAX_PROPERTIES];
};

/* The frame of the text console. */
#define CONSOLE_FRAME 99

extern struct card card;

/* Put this card into the host, with its console on. Return: the output's name. */
const char *card_install(const struct model *model, const struct display *display);
/* The value of one of the model's properties. */
uint64_t card_property(const char *name);
/* The first pixel that is being sent, as 0xRRGGBB. */
uint32_t card_pixel(void);

extern const struct model vc4, vc4_old, vc4_dpi, i915, i915_dp, rockchip, rk3328, allwinner, imx6,
	imx8mp, amdgpu, tilcdc, tilcdc_rev1, nouveau;
extern const struct display dvi, hdmi, hdmi_ycbcr, hdmi_selectable, hdmi_with_reduced, hdmi_720,
	hdmi_on_amdgpu, hdmi_with_broken_edid;
extern const drmModeModeInfo television_1080;

/* All that the library has warned of since take(). */
extern char warnings[];
/* Install a card and open it. The setup may be NULL. */
int take(const struct model *model, const struct display *display, struct dlpc_device *device,
	 const struct dlpc_video_setup *setup, struct dlpc_video **video);
/* Bail out if the library failed. */
void must(int result);
/* Show one colour, 0xRRGGBB. */
int show(struct dlpc_video *video, uint32_t color);
/* Stream a few images. */
int stream(struct dlpc_video *video, struct dlpc_stream how);

void test_choices(void);
void test_losses(void);

#endif
