// SPDX-License-Identifier: MIT
/*
 * Finding one image by the name that a sequence gave it. The catalog gets the pages
 * of each file that is named, once, and the sequence copies of its entries.
 */
#include <limits.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "../base/number.h"
#include "layers.h"
#include "members.h"

#define STDIN "/dev/stdin"

/**
 * struct known - A path that has been looked at; a node of the sequence's @known
 * @path: the key. That of a folder or ZIP file ends in a slash.
 * @origin: the folder or ZIP file
 * @first: else where the file's pages start in the catalog
 * @pages: and how many they are
 * @text: holds @path
 */
struct known {
	const char *path;
	struct dlpc_origin *origin;
	unsigned int first;
	unsigned int pages;
	char text[];
};

bool dlpc_sequence_is_named(const struct dlpc_sequence *sequence, unsigned int index)
{
	const struct dlpc_entry *entry = &sequence->entries[index];

	if (entry->kind != DLPC_ENTRY_FILE && entry->kind != DLPC_ENTRY_MEMBER)
		return false;
	/* Standard input can be opened again if it is a file, but not by the next program. */
	return strncmp(entry->name, STDIN, strlen(STDIN)) != 0 &&
	       !(entry->origin && entry->origin->bytes);
}

static int by_path(const void *a, const void *b)
{
	return strcmp(((const struct known *)a)->path, ((const struct known *)b)->path);
}

static const struct known *recall(const struct dlpc_sequence *sequence, const char *path)
{
	const struct known key = { .path = path };
	struct known *const *found = (struct known *const *)tfind(&key, &sequence->known, by_path);

	return found ? *found : NULL;
}

static int remember(struct dlpc_sequence *sequence, const struct known *model)
{
	const size_t size = strlen(model->path) + 1;
	struct known *known = malloc(sizeof(*known) + size);

	if (known) {
		*known = *model;
		known->path = memcpy(known->text, model->path, size);
		if (tsearch(known, &sequence->known, by_path))
			return 0;
	}
	free(known);
	return dlpc_fail(-ENOMEM, "out of memory");
}

static int open_zip(struct dlpc_sequence *catalog, const char *path, struct dlpc_origin **origin)
{
	struct dlpc_source source;
	int err = dlpc_source_open(&source, path);

	if (err)
		return dlpc_name_file(err, path);
	if (dlpc_head_is_archive(&source.head))
		err = dlpc_sequence_open_folder(catalog, path, &source, origin);
	else
		err = dlpc_fail(-ENOTDIR, "%s is neither a folder nor a ZIP file", path);
	dlpc_source_close(&source);
	return err;
}

/* Opens what the first @length bytes of @name lead to, which are none or end in a slash. */
static int find_origin(struct dlpc_sequence *sequence, const char *name, size_t length, bool zip,
		       struct dlpc_origin **origin)
{
	char key[PATH_MAX], path[PATH_MAX];
	const struct known *known;
	int err;

	snprintf(key, sizeof(key), "%.*s%s", (int)length, name, length ? "" : "./");
	known = recall(sequence, key);
	if (known) {
		*origin = known->origin;
		return 0;
	}
	snprintf(path, sizeof(path), "%.*s", (int)strlen(key) - zip, key);
	if (zip)
		err = open_zip(sequence->catalog, path, origin);
	else
		err = dlpc_sequence_open_folder(sequence->catalog, path, NULL, origin);
	return err ? err : remember(sequence, &(struct known){ .path = key, .origin = *origin });
}

/* Return: how much of the first @length bytes of @name is folders, with the last slash. */
static size_t folders_in(const char *name, size_t length)
{
	const char *slash = memrchr(name, '/', length);

	return slash ? slash + 1 - name : 0;
}

/* Return: how much of @name is the ZIP file or folder that has it, and perhaps its job. */
static size_t find_holder(const char *name, bool *zip)
{
	const size_t folders = folders_in(name, strlen(name));
	const size_t above = folders ? folders_in(name, folders - 1) : 0;
	char path[PATH_MAX];
	struct stat st;

	*zip = false;
	for (size_t length = folders; length > 1; length = folders_in(name, length - 1)) {
		snprintf(path, sizeof(path), "%.*s", (int)length - 1, name);
		if (stat(path, &st))
			continue;
		*zip = !S_ISDIR(st.st_mode);
		if (*zip)
			return length;
		break;
	}
	return strncmp(name + above, DLPC_SLICED_UVJ_FOLDER, strlen(DLPC_SLICED_UVJ_FOLDER)) != 0 ?
		       folders :
		       above;
}

