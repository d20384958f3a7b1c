/* SPDX-License-Identifier: MIT */
/* The files in a folder, be it on disk or a ZIP file, and what their names tell. */
#ifndef LIBDLPC_FORMATS_FOLDER_H
#define LIBDLPC_FORMATS_FOLDER_H

#include <string.h>

#include "archive.h"

/**
 * struct dlpc_file - One name in a folder
 * @member: its number in the ZIP file
 * @folder: the length of the subfolders in @path
 * @path: with slashes, though some programs on Windows write backslashes
 */
struct dlpc_file {
	unsigned int member;
	size_t folder;
	char path[];
};

/**
 * struct dlpc_folder - An open folder
 * @path: as it was given
 * @archive: the ZIP file, or NULL
 * @files: those that are not hidden, in the order of strcmp(). A ZIP file has those
 *	   of its subfolders here, and a folder on disk the subfolders themselves.
 * @count: how many
 */
struct dlpc_folder {
	char *path;
	struct dlpc_archive *archive;
	struct dlpc_file **files;
	size_t count;
};

static inline const char *dlpc_file_name(const struct dlpc_file *file)
{
	return file->path + file->folder;
}

static inline bool dlpc_file_is_beside(const struct dlpc_file *a, const struct dlpc_file *b)
{
	return a->folder == b->folder && !strncmp(a->path, b->path, a->folder);
}

/**
 * dlpc_folder_open() - List a folder or a ZIP file
 * @path: where it is
 * @zip: the open ZIP file, as for dlpc_archive_open(); NULL for a folder on disk
 * @folder: receives it, for dlpc_folder_close()
 *
 * Return: 0 or a negative errno. No message here names the folder.
 */
int dlpc_folder_open(const char *path, struct dlpc_source *zip, struct dlpc_folder **folder);

/**
 * dlpc_folder_close() - Release a folder
 * @folder: the folder, or NULL
 */
void dlpc_folder_close(struct dlpc_folder *folder);

/**
 * dlpc_folder_find() - Look a path up among a folder's files
 * @folder: the folder
 * @path: within it
 *
 * Return: the file, or NULL.
 */
const struct dlpc_file *dlpc_folder_find(const struct dlpc_folder *folder, const char *path);

/**
 * dlpc_folder_has() - Tell whether a file is in a folder or below it
 * @folder: the folder
 * @path: within it
 *
 * Return: true if it is there, is a regular file and is not hidden.
 */
bool dlpc_folder_has(const struct dlpc_folder *folder, const char *path);

/**
 * dlpc_folder_join() - Put a folder's path before that of a file
 * @folder: the folder
 * @path: within it
 * @joined: receives both, for free()
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_folder_join(const struct dlpc_folder *folder, const char *path, char **joined);

/**
 * dlpc_folder_open_file() - Open a file in a folder or below it
 * @folder: the folder
 * @path: within it
 * @source: filled in, for dlpc_source_close()
 *
 * Return: 0 or a negative errno.
 */
int dlpc_folder_open_file(const struct dlpc_folder *folder, const char *path,
			  struct dlpc_source *source);

/* Whether a name has this ending, such as ".png", in any case. */
bool dlpc_name_ends_in(const char *name, const char *ending);

/* Whether a name ends like an image file's. */
bool dlpc_name_is_image(const char *name);

/* Whether a path has a word such as "thumbnail". */
bool dlpc_name_is_preview(const char *name);

/* Whether it is NanoDLP's view of the model, if the layers' names are bare numbers. */
bool dlpc_name_is_model_view(const char *name);

/* Whether it is an image's name with a number in it, and no preview's. */
bool dlpc_name_is_layer(const char *name);

/**
 * dlpc_name_number() - Find the number just before a name's ending, as in part0012.png
 * @name: the name
 * @number: receives it
 *
 * Return: where in @name its digits start, or NULL if there are none. Of a very
 * long number only the last digits count.
 */
const char *dlpc_name_number(const char *name, uint64_t *number);

#endif
