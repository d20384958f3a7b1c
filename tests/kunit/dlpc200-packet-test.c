// SPDX-License-Identifier: GPL-2.0-only
/* The DLPC200's packets, against TI's guide, a capture from hardware, and their own laws. */
#include <kunit/test.h>
#include <linux/prandom.h>

#include "../../drivers/dlpc/dlpc200/packet.c"
#include "../../drivers/dlpc/dlpc200/pixels.c"
#include "../../drivers/dlpc/dlpc200/table.c"

#define ROUNDS 300

/* Every packet without parameters that the guide prints in full */
static const struct {
	enum dlpc200_id id;
	const char *bytes;
} guide[] = {
	{ DLPC200_STEP, "02 aa 00 00 02 00 01 00 03" },
	{ DLPC200_SHOW_FIRST, "02 aa 00 00 02 00 02 00 04" },
	{ DLPC200_PLAY, "02 aa 00 00 02 00 03 00 05" },
	{ DLPC200_STOP, "02 aa 00 00 02 00 04 00 06" },
	{ DLPC200_PARK, "02 aa 00 00 02 00 05 00 07" },
	{ DLPC200_UNPARK, "02 aa 00 00 02 00 06 00 08" },
	{ DLPC200_PLAY_ONCE, "02 aa 00 00 02 00 33 00 35" },
	{ DLPC200_VSYNC, "02 aa 00 00 02 00 34 00 36" },
	{ DLPC200_FAIL_REASON, "04 aa 00 00 02 00 00 00 02" },
	{ DLPC200_PARKED, "04 aa 00 00 02 00 13 00 15" },
	{ DLPC200_PARKED_BY_SWITCH, "04 aa 00 00 02 00 14 00 16" },
	{ DLPC200_PARKED_BY_SOFTWARE, "04 aa 00 00 02 00 15 00 17" },
	{ DLPC200_SEQ_RUNNING, "04 aa 00 00 02 00 16 00 18" },
	{ DLPC200_EEPROM_FAULT, "04 aa 00 00 02 00 17 00 19" },
	{ DLPC200_DAD_FAULT, "04 aa 00 00 02 00 18 00 1a" },
	{ DLPC200_LED_DRIVER_FAULT, "04 aa 00 00 02 00 19 00 1b" },
	{ DLPC200_UART_FAULT, "04 aa 00 00 02 00 1a 00 1c" },
	{ DLPC200_PROGRAMMING_MODE, "04 aa 00 00 02 00 1b 00 1d" },
	{ DLPC200_DAD_LINK, "04 aa 00 00 02 00 1c 00 1e" },
	{ DLPC200_DMD_LINK, "04 aa 00 00 02 00 1d 00 1f" },
	{ DLPC200_LED_LINK, "04 aa 00 00 02 00 1e 00 20" },
	{ DLPC200_SEQ_MODE, "04 aa 00 00 02 00 1f 00 21" },
	{ DLPC200_SEQ_PATTERNS, "04 aa 00 00 02 00 20 00 22" },
	{ DLPC200_SEQ_DEPTH, "04 aa 00 00 02 00 21 00 23" },
	{ DLPC200_SEQ_RATE, "04 aa 00 00 02 00 22 00 24" },
	{ DLPC200_SEQ_EXPOSURE, "04 aa 00 00 02 00 23 00 25" },
	{ DLPC200_COMPILER_VERSION, "04 aa 00 00 02 00 24 00 26" },
	{ DLPC200_FIRMWARE_VERSION, "04 aa 00 00 02 00 25 00 27" },
	{ DLPC200_HARDWARE_VERSION, "04 aa 00 00 02 00 26 00 28" },
	{ DLPC200_SELF_TEST_DONE, "04 aa 00 00 02 00 27 00 29" },
	{ DLPC200_SELF_TEST_FAILED, "04 aa 00 00 02 00 28 00 2a" },
	{ DLPC200_FLASH_INIT, "04 aa 00 00 02 00 29 00 2b" },
	{ DLPC200_ALL_LEDS_LIT, "04 aa 00 00 02 00 2a 00 2c" },
	{ DLPC200_ANY_LED_HOT, "04 aa 00 00 02 00 2c 00 2e" },
	{ DLPC200_ANY_STROBE_TIMEOUT, "04 aa 00 00 02 00 2e 00 30" },
	{ DLPC200_SEQ_ENABLE, "04 aa 00 00 02 00 32 00 34" },
	{ DLPC200_PWM_PERIOD, "04 aa 00 00 02 00 35 00 37" },
};