static void mark_layer(struct dlpc_entry *entry, const struct dlpc_sliced *job, const char *path)
{
	const struct dlpc_sliced_layer *layer = dlpc_sliced_find(job, path);

	if (layer) {
		entry->of_job = true;
		entry->layer = layer - job->layers;
	}
}

static int list_pages(struct dlpc_sequence *sequence, const char *name, struct known *file)
{
	struct dlpc_sequence *catalog = sequence->catalog;
	struct dlpc_origin *origin;
	bool zip, picture;
	const size_t holder = find_holder(name, &zip);
	int err = find_origin(sequence, name, holder, zip, &origin);

	if (err)
		return err;
	*file = (struct known){ .path = name, .first = catalog->count };
	err = dlpc_sequence_add_member(catalog, origin, name + holder, &picture);
	if (err)
		return err;
	file->pages = catalog->count - file->first;
	if (!file->pages)
		return dlpc_fail(-EINVAL, "%s is not an image file", name);
	if (origin->job)
		mark_layer(&catalog->entries[file->first], origin->job, name + holder);
	return remember(sequence, file);
}

static int find_file(struct dlpc_sequence *sequence, const char *name, struct known *file)
{
	const struct known *known = recall(sequence, name);

	if (known && known->pages) {
		*file = *known;
		return 0;
	}
	return list_pages(sequence, name, file);
}

/* Return: the page that "[2]" at the end of @name asks for, which is cut off; or 0. */
static unsigned int cut_page(char *name)
{
	char *bracket = strrchr(name, '[');
	const char *rest = bracket ? bracket + 1 : "";
	uint32_t page;

	if (!bracket || dlpc_scan_whole(&rest, 10, 1, DLPC_SEQUENCE_MAX_ENTRIES, &page) ||
	    strcmp(rest, "]") != 0)
		return 0;
	*bracket = '\0';
	return page;
}

static int find_entry(struct dlpc_sequence *sequence, const char *name, unsigned int *index)
{
	char path[PATH_MAX];
	struct known file;
	unsigned int page;
	int err;

	if (snprintf(path, sizeof(path), "%s", name) >= PATH_MAX)
		return dlpc_fail(-ENAMETOOLONG, "an image's name is limited to %u bytes", PATH_MAX);
	page = cut_page(path);
	err = find_file(sequence, path, &file);
	/* The brackets may be part of the file's own name. */
	if (err == -ENOENT && page) {
		page = 0;
		err = find_file(sequence, name, &file);
	}
	if (err)
		return err;
	if (page ? page > file.pages : file.pages > 1)
		return dlpc_fail(-EINVAL, "%s has %u pages; name one of them, as in %s[%u]", path,
				 file.pages, path, file.pages);
	*index = file.first + (page ? page - 1 : 0);
	return 0;
}

static int append_copy(struct dlpc_sequence *sequence, const char *name, struct dlpc_entry model)
{
	struct dlpc_entry *entry;
	int err;

	if (model.path) {
		model.path = strdup(model.path);
		if (!model.path)
			return dlpc_fail(-ENOMEM, "out of memory");
	}
	err = dlpc_sequence_append(sequence, &entry, "%s", name);
	if (err) {
		free(model.path);
		return err;
	}
	model.name = entry->name;
	*entry = model;
	return 0;
}

int dlpc_sequence_add_named(struct dlpc_sequence *sequence, const char *name)
{
	unsigned int index;
	int err = sequence->catalog ? 0 : dlpc_sequence_new(&sequence->catalog);

	if (err)
		return err;
	sequence->catalog->planes = sequence->planes;
	dlpc_sequence_on_stop(sequence->catalog, sequence->stop, sequence->stop_data);
	err = find_entry(sequence, name, &index);
	return err ? err : append_copy(sequence, name, sequence->catalog->entries[index]);
}
