// SPDX-License-Identifier: GPL-2.0-only
/* The table of commands, and the pure functions that follow it. */
#include "../compat.h"
#include "table.h"

#define READABLE DLPC200_READABLE
#define SELECTOR DLPC200_SELECTOR
#define BULK (DLPC200_OVERWRITES | DLPC200_COUNTED | DLPC200_SHORT_REPLY)

/* NOR flash takes up to 4 s to erase a sector of 128 KiB, or 3 s for a serial one of 64 KiB. */
#define ERASE_PIECE_MS (DLPC200_ERASE_PIECE / 0x20000 * 4000 + 1000)
#define ERASE_FIRMWARE_MS (80 * 3000 + 1000)
/* After the last page the chip works out a CRC, perhaps by reading all of them back. */
#define WRITE_USER_FLASH_MS 5000
#define WRITE_FIRMWARE_MS 60000
/* At the pace of a boot, 50 planes take 3 s. */
#define FROM_FLASH_MS 10000
/* An EEPROM takes up to 10 ms a write, and there may be one for each of 128 bytes. */
#define EDID_MS 3000

const struct dlpc200_command dlpc200_commands[DLPC200_IDS] = {
	/* Reading the reason clears it. */
	[DLPC200_FAIL_REASON] = {
		.name = "fail reason",
		.flags = READABLE | DLPC200_ONCE,
		.fields = { 2 },
	},
	[DLPC200_STEP] = { .name = "step", .flags = DLPC200_ONCE },
	[DLPC200_SHOW_FIRST] = { .name = "first" },
	[DLPC200_PLAY] = { .name = "play" },
	[DLPC200_STOP] = { .name = "stop" },
	[DLPC200_PARK] = { .name = "park" },
	[DLPC200_UNPARK] = { .name = "unpark" },
	[DLPC200_DEGAMMA] = { .name = "degamma", .fields = { 1 } },
	[DLPC200_FLIP_HORIZONTAL] = { .name = "horizontal flip", .fields = { 1 } },
	[DLPC200_FLIP_VERTICAL] = { .name = "vertical flip", .fields = { 1 } },
	[DLPC200_LED_INTENSITY] = {
		.name = "LED intensity",
		.flags = READABLE | SELECTOR | DLPC200_BIG_ENDIAN,
		.fields = { 2 },
	},
	[DLPC200_LED_DRIVER] = { .name = "LED driver enable", .fields = { 1 } },
	[DLPC200_LED_ENABLE] = { .name = "LED enable", .flags = SELECTOR, .fields = { 1 } },
	/* Depth and count, then 249 entries a packet */
	[DLPC200_ORDER] = {
		.name = "order table",
		.flags = BULK | DLPC200_HEAD_REPEATS,
		.fields = { 1, 2 },
		.first_max = 498,
		.next_max = 498,
	},
	[DLPC200_SOURCE] = { .name = "source", .fields = { 1 } },
	[DLPC200_TRIGGER_EDGE] = { .name = "trigger edge", .fields = { 1 } },
	[DLPC200_TEST_PATTERN] = {
		.name = "test pattern",
		.fields = { 1, 1, 2 },
		.defaults = { 0, 7, 1 },
	},
	[DLPC200_SYNC_ENABLE] = { .name = "sync enable", .flags = SELECTOR, .fields = { 1 } },
	[DLPC200_SYNC_PULSE] = {
		.name = "sync pulse",
		.flags = SELECTOR,
		.fields = { 1, 4, 4 },
		.defaults = { 1, 0, 0 },
	},
	[DLPC200_PARKED] = { .name = "park state", .flags = READABLE, .fields = { 1 } },
	[DLPC200_PARKED_BY_SWITCH] = { .name = "park switch", .flags = READABLE, .fields = { 1 } },
	[DLPC200_PARKED_BY_SOFTWARE] = {
		.name = "software park state",
		.flags = READABLE,
		.fields = { 1 },
	},
	[DLPC200_SEQ_RUNNING] = { .name = "sequence state", .flags = READABLE, .fields = { 1 } },
	[DLPC200_EEPROM_FAULT] = { .name = "EEPROM fault", .flags = READABLE, .fields = { 1 } },
	[DLPC200_DAD_FAULT] = { .name = "DAD fault", .flags = READABLE, .fields = { 1 } },
	[DLPC200_LED_DRIVER_FAULT] = {
		.name = "LED driver fault",
		.flags = READABLE,
		.fields = { 1 },
	},
	[DLPC200_UART_FAULT] = { .name = "UART fault", .flags = READABLE, .fields = { 1 } },
	[DLPC200_PROGRAMMING_MODE] = {
		.name = "flash programming mode",
		.flags = READABLE,
		.fields = { 1 },
	},
	[DLPC200_DAD_LINK] = { .name = "DAD link", .flags = READABLE, .fields = { 1 } },
	[DLPC200_DMD_LINK] = { .name = "DMD link", .flags = READABLE, .fields = { 1 } },
	[DLPC200_LED_LINK] = { .name = "LED link", .flags = READABLE, .fields = { 1 } },
	[DLPC200_SEQ_MODE] = { .name = "sequence mode", .flags = READABLE, .fields = { 1 } },
	[DLPC200_SEQ_PATTERNS] = {
		.name = "patterns per frame",
		.flags = READABLE | DLPC200_SHORT_REPLY,
		.fields = { 2 },
	},
	[DLPC200_SEQ_DEPTH] = { .name = "sequence depth", .flags = READABLE, .fields = { 1 } },
	[DLPC200_SEQ_RATE] = { .name = "frame rate", .flags = READABLE, .fields = { 3 } },
	[DLPC200_SEQ_EXPOSURE] = { .name = "exposure", .flags = READABLE, .fields = { 2 } },
	[DLPC200_COMPILER_VERSION] = {
		.name = "compiler version",
		.flags = READABLE,
		.fields = { 1, 1, 1 },
	},
	[DLPC200_FIRMWARE_VERSION] = {
		.name = "firmware version",
		.flags = READABLE,
		.fields = { 1, 1, 1 },
	},
	[DLPC200_HARDWARE_VERSION] = {
		.name = "hardware version",
		.flags = READABLE,
		.fields = { 1, 1, 2 },
	},
	[DLPC200_SELF_TEST_DONE] = {
		.name = "self-test state",
		.flags = READABLE,
		.fields = { 1 },
	},
	[DLPC200_SELF_TEST_FAILED] = {
		.name = "self-test result",
		.flags = READABLE,
		.fields = { 1 },
	},
	[DLPC200_FLASH_INIT] = { .name = "flash init result", .flags = READABLE, .fields = { 1 } },
	[DLPC200_ALL_LEDS_LIT] = { .name = "LEDs lit", .flags = READABLE, .fields = { 1 } },
	[DLPC200_LED_LIT] = { .name = "LED lit", .flags = READABLE | SELECTOR, .fields = { 1 } },
	[DLPC200_ANY_LED_HOT] = {
		.name = "LED driver temperature",
		.flags = READABLE,
		.fields = { 1 },
	},
	[DLPC200_LED_HOT] = {
		.name = "LED temperature",
		.flags = READABLE | SELECTOR,
		.fields = { 1 },
	},
	[DLPC200_ANY_STROBE_TIMEOUT] = {
		.name = "LED driver strobe",
		.flags = READABLE,
		.fields = { 1 },
	},
	[DLPC200_STROBE_TIMEOUT] = {
		.name = "LED strobe",
		.flags = READABLE | SELECTOR,
		.fields = { 1 },
	},
	[DLPC200_PATTERNS_FROM_FLASH] = {
		.name = "patterns from flash",
		.first_max = 500,
		.timeout_ms = FROM_FLASH_MS,
	},
	[DLPC200_LOAD_SOLUTION] = {
		.name = "load solution",
		.flags = DLPC200_ONCE,
		.fields = { 4, 1 },
		.timeout_ms = DLPC200_BOOT_MS,
	},
	[DLPC200_SEQ_ENABLE] = { .name = "sequence enable", .flags = READABLE, .fields = { 1 } },
	[DLPC200_PLAY_ONCE] = {
		.name = "single pass",
		.flags = DLPC200_ONCE,
		.firmware = DLPC200_VERSION(2, 1, 5),
	},
	[DLPC200_VSYNC] = {
		.name = "vsync",
		.flags = DLPC200_ONCE,
		.firmware = DLPC200_VERSION(2, 1, 6),
	},
	[DLPC200_PWM_PERIOD] = {
		.name = "PWM period",
		.flags = READABLE,
		.fields = { 2 },
		.firmware = DLPC200_VERSION(2, 1, 6),
	},
	[DLPC200_PWM_DUTY] = {
		.name = "PWM duty cycle",
		.flags = READABLE | SELECTOR,
		.fields = { 2 },
		.firmware = DLPC200_VERSION(2, 1, 6),
	},

	/* The register map is not published, so a write may do more than store a value. */
	[DLPC200_REGISTERS] = {
		.name = "register write",
		.flags = DLPC200_ONCE,
		.cmd2 = 0x00,
		.unit = DLPC200_REGISTER_SIZE,
		.first_max = 504,
	},
	[DLPC200_MAILBOX] = {
		.name = "mailbox write",
		.flags = BULK,
		.fields = { 1 },
		.cmd2 = 0x03,
		.unit = 4,
		.first_max = 500,
		.next_max = 504,
	},
	[DLPC200_IMAGE] = {
		.name = "image download",
		.flags = BULK,
		.fields = { 2 },
		.cmd2 = 0x04,
		.first_max = 500,
		.next_max = 504,
	},
	/* The guide's overview has these two values of CMD3 the wrong way round. */
	[DLPC200_WRITE_USER_FLASH] = {
		.name = "flash write",
		.flags = DLPC200_COUNTED,
		.fields = { 4 },
		.cmd2 = 0x06,
		.cmd3 = 0x00,
		.first_max = 256,
		.next_max = 256,
		.timeout_ms = WRITE_USER_FLASH_MS,
	},
	[DLPC200_WRITE_FIRMWARE] = {
		.name = "firmware write",
		.flags = DLPC200_COUNTED,
		.fields = { 4 },
		.cmd2 = 0x06,
		.cmd3 = 0x01,
		.first_max = 256,
		.next_max = 256,
		.timeout_ms = WRITE_FIRMWARE_MS,
	},
	/* The first address and the last */
	[DLPC200_ERASE_USER_FLASH] = {
		.name = "flash erase",
		.fields = { 4, 4 },
		.cmd2 = 0x07,
		.cmd3 = 0x10,
		.timeout_ms = ERASE_PIECE_MS,
	},
	[DLPC200_ERASE_FIRMWARE] = {
		.name = "firmware erase",
		.fields = { 4, 4 },
		.cmd2 = 0x07,
		.cmd3 = 0x11,
		.timeout_ms = ERASE_FIRMWARE_MS,
	},
	/* The kind of DMD, offset and count */
	[DLPC200_EDID] = {
		.name = "EDID write",
		.flags = DLPC200_OVERWRITES,
		.fields = { 1, 1, 1 },
		.cmd2 = 0x08,
		.first_max = 128,
		.timeout_ms = EDID_MS,
	},
	[DLPC200_RESET] = {
		.name = "reset",
		.flags = DLPC200_ONCE | DLPC200_SILENT,
		.fields = { 2, 4 },
		.cmd2 = 0x00,
		.cmd3 = 0x01,
	},
};

