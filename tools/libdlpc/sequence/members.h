/* SPDX-License-Identifier: MIT */
/* What adding a file, a folder and a ZIP file to a sequence have in common. */
#ifndef LIBDLPC_SEQUENCE_MEMBERS_H
#define LIBDLPC_SEQUENCE_MEMBERS_H

#include "entries.h"

/**
 * struct dlpc_members - The files in a folder, on disk or within a ZIP file
 * @sequence: takes the images among them
 * @origin: the folder or ZIP file
 * @names: without the folder's path; sorted and overwritten
 * @count: how many
 * @add: appends a member's images, or sets @picture to false if its content is
 *	 nothing like an image's. Its message names the member.
 */
struct dlpc_members {
	struct dlpc_sequence *sequence;
	struct dlpc_origin *origin;
	const char **names;
	size_t count;
	int (*add)(const struct dlpc_members *members, const char *name, bool *picture);
};

/**
 * dlpc_members_add() - Append the images in order, and say what was left out
 * @members: the files
 *
 * Return: 0 or a negative errno, with what was added until then left in place.
 */
int dlpc_members_add(const struct dlpc_members *members);

/**
 * dlpc_name_is_image() - Tell whether a name ends like an image file's
 * @name: the name
 *
 * Return: true if so.
 */
bool dlpc_name_is_image(const char *name);

/**
 * dlpc_name_is_preview() - Tell whether a path has a word such as "thumbnail"
 * @name: the path
 *
 * Return: true if so.
 */
bool dlpc_name_is_preview(const char *name);

/**
 * dlpc_name_is_layer() - Tell whether a name is that of a numbered image, and no preview's
 * @name: the name
 *
 * Return: true if so.
 */
bool dlpc_name_is_layer(const char *name);

/**
 * dlpc_sequence_add_pages() - Append an entry for each page of a file
 * @sequence: the sequence
 * @source: identified; only its format is used if that has no pages
 * @name: for people
 * @model: what the entries have in common; its path is copied
 *
 * Return: 0 or a negative errno, with what was added until then left in place.
 */
int dlpc_sequence_add_pages(struct dlpc_sequence *sequence, struct dlpc_source *source,
			    const char *name, const struct dlpc_entry *model);

/**
 * dlpc_sequence_add_archive() - Append the images of a ZIP file
 * @sequence: the sequence
 * @source: the file, which gives up its stream and its memory
 * @path: for people
 *
 * Return: 0 or a negative errno, with what was added until then left in place.
 */
int dlpc_sequence_add_archive(struct dlpc_sequence *sequence, struct dlpc_source *source,
			      const char *path);

#endif
