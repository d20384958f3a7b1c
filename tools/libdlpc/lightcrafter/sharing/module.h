/* SPDX-License-Identifier: MIT */
/* An open LightCrafter, and commands on a connection that other programs may want. */
#ifndef LIBDLPC_LIGHTCRAFTER_MODULE_H
#define LIBDLPC_LIGHTCRAFTER_MODULE_H

#include "../../base/backend.h"
#include "../../base/bytes.h"
#include "../wire/link.h"
#include "../wire/reply.h"
#include "record.h"

#define LC_MODEL "lightcrafter"
#define LC_CANVAS                                                                       \
	((struct dlpc_canvas){ .width = DLPC_LIGHTCRAFTER_COLUMNS,                      \
			       .height = DLPC_LIGHTCRAFTER_ROWS,                        \
			       .depth = DLPC_DEPTH_AUTO,                                \
			       .lattice = DLPC_LATTICE_DIAMOND })
#define LC_CURRENT_UNCOOLED 274U
#define LC_COOLING_ADVICE "above 274 (633 mA) the light engine needs active cooling"
/* The time-outs allowed for a command that reads or writes the flash. */
#define LC_FLASH_TIMEOUTS 12U

enum lc_mode {
	LC_MODE_STATIC = 0,
	LC_MODE_VIDEO = 2,
	LC_MODE_SEQUENCE = 4
};

enum lc_version {
	LC_VERSION_DM365 = 0x00,
	LC_VERSION_FPGA = 0x10,
	LC_VERSION_MSP430 = 0x20
};

/* The major versions of the DM365's software that brought new commands. */
enum lc_firmware {
	LC_FIRMWARE_EXTENDED = 3,
	LC_FIRMWARE_CUSTOM = 4
};

/**
 * struct lc_idle_closer - The thread that gives up an idle connection
 * @thread: the thread
 * @process: the process that has it, or 0 if it could not be started
 * @quit: an eventfd that ends it
 * @active: a command has run since the thread last checked
 */
struct lc_idle_closer {
	pthread_t thread;
	pid_t process;
	int quit;
	atomic_bool active;
};

/**
 * struct lc_module - An open LightCrafter, in &dlpc_device.priv
 * @link: the connection
 * @lock: guards the socket of @link, which @idle_closer may close
 * @idle_closer: the thread
 * @record: what the host knows of it
 * @version: the DM365's, or empty if it has not been read yet
 * @urgent: the light is being switched, so this handle keeps the connection
 * @loading: this handle has the turn to load
 * @deadline_us: that of the handle's lease, on the monotonic clock, or 0
 * @dark_us: when the command was sent that last put the light out
 * @owner: the process that started the guard at @link.guard
 * @told_degamma: the user has been warned of that once
 */
struct lc_module {
	struct lc_link link;
	pthread_mutex_t lock;
	struct lc_idle_closer idle_closer;
	struct lc_record record;
	char version[LC_TEXT_SIZE];
	bool urgent;
	atomic_bool loading;
	int64_t deadline_us;
	int64_t dark_us;
	pid_t owner;
	bool told_degamma;
};

/* command.c */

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

/**
 * dlpc_lc_was_refused() - Tell whether a failure came from the module, not the link
 * @dev: the handle
 *
 * Return: true if the latest command was answered with an error packet.
 */
bool dlpc_lc_was_refused(const struct dlpc_device *dev);

/**
 * dlpc_lc_warn_unshared() - Warn if the record lasts no longer than the handle
 * @dev: the handle
 * @outcome: what follows from that
 */
void dlpc_lc_warn_unshared(struct dlpc_device *dev, const char *outcome);

/* turns.c */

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
 * dlpc_lc_hang_up() - Close the connection; the next command makes a new one
 * @module: the module
 */
void dlpc_lc_hang_up(struct lc_module *module);

/**
 * dlpc_lc_start_idle_closer() - Start the thread; without it, an idle connection is kept
 * @module: the module
 */
void dlpc_lc_start_idle_closer(struct lc_module *module);

/**
 * dlpc_lc_stop_idle_closer() - End the thread
 * @module: the module
 */
void dlpc_lc_stop_idle_closer(struct lc_module *module);

/**
 * dlpc_lc_yield_to_off() - Before a command, let another program put the light out
 * @module: the module
 */
void dlpc_lc_yield_to_off(struct lc_module *module);

/**
 * dlpc_lc_is_leased() - Tell whether any of the user's programs has a lease on the light
 * @dev: the handle
 *
 * Return: true if so.
 */
bool dlpc_lc_is_leased(const struct dlpc_device *dev);

/**
 * dlpc_lc_hang_up_if_leased() - After a command, hang up if a guard may need the connection
 * @dev: the handle
 */
void dlpc_lc_hang_up_if_leased(struct dlpc_device *dev);

/**
 * dlpc_lc_take_turn() - Wait until no other load is under way
 * @dev: the handle
 *
 * Return: 0 or -ECANCELED.
 */
int dlpc_lc_take_turn(struct dlpc_device *dev);

/**
 * dlpc_lc_end_turn() - Let the next load begin
 * @dev: the handle
 */
void dlpc_lc_end_turn(struct dlpc_device *dev);

#endif
