// SPDX-License-Identifier: MIT
/* The list of verbs, and the help that comes from it. */
#include <stdio.h>
#include <string.h>

#include "nearest.h"
#include "options.h"
#include "session.h"

/* The columns that the names of options take in --help. */
#define GLOBAL_OPTIONS_WIDTH 20
#define OWN_OPTIONS_WIDTH 17

static struct command *commands;

static const char *const headings[GROUP_COUNT] = {
	[GROUP_INSPECT] = "Devices and settings",
	[GROUP_IMAGES] = "Images",
	[GROUP_SEQUENCE] = "Running the sequence",
	[GROUP_LIGHT] = "The light",
	[GROUP_VIDEO] = "Video",
	[GROUP_STORED] = "Configuration and flash",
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

const struct command *cli_find_command(const char *name)
{
	struct nearest nearest = { .typed = name };

	for (const struct command *c = commands; c; c = c->next) {
		if (!strcmp(c->name, name))
			return c;
		nearest_offer(&nearest, c->name);
	}
	cli_usage("unknown command '%s'%s", name, nearest_hint(&nearest, ""));
	return NULL;
}

void cli_print_overview(const struct cli_option *options)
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
	puts("\nOptions that may also stand before the command:");
	cli_print_options(options, GLOBAL_OPTIONS_WIDTH);
	puts("\nExit status: 0 done, 1 failed, 2 wrong usage.");
}

void cli_print_help(const struct command *command)
{
	printf("Usage: dlpctl %s%s%s%s\n%s.\n", command->name,
	       command->options ? " [OPTION]..." : "", command->arguments ? " " : "",
	       command->arguments ? command->arguments : "", command->summary);
	if (command->help)
		printf("\n%s", command->help);
	if (command->options) {
		putchar('\n');
		cli_print_options(command->options, OWN_OPTIONS_WIDTH);
	}
}
