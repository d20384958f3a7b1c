// SPDX-License-Identifier: MIT
/*
 * Taking an output and sending frames. These are the calls that every driver has:
 * the kernel makes an atomic commit of each where it can, and a property that a
 * driver refuses does not take the others with it.
 */
#ifdef HAVE_LIBDRM
#include <drm_fourcc.h>
#include <errno.h>
#include <string.h>
#include <sys/mman.h>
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

/* Return: true, or false with errno set. */
static bool make_buffer(const struct dlpc_kms *kms, struct dlpc_buffer *buffer)
{
	struct drm_mode_create_dumb memory = {
		.width = kms->mode.width,
		.height = kms->mode.height,
		.bpp = 32,
	};
	uint32_t handles[4] = {}, strides[4] = {}, offsets[4] = {};
	struct drm_mode_map_dumb map = {};
	void *pixels;

	if (drmIoctl(kms->fd, DRM_IOCTL_MODE_CREATE_DUMB, &memory))
		return false;
	*buffer = (struct dlpc_buffer){
		.stride = memory.pitch,
		.size = memory.size,
		.handle = memory.handle,
	};
	handles[0] = memory.handle;
	strides[0] = memory.pitch;
	if (drmModeAddFB2(kms->fd, memory.width, memory.height, DRM_FORMAT_XRGB8888, handles,
			  strides, offsets, &buffer->id, 0))
		return false;
	map.handle = memory.handle;
	if (drmIoctl(kms->fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
		return false;
	pixels = mmap(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, kms->fd,
		      (off_t)map.offset);
	if (pixels == MAP_FAILED)
		return false;
	/* Not every driver clears it; and no page may fault once a stream runs. */
	buffer->pixels = memset(pixels, 0, buffer->size);
	return true;
}

int dlpc_kms_new_buffer(const struct dlpc_kms *kms, struct dlpc_buffer *buffer)
{
	int err;

	*buffer = (struct dlpc_buffer){};
	if (make_buffer(kms, buffer))
		return 0;
	err = dlpc_fail(-errno, "%s: cannot make a frame of %ux%u: %m", kms->name, kms->mode.width,
			kms->mode.height);
	dlpc_kms_free_buffer(kms, buffer);
	return err;
}

void dlpc_kms_free_buffer(const struct dlpc_kms *kms, struct dlpc_buffer *buffer)
{
	struct drm_mode_destroy_dumb memory = { .handle = buffer->handle };

	if (buffer->pixels)
		munmap(buffer->pixels, buffer->size);
	if (buffer->id)
		drmModeRmFB(kms->fd, buffer->id);
	if (buffer->handle)
		drmIoctl(kms->fd, DRM_IOCTL_MODE_DESTROY_DUMB, &memory);
	*buffer = (struct dlpc_buffer){};
}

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

int dlpc_kms_flip(const struct dlpc_kms *kms, const struct dlpc_buffer *buffer,
		  struct dlpc_video_frame *when)
{
	struct drm_event_vblank event;
	int err;

	if (drmModePageFlip(kms->fd, kms->crtc, buffer->id, DRM_MODE_PAGE_FLIP_EVENT, NULL))
		return dlpc_fail(-errno, "%s: cannot send a frame: %m", kms->name);
	err = read_flip(kms, &event);
	if (err)
		return err;
	when->time_ns = (event.tv_sec * US_PER_S + event.tv_usec) * NS_PER_US;
	when->vblank = kms->counted ? event.sequence : 0;
	return 0;
}

static int check_connection(const struct dlpc_kms *kms, const drmModeConnector *connector)
{
	if (connector->connection != DRM_MODE_DISCONNECTED)
		return 0;
	return dlpc_fail(-ENOLINK, "%s: nothing is plugged in; %s", kms->name,
			 "check the cable, and that the controller is powered");
}

int dlpc_kms_check_cable(const struct dlpc_kms *kms)
{
	drmModeConnector *connector = drmModeGetConnectorCurrent(kms->fd, kms->connector);
	int err;

	if (!connector)
		return dlpc_fail(-ENODEV, "%s: the output has gone: %m", kms->name);
	err = check_connection(kms, connector);
	drmModeFreeConnector(connector);
	return err;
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

/* The CRTC that feeds the output already, or else one that no other output needs. */
static int choose_crtc(struct dlpc_kms *kms, const drmModeConnector *connector)
{
	drmModeEncoder *encoder = drmModeGetEncoder(kms->fd, connector->encoder_id);
	const uint32_t possible = drmModeConnectorGetPossibleCrtcs(kms->fd, connector);
	drmModeRes *resources = drmModeGetResources(kms->fd);

	kms->crtc = encoder ? encoder->crtc_id : 0;
	for (int i = 0; !kms->crtc && resources && i < resources->count_crtcs; i++)
		if (possible >> i & 1 && is_idle(kms->fd, resources->crtcs[i]))
			kms->crtc = resources->crtcs[i];
	drmModeFreeResources(resources);
	drmModeFreeEncoder(encoder);
	if (!kms->crtc)
		return dlpc_fail(-EBUSY, "%s: the graphics card drives all the outputs it can; %s",
				 kms->name, "unplug another display");
	return 0;
}

static int set_mode(struct dlpc_kms *kms, const drmModeConnector *connector,
		    const struct dlpc_video_setup *setup)
{
	drmModeModeInfo timing;
	uint64_t vblank, time;
	int err;

	err = check_connection(kms, connector);
	if (err)
		return err;
	err = dlpc_mode_choose(connector, setup, &timing);
	if (err)
		return dlpc_fail(err, "%s: %s", kms->name, dlpc_error());
	dlpc_mode_describe(&timing, &kms->mode);
	kms->period_us = howmany(US_PER_MS * timing.htotal * timing.vtotal, timing.clock);
	kms->connector = connector->connector_id;
	err = choose_crtc(kms, connector);
	if (err)
		return err;
	err = dlpc_kms_new_buffer(kms, &kms->black);
	if (err)
		return err;

	dlpc_properties_clear_path(kms, setup);
	if (drmModeSetCrtc(kms->fd, kms->crtc, kms->black.id, 0, 0, &kms->connector, 1, &timing))
		return dlpc_fail(-errno,
				 "%s: the driver refuses %ux%u at %.2f Hz (%m); %s shows the modes that %s can choose",
				 kms->name, kms->mode.width, kms->mode.height,
				 kms->mode.refresh_millihz / 1e3,
				 dlpc_term("dlpc_list_video_outputs()"),
				 dlpc_term("dlpc_video_setup.width"));
	dlpc_properties_clear_planes(kms, setup);
	kms->counted = !drmCrtcGetSequence(kms->fd, kms->crtc, &vblank, &time);
	return 0;
}

int dlpc_kms_open(struct dlpc_kms *kms, const char *name, const struct dlpc_video_setup *setup)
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

	err = dlpc_port_connector(&port, kms->fd, &connector);
	if (!err) {
		err = set_mode(kms, connector, setup);
		drmModeFreeConnector(connector);
	}
	if (err) {
		dlpc_kms_free_buffer(kms, &kms->black);
		close(kms->fd);
		return err;
	}
	/* Now, for a program that is killed. */
	err = dlpc_console_darken(kms->card);
	if (err)
		dlpc_video_warn(setup, "%s: cannot blank the text console (%s), %s", kms->name,
				strerror(-err), "so it will be on the mirrors afterwards");
	return 0;
}

void dlpc_kms_close(struct dlpc_kms *kms)
{
	/* Again, since a key wakes the console; and that may have been Ctrl-C. */
	dlpc_console_darken(kms->card);
	dlpc_kms_free_buffer(kms, &kms->black);
	close(kms->fd);
}
#endif
