// SPDX-License-Identifier: MIT
/* What the dialects of G-code share: the light, and the waits around it. */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "../base/number.h"
#include "../base/text.h"
#include "program.h"

#define WORD_SIZE 48
#define LIGHT_ON 106
#define LIGHT_OFF 107

char *dlpc_program_next_line(struct dlpc_program *program, char **rest)
{
	if (*rest)
		program->line++;
	return strsep(rest, "\n");
}

const char *dlpc_program_command(const char *line, char letter, unsigned int number)
{
	uint32_t found;

	line += strspn(line, DLPC_READER_BLANKS);
	if (toupper((unsigned char)*line++) != letter)
		return NULL;
	return dlpc_scan_whole(&line, 10, number, number, &found) ? NULL : line;
}

const char *dlpc_program_argument(const char *arguments, char letter)
{
	for (; *arguments && !strchr(";(", *arguments); arguments++)
		if (toupper((unsigned char)*arguments) == letter)
			return arguments + 1;
	return NULL;
}

static const char *first_word(const char *text, char word[WORD_SIZE])
{
	text += strspn(text, DLPC_READER_BLANKS);
	snprintf(word, WORD_SIZE, "%.*s", (int)strcspn(text, DLPC_READER_BLANKS ";()"), text);
	return word;
}

/* A program has many lines, so only the first fault is told. */
static void doubt(struct dlpc_program *program, int err)
{
	struct dlpc_sliced *job = program->reader->job;

	if (!job->untimed)
		dlpc_reader_doubt(program->reader, dlpc_fail_at(err, job->list, program->line));
}

static struct dlpc_sliced_layer *last_layer(const struct dlpc_program *program)
{
	const struct dlpc_sliced *job = program->reader->job;

	return &job->layers[job->count - 1];
}

void dlpc_program_show(struct dlpc_program *program, enum dlpc_phase unlit)
{
	program->phase = program->power ? DLPC_PHASE_LIT : unlit;
}

static void switch_on(struct dlpc_program *program)
{
	if (program->phase == DLPC_PHASE_NONE)
		return;
	if (program->phase == DLPC_PHASE_SHOWN) {
		last_layer(program)->before_us = last_layer(program)->time_us;
		last_layer(program)->time_us = 0;
	}
	program->phase = DLPC_PHASE_LIT;
}

void dlpc_program_switch(struct dlpc_program *program, const char *line)
{
	const char *arguments = dlpc_program_command(line, 'M', LIGHT_ON);
	const char *value = arguments ? dlpc_program_argument(arguments, 'S') : NULL;
	double power = arguments ? DLPC_READER_FULL_POWER : 0;
	char word[WORD_SIZE];

	if (!arguments && !dlpc_program_command(line, 'M', LIGHT_OFF))
		return;
	if (value && dlpc_reader_number("M106's power", first_word(value, word),
					DLPC_READER_FULL_POWER, &power)) {
		/* Some programs end with "M106 SO", where it does no harm. */
		if (program->phase != DLPC_PHASE_NONE)
			doubt(program, -EBADMSG);
		return;
	}
	program->power = power;
	if (power && program->phase == DLPC_PHASE_AFTER)
		program->phase = DLPC_PHASE_AGAIN;
	else if (power && program->phase != DLPC_PHASE_AGAIN)
		switch_on(program);
	else if (!power && program->phase != DLPC_PHASE_NONE)
		program->phase = last_layer(program)->time_us ? DLPC_PHASE_AFTER :
								DLPC_PHASE_BEFORE;
}

void dlpc_program_wait(struct dlpc_program *program, const char *text, unsigned int unit_us)
{
	const double most = (double)DLPC_READER_MAX_SECONDS * US_PER_S / unit_us;
	struct dlpc_sliced_layer *layer;
	char word[WORD_SIZE];
	double units = 0;
	uint64_t wait_us;

	if (program->phase == DLPC_PHASE_NONE)
		return;
	if (dlpc_reader_number("the wait", first_word(text, word), most, &units))
		doubt(program, -EBADMSG);
	wait_us = llround(units * unit_us);
	layer = last_layer(program);
	if (program->phase == DLPC_PHASE_BEFORE)
		layer->before_us += wait_us;
	else if (program->phase == DLPC_PHASE_AFTER)
		layer->after_us += wait_us;
	else if (program->phase != DLPC_PHASE_AGAIN)
		layer->time_us += wait_us;
	else if (wait_us)
		doubt(program, dlpc_fail(-ENOTSUP, "a layer is lit a second time"));
	if (program->phase == DLPC_PHASE_LIT)
		dlpc_reader_check_power(program->reader, program->reader->job->count - 1,
					program->power / DLPC_READER_FULL_POWER);
}

void dlpc_program_count(struct dlpc_program *program, const char *key, const char *text,
			unsigned int most, unsigned int *count)
{
	char word[WORD_SIZE];

	if (text && dlpc_reader_count(key, first_word(text, word), most, count))
		doubt(program, -EBADMSG);
}

void dlpc_program_end(struct dlpc_program *program)
{
	if (program->phase == DLPC_PHASE_LIT || program->phase == DLPC_PHASE_SHOWN)
		doubt(program, dlpc_fail(-EBADMSG, "it ends in the middle of an exposure"));
}
