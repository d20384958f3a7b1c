// SPDX-License-Identifier: GPL-2.0-only
#include <linux/bitmap.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../compat.h"
#include "packet.h"

#define SUMS 256

static u8 checksum(const u8 *packet, unsigned int end)
{
	unsigned int i;
	u8 sum = 0;

	for (i = DLPC200_LENGTH; i < end; i++)
		sum += packet[i];
	return sum;
}

/**
 * dlpc200_packet_count() - Count the packets of a command
 * @msg: the command
 *
 * Return: at least 1.
 */
u32 dlpc200_packet_count(const struct dlpc200_message *msg)
{
	if (msg->body_len <= msg->first_max)
		return 1;
	return 1 + DIV_ROUND_UP(msg->body_len - msg->first_max, msg->next_max);
}

/**
 * dlpc200_packet_build() - Lay out one packet of a command, with its dummy byte
 * @msg: the command
 * @index: which packet, from 0
 * @packet: room for DLPC200_MAX_PACKET bytes
 *
 * Return: the checksum's position, which is two less than the bytes to send.
 */
unsigned int dlpc200_packet_build(const struct dlpc200_message *msg, u32 index, u8 *packet)
{
	const u32 offset = index ? msg->first_max + (index - 1) * msg->next_max : 0;
	const u32 body = min_t(u32, msg->body_len - offset, index ? msg->next_max : msg->first_max);
	const unsigned int head = !index || msg->head_repeats ? msg->head_len : 0;
	const unsigned int end = DLPC200_DATA + head + body;

	packet[DLPC200_CMD1] = msg->cmd1;
	packet[DLPC200_CMD2] = msg->cmd2;
	packet[DLPC200_CMD3] = msg->unit ? body / msg->unit : msg->cmd3;
	if (offset + body == msg->body_len)
		packet[DLPC200_CMD4] = index ? DLPC200_LAST : DLPC200_ONLY;
	else
		packet[DLPC200_CMD4] = index ? DLPC200_MIDDLE : DLPC200_FIRST;
	put_unaligned_le16(head + body, &packet[DLPC200_LENGTH]);

	memcpy(&packet[DLPC200_DATA], msg->head, head);
	if (body)
		memcpy(&packet[DLPC200_DATA + head], msg->body + offset, body);
	packet[end] = checksum(packet, end);
	packet[end + 1] = 0;
	return end;
}

static unsigned int response_size(const struct dlpc200_scanner *scanner)
{
	if (scanner->len <= DLPC200_LENGTH)
		return DLPC200_MIN_RESPONSE;
	return DLPC200_DATA + scanner->bytes[DLPC200_LENGTH] + 1;
}

static bool may_be_response(const struct dlpc200_scanner *scanner)
{
	const unsigned int len = scanner->len, size = response_size(scanner);
	const u8 *bytes = scanner->bytes;

	if (bytes[0] != DLPC200_WRITE_RESPONSE && bytes[0] != DLPC200_READ_RESPONSE)
		return false;
	if ((len > DLPC200_CMD3 && bytes[DLPC200_CMD3]) ||
	    (len > DLPC200_CMD4 && bytes[DLPC200_CMD4] != DLPC200_ONLY) ||
	    (len >= DLPC200_DATA && bytes[DLPC200_LENGTH + 1]))
		return false;
	if (size < DLPC200_MIN_RESPONSE || size > DLPC200_MAX_RESPONSE || len > size)
		return false;
	return len < size || bytes[size - 1] == checksum(bytes, size - 1);
}

/**
 * dlpc200_scan() - Take the next byte from the chip
 * @scanner: zeroed before the first byte
 * @byte: the byte
 * @response: filled in if the byte ends a response
 *
 * Return: whether it does.
 */
bool dlpc200_scan(struct dlpc200_scanner *scanner, u8 byte, struct dlpc200_response *response)
{
	u8 *bytes = scanner->bytes;

	if (!scanner->len && !byte)
		return false;
	bytes[scanner->len++] = byte;
	while (scanner->len && !may_be_response(scanner)) {
		scanner->strays += !!bytes[0];
		memmove(bytes, bytes + 1, --scanner->len);
	}
	if (dlpc200_scan_needs(scanner))
		return false;

	*response = (struct dlpc200_response){
		.cmd1 = bytes[DLPC200_CMD1],
		.cmd2 = bytes[DLPC200_CMD2],
		.status = get_unaligned_le16(&bytes[DLPC200_DATA]),
		.len = scanner->len - DLPC200_MIN_RESPONSE,
	};
	memcpy(response->reply, &bytes[DLPC200_DATA + 2], response->len);
	scanner->len = 0;
	return true;
}

