// SPDX-License-Identifier: GPL-2.0-only
/* Documentation/reference/dlpc4422.md says which of these rows are inferred. */
#include <linux/bitops.h>
#include <linux/kernel.h>

#include "table.h"

#define FIELDS(...) .nr_fields = sizeof((u8[]){ __VA_ARGS__ }), .fields = { __VA_ARGS__ }
#define S8 (DLPC4422_SIGNED | 8)
#define S11 (DLPC4422_SIGNED | 11)
#define CURRENTS FIELDS(10, 10, 10, 10, 10, 10, 10, 10, 10, 10)

/* clang-format off */
static const struct dlpc4422_command dlpc4422_commands[] = {
	{ .opcode = DLPC4422_STATUS, .name = "status", .read_len = 1, FIELDS(8) },
	{ .opcode = DLPC4422_MODE, .name = "projection mode", .write_len = 1, .read_len = 1,
	  .flags = DLPC4422_SLOW, FIELDS(4) },
	{ .opcode = DLPC4422_WHEEL_INDEX, .name = "color wheel index delay", .write_len = 2,
	  .read_len = 2, FIELDS(10) },
	{ .opcode = DLPC4422_WHEEL_FINE, .name = "color wheel fine delay", .write_len = 3,
	  .read_len = 3, FIELDS(16, 4), .reserved = 0x7c00 },
	{ .opcode = DLPC4422_WHEEL_SPEED, .name = "color wheel speed", .write_len = 2, FIELDS(16) },
	{ .opcode = DLPC4422_WHEEL_SPIN, .name = "color wheel spin control", .write_len = 2,
	  .flags = DLPC4422_SLOW },
	{ .opcode = DLPC4422_WHEEL_COAST, .name = "color wheel coast control", .write_len = 2 },
	{ .opcode = DLPC4422_WHEEL_DEBUG, .name = "color wheel debug control", .write_len = 2 },
	{ .opcode = DLPC4422_WHEEL_STATE, .name = "color wheel state", .read_len = 3,
	  FIELDS(1, 1, 1) },
	{ .opcode = DLPC4422_WHEEL_VSYNC, .name = "color wheel vsync", .write_len = 2,
	  .read_len = 2, FIELDS(16) },
	{ .opcode = DLPC4422_WHEEL_CLOCK, .name = "color wheel index clock", .write_len = 1,
	  .read_len = 8, FIELDS(32, 32) },
	{ .opcode = DLPC4422_HARDWARE_MUX, .name = "hardware test multiplexer", .write_len = 2,
	  .read_len = 2, .selector = DLPC4422_WHEEL_CLOCK, FIELDS(8, 5), .reserved = 0x78 },
	{ .opcode = DLPC4422_SOFTWARE_MUX, .name = "software test multiplexer", .write_len = 2,
	  .read_len = 2, .selector = DLPC4422_WHEEL_CLOCK, FIELDS(8, 5), .reserved = 0x78 },
	{ .opcode = DLPC4422_DEBUG_MASK, .name = "debug mask", .write_len = 4, .read_len = 6,
	  FIELDS(32, 8, 8) },
	{ .opcode = DLPC4422_USB_DEBUG, .name = "USB debug messages", .write_len = 3,
	  FIELDS(1, 16) },
	{ .opcode = DLPC4422_FLIP_VERTICAL, .name = "vertical flip", .write_len = 1,
	  .read_len = 1, FIELDS(1) },
	{ .opcode = DLPC4422_PATTERN, .name = "test pattern", .write_len = 1, .read_len = 1,
	  .flags = DLPC4422_SLOW, FIELDS(4) },
	{ .opcode = DLPC4422_PATTERN_SIZE, .name = "test pattern size", .write_len = 2,
	  .read_len = 2 },
	{ .opcode = DLPC4422_SOLID_COLOR, .name = "solid field color", .write_len = 6,
	  .read_len = 6, FIELDS(16, 16, 16) },
	{ .opcode = DLPC4422_I2C_READ, .name = "I2C read", .write_len = 1 },
	{ .opcode = DLPC4422_BRIGHTNESS, .name = "brightness", .write_len = 2, .read_len = 2,
	  FIELDS(S11) },
	{ .opcode = DLPC4422_CONTRAST, .name = "contrast", .write_len = 2, .read_len = 2,
	  FIELDS(16) },
	{ .opcode = DLPC4422_SOURCE_CONFIG, .name = "source configuration", .write_len = 51,
	  .read_len = 51 },
	{ .opcode = DLPC4422_COLOR_SPACE, .name = "color space", .write_len = 2, .read_len = 1,
	  .flags = DLPC4422_KEYED, .selector = DLPC4422_VSYNC_PERIOD, FIELDS(4) },
	{ .opcode = DLPC4422_IMAGE_OFFSET, .name = "image offset", .write_len = 6, .read_len = 6,
	  FIELDS(S11, S11, S11) },
	{ .opcode = DLPC4422_BACKGROUND, .name = "background", .write_len = 2, .read_len = 2,
	  FIELDS(1, 4) },
	{ .opcode = DLPC4422_FLIP_HORIZONTAL, .name = "horizontal flip", .write_len = 1,
	  .read_len = 1, FIELDS(1) },
	{ .opcode = DLPC4422_SOLID_RESOLUTION, .name = "solid field resolution", .read_len = 4,
	  FIELDS(16, 16) },
	{ .opcode = DLPC4422_SPLASH, .name = "splash load", .write_len = 2,
	  .flags = DLPC4422_SLOW, FIELDS(8, 8) },
	{ .opcode = DLPC4422_DISPLAY, .name = "display window", .write_len = 17, .read_len = 17,
	  FIELDS(16, 16, 16, 16, 16, 16, 16, 16, 1) },
	{ .opcode = DLPC4422_SOURCE_OFFSET, .name = "source offset", .write_len = 6,
	  .read_len = 6, .flags = DLPC4422_LITTLE, FIELDS(S11, S11, S11) },
	{ .opcode = DLPC4422_SOURCE_PORT, .name = "source port", .write_len = 3, .read_len = 2,
	  .flags = DLPC4422_KEYED, .selector = DLPC4422_VSYNC_PERIOD, FIELDS(1, 3) },
	{ .opcode = DLPC4422_VSYNC_PERIOD, .name = "vsync period", .write_len = 1, .read_len = 4,
	  .selector = DLPC4422_VSYNC_PERIOD, FIELDS(32) },
	{ .opcode = DLPC4422_CHANNEL_SOURCE, .name = "channel source", .write_len = 1,
	  .read_len = 1, .flags = DLPC4422_SLOW, FIELDS(2) },
	{ .opcode = DLPC4422_FREEZE, .name = "freeze", .write_len = 1, .read_len = 1, FIELDS(1) },
	{ .opcode = DLPC4422_CHANNEL, .name = "channel configuration", .write_len = 8,
	  .read_len = 7, .flags = DLPC4422_KEYED, FIELDS(3, 3, 3, 3, 3, 3, 1) },
	{ .opcode = DLPC4422_PATTERN_BORDER, .name = "test pattern border", .write_len = 1,
	  .read_len = 1, FIELDS(5) },
	{ .opcode = DLPC4422_PATTERN_RESOLUTION, .name = "test pattern resolution",
	  .write_len = 4, .read_len = 4, FIELDS(16, 16) },
	{ .opcode = DLPC4422_GAMMA_SHIFT, .name = "gamma shift", .write_len = 3, .read_len = 3,
	  FIELDS(S8, S8, S8) },
	{ .opcode = DLPC4422_PIXEL_CLOCK, .name = "pixel clock", .write_len = 2, .read_len = 6,
	  .flags = DLPC4422_LITTLE, FIELDS(16, 32) },
	{ .opcode = DLPC4422_SOURCE, .name = "source description", .write_len = 17,
	  .read_len = 17, .flags = DLPC4422_LITTLE, FIELDS(0, 8, 32, 16, 16, 16, 16, 3, 2, 0) },
	{ .opcode = DLPC4422_PROGRAMMING, .name = "programming mode", .write_len = 1,
	  .flags = DLPC4422_ONCE | DLPC4422_RESTARTS, FIELDS(1) },
	{ .opcode = DLPC4422_SPREAD_SPECTRUM, .name = "spread spectrum", .write_len = 1,
	  .read_len = 1, FIELDS(2) },
	{ .opcode = DLPC4422_DMD_SIZE, .name = "DMD resolution", .read_len = 4, FIELDS(16, 16) },
	{ .opcode = DLPC4422_POWER_STATE, .name = "power state", .write_len = 1, .read_len = 1,
	  .flags = DLPC4422_SLOW, FIELDS(3) },
	{ .opcode = DLPC4422_RESET, .name = "reset", .write_len = 1,
	  .flags = DLPC4422_ONCE | DLPC4422_RESTARTS, FIELDS(2) },
	{ .opcode = DLPC4422_RESET_COUNT, .name = "reset count", .read_len = 1, FIELDS(3) },
	{ .opcode = DLPC4422_USB_CLOCK, .name = "USB clock", .write_len = 1, .read_len = 1,
	  FIELDS(1) },
	{ .opcode = DLPC4422_SHARPNESS_VERTICAL, .name = "vertical sharpness", .write_len = 1,
	  .read_len = 1, FIELDS(5) },
	{ .opcode = DLPC4422_SHARPNESS_HORIZONTAL, .name = "horizontal sharpness", .write_len = 1,
	  .read_len = 1, FIELDS(5) },
	{ .opcode = DLPC4422_SCALER_BYPASS, .name = "scaler bypass", .write_len = 1,
	  .read_len = 1, FIELDS(1) },
	{ .opcode = DLPC4422_TEMPERATURE, .name = "DMD temperature", .write_len = 1,
	  .read_len = 1, FIELDS(S8) },
	{ .opcode = DLPC4422_DMD_ERROR, .name = "DMD error status", .read_len = 1, FIELDS(8) },
	{ .opcode = DLPC4422_FAN, .name = "fan", .write_len = 4, .read_len = 2,
	  .flags = DLPC4422_UNVERIFIED, FIELDS(2, 1, 7, 0) },
	{ .opcode = DLPC4422_PWM_OUT, .name = "PWM output", .write_len = 8, .read_len = 56,
	  .flags = DLPC4422_KEYED | DLPC4422_ALL_PORTS, FIELDS(32, 8, 2, 2) },
	{ .opcode = DLPC4422_PWM_IN, .name = "PWM input", .write_len = 6, .read_len = 20,
	  .flags = DLPC4422_KEYED | DLPC4422_ALL_PORTS, FIELDS(32, 2, 16, 16, 8) },
	{ .opcode = DLPC4422_DISPLAY_OFFSET, .name = "display offset", .write_len = 4,
	  .read_len = 4, FIELDS(16, 16) },
	{ .opcode = DLPC4422_EMERGENCY_SHUTDOWN, .name = "emergency shutdown", .write_len = 1,
	  .read_len = 1, FIELDS(1) },
	{ .opcode = DLPC4422_RED_CURRENTS, .name = "red currents", .write_len = 20,
	  .read_len = 20, CURRENTS },
	{ .opcode = DLPC4422_GREEN_CURRENTS, .name = "green currents", .write_len = 20,
	  .read_len = 20, CURRENTS },
	{ .opcode = DLPC4422_BLUE_CURRENTS, .name = "blue currents", .write_len = 20,
	  .read_len = 20, CURRENTS },
	{ .opcode = DLPC4422_LED_STATUS, .name = "illuminator status", .read_len = 3,
	  FIELDS(8, 8, 8) },
	{ .opcode = DLPC4422_RED_TIMING, .name = "red timing", .write_len = 4, .read_len = 4,
	  FIELDS(8, 16, 8) },
	{ .opcode = DLPC4422_GREEN_TIMING, .name = "green timing", .write_len = 4, .read_len = 4,
	  FIELDS(8, 16, 8) },
	{ .opcode = DLPC4422_BLUE_TIMING, .name = "blue timing", .write_len = 4, .read_len = 4,
	  FIELDS(8, 16, 8) },
	{ .opcode = DLPC4422_LEVELS, .name = "illuminator levels", .write_len = 12,
	  .read_len = 12, FIELDS(10, 10, 10, 10, 10, 10) },
	{ .opcode = DLPC4422_SECONDARY_LEVELS, .name = "secondary illuminator levels",
	  .write_len = 12, .read_len = 12, FIELDS(10, 10, 10, 10, 10, 10) },
	{ .opcode = DLPC4422_MEMORY_PRINT, .name = "memory dump to the terminal", .write_len = 6,
	  .flags = DLPC4422_SLOW, FIELDS(32, 16) },
	{ .opcode = DLPC4422_MEMORY, .name = "memory dump", .write_len = 8, .read_len = 255,
	  .flags = DLPC4422_UNVERIFIED, FIELDS(32, 6, 0, 0, 0) },
	{ .opcode = DLPC4422_UART, .name = "UART configuration", .write_len = 10, .read_len = 10,
	  .flags = DLPC4422_KEYED, .selector = DLPC4422_UART_STATUS,
	  FIELDS(1, 4, 2, 1, 2, 1, 3, 3, 1) },
	{ .opcode = DLPC4422_UART_STATUS, .name = "UART status", .write_len = 1, .read_len = 2,
	  .selector = DLPC4422_UART_STATUS, FIELDS(16) },
	{ .opcode = DLPC4422_UART_RXD, .name = "UART RXD source", .write_len = 2, .read_len = 1,
	  .flags = DLPC4422_KEYED | DLPC4422_KEY_SKIPS_FIRST, .selector = DLPC4422_UART_STATUS,
	  FIELDS(1) },
	{ .opcode = DLPC4422_AUTO_UPDATE, .name = "UART auto update", .write_len = 1, FIELDS(1) },
	{ .opcode = DLPC4422_GAMMA_TABLE, .name = "gamma table", .write_len = 1, .read_len = 1,
	  FIELDS(5) },
};