static void encode_start(struct dlpc200_message *msg, enum dlpc200_id id, u8 cmd1, u8 selector)
{
	const struct dlpc200_command *command = &dlpc200_commands[id];

	*msg = (struct dlpc200_message){
		.cmd1 = cmd1,
		.cmd2 = command->cmd2,
		.cmd3 = command->cmd3,
		.unit = command->unit,
		.head_repeats = command->flags & DLPC200_HEAD_REPEATS,
		.first_max = command->first_max,
		.next_max = command->next_max,
	};
	if (id < DLPC200_EXTENDED_IDS) {
		msg->cmd2 = DLPC200_EXTENDED;
		put_unaligned_le16(id, msg->head);
		msg->head_len = 2;
	}
	if (command->flags & DLPC200_SELECTOR)
		msg->head[msg->head_len++] = selector;
}

static unsigned int byte_shift(const struct dlpc200_command *command, unsigned int field,
			       unsigned int byte)
{
	return 8 * (command->flags & DLPC200_BIG_ENDIAN ? command->fields[field] - 1 - byte : byte);
}

/**
 * dlpc200_encode_read() - Make the message that asks for a value
 * @msg: the result
 * @id: the command
 * @selector: which LED or port, if the command needs one
 */
void dlpc200_encode_read(struct dlpc200_message *msg, enum dlpc200_id id, u8 selector)
{
	encode_start(msg, id, DLPC200_READ, selector);
}

