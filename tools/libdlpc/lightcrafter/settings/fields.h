/* SPDX-License-Identifier: MIT */
/* Settings as fields in a command's payload, and their values as text. */
#ifndef LIBDLPC_LIGHTCRAFTER_FIELDS_H
#define LIBDLPC_LIGHTCRAFTER_FIELDS_H

#include "../sharing/module.h"

/* The settings that no command carries. */
#define LC_LIGHT "light"
#define LC_LATCH "inhibited"
#define LC_LATCH_CAUSE "inhibited_by"
#define LC_RESTARTS "link/unexpected_resets"

/* Offsets in the payload of LC_VIDEO_INPUT. */
enum lc_video_field {
	LC_VIDEO_RESOLUTION = 0,
	LC_VIDEO_CROP = 4,
	LC_VIDEO_CROP_SIZE = 8
};

enum lc_kind {
	LC_NUMBER,
	LC_HEX,
	LC_SWITCH,
	LC_CHOICE,
	LC_MILLIAMPS,
	LC_SIZE,
	LC_LIST,
	LC_COLOR,
	LC_ADDRESS,
};

/**
 * struct lc_field - One setting
 * @name: as users know it
 * @code: the command that carries it
 * @offset: where it lies in the payload
 * @size: the bytes in each of its numbers
 * @count: the numbers in an LC_LIST
 * @kind: how it is written as text
 * @flags: DLPC_SETTING_*
 * @least: the smallest number; for a choice, the value of its first word
 * @most: the largest number
 * @words: a choice's, for consecutive values, with "" for a gap; or for
 *	   another kind, the only texts that it may have. They end with NULL.
 */
struct lc_field {
	const char *name;
	enum lc_code code;
	size_t offset;
	size_t size;
	size_t count;
	enum lc_kind kind;
	unsigned int flags;
	uint32_t least;
	uint32_t most;
	const char *const *words;
};

extern const struct lc_field dlpc_lc_fields[];
extern const size_t dlpc_lc_field_count;

/**
 * dlpc_lc_format() - Turn a field into text
 * @field: the setting
 * @payload: the whole of its command's
 * @text: receives the value, with DLPC_VALUE_SIZE of room
 */
void dlpc_lc_format(const struct lc_field *field, const uint8_t *payload, char *text);

/**
 * dlpc_lc_available() - List the words of a field
 * @field: the setting, which has words
 * @text: receives them, with DLPC_VALUE_SIZE of room
 */
void dlpc_lc_available(const struct lc_field *field, char *text);

/**
 * dlpc_lc_parse() - Turn text into a field
 * @field: the setting
 * @text: what the user typed
 * @payload: the whole of its command's, of which the rest stays as it is
 *
 * Return: 0, -EINVAL or -ERANGE.
 */
int dlpc_lc_parse(const struct lc_field *field, const char *text, uint8_t *payload);

#endif
