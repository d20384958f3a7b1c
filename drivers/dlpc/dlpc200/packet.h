/* SPDX-License-Identifier: GPL-2.0-only */
/* The DLPC200's packets, as pure functions. */
#ifndef DLPC200_PACKET_H
#define DLPC200_PACKET_H

#include <linux/bits.h>
#include <linux/types.h>

/* A packet is this header, the data, and the sum of length and data modulo 256. */
enum dlpc200_header {
	DLPC200_CMD1,
	DLPC200_CMD2,
	DLPC200_CMD3,
	DLPC200_CMD4,
	DLPC200_LENGTH,
	DLPC200_DATA = DLPC200_LENGTH + 2,
};

#define DLPC200_MAX_DATA 504
/* With the checksum, and the dummy byte that fetches its echo */
#define DLPC200_MAX_PACKET (DLPC200_DATA + DLPC200_MAX_DATA + 2)

#define DLPC200_MAX_REPLY 6
#define DLPC200_MIN_RESPONSE (DLPC200_DATA + 2 + 1)
#define DLPC200_MAX_RESPONSE (DLPC200_MIN_RESPONSE + DLPC200_MAX_REPLY)

enum dlpc200_cmd1 {
	DLPC200_WRITE = 0x02,
	DLPC200_WRITE_RESPONSE = 0x03,
	DLPC200_READ = 0x04,
	DLPC200_READ_RESPONSE = 0x05,
};

#define DLPC200_EXTENDED 0xaa

enum dlpc200_cmd4 {
	DLPC200_ONLY = 0x00,
	DLPC200_FIRST = 0x01,
	DLPC200_MIDDLE = 0x02,
	DLPC200_LAST = 0x04,
};

/* Bits of a response's status */
#define DLPC200_BAD_CHECKSUM BIT(0)
#define DLPC200_FAILED BIT(6)
#define DLPC200_ABRUPT_END BIT(7)
#define DLPC200_BAD_LENGTH BIT(11)
#define DLPC200_CORRUPT BIT(15)

/**
 * struct dlpc200_message - A command, before it is cut into packets
 * @cmd1: enum dlpc200_cmd1
 * @cmd2: the group
 * @cmd3: the same in every packet, unless @unit is set
 * @unit: if set, CMD3 counts the packet's body in units of this many bytes
 * @head: what comes before the body: an id, a slot or an address
 * @head_len: its bytes
 * @head_repeats: it starts every packet, not just the first
 * @first_max: how much of the body fits into the first packet
 * @next_max: and into each later one
 * @body: the rest of the data
 * @body_len: its bytes
 */
struct dlpc200_message {
	u8 cmd1;
	u8 cmd2;
	u8 cmd3;
	u8 unit;
	u8 head[12];
	u8 head_len;
	bool head_repeats;
	u16 first_max;
	u16 next_max;
	const u8 *body;
	u32 body_len;
};

/**
 * struct dlpc200_response - A response whose framing and checksum are right
 * @cmd1: enum dlpc200_cmd1
 * @cmd2: the group
 * @status: the first two data bytes; 0 is success
 * @len: the bytes in @reply
 * @reply: the data after the status, padded with zeros
 */
struct dlpc200_response {
	u8 cmd1;
	u8 cmd2;
	u16 status;
	u8 len;
	u8 reply[DLPC200_MAX_REPLY];
};

/**
 * struct dlpc200_scanner - Finds a response among zeros and damaged bytes
 * @bytes: what may be the start of one
 * @len: how many
 * @strays: how many bytes other than zero it has dropped
 */
struct dlpc200_scanner {
	u8 bytes[DLPC200_MAX_RESPONSE];
	unsigned int len;
	unsigned int strays;
};

u32 dlpc200_packet_count(const struct dlpc200_message *msg);
unsigned int dlpc200_packet_build(const struct dlpc200_message *msg, u32 index, u8 *packet);

bool dlpc200_scan(struct dlpc200_scanner *scanner, u8 byte, struct dlpc200_response *response);
unsigned int dlpc200_scan_needs(const struct dlpc200_scanner *scanner);

u8 dlpc200_wrong_checksum(const u8 *sent, const u8 *echo, unsigned int at);
bool dlpc200_may_have_passed(const u8 *sent, const u8 *echo, unsigned int at);
bool dlpc200_bytes_were_lost(const u8 *sent, const u8 *echo, unsigned int len);

#endif
