// SPDX-License-Identifier: MIT
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "error.h"

static _Thread_local char message[DLPC_ERROR_SIZE];
static const struct dlpc_wording *_Atomic wording;

const char *dlpc_error(void)
{
	return message;
}

void dlpc_set_error(const char *fmt, ...)
{
	char text[sizeof(message)];
	va_list args;

	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);
	memcpy(message, text, strlen(text) + 1);
}

void dlpc_set_wording(const struct dlpc_wording *table)
{
	wording = table;
}

const char *dlpc_term(const char *term)
{
	for (const struct dlpc_wording *row = wording; row && row->term; row++)
		if (!strcmp(row->term, term))
			return row->words;
	return term;
}

const char *dlpc_write_phrase(char text[DLPC_PHRASE_SIZE], const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(text, DLPC_PHRASE_SIZE, fmt, args);
	va_end(args);
	return text;
}
