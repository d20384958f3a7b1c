/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands of the DLPC200. */
#ifndef DLPC200_TABLE_H
#define DLPC200_TABLE_H

#include "packet.h"

enum dlpc200_id {
	/* Extended commands, by their ids on the wire */
	DLPC200_FAIL_REASON = 0x00,
	DLPC200_STEP = 0x01,
	DLPC200_SHOW_FIRST = 0x02,
	DLPC200_PLAY = 0x03,
	DLPC200_STOP = 0x04,
	DLPC200_PARK = 0x05,
	DLPC200_UNPARK = 0x06,
	DLPC200_DEGAMMA = 0x07,
	DLPC200_FLIP_HORIZONTAL = 0x08,
	DLPC200_FLIP_VERTICAL = 0x09,
	DLPC200_LED_INTENSITY = 0x0a,
	DLPC200_LED_DRIVER = 0x0b,
	DLPC200_LED_ENABLE = 0x0c,
	DLPC200_ORDER = 0x0d,
	DLPC200_SOURCE = 0x0e,
	DLPC200_TRIGGER_EDGE = 0x0f,
	DLPC200_TEST_PATTERN = 0x10,
	DLPC200_SYNC_ENABLE = 0x11,
	DLPC200_SYNC_PULSE = 0x12,
	DLPC200_PARKED = 0x13,
	DLPC200_PARKED_BY_SWITCH = 0x14,
	DLPC200_PARKED_BY_SOFTWARE = 0x15,
	DLPC200_SEQ_RUNNING = 0x16,
	DLPC200_EEPROM_FAULT = 0x17,
	DLPC200_DAD_FAULT = 0x18,
	DLPC200_LED_DRIVER_FAULT = 0x19,
	DLPC200_UART_FAULT = 0x1a,
	DLPC200_PROGRAMMING_MODE = 0x1b,
	DLPC200_DAD_LINK = 0x1c,
	DLPC200_DMD_LINK = 0x1d,
	DLPC200_LED_LINK = 0x1e,
	DLPC200_SEQ_MODE = 0x1f,
	DLPC200_SEQ_PATTERNS = 0x20,
	DLPC200_SEQ_DEPTH = 0x21,
	DLPC200_SEQ_RATE = 0x22,
	DLPC200_SEQ_EXPOSURE = 0x23,
	DLPC200_COMPILER_VERSION = 0x24,
	DLPC200_FIRMWARE_VERSION = 0x25,
	DLPC200_HARDWARE_VERSION = 0x26,
	DLPC200_SELF_TEST_DONE = 0x27,
	DLPC200_SELF_TEST_FAILED = 0x28,
	DLPC200_FLASH_INIT = 0x29,
	DLPC200_ALL_LEDS_LIT = 0x2a,
	DLPC200_LED_LIT = 0x2b,
	DLPC200_ANY_LED_HOT = 0x2c,
	DLPC200_LED_HOT = 0x2d,
	DLPC200_ANY_STROBE_TIMEOUT = 0x2e,
	DLPC200_STROBE_TIMEOUT = 0x2f,
	DLPC200_PATTERNS_FROM_FLASH = 0x30,
	DLPC200_LOAD_SOLUTION = 0x31,
	DLPC200_SEQ_ENABLE = 0x32,
	DLPC200_PLAY_ONCE = 0x33,
	DLPC200_VSYNC = 0x34,
	DLPC200_PWM_PERIOD = 0x35,
	DLPC200_PWM_DUTY = 0x36,
	DLPC200_EXTENDED_IDS,

	/* Low-level commands. Each flash has rows of its own, so neither is a parameter. */
	DLPC200_REGISTERS = DLPC200_EXTENDED_IDS,
	DLPC200_MAILBOX,
	DLPC200_IMAGE,
	DLPC200_WRITE_USER_FLASH,
	DLPC200_WRITE_FIRMWARE,
	DLPC200_ERASE_USER_FLASH,
	DLPC200_ERASE_FIRMWARE,
	DLPC200_EDID,
	DLPC200_RESET,
	DLPC200_IDS
};

#define DLPC200_MAX_FIELDS 3
#define DLPC200_MAX_SELECTORS 4
#define DLPC200_VERSION(major, minor, patch) ((major) << 16 | (minor) << 8 | (patch))

/* A reset is a write of this value to this register. */
#define DLPC200_RESET_ADDRESS 0x0480
#define DLPC200_RESET_VALUE 0x4a

/* Bytes on the wire, and how many fit into a packet */
#define DLPC200_REGISTER_SIZE 6
#define DLPC200_REGISTERS_PER_PACKET 84
#define DLPC200_FLASH_PATTERN_SIZE 10
#define DLPC200_FLASH_PATTERNS_PER_PACKET 50

/* A minute has been reported, with 120 images to fetch from the flash. */
#define DLPC200_BOOT_MS 90000
/* The frame rate is in sixteenths of a hertz. */
#define DLPC200_RATE_UNIT 16
/* The user flash is erased in pieces of this size, so that others can get the lock. */
#define DLPC200_ERASE_PIECE 0x100000

/* The chip can report the value. */
#define DLPC200_READABLE BIT(0)
/* A byte that says which LED, sync or port comes before the fields. */
#define DLPC200_SELECTOR BIT(1)
#define DLPC200_BIG_ENDIAN BIT(2)
/* Running it twice is not the same as running it once. */
#define DLPC200_ONCE BIT(3)
/* Running it again undoes what a damaged body did. */
#define DLPC200_OVERWRITES BIT(4)
/* The response counts the packets, and may name another group. */
#define DLPC200_COUNTED BIT(5)
/* The guide is in doubt, so the response may lack that count, or its last byte. */
#define DLPC200_SHORT_REPLY BIT(6)
#define DLPC200_HEAD_REPEATS BIT(7)
#define DLPC200_SILENT BIT(8)

/**
 * struct dlpc200_command - One row of the table
 * @name: for messages
 * @flags: as above
 * @fields: the size of each number that is written or read, until a 0
 * @defaults: what goes out for a field that nobody has written yet
 * @cmd2: a low-level command's group
 * @cmd3: its CMD3
 * @unit: as in struct dlpc200_message
 * @first_max: likewise
 * @next_max: likewise
 * @timeout_ms: how long a packet may keep the chip busy; 0 for the usual
 * @firmware: the oldest that has it
 */
struct dlpc200_command {
	const char *name;
	u16 flags;
	u8 fields[DLPC200_MAX_FIELDS];
	u8 defaults[DLPC200_MAX_FIELDS];
	u8 cmd2;
	u8 cmd3;
	u8 unit;
	u16 first_max;
	u16 next_max;
	u32 timeout_ms;
	u32 firmware;
};

extern const struct dlpc200_command dlpc200_commands[DLPC200_IDS];

void dlpc200_encode_read(struct dlpc200_message *msg, enum dlpc200_id id, u8 selector);
void dlpc200_encode_write(struct dlpc200_message *msg, enum dlpc200_id id, u8 selector,
			  const u32 *values);
bool dlpc200_response_fits(enum dlpc200_id id, const struct dlpc200_message *msg,
			   const struct dlpc200_response *response);
void dlpc200_decode(enum dlpc200_id id, const struct dlpc200_response *response, u32 *values);

#endif
