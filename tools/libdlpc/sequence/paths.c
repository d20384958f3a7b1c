// SPDX-License-Identifier: MIT
/* Adding files and folders to a sequence. */
#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "../base/error.h"
#include "job.h"
#include "members.h"

/* A file that is in memory, as a pipe is, stays there, and is decoded from there. */
static int keep_bytes(struct dlpc_sequence *sequence, struct dlpc_source *source, const char *path,
		      unsigned int first)
{
	struct dlpc_origin *origin;
	int err = dlpc_sequence_add_origin(sequence, path, source, &origin);

	if (err)
		return err;
	origin->first = first;
	for (unsigned int i = first; i < sequence->count; i++) {
		sequence->entries[i].kind = DLPC_ENTRY_HELD;
		sequence->entries[i].origin = origin;
	}
	return 0;
}

static int add_source(struct dlpc_sequence *sequence, struct dlpc_source *source, const char *path,
		      struct dlpc_origin *folder, bool *picture)
{
	const struct dlpc_entry model = {
		.kind = DLPC_ENTRY_FILE,
		.path = (char *)path,
		.origin = folder,
		.stamp = source->stamp,
	};
	const unsigned int first = sequence->count;
	int err;

	err = dlpc_source_identify(source, picture);
	if (err)
		return err;
	err = dlpc_sequence_add_pages(sequence, source, path, &model);
	if (err)
		return err;
	return source->copy ? keep_bytes(sequence, source, path, first) : 0;
}

static int name_file(int err, const char *path)
{
	return err ? dlpc_fail(err, "%s: %s", path, dlpc_error()) : 0;
}

static int add_file(struct dlpc_sequence *sequence, const char *path)
{
	struct dlpc_source source;
	int err = dlpc_source_open(&source, path);

	if (err)
		return name_file(err, path);
	if (dlpc_head_is_archive(&source.head))
		err = dlpc_sequence_add_archive(sequence, &source, path);
	else
		err = name_file(add_source(sequence, &source, path, NULL, NULL), path);
	dlpc_source_close(&source);
	return err;
}

static int add_member_at(const struct dlpc_members *members, const char *name, const char *path,
			 bool *picture)
{
	struct dlpc_source source;
	struct stat st;
	int err;

	if (!stat(path, &st) && !S_ISREG(st.st_mode)) {
		*picture = false;
		return 0;
	}
	err = dlpc_source_open(&source, path);
	if (err) {
		/* A file that cannot be opened may be a picture; an empty one is not. */
		*picture = err != -EBADMSG;
		return err;
	}
	if (!strcmp(name, DLPC_JOB_CONFIG)) {
		err = dlpc_job_read(members->origin, &source);
		*picture = err;
	} else {
		err = add_source(members->sequence, &source, path, members->origin, picture);
	}
	dlpc_source_close(&source);
	return err;
}

static int add_member(const struct dlpc_members *members, const char *name, bool *picture)
{
	const char *folder = members->origin->path;
	const bool slash = folder[strlen(folder) - 1] == '/';
	char *path;
	int err;

	if (asprintf(&path, "%s%s%s", folder, slash ? "" : "/", name) < 0)
		return dlpc_fail(-ENOMEM, "out of memory");
	err = name_file(add_member_at(members, name, path, picture), path);
	free(path);
	return err;
}

static int add_listed(struct dlpc_sequence *sequence, const char *folder, struct dirent **files,
		      size_t count)
{
	struct dlpc_members members = { .sequence = sequence, .count = count, .add = add_member };
	int err = dlpc_sequence_add_origin(sequence, folder, NULL, &members.origin);

	if (err)
		return err;
	members.names = (const char **)calloc(count + 1, sizeof(*members.names));
	if (!members.names)
		return dlpc_fail(-ENOMEM, "out of memory");
	for (size_t i = 0; i < count; i++)
		members.names[i] = files[i]->d_name;
	err = dlpc_members_add(&members);
	free((void *)members.names);
	return err;
}

static int is_visible(const struct dirent *file)
{
	return file->d_name[0] != '.';
}

static int add_folder(struct dlpc_sequence *sequence, const char *folder)
{
	struct dirent **files;
	int count, err;

	count = scandir(folder, &files, is_visible, NULL);
	if (count < 0)
		return dlpc_fail(-errno, "%s: %s", folder, strerror(errno));
	err = add_listed(sequence, folder, files, count);
	while (count--)
		free(files[count]);
	free((void *)files);
	return err;
}

int dlpc_sequence_add_path(struct dlpc_sequence *sequence, const char *path)
{
	const unsigned int count = sequence->count;
	struct stat st;
	int err;

	if (!stat(path, &st) && S_ISDIR(st.st_mode))
		err = add_folder(sequence, path);
	else
		err = add_file(sequence, path);
	if (err)
		dlpc_sequence_truncate(sequence, count);
	return err;
}