static size_t from_hex(u8 *bytes, const char *hex)
{
	size_t len;

	for (len = 0; 3 * len < strlen(hex); len++)
		bytes[len] = hex_to_bin(hex[3 * len]) << 4 | hex_to_bin(hex[3 * len + 1]);
	return len;
}

static void expect_packet(struct kunit *test, const struct dlpc200_message *msg, const char *hex)
{
	u8 packet[DLPC200_MAX_PACKET], bytes[32];
	const size_t len = from_hex(bytes, hex);

	KUNIT_EXPECT_EQ(test, dlpc200_packet_count(msg), 1);
	KUNIT_ASSERT_EQ(test, dlpc200_packet_build(msg, 0, packet), len - 1);
	KUNIT_EXPECT_EQ_MSG(test, memcmp(packet, bytes, len), 0, "got %*ph", (int)len, packet);
	KUNIT_EXPECT_EQ(test, packet[len], 0);
}

/* Returns how many bytes it took to find a response, or 0. */
static size_t scan(struct dlpc200_response *response, const u8 *bytes, size_t len)
{
	struct dlpc200_scanner scanner = {};
	size_t i;

	for (i = 0; i < len; i++)
		if (dlpc200_scan(&scanner, bytes[i], response))
			return i + 1;
	return 0;
}

static size_t scan_hex(struct dlpc200_response *response, const char *hex)
{
	u8 bytes[32];

	return scan(response, bytes, from_hex(bytes, hex));
}

static void guide_packets(struct kunit *test)
{
	struct dlpc200_response response;
	struct dlpc200_message msg;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(guide); i++) {
		if (dlpc200_commands[guide[i].id].flags & DLPC200_READABLE)
			dlpc200_encode_read(&msg, guide[i].id, 0);
		else
			dlpc200_encode_write(&msg, guide[i].id, 0, NULL);
		expect_packet(test, &msg, guide[i].bytes);
	}

	dlpc200_encode_write(&msg, DLPC200_ERASE_FIRMWARE, 0, (const u32[]){ 0x300000, 0x7fffff });
	expect_packet(test, &msg, "02 07 11 00 08 00 00 00 30 00 ff ff 7f 00 b5");
	dlpc200_encode_write(&msg, DLPC200_RESET, 0,
			     (const u32[]){ DLPC200_RESET_ADDRESS, DLPC200_RESET_VALUE });
	expect_packet(test, &msg, "02 00 01 00 06 00 80 04 4a 00 00 00 d4");

	KUNIT_ASSERT_EQ(test, scan_hex(&response, "03 06 00 00 08 00 00 00 00 00 c4 00 00 00 cc"),
			15);
	dlpc200_encode_write(&msg, DLPC200_IMAGE, 0, (const u32[]){ 227 });
	msg.body_len = 98304;
	KUNIT_EXPECT_EQ(test, dlpc200_packet_count(&msg), 196);
	KUNIT_EXPECT_TRUE(test, dlpc200_response_fits(DLPC200_IMAGE, &msg, &response));
	response.reply[2]--;
	KUNIT_EXPECT_FALSE(test, dlpc200_response_fits(DLPC200_IMAGE, &msg, &response));

	/* Without its CRC and count, a response will do for an image, but not for a flash. */
	KUNIT_ASSERT_EQ(test, scan_hex(&response, "03 06 00 00 02 00 00 00 02"), 9);
	KUNIT_EXPECT_TRUE(test, dlpc200_response_fits(DLPC200_IMAGE, &msg, &response));
	KUNIT_EXPECT_FALSE(test, dlpc200_response_fits(DLPC200_WRITE_USER_FLASH, &msg, &response));
	KUNIT_EXPECT_FALSE(test, dlpc200_response_fits(DLPC200_WRITE_FIRMWARE, &msg, &response));
}

