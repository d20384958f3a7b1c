/* SPDX-License-Identifier: MIT */
/* A journal's file: lines that are each safe on disk before the job goes on. */
#ifndef LIBDLPC_JOBS_JOURNAL_H
#define LIBDLPC_JOBS_JOURNAL_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

/**
 * enum dlpc_record_kind - What a line says
 * @DLPC_RECORD_NONE: nothing: the journal has no job
 * @DLPC_RECORD_JOB: a job starts at the row
 * @DLPC_RECORD_BEGIN: the row is about to be lit
 * @DLPC_RECORD_END: it has had its whole time
 * @DLPC_RECORD_CUT: it has failed, and may have had some light
 * @DLPC_RECORD_UNLIT: it was refused before any light
 * @DLPC_RECORD_BETWEEN: what is done between its layer and the next has succeeded
 */
enum dlpc_record_kind {
	DLPC_RECORD_NONE,
	DLPC_RECORD_JOB,
	DLPC_RECORD_BEGIN,
	DLPC_RECORD_END,
	DLPC_RECORD_CUT,
	DLPC_RECORD_UNLIT,
	DLPC_RECORD_BETWEEN,
};

/**
 * struct dlpc_job_identity - What tells one job from another, wherever its files are
 * @rows: how many the plan has
 * @plan: a checksum of their layers, times and settings
 * @pixels: a checksum of their images, as the mirrors show them
 */
struct dlpc_job_identity {
	uint32_t rows;
	uint32_t plan;
	uint32_t pixels;
};

/**
 * struct dlpc_record - One line
 * @kind: what it says
 * @row: counted from 1
 * @layer: that row's
 * @time_us: the time that is asked for, or for which it was lit
 */
struct dlpc_record {
	enum dlpc_record_kind kind;
	uint32_t row;
	uint32_t layer;
	uint64_t time_us;
};

enum dlpc_journal_mode {
	DLPC_JOURNAL_READ,
	DLPC_JOURNAL_APPEND,
	DLPC_JOURNAL_CREATE,
};

/**
 * struct dlpc_journal - An open journal
 * @path: the file; NULL for a job that keeps none
 * @fd: its descriptor
 * @size: the bytes of its whole lines
 * @job: the last job in it, and the one that a DLPC_RECORD_JOB will name
 * @last: its last whole line when it was opened
 */
struct dlpc_journal {
	const char *path;
	int fd;
	off_t size;
	struct dlpc_job_identity job;
	struct dlpc_record last;
};

/**
 * dlpc_journal_open() - Open a journal and read it, changing nothing that is in it
 * @journal: all zeros; for dlpc_journal_close(), whatever the result
 * @path: the file, which must outlast @journal
 * @mode: but for DLPC_JOURNAL_READ, it is locked against other jobs
 *
 * Return: 0, -EBADMSG if it is no journal or is damaged, -EBUSY, or the errno of a failed call.
 */
int dlpc_journal_open(struct dlpc_journal *journal, const char *path, enum dlpc_journal_mode mode);

/**
 * dlpc_journal_close() - Undo dlpc_journal_open(), if that was called
 * @journal: the journal
 */
void dlpc_journal_close(struct dlpc_journal *journal);

/**
 * dlpc_journal_append() - Add a line, and wait until it is on disk
 * @journal: the journal; without a path nothing is done
 * @record: the line
 *
 * Return: 0 or the errno of the failed write, after which the line is not there.
 */
int dlpc_journal_append(struct dlpc_journal *journal, const struct dlpc_record *record);

#endif
