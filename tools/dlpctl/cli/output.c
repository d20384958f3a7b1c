// SPDX-License-Identifier: MIT
/* Messages and JSON. */
#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "session.h"

struct globals cli;
const char *cli_verb;
enum exit_status cli_refusal;

static char last_error[4096];
static bool json_printed;

void cli_print_safely(const char *text, FILE *stream)
{
	const bool terminal = isatty(fileno(stream));

	for (; *text; text++)
		putc(terminal && iscntrl((unsigned char)*text) ? '?' : *text, stream);
}

/* Messages quote files, which must not be able to control the terminal. */
__attribute__((format(printf, 3, 0))) static void say(char *text, size_t size, const char *fmt,
						      va_list args)
{
	vsnprintf(text, size, fmt, args);
	for (char *c = text; *c; c++)
		if (iscntrl((unsigned char)*c))
			*c = '?';
	progress_clear();
	fflush(stdout);
	fprintf(stderr, "dlpctl: %s\n", text);
}

enum exit_status cli_fail(enum exit_status status, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	say(last_error, sizeof(last_error), fmt, args);
	va_end(args);
	return status;
}

void cli_note(const char *fmt, ...)
{
	char text[sizeof(last_error)];
	va_list args;

	if (cli.quiet)
		return;
	va_start(args, fmt);
	say(text, sizeof(text), fmt, args);
	va_end(args);
}

enum exit_status cli_result(int err)
{
	if (err == -ECANCELED && cli_refusal != EXIT_DONE)
		return cli_refusal;
	return err < 0 ? cli_error("%s", dlpc_error()) : EXIT_DONE;
}

/* The bytes of the character at @c, or 0 if it is not well-formed UTF-8. */
static size_t utf8_length(const unsigned char *c)
{
	const size_t length = 2 + (*c >= 0xe0) + (*c >= 0xf0);

	if (*c < 0x80)
		return 1;
	/* Overlong forms, surrogates, and what lies beyond U+10FFFF. */
	if (*c < 0xc2 || (*c == 0xe0 && c[1] < 0xa0) || (*c == 0xf0 && c[1] < 0x90) ||
	    (*c == 0xed && c[1] > 0x9f) || (*c == 0xf4 && c[1] > 0x8f) || *c > 0xf4)
		return 0;
	for (size_t i = 1; i < length; i++)
		if ((c[i] & 0xc0) != 0x80)
			return 0;
	return length;
}

/* JSON must be UTF-8. A file's name need not be, and a message may cut a character. */
static void print_utf8(const char *json)
{
	while (*json) {
		const size_t length = utf8_length((const unsigned char *)json);

		if (length)
			fwrite(json, 1, length, stdout);
		else
			fputs("\\ufffd", stdout);
		json += length ? length : 1;
	}
	putchar('\n');
}

static void print_json(struct json_object *result, size_t skipped)
{
	const int flags = JSON_C_TO_STRING_PLAIN | JSON_C_TO_STRING_NOSLASHESCAPE;

	progress_clear();
	print_utf8(json_object_to_json_string_ext(result, flags) + skipped);
	json_object_put(result);
	json_printed = true;
}

void cli_json(struct json_object *result)
{
	print_json(result, 0);
}

void cli_json_rest(struct json_object *result)
{
	print_json(result, strlen("{"));
}

void cli_json_string(struct json_object *object, const char *key, const char *value)
{
	json_object_object_add(object, key, value ? json_object_new_string(value) : NULL);
}

void cli_json_number(struct json_object *object, const char *key, int64_t value)
{
	json_object_object_add(object, key, json_object_new_int64(value));
}

void cli_json_outcome(struct json_object *result, int err)
{
	if (err < 0)
		cli_json_string(result, "error", dlpc_error());
	cli_json(result);
}

enum exit_status cli_finish(enum exit_status status)
{
	progress_clear();
	if (status == EXIT_USAGE)
		fprintf(stderr, "Try 'dlpctl %s%s--help'.\n", cli_verb ? cli_verb : "",
			cli_verb ? " " : "");
	if (cli.json && !json_printed) {
		struct json_object *result = json_object_new_object();

		if (status != EXIT_DONE)
			cli_json_string(result, "error", last_error);
		cli_json(result);
	}
	if (fflush(stdout) || ferror(stdout))
		return cli_error("cannot write the output: %s", strerror(errno));
	return status;
}
