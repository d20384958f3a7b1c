// SPDX-License-Identifier: MIT
/*
 * In place of libdrm and the card's files, whose names these functions take. The
 * card is a memfd: its first page holds the event of a flip, and frames follow.
 */
#include <drm_fourcc.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "card.h"

#define NODE "/dev/dri/card99"
#define SLOT_BYTES (16 << 20)
#define MAX_FRAMES 24

enum object {
	CONNECTOR = 30,
	CRTC,
	PLANE,
	EDID_BLOB,
	PROP_TYPE,
	PROP_EDID,
	PROP_LINK_STATUS,
	PROP_OF_MODEL,
};

struct card card;

static char folder[64];
static int memory;
static uint32_t sequence;
/* A frame's number is that of its slot, from 1. */
static bool taken[MAX_FRAMES];
static uint32_t formats[MAX_FRAMES];

static void *copy(const void *from, size_t size)
{
	return memcpy(malloc(size + 1), from, size);
}

/* A copy on the heap of a structure or an array. */
#define NEW(object) copy(&(object), sizeof(object))

static uint32_t *list_of(uint32_t id)
{
	return NEW(id);
}

static int refuse(int err)
{
	errno = err;
	return -err;
}

const char *card_install(const struct model *model, const struct display *display)
{
	card = (struct card){
		.model = model,
		.display = display,
		.plugged = true,
		.found_plugged = true,
		.shown = CONSOLE_FRAME,
		.enabled = true,
	};
	for (int i = 0; i < MAX_PROPERTIES; i++)
		card.values[i] = model->properties[i].value;
	snprintf(folder, sizeof(folder), "/sys/class/drm/card99-%s-1",
		 drmModeGetConnectorTypeName(model->connector_type));
	return strchr(folder, '-') + 1;
}

uint64_t card_property(const char *name)
{
	for (int i = 0; card.model->properties[i].name; i++)
		if (!strcmp(card.model->properties[i].name, name))
			return card.values[i];
	tap_bail("%s has no property %s", card.model->name, name);
}

uint32_t card_pixel(void)
{
	const uint32_t frame = card.shown;
	uint8_t bytes[3];

	if (frame >= MAX_FRAMES || pread(memory, bytes, 3, (off_t)frame * SLOT_BYTES) != 3)
		return UINT32_MAX;
	if (formats[frame] == DRM_FORMAT_XBGR8888)
		return bytes[0] << 16 | bytes[1] << 8 | bytes[2];
	return bytes[2] << 16 | bytes[1] << 8 | bytes[0];
}

/* The library looks for outputs, and for a text console, which this card hides. */
int glob(const char *pattern, int flags, int (*failed)(const char *, int), glob_t *found)
{
	static char *path = folder;

	if (strcmp(pattern, "/sys/class/drm/card[0-9]*-*") != 0)
		return GLOB_NOMATCH;
	*found = (glob_t){ .gl_pathc = 1, .gl_pathv = &path };
	return 0;
}

void globfree(glob_t *found)
{
}

int open(const char *path, int flags, ...)
{
	va_list args;
	mode_t mode;

	if (!strcmp(path, NODE)) {
		memory = memfd_create("card", MFD_CLOEXEC);
		card.master = true;
		return ftruncate(memory, (off_t)MAX_FRAMES * SLOT_BYTES) ? -1 : memory;
	}
	va_start(args, flags);
	mode = flags & O_CREAT ? va_arg(args, mode_t) : 0;
	va_end(args);
	return (int)syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}

int drmIsMaster(int fd)
{
	return card.master;
}

int drmDropMaster(int fd)
{
	card.master = false;
	return 0;
}

int drmSetClientCap(int fd, uint64_t capability, uint64_t value)
{
	return 0;
}

drmVersionPtr drmGetVersion(int fd)
{
	drmVersion made = {
		.name = strdup(card.model->name),
	};

	return NEW(made);
}

void drmFreeVersion(drmVersionPtr version)
{
	free(version->name);
	free(version);
}

