// SPDX-License-Identifier: MIT
/* ZIP files through libzip. Nothing is unpacked to disk. */
#include <errno.h>
#include <inttypes.h>
#include <pthread.h>
#include <stdlib.h>

#include "../base/error.h"
#include "archive.h"

#ifdef HAVE_LIBZIP

#include <zip.h>

#define MAX_MEMBERS 100000
#define MAX_UNPACKED_BYTES (UINT64_C(16) << 30)

/**
 * struct dlpc_archive - An open ZIP file
 * @zip: libzip's handle
 * @lock: protects @zip and the members below, while a member is taken
 * @member: the one that was unpacked last
 * @bytes: what it holds, or NULL
 * @size: how many
 */
struct dlpc_archive {
	zip_t *zip;
	pthread_mutex_t lock; /* see above */
	unsigned int member;
	uint8_t *bytes;
	size_t size;
};

static int report(zip_error_t *error)
{
	switch (zip_error_code_zip(error)) {
	case ZIP_ER_MEMORY:
		return dlpc_fail(-ENOMEM, "out of memory");
	case ZIP_ER_NOPASSWD:
	case ZIP_ER_ENCRNOTSUPP:
		return dlpc_fail(-ENOTSUP, "it is encrypted; pack it again with no password");
	case ZIP_ER_COMPNOTSUPP:
		return dlpc_fail(-ENOTSUP,
				 "libzip lacks its kind of compression; pack it again with Deflate");
	default:
		return dlpc_fail(-EBADMSG, "the ZIP file is damaged or cut short: %s",
				 zip_error_strerror(error));
	}
}

static int check_limits(zip_t *zip)
{
	const int64_t count = zip_get_num_entries(zip, 0);
	uint64_t room = MAX_UNPACKED_BYTES;

	if (count > MAX_MEMBERS)
		return dlpc_fail(-EFBIG,
				 "its %" PRId64
				 " entries are beyond the limit of %u for a ZIP file",
				 count, MAX_MEMBERS);
	for (int64_t i = 0; i < count; i++) {
		zip_stat_t st;

		if (zip_stat_index(zip, i, 0, &st))
			return report(zip_get_error(zip));
		if (st.size > room)
			return dlpc_fail(-EFBIG,
					 "unpacked, it is beyond the limit of %" PRIu64
					 " GiB for a ZIP file",
					 MAX_UNPACKED_BYTES >> 30);
		room -= st.size;
	}
	return 0;
}

static zip_t *open_zip(struct dlpc_source *source, zip_error_t *error)
{
	zip_source_t *from;
	zip_t *zip;

	if (source->bytes) {
		from = zip_source_buffer_create(source->bytes, source->size, 0, error);
	} else {
		from = zip_source_filep_create(source->file, 0, -1, error);
		if (from)
			source->file = NULL;
	}
	if (!from)
		return NULL;
	zip = zip_open_from_source(from, ZIP_RDONLY, error);
	if (!zip)
		zip_source_free(from);
	return zip;
}

int dlpc_archive_open(struct dlpc_source *source, struct dlpc_archive **archive)
{
	struct dlpc_archive *made = malloc(sizeof(*made));
	zip_error_t error;
	int err;

	if (!made)
		return dlpc_fail(-ENOMEM, "out of memory");
	zip_error_init(&error);
	*made = (struct dlpc_archive){
		.zip = open_zip(source, &error),
		.lock = PTHREAD_MUTEX_INITIALIZER,
	};
	err = made->zip ? check_limits(made->zip) : report(&error);
	zip_error_fini(&error);
	if (err)
		dlpc_archive_close(made);
	else
		*archive = made;
	return err;
}

void dlpc_archive_close(struct dlpc_archive *archive)
{
	if (!archive)
		return;
	zip_discard(archive->zip);
	free(archive->bytes);
	free(archive);
}

const char *dlpc_archive_name(const struct dlpc_archive *archive, unsigned int member)
{
	return zip_get_name(archive->zip, member, 0);
}

