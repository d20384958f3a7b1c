// SPDX-License-Identifier: MIT
/* Adding files and folders to a sequence. */
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "../base/error.h"
#include "../base/util.h"
#include "../formats/format.h"
#include "entries.h"

struct new_file {
	struct dlpc_sequence *sequence;
	const char *path;
	unsigned int pages;
};

static int add_page(uint64_t offset, void *data)
{
	struct new_file *file = data;
	struct dlpc_entry *entry;
	int err;

	err = dlpc_sequence_append(file->sequence, &entry, "%s[%u]", file->path, ++file->pages);
	if (err)
		return err;
	entry->kind = DLPC_ENTRY_FILE;
	entry->offset = offset;
	entry->path = strdup(file->path);
	return entry->path ? 0 : dlpc_fail(-ENOMEM, "out of memory");
}

static int add_pages(struct dlpc_sequence *sequence, struct dlpc_source *source, const char *path)
{
	struct new_file file = { .sequence = sequence, .path = path };
	const unsigned int first = sequence->count;
	int err = dlpc_source_pages(source, add_page, &file);

	if (!err && file.pages == 1)
		sequence->entries[first].name[strlen(path)] = '\0';
	/* A pipe cannot be opened again, so its images are kept. */
	for (size_t i = first; !err && source->copy && i < sequence->count; i++) {
		struct dlpc_entry *entry = &sequence->entries[i];

		entry->kind = DLPC_ENTRY_IMAGE;
		err = dlpc_source_decode(source, entry->offset, &entry->image);
	}
	return err;
}

/* @picture is set unless the file's content is nothing like an image's. */
static int add_file(struct dlpc_sequence *sequence, const char *path, bool *picture)
{
	struct dlpc_source source;
	int err = dlpc_source_open(&source, path);

	/* A file that cannot be opened may be a picture; an empty one is not. */
	*picture = err && err != -EBADMSG;
	if (!err) {
		err = dlpc_source_identify(&source, picture);
		if (!err) {
			*picture = true;
			err = add_pages(sequence, &source, path);
		}
		dlpc_source_close(&source);
	}
	return err ? dlpc_fail(err, "%s: %s", path, dlpc_error()) : 0;
}

static bool named_like_image(const char *name)
{
	static const char *const endings[] = {
		".png", ".bmp", ".dib", ".tif", ".tiff", ".pbm",
		".pgm", ".ppm", ".pnm", ".dbi", ".jpg",	 ".jpeg",
	};
	const char *ending = strrchr(name, '.');

	for (size_t i = 0; ending && i < ARRAY_SIZE(endings); i++)
		if (!strcasecmp(ending, endings[i]))
			return true;
	return false;
}

/*
 * Skipping a picture that cannot be read would shift all those after it, so
 * only what is clearly something else is skipped.
 *
 * Return: 0 if added, 1 if skipped, or a negative errno.
 */
static int add_member(struct dlpc_sequence *sequence, const char *folder, const char *name)
{
	const bool slash = folder[strlen(folder) - 1] == '/';
	struct stat st;
	bool picture;
	char *path;
	int ret = 1;

	if (asprintf(&path, "%s%s%s", folder, slash ? "" : "/", name) < 0)
		return dlpc_fail(-ENOMEM, "out of memory");
	if (stat(path, &st) || S_ISREG(st.st_mode)) {
		ret = add_file(sequence, path, &picture);
		if (ret && !picture && !named_like_image(name))
			ret = 1;
	}
	free(path);
	return ret;
}

static int is_visible(const struct dirent *member)
{
	return member->d_name[0] != '.';
}

static int compare_members(const struct dirent **a, const struct dirent **b)
{
	return dlpc_natural_compare((*a)->d_name, (*b)->d_name);
}

static int add_folder(struct dlpc_sequence *sequence, const char *folder)
{
	const unsigned int first = sequence->count;
	struct dlpc_tally skipped = { 0 };
	struct dirent **members;
	int count, ret = 0;

	count = scandir(folder, &members, is_visible, compare_members);
	if (count < 0)
		return dlpc_fail(-errno, "%s: %s", folder, strerror(errno));
	for (int i = 0; ret >= 0 && i < count; i++) {
		ret = add_member(sequence, folder, members[i]->d_name);
		if (ret > 0 && !skipped.count++)
			skipped.first = members[i]->d_name;
	}
	if (ret >= 0 && sequence->count == first)
		ret = dlpc_fail(-ENOENT, "%s: the folder holds no images", folder);
	if (ret >= 0)
		dlpc_sequence_notify(sequence, DLPC_NOTICE_SKIPPED, &skipped,
				     "skipped, not an image");
	while (count--)
		free(members[count]);
	free((void *)members);
	return ret < 0 ? ret : 0;
}

int dlpc_sequence_add_path(struct dlpc_sequence *sequence, const char *path)
{
	const unsigned int count = sequence->count;
	struct stat st;
	bool picture;
	int err;

	if (!stat(path, &st) && S_ISDIR(st.st_mode))
		err = add_folder(sequence, path);
	else
		err = add_file(sequence, path, &picture);
	if (err)
		dlpc_sequence_truncate(sequence, count);
	return err;
}
