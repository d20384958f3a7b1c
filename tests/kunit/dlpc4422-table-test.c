// SPDX-License-Identifier: GPL-2.0-only
/* The DLPC4422's commands and USB reports, against TI's guide and their own laws. */
#include <kunit/test.h>
#include <linux/prandom.h>

#include "../../drivers/dlpc/dlpc4422/report.c"
#include "../../drivers/dlpc/dlpc4422/table.c"

#define END (dlpc4422_commands + ARRAY_SIZE(dlpc4422_commands))

static void the_table_is_whole(struct kunit *test)
{
	const struct dlpc4422_command *cmd;

	KUNIT_EXPECT_EQ(test, ARRAY_SIZE(dlpc4422_commands), 74);
	KUNIT_EXPECT_NULL(test, dlpc4422_find(0x02));
	for (cmd = dlpc4422_commands; cmd < END; cmd++) {
		KUNIT_EXPECT_PTR_EQ(test, dlpc4422_find(cmd->opcode), cmd);
		KUNIT_EXPECT_LE(test, cmd->write_len, DLPC4422_MAX_WRITE);
		if (cmd->selector)
			KUNIT_EXPECT_EQ(test, dlpc4422_find(cmd->selector)->write_len, 1);
		if (!cmd->nr_fields)
			continue;
		KUNIT_EXPECT_LE_MSG(test, cmd->write_len,
				    !!(cmd->flags & DLPC4422_KEYED) + record_size(cmd),
				    "%s leaves bytes unset", cmd->name);
		if (cmd->read_len && !(cmd->flags & DLPC4422_UNVERIFIED))
			KUNIT_EXPECT_LE_MSG(test, record_size(cmd), cmd->read_len,
					    "%s reads before its reply", cmd->name);
	}
}

static void expect_bytes(struct kunit *test, u8 opcode, bool little, u8 key,
			 const struct dlpc4422_fields fields, const char *wanted)
{
	const struct dlpc4422_command *cmd = dlpc4422_find(opcode);
	u8 data[DLPC4422_MAX_WRITE];
	char text[3 * sizeof(data)];

	dlpc4422_encode(cmd, little, key, &fields, data);
	snprintf(text, sizeof(text), "%*ph", cmd->write_len, data);
	KUNIT_EXPECT_STREQ(test, text, wanted);
}

static void the_dialect_orders_the_bytes(struct kunit *test)
{
	const struct dlpc4422_fields offsets = { { -1024, -1, 1023 } };
	const struct dlpc4422_fields input = { { 0x01020304, 1, 0xffff } };

	expect_bytes(test, DLPC4422_IMAGE_OFFSET, false, 0, offsets, "04 00 07 ff 03 ff");
	expect_bytes(test, DLPC4422_IMAGE_OFFSET, true, 0, offsets, "00 04 ff 07 ff 03");
	expect_bytes(test, DLPC4422_SOURCE_OFFSET, false, 0, offsets, "00 04 ff 07 ff 03");
	expect_bytes(test, DLPC4422_PWM_IN, false, 1, input, "01 01 02 03 04 01");
	expect_bytes(test, DLPC4422_PWM_IN, true, 1, input, "01 04 03 02 01 01");
}

static void reserved_bits_are_ignored(struct kunit *test)
{
	static const u8 ones[] = { 0xff, 0xff, 0xff };
	struct dlpc4422_fields fields;

	dlpc4422_decode(dlpc4422_find(DLPC4422_WHEEL_FINE), false, 0, ones, &fields);
	expect_bytes(test, DLPC4422_WHEEL_FINE, false, 0, fields, "83 ff 0f");
	dlpc4422_decode(dlpc4422_find(DLPC4422_HARDWARE_MUX), false, 0, ones, &fields);
	expect_bytes(test, DLPC4422_HARDWARE_MUX, false, 0, fields, "87 1f");
}

static bool reads_back_whole(const struct dlpc4422_command *cmd)
{
	return cmd->nr_fields && cmd->read_len && !(cmd->flags & DLPC4422_UNVERIFIED) &&
	       cmd->write_len == !!(cmd->flags & DLPC4422_KEYED) + record_size(cmd);
}

static void what_is_read_can_be_written(struct kunit *test)
{
	u8 reply[DLPC4422_MAX_READ], data[DLPC4422_MAX_WRITE];
	struct dlpc4422_fields first, second;
	const struct dlpc4422_command *cmd;
	struct rnd_state random;
	unsigned int round;

	prandom_seed_state(&random, 4422);
	for (cmd = dlpc4422_commands; cmd < END; cmd++) {
		for (round = 0; round < 16 && reads_back_whole(cmd); round++) {
			const unsigned int size = record_size(cmd);
			const bool little = round & 1;
			const u8 key = round / 2;

			prandom_bytes_state(&random, reply, sizeof(reply));
			dlpc4422_decode(cmd, little, key, reply, &first);
			dlpc4422_encode(cmd, little, key, &first, data);
			prandom_bytes_state(&random, reply, sizeof(reply));
			memcpy(reply + dlpc4422_reply_end(cmd, key) - size,
			       data + cmd->write_len - size, size);
			dlpc4422_decode(cmd, little, key, reply, &second);
			KUNIT_ASSERT_EQ_MSG(test, memcmp(&first, &second, sizeof(first)), 0, "%s",
					    cmd->name);
		}
	}
}

