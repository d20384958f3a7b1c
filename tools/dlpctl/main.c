// SPDX-License-Identifier: MIT
/* The command line: finds the verb, reads the options, and gives help. */
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "session.h"

#define MAX_OPTIONS 64

enum {
	OPTION_JSON = 0x4000,
	OPTION_VERSION
};

struct globals cli;
const char *cli_verb;

static struct command *commands;
static bool want_help, want_version;

static const struct option global_options[] = {
	{ "device", required_argument, NULL, 'd' },
	{ "json", no_argument, NULL, OPTION_JSON },
	{ "quiet", no_argument, NULL, 'q' },
	{ "yes", no_argument, NULL, 'y' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, OPTION_VERSION },
	{},
};

static const char *const headings[GROUP_COUNT] = {
	[GROUP_INSPECT] = "Devices and settings",   [GROUP_IMAGES] = "Images",
	[GROUP_SEQUENCE] = "Running the sequence",  [GROUP_STORED] = "Configuration and flash",
	[GROUP_LIGHTCRAFTER] = "LightCrafter only",
};

void cli_register(struct command *command)
{
	struct command **link = &commands;

	while (*link && strcmp((*link)->name, command->name) < 0)
		link = &(*link)->next;
	command->next = *link;
	*link = command;
}

bool cli_number(const char *what, const char *text, unsigned int min, unsigned int max,
		unsigned int *value)
{
	bool hex = text[0] == '0' && tolower((unsigned char)text[1]) == 'x';
	unsigned long long number;
	char *end;

	errno = 0;
	number = strtoull(text, &end, hex ? 16 : 10);
	if (!isdigit((unsigned char)text[0]) || *end || errno || number < min || number > max) {
		cli_usage("%s must be a number from %u to %u, not '%s'", what, min, max, text);
		return false;
	}
	*value = (unsigned int)number;
	return true;
}

static void print_overview(void)
{
	puts("Usage: dlpctl [-d DEVICE] [--json] COMMAND [OPTION]... [ARGUMENT]...\n"
	     "Drive a DLPC200, a DLPC4422 or a LightCrafter.");
	for (unsigned int group = 0; group < GROUP_COUNT; group++) {
		bool first = true;

		for (const struct command *c = commands; c; c = c->next) {
			if (c->group != group)
				continue;
			if (first)
				printf("\n%s:\n", headings[group]);
			first = false;
			printf("  %-16s  %s\n", c->name, c->summary);
		}
	}
	puts("\nOptions of every command:\n"
	     "  -d, --device DEVICE  dlpc0, /dev/dlpc0, a label or lightcrafter://HOST[:PORT];\n"
	     "                       else $DLPC_DEVICE, else the only local device\n"
	     "  --json               print the result as JSON\n"
	     "  -q, --quiet          print no progress, remarks or warnings\n"
	     "  -y, --yes            do not ask before destroying data\n"
	     "  -h, --help           show this, or after a command its own help\n"
	     "  --version            show the version\n"
	     "\nExit status: 0 done, 1 failed, 2 wrong usage.");
}

static void print_help(const struct command *command)
{
	printf("Usage: dlpctl %s%s%s%s\n%s.\n", command->name,
	       command->options ? " [OPTION]..." : "", command->arguments ? " " : "",
	       command->arguments ? command->arguments : "", command->summary);
	if (command->help)
		printf("\n%s", command->help);
}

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
		cli_usage("unknown option '%s'%s", given,
			  command ? "" : "; a command's own options go after its name");
		return false;
	}
}

static const struct command *find_command(const char *name)
{
	for (const struct command *c = commands; c; c = c->next)
		if (!strcmp(c->name, name))
			return c;
	cli_usage("unknown command '%s'", name);
	return NULL;
}

static enum exit_status run(const struct command *command, int count, char *args[])
{
	if (want_help || want_version) {
		cli.json = false;
		if (want_version)
			puts("dlpctl " DLPC_VERSION_STRING);
		else if (command)
			print_help(command);
		else
			print_overview();
		return EXIT_DONE;
	}
	if (!command)
		return cli_usage("no command was given");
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
		} else if (!strcmp(arg, "help")) {
			want_help = true;
		} else {
			command = find_command(arg);
			if (!command)
				return EXIT_USAGE;
			cli_verb = command->name;
		}
		optind++;
	}
	return run(command, count, argv + 1);
}

int main(int argc, char *argv[])
{
	enum exit_status status = parse_and_run(argc, argv);

	/* Wrong usage may have ended the parsing before it came to --json. */
	for (int i = optind; i < argc && strcmp(argv[i], "--") != 0; i++)
		cli.json |= !strcmp(argv[i], "--json");
	cli_close();
	return (int)cli_finish(status);
}
