// SPDX-License-Identifier: MIT
/* Making entries for the pages of one file. */
#include <errno.h>
#include <string.h>

#include "../base/error.h"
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
	entry->more_pages = true;
	if (!model->path)
		return 0;
	entry->path = strdup(model->path);
	return entry->path ? 0 : dlpc_fail(-ENOMEM, "out of memory");
}

int dlpc_sequence_add_pages(struct dlpc_sequence *sequence, struct dlpc_source *source,
			    const char *name, const struct dlpc_entry *model)
{
	struct new_file file = { .sequence = sequence, .name = name, .model = model };
	struct dlpc_entry *last;
	int err;

	err = dlpc_source_pages(source, sequence->planes == DLPC_PLANES_FRAMES, add_page, &file);
	if (err)
		return err;
	last = &sequence->entries[sequence->count - 1];
	last->more_pages = false;
	if (file.pages == 1)
		last->name[strlen(name)] = '\0';
	return 0;
}
