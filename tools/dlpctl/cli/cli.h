/* SPDX-License-Identifier: MIT */
/* What a command of dlpctl is, and what it may use. */
#ifndef DLPCTL_CLI_CLI_H
#define DLPCTL_CLI_CLI_H

#include <json.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>

#include <dlpc.h>

#include "../../libdlpc/base/number.h"
#include "../../libdlpc/base/util.h"
#include "../../libdlpc/base/wait.h"
#include "safe-text.h"

#define __printf(string, first) __attribute__((format(printf, string, first)))

enum exit_status {
	EXIT_DONE = 0,
	EXIT_FAILED = 1,
	EXIT_USAGE = 2,
};

/* The headings of the overview, in its order. */
enum command_group {
	GROUP_INSPECT,
	GROUP_IMAGES,
	GROUP_SEQUENCE,
	GROUP_LIGHT,
	GROUP_VIDEO,
	GROUP_STORED,
	GROUP_LIGHTCRAFTER,
	GROUP_COUNT,
};

#define ANY_NUMBER INT_MAX

/**
 * struct cli_option - One row of a table of options, which ends in a row of zeros
 * @name: without the dashes
 * @letter: its short form, or 0; d, h, q and y are taken
 * @value: what --help calls its value, as in "N"; NULL if it takes none
 * @help: for --help, in lines of up to 60 characters
 * @given: set to true
 * @flags: gets the bits of @flag set
 * @flag: those bits
 * @text: receives the value as it is
 * @number: receives it as a number from @min to @max, or as its index in @words
 * @time_us: receives it as a time from @min to DLPC_LIGHT_MAX_US
 * @min: the least value
 * @max: the greatest
 * @words: by CLI_WORDS(). They may have gaps, and other spellings after a '|'.
 * @like_sysfs: a refusal lists them as that of a setting does
 * @take: does whatever else the option needs, last of all
 * @table: in place of all the above, another table whose rows belong here
 * @unlisted: those are taken, but left out of --help
 *
 * A row sets those of the members from @given to @take that it needs.
 */
struct cli_option {
	const char *name;
	char letter;
	const char *value;
	const char *help;
	bool *given;
	unsigned int *flags;
	unsigned int flag;
	const char **text;
	unsigned int *number;
	uint64_t *time_us;
	unsigned int min;
	unsigned int max;
	const char *const *words;
	bool like_sysfs;
	enum exit_status (*take)(const char *value);
	const struct cli_option *table;
	bool unlisted;
};

#define CLI_WORDS(array) .words = (array), .max = ARRAY_SIZE(array) - 1

/**
 * struct command - One verb
 * @name: the verb
 * @arguments: what follows the options in the usage line, or NULL
 * @summary: one line for the overview
 * @help: what its --help says before the options, ending in a newline, or NULL
 * @group: where the overview lists it
 * @min_args: fewer arguments are wrong usage
 * @max_args: and so are more; may be ANY_NUMBER
 * @options: its table of options, or NULL
 * @ends_options: all that follows its first argument is an argument too
 * @run: does the work, given the arguments that are no options, and a NULL
 * @run_on: in place of @run, for a verb that needs the device before all else
 * @call: in place of @run, for a verb that is one call of the library
 * @next: the registry's
 */
struct command {
	const char *name;
	const char *arguments;
	const char *summary;
	const char *help;
	enum command_group group;
	int min_args;
	int max_args;
	const struct cli_option *options;
	bool ends_options;
	enum exit_status (*run)(int argc, char *argv[]);
	enum exit_status (*run_on)(struct dlpc_device *device, int argc, char *argv[]);
	int (*call)(struct dlpc_device *device);
	struct command *next;
};

/**
 * struct globals - The options that every command takes
 * @device: --device, or NULL
 * @video: --video, else $DLPC_VIDEO; NULL if that is missing or empty
 * @json: --json
 * @quiet: --quiet
 * @yes: --yes
 */
