/* SPDX-License-Identifier: MIT */
/* Printing text that dlpctl did not write. */
#ifndef DLPCTL_CLI_SAFE_TEXT_H
#define DLPCTL_CLI_SAFE_TEXT_H

#include <stdbool.h>
#include <stdio.h>

/**
 * cli_print_safely() - Print text with '?' for each control character and mark of direction
 * @text: such as a file's name
 * @stream: where to
 */
void cli_print_safely(const char *text, FILE *stream);

/**
 * cli_print_line() - Print one line, as cli_print_safely() does, and end it
 * @stream: where to
 * @fmt: printf format, with no newline
 */
__attribute__((format(printf, 2, 3))) void cli_print_line(FILE *stream, const char *fmt, ...);

/**
 * cli_print_json_text() - Print a line of JSON, with those characters escaped
 * @json: on one line; bytes that are not UTF-8 become U+FFFD
 */
void cli_print_json_text(const char *json);

#endif
