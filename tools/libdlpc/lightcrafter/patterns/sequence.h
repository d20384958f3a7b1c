/* SPDX-License-Identifier: MIT */
/* A LightCrafter's sequence: its settings, its rules, and stepping through it. */
#ifndef LIBDLPC_LIGHTCRAFTER_SEQUENCE_H
#define LIBDLPC_LIGHTCRAFTER_SEQUENCE_H

#include "../sharing/module.h"

#define LC_SEQUENCE_SIZE 19U
#define LC_USUAL_PERIOD_US 16667U

enum lc_type {
	LC_TYPE_NORMAL,
	LC_TYPE_INVERSES,
	LC_TYPE_INTERNAL
};

enum lc_trigger {
	LC_TRIGGER_COMMAND = 0,
	LC_TRIGGER_AUTO = 1,
	LC_TRIGGER_EXPOSURE = 6
};

enum lc_led {
	LC_LED_RED,
	LC_LED_GREEN,
	LC_LED_BLUE,
	LC_LED_DEFAULT
};

/* Offsets in the payload of LC_SEQUENCE_EXTENDED. */
enum lc_sequence_field {
	LC_SEQUENCE_DEPTH = 0,
	LC_SEQUENCE_COUNT = 1,
	LC_SEQUENCE_TYPE = 3,
	LC_SEQUENCE_TRIGGER = 4,
	LC_SEQUENCE_DELAY = 5,
	LC_SEQUENCE_PERIOD = 9,
	LC_SEQUENCE_EXPOSURE = 13,
	LC_SEQUENCE_LED = 17,
	LC_SEQUENCE_REPEAT = 18,
};

/* The sequence's settings; times are in microseconds. */
struct lc_sequence {
	unsigned int depth;
	unsigned int count;
	enum lc_type type;
	enum lc_trigger trigger;
	uint32_t delay;
	uint32_t period;
	uint32_t exposure;
	enum lc_led led;
	bool repeat;
	/* The module has none yet, and these are the defaults. */
	bool assumed;
};

static inline bool dlpc_lc_is_external(const struct lc_sequence *sequence)
{
	return sequence->trigger > LC_TRIGGER_AUTO;
}

/* What LC_CUSTOM_VECTORS carries; both are 0 if no custom sequence is enabled. */
struct lc_vectors {
	uint8_t start;
	uint8_t count;
};

/* rules.c */

/**
 * dlpc_lc_is_extended() - Tell whether a sequence outgrows the DLPC300's memory
 * @sequence: the settings
 *
 * Return: true if its patterns need LC_PATTERN_EXTENDED.
 */
bool dlpc_lc_is_extended(const struct lc_sequence *sequence);

/**
 * dlpc_lc_check_count() - Hold a sequence against the rules for its length
 * @sequence: the settings
 * @firmware: the major version
 *
 * Return: 0, or -ERANGE with the nearest valid counts in the message.
 */
int dlpc_lc_check_count(const struct lc_sequence *sequence, int firmware);

/**
 * dlpc_lc_check_timing() - Hold a sequence against the rules for its times
 * @sequence: the settings
 *
 * Return: 0, -EINVAL, or -ERANGE with the nearest valid time in the message.
 */
int dlpc_lc_check_timing(const struct lc_sequence *sequence);

/**
 * dlpc_lc_check_index() - See that a sequence has a pattern
 * @sequence: the settings
 * @index: counted from 0
 *
 * Return: 0 or -ERANGE.
 */
int dlpc_lc_check_index(const struct lc_sequence *sequence, unsigned int index);

/**
 * dlpc_lc_padded_count() - Find the next count that a module takes
 * @sequence: the settings
 * @firmware: the major version
 *
 * Return: that count, which is the sequence's own if it is valid or too high.
 */
unsigned int dlpc_lc_padded_count(const struct lc_sequence *sequence, int firmware);

/**
 * dlpc_lc_usual_period() - Choose a period for a sequence that has no usable one
 * @sequence: the sequence
 *
 * Return: that of 60 Hz, or the exposure if it is longer.
 */
uint32_t dlpc_lc_usual_period(const struct lc_sequence *sequence);

/**
 * dlpc_lc_longest_exposure() - Find how long a pattern can be lit
 * @sequence: the settings
 *
 * Return: microseconds.
 */
uint32_t dlpc_lc_longest_exposure(const struct lc_sequence *sequence);

/**
 * dlpc_lc_retime() - Take the user's timing, and make what is left of the old one fit
 * @dev: the handle, which is warned of each time that had to change
 * @sequence: the settings, with their new depth
 * @timing: what was asked for, or NULL
 *
 * Return: as dlpc_lc_check_timing().
 */
int dlpc_lc_retime(struct dlpc_device *dev, struct lc_sequence *sequence,
		   const struct dlpc_timing *timing);

/* sequence.c */

/**
 * dlpc_lc_unpack() - Take the sequence's settings from their extended form
 * @bytes: the payload
 * @sequence: receives the settings
 */
void dlpc_lc_unpack(const uint8_t bytes[LC_SEQUENCE_SIZE], struct lc_sequence *sequence);

/**
 * dlpc_lc_pack() - Put the sequence's settings in their extended form
 * @sequence: the settings
 * @bytes: receives the payload
 */
void dlpc_lc_pack(const struct lc_sequence *sequence, uint8_t bytes[LC_SEQUENCE_SIZE]);

