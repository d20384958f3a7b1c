// SPDX-License-Identifier: MIT
/* Switching off whatever a graphics card may do to pixels, as far as its driver lets us. */
#ifdef HAVE_LIBDRM
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "../base/util.h"
#include "card.h"
#include "warn.h"

/**
 * struct neutral - A property, and the value at which it does nothing
 * @name: the property's
 * @word: the value of a choice, or NULL
 * @value: the value of any other kind; 0 removes a table
 * @rules_out: DLPC_RULES_OUT_*
 */
struct neutral {
	const char *name;
	const char *word;
	uint64_t value;
	unsigned int rules_out;
};

static const struct neutral neutrals[] = {
	/* Of connectors */
	{ .name = "Broadcast RGB", .word = "Full", .rules_out = DLPC_RULES_OUT_RANGE },
	{ .name = "dither", .word = "off", .rules_out = DLPC_RULES_OUT_DITHER },
	{ .name = "dithering mode", .word = "off", .rules_out = DLPC_RULES_OUT_DITHER },
	{ .name = "max bpc", .value = 8 },
	{ .name = "Colorspace", .word = "Default" },
	{ .name = "HDR_OUTPUT_METADATA" },
	{ .name = "output_csc", .word = "bypass" },
	{ .name = "scaling mode", .word = "None" },
	{ .name = "underscan", .word = "off" },
	{ .name = "left margin" },
	{ .name = "right margin" },
	{ .name = "top margin" },
	{ .name = "bottom margin" },
	/* Of CRTCs */
	{ .name = "DEGAMMA_LUT" },
	{ .name = "CTM" },
	{ .name = "GAMMA_LUT", .rules_out = DLPC_RULES_OUT_GAMMA },
	{ .name = "VRR_ENABLED" },
	/* Of planes; the first bit of a rotation stands for none. */
	{ .name = "rotation", .value = 1 },
	{ .name = "alpha", .value = UINT16_MAX },
};

struct object {
	const struct dlpc_kms *kms;
	const struct dlpc_video_setup *setup;
	uint32_t id;
	uint32_t type;
};

uint32_t dlpc_property_find(int fd, uint32_t object, uint32_t type, const char *name,
			    uint64_t *value)
{
	drmModeObjectProperties *all = drmModeObjectGetProperties(fd, object, type);
	uint32_t id = 0;

	for (uint32_t i = 0; all && !id && i < all->count_props; i++) {
		drmModePropertyRes *property = drmModeGetProperty(fd, all->props[i]);

		if (property && !strcmp(property->name, name)) {
			id = all->props[i];
			*value = all->prop_values[i];
		}
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(all);
	return id;
}

static bool find_value(const drmModePropertyRes *property, const struct neutral *neutral,
		       uint64_t *value)
{
	*value = neutral->value;
	for (int i = 0; neutral->word && i < property->count_enums; i++) {
		if (!strcasecmp(property->enums[i].name, neutral->word)) {
			*value = property->enums[i].value;
			return true;
		}
	}
	return !neutral->word;
}

/* Return: what is now ruled out. */
static unsigned int clear_property(const struct object *object, const drmModePropertyRes *property,
				   uint64_t present)
{
	for (size_t i = 0; i < ARRAY_SIZE(neutrals); i++) {
		const struct neutral *neutral = &neutrals[i];
		uint64_t value;

		if (strcmp(property->name, neutral->name) != 0 ||
		    !find_value(property, neutral, &value))
			continue;
		if (value == present ||
		    !drmModeObjectSetProperty(object->kms->fd, object->id, object->type,
					      property->prop_id, value))
			return neutral->rules_out;
		dlpc_video_warn(object->setup,
				"%s: the driver will not switch off '%s' (%m), which may alter pixels",
				object->kms->name, neutral->name);
	}
	return 0;
}

/* Return: what is now ruled out. */
static unsigned int clear_object(const struct dlpc_kms *kms, const struct dlpc_video_setup *setup,
				 uint32_t id, uint32_t type)
{
	const struct object object = { .kms = kms, .setup = setup, .id = id, .type = type };
	drmModeObjectProperties *all = drmModeObjectGetProperties(kms->fd, id, type);
	unsigned int ruled_out = 0;

	if (!all) {
		dlpc_video_warn(setup, "%s: cannot read the settings that may alter pixels: %m",
				kms->name);
		return 0;
	}
	for (uint32_t i = 0; i < all->count_props; i++) {
		drmModePropertyRes *property = drmModeGetProperty(kms->fd, all->props[i]);

		if (property)
			ruled_out |= clear_property(&object, property, all->prop_values[i]);
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(all);
	return ruled_out;
}

/* An older driver has a gamma table that cannot be removed, only made straight. */
static bool straighten_gamma(const struct dlpc_kms *kms)
{
	drmModeCrtc *crtc = drmModeGetCrtc(kms->fd, kms->crtc);
	uint16_t *ramp;
	uint32_t size;
	int err;

	if (!crtc)
		return false;
	size = crtc->gamma_size;
	drmModeFreeCrtc(crtc);
	if (size < 2)
		return true;
	ramp = calloc(size, sizeof(*ramp));
	if (!ramp)
		return false;
	for (uint32_t i = 0; i < size; i++)
		ramp[i] = (uint64_t)i * UINT16_MAX / (size - 1);
	err = drmModeCrtcSetGamma(kms->fd, kms->crtc, size, ramp, ramp, ramp);
	free(ramp);
	return !err;
}

unsigned int dlpc_properties_clear_path(const struct dlpc_kms *kms,
					const struct dlpc_video_setup *setup)
{
	unsigned int ruled_out;

	ruled_out = clear_object(kms, setup, kms->connector, DRM_MODE_OBJECT_CONNECTOR);
	ruled_out |= clear_object(kms, setup, kms->crtc, DRM_MODE_OBJECT_CRTC);
	if (!(ruled_out & DLPC_RULES_OUT_GAMMA) && !straighten_gamma(kms))
		dlpc_video_warn(setup, "%s: cannot reset the gamma table, which may alter pixels",
				kms->name);
	return ruled_out;
}

void dlpc_properties_clear_planes(const struct dlpc_kms *kms, const struct dlpc_video_setup *setup)
{
	drmModePlaneRes *planes = drmModeGetPlaneResources(kms->fd);

	for (uint32_t i = 0; planes && i < planes->count_planes; i++) {
		drmModePlane *plane = drmModeGetPlane(kms->fd, planes->planes[i]);

		if (plane && plane->fb_id == kms->black.id)
			clear_object(kms, setup, plane->plane_id, DRM_MODE_OBJECT_PLANE);
		else if (plane && plane->crtc_id == kms->crtc &&
			 drmModeSetPlane(kms->fd, plane->plane_id, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0))
			dlpc_video_warn(setup, "%s: cannot remove an overlay from the picture: %m",
					kms->name);
		drmModeFreePlane(plane);
	}
	drmModeFreePlaneResources(planes);
}
#endif
