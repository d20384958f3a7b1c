// SPDX-License-Identifier: MIT
/* A batch's list of steps. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "batch.h"

struct step *dlpc_batch_add(struct parser *parser, enum step_kind kind, const char *text)
{
	struct dlpc_batch *batch = parser->batch;
	struct step step = {
		.kind = kind,
		.file = parser->source->path,
		.line = parser->source->line,
		.go_on = parser->source->go_on,
		.text = text ? strdup(text) : NULL,
	};

	if (batch->count == batch->room) {
		const size_t room = 2 * batch->room + 64;
		struct step *steps = reallocarray(batch->steps, room, sizeof(*steps));

		if (steps) {
			batch->steps = steps;
			batch->room = room;
		}
	}
	if (batch->count == batch->room || (text && !step.text)) {
		free(step.text);
		dlpc_set_error("out of memory");
		return NULL;
	}
	batch->steps[batch->count] = step;
	return &batch->steps[batch->count++];
}

int dlpc_batch_add_numbers(struct parser *parser, enum step_kind kind, const struct call *call)
{
	struct step *step = dlpc_batch_add(parser, kind, NULL);

	if (!step)
		return -ENOMEM;
	memcpy(step->n, call->n, call->count * sizeof(step->n[0]));
	return 0;
}

struct step *dlpc_batch_add_setting(struct parser *parser, enum step_kind kind,
				    const struct call *call, const char *setting)
{
	const char *mark = strchr(setting, '?');
	char name[DLPC_NAME_SIZE], first[16];

	if (!mark)
		return dlpc_batch_add(parser, kind, setting);
	dlpc_batch_word(call, 0, first, sizeof(first));
	snprintf(name, sizeof(name), "%.*s%s%s", (int)(mark - setting), setting, first, mark + 1);
	return dlpc_batch_add(parser, kind, name);
}

int dlpc_batch_warn(struct parser *parser, struct place place, const char *fmt, ...)
{
	struct step *step;
	char text[256];
	va_list args;

	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);
	step = dlpc_batch_add(parser, STEP_WARNING, text);
	if (!step)
		return -ENOMEM;
	step->file = place.file;
	step->line = place.line;
	return 0;
}

void dlpc_batch_free(struct dlpc_batch *batch)
{
	if (!batch)
		return;
	for (size_t i = 0; i < batch->count; i++) {
		free(batch->steps[i].text);
		free(batch->steps[i].data);
	}
	for (unsigned int i = 0; i < batch->file_count; i++)
		free(batch->files[i]);
	free(batch->steps);
	free(batch);
}
