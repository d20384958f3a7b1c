// SPDX-License-Identifier: MIT
/*
 * Taking an output and sending frames. These are the calls that every driver has:
 * the kernel makes an atomic commit of each where it can, and a property that a
 * driver refuses does not take the others with it.
 */
#ifdef HAVE_LIBDRM
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "../base/error.h"
#include "card.h"
#include "console.h"
#include "warn.h"

/* The kernel itself gives up on a flip after 10 s. */
#define FLIP_TIMEOUT_MS 15000
/* A program that only lists the outputs is the master for a moment. */
#define MASTER_TRIES 10
#define MASTER_PAUSE_MS 50

/* Flips are the only events that are asked for. */
static int read_flip(const struct dlpc_kms *kms, struct drm_event_vblank *event)
{
	const int err = dlpc_wait_fd(kms->fd, POLLIN, dlpc_after_ms(FLIP_TIMEOUT_MS), NULL);

	if (err == -ETIMEDOUT)
		return dlpc_fail(-ETIMEDOUT, "%s: the graphics card has stopped sending frames",
				 kms->name);
	if (err || read(kms->fd, event, sizeof(*event)) != sizeof(*event))
		return dlpc_fail(-EIO, "%s: cannot tell whether a frame was sent: %m", kms->name);
	return 0;
}

int dlpc_kms_flip(struct dlpc_kms *kms, const struct dlpc_buffer *buffer,
		  struct dlpc_video_frame *when)
{
	struct drm_event_vblank event;
	int err;

	if (drmModePageFlip(kms->fd, kms->crtc, buffer->id, DRM_MODE_PAGE_FLIP_EVENT, NULL))
		return dlpc_fail(-errno, "%s: cannot send a frame: %m", kms->name);
	kms->shown = buffer->id;
	err = read_flip(kms, &event);
	if (err)
		return err;
	when->time_ns = (event.tv_sec * US_PER_S + event.tv_usec) * NS_PER_US;
	when->vblank = kms->counted ? event.sequence : 0;
	return 0;
}

/* Only root may ask to become the master. Anybody does by opening a card that has none. */
static int open_as_master(const struct dlpc_port *port)
{
	for (int tries = 0; tries < MASTER_TRIES; tries++) {
		const int fd = dlpc_port_open(port);

		if (fd < 0 || drmIsMaster(fd))
			return fd;
		close(fd);
		dlpc_sleep(dlpc_after_ms(MASTER_PAUSE_MS), NULL);
	}
	return dlpc_fail(-EBUSY, "%s: a desktop or another program holds %s; %s", port->name,
			 port->node, "end it, or change to a text console with Ctrl-Alt-F3");
}

static bool is_idle(int fd, uint32_t id)
{
	drmModeCrtc *crtc = drmModeGetCrtc(fd, id);
	const bool idle = crtc && !crtc->mode_valid;

	drmModeFreeCrtc(crtc);
	return idle;
}

/*
 * The CRTC that feeds the output already, or else one that no other output needs.
 * Return: its place among the card's, or a negative errno.
 */
static int choose_crtc(struct dlpc_kms *kms, const drmModeConnector *connector)
{
	drmModeEncoder *encoder = drmModeGetEncoder(kms->fd, connector->encoder_id);
	const uint32_t possible = drmModeConnectorGetPossibleCrtcs(kms->fd, connector);
	const uint32_t feeding = encoder ? encoder->crtc_id : 0;
	drmModeRes *resources = drmModeGetResources(kms->fd);
	int index = -1;

	for (int i = 0; index < 0 && resources && i < resources->count_crtcs; i++) {
		const uint32_t crtc = resources->crtcs[i];

		if (feeding ? crtc == feeding : possible >> i & 1 && is_idle(kms->fd, crtc)) {
			kms->crtc = crtc;
			index = i;
		}
	}
	drmModeFreeResources(resources);
	drmModeFreeEncoder(encoder);
	if (index < 0)
		return dlpc_fail(-EBUSY, "%s: the graphics card drives all the outputs it can; %s",
				 kms->name, "unplug another display");
	return index;
}

static int find_path(struct dlpc_kms *kms, const drmModeConnector *connector)
{
	struct dlpc_path *path = kms->path;
	uint64_t status;
	int ret;

	ret = dlpc_presence_of_display(kms, connector);
	if (ret)
		return ret;
	kms->connector = connector->connector_id;
	path->driver = dlpc_driver_find(kms->fd, connector);
	dlpc_sink_read(kms->fd, kms->connector, &path->sink);
	path->link_status = dlpc_property_find(kms->fd, kms->connector, DRM_MODE_OBJECT_CONNECTOR,
					       "link-status", &status);
	ret = choose_crtc(kms, connector);
	if (ret < 0)
		return ret;
	/* Without this, the frame's own plane and the cursor's are hidden. */
	drmSetClientCap(kms->fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);
	return dlpc_buffer_choose_format(kms, ret);
}

