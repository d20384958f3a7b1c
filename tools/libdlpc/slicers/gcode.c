// SPDX-License-Identifier: MIT
/* Finding the G-code program that is a job's list, and telling its dialect. */
#include <stdlib.h>
#include <string.h>

#include "../base/text.h"
#include "program.h"

#define CHITUBOX "run.gcode"

typedef int dialect_fn(struct dlpc_program *program, char *text);

/* CHITUBOX's dialect may have "<Slice> Blank" too, and the other M6054 in a comment. */
static dialect_fn *dialect_of(const char *text)
{
	for (const char *line = text; *line; line += strspn(line, "\n")) {
		if (dlpc_program_command(line, 'M', DLPC_PROGRAM_SHOW))
			return dlpc_program_read_chitubox;
		line += strcspn(line, "\n");
	}
	return strcasestr(text, "<Slice>") ? dlpc_program_read_workshop : NULL;
}

static int follow(struct dlpc_reader *reader, const char *name, char *text)
{
	dialect_fn *read_program = dialect_of(text);
	struct dlpc_program program = { .reader = reader };
	struct dlpc_sliced *job = reader->job;
	int err;

	if (!read_program && strcmp(name, CHITUBOX) != 0)
		return 0;
	if (job->list)
		return dlpc_fail(-EBADMSG, "both %s and %s list layers; remove one", job->list,
				 name);
	job->list = name;
	err = read_program ? read_program(&program, text) : 0;
	if (err)
		return dlpc_fail_at(err, name, program.line);
	if (!job->count)
		return dlpc_fail(-EBADMSG, "%s: it shows no picture with M6054 or <Slice>", name);
	dlpc_program_end(&program);
	return 0;
}

int dlpc_read_gcode(struct dlpc_reader *reader)
{
	for (size_t i = 0; i < reader->folder->count; i++) {
		const char *name = dlpc_reader_name(reader, i);
		char *text;
		int err;

		if (!name || !dlpc_name_ends_in(name, ".gcode"))
			continue;
		err = dlpc_reader_text(reader, name, &text);
		if (!err && text)
			err = follow(reader, name, text);
		free(text);
		if (err)
			return err;
	}
	return reader->job->list ? 1 : 0;
}
