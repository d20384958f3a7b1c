// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "../../base/error.h"
#include "record.h"

#define OPEN_FLAGS (O_CREAT | O_NOFOLLOW | O_CLOEXEC)
#define LOG_ENDING ".log"
/* An IPv6 address with its scope. */
#define HOST_SIZE 80

/* The record decides what current an LED gets, so nobody else may be able to write it. */
static int make_folder(const char *path)
{
	struct stat st;

	if ((mkdir(path, 0700) && errno != EEXIST) || lstat(path, &st))
		return -errno;
	if (!S_ISDIR(st.st_mode) || st.st_uid != geteuid() || st.st_mode & 0022)
		return -EPERM;
	return 0;
}

/* The name has the address in numbers, which all its aliases share. */
static int open_file(struct lc_record *record, const struct lc_link *link)
{
	const char *temporary = secure_getenv("TMPDIR");
	char host[HOST_SIZE], port[NI_MAXSERV];
	int length, error;

	length = snprintf(record->path, sizeof(record->path), "%s/dlpc-%u",
			  temporary && *temporary == '/' ? temporary : "/tmp", geteuid());
	if (length + sizeof(host) + 2 * sizeof(port) > sizeof(record->path))
		return -ENAMETOOLONG;
	error = make_folder(record->path);
	if (error)
		return error;
	if (getnameinfo((const struct sockaddr *)&link->address, link->address_size, host,
			sizeof(host), port, sizeof(port), NI_NUMERICHOST | NI_NUMERICSERV))
		return -EAFNOSUPPORT;
	snprintf(record->path + length, sizeof(record->path) - length, "/%s:%s", host, port);
	record->fd = open(record->path, O_RDWR | OPEN_FLAGS, 0600);
	return record->fd < 0 ? -errno : 0;
}

int dlpc_lc_record_open(struct lc_record *record, const struct lc_link *link)
{
	record->error = -open_file(record, link);
	if (!record->error)
		return 0;
	record->fd = memfd_create("dlpc-record", MFD_CLOEXEC);
	if (record->fd < 0)
		return dlpc_fail(-errno, "cannot open %s: %s", record->path,
				 strerror(record->error));
	return 0;
}

void dlpc_lc_record_reopen(struct lc_record *record)
{
	const int fd = record->error ? -1 : open(record->path, O_RDWR | O_NOFOLLOW | O_CLOEXEC);

	if (fd < 0)
		return;
	close(record->fd);
	record->fd = fd;
}

void dlpc_lc_record_read(const struct lc_record *record, struct lc_record_file *file)
{
	memset(file, 0, sizeof(*file));
	/* A short file, or none, has nothing in it. */
	(void)!pread(record->fd, file, sizeof(*file), 0);
}

bool dlpc_lc_record_write(struct lc_record *record, size_t offset, const void *part, size_t size)
{
	if (pwrite(record->fd, part, size, (off_t)offset) < 0)
		record->error = errno;
	return !record->error;
}

void dlpc_lc_record_log(const struct lc_record *record, const char *text)
{
	char path[sizeof(record->path) + sizeof(LOG_ENDING)], line[512];
	int fd;

	if (record->error)
		return;
	snprintf(path, sizeof(path), "%s" LOG_ENDING, record->path);
	fd = open(path, O_WRONLY | O_APPEND | OPEN_FLAGS, 0600);
	if (fd < 0)
		return;
	/* Seconds since 1970: the calendar's functions take a lock that a fork may have caught. */
	snprintf(line, sizeof(line), "@%lld %.400s\n", (long long)time(NULL), text);
	(void)!write(fd, line, strlen(line));
	close(fd);
}

bool dlpc_lc_set_lock(const struct lc_record *record, enum lc_lock lock, bool held)
{
	struct flock range = { .l_type = F_UNLCK, .l_start = lock, .l_len = 1 };

	if (held)
		range.l_type = lock == LC_LOCK_LOADING ? F_WRLCK : F_RDLCK;
	/* A file system without locks must not stop all work. */
	return !fcntl(record->fd, F_OFD_SETLK, &range) || (errno != EAGAIN && errno != EACCES);
}

bool dlpc_lc_is_locked(const struct lc_record *record, enum lc_lock lock)
{
	struct flock range = { .l_type = F_WRLCK, .l_start = lock, .l_len = 1 };

	return !fcntl(record->fd, F_OFD_GETLK, &range) && range.l_type != F_UNLCK;
}