/* clang-format on */

/**
 * dlpc4422_find() - Look a command up
 * @opcode: its number
 *
 * Return: its row, or NULL if TI's guide does not have it.
 */
const struct dlpc4422_command *dlpc4422_find(u8 opcode)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(dlpc4422_commands); i++)
		if (dlpc4422_commands[i].opcode == opcode)
			return &dlpc4422_commands[i];
	return NULL;
}

static unsigned int field_bits(u8 field)
{
	return field & ~DLPC4422_SIGNED;
}

static unsigned int field_size(u8 field)
{
	if (field_bits(field) > 16)
		return 4;
	return field_bits(field) > 8 ? 2 : 1;
}

static u32 value_mask(u8 field)
{
	return BIT_ULL(field_bits(field)) - 1;
}

static unsigned int record_size(const struct dlpc4422_command *cmd)
{
	unsigned int size = 0, i;

	for (i = 0; i < cmd->nr_fields; i++)
		size += field_size(cmd->fields[i]);
	return size;
}

static unsigned int byte_shift(const struct dlpc4422_command *cmd, bool little, unsigned int size,
			       unsigned int byte)
{
	return BITS_PER_BYTE * (little || cmd->flags & DLPC4422_LITTLE ? byte : size - 1 - byte);
}

/**
 * dlpc4422_reply_end() - Tell how much of a reply is needed
 * @cmd: the command
 * @key: the port, where it has several
 *
 * Return: the number of bytes up to the end of that port's fields.
 */
