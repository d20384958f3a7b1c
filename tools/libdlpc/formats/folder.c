// SPDX-License-Identifier: MIT
/* Listing and opening the files of a folder or a ZIP file. */
#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "../base/error.h"
#include "folder.h"

#define MACOS_METADATA "__MACOSX/"

static bool is_hidden(const char *path)
{
	return path[0] == '.' || strstr(path, "/.") || strstr(path, MACOS_METADATA);
}

static int list_file(struct dlpc_folder *folder, unsigned int member, const char *path)
{
	struct dlpc_file *file;

	if (!strncmp(path, "./", 2))
		path += 2;
	file = malloc(sizeof(*file) + strlen(path) + 1);
	if (!file)
		return dlpc_fail(-ENOMEM, "out of memory");
	*file = (struct dlpc_file){ .member = member };
	for (size_t i = 0; i == 0 || path[i - 1]; i++) {
		file->path[i] = (char)(folder->archive && path[i] == '\\' ? '/' : path[i]);
		if (file->path[i] == '/')
			file->folder = i + 1;
	}
	if (*dlpc_file_name(file) && !is_hidden(file->path))
		folder->files[folder->count++] = file;
	else
		free(file);
	return 0;
}

static int make_room(struct dlpc_folder *folder, size_t count)
{
	folder->files = (struct dlpc_file **)calloc(count + 1, sizeof(struct dlpc_file *));
	return folder->files ? 0 : dlpc_fail(-ENOMEM, "out of memory");
}

static int list_archive(struct dlpc_folder *folder, struct dlpc_source *zip)
{
	unsigned int count = 0;
	int err = dlpc_archive_open(zip, &folder->archive);

	if (err)
		return err;
	while (dlpc_archive_name(folder->archive, count))
		count++;
	err = make_room(folder, count);
	for (unsigned int i = 0; !err && i < count; i++)
		err = list_file(folder, i, dlpc_archive_name(folder->archive, i));
	return err;
}

static int list_disk(struct dlpc_folder *folder)
{
	struct dirent **found;
	const int count = scandir(folder->path, &found, NULL, NULL);
	int err;

	if (count < 0)
		return dlpc_fail(errno ? -errno : -EIO, "%s", strerror(errno));
	err = make_room(folder, count);
	for (int i = 0; i < count; i++) {
		if (!err)
			err = list_file(folder, 0, found[i]->d_name);
		free(found[i]);
	}
	free((void *)found);
	return err;
}

static int by_path(const void *a, const void *b)
{
	return strcmp((*(struct dlpc_file *const *)a)->path, (*(struct dlpc_file *const *)b)->path);
}

static int list(struct dlpc_folder *folder, const char *path, struct dlpc_source *zip)
{
	int err;

	folder->path = strdup(path);
	if (!folder->path)
		return dlpc_fail(-ENOMEM, "out of memory");
	err = zip ? list_archive(folder, zip) : list_disk(folder);
	if (err)
		return err;
	qsort((void *)folder->files, folder->count, sizeof(struct dlpc_file *), by_path);
	for (size_t i = 1; i < folder->count; i++)
		if (!strcmp(folder->files[i - 1]->path, folder->files[i]->path))
			return dlpc_fail(-EBADMSG, "the ZIP file has two entries called %s",
					 folder->files[i]->path);
	return 0;
}

int dlpc_folder_open(const char *path, struct dlpc_source *zip, struct dlpc_folder **folder)
{
	struct dlpc_folder *made = calloc(1, sizeof(*made));
	int err;

	if (!made)
		return dlpc_fail(-ENOMEM, "out of memory");
	err = list(made, path, zip);
	if (err)
		dlpc_folder_close(made);
	else
		*folder = made;
	return err;
}

void dlpc_folder_close(struct dlpc_folder *folder)
{
	if (!folder)
		return;
	for (size_t i = 0; i < folder->count; i++)
		free(folder->files[i]);
	free((void *)folder->files);
	dlpc_archive_close(folder->archive);
	free(folder->path);
	free(folder);
}

static int has_path(const void *path, const void *file)
{
	return strcmp(path, (*(struct dlpc_file *const *)file)->path);
}

const struct dlpc_file *dlpc_folder_find(const struct dlpc_folder *folder, const char *path)
{
	struct dlpc_file *const *found =
		(struct dlpc_file *const *)bsearch(path, (const void *)folder->files, folder->count,
						   sizeof(struct dlpc_file *), has_path);

	return found ? *found : NULL;
}

bool dlpc_folder_has(const struct dlpc_folder *folder, const char *path)
{
	char joined[PATH_MAX];
	struct stat st;

	if (folder->archive)
		return dlpc_folder_find(folder, path);
	return !is_hidden(path) &&
	       snprintf(joined, sizeof(joined), "%s/%s", folder->path, path) < PATH_MAX &&
	       !stat(joined, &st) && S_ISREG(st.st_mode);
}

int dlpc_folder_join(const struct dlpc_folder *folder, const char *path, char **joined)
{
	const bool slash = folder->path[strlen(folder->path) - 1] == '/';

	if (asprintf(joined, "%s%s%s", folder->path, slash ? "" : "/", path) < 0)
		return dlpc_fail(-ENOMEM, "out of memory");
	return 0;
}

int dlpc_folder_open_file(const struct dlpc_folder *folder, const char *path,
			  struct dlpc_source *source)
{
	const struct dlpc_file *file = dlpc_folder_find(folder, path);
	char *joined;
	int err;

	if (folder->archive)
		return file ? dlpc_archive_unpack(folder->archive, file->member, source) :
			      dlpc_fail(-ENOENT, "the ZIP file has no such entry");
	err = dlpc_folder_join(folder, path, &joined);
	if (err)
		return err;
	err = dlpc_source_open(source, joined);
	free(joined);
	return err;
}
