/* SPDX-License-Identifier: MIT */
/*
 * The record: state of a module that cannot be read from the module. A keeper holds it, and
 * leaves it in a file for the next keeper. It may be stale, so each part is checked against
 * the module.
 */
#ifndef LIBDLPC_LIGHTCRAFTER_RECORD_H
#define LIBDLPC_LIGHTCRAFTER_RECORD_H

#include <string.h>

#include "../wire/link.h"

#define LC_LEDS 3U
#define LC_CURRENT_SIZE 2U
#define LC_CURRENT_UNCOOLED 274U
#define LC_CURRENT_MAX 1023U

/* The payload of LC_LED_CURRENT. */
struct lc_currents {
	uint8_t bytes[LC_LEDS * LC_CURRENT_SIZE];
};

static inline bool dlpc_lc_has_current(const struct lc_currents *currents)
{
	return memcmp(currents, &(struct lc_currents){}, sizeof(*currents)) != 0;
}

/**
 * enum lc_switch - State of the light, which is switched off by zeroing the LED currents
 * @LC_SWITCH_ON: the module has its own currents
 * @LC_SWITCH_MOVING: they are saved; the module may have them or zeros, as in an exposure
 *	or while going dark
 * @LC_SWITCH_OFF: they are saved, and the module was read back with none
 */
enum lc_switch {
	LC_SWITCH_ON,
	LC_SWITCH_MOVING,
	LC_SWITCH_OFF,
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
 * struct lc_pattern_record - Trusted only while @count, @depth and @type match the module's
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
	uint16_t stepping;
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
 * struct lc_record - All of it, with one layout on 32 and 64 bits
 * @restarts: those that were noticed
 * @saved: the currents to bring back, unless the switch is on
 * @light: an &enum lc_switch
 * @inhibited: the latch
 * @patterns: the patterns
 * @custom: the custom sequence
 */
struct lc_record {
	uint32_t restarts;
	struct lc_currents saved;
	uint8_t light;
	uint8_t inhibited;
	struct lc_pattern_record patterns;
	struct lc_custom_record custom;
};

/**
 * dlpc_lc_exceeds() - Tell whether any LED's current is above a limit
 * @currents: those of the three
 * @limit: the limit
 *
 * Return: true if so.
 */
bool dlpc_lc_exceeds(const struct lc_currents *currents, unsigned int limit);

/**
 * dlpc_lc_record_is_valid() - Check a record that another process wrote
 * @record: the record
 *
 * Return: true if all its members are in range.
 */
bool dlpc_lc_record_is_valid(const struct lc_record *record);

/**
 * dlpc_lc_record_load() - Read what the previous keeper left
 * @link: names the module
 * @record: receives it, or zeros if it is missing or damaged
 *
 * Any user may write the file, so currents that need cooling are left out.
 */
void dlpc_lc_record_load(const struct lc_link *link, struct lc_record *record);

/**
 * dlpc_lc_record_save() - Leave a record for the next keeper
 * @link: names the module
 * @record: the record
 *
 * Return: 0, or a negative errno with no message; the next keeper then finds nothing.
 */
int dlpc_lc_record_save(const struct lc_link *link, const struct lc_record *record);

/**
 * dlpc_lc_record_log() - Add a line to the log beside the record
 * @link: names the module
 * @text: the line
 */
void dlpc_lc_record_log(const struct lc_link *link, const char *text);

#endif
