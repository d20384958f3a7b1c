/* SPDX-License-Identifier: MIT */
/* ZIP files, whose members are unpacked into memory one at a time. */
#ifndef LIBDLPC_FORMATS_ARCHIVE_H
#define LIBDLPC_FORMATS_ARCHIVE_H

#include "format.h"

struct dlpc_archive;

/**
 * dlpc_archive_open() - Read a ZIP file's directory, and hold it against the limits
 * @source: gives up its stream; if it is in memory, that must outlast @archive
 * @archive: receives the archive, for dlpc_archive_close()
 *
 * Return: 0, -EBADMSG, -EFBIG, -ENOMEM, or -ENOTSUP in a build without libzip.
 */
int dlpc_archive_open(struct dlpc_source *source, struct dlpc_archive **archive);

/**
 * dlpc_archive_close() - Release an archive
 * @archive: the archive, or NULL
 */
void dlpc_archive_close(struct dlpc_archive *archive);

/**
 * dlpc_archive_name() - Get a member's path within an archive
 * @archive: the archive
 * @member: counted from 0
 *
 * Return: the path, or NULL past the end.
 */
const char *dlpc_archive_name(const struct dlpc_archive *archive, unsigned int member);

/**
 * dlpc_archive_peek() - Unpack only the start of a member
 * @archive: the archive, which no other thread may be using
 * @member: counted from 0
 * @head: receives the bytes
 *
 * Return: 0 or a negative errno.
 */
int dlpc_archive_peek(struct dlpc_archive *archive, unsigned int member, struct dlpc_head *head);

/**
 * dlpc_archive_unpack() - Open a copy of a member, which keeps no other thread waiting
 * @archive: the archive
 * @member: counted from 0
 * @source: filled in, for dlpc_source_close()
 *
 * Return: 0 or a negative errno.
 */
int dlpc_archive_unpack(struct dlpc_archive *archive, unsigned int member,
			struct dlpc_source *source);

/**
 * dlpc_archive_take() - Open a member that has pages; other threads wait until it is given back
 * @archive: the archive
 * @member: counted from 0
 * @source: filled in, for dlpc_archive_give_back()
 *
 * Return: 0 or a negative errno.
 */
int dlpc_archive_take(struct dlpc_archive *archive, unsigned int member,
		      struct dlpc_source *source);

/**
 * dlpc_archive_give_back() - Close a member
 * @archive: the archive
 * @source: as dlpc_archive_take() filled it in
 * @keep: leave it unpacked, since more of its pages will be wanted
 */
void dlpc_archive_give_back(struct dlpc_archive *archive, struct dlpc_source *source, bool keep);

#endif
