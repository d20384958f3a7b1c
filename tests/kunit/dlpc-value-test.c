// SPDX-License-Identifier: GPL-2.0-only
/* The text of attributes. */
#include <kunit/test.h>

#include "../../drivers/dlpc/core/value.h"

static const struct dlpc_format percent = { .max = 25600, .div = 256 };
static const struct dlpc_format quarters = { .min = -1024, .max = 1023, .div = 4 };
static const struct dlpc_format tens = { .max = 100, .mul = 10 };
static const struct dlpc_format size = { .min = 1, .max = 4096, .count = 2, .separator = 'x' };
static const struct dlpc_format triple = { .max = 511, .count = 3 };
static const struct dlpc_format hex = { .kind = DLPC_HEX, .max = 255 };

/* What is typed, and either the error or how it reads back */
static const struct {
	const struct dlpc_format *format;
	const char *text;
	int error;
	const char *shown;
} examples[] = {
	{ &percent, " 12.5\n", 0, "12.5" },
	{ &percent, ".5", 0, "0.5" },
	{ &percent, "+7.", 0, "7" },
	{ &percent, "0X1f", 0, "31" },
	{ &percent, "08", 0, "8" },
	{ &percent, "0.1", 0, "0.1" },
	{ &percent, "0.0625000000001", 0, "0.0625" },
	{ &percent, ".", -EINVAL },
	{ &percent, "", -EINVAL },
	{ &percent, "1e2", -EINVAL },
	{ &percent, "1.2.3", -EINVAL },
	{ &percent, "1 2", -EINVAL },
	{ &percent, "--1", -EINVAL },
	{ &percent, "0x1.8", -EINVAL },
	{ &percent, "72057594037928", -ERANGE },
	{ &percent, "72057594038", -ERANGE },
	{ &percent, "99999999999999999999999", -ERANGE },
	{ &quarters, "-0.25", 0, "-0.25" },
	{ &quarters, "-256", 0, "-256" },
	{ &quarters, "256", -ERANGE },
	{ &tens, "26", 0, "30" },
	{ &size, "1920X1080", 0, "1920x1080" },
	{ &size, "1920 1080", 0, "1920x1080" },
	{ &size, "0x400 0x300", 0, "1024x768" },
	{ &size, "0x768", -EINVAL },
	{ &size, "1920", -EINVAL },
	{ &triple, "1, 0x2,\t3", 0, "1 2 3" },
	{ &triple, "1 2 3 4", -EINVAL },
	{ &triple, "1 2 512", -ERANGE },
	{ &hex, "171", 0, "0xab" },
	{ &dlpc_u32, "2.0", 0, "2" },
	{ &dlpc_u32, "2.5", -EINVAL },
	{ &dlpc_period_ms, "0", 0, "0" },
	{ &dlpc_period_ms, "9", -ERANGE },
	{ &dlpc_period_ms, "10", 0, "10" },
	{ &dlpc_switch, "YES\r\n", 0, "1" },
	{ &dlpc_switch, "yellow", -EINVAL },
	{ &dlpc_action, "off", -EINVAL },
};

static void typed_values(struct kunit *test)
{
	struct dlpc_value value;
	char shown[64];
	size_t i;

	for (i = 0; i < ARRAY_SIZE(examples); i++) {
		const int ret = dlpc_value_parse(examples[i].format, examples[i].text, &value);

		KUNIT_EXPECT_EQ_MSG(test, ret, examples[i].error, "for '%s'", examples[i].text);
		if (ret || examples[i].error)
			continue;
		dlpc_value_print(examples[i].format, &value, shown, sizeof(shown));
		KUNIT_EXPECT_STREQ(test, shown, examples[i].shown);
	}
}

static void what_is_shown_can_be_written_back(struct kunit *test)
{
	struct dlpc_value value = {}, back;
	char shown[64];

	for (; value.n[0] <= percent.max; value.n[0] += 3) {
		dlpc_value_print(&percent, &value, shown, sizeof(shown));
		if (dlpc_value_parse(&percent, shown, &back) || back.n[0] != value.n[0])
			KUNIT_FAIL(test, "%lld is shown as %s", value.n[0], shown);
	}
}

static void formats_describe_themselves(struct kunit *test)
{
	char text[64];

	dlpc_format_describe(&quarters, text, sizeof(text));
	KUNIT_EXPECT_STREQ(test, text, "a number from -256 to 255.75");
	dlpc_format_describe(&triple, text, sizeof(text));
	KUNIT_EXPECT_STREQ(test, text, "3 numbers from 0 to 511");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(typed_values),
	KUNIT_CASE(what_is_shown_can_be_written_back),
	KUNIT_CASE(formats_describe_themselves),
	{},
};

static struct kunit_suite suite = { .name = "dlpc-value", .test_cases = cases };
kunit_test_suite(suite);

MODULE_DESCRIPTION("Tests of the text of dlpc's attributes");
MODULE_LICENSE("GPL");