/**
 * dlpc200_scan_needs() - Tell how many more bytes a response takes at least
 * @scanner: the scanner
 *
 * Return: that number.
 */
unsigned int dlpc200_scan_needs(const struct dlpc200_scanner *scanner)
{
	return response_size(scanner) - scanner->len;
}

static void add_shifted(unsigned long *to, const unsigned long *from, u8 shift)
{
	unsigned int sum;

	for_each_set_bit(sum, from, SUMS)
		__set_bit((sum + shift) % SUMS, to);
}

/*
 * The sums that the chip may hold after the bytes before @end. Where an echo
 * differs, the damage was on the way in, on the way out, or a bit on each.
 */
static void possible_sums(const u8 *sent, const u8 *echo, unsigned int end, unsigned long *sums)
{
	DECLARE_BITMAP(before, SUMS);
	unsigned int i;

	bitmap_zero(sums, SUMS);
	__set_bit(checksum(sent, end), sums);
	for (i = DLPC200_LENGTH; i < end; i++) {
		const u8 diff = sent[i] ^ echo[i], lowest = diff & -diff;

		if (!diff)
			continue;
		bitmap_copy(before, sums, SUMS);
		add_shifted(sums, before, echo[i] - sent[i]);
		if (hweight8(diff) == 2) {
			add_shifted(sums, before, (sent[i] ^ lowest) - sent[i]);
			add_shifted(sums, before, (echo[i] ^ lowest) - sent[i]);
		}
	}
}

/**
 * dlpc200_wrong_checksum() - Choose a checksum that makes the chip refuse a packet
 * @sent: the packet so far
 * @echo: the echo of each of its bytes but the latest
 * @at: where the checksum goes
 *
 * If it can, it is one that a further flipped bit does not make right either.
 * Zero is the first choice: it does no harm if the chip's packet has ended.
 *
 * Return: the checksum.
 */
u8 dlpc200_wrong_checksum(const u8 *sent, const u8 *echo, unsigned int at)
{
	DECLARE_BITMAP(before, SUMS);
	DECLARE_BITMAP(sums, SUMS);
	DECLARE_BITMAP(near, SUMS);
	unsigned int bit;

	possible_sums(sent, echo, at - 1, before);
	bitmap_zero(sums, SUMS);
	add_shifted(sums, before, sent[at - 1]);

	bitmap_copy(near, sums, SUMS);
	for (bit = 0; bit < BITS_PER_BYTE; bit++) {
		add_shifted(near, sums, BIT(bit));
		add_shifted(near, sums, SUMS - BIT(bit));
	}
	if (!bitmap_full(near, SUMS))
		return find_first_zero_bit(near, SUMS);
	if (!bitmap_full(sums, SUMS))
		return find_first_zero_bit(sums, SUMS);
	return ~checksum(sent, at);
}

/**
 * dlpc200_may_have_passed() - Tell whether the chip may have found a checksum right
 * @sent: the packet
 * @echo: the echo of each of its bytes, the checksum included
 * @at: where the checksum is
 *
 * Return: false if the chip has refused the packet for certain.
 */
bool dlpc200_may_have_passed(const u8 *sent, const u8 *echo, unsigned int at)
{
	DECLARE_BITMAP(sums, SUMS);

	possible_sums(sent, echo, at, sums);
	return test_bit(sent[at], sums) || test_bit(echo[at], sums);
}

/**
 * dlpc200_bytes_were_lost() - Tell a chip that cannot keep up from a noisy wire
 * @sent: the bytes of a transfer
 * @echo: their echoes
 * @len: how many
 *
 * Noise flips a bit here and there. A chip that misses bytes gives the one
 * that it had ready again, in place of each one's echo.
 *
 * Return: true if the echo shows lost bytes.
 */
bool dlpc200_bytes_were_lost(const u8 *sent, const u8 *echo, unsigned int len)
{
	unsigned int i, repeats = 0, garbled = 0;

	for (i = 0; i < len; i++) {
		repeats += i && echo[i] != sent[i] && echo[i] == echo[i - 1];
		garbled += hweight8(echo[i] ^ sent[i]) > 2;
	}
	return repeats > 2 || garbled > 1;
}
