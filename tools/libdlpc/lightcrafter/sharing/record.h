/* SPDX-License-Identifier: MIT */
/*
 * What the host knows of a module that the module cannot tell. One user's
 * programs share it through a file, whose locks also carry signs between them.
 * It may be stale, so each part is believed only while the module agrees.
 */
#ifndef LIBDLPC_LIGHTCRAFTER_RECORD_H
#define LIBDLPC_LIGHTCRAFTER_RECORD_H

#include <limits.h>

#include "../wire/link.h"

/* The payload of LC_LED_CURRENT. */
struct lc_currents {
	uint8_t bytes[6];
};

/**
 * struct lc_light_record - The light
 * @off_us: when it was last put out, on the monotonic clock
 * @wanted: the currents to bring back
 * @off: it was put out; believed while all of the module's currents are 0
 */
struct lc_light_record {
	int64_t off_us;
	struct lc_currents wanted;
	uint8_t off;
};

/**
 * enum lc_stepping - How the present pattern got on the mirrors
 * @LC_STEPPING_NONE: not by a step of this host's
 * @LC_STEPPING_ADVANCED: by LC_ADVANCE
 * @LC_STEPPING_HELD: by LC_DISPLAY_PATTERN alone, with the sequence stopped
 * @LC_STEPPING_STARTED: by LC_DISPLAY_PATTERN and then a start
 */
enum lc_stepping {
	LC_STEPPING_NONE,
	LC_STEPPING_ADVANCED,
	LC_STEPPING_HELD,
	LC_STEPPING_STARTED,
};

/**
 * struct lc_pattern_record - The patterns; believed while the first three match
 * @count: of the sequence, with its padding
 * @depth: of the sequence
 * @type: of the sequence
 * @padding: the dark patterns at its end
 * @position: the step on the mirrors
 * @stepping: an &enum lc_stepping
 */
struct lc_pattern_record {
	uint16_t count;
	uint8_t depth;
	uint8_t type;
	uint16_t padding;
	uint16_t position;
	uint8_t stepping;
};

/**
 * struct lc_custom_record - The custom sequence
 * @used: this host has enabled one
 * @led: the LED that was chosen before
 */
struct lc_custom_record {
	uint8_t used;
	uint8_t led;
};

/**
 * enum lc_sign - A lock on the file, which ends with its holder
 * @LC_SIGN_LOADING: a load is under way; it has one holder at most
 * @LC_SIGN_WAITING: a command or a load needs the connection, so give up an idle one
 * @LC_SIGN_DARK: the light is being put out, so get off the connection
 * @LC_SIGN_LEASE: that may be needed at any time, so keep no idle connection
 */
enum lc_sign {
	LC_SIGN_LOADING,
	LC_SIGN_WAITING,
	LC_SIGN_DARK,
	LC_SIGN_LEASE,
};

/**
 * struct lc_record - An open record
 * @fd: the file
 * @error: the errno for which @fd is only a stand-in that nobody else sees, or 0
 * @path: of the file
 */
struct lc_record {
	int fd;
	int error;
	char path[PATH_MAX];
};

/* Each part is written whole and alone, so that no writer has to wait for a lock. */
struct lc_record_file {
	struct lc_light_record light;
	struct lc_pattern_record patterns;
	struct lc_custom_record custom;
};

#define dlpc_lc_recall(record, part)                                                      \
	({                                                                                \
		struct lc_record_file file_;                                              \
		dlpc_lc_record_read(record, &file_);                                      \
		file_.part;                                                               \
	})
#define dlpc_lc_remember(record, part, value)                                             \
	({                                                                                \
		const struct lc_record_file file_ = { .part = (value) };                  \
		dlpc_lc_record_write(record, offsetof(struct lc_record_file, part),       \
				     &file_.part, sizeof(file_.part));                    \
	})

/**
 * dlpc_lc_record_open() - Open the record of a module
 * @record: receives it, or a stand-in if the file cannot be had
 * @link: with the module's address
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_record_open(struct lc_record *record, const struct lc_link *link);

/**
 * dlpc_lc_record_reopen() - Stop sharing signs with the process that this one was forked from
 * @record: the record
 */
void dlpc_lc_record_reopen(struct lc_record *record);

/**
 * dlpc_lc_record_read() - Read the record; use dlpc_lc_recall()
 * @record: the record
 * @file: receives it, with zeros for what was never written
 */
void dlpc_lc_record_read(const struct lc_record *record, struct lc_record_file *file);

/**
 * dlpc_lc_record_write() - Write a part of the record; use dlpc_lc_remember()
 * @record: the record
 * @offset: of the part
 * @part: its new value
 * @size: its length
 *
 * Return: true if other programs will find it.
 */
bool dlpc_lc_record_write(struct lc_record *record, size_t offset, const void *part, size_t size);

/**
 * dlpc_lc_record_log() - Add a line to the log beside the record
 * @record: the record
 * @text: the line
 */
void dlpc_lc_record_log(const struct lc_record *record, const char *text);

/**
 * dlpc_lc_sign() - Put a sign up, or take it down
 * @record: the record
 * @sign: which
 * @up: which of the two
 *
 * Return: false if it is LC_SIGN_LOADING, and another handle has that up.
 */
bool dlpc_lc_sign(const struct lc_record *record, enum lc_sign sign, bool up);

/**
 * dlpc_lc_sign_is_up() - Look for another handle's sign
 * @record: the record
 * @sign: which
 *
 * Return: true if there is one.
 */
bool dlpc_lc_sign_is_up(const struct lc_record *record, enum lc_sign sign);

#endif
