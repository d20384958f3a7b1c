// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "../base/error.h"
#include "../base/number.h"
#include "../base/util.h"
#include "journal.h"

#define MAGIC "dlpc journal "
#define HEADER MAGIC "1\n"
#define LINE_SIZE 256
/* An exposure takes three lines at most. */
#define EXPOSURE_SIZE (3 * LINE_SIZE)
/* A power cut may leave the rest of a block filled with zeros. */
#define MAX_TORN_SIZE 4096

static const struct {
	const char *word;
	const char *time_key;
} kinds[] = {
	[DLPC_RECORD_JOB] = { .word = "job" },
	[DLPC_RECORD_BEGIN] = { .word = "begin", .time_key = "time_us" },
	[DLPC_RECORD_END] = { .word = "end", .time_key = "lit_us" },
	[DLPC_RECORD_CUT] = { .word = "cut", .time_key = "lit_us" },
	[DLPC_RECORD_UNLIT] = { .word = "unlit" },
	[DLPC_RECORD_BETWEEN] = { .word = "between" },
};

static bool find_number(const char *line, const char *key, unsigned int base, uint32_t *value)
{
	const char *text = strstr(line, key);

	if (!text)
		return false;
	text += strlen(key);
	return !dlpc_scan_whole(&text, base, 0, UINT32_MAX, value) && strspn(text, " \r\n");
}

static bool parse_line(struct dlpc_journal *journal, const char *line)
{
	struct dlpc_record *record = &journal->last;
	struct dlpc_job_identity *job = &journal->job;
	const size_t length = strcspn(line, " ");

	record->kind = DLPC_RECORD_NONE;
	for (size_t kind = DLPC_RECORD_JOB; kind < ARRAY_SIZE(kinds); kind++)
		if (length == strlen(kinds[kind].word) && !strncmp(line, kinds[kind].word, length))
			record->kind = kind;
	if (record->kind == DLPC_RECORD_JOB && (!find_number(line, " rows=", 10, &job->rows) ||
						!find_number(line, " plan=", 16, &job->plan) ||
						!find_number(line, " pixels=", 16, &job->pixels)))
		return false;
	return record->kind && find_number(line, " row=", 10, &record->row) &&
	       find_number(line, " layer=", 10, &record->layer) && record->row &&
	       record->row <= job->rows;
}

static int check_header(const struct dlpc_journal *journal, const char *line, size_t length)
{
	const bool torn = length < LINE_SIZE && !strncmp(line, HEADER, strlen(line));

	if (torn || !strcmp(line, MAGIC "1\r\n"))
		return 0;
	if (strncmp(line, MAGIC, strlen(MAGIC)) != 0)
		return dlpc_fail(-EBADMSG, "%s is no journal, and is left as it is", journal->path);
	return dlpc_fail(-EBADMSG, "%s: its version is not 1, which this libdlpc reads",
			 journal->path);
}

/* Return: the length of the next line with its line feed, or of as much as there is of it. */
static ssize_t read_line(const struct dlpc_journal *journal, char line[MAX_TORN_SIZE + 2])
{
	ssize_t length = pread(journal->fd, line, MAX_TORN_SIZE + 1, journal->size);
	const char *end;

	if (length < 0)
		return dlpc_fail(-errno, "cannot read the journal %s: %m", journal->path);
	end = memchr(line, '\n', length);
	if (end)
		length = end + 1 - line;
	line[length] = '\0';
	return length;
}

/* A line that lacks its end was never safe on disk, so nothing was done on its word. */
static int read_lines(struct dlpc_journal *journal)
{
	char line[MAX_TORN_SIZE + 2];

	for (unsigned int number = 1;; number++) {
		const ssize_t length = read_line(journal, line);
		int err;

		if (length <= 0)
			return (int)length;
		err = number == 1 ? check_header(journal, line, length) : 0;
		if (err)
			return err;
		if (line[length - 1] != '\n' && length <= MAX_TORN_SIZE)
			return 0;
		if (strlen(line) != (size_t)length || length > LINE_SIZE ||
		    (number > 1 && !parse_line(journal, line)))
			return dlpc_fail(-EBADMSG,
					 "%s:%u: the journal is damaged; name a new one, and the layer to go on at with %s",
					 journal->path, number, dlpc_term("dlpc_run.start"));
		journal->size += length;
	}
}

