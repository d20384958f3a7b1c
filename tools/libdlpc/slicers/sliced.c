// SPDX-License-Identifier: MIT
/* Telling which kind of print job a folder is, if any. */
#include <stdlib.h>
#include <string.h>

#include "../base/util.h"
#include "list.h"

bool dlpc_sliced_is_description(const char *name)
{
	static const char *const names[] = {
		"config.ini",	 "config.json", "plate.json", "profile.json",
		"override.json", "slicer.json", "slice.conf", DLPC_SLICED_OWN_PLAN,
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (!strcmp(name, names[i]))
			return true;
	return dlpc_name_ends_in(name, ".gcode");
}

/*
 * A job that was unpacked and zipped again lies in a subfolder.
 *
 * Return: of the descriptions whose subfolders are at least @least bytes long, one in
 * the subfolder that the others are in or below; or NULL.
 */
static const struct dlpc_file *find_root(const struct dlpc_folder *folder, size_t least)
{
	const struct dlpc_file *top = NULL;

	for (size_t i = 0; i < folder->count; i++) {
		const struct dlpc_file *file = folder->files[i];

		if (file->folder >= least && dlpc_sliced_is_description(dlpc_file_name(file)) &&
		    (!top || file->folder < top->folder))
			top = file;
	}
	for (size_t i = 0; top && i < folder->count; i++) {
		const struct dlpc_file *file = folder->files[i];

		if (file->folder >= least && dlpc_sliced_is_description(dlpc_file_name(file)) &&
		    strncmp(file->path, top->path, top->folder) != 0)
			return NULL;
	}
	return top;
}

static int read_own_plan(struct dlpc_reader *reader)
{
	if (!dlpc_reader_find(reader, DLPC_SLICED_OWN_PLAN))
		return 0;
	reader->job->needs_plan = true;
	return dlpc_fail(-ENOTSUP, DLPC_SLICED_OWN_PLAN
			 " may repeat pictures and give a layer several, and is not followed");
}

static int read_list(struct dlpc_reader *reader)
{
	static int (*const readers[])(struct dlpc_reader *reader) = {
		read_own_plan, dlpc_read_nanodlp, dlpc_read_uvj, dlpc_read_prusa, dlpc_read_gcode,
	};
	int ret = 0, err;

	for (size_t i = 0; !ret && i < ARRAY_SIZE(readers); i++)
		ret = readers[i](reader);
	if (ret <= 0 || !reader->job->count)
		return ret;
	err = dlpc_list_finish(reader);
	return err ? err : ret;
}

static int read_at(const struct dlpc_folder *folder, const struct dlpc_file *top,
		   struct dlpc_sliced **job)
{
	struct dlpc_reader reader = { .folder = folder };
	int ret;

	reader.job = calloc(1, sizeof(*reader.job));
	if (!reader.job)
		return dlpc_fail(-ENOMEM, "out of memory");
	reader.job->root = strndup(top->path, top->folder);
	ret = reader.job->root ? read_list(&reader) : dlpc_fail(-ENOMEM, "out of memory");
	if (!ret || ret == -ENOMEM) {
		dlpc_sliced_free(reader.job);
		return ret;
	}
	if (ret < 0) {
		dlpc_reader_drop_layers(reader.job);
		dlpc_reader_doubt(&reader, ret == -ENOTSUP ? ret : -EBADMSG);
	}
	*job = reader.job;
	return 0;
}

int dlpc_sliced_read(const struct dlpc_folder *folder, struct dlpc_sliced **job)
{
	const struct dlpc_file *top = find_root(folder, 0);
	int err;

	*job = NULL;
	err = top ? read_at(folder, top, job) : 0;
	if (err || !top || *job)
		return err;
	/* What lies beside a job's folder may be another program's config.json. */
	top = find_root(folder, top->folder + 1);
	return top ? read_at(folder, top, job) : 0;
}

void dlpc_sliced_free(struct dlpc_sliced *job)
{
	if (!job)
		return;
	dlpc_reader_drop_layers(job);
	free((void *)job->by_image);
	free(job->layers);
	free(job->root);
	free(job);
}
