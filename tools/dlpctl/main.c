// SPDX-License-Identifier: MIT
/* The command line: finds the verb, reads the options, and runs it. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "nearest.h"
#include "session.h"

#define MAX_OPTIONS 96

enum {
	OPTION_JSON = 0x4000,
	OPTION_VIDEO,
	OPTION_VERSION
};

static bool want_help, want_version;

static const struct option global_options[] = {
	{ "device", required_argument, NULL, 'd' },
	{ "video", required_argument, NULL, OPTION_VIDEO },
	{ "json", no_argument, NULL, OPTION_JSON },
	{ "quiet", no_argument, NULL, 'q' },
	{ "yes", no_argument, NULL, 'y' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, OPTION_VERSION },
	{},
};

/* "-5" and "-.5" are values, as in "set brightness -5". */
static bool is_option(const char *arg)
{
	return arg[0] == '-' && arg[1] && arg[1] != '.' && !isdigit((unsigned char)arg[1]);
}

static void add_options(struct option *table, char *letters, const struct option *rows)
{
	size_t count = 0;

	while (table[count].name)
		count++;
	letters += strlen(letters);
	for (; rows && rows->name && count < MAX_OPTIONS; rows++) {
		table[count++] = *rows;
		if (rows->val >= OPTION_FIRST)
			continue;
		*letters++ = (char)rows->val;
		if (rows->has_arg == required_argument)
			*letters++ = ':';
	}
}

static void refuse_option(const struct command *command, const struct option *table,
			  const char *given)
{
	const char *name = given + strspn(given, "-"), *hint;
	char typed[NEAREST_SIZE];
	struct nearest nearest = { .typed = typed };

	snprintf(typed, sizeof(typed), "%.*s", (int)strcspn(name, "="), name);
	for (; table->name; table++) {
		if (!strcmp(table->name, typed) && given[1] == '-') {
			cli_usage("--%s takes no value", typed);
			return;
		}
		nearest_offer(&nearest, table->name);
	}
	hint = nearest_hint(&nearest, "--");
	cli_usage("unknown option '%s'%s", given,
		  command || *hint ? hint : "; a command's own options go after its name");
}

/* Takes the option at optind. False is wrong usage, with the reason printed. */
static bool take_option(const struct command *command, int argc, char *argv[])
{
	struct option table[MAX_OPTIONS + 1] = {};
	char letters[2 * MAX_OPTIONS + 3] = "+:";
	const char *given = argv[optind];
	int key;

	add_options(table, letters, global_options);
	add_options(table, letters, command ? command->options : NULL);
	key = getopt_long(argc, argv, letters, table, NULL);
	switch (key) {
	case 'd':
		cli.device = optarg;
		return true;
	case OPTION_VIDEO:
		cli.video = optarg;
		return true;
	case OPTION_JSON:
		cli.json = true;
		return true;
	case 'q':
		cli.quiet = true;
		return true;
	case 'y':
		cli.yes = true;
		return true;
	case 'h':
		want_help = true;
		return true;
	case OPTION_VERSION:
		want_version = true;
		return true;
	case ':':
		cli_usage("%s needs a value", given);
		return false;
	default:
		if (command && key != '?')
			return command->option(key, optarg);
		refuse_option(command, table, given);
		return false;
	}
}

static enum exit_status run(const struct command *command, int count, char *args[])
{
	if (want_help || want_version) {
		cli.json = false;
		if (want_version)
			puts("dlpctl " DLPC_VERSION_STRING);
		else if (command)
			cli_print_help(command);
		else
			cli_print_overview();
		return EXIT_DONE;
	}
	if (!command)
		return cli_usage("no command was given");
	if (cli.video && !*cli.video)
		cli.video = NULL;
	if (count < command->min_args)
		return cli_usage("%s needs %s", command->name, command->arguments);
	if (count > command->max_args)
		return cli_usage("%s does not expect '%s'", command->name, args[command->max_args]);
	return command->run(count, args);
}

/* Options and arguments may mix. The arguments gather at the start of @argv. */
static enum exit_status parse_and_run(int argc, char *argv[])
{
	const struct command *command = NULL;
	bool options_ended = false;
	int count = 0;

	opterr = 0;
	while (optind < argc) {
		char *arg = argv[optind];

		if (!options_ended && !strcmp(arg, "--")) {
			options_ended = true;
		} else if (!options_ended && is_option(arg)) {
			if (!take_option(command, argc, argv))
				return EXIT_USAGE;
			continue;
		} else if (command) {
			argv[1 + count++] = arg;
			options_ended |= command->ends_options;
		} else if (!strcmp(arg, "help")) {
			want_help = true;
		} else {
			command = cli_find_command(arg);
			if (!command)
				return EXIT_USAGE;
			cli_verb = command->name;
		}
		optind++;
	}
	argv[1 + count] = NULL;
	return run(command, count, argv + 1);
}

int main(int argc, char *argv[])
{
	enum exit_status status;

	dlpc_set_wording(cli_wording);
	cli.video = getenv("DLPC_VIDEO");
	status = parse_and_run(argc, argv);

	/* Wrong usage may have ended the parsing before it came to --json. */
	for (int i = optind; i < argc && strcmp(argv[i], "--") != 0; i++)
		cli.json |= !strcmp(argv[i], "--json");
	cli_close();
	return (int)cli_finish(status);
}
