// SPDX-License-Identifier: MIT
/* Which files of a folder or ZIP file are its images, and in what order. */
#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <strings.h>

#include "../base/error.h"
#include "../base/util.h"
#include "job.h"
#include "members.h"

/* Slicers write up to two, however few the layers are. */
#define USUAL_PREVIEWS 2

/**
 * struct census - What the names tell of a folder
 * @pictures: image files, NumPy's aside
 * @layers: numbered image files
 * @bare: those of them whose name is just the number
 * @previews: image files that are named like a preview
 */
struct census {
	size_t pictures;
	size_t layers;
	size_t bare;
	size_t previews;
};

static bool ends_in(const char *name, const char *ending)
{
	const char *dot = strrchr(name, '.');

	return dot && !strcasecmp(dot, ending);
}

bool dlpc_name_is_image(const char *name)
{
	static const char *const endings[] = {
		".png", ".bmp", ".dib", ".tif", ".tiff", ".pbm", ".pgm",
		".ppm", ".pnm", ".dbi", ".jpg", ".jpeg", ".npy",
	};

	for (size_t i = 0; i < ARRAY_SIZE(endings); i++)
		if (ends_in(name, endings[i]))
			return true;
	return false;
}

bool dlpc_name_is_preview(const char *name)
{
	static const char *const words[] = {
		"preview", "previews", "thumbnail", "thumbnails", "thumb", "thumbs",
	};

	/* A name that starts with a number has its place in the series. */
	if (isdigit((unsigned char)*name))
		return false;
	while (*name) {
		size_t length = 0;

		while (isalpha((unsigned char)name[length]))
			length++;
		for (size_t i = 0; i < ARRAY_SIZE(words); i++)
			if (length == strlen(words[i]) && !strncasecmp(name, words[i], length))
				return true;
		name += length ? length : 1;
	}
	return false;
}

/* NanoDLP's view of the model, beside layers whose names are bare numbers. */
static bool is_model_view(const char *name)
{
	return !strcasecmp(name, "3d.png");
}

bool dlpc_name_is_layer(const char *name)
{
	return dlpc_name_is_image(name) && strpbrk(name, DIGITS) && !dlpc_name_is_preview(name) &&
	       !is_model_view(name);
}

static struct census take_census(const struct dlpc_members *members)
{
	struct census census = { 0 };

	for (size_t i = 0; i < members->count; i++) {
		const char *name = members->names[i];

		if (!dlpc_name_is_image(name))
			continue;
		census.pictures += !ends_in(name, ".npy");
		census.previews += dlpc_name_is_preview(name);
		if (dlpc_name_is_layer(name)) {
			census.layers++;
			census.bare += name[strspn(name, DIGITS)] == '.';
		}
	}
	return census;
}

static bool is_preview(const struct census *census, const char *name)
{
	if (!census->layers || !dlpc_name_is_image(name))
		return false;
	if (is_model_view(name))
		return census->bare == census->layers;
	return dlpc_name_is_preview(name) &&
	       (census->previews <= USUAL_PREVIEWS || census->previews < census->layers);
}

/* Among pictures, an array is the data that they were made from. */
static bool is_side_data(const struct census *census, const char *name)
{
	return census->pictures > census->previews && ends_in(name, ".npy");
}

/*
 * Skipping a picture that cannot be read would shift all those after it, so
 * only what is clearly something else is skipped.
 *
 * Return: 0 if added, 1 if skipped, or a negative errno.
 */
static int add_member(const struct dlpc_members *members, const char *name)
{
	bool picture = true;
	int err = dlpc_sequence_check_stop(members->sequence, NULL);

	if (err)
		return err;
	err = members->add(members, name, &picture);
	if (!picture && (!err || !dlpc_name_is_image(name)))
		return 1;
	return err;
}

static void send_notices(const struct dlpc_members *members, const struct dlpc_tally *skipped,
			 const struct dlpc_tally *previews)
{
	dlpc_sequence_notify(members->sequence, DLPC_NOTICE_SKIPPED, skipped,
			     "skipped, not an image");
	dlpc_sequence_notify(members->sequence, DLPC_NOTICE_PREVIEW, previews,
			     "skipped, a preview and not a layer");
	dlpc_job_count_layers(members->sequence, members->origin);
}

int dlpc_members_add(const struct dlpc_members *members)
{
	const enum dlpc_sort sort = members->sequence->sort;
	const struct census census = take_census(members);
	struct dlpc_tally skipped = { 0 }, previews = { 0 };
	const char **names = members->names;
	size_t added = 0;
	int ret;

	ret = dlpc_sort_names(names, members->count, sort ? sort : DLPC_SORT_NATURAL);
	if (ret)
		return ret;
	for (size_t i = 0; i < members->count; i++) {
		if (is_preview(&census, names[i])) {
			dlpc_tally_add(&previews, names[i]);
			continue;
		}
		ret = is_side_data(&census, names[i]) ? 1 : add_member(members, names[i]);
		if (ret < 0)
			return ret;
		if (ret)
			dlpc_tally_add(&skipped, names[i]);
		else
			names[added++] = names[i];
	}
	if (!added)
		return dlpc_fail(-ENOENT, "%s: the %s holds no images", members->origin->path,
				 members->origin->archive ? "ZIP file" : "folder");
	/* Only the names of images can put the order in doubt. */
	ret = sort ? 0 : dlpc_sort_names(names, added, DLPC_SORT_UNKNOWN);
	if (ret)
		return dlpc_fail(ret, "%s: %s", members->origin->path, dlpc_error());
	send_notices(members, &skipped, &previews);
	return 0;
}
