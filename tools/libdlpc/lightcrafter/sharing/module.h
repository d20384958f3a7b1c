/* SPDX-License-Identifier: MIT */
/* An open LightCrafter, and commands by way of its keeper. */
#ifndef LIBDLPC_LIGHTCRAFTER_MODULE_H
#define LIBDLPC_LIGHTCRAFTER_MODULE_H

#include "../../base/backend.h"
#include "../../base/bytes.h"
#include "../keeper/protocol.h"
#include "../wire/reply.h"

#define LC_MODEL "lightcrafter"
#define LC_CANVAS                                                                       \
	((struct dlpc_canvas){ .width = DLPC_LIGHTCRAFTER_COLUMNS,                      \
			       .height = DLPC_LIGHTCRAFTER_ROWS,                        \
			       .depth = DLPC_DEPTH_AUTO,                                \
			       .lattice = DLPC_LATTICE_DIAMOND })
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
 * struct lc_contact - A handle's connection to the keeper
 * @fd: the socket, or -1
 * @process: the process that made it; a forked worker makes its own
 * @keeper: the keeper's process, or 0 if that is not known
 * @started: the handle had to start it
 */
struct lc_contact {
	int fd;
	pid_t process;
	pid_t keeper;
	bool started;
};

/**
 * struct lc_module - An open LightCrafter, in &dlpc_device.priv
 * @link: the link to the module, whose packets are relayed through @contact
 * @contact: the connection to its keeper
 * @report: the keeper's latest report
 * @version: the DM365's, or empty if it has not been read yet
 * @loading: this handle has the turn
 * @leased: it holds a lease; a forked child does not inherit that
 * @deadline_us: that of the lease, on the monotonic clock, or 0
 * @told_degamma: the warning about degamma has been given
 * @told_one_led: the warning that a grey layer has one LED has been given in this job
 * @told_rewind: the warning about a rewind has been given since this handle last moved the sequence
 */
struct lc_module {
	struct lc_link link;
	struct lc_contact contact;
	struct lc_report report;
	char version[LC_TEXT_SIZE];
	bool loading;
	bool leased;
	int64_t deadline_us;
	bool told_degamma;
	bool told_one_led;
	bool told_rewind;
};

/* contact.c. Each of these fails with -ECHILD if no keeper can be started, or it is lost. */

/**
 * dlpc_lc_own_handle() - In a forked worker, leave the lease, the turn and the socket to the parent
 * @module: the module
 */
void dlpc_lc_own_handle(struct lc_module *module);

/**
 * dlpc_lc_contact() - Find the module's keeper or start one, unless the handle has it already
 * @module: the module
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_contact(struct lc_module *module);

/**
 * dlpc_lc_leave() - Hang up on the keeper, which goes dark if the handle still has a lease
 * @module: the module
 */
void dlpc_lc_leave(struct lc_module *module);

/**
 * dlpc_lc_request() - Send a request, and receive its report in &lc_module.report
 * @module: the module
 * @request: its kind, and the members that belong to that
 * @cancel: is passed on as LC_REQUEST_CANCEL, and stays pending; or NULL
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_request(struct lc_module *module, struct lc_request request,
		    const struct dlpc_cancel *cancel);

/**
 * dlpc_lc_relay_packet() - The &lc_link.relay of a handle
 * @data: the module
 * @size: as for dlpc_lc_trade()
 * @timeouts: likewise
 *
 * Return: likewise.
 */
int dlpc_lc_relay_packet(void *data, size_t size, unsigned int timeouts);

/* command.c */

/**
 * dlpc_lc_failed() - Prefix the latest error message with the action that failed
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
 * dlpc_lc_run() - Carry out a command
 * @dev: the handle
 * @command: the command
 * @reply: as for dlpc_lc_exchange()
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_run(struct dlpc_device *dev, const struct lc_command *command, struct lc_reply *reply);

/* turns.c */

/**
 * dlpc_lc_take_turn() - Wait until no other load or exposure is under way
 * @dev: the handle
 *
 * Return: 0, -ECANCELED or another negative errno.
 */
int dlpc_lc_take_turn(struct dlpc_device *dev);

/**
 * dlpc_lc_end_turn() - Let the next load begin
 * @dev: the handle
 */
void dlpc_lc_end_turn(struct dlpc_device *dev);

/**
 * dlpc_lc_recall() - Ask what the host knows of the module
 * @dev: the handle
 *
 * Return: the record, or a blank one if the keeper is lost.
 */
struct lc_record dlpc_lc_recall(struct dlpc_device *dev);

/**
 * dlpc_lc_remember_patterns() - Change that part of the record
 * @dev: the handle
 * @patterns: its new value
 */
void dlpc_lc_remember_patterns(struct dlpc_device *dev, struct lc_pattern_record patterns);

/**
 * dlpc_lc_remember_custom() - Change that part of the record
 * @dev: the handle
 * @custom: its new value
 */
void dlpc_lc_remember_custom(struct dlpc_device *dev, struct lc_custom_record custom);

#endif
