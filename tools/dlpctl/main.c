// SPDX-License-Identifier: MIT
/* The command line: finds the verb, reads the options, and runs it. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/options.h"
#include "cli/session.h"
#include "options/image.h"

static bool want_help, want_version;

static const struct cli_option global_options[] = {
	{ .name = "device",
	  .letter = 'd',
	  .value = "DEVICE",
	  .help = "dlpc0, /dev/dlpc0, a label or lightcrafter://HOST[:PORT];\n"
		  "else $DLPC_DEVICE, else the only local device",
	  .text = &cli.device },
	{ .name = "video",
	  .value = "CONNECTOR",
	  .help = "the output that feeds the controller, as in HDMI-A-1;\n"
		  "else $DLPC_VIDEO. For info, show, expose and stream",
	  .text = &cli.video },
	{ .name = "json", .help = "print the result as JSON", .given = &cli.json },
	{ .name = "quiet",
	  .letter = 'q',
	  .help = "print no progress, remarks or warnings",
	  .given = &cli.quiet },
	{ .name = "yes",
	  .letter = 'y',
	  .help = "do not ask before destroying data",
	  .given = &cli.yes },
	{ .name = "help",
	  .letter = 'h',
	  .help = "show this, or after a command its own help",
	  .given = &want_help },
	{ .name = "version", .help = "show the version", .given = &want_version },
	{},
};

/* "-5" and "-.5" are values, as in "set brightness -5". */
static bool is_option(const char *arg)
{
	return arg[0] == '-' && arg[1] && arg[1] != '.' && !isdigit((unsigned char)arg[1]);
}

static enum exit_status take_option(const struct command *command, int argc, char *argv[])
{
	const struct cli_option table[] = {
		{ .table = global_options },
		{ .table = command ? command->options : NULL },
		{},
	};

	return cli_take_option(table, argc, argv,
			       command ? "" : "; a command's own options go after its name");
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
			cli_print_overview(global_options);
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
	if (command->run)
		return command->run(count, args);
	if (!cli_device())
		return EXIT_FAILED;
	if (command->run_on)
		return command->run_on(cli_device(), count, args);
	return cli_result(command->call(cli_device()));
}

/* Options and arguments may mix. The arguments gather at the start of @argv. */
static enum exit_status parse_and_run(int argc, char *argv[])
{
	const struct command *command = NULL;
	bool options_ended = false;
	int count = 0;

	while (optind < argc) {
		char *arg = argv[optind];

		if (!options_ended && !strcmp(arg, "--")) {
			options_ended = true;
		} else if (!options_ended && is_option(arg)) {
			if (take_option(command, argc, argv) != EXIT_DONE)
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
	dlpc_sequence_free(images);
	return (int)cli_finish(status);
}
