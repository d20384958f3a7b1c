/* SPDX-License-Identifier: MIT */
/* The one reader of text: batch files, XML maps, settings, tables and print jobs. */
#ifndef LIBDLPC_BASE_TEXT_H
#define LIBDLPC_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "error.h"

#define DLPC_TEXT_MAX_SIZE (16U << 20)
/* U+FFFD, which stands for each byte of a code page that the file does not name. */
#define DLPC_TEXT_UNKNOWN "\xef\xbf\xbd"
#define DLPC_TEXT_UNKNOWN_ADVICE "a character is in an unknown code page; save the file as UTF-8"

/**
 * dlpc_read_file() - Read a whole file or pipe
 * @path: the file; "-" is standard input
 * @limit: a longer file is refused, a regular one before memory is allocated
 * @data: receives the bytes, for free()
 * @size: receives their number
 *
 * Return: 0, -EFBIG, or the errno of the failed read.
 */
int dlpc_read_file(const char *path, size_t limit, uint8_t **data, size_t *size);

/**
 * dlpc_text_decode() - Turn text into UTF-8, however it was saved
 * @data: UTF-8, UTF-16, UTF-32, or XML that declares its code page
 * @size: its bytes, up to DLPC_TEXT_MAX_SIZE
 * @text: receives valid UTF-8 with no byte-order mark, whose lines end in a
 *	  line feed alone; for free()
 *
 * Return: the length of @text, or a negative errno.
 */
int dlpc_text_decode(const uint8_t *data, size_t size, char **text);

/**
 * dlpc_text_read() - Read a text file, and refuse any other
 * @path: as for dlpc_read_file()
 * @text: as for dlpc_text_decode()
 *
 * Return: 0, -EBADMSG if it is no text, or as dlpc_read_file().
 */
int dlpc_text_read(const char *path, char **text);

/**
 * dlpc_text_word() - Cut the next word off a line
 * @rest: the line, which is changed; moved past the word
 * @separators: what parts words, besides white space
 * @word: receives the word, without its quotes
 *
 * A # outside quotes ends the line. A backslash is a character like any other.
 *
 * Return: 1, 0 at the end, or -EBADMSG with a message that names no place.
 */
int dlpc_text_word(char **rest, const char *separators, char **word);

/**
 * dlpc_text_equal() - Compare words, whatever their case and the locale
 * @a: one word
 * @b: another
 *
 * Return: true if they differ in the case of ASCII letters at most.
 */
bool dlpc_text_equal(const char *a, const char *b);

/* Puts "FILE:LINE: " before the message, and yields @err. */
#define dlpc_fail_at(err, file, line) dlpc_fail(err, "%s:%u: %s", file, line, dlpc_error())

#endif