unsigned int dlpc4422_reply_end(const struct dlpc4422_command *cmd, u8 key)
{
	return cmd->flags & DLPC4422_ALL_PORTS ? (key + 1) * record_size(cmd) : cmd->read_len;
}

/**
 * dlpc4422_decode() - Take a reply apart, ignoring its reserved bits
 * @cmd: a command whose fields describe its reply
 * @little: the dialect puts the low byte first
 * @key: the port, where it has several
 * @reply: at least dlpc4422_reply_end() bytes
 * @fields: the result
 */
void dlpc4422_decode(const struct dlpc4422_command *cmd, bool little, u8 key, const u8 *reply,
		     struct dlpc4422_fields *fields)
{
	unsigned int i, byte;

	*fields = (struct dlpc4422_fields){};
	reply += dlpc4422_reply_end(cmd, key) - record_size(cmd);

	for (i = 0; i < cmd->nr_fields; i++) {
		const u8 field = cmd->fields[i];
		const unsigned int size = field_size(field);
		u32 bits = 0;

		for (byte = 0; byte < size; byte++)
			bits |= (u32)*reply++ << byte_shift(cmd, little, size, byte);
		if (field & DLPC4422_SIGNED)
			fields->n[i] = sign_extend32(bits, field_bits(field) - 1);
		else
			fields->n[i] = bits & value_mask(field);
	}
	fields->n[0] &= ~(s64)cmd->reserved;
}

