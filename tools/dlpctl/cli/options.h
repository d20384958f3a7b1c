/* SPDX-License-Identifier: MIT */
/* Tables of options: reading the command line by them, and listing them. */
#ifndef DLPCTL_CLI_OPTIONS_H
#define DLPCTL_CLI_OPTIONS_H

#include "cli.h"

/**
 * cli_take_option() - Take the option at optind, and move past it
 * @table: the options that may stand there
 * @argc: of main()
 * @argv: of main()
 * @if_unknown: ends the message for an unknown option that is like no other
 *
 * Return: EXIT_DONE, or EXIT_USAGE with the reason printed.
 */
enum exit_status cli_take_option(const struct cli_option *table, int argc, char *argv[],
				 const char *if_unknown);

/**
 * cli_print_options() - List options for --help
 * @table: the options
 * @width: of the column of their names
 */
void cli_print_options(const struct cli_option *table, int width);

#endif
