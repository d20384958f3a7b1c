// SPDX-License-Identifier: MIT
/* Asking the card whether our picture still reaches the display. */
#ifdef HAVE_LIBDRM
#include <errno.h>

#include "../base/error.h"
#include "card.h"

int dlpc_presence_of_display(const struct dlpc_kms *kms, const drmModeConnector *connector)
{
	if (connector->connection != DRM_MODE_DISCONNECTED)
		return 0;
	return dlpc_fail(-ENOLINK, "%s: nothing is plugged in; %s", kms->name,
			 "check the cable, and that the controller is powered");
}

static int check_link(const struct dlpc_kms *kms, const drmModeConnector *connector)
{
	for (int i = 0; i < connector->count_props; i++)
		if (connector->props[i] == kms->path->link_status &&
		    connector->prop_values[i] == DRM_MODE_LINK_STATUS_BAD)
			return dlpc_fail(-ENOLINK,
					 "%s: the link has failed (link-status is Bad); check the cable",
					 kms->name);
	return 0;
}

int dlpc_kms_check_cable(const struct dlpc_kms *kms, bool streaming)
{
	const enum dlpc_probe probe = kms->path->driver->probe;
	drmModeConnector *connector;
	int err;

	if (probe == DLPC_PROBE_ALWAYS || (probe == DLPC_PROBE_UNLESS_STREAMING && !streaming))
		connector = drmModeGetConnector(kms->fd, kms->connector);
	else
		connector = drmModeGetConnectorCurrent(kms->fd, kms->connector);
	if (!connector)
		return dlpc_fail(-ENODEV, "%s: the output has gone: %m", kms->name);
	err = dlpc_presence_of_display(kms, connector);
	if (!err)
		err = check_link(kms, connector);
	drmModeFreeConnector(connector);
	return err;
}

int dlpc_kms_check_frame(const struct dlpc_kms *kms)
{
	drmModeCrtc *crtc = drmModeGetCrtc(kms->fd, kms->crtc);
	bool ours;

	if (!crtc)
		return dlpc_fail(-ENODEV, "%s: the output has gone: %m", kms->name);
	ours = crtc->mode_valid && crtc->buffer_id == kms->shown;
	drmModeFreeCrtc(crtc);
	if (ours)
		return 0;
	return dlpc_fail(-ENOLINK, "%s: the text console or another program took the output; %s",
			 kms->name, "do not change consoles while it is in use");
}
#endif
