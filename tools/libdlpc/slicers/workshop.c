// SPDX-License-Identifier: MIT
/* Creation Workshop's G-code, whose comments show a <Slice> and <Delay> for milliseconds. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "../base/number.h"
#include "../base/util.h"
#include "program.h"

/* What comes before a comment's text, as in ";(<Slice> 0 )". */
#define OPENING DLPC_READER_BLANKS ";("
#define SETTINGS "slice.conf"
/* A slice's number has four digits, so any before those are of the job's name. */
#define USUAL_DIGITS 4
#define USUAL_NUMBERS 10000

/**
 * struct naming - How the pictures are named, as one of them shows
 * @model: its name, or NULL if there is none
 * @digits: where the number starts in that
 * @ending: what follows the number
 * @zero: the number of slice 0, which is more if the job's name ends in a digit
 */
struct naming {
	const char *model;
	const char *digits;
	const char *ending;
	uint64_t zero;
};

/* Return: the first numbered picture whose name starts with @length bytes of @stem, or NULL. */
static const char *find_model(const struct dlpc_reader *reader, const char *stem, size_t length)
{
	for (size_t i = 0; i < reader->folder->count; i++) {
		const char *name = dlpc_reader_name(reader, i);
		uint64_t number;

		if (name && !strncmp(name, stem, length) && dlpc_name_is_layer(name + length) &&
		    dlpc_name_number(name + length, &number))
			return name;
	}
	return NULL;
}

/* The pictures are named as the program is, unless another tool has written that anew. */
static struct naming find_naming(const struct dlpc_reader *reader)
{
	const char *list = reader->job->list;
	size_t stem = strrchr(list, '.') - list;
	struct naming naming = { .model = find_model(reader, list, stem) };
	uint64_t number = 0;

	if (!naming.model) {
		stem = 0;
		naming.model = find_model(reader, list, stem);
	}
	if (!naming.model)
		return naming;
	naming.digits = dlpc_name_number(naming.model + stem, &number);
	naming.ending = strrchr(naming.model, '.');
	if (!stem && naming.ending - naming.digits > USUAL_DIGITS)
		naming.zero = number - number % USUAL_NUMBERS;
	return naming;
}

static int show(struct dlpc_program *program, const struct naming *naming, const char *text)
{
	uint32_t slice;
	int err;

	text += strspn(text, DLPC_READER_BLANKS);
	if (!strncasecmp(text, "Blank", strlen("Blank"))) {
		program->phase = DLPC_PHASE_NONE;
		return 0;
	}
	if (dlpc_scan_whole(&text, 10, 0, DLPC_READER_MAX_LAYERS, &slice))
		return dlpc_fail(-EBADMSG, "<Slice> is followed by neither a number nor Blank");
	if (!naming->model)
		return dlpc_fail(-ENOENT, "no numbered pictures are beside it");
	err = dlpc_reader_add(program->reader, "%.*s%0*" PRIu64 "%s",
			      (int)(naming->digits - naming->model), naming->model,
			      (int)(naming->ending - naming->digits), naming->zero + slice,
			      naming->ending);
	if (!err)
		dlpc_program_show(program, DLPC_PHASE_SHOWN);
	return err;
}

static const char *after_tag(const char *comment, const char *tag)
{
	return strncasecmp(comment, tag, strlen(tag)) != 0 ? NULL : comment + strlen(tag);
}

static void take_header(struct dlpc_program *program, const char *comment)
{
	struct dlpc_sliced *job = program->reader->job;
	const struct {
		const char *key;
		unsigned int most;
		unsigned int *count;
	} rows[] = {
		{ .key = "Number of Slices",
		  .most = DLPC_READER_MAX_LAYERS,
		  .count = &job->stated },
		{ .key = "X Resolution", .most = DLPC_IMAGE_MAX_SIDE, .count = &job->width },
		{ .key = "Y Resolution", .most = DLPC_IMAGE_MAX_SIDE, .count = &job->height },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		dlpc_program_count(program, rows[i].key,
				   dlpc_reader_value(comment, rows[i].key, "="), rows[i].most,
				   rows[i].count);
}

/* A tag may follow a command or another comment, as in "M400;<Slice> 0". */
static int take_line(struct dlpc_program *program, const struct naming *naming, const char *line)
{
	dlpc_program_switch(program, line);
	for (; *line; line += strcspn(line, ";(")) {
		const char *slice, *delay;
		int err;

		line += strspn(line, OPENING);
		slice = after_tag(line, "<Slice>");
		delay = after_tag(line, "<Delay>");
		err = slice ? show(program, naming, slice) : 0;
		if (err)
			return err;
		if (delay)
			dlpc_program_wait(program, delay, US_PER_MS);
		take_header(program, line);
	}
	return 0;
}

/* Nova3D's jobs have the panel's size here too, and some only here. */
static int read_settings(struct dlpc_reader *reader)
{
	struct dlpc_sliced *job = reader->job;
	char *text, *rest;
	const char *line;
	int err = dlpc_reader_text(reader, SETTINGS, &text);

	rest = text;
	while (!err && (line = strsep(&rest, "\n"))) {
		err = dlpc_reader_count("xres", dlpc_reader_value(line, "xres", "="),
					DLPC_IMAGE_MAX_SIDE, &job->width);
		if (!err)
			err = dlpc_reader_count("yres", dlpc_reader_value(line, "yres", "="),
						DLPC_IMAGE_MAX_SIDE, &job->height);
		dlpc_reader_blame(err, SETTINGS);
	}
	free(text);
	return err;
}

int dlpc_program_read_workshop(struct dlpc_program *program, char *text)
{
	struct dlpc_reader *reader = program->reader;
	const struct naming naming = find_naming(reader);
	const char *line;
	int err = 0;

	reader->job->blue_first = true;
	while (!err && (line = dlpc_program_next_line(program, &text)))
		err = take_line(program, &naming, line);
	if (err || reader->job->width)
		return err;
	err = read_settings(reader);
	if (err)
		dlpc_reader_doubt(reader, err);
	return 0;
}
