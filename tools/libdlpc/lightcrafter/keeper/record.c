// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "../../base/bytes.h"
#include "record.h"

/* The one folder that every user can write, and that lasts as long as the host is up. */
#define PREFIX "/dev/shm/dlpc-"
#define LOG_ENDING ".log"
#define PATH_SIZE (sizeof(PREFIX) + LC_ADDRESS_SIZE + sizeof(LOG_ENDING))
#define OPEN_FLAGS (O_RDWR | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)
#define FOR_ALL 0666
#define FNV_BASIS UINT64_C(0xcbf29ce484222325)
#define FNV_PRIME UINT64_C(0x100000001b3)

struct record_file {
	struct lc_record record;
	uint64_t hash;
};

bool dlpc_lc_exceeds(const struct lc_currents *currents, unsigned int limit)
{
	for (size_t led = 0; led < LC_LEDS; led++)
		if (dlpc_get_le(currents->bytes + led * LC_CURRENT_SIZE, LC_CURRENT_SIZE) > limit)
			return true;
	return false;
}

bool dlpc_lc_record_is_valid(const struct lc_record *record)
{
	return record->light <= LC_SWITCH_OFF && record->inhibited <= 1 &&
	       record->patterns.stepping <= LC_STEPPING_STARTED;
}

static uint64_t hash_record(const struct lc_record *record)
{
	const uint8_t *bytes = (const uint8_t *)record;
	uint64_t hash = FNV_BASIS;

	for (size_t i = 0; i < sizeof(*record); i++)
		hash = (hash ^ bytes[i]) * FNV_PRIME;
	return hash;
}

/* Another user may have put anything under that name, such as a link to a file of ours. */
static int open_shared(const struct lc_link *link, const char *ending, bool create)
{
	char path[PATH_SIZE];
	struct stat st;
	int fd;

	snprintf(path, sizeof(path), PREFIX "%s%s", link->name, ending);
	/* With fs.protected_regular, O_CREAT fails on another user's file. */
	fd = open(path, OPEN_FLAGS);
	if (fd < 0 && errno == ENOENT && create) {
		fd = open(path, OPEN_FLAGS | O_CREAT | O_EXCL, FOR_ALL);
		if (fd >= 0)
			fchmod(fd, FOR_ALL);
	}
	if (fd < 0)
		return -errno;
	if (!fstat(fd, &st) && S_ISREG(st.st_mode) && st.st_nlink == 1 &&
	    (st.st_mode & ALLPERMS) == FOR_ALL)
		return fd;
	close(fd);
	return -EPERM;
}

void dlpc_lc_record_load(const struct lc_link *link, struct lc_record *record)
{
	const int fd = open_shared(link, "", false);
	struct record_file file;

	*record = (struct lc_record){};
	if (fd < 0)
		return;
	if (read(fd, &file, sizeof(file)) == sizeof(file) &&
	    file.hash == hash_record(&file.record) && dlpc_lc_record_is_valid(&file.record))
		*record = file.record;
	close(fd);
	if (dlpc_lc_exceeds(&record->saved, LC_CURRENT_UNCOOLED))
		record->saved = (struct lc_currents){};
}

int dlpc_lc_record_save(const struct lc_link *link, const struct lc_record *record)
{
	const struct record_file file = { .record = *record, .hash = hash_record(record) };
	const int fd = open_shared(link, "", true);
	ssize_t written;
	int err = 0;

	if (fd < 0)
		return fd;
	written = write(fd, &file, sizeof(file));
	if (written != sizeof(file)) {
		err = written < 0 ? -errno : -ENOSPC;
		/* What it holds is out of date now. */
		(void)!ftruncate(fd, 0);
	}
	close(fd);
	return err;
}

void dlpc_lc_record_log(const struct lc_link *link, const char *text)
{
	const int fd = open_shared(link, LOG_ENDING, true);
	char line[512];

	if (fd < 0)
		return;
	/*
	 * Seconds since 1970: localtime() takes a lock that another thread may have held at
	 * the fork.
	 */
	snprintf(line, sizeof(line), "@%lld %.400s\n", (long long)time(NULL), text);
	lseek(fd, 0, SEEK_END);
	(void)!write(fd, line, strlen(line));
	close(fd);
}
