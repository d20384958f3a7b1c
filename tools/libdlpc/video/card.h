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

int dlpc_port_find(const char *name, struct dlpc_port *port);

/* Return: the card's descriptor. */
int dlpc_port_open(const struct dlpc_port *port);

/* The card's master has the display probed anew. The result is for drmModeFreeConnector(). */
int dlpc_port_connector(const struct dlpc_port *port, int fd, drmModeConnector **connector);

/* Return: false for a mode that does not send each row once in each refresh. */
bool dlpc_mode_describe(const drmModeModeInfo *timing, struct dlpc_video_mode *mode);

/* Takes a mode that the display lists, or else makes one. */
int dlpc_mode_choose(const drmModeConnector *connector, const struct dlpc_video_setup *setup,
		     drmModeModeInfo *timing);

/* Switches off what the connector and the CRTC may do to pixels; before the mode is set. */
void dlpc_properties_clear_path(const struct dlpc_kms *kms, const struct dlpc_video_setup *setup);

/* The same for the frame's own plane, and removes the others; after the mode is set. */
void dlpc_properties_clear_planes(const struct dlpc_kms *kms, const struct dlpc_video_setup *setup);

#endif