int dlpc_journal_open(struct dlpc_journal *journal, const char *path, enum dlpc_journal_mode mode)
{
	static const int flags[] = {
		[DLPC_JOURNAL_READ] = O_RDONLY,
		[DLPC_JOURNAL_APPEND] = O_RDWR,
		[DLPC_JOURNAL_CREATE] = O_RDWR | O_CREAT,
	};
	struct stat st;

	journal->path = path;
	journal->fd = open(path, flags[mode] | O_CLOEXEC | O_NONBLOCK | O_NOCTTY, 0666);
	if (journal->fd < 0 || fstat(journal->fd, &st))
		return dlpc_fail(-errno, "cannot open the journal %s: %m", path);
	if (!S_ISREG(st.st_mode))
		return dlpc_fail(-EINVAL, "the journal %s must be a regular file", path);
	if (mode != DLPC_JOURNAL_READ && flock(journal->fd, LOCK_EX | LOCK_NB) &&
	    errno == EWOULDBLOCK)
		return dlpc_fail(-EBUSY, "the journal %s belongs to a job that is running", path);
	return read_lines(journal);
}

void dlpc_journal_close(struct dlpc_journal *journal)
{
	if (!journal->path || journal->fd < 0)
		return;
	/* A child of fork() would otherwise keep the lock. */
	flock(journal->fd, LOCK_UN);
	close(journal->fd);
}

static void format_line(const struct dlpc_journal *journal, const struct dlpc_record *record,
			char line[LINE_SIZE])
{
	const struct dlpc_job_identity *job = &journal->job;
	const char *time_key = kinds[record->kind].time_key;
	char date[32], details[64] = "";
	struct timespec now;
	struct tm utc;

	clock_gettime(CLOCK_REALTIME, &now);
	strftime(date, sizeof(date), "%FT%T", gmtime_r(&now.tv_sec, &utc));
	if (record->kind == DLPC_RECORD_JOB)
		snprintf(details, sizeof(details), " rows=%u plan=%08x pixels=%08x", job->rows,
			 job->plan, job->pixels);
	else if (time_key)
		snprintf(details, sizeof(details), " %s=%" PRIu64, time_key, record->time_us);
	snprintf(line, LINE_SIZE, "%s%s %s.%06ldZ row=%u layer=%u%s\n", journal->size ? "" : HEADER,
		 kinds[record->kind].word, date, now.tv_nsec / NS_PER_US, record->row,
		 record->layer, details);
}

/* A new file is lost in a power cut unless its folder is on disk too. */
static int sync_folder(const char *path)
{
	char real[PATH_MAX];
	int fd, err;

	if (!realpath(path, real))
		return -errno;
	fd = open(dirname(real), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd < 0)
		return -errno;
	err = fsync(fd) && errno != EINVAL ? -errno : 0;
	close(fd);
	return err;
}

/* Drops a torn line. The room that is set aside lets an exposure's end be told on a full disk. */
static int make_room(const struct dlpc_journal *journal, enum dlpc_record_kind kind)
{
	if (lseek(journal->fd, 0, SEEK_END) != journal->size &&
	    ftruncate(journal->fd, journal->size))
		return -errno;
	if (kind == DLPC_RECORD_BEGIN &&
	    fallocate(journal->fd, FALLOC_FL_KEEP_SIZE, journal->size, EXPOSURE_SIZE) &&
	    (errno == ENOSPC || errno == EDQUOT))
		return -errno;
	return 0;
}

static int write_line(const struct dlpc_journal *journal, const char *line)
{
	for (off_t at = journal->size; *line;) {
		const ssize_t put = TEMP_FAILURE_RETRY(pwrite(journal->fd, line, strlen(line), at));

		if (put < 0)
			return -errno;
		line += put;
		at += put;
	}
	if (TEMP_FAILURE_RETRY(fdatasync(journal->fd)))
		return -errno;
	return journal->size ? 0 : sync_folder(journal->path);
}

int dlpc_journal_append(struct dlpc_journal *journal, const struct dlpc_record *record)
{
	char line[LINE_SIZE];
	int err;

	if (!journal->path)
		return 0;
	err = make_room(journal, record->kind);
	format_line(journal, record, line);
	if (!err)
		err = write_line(journal, line);
	if (err) {
		(void)!ftruncate(journal->fd, journal->size);
		return dlpc_fail(err, "cannot write the journal %s: %s", journal->path,
				 strerror(-err));
	}
	journal->size += (off_t)strlen(line);
	return 0;
}
