// SPDX-License-Identifier: MIT
/* Adding a print job's layers as its own list has them. */
#include <string.h>

#include "members.h"

static int add_layer(struct dlpc_sequence *sequence, struct dlpc_origin *origin, unsigned int layer)
{
	const char *image = origin->job->layers[layer].image;
	const unsigned int index = sequence->count;
	bool picture;
	int err = dlpc_sequence_add_member(sequence, origin, image, &picture);

	if (err)
		return err;
	if (sequence->count != index + 1)
		return dlpc_fail(-EBADMSG, "%s: %s has %u images where a layer is one",
				 origin->path, image, sequence->count - index);
	sequence->entries[index].of_job = true;
	sequence->entries[index].layer = layer;
	return 0;
}

static bool is_used(const struct dlpc_sliced *job, const struct dlpc_file *file)
{
	const size_t length = strlen(file->path);
	const char *first = job->layers[0].image;

	return file->path == job->mask || dlpc_sliced_find(job, file->path) ||
	       dlpc_sliced_is_description(dlpc_file_name(file)) ||
	       (!strncmp(first, file->path, length) && first[length] == '/');
}

static void tell_what_is_left(const struct dlpc_sequence *sequence,
			      const struct dlpc_origin *origin)
{
	struct dlpc_tally others = { 0 }, previews = { 0 }, unlisted = { 0 };
	const struct dlpc_sliced *job = origin->job;

	for (size_t i = 0; i < origin->folder->count; i++) {
		const struct dlpc_file *file = origin->folder->files[i];
		const char *name = dlpc_file_name(file);
		const bool preview = dlpc_name_is_preview(name) || dlpc_name_is_model_view(name);

		if (is_used(job, file))
			continue;
		/* As where names give the order, a subfolder of previews goes without saying. */
		if (file->folder > strlen(job->root) && dlpc_name_is_preview(file->path))
			continue;
		if (!dlpc_name_is_image(name))
			dlpc_tally_add(&others, file->path);
		else
			dlpc_tally_add(preview ? &previews : &unlisted, file->path);
	}
	dlpc_sequence_notify_skipped(sequence, &others, &previews);
	dlpc_sequence_notify(sequence, DLPC_NOTICE_SKIPPED, &unlisted,
			     "skipped, not among the job's layers");
}

int dlpc_sequence_add_by_list(struct dlpc_sequence *sequence, struct dlpc_origin *origin)
{
	const struct dlpc_sliced *job = origin->job;

	if (*job->hole)
		return dlpc_fail(-EBADMSG, "%s: %s; export the job again", origin->path, job->hole);
	for (unsigned int layer = 0; layer < job->held; layer++) {
		const int err = add_layer(sequence, origin, layer);

		if (err)
			return err;
	}
	tell_what_is_left(sequence, origin);
	return 0;
}
