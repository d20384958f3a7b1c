/* SPDX-License-Identifier: MIT */
/* Reading what a LightCrafter sends, none of which is trusted. No I/O here. */
#ifndef LIBDLPC_LIGHTCRAFTER_REPLY_H
#define LIBDLPC_LIGHTCRAFTER_REPLY_H

#include <dlpc/lightcrafter.h>
#include <dlpc/solution.h>

#define LC_NAME_SIZE 32U
/* Room for a name with every byte escaped. */
#define LC_TEXT_SIZE (4 * LC_NAME_SIZE + 1)

/**
 * dlpc_lc_refusal() - Put an error packet into words
 * @codes: its payload
 * @count: the number of codes
 *
 * Return: the negative errno that fits the first code.
 */
int dlpc_lc_refusal(const uint8_t *codes, size_t count);

/**
 * dlpc_lc_text() - Make a name or a version safe to print
 * @text: receives ASCII, with \xNN for a backslash and any unprintable byte
 * @field: the string, which ends at a NUL or after LC_NAME_SIZE bytes
 * @size: the bytes at @field
 */
void dlpc_lc_text(char text[LC_TEXT_SIZE], const uint8_t *field, size_t size);

/**
 * dlpc_lc_parse_solutions() - Walk the list of solutions
 * @reply: the reply
 * @size: its length
 * @found: called for each, once the whole list is known to be sound
 * @data: passed to @found
 *
 * Return: 0, -EPROTO, or what @found returned.
 */
int dlpc_lc_parse_solutions(const uint8_t *reply, size_t size, dlpc_solution_fn *found, void *data);

/**
 * dlpc_lc_parse_pattern() - Decode a pattern that was read back
 * @reply: a BMP, in which the low bits of an index are the level
 * @size: its length
 * @depth: the sequence's, 1 to 8
 * @image: receives the pattern, with its levels spread over 0 to 255
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_parse_pattern(const uint8_t *reply, size_t size, unsigned int depth,
			  struct dlpc_image **image);

/**
 * dlpc_lc_parse_frame() - Decode a picture from the camera
 * @reply: the reply
 * @size: its length
 * @image: receives the picture
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_parse_frame(const uint8_t *reply, size_t size, struct dlpc_image **image);

#endif