struct globals {
	const char *device;
	const char *video;
	bool json;
	bool quiet;
	bool yes;
};

extern struct globals cli;

/**
 * cli_register() - Add a verb; COMMAND() does it before main()
 * @command: the verb
 */
void cli_register(struct command *command);

/* Defines a verb in the file that implements it: COMMAND(id) = { ... }; */
#define COMMAND(id)                                                   \
	static struct command command_##id;                           \
	__attribute__((constructor)) static void register_##id(void) \
	{                                                             \
		cli_register(&command_##id);                          \
	}                                                             \
	static struct command command_##id

/**
 * cli_given() - Tell whether the command line has any option of a table
 * @table: the table
 *
 * Return: true if so.
 */
bool cli_given(const struct cli_option *table);

/**
 * cli_device() - Open the device that the user chose, once
 *
 * It comes with warnings, a progress bar and Ctrl-C set up, and main() closes it.
 *
 * Return: the handle, or NULL with the reason printed.
 */
struct dlpc_device *cli_device(void);

/* Tells whether a local controller is attached. */
bool cli_any_local(void);

/**
 * cli_result() - Turn a library call's result into an exit status
 * @err: if it is negative, dlpc_error() is printed
 *
 * Return: EXIT_DONE or EXIT_FAILED.
 */
enum exit_status cli_result(int err);

/**
 * cli_fail() - Print why the command failed, or what is wrong with the command line
 * @status: EXIT_FAILED or EXIT_USAGE
 * @fmt: printf format of one line
 *
 * Return: @status.
 */
__printf(2, 3) enum exit_status cli_fail(enum exit_status status, const char *fmt, ...);

#define cli_error(...) cli_fail(EXIT_FAILED, __VA_ARGS__)
#define cli_usage(...) cli_fail(EXIT_USAGE, __VA_ARGS__)

/**
 * cli_note() - Print a remark on standard error, unless --quiet
 * @fmt: printf format of one line
 */
__printf(1, 2) void cli_note(const char *fmt, ...);

/**
 * cli_number() - Read a decimal number, or a hexadecimal one after 0x
 * @what: names it in the message, as in "--slot"
 * @text: the argument
 * @min: the least that is allowed
 * @max: the greatest
 * @value: receives it
 *
 * Return: true, or false for wrong usage, with the reason printed.
 */
bool cli_number(const char *what, const char *text, unsigned int min, unsigned int max,
		unsigned int *value);

/**
 * cli_scan_size() - Read WIDTHxHEIGHT from the start of a text, and print nothing
 * @text: moved past it
 * @width: receives 1 to DLPC_IMAGE_MAX_SIDE
 * @height: likewise
 *
 * Return: false if there is no such size.
 */
bool cli_scan_size(const char **text, unsigned int *width, unsigned int *height);

/**
 * cli_json() - Print a result as one line of JSON, and release it
 * @result: the result
 *
 * A command that succeeds under --json without calling this prints {}.
 */
void cli_json(struct json_object *result);

/**
 * cli_json_rest() - As cli_json(), for an object whose start the command has printed
 * @result: an object with the other members, of which there is at least one
 */
void cli_json_rest(struct json_object *result);

/**
 * cli_json_string() - Add a string to a JSON object
 * @object: the object
 * @key: the member's name
 * @value: the string, or NULL for null
 */
void cli_json_string(struct json_object *object, const char *key, const char *value);

/**
 * cli_json_number() - Add a number to a JSON object
 * @object: the object
 * @key: the member's name
 * @value: the number
 */
void cli_json_number(struct json_object *object, const char *key, int64_t value);

/**
 * cli_json_outcome() - As cli_json(), for a result that stands after a failure too
 * @result: an object
 * @err: if it is negative, dlpc_error() is added as "error"
 */
void cli_json_outcome(struct json_object *result, int err);

#endif
