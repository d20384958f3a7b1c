/* SPDX-License-Identifier: MIT */
/* What the files that use libdrm share. Those that can fail return a negative errno. */
#ifndef LIBDLPC_VIDEO_CARD_H
#define LIBDLPC_VIDEO_CARD_H

#include <xf86drm.h>
#include <xf86drmMode.h>

#include "kms.h"

/**
 * struct dlpc_port - A connector, as sysfs shows it to everybody
 * @name: as in "HDMI-A-1"
 * @node: its card's file in /dev
 * @card: the number of that
 * @connected: false if the driver last found nothing plugged in
 */
struct dlpc_port {
	char name[DLPC_OUTPUT_NAME_SIZE];
	char node[32];
	unsigned int card;
	bool connected;
};

/* What a property, once set, rules out. */
#define DLPC_RULES_OUT_RANGE 0x1U
#define DLPC_RULES_OUT_DITHER 0x2U
#define DLPC_RULES_OUT_GAMMA 0x4U

/**
 * struct dlpc_sink - What a display says in its EDID; all false if it has none
 * @hdmi: it is an HDMI display, not a DVI one
 * @ycbcr: it takes YCbCr 4:4:4
 * @selects_range: it can be told whether RGB has the full range
 */
struct dlpc_sink {
	bool hdmi;
	bool ycbcr;
	bool selects_range;
};

/**
 * enum dlpc_probe - When to probe a display, because the status that the kernel keeps is stale
 * @DLPC_PROBE_NEVER: an interrupt updates it
 * @DLPC_PROBE_UNLESS_STREAMING: it may be polled slowly, and a probe may hold up a flip
 * @DLPC_PROBE_ALWAYS: nothing else updates it
 */
enum dlpc_probe {
	DLPC_PROBE_NEVER,
	DLPC_PROBE_UNLESS_STREAMING,
	DLPC_PROBE_ALWAYS,
};

/**
 * struct dlpc_harm - Something that is known to alter pixels
 * @text: what it does, for a warning
 * @spoils_planes: whole bit planes are certain to be wrong
 */
struct dlpc_harm {
	const char *text;
	bool spoils_planes;
};

/**
 * struct dlpc_driver - A graphics driver, on one kind of connector
 * @name: as drmGetVersion() gives it
 * @connector_type: DRM_MODE_CONNECTOR_*, or 0 for any
 * @exact: pixels are sent as they are, but for what the members below say
 * @needs: the DLPC_RULES_OUT_* without which @exact is not known
 * @harm: what it always does, or NULL
 * @limits_range: tells whether it limits the range of a television's timing; or NULL
 * @prefers_ycbcr: it sends that to each HDMI display that takes it
 * @adds_scaled_modes: it lists small sizes in the preferred mode's timing, and scales them
 * @probe: when the display must be probed
 * @limits: NULL, or the likely reason why it refuses a mode
 */
struct dlpc_driver {
	const char *name;
	uint32_t connector_type;
	bool exact;
	unsigned int needs;
	const struct dlpc_harm *harm;
	bool (*limits_range)(const struct dlpc_sink *sink);
	bool prefers_ycbcr;
	bool adds_scaled_modes;
	enum dlpc_probe probe;
	const char *limits;
};

/**
 * struct dlpc_path - The way of the pixels, from a frame to the display
 * @driver: the card's
 * @sink: the display
 * @ruled_out: DLPC_RULES_OUT_*
 * @link_status: the card's name for that property, or 0
 * @format: of the frames: DRM_FORMAT_XRGB8888 or DRM_FORMAT_XBGR8888
 * @timing: the mode
 */
struct dlpc_path {
	const struct dlpc_driver *driver;
	struct dlpc_sink sink;
	unsigned int ruled_out;
	uint32_t link_status;
	uint32_t format;
	drmModeModeInfo timing;
};

int dlpc_port_find(const char *name, struct dlpc_port *port);

/* Return: the card's descriptor. */
int dlpc_port_open(const struct dlpc_port *port);

/* The card's master has the display probed anew. The result is for drmModeFreeConnector(). */
int dlpc_port_connector(const struct dlpc_port *port, int fd, drmModeConnector **connector);

/* Return: false for a mode that does not send each row once in each refresh. */
bool dlpc_mode_describe(const drmModeModeInfo *timing, struct dlpc_video_mode *mode);

/* Return: false also for a mode that the driver has added to the display's, and would scale. */
bool dlpc_mode_describe_listed(const struct dlpc_driver *driver, const drmModeConnector *connector,
			       int index, struct dlpc_video_mode *mode);

/* Return: true if the driver would send black as 16. */
bool dlpc_mode_is_limited(const struct dlpc_path *path, const drmModeModeInfo *timing);

/* Sets the path's timing: @given if that is not NULL, else a listed one, else one that is made. */
int dlpc_mode_choose(struct dlpc_path *path, const drmModeConnector *connector,
		     const struct dlpc_video_setup *setup, const struct dlpc_modeline *given);

/* Return: never NULL; a driver that is not known has no name. */
const struct dlpc_driver *dlpc_driver_find(int fd, const drmModeConnector *connector);

/* Warns unless the pixels are known to be exact, and sets &dlpc_kms.spoils_planes. */
void dlpc_driver_judge(struct dlpc_kms *kms, const struct dlpc_video_setup *setup);

void dlpc_sink_read(int fd, uint32_t connector, struct dlpc_sink *sink);

/* Sets the path's format. @crtc_index is the CRTC's place among the card's. */
int dlpc_buffer_choose_format(const struct dlpc_kms *kms, unsigned int crtc_index);

/* Fails if the connector has nothing plugged in. */
int dlpc_presence_of_display(const struct dlpc_kms *kms, const drmModeConnector *connector);

/* Return: the card's name for an object's property, or 0 if it has none and @value is not set. */
uint32_t dlpc_property_find(int fd, uint32_t object, uint32_t type, const char *name,
			    uint64_t *value);

/*
 * Switches off what the connector and the CRTC may do to pixels; before the mode is set.
 * Return: DLPC_RULES_OUT_*.
 */
unsigned int dlpc_properties_clear_path(const struct dlpc_kms *kms,
					const struct dlpc_video_setup *setup);

/* The same for the frame's own plane, and removes the others; after the mode is set. */
void dlpc_properties_clear_planes(const struct dlpc_kms *kms, const struct dlpc_video_setup *setup);

#endif