/* Only a read that reaches the member's end checks its CRC. */
static int read_member(zip_t *zip, unsigned int member, void *to, size_t room, size_t *size)
{
	zip_file_t *file = zip_fopen_index(zip, member, 0);
	int64_t got = 1;
	int err = 0;

	if (!file)
		return report(zip_get_error(zip));
	for (*size = 0; got && *size < room; *size += got) {
		got = zip_fread(file, (uint8_t *)to + *size, room - *size);
		if (got < 0) {
			err = report(zip_file_get_error(file));
			break;
		}
	}
	zip_fclose(file);
	return err;
}

int dlpc_archive_peek(struct dlpc_archive *archive, unsigned int member, struct dlpc_head *head)
{
	return read_member(archive->zip, member, head->bytes, sizeof(head->bytes), &head->size);
}

static void forget_member(struct dlpc_archive *archive)
{
	free(archive->bytes);
	archive->bytes = NULL;
}

static int unpack(struct dlpc_archive *archive, unsigned int member)
{
	zip_stat_t st;
	int err;

	if (archive->bytes && archive->member == member)
		return 0;
	forget_member(archive);
	if (zip_stat_index(archive->zip, member, 0, &st))
		return report(zip_get_error(archive->zip));
	if (st.size > DLPC_HELD_MAX_BYTES)
		return dlpc_fail(-EFBIG,
				 "its %" PRIu64
				 " bytes are beyond the limit of %u MiB for an image in a ZIP file",
				 st.size, DLPC_HELD_MAX_BYTES >> 20);
	archive->member = member;
	archive->bytes = malloc(st.size + 1);
	if (!archive->bytes)
		return dlpc_fail(-ENOMEM, "out of memory");
	err = read_member(archive->zip, member, archive->bytes, st.size + 1, &archive->size);
	if (!err && archive->size != st.size)
		err = dlpc_fail(-EBADMSG, "the ZIP file is damaged: it gives a wrong length");
	if (err)
		forget_member(archive);
	return err;
}

int dlpc_archive_take(struct dlpc_archive *archive, unsigned int member, struct dlpc_source *source)
{
	int err;

	pthread_mutex_lock(&archive->lock);
	err = unpack(archive, member);
	if (!err)
		err = dlpc_source_open_memory(source, archive->bytes, archive->size);
	if (err)
		pthread_mutex_unlock(&archive->lock);
	return err;
}

int dlpc_archive_unpack(struct dlpc_archive *archive, unsigned int member,
			struct dlpc_source *source)
{
	int err = dlpc_archive_take(archive, member, source);

	if (err)
		return err;
	source->copy = archive->bytes;
	archive->bytes = NULL;
	pthread_mutex_unlock(&archive->lock);
	return 0;
}

void dlpc_archive_give_back(struct dlpc_archive *archive, struct dlpc_source *source, bool keep)
{
	dlpc_source_close(source);
	if (!keep)
		forget_member(archive);
	pthread_mutex_unlock(&archive->lock);
}

#else

static int unsupported(void)
{
	return dlpc_fail(-ENOTSUP,
			 "this is a ZIP file, and libdlpc was built without libzip; unpack it, or build libdlpc again with libzip installed");
}

int dlpc_archive_open(struct dlpc_source *source, struct dlpc_archive **archive)
{
	return unsupported();
}

void dlpc_archive_close(struct dlpc_archive *archive)
{
}

const char *dlpc_archive_name(const struct dlpc_archive *archive, unsigned int member)
{
	return NULL;
}

int dlpc_archive_peek(struct dlpc_archive *archive, unsigned int member, struct dlpc_head *head)
{
	return unsupported();
}

int dlpc_archive_take(struct dlpc_archive *archive, unsigned int member, struct dlpc_source *source)
{
	return unsupported();
}

int dlpc_archive_unpack(struct dlpc_archive *archive, unsigned int member,
			struct dlpc_source *source)
{
	return unsupported();
}

void dlpc_archive_give_back(struct dlpc_archive *archive, struct dlpc_source *source, bool keep)
{
}

#endif
