// SPDX-License-Identifier: MIT
/* Adding a ZIP file to a sequence: the folder in it that has the layers. */
#include <errno.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "../base/error.h"
#include "job.h"
#include "members.h"

#define MACOS_METADATA "__MACOSX/"

/**
 * struct member - A file in the archive
 * @index: its number there
 * @folder: the length of the folders in @path
 * @path: with slashes, though some programs on Windows write backslashes
 */
struct member {
	unsigned int index;
	size_t folder;
	char path[];
};

/**
 * struct listing - The files in the archive that are not hidden
 * @members: those that are in the chosen folder
 * @files: all of them
 * @count: how many
 * @chosen: one of those in the chosen folder
 */
struct listing {
	struct dlpc_members members;
	struct member **files;
	size_t count;
	const struct member *chosen;
};

static const char *base_name(const struct member *file)
{
	return file->path + file->folder;
}

static bool is_hidden(const char *path)
{
	return path[0] == '.' || strstr(path, "/.") || strstr(path, MACOS_METADATA);
}

static int list_file(struct listing *listing, unsigned int index, const char *path)
{
	struct member *file;

	if (!strncmp(path, "./", 2))
		path += 2;
	file = malloc(sizeof(*file) + strlen(path) + 1);
	if (!file)
		return dlpc_fail(-ENOMEM, "out of memory");
	*file = (struct member){ .index = index };
	for (size_t i = 0; i == 0 || path[i - 1]; i++) {
		file->path[i] = (char)(path[i] == '\\' ? '/' : path[i]);
		if (file->path[i] == '/')
			file->folder = i + 1;
	}
	if (*base_name(file) && !is_hidden(file->path))
		listing->files[listing->count++] = file;
	else
		free(file);
	return 0;
}

static int by_path(const void *a, const void *b)
{
	return strcmp((*(struct member *const *)a)->path, (*(struct member *const *)b)->path);
}

static int list_files(struct listing *listing)
{
	const struct dlpc_archive *archive = listing->members.origin->archive;
	unsigned int count = 0;

	while (dlpc_archive_name(archive, count))
		count++;
	listing->files = (struct member **)calloc(count + 1, sizeof(struct member *));
	listing->members.names = (const char **)calloc(count + 1, sizeof(const char *));
	if (!listing->files || !listing->members.names)
		return dlpc_fail(-ENOMEM, "out of memory");
	for (unsigned int i = 0; i < count; i++) {
		int err = list_file(listing, i, dlpc_archive_name(archive, i));

		if (err)
			return err;
	}
	qsort((void *)listing->files, listing->count, sizeof(struct member *), by_path);
	for (size_t i = 1; i < listing->count; i++)
		if (!strcmp(listing->files[i - 1]->path, listing->files[i]->path))
			return dlpc_fail(-EBADMSG, "the ZIP file has two entries called %s",
					 listing->files[i]->path);
	return 0;
}

static bool same_folder(const struct member *a, const struct member *b)
{
	return a->folder == b->folder && !strncmp(a->path, b->path, a->folder);
}

/* How likely a file is to be a layer, by its name. */
enum likeness {
	LIKE_PREVIEW,
	LIKE_ANY_FILE,
	LIKE_IMAGE,
	LIKE_LAYER,
};

static enum likeness likeness(const struct member *file)
{
	if (dlpc_name_is_preview(file->path))
		return LIKE_PREVIEW;
	if (dlpc_name_is_layer(base_name(file)))
		return LIKE_LAYER;
	return dlpc_name_is_image(base_name(file)) ? LIKE_IMAGE : LIKE_ANY_FILE;
}

static int depth(const struct member *file)
{
	int slashes = 0;

	for (size_t i = 0; i < file->folder; i++)
		slashes += file->path[i] == '/';
	return slashes;
}

/* Return: above 0 if @a is the better sign of where the layers are. */
static int compare_claims(const struct member *a, const struct member *b)
{
	const int order = (int)likeness(a) - (int)likeness(b);

	return order ? order : depth(b) - depth(a);
}

