/* SPDX-License-Identifier: MIT */
/* What the readers of the slicers' formats share. */
#ifndef LIBDLPC_SLICERS_READER_H
#define LIBDLPC_SLICERS_READER_H

#include "../base/error.h"
#include "sliced.h"

/* The most that a job may count where it has no row for each layer; as many as a ZIP holds. */
#define DLPC_READER_MAX_COUNTED 100000U
#define DLPC_READER_MAX_LAYERS (1U << 20)
#define DLPC_READER_MAX_SECONDS 3600
#define DLPC_READER_FULL_POWER 255
#define DLPC_READER_BLANKS " \t"

/**
 * struct dlpc_reader - A job that is being read
 * @folder: has its files
 * @job: filled in
 * @dimmed: a remark on its power has been made
 */
struct dlpc_reader {
	const struct dlpc_folder *folder;
	struct dlpc_sliced *job;
	bool dimmed;
};

/*
 * A reader returns 1 if the job is of its kind, and 0 if not. A negative errno
 * means that the list cannot be read; the message names the file.
 */
int dlpc_read_gcode(struct dlpc_reader *reader);
int dlpc_read_nanodlp(struct dlpc_reader *reader);
int dlpc_read_prusa(struct dlpc_reader *reader);
int dlpc_read_uvj(struct dlpc_reader *reader);

/* Return: the name of the folder's file number @index if it is in the job's root, else NULL. */
const char *dlpc_reader_name(const struct dlpc_reader *reader, size_t index);

/* Return: the path of a regular file in the job's root, which lasts as the folder; or NULL. */
const char *dlpc_reader_find(const struct dlpc_reader *reader, const char *name);

/**
 * dlpc_reader_text() - Read a text file in the job's root, however it was saved
 * @reader: the reader
 * @name: the file
 * @text: receives it, for free(); NULL if there is no such file
 *
 * Return: 0, or a negative errno with a message that names the file.
 */
int dlpc_reader_text(const struct dlpc_reader *reader, const char *name, char **text);

/**
 * dlpc_reader_add() - Append a layer that has no times yet
 * @reader: the reader
 * @fmt: printf format of its picture's path from the job's root
 *
 * Return: 0, -EFBIG or -ENOMEM.
 */
__attribute__((format(printf, 2, 3))) int dlpc_reader_add(struct dlpc_reader *reader,
							  const char *fmt, ...);

/* Forgets the list, so that the pictures' names give the order. */
void dlpc_reader_drop_layers(struct dlpc_sliced *job);

/* Keeps the message of dlpc_error() as a remark on the job. */
void dlpc_reader_remark(struct dlpc_reader *reader);

/* As dlpc_sliced_set_untimed(), for a reason that is also worth a remark. */
void dlpc_reader_doubt(struct dlpc_reader *reader, int err);

/* Remarks on the first layer, counted from 0, that asks for a @share of the power below 1. */
void dlpc_reader_check_power(struct dlpc_reader *reader, unsigned int layer, double share);

/**
 * dlpc_reader_number() - Read the value of a key
 * @key: for the message
 * @text: the value, which ends at the line's end or a comment; NULL if it is absent
 * @most: the greatest that makes sense; the least is 0
 * @value: receives it, or stays as it is if it is absent
 *
 * Return: 0, or -EBADMSG with a message that names no file.
 */
int dlpc_reader_number(const char *key, const char *text, double most, double *value);

/* As dlpc_reader_number(), for a whole number. */
int dlpc_reader_count(const char *key, const char *text, unsigned int most, unsigned int *count);

/* As dlpc_reader_number(), for a time in seconds. */
int dlpc_reader_seconds(const char *key, const char *text, uint64_t *time_us);

/* Return: what follows @key, in any case, and one of @marks at the start of @line; or NULL. */
const char *dlpc_reader_value(const char *line, const char *key, const char *marks);

/* Puts a file's name before the message if @err is negative, and returns @err. */
int dlpc_reader_blame(int err, const char *name);

#endif
