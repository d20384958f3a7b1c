// SPDX-License-Identifier: MIT
/* Messages and JSON. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "session.h"

struct globals cli;
const char *cli_verb;
enum exit_status cli_refusal;

static char last_error[4096];
static bool json_printed;

/* Messages quote files, which must not be able to control the terminal. */
__attribute__((format(printf, 3, 0))) static void say(char *text, size_t size, const char *fmt,
						      va_list args)
{
	vsnprintf(text, size, fmt, args);
	progress_clear();
	fflush(stdout);
	cli_print_line(stderr, "dlpctl: %s", text);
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

static void print_json(struct json_object *result, size_t skipped)
{
	const int flags = JSON_C_TO_STRING_PLAIN | JSON_C_TO_STRING_NOSLASHESCAPE;

	progress_clear();
	cli_print_json_text(json_object_to_json_string_ext(result, flags) + skipped);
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
