// SPDX-License-Identifier: MIT
/* CHITUBOX's run.gcode: M6054 shows a picture, M106 switches the light, and G4 waits. */
#include <string.h>

#include "program.h"

#define DWELL 4

static int show(struct dlpc_program *program, const char *name)
{
	size_t length;
	int err;

	name += strspn(name, DLPC_READER_BLANKS);
	if (*name == '"')
		length = strcspn(++name, "\"");
	else
		length = strcspn(name, DLPC_READER_BLANKS ";");
	if (!length)
		return dlpc_fail(-EBADMSG, "M6054 names no picture");
	err = dlpc_reader_add(program->reader, "%.*s", (int)length, name);
	if (!err)
		dlpc_program_show(program, DLPC_PHASE_BEFORE);
	return err;
}

static void dwell(struct dlpc_program *program, const char *arguments)
{
	const char *milliseconds = dlpc_program_argument(arguments, 'P');
	const char *seconds = dlpc_program_argument(arguments, 'S');

	if (milliseconds)
		dlpc_program_wait(program, milliseconds, US_PER_MS);
	if (seconds)
		dlpc_program_wait(program, seconds, US_PER_S);
}

static void take_comment(struct dlpc_program *program, const char *comment)
{
	dlpc_program_count(program, "totalLayer", dlpc_reader_value(comment, "totalLayer", ":"),
			   DLPC_READER_MAX_LAYERS, &program->reader->job->stated);
	/* What waits after this belongs to the machine, as at the end of the print. */
	if (strcasestr(comment, "LAYER_END") && program->phase == DLPC_PHASE_AFTER)
		program->phase = DLPC_PHASE_NONE;
}

int dlpc_program_read_chitubox(struct dlpc_program *program, char *text)
{
	const char *line;

	while ((line = dlpc_program_next_line(program, &text))) {
		const char *picture = dlpc_program_command(line, 'M', DLPC_PROGRAM_SHOW);
		const char *wait = dlpc_program_command(line, 'G', DWELL);
		const char *comment = strchr(line, ';');
		const int err = picture ? show(program, picture) : 0;

		if (err)
			return err;
		if (wait)
			dwell(program, wait);
		dlpc_program_switch(program, line);
		if (comment)
			take_comment(program, comment + 1);
	}
	return 0;
}
