// SPDX-License-Identifier: MIT
/* Finding one image by the name that a sequence gave it. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "../base/error.h"
#include "entries.h"
#include "layers.h"

bool dlpc_sequence_is_named(const struct dlpc_sequence *sequence, unsigned int index)
{
	const struct dlpc_entry *entry = &sequence->entries[index];

	return entry->kind == DLPC_ENTRY_FILE ||
	       (entry->kind == DLPC_ENTRY_MEMBER && !entry->origin->bytes);
}

static const struct dlpc_entry *find(const struct dlpc_sequence *catalog, const char *name)
{
	for (unsigned int i = 0; i < catalog->count; i++)
		if (!strcmp(catalog->entries[i].name, name))
			return &catalog->entries[i];
	return NULL;
}

static int list_file_of(struct dlpc_sequence *catalog, const char *name)
{
	char *path = strdup(name);
	struct stat st;
	size_t length;
	int err;

	if (!path)
		return dlpc_fail(-ENOMEM, "out of memory");
	for (length = strlen(path); length; length--) {
		if (name[length] && name[length] != '/' && name[length] != '[')
			continue;
		path[length] = '\0';
		if (!stat(path, &st))
			break;
	}
	err = dlpc_sequence_add_path(catalog, length && !S_ISDIR(st.st_mode) ? path : name);
	free(path);
	return err;
}

int dlpc_sequence_add_named(struct dlpc_sequence *sequence, const char *name)
{
	const struct dlpc_entry *model;
	struct dlpc_entry *entry;
	char *label;
	int err = sequence->catalog ? 0 : dlpc_sequence_new(&sequence->catalog);

	if (err)
		return err;
	sequence->catalog->planes = sequence->planes;
	err = find(sequence->catalog, name) ? 0 : list_file_of(sequence->catalog, name);
	if (err)
		return err;
	model = find(sequence->catalog, name);
	if (!model)
		return dlpc_fail(-EINVAL, "%s is not the name of one image", name);
	err = dlpc_sequence_append(sequence, &entry, "%s", name);
	if (err)
		return err;
	label = entry->name;
	*entry = *model;
	entry->name = label;
	entry->path = model->path ? strdup(model->path) : NULL;
	return 0;
}
