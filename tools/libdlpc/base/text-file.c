// SPDX-License-Identifier: MIT
/* Reading a whole file, up to a limit. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "text.h"

#define FIRST_ROOM 4096

static int read_all(int fd, size_t limit, uint8_t **data, size_t *size)
{
	size_t room = 0;
	struct stat st;

	if (fstat(fd, &st))
		return -errno;
	if (S_ISREG(st.st_mode) && (uint64_t)st.st_size > limit)
		return -EFBIG;
	for (;;) {
		ssize_t got;

		if (*size == room) {
			uint8_t *bigger;

			if (room > limit)
				return -EFBIG;
			room = room ? 2 * room : FIRST_ROOM;
			if (room > limit)
				room = limit + 1;
			bigger = realloc(*data, room);
			if (!bigger)
				return -ENOMEM;
			*data = bigger;
		}
		got = read(fd, *data + *size, room - *size);
		if (got < 0 && errno != EINTR)
			return -errno;
		if (!got)
			return 0;
		if (got > 0)
			*size += got;
	}
}

int dlpc_read_file(const char *path, size_t limit, uint8_t **data, size_t *size)
{
	const bool standard_input = !strcmp(path, "-");
	int fd = standard_input ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
	int err;

	*data = NULL;
	*size = 0;
	if (fd < 0)
		return dlpc_fail(-errno, "cannot read %s: %m", path);
	err = read_all(fd, limit, data, size);
	if (!standard_input)
		close(fd);
	if (!err)
		return 0;
	free(*data);
	*data = NULL;
	if (err == -EFBIG)
		return dlpc_fail(err, "%s is larger than %zu bytes, the limit for its kind", path,
				 limit);
	return dlpc_fail(err, "cannot read %s: %s", path, strerror(-err));
}