static int choose_folder(struct listing *listing)
{
	const struct member *best = NULL, *rival = NULL;

	for (size_t i = 0; i < listing->count; i++) {
		const struct member *file = listing->files[i];
		const int order = best ? compare_claims(file, best) : 1;

		if (order > 0) {
			best = file;
			rival = NULL;
		} else if (!order && !rival && !same_folder(file, best)) {
			rival = file;
		}
	}
	if (rival && likeness(best) >= LIKE_IMAGE)
		return dlpc_fail(-EINVAL,
				 "it has images in both %.*s and %.*s; unpack it and name the folders",
				 (int)best->folder, best->path, (int)rival->folder, rival->path);
	listing->chosen = best;
	return 0;
}

static int read_config(struct dlpc_origin *origin, unsigned int index)
{
	struct dlpc_source source;
	int err = dlpc_archive_take(origin->archive, index, &source);

	if (err)
		return err;
	err = dlpc_job_read(origin, &source);
	dlpc_archive_give_back(origin->archive, &source, false);
	return err;
}

/* Most members have one page, and need not be unpacked to know it. */
static int add_images(const struct dlpc_members *members, const struct member *file,
		      const char *name, bool *picture)
{
	const struct dlpc_entry model = {
		.kind = DLPC_ENTRY_MEMBER,
		.origin = members->origin,
		.member = file->index,
	};
	struct dlpc_archive *archive = members->origin->archive;
	struct dlpc_source source = { 0 };
	int err;

	err = dlpc_archive_peek(archive, file->index, &source.head);
	if (err)
		return err;
	if (source.head.size && !strcmp(base_name(file), DLPC_JOB_CONFIG)) {
		err = read_config(members->origin, file->index);
		*picture = err;
		return err;
	}
	err = dlpc_source_identify(&source, picture);
	if (err)
		return err;
	if (!source.format->pages)
		return dlpc_sequence_add_pages(members->sequence, &source, name, &model);

	err = dlpc_archive_take(archive, file->index, &source);
	if (err)
		return err;
	err = dlpc_source_identify(&source, picture);
	if (!err)
		err = dlpc_sequence_add_pages(members->sequence, &source, name, &model);
	dlpc_archive_give_back(archive, &source, false);
	return err;
}

/* @members is the start of a listing, and @base is within the path of one of its files. */
static int add_member(const struct dlpc_members *members, const char *base, bool *picture)
{
	const struct listing *listing = (const struct listing *)members;
	const char *path = base - listing->chosen->folder;
	const struct member *file = (const void *)(path - offsetof(struct member, path));
	char *name;
	int err;

	if (asprintf(&name, "%s/%s", members->origin->path, path) < 0)
		return dlpc_fail(-ENOMEM, "out of memory");
	err = add_images(members, file, name, picture);
	if (err)
		dlpc_set_error("%s: %s", name, dlpc_error());
	free(name);
	return err;
}

static int add_listed(struct listing *listing)
{
	struct dlpc_members *members = &listing->members;
	struct dlpc_tally elsewhere = { 0 };
	int err;

	for (size_t i = 0; i < listing->count; i++) {
		const struct member *file = listing->files[i];

		if (same_folder(file, listing->chosen))
			members->names[members->count++] = base_name(file);
		else if (likeness(file) != LIKE_PREVIEW)
			dlpc_tally_add(&elsewhere, file->path);
	}
	err = dlpc_members_add(members);
	if (!err)
		dlpc_sequence_notify(members->sequence, DLPC_NOTICE_SKIPPED, &elsewhere,
				     "skipped, in another folder than the layers");
	return err;
}

static int open_listing(struct listing *listing, struct dlpc_source *source, const char *path)
{
	struct dlpc_members *members = &listing->members;
	int err;

	err = dlpc_sequence_add_origin(members->sequence, path, source, &members->origin);
	if (err)
		return err;
	err = dlpc_archive_open(source, &members->origin->archive);
	if (err)
		return err;
	err = list_files(listing);
	if (err)
		return err;
	return choose_folder(listing);
}

int dlpc_sequence_add_archive(struct dlpc_sequence *sequence, struct dlpc_source *source,
			      const char *path)
{
	struct listing listing = { .members = { .sequence = sequence, .add = add_member } };
	int err = open_listing(&listing, source, path);

	if (err)
		dlpc_set_error("%s: %s", path, dlpc_error());
	else
		err = add_listed(&listing);
	for (size_t i = 0; i < listing.count; i++)
		free(listing.files[i]);
	free((void *)listing.files);
	free((void *)listing.members.names);
	return err;
}