/* libdrm's own functions free what these return. */
drmModeResPtr drmModeGetResources(int fd)
{
	drmModeRes made = {
		.count_crtcs = 1,
		.crtcs = list_of(CRTC),
		.count_connectors = 1,
		.connectors = list_of(CONNECTOR),
	};

	return NEW(made);
}

drmModeEncoderPtr drmModeGetEncoder(int fd, uint32_t id)
{
	drmModeEncoder made = {
		.crtc_id = card.enabled ? CRTC : 0,
	};

	return NEW(made);
}

uint32_t drmModeConnectorGetPossibleCrtcs(int fd, const drmModeConnector *connector)
{
	return 1;
}

drmModePlaneResPtr drmModeGetPlaneResources(int fd)
{
	drmModePlaneRes made = {
		.count_planes = 1,
		.planes = list_of(PLANE),
	};

	return NEW(made);
}

drmModePlanePtr drmModeGetPlane(int fd, uint32_t id)
{
	drmModePlane made = {
		.plane_id = PLANE,
		.crtc_id = CRTC,
		.fb_id = card.shown,
		.possible_crtcs = 1,
		.formats = NEW(card.model->formats),
	};

	while (made.formats[made.count_formats])
		made.count_formats++;
	return NEW(made);
}

static void add_property(drmModeObjectProperties *all, uint32_t id, uint64_t value)
{
	all->props[all->count_props] = id;
	all->prop_values[all->count_props++] = value;
}

drmModeObjectPropertiesPtr drmModeObjectGetProperties(int fd, uint32_t id, uint32_t type)
{
	drmModeObjectProperties all = {
		.props = calloc(MAX_PROPERTIES + 2, sizeof(*all.props)),
		.prop_values = calloc(MAX_PROPERTIES + 2, sizeof(*all.prop_values)),
	};

	if (id == PLANE)
		add_property(&all, PROP_TYPE, DRM_PLANE_TYPE_PRIMARY);
	if (id == CONNECTOR) {
		add_property(&all, PROP_EDID, EDID_BLOB);
		add_property(&all, PROP_LINK_STATUS, card.link_bad);
		for (int i = 0; card.model->properties[i].name; i++)
			add_property(&all, PROP_OF_MODEL + i, card.values[i]);
	}
	return NEW(all);
}

drmModePropertyPtr drmModeGetProperty(int fd, uint32_t id)
{
	static const struct property common[] = { { .name = "type" },
						  { .name = "EDID" },
						  { .name = "link-status" } };
	const struct property *own = id < PROP_OF_MODEL ?
					     &common[id - PROP_TYPE] :
					     &card.model->properties[id - PROP_OF_MODEL];
	struct drm_mode_property_enum choices[ARRAY_SIZE(own->choices)] = {};
	drmModePropertyRes property = { .prop_id = id };

	snprintf(property.name, sizeof(property.name), "%s", own->name);
	for (int i = 0; own->choices[i]; i++) {
		snprintf(choices[i].name, sizeof(choices[i].name), "%s", own->choices[i]);
		choices[i].value = property.count_enums++;
	}
	property.enums = NEW(choices);
	return NEW(property);
}

int drmModeObjectSetProperty(int fd, uint32_t object, uint32_t type, uint32_t id, uint64_t value)
{
	if (id < PROP_OF_MODEL)
		return refuse(EINVAL);
	card.values[id - PROP_OF_MODEL] = value;
	return 0;
}

drmModePropertyBlobPtr drmModeGetPropertyBlob(int fd, uint32_t id)
{
	const struct display *display = card.display;
	drmModePropertyBlobRes made = {
		.length = sizeof(display->edid),
		.data = NEW(display->edid),
	};

	return NEW(made);
}

