// SPDX-License-Identifier: MIT
/* Which files of a folder are its images, and in what order, where no list says so. */
#include <stdlib.h>
#include <string.h>

#include "../base/util.h"
#include "members.h"

/* Slicers write up to two, however few the layers are. */
#define USUAL_PREVIEWS 2

/**
 * struct members - The files in one folder, on disk or within a ZIP file
 * @sequence: takes the images among them
 * @origin: the folder or ZIP file
 * @folder: the length of the subfolders that come before each name, in the same memory
 * @names: sorted and overwritten
 * @count: how many
 */
struct members {
	struct dlpc_sequence *sequence;
	struct dlpc_origin *origin;
	size_t folder;
	const char **names;
	size_t count;
};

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

static struct census take_census(const struct members *members)
{
	struct census census = { 0 };

	for (size_t i = 0; i < members->count; i++) {
		const char *name = members->names[i];

		if (!dlpc_name_is_image(name))
			continue;
		census.pictures += !dlpc_name_ends_in(name, ".npy");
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
	if (dlpc_name_is_model_view(name))
		return census->bare == census->layers;
	return dlpc_name_is_preview(name) &&
	       (census->previews <= USUAL_PREVIEWS || census->previews < census->layers);
}

/* Among pictures, an array is the data that they were made from. */
static bool is_side_data(const struct census *census, const char *name)
{
	return census->pictures > census->previews && dlpc_name_ends_in(name, ".npy");
}

/*
 * Skipping a picture that cannot be read would shift all those after it, so
 * only what is clearly something else is skipped.
 *
 * Return: 0 if added, 1 if skipped, or a negative errno.
 */
static int add_member(const struct members *members, const char *name)
{
	bool picture;
	const int err = dlpc_sequence_add_member(members->sequence, members->origin,
						 name - members->folder, &picture);

	if (!picture && (!err || !dlpc_name_is_image(name)))
		return 1;
	return err;
}

void dlpc_sequence_notify_skipped(const struct dlpc_sequence *sequence,
				  const struct dlpc_tally *others,
				  const struct dlpc_tally *previews)
{
	dlpc_sequence_notify(sequence, DLPC_NOTICE_SKIPPED, others, "skipped, not an image");
	dlpc_sequence_notify(sequence, DLPC_NOTICE_PREVIEW, previews,
			     "skipped, a preview and not a layer");
}

static int add_members(const struct members *members)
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
				 members->origin->folder->archive ? "ZIP file" : "folder");
	/* Only the names of images can put the order in doubt. */
	ret = sort ? 0 : dlpc_sort_names(names, added, DLPC_SORT_UNKNOWN);
	if (ret)
		return dlpc_fail(ret, "%s: %s", members->origin->path, dlpc_error());
	dlpc_sequence_notify_skipped(members->sequence, &skipped, &previews);
	return 0;
}

int dlpc_sequence_add_by_name(struct dlpc_sequence *sequence, struct dlpc_origin *origin,
			      const struct dlpc_file *within)
{
	const struct dlpc_folder *folder = origin->folder;
	struct members members = {
		.sequence = sequence,
		.origin = origin,
		.folder = within ? within->folder : 0,
		.names = (const char **)calloc(folder->count + 1, sizeof(const char *)),
	};
	struct dlpc_tally elsewhere = { 0 };
	int err;

	if (!members.names)
		return dlpc_fail(-ENOMEM, "out of memory");
	for (size_t i = 0; within && i < folder->count; i++) {
		const struct dlpc_file *file = folder->files[i];

		if (origin->job && file->path == origin->job->mask)
			continue;
		if (dlpc_file_is_beside(file, within))
			members.names[members.count++] = dlpc_file_name(file);
		else if (!dlpc_name_is_preview(file->path))
			dlpc_tally_add(&elsewhere, file->path);
	}
	err = add_members(&members);
	free((void *)members.names);
	if (!err)
		dlpc_sequence_notify(sequence, DLPC_NOTICE_SKIPPED, &elsewhere,
				     "skipped, in another folder than the layers");
	return err;
}