/**
 * dlpc4422_encode() - Build a write, with its reserved bits zero
 * @cmd: a command whose fields describe its write
 * @little: the dialect puts the low byte first
 * @key: the port, where it has several
 * @fields: the values
 * @data: gets the command's write_len bytes
 */
void dlpc4422_encode(const struct dlpc4422_command *cmd, bool little, u8 key,
		     const struct dlpc4422_fields *fields, u8 *data)
{
	const u8 *end = data + cmd->write_len;
	unsigned int i, byte;

	if (cmd->flags & DLPC4422_KEYED)
		*data++ = cmd->flags & DLPC4422_KEY_SKIPS_FIRST ? key - 1 : key;

	for (i = 0; i < cmd->nr_fields; i++) {
		const unsigned int size = field_size(cmd->fields[i]);
		const u32 bits = fields->n[i] & value_mask(cmd->fields[i]);

		for (byte = 0; byte < size && data < end; byte++)
			*data++ = bits >> byte_shift(cmd, little, size, byte);
	}
}

/**
 * dlpc4422_plausible_size() - Tell a DMD's size from bytes read in the wrong dialect
 * @size: the reply to DLPC4422_DMD_SIZE
 *
 * Return: true if there could be such a DMD.
 */
bool dlpc4422_plausible_size(const struct dlpc4422_fields *size)
{
	return size->n[0] >= 320 && size->n[0] <= 4096 && size->n[1] >= 200 && size->n[1] <= 2560;
}
