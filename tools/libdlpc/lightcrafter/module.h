/* SPDX-License-Identifier: MIT */
/* The LightCrafter back end: what its files share. */
#ifndef LIBDLPC_LIGHTCRAFTER_MODULE_H
#define LIBDLPC_LIGHTCRAFTER_MODULE_H

#include "../base/backend.h"
#include "../base/bytes.h"
#include "link.h"
#include "reply.h"

#define LC_SEQUENCE_SIZE 19U
#define LC_CURRENT_UNCOOLED 274U
#define LC_COOLING_ADVICE "above 274 (633 mA) the light engine needs active cooling"
/* The time-outs allowed for a command that reads or writes the flash. */
#define LC_PATIENCE_FLASH 12U

enum lc_mode {
	LC_MODE_STATIC = 0,
	LC_MODE_SEQUENCE = 4
};

enum lc_version {
	LC_VERSION_DM365 = 0x00,
	LC_VERSION_FPGA = 0x10,
	LC_VERSION_MSP430 = 0x20
};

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
	LC_LED_GREEN = 1,
	LC_LED_DEFAULT = 3
};

/* The major versions of the DM365's software that brought new commands. */
enum lc_firmware {
	LC_FIRMWARE_EXTENDED = 3,
	LC_FIRMWARE_CUSTOM = 4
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

/**
 * struct lc_module - An open LightCrafter, in &dlpc_device.priv
 * @link: the connection
 * @version: the DM365's, or empty if it has not been read yet
 */
struct lc_module {
	struct lc_link link;
	char version[LC_TEXT_SIZE];
};

/**
 * dlpc_lc_open() - Connect to a LightCrafter
 * @dev: the handle to fill in; after a failure it holds nothing to release
 * @where: what follows LC_SCHEME
 *
 * Return: as dlpc_open().
 */
int dlpc_lc_open(struct dlpc_device *dev, const char *where);

/**
 * dlpc_lc_failed() - Say what the latest failure was a part of
 * @dev: the handle
 * @err: the result so far; nothing is said if it is 0
 * @fmt: printf format that completes "cannot ..."
 *
 * Return: @err.
 */
__attribute__((format(printf, 3, 4))) int dlpc_lc_failed(const struct dlpc_device *dev, int err,
							 const char *fmt, ...);

/**
 * dlpc_lc_require() - Refuse what needs a LightCrafter, or newer firmware
 * @dev: any controller's handle
 * @firmware: the least major version, or 0
 *
 * Return: 0, -EOPNOTSUPP, or the errno of reading the version.
 */
int dlpc_lc_require(struct dlpc_device *dev, unsigned int firmware);

/**
 * dlpc_lc_firmware() - Find the major version of the DM365's software
 * @dev: the handle
 *
 * Return: the version, 0 if it has no number in it, or a negative errno.
 */
int dlpc_lc_firmware(struct dlpc_device *dev);

/**
 * dlpc_lc_version() - Read one of the three versions
 * @dev: the handle
 * @which: whose
 * @text: receives it, safe to print
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_version(struct dlpc_device *dev, enum lc_version which, char text[LC_TEXT_SIZE]);

/**
 * dlpc_lc_run() - Carry out a command
 * @dev: the handle
 * @request: the command
 * @reply: as for dlpc_lc_exchange()
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_run(struct dlpc_device *dev, const struct lc_request *request, struct lc_reply *reply);

/**
 * dlpc_lc_write() - Carry out a short write
 * @dev: the handle
 * @code: the command
 * @data: its payload
 * @size: the payload's length
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_write(struct dlpc_device *dev, enum lc_code code, const uint8_t *data, size_t size);

/**
 * dlpc_lc_read() - Carry out a read whose reply has a known length
 * @dev: the handle
 * @code: the command
 * @selector: its one parameter, or NULL
 * @data: receives the reply, less anything that newer firmware appends
 * @size: the length that the guide gives
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_read(struct dlpc_device *dev, enum lc_code code, const uint8_t *selector, uint8_t *data,
		 size_t size);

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
 * dlpc_lc_usual_period() - Choose a period for a sequence that has no usable one
 * @sequence: the sequence
 *
 * Return: that of 60 Hz, or the exposure if it is longer.
 */
uint32_t dlpc_lc_usual_period(const struct lc_sequence *sequence);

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
 * dlpc_lc_prepare() - Check settings; then stop, enter sequence mode and write them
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

/* The members of &struct dlpc_ops, which describes them. */
int dlpc_lc_settings(struct dlpc_device *dev, dlpc_setting_fn *setting, void *data);
int dlpc_lc_get(struct dlpc_device *dev, const char *name, char *value);
int dlpc_lc_set(struct dlpc_device *dev, const char *name, const char *value, unsigned int flags);
int dlpc_lc_load(struct dlpc_device *dev, const struct dlpc_sequence *images,
		 const struct dlpc_store *how, struct dlpc_stored *stored);
int dlpc_lc_show(struct dlpc_device *dev, const struct dlpc_sequence *images,
		 const struct dlpc_store *how, struct dlpc_stored *stored);
int dlpc_lc_action(struct dlpc_device *dev, enum dlpc_action action);
int dlpc_lc_solutions(struct dlpc_device *dev, dlpc_solution_fn *solution, void *data);
int dlpc_lc_solution(struct dlpc_device *dev, enum dlpc_solution_op op, const char *name);

#endif