/**
 * dlpc200_encode_write() - Make the message of a write; the caller adds any body
 * @msg: the result
 * @id: the command
 * @selector: which LED, sync or port, if the command needs one
 * @values: one for each of its fields
 */
void dlpc200_encode_write(struct dlpc200_message *msg, enum dlpc200_id id, u8 selector,
			  const u32 *values)
{
	const struct dlpc200_command *command = &dlpc200_commands[id];
	unsigned int field, byte;

	encode_start(msg, id, DLPC200_WRITE, selector);
	for (field = 0; field < DLPC200_MAX_FIELDS; field++)
		for (byte = 0; byte < command->fields[field]; byte++)
			msg->head[msg->head_len++] = values[field] >>
						     byte_shift(command, field, byte);
}

/**
 * dlpc200_response_fits() - Tell whether a success is one for this message
 * @id: the command
 * @msg: what was sent
 * @response: what came back, with status 0
 *
 * Return: whether its kind, length and count of packets are right.
 */
bool dlpc200_response_fits(enum dlpc200_id id, const struct dlpc200_message *msg,
			   const struct dlpc200_response *response)
{
	const struct dlpc200_command *command = &dlpc200_commands[id];
	const unsigned int size = command->fields[0] + command->fields[1] + command->fields[2];

	if (response->cmd1 != msg->cmd1 + 1)
		return false;
	if (command->flags & DLPC200_COUNTED && !response->len)
		return command->flags & DLPC200_SHORT_REPLY;
	if (command->flags & DLPC200_COUNTED)
		return response->len == DLPC200_MAX_REPLY &&
		       get_unaligned_le32(&response->reply[2]) == dlpc200_packet_count(msg);
	if (response->cmd2 != msg->cmd2)
		return false;
	if (msg->cmd1 == DLPC200_WRITE)
		return !response->len;
	return response->len == size ||
	       (command->flags & DLPC200_SHORT_REPLY && response->len == size - 1);
}

/**
 * dlpc200_decode() - Take the fields out of the response to a read
 * @id: the command
 * @response: its response
 * @values: room for DLPC200_MAX_FIELDS
 */
void dlpc200_decode(enum dlpc200_id id, const struct dlpc200_response *response, u32 *values)
{
	const struct dlpc200_command *command = &dlpc200_commands[id];
	const u8 *next = response->reply;
	unsigned int field, byte;

	for (field = 0; field < DLPC200_MAX_FIELDS; field++) {
		values[field] = 0;
		for (byte = 0; byte < command->fields[field]; byte++)
			values[field] |= (u32)*next++ << byte_shift(command, field, byte);
	}
}