/* From TI's E2E forum, thread 574945. The requests' checksums were not posted. */
static void hardware_capture(struct kunit *test)
{
	struct dlpc200_response response;
	u32 reason[DLPC200_MAX_FIELDS];
	struct dlpc200_message msg;

	dlpc200_encode_write(&msg, DLPC200_ORDER, 0, (const u32[]){ 1, 2 });
	msg.body = (const u8[]){ 0x01, 0x00, 0x02, 0x00 };
	msg.body_len = 4;
	expect_packet(test, &msg, "02 aa 00 00 09 00 0d 00 01 02 00 01 00 02 00 1c");
	KUNIT_ASSERT_EQ(test, scan_hex(&response, "03 aa 00 00 02 00 00 00 02"), 9);
	KUNIT_EXPECT_EQ(test, response.status, 0);
	KUNIT_EXPECT_TRUE(test, dlpc200_response_fits(DLPC200_ORDER, &msg, &response));

	/* That host sent this write as a read, and was told so. */
	dlpc200_encode_read(&msg, DLPC200_PATTERNS_FROM_FLASH, 0);
	msg.body = (const u8[]){ 0x03, 0x00, 0x00, 0x00, 0x08, 0x00, 0x00, 0x80, 0x01, 0x00 };
	msg.body_len = 10;
	expect_packet(test, &msg, "04 aa 00 00 0c 00 30 00 03 00 00 00 08 00 00 80 01 00 c8");
	KUNIT_ASSERT_EQ(test, scan_hex(&response, "05 aa 00 00 02 00 40 00 42"), 9);
	KUNIT_EXPECT_EQ(test, response.status, DLPC200_FAILED);
	KUNIT_ASSERT_EQ(test, scan_hex(&response, "05 aa 00 00 04 00 00 00 02 00 06"), 11);
	dlpc200_decode(DLPC200_FAIL_REASON, &response, reason);
	KUNIT_EXPECT_EQ(test, reason[0], 2);

	/* And this one left out the id's second byte. */
	msg = (struct dlpc200_message){ 0x02, 0xaa,
					.head = { 0x0d, 0x01, 0x02, 0x01, 0x00, 0x02, 0x00 },
					.head_len = 7 };
	expect_packet(test, &msg, "02 aa 00 00 07 00 0d 01 02 01 00 02 00 1a");
	KUNIT_ASSERT_EQ(test, scan_hex(&response, "03 aa 00 00 02 00 40 00 42"), 9);
	KUNIT_EXPECT_EQ(test, response.status, DLPC200_FAILED);
	KUNIT_ASSERT_EQ(test, scan_hex(&response, "05 aa 00 00 04 00 00 00 01 00 05"), 11);
	dlpc200_decode(DLPC200_FAIL_REASON, &response, reason);
	KUNIT_EXPECT_EQ(test, reason[0], 1);
}

static void packets_join_to_the_body(struct kunit *test)
{
	static const enum dlpc200_id ids[] = { DLPC200_ORDER, DLPC200_MAILBOX, DLPC200_IMAGE,
					       DLPC200_WRITE_FIRMWARE };
	u8 *body = kunit_kmalloc(test, 2048, GFP_KERNEL), packet[DLPC200_MAX_PACKET];
	struct dlpc200_message msg;
	struct rnd_state random;
	u32 len, index, count, at;

	KUNIT_ASSERT_NOT_NULL(test, body);
	prandom_seed_state(&random, 1);
	prandom_bytes_state(&random, body, 2048);
	for (len = 2; len < 2048; len++) {
		dlpc200_encode_write(&msg, ids[len % 4], 0, (const u32[]){ 1, 2 });
		msg.body = body;
		msg.body_len = len - len % 2;
		count = dlpc200_packet_count(&msg);
		for (index = 0, at = 0; index < count; index++) {
			const unsigned int end = dlpc200_packet_build(&msg, index, packet);
			const unsigned int start = 6 +
						   (!index || msg.head_repeats ? msg.head_len : 0);

			KUNIT_ASSERT_TRUE(test, end > start && end <= 510);
			KUNIT_ASSERT_EQ(test, packet[4] + 256 * packet[5], end - 6);
			KUNIT_ASSERT_EQ(test, packet[3],
					count == 1	  ? 0 :
					!index		  ? 1 :
					index < count - 1 ? 2 :
							    4);
			KUNIT_ASSERT_EQ(test, memcmp(packet + start, body + at, end - start), 0);
			at += end - start;
		}
		KUNIT_ASSERT_EQ(test, at, msg.body_len);
	}
}

static void a_flip_never_changes_a_response(struct kunit *test)
{
	struct dlpc200_response response;
	struct dlpc200_message msg;
	u32 value[DLPC200_MAX_FIELDS];
	unsigned int bit, number;

	dlpc200_encode_read(&msg, DLPC200_SEQ_EXPOSURE, 0);
	for (number = 0; number < 256; number++) {
		for (bit = 0; bit < 8 * 12; bit++) {
			u8 bytes[24] = { 0, 0x05, 0xaa, 0, 0, 4, 0, 0, 0, number, 2, number + 6 };

			bytes[bit / 8] ^= BIT(bit % 8);
			if (!scan(&response, bytes, sizeof(bytes))) {
				KUNIT_ASSERT_GE(test, bit, 8);
			} else if (response.status ||
				   dlpc200_response_fits(DLPC200_SEQ_EXPOSURE, &msg, &response)) {
				dlpc200_decode(DLPC200_SEQ_EXPOSURE, &response, value);
				KUNIT_ASSERT_EQ(test, response.status, 0);
				KUNIT_ASSERT_EQ(test, value[0], 512 + number);
			}
		}
	}
}

