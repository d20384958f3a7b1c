// SPDX-License-Identifier: GPL-2.0-only
/* Documentation/dlpc4422.md says which of these rows are inferred. */
#include <linux/bitops.h>
#include <linux/kernel.h>

#include "table.h"

#define FIELDS(...) .nr_fields = sizeof((u8[]){ __VA_ARGS__ }), .fields = { __VA_ARGS__ }
#define S8 (DLPC4422_SIGNED | 8)
#define S11 (DLPC4422_SIGNED | 11)
#define CURRENTS FIELDS(10, 10, 10, 10, 10, 10, 10, 10, 10, 10)

/* clang-format off */
static const struct dlpc4422_command dlpc4422_commands[] = {
	{ DLPC4422_STATUS, "status", 0, 1, FIELDS(8) },
	{ DLPC4422_MODE, "projection mode", 1, 1, DLPC4422_SLOW, FIELDS(4) },
	{ DLPC4422_WHEEL_INDEX, "color wheel index delay", 2, 2, FIELDS(10) },
	{ DLPC4422_WHEEL_FINE, "color wheel fine delay", 3, 3, FIELDS(16, 4),
	  .reserved = 0x7c00 },
	{ DLPC4422_WHEEL_SPEED, "color wheel speed", 2, 0, FIELDS(16) },
	{ DLPC4422_WHEEL_SPIN, "color wheel spin control", 2, 0, DLPC4422_SLOW },
	{ DLPC4422_WHEEL_COAST, "color wheel coast control", 2, 0 },
	{ DLPC4422_WHEEL_DEBUG, "color wheel debug control", 2, 0 },
	{ DLPC4422_WHEEL_STATE, "color wheel state", 0, 3, FIELDS(1, 1, 1) },
	{ DLPC4422_WHEEL_VSYNC, "color wheel vsync", 2, 2, FIELDS(16) },
	{ DLPC4422_WHEEL_CLOCK, "color wheel index clock", 1, 8, FIELDS(32, 32) },
	{ DLPC4422_HARDWARE_MUX, "hardware test multiplexer", 2, 2,
	  .selector = DLPC4422_WHEEL_CLOCK, FIELDS(8, 5), .reserved = 0x78 },
	{ DLPC4422_SOFTWARE_MUX, "software test multiplexer", 2, 2,
	  .selector = DLPC4422_WHEEL_CLOCK, FIELDS(8, 5), .reserved = 0x78 },
	{ DLPC4422_DEBUG_MASK, "debug mask", 4, 6, FIELDS(32, 8, 8) },
	{ DLPC4422_USB_DEBUG, "USB debug messages", 3, 0, FIELDS(1, 16) },
	{ DLPC4422_FLIP_VERTICAL, "vertical flip", 1, 1, FIELDS(1) },
	{ DLPC4422_PATTERN, "test pattern", 1, 1, DLPC4422_SLOW, FIELDS(4) },
	{ DLPC4422_PATTERN_SIZE, "test pattern size", 2, 2 },
	{ DLPC4422_SOLID_COLOR, "solid field color", 6, 6, FIELDS(16, 16, 16) },
	{ DLPC4422_I2C_READ, "I2C read", 1, 0 },
	{ DLPC4422_BRIGHTNESS, "brightness", 2, 2, FIELDS(S11) },
	{ DLPC4422_CONTRAST, "contrast", 2, 2, FIELDS(16) },
	{ DLPC4422_SOURCE_CONFIG, "source configuration", 51, 51 },
	{ DLPC4422_COLOR_SPACE, "color space", 2, 1, DLPC4422_KEYED, DLPC4422_VSYNC_PERIOD,
	  FIELDS(4) },
	{ DLPC4422_IMAGE_OFFSET, "image offset", 6, 6, FIELDS(S11, S11, S11) },
	{ DLPC4422_BACKGROUND, "background", 2, 2, FIELDS(1, 4) },
	{ DLPC4422_FLIP_HORIZONTAL, "horizontal flip", 1, 1, FIELDS(1) },
	{ DLPC4422_SOLID_RESOLUTION, "solid field resolution", 0, 4, FIELDS(16, 16) },
	{ DLPC4422_SPLASH, "splash load", 2, 0, DLPC4422_SLOW, FIELDS(8, 8) },
	{ DLPC4422_DISPLAY, "display window", 17, 17, FIELDS(16, 16, 16, 16, 16, 16, 16, 16, 1) },
	{ DLPC4422_SOURCE_OFFSET, "source offset", 6, 6, DLPC4422_LITTLE, FIELDS(S11, S11, S11) },
	{ DLPC4422_SOURCE_PORT, "source port", 3, 2, DLPC4422_KEYED, DLPC4422_VSYNC_PERIOD,
	  FIELDS(1, 3) },
	{ DLPC4422_VSYNC_PERIOD, "vsync period", 1, 4, .selector = DLPC4422_VSYNC_PERIOD,
	  FIELDS(32) },
	{ DLPC4422_CHANNEL_SOURCE, "channel source", 1, 1, DLPC4422_SLOW, FIELDS(2) },
	{ DLPC4422_FREEZE, "freeze", 1, 1, FIELDS(1) },
	{ DLPC4422_CHANNEL, "channel configuration", 8, 7, DLPC4422_KEYED,
	  FIELDS(3, 3, 3, 3, 3, 3, 1) },
	{ DLPC4422_PATTERN_BORDER, "test pattern border", 1, 1, FIELDS(5) },
	{ DLPC4422_PATTERN_RESOLUTION, "test pattern resolution", 4, 4, FIELDS(16, 16) },
	{ DLPC4422_GAMMA_SHIFT, "gamma shift", 3, 3, FIELDS(S8, S8, S8) },
	{ DLPC4422_PIXEL_CLOCK, "pixel clock", 2, 6, DLPC4422_LITTLE, FIELDS(16, 32) },
	{ DLPC4422_SOURCE, "source description", 17, 17, DLPC4422_LITTLE,
	  FIELDS(0, 8, 32, 16, 16, 16, 16, 3, 2, 0) },
	{ DLPC4422_PROGRAMMING, "programming mode", 1, 0, DLPC4422_ONCE | DLPC4422_RESTARTS,
	  FIELDS(1) },
	{ DLPC4422_SPREAD_SPECTRUM, "spread spectrum", 1, 1, FIELDS(2) },
	{ DLPC4422_DMD_SIZE, "DMD resolution", 0, 4, FIELDS(16, 16) },
	{ DLPC4422_POWER_STATE, "power state", 1, 1, DLPC4422_SLOW, FIELDS(3) },
	{ DLPC4422_RESET, "reset", 1, 0, DLPC4422_ONCE | DLPC4422_RESTARTS, FIELDS(2) },
	{ DLPC4422_RESET_COUNT, "reset count", 0, 1, FIELDS(3) },
	{ DLPC4422_USB_CLOCK, "USB clock", 1, 1, FIELDS(1) },
	{ DLPC4422_SHARPNESS_VERTICAL, "vertical sharpness", 1, 1, FIELDS(5) },
	{ DLPC4422_SHARPNESS_HORIZONTAL, "horizontal sharpness", 1, 1, FIELDS(5) },
	{ DLPC4422_SCALER_BYPASS, "scaler bypass", 1, 1, FIELDS(1) },
	{ DLPC4422_TEMPERATURE, "DMD temperature", 1, 1, FIELDS(S8) },
	{ DLPC4422_DMD_ERROR, "DMD error status", 0, 1, FIELDS(8) },
	{ DLPC4422_FAN, "fan", 4, 2, DLPC4422_UNVERIFIED, FIELDS(2, 1, 7, 0) },
	{ DLPC4422_PWM_OUT, "PWM output", 8, 56, DLPC4422_KEYED | DLPC4422_ALL_PORTS,
	  FIELDS(32, 8, 2, 2) },
	{ DLPC4422_PWM_IN, "PWM input", 6, 20, DLPC4422_KEYED | DLPC4422_ALL_PORTS,
	  FIELDS(32, 2, 16, 16, 8) },
	{ DLPC4422_DISPLAY_OFFSET, "display offset", 4, 4, FIELDS(16, 16) },
	{ DLPC4422_EMERGENCY_SHUTDOWN, "emergency shutdown", 1, 1, FIELDS(1) },
	{ DLPC4422_RED_CURRENTS, "red currents", 20, 20, CURRENTS },
	{ DLPC4422_GREEN_CURRENTS, "green currents", 20, 20, CURRENTS },
	{ DLPC4422_BLUE_CURRENTS, "blue currents", 20, 20, CURRENTS },
	{ DLPC4422_LED_STATUS, "illuminator status", 0, 3, FIELDS(8, 8, 8) },
	{ DLPC4422_RED_TIMING, "red timing", 4, 4, FIELDS(8, 16, 8) },
	{ DLPC4422_GREEN_TIMING, "green timing", 4, 4, FIELDS(8, 16, 8) },
	{ DLPC4422_BLUE_TIMING, "blue timing", 4, 4, FIELDS(8, 16, 8) },
	{ DLPC4422_LEVELS, "illuminator levels", 12, 12, FIELDS(10, 10, 10, 10, 10, 10) },
	{ DLPC4422_SECONDARY_LEVELS, "secondary illuminator levels", 12, 12,
	  FIELDS(10, 10, 10, 10, 10, 10) },
	{ DLPC4422_MEMORY_PRINT, "memory dump to the terminal", 6, 0, DLPC4422_SLOW,
	  FIELDS(32, 16) },
	{ DLPC4422_MEMORY, "memory dump", 8, 255, DLPC4422_UNVERIFIED, FIELDS(32, 6, 0, 0, 0) },
	{ DLPC4422_UART, "UART configuration", 10, 10, DLPC4422_KEYED, DLPC4422_UART_STATUS,
	  FIELDS(1, 4, 2, 1, 2, 1, 3, 3, 1) },
	{ DLPC4422_UART_STATUS, "UART status", 1, 2, .selector = DLPC4422_UART_STATUS, FIELDS(16) },
	{ DLPC4422_UART_RXD, "UART RXD source", 2, 1, DLPC4422_KEYED | DLPC4422_KEY_SKIPS_FIRST,
	  DLPC4422_UART_STATUS, FIELDS(1) },
	{ DLPC4422_AUTO_UPDATE, "UART auto update", 1, 0, FIELDS(1) },
	{ DLPC4422_GAMMA_TABLE, "gamma table", 1, 1, FIELDS(5) },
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
