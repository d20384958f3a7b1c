// SPDX-License-Identifier: MIT
/* Bounded reading from files, pipes and memory. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../base/error.h"
#include "format.h"

#define PIPE_FIRST_BYTES (64U << 10)

static int check_length(uint64_t size)
{
	if (!size)
		return dlpc_fail(-EBADMSG, "the file is empty");
	if (size > DLPC_IMAGE_MAX_BYTES)
		return dlpc_fail(-EFBIG,
				 "its %" PRIu64 " bytes are beyond the limit of %" PRIu64
				 " GiB for an image file",
				 size, DLPC_IMAGE_MAX_BYTES >> 30);
	return 0;
}

static size_t head_size(const struct dlpc_source *source)
{
	return source->size < sizeof(source->head.bytes) ? source->size :
							   sizeof(source->head.bytes);
}

int dlpc_source_open_memory(struct dlpc_source *source, const void *data, size_t size)
{
	int err = check_length(size);

	if (err)
		return err;
	*source = (struct dlpc_source){
		.file = fmemopen((void *)data, size, "r"),
		.size = size,
		.bytes = data,
	};
	source->head.size = head_size(source);
	memcpy(source->head.bytes, data, source->head.size);
	return source->file ? 0 : dlpc_fail(-ENOMEM, "out of memory");
}

/* A pipe cannot be read twice, so it is held in memory. */
static int read_pipe(FILE *pipe, uint8_t **data, size_t *size)
{
	for (size_t room = PIPE_FIRST_BYTES; room <= DLPC_HELD_MAX_BYTES; room *= 2) {
		uint8_t *grown = realloc(*data, room);

		if (!grown)
			return dlpc_fail(-ENOMEM, "out of memory");
		*data = grown;
		*size += fread(grown + *size, 1, room - *size, pipe);
		if (ferror(pipe))
			return dlpc_fail(-EIO, "%s", strerror(errno));
		if (*size < room)
			return 0;
	}
	return dlpc_fail(-EFBIG, "a pipe is limited to %u MiB; save the image to a file",
			 DLPC_HELD_MAX_BYTES >> 20);
}

static int open_pipe(struct dlpc_source *source, FILE *pipe)
{
	uint8_t *data = NULL;
	size_t size = 0;
	int err;

	err = read_pipe(pipe, &data, &size);
	if (!err)
		err = dlpc_source_open_memory(source, data, size);
	if (err)
		free(data);
	else
		source->copy = data;
	return err;
}

static struct dlpc_stamp stamp_of(const struct stat *st)
{
	return (struct dlpc_stamp){
		.inode = st->st_ino,
		.size = st->st_size,
		.modified_ns = (uint64_t)st->st_mtim.tv_sec * US_PER_S * NS_PER_US +
			       st->st_mtim.tv_nsec,
	};
}

static int open_file(struct dlpc_source *source, FILE *file, const struct stat *st)
{
	int err = check_length(st->st_size);

	if (err)
		return err;
	*source = (struct dlpc_source){ .file = file, .size = st->st_size, .stamp = stamp_of(st) };
	source->head.size = head_size(source);
	return dlpc_source_read(source, source->head.bytes, source->head.size);
}

/* Standard input cannot be opened by name if it is a socket, as some parents make it. */
static int open_stream(const char *path, FILE **file)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0 && errno == ENXIO && !strcmp(path, "/dev/stdin"))
		fd = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
	if (fd < 0)
		return dlpc_fail(errno ? -errno : -EIO, "%s", strerror(errno));
	*file = fdopen(fd, "rb");
	if (*file)
		return 0;
	close(fd);
	return dlpc_fail(-ENOMEM, "out of memory");
}

int dlpc_source_open(struct dlpc_source *source, const char *path)
{
	struct stat st;
	FILE *file;
	int err = open_stream(path, &file);

	if (err)
		return err;
	if (fstat(fileno(file), &st)) {
		err = dlpc_fail(-EIO, "%s", strerror(errno));
	} else if (S_ISFIFO(st.st_mode) || S_ISSOCK(st.st_mode) ||
		   (S_ISREG(st.st_mode) && !st.st_size)) {
		/* Files in /proc and debugfs have no size until they are read. */
		err = open_pipe(source, file);
	} else if (!S_ISREG(st.st_mode)) {
		err = dlpc_fail(-EINVAL, "this is a %s, not an image file",
				S_ISDIR(st.st_mode) ? "folder" : "device");
	} else {
		err = open_file(source, file, &st);
		if (!err)
			return 0;
	}
	fclose(file);
	return err;
}

int dlpc_source_check_stamp(const struct dlpc_source *source, const struct dlpc_stamp *stamp)
{
	struct dlpc_stamp now = {};
	struct stat st;

	if (source->stamp.size) {
		if (fstat(fileno(source->file), &st))
			return dlpc_fail(-EIO, "%s", strerror(errno));
		now = stamp_of(&st);
	}
	if (now.inode != stamp->inode || now.size != stamp->size ||
	    now.modified_ns != stamp->modified_ns)
		return dlpc_fail(-ESTALE,
				 "the file was changed or replaced after it had been checked");
	return 0;
}

int dlpc_source_hold(struct dlpc_source *source)
{
	uint8_t *data;
	int err;

	if (source->bytes)
		return 0;
	data = source->size <= PTRDIFF_MAX ? malloc(source->size) : NULL;
	if (!data)
		return dlpc_fail(-ENOMEM, "out of memory for its %" PRIu64 " bytes", source->size);
	err = dlpc_source_read_at(source, 0, data, source->size);
	if (err) {
		free(data);
		return err;
	}
	source->bytes = data;
	source->copy = data;
	return 0;
}

void dlpc_source_close(struct dlpc_source *source)
{
	if (source->file)
		fclose(source->file);
	free(source->copy);
}

int dlpc_source_read(struct dlpc_source *source, void *to, size_t size)
{
	if (fread(to, 1, size, source->file) == size)
		return 0;
	if (ferror(source->file))
		return dlpc_fail(-EIO, "%s", strerror(errno));
	return dlpc_fail(-EBADMSG, "the file is cut short after %" PRIu64 " bytes", source->size);
}

int dlpc_source_check_room(const struct dlpc_source *source, uint64_t offset, uint64_t size)
{
	if (offset + size > source->size)
		return dlpc_fail(-EBADMSG,
				 "the file is cut short: it has %" PRIu64
				 " bytes and needs %" PRIu64,
				 source->size, offset + size);
	return 0;
}

int dlpc_source_seek(struct dlpc_source *source, uint64_t offset, uint64_t size)
{
	int err = dlpc_source_check_room(source, offset, size);

	if (err)
		return err;
	if (fseeko(source->file, (off_t)offset, SEEK_SET))
		return dlpc_fail(-EIO, "%s", strerror(errno));
	return 0;
}

int dlpc_source_read_at(struct dlpc_source *source, uint64_t offset, void *to, size_t size)
{
	int err = dlpc_source_seek(source, offset, size);

	if (err)
		return err;
	return dlpc_source_read(source, to, size);
}