drmModeConnectorPtr drmModeGetConnectorCurrent(int fd, uint32_t id)
{
	drmModeObjectProperties *all = drmModeObjectGetProperties(fd, CONNECTOR, 0);
	const bool plugged = card.model->stale ? card.found_plugged : card.plugged;
	const struct display *display = card.display;
	drmModeConnector connector = {
		.connector_id = CONNECTOR,
		.connector_type = card.model->connector_type,
		.connector_type_id = 1,
		.connection = plugged ? DRM_MODE_CONNECTED : DRM_MODE_DISCONNECTED,
		.modes = NEW(display->modes),
		.count_props = (int)all->count_props,
		.props = all->props,
		.prop_values = all->prop_values,
	};

	free(all);
	while (plugged && display->modes[connector.count_modes].clock)
		connector.count_modes++;
	return NEW(connector);
}

drmModeConnectorPtr drmModeGetConnector(int fd, uint32_t id)
{
	card.found_plugged = card.plugged;
	card.probes++;
	return drmModeGetConnectorCurrent(fd, id);
}

static int create_dumb(struct drm_mode_create_dumb *create)
{
	for (create->handle = 1; create->handle < MAX_FRAMES; create->handle++) {
		if (taken[create->handle])
			continue;
		taken[create->handle] = true;
		create->pitch = (create->width * create->bpp / 8 + 63) & ~63U;
		create->size = (uint64_t)create->pitch * create->height;
		return 0;
	}
	return refuse(ENOMEM);
}

int drmIoctl(int fd, unsigned long request, void *argument)
{
	struct drm_mode_destroy_dumb *destroy = argument;
	struct drm_mode_map_dumb *map = argument;

	if (request == DRM_IOCTL_MODE_CREATE_DUMB)
		return create_dumb(argument);
	if (request == DRM_IOCTL_MODE_MAP_DUMB)
		map->offset = (uint64_t)map->handle * SLOT_BYTES;
	else if (request == DRM_IOCTL_MODE_DESTROY_DUMB)
		taken[destroy->handle] = false;
	else
		tap_bail("the stand-in lacks the ioctl %#lx", request);
	return 0;
}

int drmModeAddFB2(int fd, uint32_t width, uint32_t height, uint32_t format,
		  const uint32_t handles[4], const uint32_t pitches[4], const uint32_t offsets[4],
		  uint32_t *id, uint32_t flags)
{
	for (const uint32_t *own = card.model->formats; *own; own++) {
		if (*own == format) {
			*id = handles[0];
			formats[*id] = format;
			return 0;
		}
	}
	return refuse(EINVAL);
}

/* As atomic_remove_fb(), this leaves the CRTC on. */
int drmModeRmFB(int fd, uint32_t id)
{
	if (card.shown == id)
		card.shown = 0;
	return 0;
}

drmModeCrtcPtr drmModeGetCrtc(int fd, uint32_t id)
{
	drmModeCrtc made = {
		.crtc_id = CRTC,
		.buffer_id = card.shown,
		.mode_valid = card.enabled,
	};

	return NEW(made);
}

int drmModeSetCrtc(int fd, uint32_t id, uint32_t frame, uint32_t x, uint32_t y,
		   uint32_t *connectors, int count, drmModeModeInfoPtr mode)
{
	if (!card.master)
		return refuse(EACCES);
	if (mode && card.model->accepts && !card.model->accepts(mode))
		return refuse(EINVAL);
	card.shown = frame;
	card.enabled = mode;
	if (mode) {
		card.mode = *mode;
		card.mode_sets++;
		card.link_bad = false;
	}
	return 0;
}

int drmCrtcGetSequence(int fd, uint32_t id, uint64_t *count, uint64_t *time_ns)
{
	return 0;
}

/* Each flip has the next vertical blank, however busy the host is. */
int drmModePageFlip(int fd, uint32_t id, uint32_t frame, uint32_t flags, void *data)
{
	struct drm_event_vblank event = { .sequence = ++sequence };
	struct timespec now;

	usleep(2000);
	clock_gettime(CLOCK_MONOTONIC, &now);
	event.tv_sec = now.tv_sec;
	event.tv_usec = now.tv_nsec / 1000;
	card.shown = card.console_after_flip ? CONSOLE_FRAME : frame;
	card.console_after_flip = false;
	if (pwrite(fd, &event, sizeof(event), 0) != sizeof(event) || lseek(fd, 0, SEEK_SET))
		return refuse(EIO);
	return 0;
}
