// SPDX-License-Identifier: MIT
/* The steps that every reader of a job takes: files, numbers, layers and remarks. */
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "../base/number.h"
#include "../base/text.h"
#include "reader.h"

#define FIRST_ROOM 64U

const char *dlpc_reader_name(const struct dlpc_reader *reader, size_t index)
{
	const struct dlpc_file *file = reader->folder->files[index];
	const char *root = reader->job->root;

	if (file->folder != strlen(root) || strncmp(file->path, root, file->folder) != 0)
		return NULL;
	return dlpc_file_name(file);
}

const char *dlpc_reader_find(const struct dlpc_reader *reader, const char *name)
{
	const struct dlpc_file *file;
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s%s", reader->job->root, name);
	file = dlpc_folder_find(reader->folder, path);
	return file && dlpc_folder_has(reader->folder, path) ? file->path : NULL;
}

int dlpc_reader_blame(int err, const char *name)
{
	return err < 0 ? dlpc_fail(err, "%s: %s", name, dlpc_error()) : err;
}

static int decode(struct dlpc_source *source, char **text)
{
	int ret;

	if (source->size > DLPC_TEXT_MAX_SIZE)
		return dlpc_fail(-EFBIG, "it is beyond the limit of %u MiB for a job's list",
				 DLPC_TEXT_MAX_SIZE >> 20);
	ret = dlpc_source_hold(source);
	if (ret)
		return ret;
	ret = dlpc_text_decode(source->bytes, source->size, text);
	/* A stray zero must not hide the lines after it. */
	for (int i = 0; i < ret; i++)
		if (!(*text)[i])
			(*text)[i] = ' ';
	return ret < 0 ? ret : 0;
}

int dlpc_reader_text(const struct dlpc_reader *reader, const char *name, char **text)
{
	const char *path = dlpc_reader_find(reader, name);
	struct dlpc_source source;
	int err;

	*text = NULL;
	if (!path)
		return 0;
	err = dlpc_folder_open_file(reader->folder, path, &source);
	if (!err) {
		err = decode(&source, text);
		dlpc_source_close(&source);
	}
	return dlpc_reader_blame(err, name);
}

int dlpc_reader_add(struct dlpc_reader *reader, const char *fmt, ...)
{
	struct dlpc_sliced *job = reader->job;
	char name[PATH_MAX], *image;
	va_list args;

	if (job->count == DLPC_READER_MAX_LAYERS)
		return dlpc_fail(-EFBIG, "a job is limited to %u layers", DLPC_READER_MAX_LAYERS);
	if (job->count == job->room) {
		const unsigned int room = job->room ? 2 * job->room : FIRST_ROOM;
		struct dlpc_sliced_layer *grown = reallocarray(job->layers, room, sizeof(*grown));

		if (!grown)
			return dlpc_fail(-ENOMEM, "out of memory");
		job->layers = grown;
		job->room = room;
	}
	va_start(args, fmt);
	vsnprintf(name, sizeof(name), fmt, args);
	va_end(args);
	if (asprintf(&image, "%s%s", job->root, name) < 0)
		return dlpc_fail(-ENOMEM, "out of memory");
	job->layers[job->count++] = (struct dlpc_sliced_layer){ .image = image };
	return 0;
}

void dlpc_reader_drop_layers(struct dlpc_sliced *job)
{
	while (job->count)
		free(job->layers[--job->count].image);
}

void dlpc_sliced_set_untimed(struct dlpc_sliced *job, int err)
{
	if (job->untimed)
		return;
	job->untimed = err;
	snprintf(job->why_untimed, sizeof(job->why_untimed), "%s", dlpc_error());
}

void dlpc_reader_remark(struct dlpc_reader *reader)
{
	struct dlpc_sliced *job = reader->job;

	if (job->remark_count < DLPC_SLICED_MAX_REMARKS)
		snprintf(job->remarks[job->remark_count++], sizeof(job->remarks[0]), "%s",
			 dlpc_error());
}

void dlpc_reader_doubt(struct dlpc_reader *reader, int err)
{
	dlpc_sliced_set_untimed(reader->job, err);
	dlpc_reader_remark(reader);
}

void dlpc_reader_check_power(struct dlpc_reader *reader, unsigned int layer, double share)
{
	if (share >= 1 || reader->dimmed)
		return;
	reader->dimmed = true;
	dlpc_set_error("it asks for less power, first %.0f%% at layer %u, %s", floor(100 * share),
		       layer + 1, "and the light is not turned down; set the LED's current");
	dlpc_reader_remark(reader);
}

static size_t value_length(const char *text)
{
	size_t length = strcspn(text, "\n#;");

	while (length && strchr(DLPC_READER_BLANKS, text[length - 1]))
		length--;
	return length;
}

static int refuse_value(const char *key, const char *text, const char *kind, double most)
{
	const size_t length = value_length(text), shown = 40;

	return dlpc_fail(-EBADMSG, "%s is '%.*s', not a %s from 0 to %.0f", key,
			 (int)(length < shown ? length : shown), text, kind, most);
}

int dlpc_reader_number(const char *key, const char *text, double most, double *value)
{
	double number;

	if (!text)
		return 0;
	if (!dlpc_parse_decimal(text, value_length(text), &number) || number < 0 || number > most)
		return refuse_value(key, text, "number", most);
	*value = number;
	return 0;
}

int dlpc_reader_count(const char *key, const char *text, unsigned int most, unsigned int *count)
{
	double number = *count;

	if (dlpc_reader_number(key, text, most, &number) || (text && number != floor(number)))
		return refuse_value(key, text, "whole number", most);
	*count = (unsigned int)number;
	return 0;
}

int dlpc_reader_seconds(const char *key, const char *text, uint64_t *time_us)
{
	double seconds = 0;
	int err = dlpc_reader_number(key, text, DLPC_READER_MAX_SECONDS, &seconds);

	if (!err && text)
		*time_us = llround(seconds * US_PER_S);
	return err;
}

const char *dlpc_reader_value(const char *line, const char *key, const char *marks)
{
	line += strspn(line, DLPC_READER_BLANKS);
	if (strncasecmp(line, key, strlen(key)) != 0)
		return NULL;
	line += strlen(key);
	line += strspn(line, DLPC_READER_BLANKS);
	if (!*line || !strchr(marks, *line))
		return NULL;
	return line + 1 + strspn(line + 1, DLPC_READER_BLANKS);
}
