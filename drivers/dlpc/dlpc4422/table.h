/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands of a DLPC4422, and their bytes. Nothing here knows of a bus. */
#ifndef DLPC4422_TABLE_H
#define DLPC4422_TABLE_H

#include <linux/bits.h>
#include <linux/types.h>

enum dlpc4422_opcode {
	DLPC4422_STATUS = 0x00,
	DLPC4422_MODE = 0x01,
	DLPC4422_WHEEL_INDEX = 0x03,
	DLPC4422_WHEEL_FINE = 0x04,
	DLPC4422_WHEEL_SPEED = 0x05,
	DLPC4422_WHEEL_SPIN = 0x06,
	DLPC4422_WHEEL_COAST = 0x07,
	DLPC4422_WHEEL_DEBUG = 0x08,
	DLPC4422_WHEEL_STATE = 0x09,
	DLPC4422_WHEEL_VSYNC = 0x0a,
	DLPC4422_WHEEL_CLOCK = 0x0b,
	DLPC4422_HARDWARE_MUX = 0x0c,
	DLPC4422_SOFTWARE_MUX = 0x0d,
	DLPC4422_DEBUG_MASK = 0x0e,
	DLPC4422_USB_DEBUG = 0x0f,
	DLPC4422_FLIP_VERTICAL = 0x10,
	DLPC4422_PATTERN = 0x11,
	DLPC4422_PATTERN_SIZE = 0x12,
	DLPC4422_SOLID_COLOR = 0x13,
	DLPC4422_I2C_READ = 0x15,
	DLPC4422_BRIGHTNESS = 0x16,
	DLPC4422_CONTRAST = 0x17,
	DLPC4422_SOURCE_CONFIG = 0x18,
	DLPC4422_COLOR_SPACE = 0x19,
	DLPC4422_IMAGE_OFFSET = 0x1b,
	DLPC4422_BACKGROUND = 0x1e,
	DLPC4422_FLIP_HORIZONTAL = 0x1f,
	DLPC4422_SOLID_RESOLUTION = 0x21,
	DLPC4422_SPLASH = 0x22,
	DLPC4422_DISPLAY = 0x23,
	DLPC4422_SOURCE_OFFSET = 0x25,
	DLPC4422_SOURCE_PORT = 0x26,
	DLPC4422_VSYNC_PERIOD = 0x27,
	DLPC4422_CHANNEL_SOURCE = 0x28,
	DLPC4422_FREEZE = 0x29,
	DLPC4422_CHANNEL = 0x2a,
	DLPC4422_PATTERN_BORDER = 0x2b,
	DLPC4422_PATTERN_RESOLUTION = 0x2c,
	DLPC4422_GAMMA_SHIFT = 0x2d,
	DLPC4422_PIXEL_CLOCK = 0x2e,
	DLPC4422_SOURCE = 0x2f,
	DLPC4422_PROGRAMMING = 0x30,
	DLPC4422_SPREAD_SPECTRUM = 0x7f,
	DLPC4422_DMD_SIZE = 0x81,
	DLPC4422_POWER_STATE = 0x84,
	DLPC4422_RESET = 0x90,
	DLPC4422_RESET_COUNT = 0x91,
	DLPC4422_USB_CLOCK = 0x93,
	DLPC4422_SHARPNESS_VERTICAL = 0x98,
	DLPC4422_SHARPNESS_HORIZONTAL = 0x99,
	DLPC4422_SCALER_BYPASS = 0x9a,
	DLPC4422_TEMPERATURE = 0x9c,
	DLPC4422_DMD_ERROR = 0x9d,
	DLPC4422_FAN = 0xa0,
	DLPC4422_PWM_OUT = 0xb0,
	DLPC4422_PWM_IN = 0xb1,
	DLPC4422_DISPLAY_OFFSET = 0xb3,
	DLPC4422_EMERGENCY_SHUTDOWN = 0xbf,
	DLPC4422_RED_CURRENTS = 0xc1,
	DLPC4422_GREEN_CURRENTS = 0xc2,
	DLPC4422_BLUE_CURRENTS = 0xc3,
	DLPC4422_LED_STATUS = 0xc4,
	DLPC4422_RED_TIMING = 0xc5,
	DLPC4422_GREEN_TIMING = 0xc6,
	DLPC4422_BLUE_TIMING = 0xc7,
	DLPC4422_LEVELS = 0xce,
	DLPC4422_SECONDARY_LEVELS = 0xcf,
	DLPC4422_MEMORY_PRINT = 0xe0,
	DLPC4422_MEMORY = 0xe1,
	DLPC4422_UART = 0xe3,
	DLPC4422_UART_STATUS = 0xe4,
	DLPC4422_UART_RXD = 0xe5,
	DLPC4422_AUTO_UPDATE = 0xe6,
	DLPC4422_GAMMA_TABLE = 0xef,
};

#define DLPC4422_MAX_FIELDS 10
#define DLPC4422_MAX_WRITE 51
#define DLPC4422_MAX_READ 255
#define DLPC4422_MAX_CONTRAST 200
#define DLPC4422_MAX_LEVEL 1023

/* A write starts with the number of a port, the key. */
#define DLPC4422_KEYED BIT(0)
/* The key of a write counts from the second port. */
#define DLPC4422_KEY_SKIPS_FIRST BIT(1)
/* A read gives every port, one after another. */
#define DLPC4422_ALL_PORTS BIT(2)
/* Low byte first, in every dialect. */
#define DLPC4422_LITTLE BIT(3)
/* A read does not tell whether a write was taken. */
#define DLPC4422_UNVERIFIED BIT(4)
/* A write changes the mode, which takes seconds. */
#define DLPC4422_SLOW BIT(5)
/* A write must not be sent twice. */
#define DLPC4422_ONCE BIT(6)
/* A write restarts the firmware, which may never answer it. */
#define DLPC4422_RESTARTS BIT(7)

/* A field is its number of bits, in the fewest of 1, 2 or 4 bytes; 0 is a reserved byte. */
#define DLPC4422_SIGNED BIT(7)

/**
 * struct dlpc4422_command - One row of the table
 * @opcode: its number
 * @name: for messages
 * @write_len: bytes that a write takes, or 0
 * @read_len: bytes that a read gives, or 0
 * @flags: DLPC4422_KEYED and the like
 * @selector: the opcode whose write picks the port that a read gives, or 0
 * @nr_fields: how many of @fields; 0 where the layout is not known
 * @fields: the layout of one port's settings; a write may stop short of the end
 * @reserved: bits amid the first field that a read must ignore
 */
struct dlpc4422_command {
	u8 opcode;
	const char *name;
	u8 write_len;
	u8 read_len;
	u8 flags;
	u8 selector;
	u8 nr_fields;
	u8 fields[DLPC4422_MAX_FIELDS];
	u16 reserved;
};

/**
 * struct dlpc4422_fields - The fields of a command, as numbers
 * @n: in the order of the wire
 */
struct dlpc4422_fields {
	s64 n[DLPC4422_MAX_FIELDS];
};

const struct dlpc4422_command *dlpc4422_find(u8 opcode);
unsigned int dlpc4422_reply_end(const struct dlpc4422_command *cmd, u8 key);
void dlpc4422_decode(const struct dlpc4422_command *cmd, bool little, u8 key, const u8 *reply,
		     struct dlpc4422_fields *fields);
void dlpc4422_encode(const struct dlpc4422_command *cmd, bool little, u8 key,
		     const struct dlpc4422_fields *fields, u8 *data);
bool dlpc4422_plausible_size(const struct dlpc4422_fields *size);

#endif