static int fail_for_mode(const struct dlpc_kms *kms)
{
	const char *limits = kms->path->driver->limits;
	const int err = dlpc_fail(-errno,
				  "%s: the driver refuses %ux%u at %.2f Hz and %.3f MHz (%m)",
				  kms->name, kms->mode.width, kms->mode.height,
				  kms->mode.refresh_millihz / 1e3, kms->path->timing.clock / 1e3);

	if (limits)
		return dlpc_advise(err, "%s; %s sets the rate", limits,
				   dlpc_term("dlpc_video_setup.refresh_hz"));
	return dlpc_advise(err,
			   "%s shows the modes that %s can choose, and %s takes a whole timing",
			   dlpc_term("dlpc_list_video_outputs()"),
			   dlpc_term("dlpc_video_setup.width"),
			   dlpc_term("dlpc_video_setup.timing"));
}

/* This also has a link that has failed trained anew. */
static int set_mode(struct dlpc_kms *kms, const struct dlpc_video_setup *setup)
{
	int err;

	if (drmModeSetCrtc(kms->fd, kms->crtc, kms->black.id, 0, 0, &kms->connector, 1,
			   &kms->path->timing))
		return fail_for_mode(kms);
	kms->shown = kms->black.id;
	dlpc_properties_clear_planes(kms, setup);
	/* Now, for a program that is killed. */
	err = dlpc_console_darken(kms->card);
	if (err)
		dlpc_video_warn(setup, "%s: cannot blank the text console (%s), %s", kms->name,
				strerror(-err), "so it will be on the mirrors afterwards");
	return 0;
}

static int start(struct dlpc_kms *kms, const drmModeConnector *connector,
		 const struct dlpc_video_setup *setup, const struct dlpc_modeline *given)
{
	const drmModeModeInfo *timing = &kms->path->timing;
	uint64_t vblank, time;
	int err;

	err = find_path(kms, connector);
	if (err)
		return err;
	kms->path->ruled_out = dlpc_properties_clear_path(kms, setup);
	err = dlpc_mode_choose(kms->path, connector, setup, given);
	if (err)
		return dlpc_fail(err, "%s: %s", kms->name, dlpc_error());
	dlpc_mode_describe(timing, &kms->mode);
	kms->period_us = howmany(US_PER_MS * timing->htotal * timing->vtotal, timing->clock);
	err = dlpc_kms_new_buffer(kms, &kms->black);
	if (err)
		return err;
	err = set_mode(kms, setup);
	if (err)
		return err;
	kms->counted = !drmCrtcGetSequence(kms->fd, kms->crtc, &vblank, &time);
	dlpc_driver_judge(kms, setup);
	return 0;
}

static void release(struct dlpc_kms *kms)
{
	dlpc_kms_free_buffer(kms, &kms->black);
	/* A child of fork() shares the file, and would stay the master. */
	drmDropMaster(kms->fd);
	close(kms->fd);
	free(kms->path);
}

int dlpc_kms_open(struct dlpc_kms *kms, const char *name, const struct dlpc_video_setup *setup,
		  const struct dlpc_modeline *given)
{
	drmModeConnector *connector;
	struct dlpc_port port;
	int err;

	err = dlpc_port_find(name, &port);
	if (err)
		return err;
	*kms = (struct dlpc_kms){ .card = port.card, .fd = open_as_master(&port) };
	if (kms->fd < 0)
		return kms->fd;
	memcpy(kms->name, port.name, sizeof(kms->name));

	kms->path = calloc(1, sizeof(*kms->path));
	if (kms->path)
		err = dlpc_port_connector(&port, kms->fd, &connector);
	else
		err = dlpc_fail(-ENOMEM, "out of memory");
	if (!err) {
		err = start(kms, connector, setup, given);
		drmModeFreeConnector(connector);
	}
	if (err)
		release(kms);
	return err;
}

int dlpc_kms_restore(struct dlpc_kms *kms, const struct dlpc_video_setup *setup)
{
	drmModeConnector *connector = drmModeGetConnector(kms->fd, kms->connector);
	struct dlpc_sink sink;
	int err;

	if (!connector)
		return dlpc_fail(-ENODEV, "%s: the output has gone: %m", kms->name);
	err = dlpc_presence_of_display(kms, connector);
	drmModeFreeConnector(connector);
	if (err)
		return err;
	/* The timing was chosen, and the pixels were judged, for the first one. */
	dlpc_sink_read(kms->fd, kms->connector, &sink);
	if (memcmp(&sink, &kms->path->sink, sizeof(sink)) != 0)
		return dlpc_fail(-ENOLINK,
				 "%s: another kind of display is plugged in now; open the output anew",
				 kms->name);
	dlpc_properties_clear_path(kms, setup);
	return set_mode(kms, setup);
}

void dlpc_kms_close(struct dlpc_kms *kms)
{
	/* Again, since a key wakes the console; and that may have been Ctrl-C. */
	dlpc_console_darken(kms->card);
	/* Removing the frame takes away only its plane, and vc4 then sends stripes. */
	drmModeSetCrtc(kms->fd, kms->crtc, 0, 0, 0, NULL, 0, NULL);
	release(kms);
}
#endif
