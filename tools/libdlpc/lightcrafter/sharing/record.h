/* SPDX-License-Identifier: MIT */
/*
 * What the host knows of a module that the module cannot tell. One user's
 * programs share it through a file, and locks on that file tell them what the
 * others are doing. It may be stale, so each part is checked against the module.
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
 * enum lc_lock - A lock on one byte of the file, which the kernel frees when its holder dies
 * @LC_LOCK_LOADING: exclusive: the holder is loading patterns
 * @LC_LOCK_WAITING: shared: the holder needs the connection, so others close an idle one
 * @LC_LOCK_OFF: shared: the holder is putting the light out, so others disconnect at once
 * @LC_LOCK_LEASE: shared: the holder's guard may have to put the light out at any time,
 *		   so others disconnect after each command
 */
enum lc_lock {
	LC_LOCK_LOADING,
	LC_LOCK_WAITING,
	LC_LOCK_OFF,
	LC_LOCK_LEASE,
};

/**
 * struct lc_record - An open record
 * @fd: the file
 * @error: 0, or why the file cannot be used; other programs then do not see the record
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
 * @record: receives it, or one in memory if the file cannot be opened
 * @link: with the module's address
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_record_open(struct lc_record *record, const struct lc_link *link);

/**
 * dlpc_lc_record_reopen() - Reopen the file after fork(), to stop sharing the parent's locks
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
 * dlpc_lc_set_lock() - Take or release a lock, without waiting
 * @record: the record
 * @lock: which
 * @held: true to take it
 *
 * Return: false if it is LC_LOCK_LOADING, and another handle holds that.
 */
bool dlpc_lc_set_lock(const struct lc_record *record, enum lc_lock lock, bool held);

/**
 * dlpc_lc_is_locked() - Tell whether another handle holds a lock
 * @record: the record
 * @lock: which
 *
 * Return: true if so.
 */
bool dlpc_lc_is_locked(const struct lc_record *record, enum lc_lock lock);

#endif
