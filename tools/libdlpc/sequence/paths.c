// SPDX-License-Identifier: MIT
/* Adding a path to a sequence, whatever is there. */
#include <sys/stat.h>

#include "members.h"

static int add_file(struct dlpc_sequence *sequence, const char *path)
{
	struct dlpc_source source;
	int err = dlpc_source_open(&source, path);

	if (err)
		return dlpc_name_file(err, path);
	if (dlpc_head_is_archive(&source.head))
		err = dlpc_sequence_add_folder(sequence, path, &source);
	else
		err = dlpc_name_file(dlpc_sequence_add_source(sequence, &source, path), path);
	dlpc_source_close(&source);
	return err;
}

int dlpc_sequence_add_path(struct dlpc_sequence *sequence, const char *path)
{
	const unsigned int count = sequence->count;
	struct stat st;
	int err;

	if (!stat(path, &st) && S_ISDIR(st.st_mode))
		err = dlpc_sequence_add_folder(sequence, path, NULL);
	else
		err = add_file(sequence, path);
	if (err)
		dlpc_sequence_truncate(sequence, count);
	return err;
}
