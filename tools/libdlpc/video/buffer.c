// SPDX-License-Identifier: MIT
/* The memory of frames, in a format that the card can send. */
#ifdef HAVE_LIBDRM
#include <drm_fourcc.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "../base/error.h"
#include "card.h"

static bool has_format(const drmModePlane *plane, uint32_t format)
{
	for (uint32_t i = 0; i < plane->count_formats; i++)
		if (plane->formats[i] == format)
			return true;
	return false;
}

static bool is_primary(int fd, const drmModePlane *plane)
{
	uint64_t type;

	return dlpc_property_find(fd, plane->plane_id, DRM_MODE_OBJECT_PLANE, "type", &type) &&
	       type == DRM_PLANE_TYPE_PRIMARY;
}

/* Return: the plane for drmModeFreePlane(), or NULL. */
static drmModePlane *find_primary(int fd, unsigned int crtc_index)
{
	drmModePlaneRes *planes = drmModeGetPlaneResources(fd);
	drmModePlane *plane = NULL;

	for (uint32_t i = 0; planes && i < planes->count_planes; i++) {
		plane = drmModeGetPlane(fd, planes->planes[i]);
		if (plane && plane->possible_crtcs >> crtc_index & 1 && is_primary(fd, plane))
			break;
		drmModeFreePlane(plane);
		plane = NULL;
	}
	drmModeFreePlaneResources(planes);
	return plane;
}

int dlpc_buffer_choose_format(const struct dlpc_kms *kms, unsigned int crtc_index)
{
	drmModePlane *plane = find_primary(kms->fd, crtc_index);
	int err = 0;

	if (!plane || has_format(plane, DRM_FORMAT_XRGB8888))
		kms->path->format = DRM_FORMAT_XRGB8888;
	else if (has_format(plane, DRM_FORMAT_XBGR8888))
		kms->path->format = DRM_FORMAT_XBGR8888;
	else
		err = dlpc_fail(-EOPNOTSUPP,
				"%s: the graphics card takes neither XRGB8888 nor XBGR8888, so it cannot send 8 bits a colour",
				kms->name);
	drmModeFreePlane(plane);
	return err;
}

/* Return: true, or false with errno set. */
static bool make_buffer(const struct dlpc_kms *kms, struct dlpc_buffer *buffer)
{
	struct drm_mode_create_dumb memory = {
		.width = kms->mode.width,
		.height = kms->mode.height,
		.bpp = 32,
	};
	uint32_t handles[4] = {}, strides[4] = {}, offsets[4] = {};
	const uint32_t format = kms->path->format;
	struct drm_mode_map_dumb map = {};
	void *mapping;

	if (drmIoctl(kms->fd, DRM_IOCTL_MODE_CREATE_DUMB, &memory))
		return false;
	*buffer = (struct dlpc_buffer){
		.stride = memory.pitch,
		.size = memory.size,
		.handle = memory.handle,
	};
	handles[0] = memory.handle;
	strides[0] = memory.pitch;
	if (drmModeAddFB2(kms->fd, memory.width, memory.height, format, handles, strides, offsets,
			  &buffer->id, 0))
		return false;
	map.handle = memory.handle;
	if (drmIoctl(kms->fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
		return false;
	mapping = mmap(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, kms->fd,
		       (off_t)map.offset);
	if (mapping == MAP_FAILED)
		return false;
	/* Not every driver clears it; and no page may fault once a stream runs. */
	buffer->mapping = memset(mapping, 0, buffer->size);
	buffer->pixels = format == DRM_FORMAT_XRGB8888 ? mapping : calloc(1, buffer->size);
	return buffer->pixels;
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

void dlpc_kms_finish_buffer(const struct dlpc_buffer *buffer)
{
	const uint32_t *from = buffer->pixels;
	uint32_t *to = buffer->mapping;

	if (from == to)
		return;
	for (size_t i = 0; i < buffer->size / sizeof(*to); i++)
		to[i] = (from[i] & 0xff) << 16 | (from[i] & 0xff00) | (from[i] >> 16 & 0xff);
}

void dlpc_kms_free_buffer(const struct dlpc_kms *kms, struct dlpc_buffer *buffer)
{
	struct drm_mode_destroy_dumb memory = { .handle = buffer->handle };

	if (buffer->pixels != buffer->mapping)
		free(buffer->pixels);
	if (buffer->mapping)
		munmap(buffer->mapping, buffer->size);
	if (buffer->id)
		drmModeRmFB(kms->fd, buffer->id);
	if (buffer->handle)
		drmIoctl(kms->fd, DRM_IOCTL_MODE_DESTROY_DUMB, &memory);
	*buffer = (struct dlpc_buffer){};
}
#endif