static void a_dmd_fits_one_byte_order(struct kunit *test)
{
	static const struct dlpc4422_fields sizes[] = {
		{ { 1024, 768 } },  { { 1280, 800 } },	{ { 912, 1140 } },  { { 1920, 1080 } },
		{ { 1920, 1200 } }, { { 2560, 1600 } }, { { 2716, 1528 } }, { { 4096, 2160 } },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sizes); i++) {
		const struct dlpc4422_fields swapped = {
			{ swab16(sizes[i].n[0]), swab16(sizes[i].n[1]) },
		};

		KUNIT_EXPECT_TRUE(test, dlpc4422_plausible_size(&sizes[i]));
		KUNIT_EXPECT_FALSE(test, dlpc4422_plausible_size(&swapped));
	}
}

static void reports_join_to_the_message(struct kunit *test)
{
	struct dlpc4422_message *message = kunit_kzalloc(test, sizeof(*message), GFP_KERNEL);
	u8 *data = kunit_kmalloc(test, DLPC4422_MAX_MESSAGE, GFP_KERNEL);
	struct dlpc4422_request request = { DLPC4422_HID_REPLY, 0x21, 0xd1, data };
	u8 report[DLPC4422_REPORT_SIZE];
	unsigned int i;

	KUNIT_ASSERT_TRUE(test, message && data);
	for (i = 0; i < DLPC4422_MAX_MESSAGE; i++)
		data[i] = i % 251;

	for (; request.len <= DLPC4422_MAX_MESSAGE - COMMAND_SIZE; request.len++) {
		const unsigned int reports = DIV_ROUND_UP(6 + request.len, 64);

		for (i = 0; dlpc4422_report_build(&request, i, report); i++)
			KUNIT_ASSERT_EQ(test, dlpc4422_report_add(message, report, sizeof(report)),
					i == reports - 1);
		KUNIT_ASSERT_EQ(test, i, reports);
		KUNIT_ASSERT_EQ(test, message->sequence, 0x21);
		KUNIT_ASSERT_EQ(test, message->len, 2 + request.len);
		KUNIT_ASSERT_EQ(test, get_unaligned_le16(message->data), 0xd1);
		KUNIT_ASSERT_EQ(test, memcmp(message->data + 2, data, request.len), 0);
	}
}

/* Each report ends where its allocation does, for KASAN to see a read past it. */
static void rubbish_stays_in_bounds(struct kunit *test)
{
	struct dlpc4422_message *message = kunit_kzalloc(test, sizeof(*message), GFP_KERNEL);
	u8 *room = kunit_kmalloc(test, 2 * DLPC4422_REPORT_SIZE, GFP_KERNEL);
	unsigned int i, whole = 0, refused = 0;
	struct rnd_state random;

	KUNIT_ASSERT_TRUE(test, message && room);
	prandom_seed_state(&random, 4422);
	for (i = 0; i < 5000; i++) {
		const unsigned int size = prandom_u32_state(&random) % (2 * DLPC4422_REPORT_SIZE);
		u8 *report = room + 2 * DLPC4422_REPORT_SIZE - size;
		int ret;

		prandom_bytes_state(&random, report, size);
		if (size > 3)
			report[3] %= 3;
		ret = dlpc4422_report_add(message, report, size);
		whole += ret == 1;
		refused += ret == -EBADMSG;
		KUNIT_ASSERT_LE(test, message->len, DLPC4422_MAX_MESSAGE);
		KUNIT_ASSERT_EQ(test, !ret, !!message->missing);
	}
	KUNIT_EXPECT_TRUE(test, whole && refused);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_table_is_whole),	       KUNIT_CASE(the_dialect_orders_the_bytes),
	KUNIT_CASE(reserved_bits_are_ignored), KUNIT_CASE(what_is_read_can_be_written),
	KUNIT_CASE(a_dmd_fits_one_byte_order), KUNIT_CASE(reports_join_to_the_message),
	KUNIT_CASE(rubbish_stays_in_bounds),   {},
};

static struct kunit_suite suite = { .name = "dlpc4422-table", .test_cases = cases };
kunit_test_suite(suite);

MODULE_DESCRIPTION("Tests of the DLPC4422's commands and reports");
MODULE_LICENSE("GPL");
