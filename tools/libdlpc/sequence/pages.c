// SPDX-License-Identifier: MIT
/* Making entries for the pages of one file, on disk or in a ZIP file. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "members.h"

struct new_file {
	struct dlpc_sequence *sequence;
	const char *name;
	const struct dlpc_entry *model;
	unsigned int pages;
};

static int add_page(const struct dlpc_page *page, void *data)
{
	struct new_file *file = data;
	const struct dlpc_entry *model = file->model;
	struct dlpc_entry *entry;
	int err;

	err = dlpc_sequence_append(file->sequence, &entry, "%s[%u]", file->name, ++file->pages);
	if (err)
		return err;
	entry->kind = model->kind;
	entry->origin = model->origin;
	entry->member = model->member;
	entry->page = *page;
	entry->stamp = model->stamp;
	entry->of_stack = true;
	entry->more_pages = true;
	if (!model->path)
		return 0;
	entry->path = strdup(model->path);
	return entry->path ? 0 : dlpc_fail(-ENOMEM, "out of memory");
}

/* Only the format of @source is used if that has no pages. The path of @model is copied. */
static int add_pages(struct dlpc_sequence *sequence, struct dlpc_source *source, const char *name,
		     const struct dlpc_entry *model)
{
	struct new_file file = { .sequence = sequence, .name = name, .model = model };
	struct dlpc_entry *last;
	int err;

	err = dlpc_source_pages(source, sequence->planes == DLPC_PLANES_FRAMES, add_page, &file);
	if (err)
		return err;
	last = &sequence->entries[sequence->count - 1];
	last->more_pages = false;
	if (file.pages == 1) {
		last->name[strlen(name)] = '\0';
		last->of_stack = false;
	}
	return 0;
}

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
	err = add_pages(sequence, source, path, &model);
	if (err)
		return err;
	return source->copy ? keep_bytes(sequence, source, path, first) : 0;
}

int dlpc_sequence_add_source(struct dlpc_sequence *sequence, struct dlpc_source *source,
			     const char *path)
{
	return add_source(sequence, source, path, NULL, NULL);
}

static int add_from_disk(struct dlpc_sequence *sequence, struct dlpc_origin *origin,
			 const char *name, bool *picture)
{
	struct dlpc_source source;
	struct stat st;
	int err;

	if (!stat(name, &st) && !S_ISREG(st.st_mode)) {
		*picture = false;
		return 0;
	}
	err = dlpc_source_open(&source, name);
	if (err) {
		/* A file that cannot be opened may be a picture; an empty one is not. */
		*picture = err != -EBADMSG;
		return err;
	}
	err = add_source(sequence, &source, name, origin, picture);
	dlpc_source_close(&source);
	return err;
}

/* Most members have one page, and need not be unpacked to know it. */
static int add_from_archive(struct dlpc_sequence *sequence, struct dlpc_origin *origin,
			    const char *path, const char *name, bool *picture)
{
	const struct dlpc_file *file = dlpc_folder_find(origin->folder, path);
	struct dlpc_entry model = { .kind = DLPC_ENTRY_MEMBER, .origin = origin };
	struct dlpc_source source = { 0 };
	int err;

	if (!file)
		return dlpc_fail(-ENOENT, "the ZIP file has no such entry");
	model.member = file->member;
	err = dlpc_archive_peek(origin->folder->archive, file->member, &source.head);
	if (err)
		return err;
	err = dlpc_source_identify(&source, picture);
	if (err)
		return err;
	if (!source.format->pages)
		return add_pages(sequence, &source, name, &model);

	err = dlpc_archive_unpack(origin->folder->archive, file->member, &source);
	if (err)
		return err;
	err = dlpc_source_identify(&source, picture);
	if (!err)
		err = add_pages(sequence, &source, name, &model);
	dlpc_source_close(&source);
	return err;
}

int dlpc_sequence_add_member(struct dlpc_sequence *sequence, struct dlpc_origin *origin,
			     const char *path, bool *picture)
{
	char *name;
	int err;

	*picture = true;
	err = dlpc_sequence_check_stop(sequence, NULL);
	if (err)
		return err;
	err = dlpc_folder_join(origin->folder, path, &name);
	if (err)
		return err;
	if (origin->folder->archive)
		err = add_from_archive(sequence, origin, path, name, picture);
	else
		err = add_from_disk(sequence, origin, name, picture);
	err = dlpc_name_file(err, name);
	free(name);
	return err;
}