/**
 * dlpc_lc_read_sequence() - Read the sequence's settings, on any firmware
 * @dev: the handle
 * @sequence: receives them, with a depth of 1 to 8; defaults if there are none
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_read_sequence(struct dlpc_device *dev, struct lc_sequence *sequence);

/**
 * dlpc_lc_write_sequence() - Write the sequence's settings, on any firmware
 * @dev: the handle, with the sequence stopped
 * @sequence: the settings
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_write_sequence(struct dlpc_device *dev, const struct lc_sequence *sequence);

/**
 * dlpc_lc_prepare() - Stop, enter sequence mode and write the settings
 * @dev: the handle
 * @sequence: the settings
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_prepare(struct dlpc_device *dev, const struct lc_sequence *sequence);

/**
 * dlpc_lc_start() - Start or stop the sequence
 * @dev: the handle
 * @start: which
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_start(struct dlpc_device *dev, bool start);

/**
 * dlpc_lc_enter() - Set the display mode
 * @dev: the handle
 * @mode: which
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_enter(struct dlpc_device *dev, enum lc_mode mode);

/**
 * dlpc_lc_read_running() - Ask whether the sequence runs
 * @dev: the handle
 *
 * Return: 1, 0 or a negative errno.
 */
int dlpc_lc_read_running(struct dlpc_device *dev);

/**
 * dlpc_lc_read_mode() - Ask for the display mode
 * @dev: the handle
 *
 * Return: the mode or a negative errno.
 */
int dlpc_lc_read_mode(struct dlpc_device *dev);

/**
 * dlpc_lc_recall_patterns() - Find what the host knows of a sequence
 * @dev: the handle
 * @sequence: the module's settings
 *
 * Return: its record, or a blank one for it.
 */
struct lc_pattern_record dlpc_lc_recall_patterns(struct dlpc_device *dev,
						 const struct lc_sequence *sequence);

/* custom.c */

/**
 * dlpc_lc_read_custom() - Find whether a custom sequence is enabled
 * @dev: the handle
 * @sequence: the module's settings
 * @vectors: receives its vectors
 *
 * Return: 1, 0 or a negative errno.
 */
int dlpc_lc_read_custom(struct dlpc_device *dev, const struct lc_sequence *sequence,
			struct lc_vectors *vectors);

/**
 * dlpc_lc_write_custom() - Enable or disable the custom sequence
 * @dev: the handle
 * @vectors: its vectors
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_write_custom(struct dlpc_device *dev, struct lc_vectors vectors);

/**
 * dlpc_lc_rewrite() - Write the settings, and keep a custom sequence enabled
 * @dev: the handle, with the sequence stopped
 * @now: the module's settings
 * @wanted: the new ones
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_rewrite(struct dlpc_device *dev, const struct lc_sequence *now,
		    const struct lc_sequence *wanted);

/**
 * dlpc_lc_rearm() - As dlpc_lc_prepare(), for the patterns that are stored
 * @dev: the handle
 * @now: the module's settings
 * @wanted: the new ones
 *
 * With a custom sequence only what differs is written, and that stays enabled.
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_rearm(struct dlpc_device *dev, const struct lc_sequence *now,
		  const struct lc_sequence *wanted);

/**
 * dlpc_lc_prepare_new() - As dlpc_lc_prepare(), for new patterns
 * @dev: the handle
 * @now: the module's settings
 * @wanted: the new ones
 * @padding: how many of the patterns are padding
 *
 * A custom sequence was compiled for the old ones, and is disabled with a warning.
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_prepare_new(struct dlpc_device *dev, const struct lc_sequence *now,
			const struct lc_sequence *wanted, unsigned int padding);

/* stepping.c */

/**
 * struct lc_activity - What a sequence was doing
 * @running: the module said that it ran
 * @patterns: the record; its stepping is cleared if the module's state contradicts it
 */
struct lc_activity {
	bool running;
	struct lc_pattern_record patterns;
};

/**
 * dlpc_lc_steps() - Count the steps of one pass
 * @dev: the handle
 * @sequence: the settings
 *
 * Return: the patterns, with the inverses that the module adds and without padding.
 */
unsigned int dlpc_lc_steps(struct dlpc_device *dev, const struct lc_sequence *sequence);

/**
 * dlpc_lc_starts_dark() - Read $DLPC_LIGHTCRAFTER_DARK_START: what a start shows
 *
 * Return: 1 if it shows nothing, 0 if it shows pattern 0, or -1 if that is not known.
 */
int dlpc_lc_starts_dark(void);

/**
 * dlpc_lc_advance() - Send one step
 * @dev: the handle
 *
 * Return: 0, -ECOMM if it may or may not have happened, or a negative errno.
 */
int dlpc_lc_advance(struct dlpc_device *dev);

/**
 * dlpc_lc_first() - Show the first pattern, or arm an external trigger for it
 * @dev: the handle
 * @sequence: the module's settings
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_first(struct dlpc_device *dev, const struct lc_sequence *sequence);

/**
 * dlpc_lc_step() - Show the next pattern
 * @dev: the handle
 * @sequence: the module's settings
 *
 * Return: as dlpc_lc_advance().
 */
int dlpc_lc_step(struct dlpc_device *dev, const struct lc_sequence *sequence);

/**
 * dlpc_lc_pause() - Stop the sequence for a change, if it does anything
 * @dev: the handle
 * @sequence: the module's settings
 * @activity: receives what it did
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_pause(struct dlpc_device *dev, const struct lc_sequence *sequence,
		  struct lc_activity *activity);

/**
 * dlpc_lc_resume() - Show a held pattern again, or start afresh what ran
 * @dev: the handle
 * @sequence: the settings that the module has now
 * @activity: from dlpc_lc_pause()
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_resume(struct dlpc_device *dev, const struct lc_sequence *sequence,
		   const struct lc_activity *activity);

#endif
