// SPDX-License-Identifier: MIT
/* Adding a folder or ZIP file to a sequence: as a print job, or by its files' names. */
#include <stdlib.h>
#include <string.h>

#include "members.h"

/* How likely a file is to be a layer, by its name. */
enum likeness {
	LIKE_PREVIEW,
	LIKE_ANY_FILE,
	LIKE_IMAGE,
	LIKE_LAYER,
};

static enum likeness likeness(const struct dlpc_file *file)
{
	if (dlpc_name_is_preview(file->path))
		return LIKE_PREVIEW;
	if (dlpc_name_is_layer(dlpc_file_name(file)))
		return LIKE_LAYER;
	return dlpc_name_is_image(dlpc_file_name(file)) ? LIKE_IMAGE : LIKE_ANY_FILE;
}

static int depth(const struct dlpc_file *file)
{
	int slashes = 0;

	for (size_t i = 0; i < file->folder; i++)
		slashes += file->path[i] == '/';
	return slashes;
}

/* Return: above 0 if @a is the better evidence of where the layers are. */
static int compare_claims(const struct dlpc_file *a, const struct dlpc_file *b)
{
	const int order = (int)likeness(a) - (int)likeness(b);

	return order ? order : depth(b) - depth(a);
}

static int choose_folder(const struct dlpc_folder *folder, const struct dlpc_file **chosen)
{
	const struct dlpc_file *best = NULL, *rival = NULL;

	for (size_t i = 0; i < folder->count; i++) {
		const struct dlpc_file *file = folder->files[i];
		const int order = best ? compare_claims(file, best) : 1;

		if (order > 0) {
			best = file;
			rival = NULL;
		} else if (!order && !rival && !dlpc_file_is_beside(file, best)) {
			rival = file;
		}
	}
	if (rival && likeness(best) >= LIKE_IMAGE)
		return dlpc_fail(-EINVAL,
				 "it has images in both %.*s and %.*s; unpack it and name the folders",
				 (int)best->folder, best->path, (int)rival->folder, rival->path);
	*chosen = best;
	return 0;
}

/* A preview alone is shown, unless it is that of layers which cannot be read. */
static bool has_only_previews(const struct dlpc_folder *folder)
{
	for (size_t i = 0; i < folder->count; i++) {
		const struct dlpc_file *file = folder->files[i];

		if (likeness(file) >= LIKE_IMAGE && !dlpc_name_is_model_view(dlpc_file_name(file)))
			return false;
	}
	return true;
}

static int explain_no_images(const struct dlpc_origin *origin)
{
	const struct dlpc_sliced *job = origin->job;
	char message[DLPC_ERROR_SIZE];

	snprintf(message, sizeof(message), "%s", dlpc_error());
	if (dlpc_folder_refuse_foreign(origin->folder))
		return dlpc_name_file(-ENOENT, origin->path);
	if (job && job->needs_plan)
		return dlpc_origin_refuse_pictures(origin);
	if (job && job->remark_count)
		return dlpc_fail(-ENOENT, "%s; %s", message, job->remarks[0]);
	return dlpc_fail(-ENOENT, "%s", message);
}

static int add_unlisted(struct dlpc_sequence *sequence, struct dlpc_origin *origin)
{
	const struct dlpc_sliced *job = origin->job;
	const struct dlpc_file *chosen;
	int err = dlpc_name_file(choose_folder(origin->folder, &chosen), origin->path);

	if (err)
		return err;
	err = dlpc_sequence_add_by_name(sequence, origin, chosen);
	if (err)
		return err == -ENOENT && sequence->count == origin->first ?
			       explain_no_images(origin) :
			       err;
	if (has_only_previews(origin->folder) &&
	    dlpc_name_is_image(sequence->entries[origin->first].name) &&
	    dlpc_folder_refuse_foreign(origin->folder))
		return dlpc_name_file(-ENOTSUP, origin->path);
	if (!job || !chosen || chosen->folder != strlen(job->root) ||
	    strncmp(chosen->path, job->root, chosen->folder) != 0)
		return 0;
	for (unsigned int i = origin->first; i < sequence->count; i++) {
		sequence->entries[i].of_job = true;
		sequence->entries[i].layer = i - origin->first;
	}
	return 0;
}

static void tell_of_job(const struct dlpc_sequence *sequence, const struct dlpc_origin *origin)
{
	const struct dlpc_tally tally = { .count = 1, .first = origin->path };
	const unsigned int held = sequence->count - origin->first;
	struct dlpc_sliced *job = origin->job;
	char text[DLPC_SLICED_TEXT_SIZE];

	for (unsigned int i = 0; i < job->remark_count; i++)
		dlpc_sequence_notify(sequence, DLPC_NOTICE_JOB, &tally, job->remarks[i]);
	if (!job->stated || job->stated == held)
		return;
	snprintf(text, sizeof(text), "its %s counts %u layers, but it holds %u", job->list,
		 job->stated, held);
	if (held < job->stated)
		dlpc_sliced_set_untimed(job, dlpc_fail(-EBADMSG, "%s", text));
	dlpc_sequence_notify(sequence, DLPC_NOTICE_COUNT, &tally, text);
}

static int read_mask(struct dlpc_origin *origin)
{
	const char *path = origin->job->mask;
	struct dlpc_source source;
	int err = dlpc_folder_open_file(origin->folder, path, &source);

	if (err)
		return dlpc_name_file(err, path);
	err = dlpc_source_decode_only(&source, &(struct dlpc_reading){ 0 }, &origin->mask);
	dlpc_source_close(&source);
	if (!err)
		dlpc_image_to_gray(origin->mask);
	return dlpc_name_file(err, path);
}

static int open_folder(struct dlpc_origin *origin, struct dlpc_source *zip)
{
	int err = dlpc_folder_open(origin->path, zip, &origin->folder);

	if (err)
		return err;
	err = dlpc_sliced_read(origin->folder, &origin->job);
	if (err)
		return err;
	return origin->job && origin->job->mask ? read_mask(origin) : 0;
}

int dlpc_sequence_open_folder(struct dlpc_sequence *sequence, const char *path,
			      struct dlpc_source *zip, struct dlpc_origin **origin)
{
	int err = dlpc_sequence_add_origin(sequence, path, zip, origin);

	return err ? err : dlpc_name_file(open_folder(*origin, zip), path);
}

int dlpc_sequence_add_folder(struct dlpc_sequence *sequence, const char *path,
			     struct dlpc_source *zip)
{
	struct dlpc_origin *origin;
	int err = dlpc_sequence_open_folder(sequence, path, zip, &origin);

	if (err)
		return err;
	if (origin->job && origin->job->count)
		err = dlpc_sequence_add_by_list(sequence, origin);
	else
		err = add_unlisted(sequence, origin);
	if (!err && origin->job)
		tell_of_job(sequence, origin);
	return err;
}