static void rubbish_keeps_the_scanner_in_bounds(struct kunit *test)
{
	struct dlpc200_scanner scanner = {};
	struct dlpc200_response response;
	struct rnd_state random;
	unsigned int i, found = 0;

	prandom_seed_state(&random, 2);
	for (i = 0; i < 200000; i++) {
		const u32 dice = prandom_u32_state(&random);

		found += dlpc200_scan(&scanner, dice & 256 ? 0 : dice % 10, &response);
		if (dlpc200_scan_needs(&scanner) - 1 >= DLPC200_MAX_RESPONSE - scanner.len)
			KUNIT_FAIL(test, "it holds %u bytes", scanner.len);
	}
	KUNIT_EXPECT_GT(test, found, 0);
}

/* Whichever way each of up to four flips went, the chip refuses the wrong checksum. */
static void the_wrong_checksum_is_wrong(struct kunit *test)
{
	u8 sent[40], seen[40], echo[40];
	const unsigned int at = 39;
	struct rnd_state random;
	unsigned int round, flips;

	prandom_seed_state(&random, 3);
	for (round = 0; round < 3000; round++) {
		prandom_bytes_state(&random, sent, sizeof(sent));
		memcpy(seen, sent, sizeof(sent));
		memcpy(echo, sent, sizeof(sent));
		for (flips = 0; flips < round % 5; flips++) {
			const u32 dice = prandom_u32_state(&random);
			const unsigned int byte = 4 + 8 * flips + (dice >> 8) % 8;

			echo[byte] ^= BIT(dice % 8);
			if (dice & 16)
				seen[byte] = echo[byte];
		}
		sent[at] = dlpc200_wrong_checksum(sent, echo, at);
		echo[at] = sent[at];
		KUNIT_ASSERT_NE(test, sent[at], checksum(seen, at));
		KUNIT_ASSERT_NE(test, sent[at], checksum(sent, at));
		KUNIT_ASSERT_NE(test, sent[at], checksum(echo, at));
		KUNIT_ASSERT_FALSE(test, dlpc200_may_have_passed(sent, echo, at));

		echo[at] = checksum(seen, at);
		KUNIT_ASSERT_TRUE(test, dlpc200_may_have_passed(sent, echo, at));
	}
}

static void lost_bytes_are_not_noise(struct kunit *test)
{
	static const u8 sent[] = { 0x04, 0xaa, 0x00, 0x00, 0x02, 0x00 };

	KUNIT_EXPECT_TRUE(test, dlpc200_bytes_were_lost(sent, (const u8[]){ 4, 4, 4, 4, 4, 4 }, 6));
	KUNIT_EXPECT_FALSE(test,
			   dlpc200_bytes_were_lost(sent, (const u8[]){ 5, 0xab, 1, 1, 2, 0x80 },
						   6));
	KUNIT_EXPECT_FALSE(test,
			   dlpc200_bytes_were_lost(sent, (const u8[]){ 4, 0x55, 0, 0, 2, 0 }, 6));
}

static void planes_start_with_the_lowest_bit(struct kunit *test)
{
	static const u8 pixels[16] = { 0x00, 0x01, 0x80, 0x81, 0x00, 0x01, 0xfe, 0xff, 0x03 };
	u8 plane[2];

	dlpc200_slice_plane(plane, pixels, 2, 0);
	KUNIT_EXPECT_EQ(test, get_unaligned_be16(plane), 0xaa01);
	dlpc200_slice_plane(plane, pixels, 2, 7);
	KUNIT_EXPECT_EQ(test, get_unaligned_be16(plane), 0xcc00);
	dlpc200_reverse_pixels(plane, 2);
	KUNIT_EXPECT_EQ(test, get_unaligned_be16(plane), 0x3300);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(guide_packets),
	KUNIT_CASE(hardware_capture),
	KUNIT_CASE(packets_join_to_the_body),
	KUNIT_CASE(a_flip_never_changes_a_response),
	KUNIT_CASE(rubbish_keeps_the_scanner_in_bounds),
	KUNIT_CASE(the_wrong_checksum_is_wrong),
	KUNIT_CASE(lost_bytes_are_not_noise),
	KUNIT_CASE(planes_start_with_the_lowest_bit),
	{},
};

static struct kunit_suite suite = { .name = "dlpc200-packet", .test_cases = cases };
kunit_test_suite(suite);

MODULE_DESCRIPTION("Tests of the DLPC200's packets");
MODULE_LICENSE("GPL");
