/* SPDX-License-Identifier: MIT */
/*
 * What adding a file, a folder and a ZIP file to a sequence have in common. Each
 * call returns 0 or a negative errno, with what was added until then left in place.
 */
#ifndef LIBDLPC_SEQUENCE_MEMBERS_H
#define LIBDLPC_SEQUENCE_MEMBERS_H

#include "../base/error.h"
#include "entries.h"

/**
 * dlpc_sequence_add_source() - Append an entry for each page of a file that is no ZIP file
 * @sequence: the sequence
 * @source: the open file; one that is in memory gives that up
 * @path: where it is
 *
 * Return: see above. The message does not name the file.
 */
int dlpc_sequence_add_source(struct dlpc_sequence *sequence, struct dlpc_source *source,
			     const char *path);

/**
 * dlpc_sequence_add_member() - Append an entry for each page of a folder's file
 * @sequence: the sequence
 * @origin: the folder or ZIP file
 * @path: within it
 * @picture: set to false if the file's content is nothing like an image's
 *
 * Return: see above.
 */
int dlpc_sequence_add_member(struct dlpc_sequence *sequence, struct dlpc_origin *origin,
			     const char *path, bool *picture);

/**
 * dlpc_sequence_add_by_name() - Append a subfolder's images in the order of their names
 * @sequence: the sequence
 * @origin: the folder or ZIP file
 * @within: any file in that subfolder, or NULL if there are no files
 *
 * Return: see above; -ENOENT if there are no images.
 */
int dlpc_sequence_add_by_name(struct dlpc_sequence *sequence, struct dlpc_origin *origin,
			      const struct dlpc_file *within);

/**
 * dlpc_sequence_add_by_list() - Append a print job's layers in the order of its list
 * @sequence: the sequence
 * @origin: has a job with such a list
 *
 * Return: see above; -EBADMSG if a layer is missing before the last.
 */
int dlpc_sequence_add_by_list(struct dlpc_sequence *sequence, struct dlpc_origin *origin);

/**
 * dlpc_sequence_open_folder() - Add an origin for a folder or ZIP file, and read its job
 * @sequence: the sequence
 * @path: where it is
 * @zip: the open ZIP file, which gives up its stream and its memory; or NULL
 * @origin: receives the origin
 *
 * Return: see above.
 */
int dlpc_sequence_open_folder(struct dlpc_sequence *sequence, const char *path,
			      struct dlpc_source *zip, struct dlpc_origin **origin);

/**
 * dlpc_sequence_add_folder() - Append the images of a folder or ZIP file
 * @sequence: the sequence
 * @path: as for dlpc_sequence_open_folder()
 * @zip: likewise
 *
 * Return: see above.
 */
int dlpc_sequence_add_folder(struct dlpc_sequence *sequence, const char *path,
			     struct dlpc_source *zip);

/**
 * dlpc_folder_refuse_foreign() - Say what a folder's layers are, if they are no images
 * @folder: has no image that is named like a layer
 *
 * Return: -ENOTSUP with a message that names their format, or 0 if there are none.
 */
int dlpc_folder_refuse_foreign(const struct dlpc_folder *folder);

/* Fails with -ENOTSUP, for a job whose pictures alone are not the job. */
int dlpc_origin_refuse_pictures(const struct dlpc_origin *origin);

/* Sends the notices of the files that were left out of a folder. */
void dlpc_sequence_notify_skipped(const struct dlpc_sequence *sequence,
				  const struct dlpc_tally *others,
				  const struct dlpc_tally *previews);

static inline int dlpc_name_file(int err, const char *path)
{
	return err ? dlpc_fail(err, "%s: %s", path, dlpc_error()) : 0;
}

#endif
