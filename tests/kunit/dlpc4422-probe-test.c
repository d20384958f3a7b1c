// SPDX-License-Identifier: GPL-2.0-only
/* Properties of a DLPC4422 that the virtual board lacks: wrong ones, and half a dialect. */
#include <kunit/test.h>
#include <linux/property.h>

#include "../../drivers/dlpc/dlpc4422/transport.h"

/* The dialects that the driver has tried, as bits */
#define PLAIN_BIG BIT(0)
#define PLAIN_LITTLE BIT(1)
#define STATUS_BIG BIT(2)
#define STATUS_LITTLE BIT(3)

struct blank_chip {
	unsigned int tried;
	struct completion identified;
};

/* It answers with zeros, so no dialect fits. The search ends by asking for the status. */
static int blank_read(struct dlpc4422_link *link, u8 opcode, u8 *data, unsigned int len,
		      struct dlpc_result *res)
{
	struct blank_chip *chip = link->bus;

	memset(data, 0, len);
	if (opcode != DLPC4422_STATUS)
		chip->tried |= BIT(2 * link->dialect.status + link->dialect.little);
	else if (chip->tried)
		complete(&chip->identified);
	return len;
}

static const struct dlpc4422_transport blank_transport = { .read = blank_read };

/* Returns the dialects that were tried, or the errno of the probe. */
static int probe(struct kunit *test, const struct property_entry *properties)
{
	struct device *dev = root_device_register("dlpc4422-test");
	struct blank_chip chip = {};
	struct dlpc4422_link *link;
	int ret;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);
	KUNIT_ASSERT_EQ(test, device_create_managed_software_node(dev, properties, NULL), 0);
	KUNIT_ASSERT_NOT_NULL(test, devres_open_group(dev, &chip, GFP_KERNEL));
	link = devm_dlpc4422_alloc(dev, &blank_transport);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, link);

	init_completion(&chip.identified);
	link->bus = &chip;
	ret = devm_dlpc4422_register(link);
	if (!ret)
		wait_for_completion(&chip.identified);
	devres_release_group(dev, &chip);
	root_device_unregister(dev);
	return ret ?: chip.tried;
}

#define PROBE(...) probe(test, (const struct property_entry[]){ __VA_ARGS__, {} })
#define NUMBER PROPERTY_ENTRY_U32

static void each_half_of_a_dialect_can_be_given(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, PROBE(PROPERTY_ENTRY_BOOL("big-endian")), PLAIN_BIG | STATUS_BIG);
	KUNIT_EXPECT_EQ(test, PROBE(PROPERTY_ENTRY_BOOL("little-endian")),
			PLAIN_LITTLE | STATUS_LITTLE);
	KUNIT_EXPECT_EQ(test, PROBE(NUMBER("ti,status-bytes", 0)), PLAIN_BIG | PLAIN_LITTLE);
	KUNIT_EXPECT_EQ(test, PROBE(NUMBER("ti,status-bytes", 2)), STATUS_BIG | STATUS_LITTLE);
}

static void wrong_properties_fail_the_probe(struct kunit *test)
{
	static const u32 four[] = { 1, 2, 3, 1 };
	const struct property_entry wrong[][3] = {
		{ PROPERTY_ENTRY_BOOL("big-endian"), PROPERTY_ENTRY_BOOL("little-endian") },
		{ NUMBER("ti,status-bytes", 1) },
		{ PROPERTY_ENTRY_U32_ARRAY("ti,wheel-fine-delay-millidegrees", four) },
		{ NUMBER("ti,read-delay-us", 999) },
		{ NUMBER("ti,read-delay-us", 200001) },
		{ NUMBER("ti,boot-timeout-ms", 0) },
		{ PROPERTY_ENTRY_BOOL("ti,boot-timeout-ms") },
		{ NUMBER("ti,fans", 0) },
		{ NUMBER("ti,fans", 4) },
		{ PROPERTY_ENTRY_U32_ARRAY("ti,fans", four) },
		{ NUMBER("ti,fans", 1), NUMBER("ti,fan-frequencies-hz", 25) },
		{ PROPERTY_ENTRY_U32_ARRAY_LEN("ti,fans", four, 2),
		  NUMBER("ti,fan-frequencies-hz", 24) },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(wrong); i++)
		KUNIT_EXPECT_EQ_MSG(test, probe(test, wrong[i]), -EINVAL, "row %u", i);
	KUNIT_EXPECT_EQ(test, PROBE(NUMBER("ti,wheel-index-delay-millidegrees", 360000)), -ERANGE);
	KUNIT_EXPECT_EQ(test, PROBE(NUMBER("ti,wheel-speed-millihertz", 29000)), -ERANGE);
}

#define LABEL(text) PROPERTY_ENTRY_STRING("label", text)
#define FLAG PROPERTY_ENTRY_BOOL
#define PAIR(name, a, b) PROPERTY_ENTRY_U32_ARRAY_LEN(name, ((const u32[]){ a, b }), 2)
#define OPCODE(n) NUMBER("reg", n)
#define BYTES(n) NUMBER("ti,bytes", n)

/* Returns how many files the chip gets from a sound command and this one. */
static int count_commands(struct kunit *test, const struct property_entry *properties,
			  bool has_switch)
{
	const struct property_entry sound[] = {
		OPCODE(0xd0), LABEL("first"), BYTES(1), PAIR("ti,light-switch", 0, 1), {},
	};
	const struct property_entry plain[] = { OPCODE(0xd0), LABEL("first"), BYTES(1), {} };
	struct fwnode_handle *parent = fwnode_create_software_node(NULL, NULL);
	struct fwnode_handle *first = fwnode_create_software_node(has_switch ? sound : plain,
								  parent);
	struct fwnode_handle *second = fwnode_create_software_node(properties, parent);
	struct device *dev = root_device_register("dlpc4422-test");
	struct blank_chip chip = {};
	struct dlpc4422_link *link;
	int count = 0;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, second);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);
	dev->fwnode = parent;
	KUNIT_ASSERT_NOT_NULL(test, devres_open_group(dev, &chip, GFP_KERNEL));
	link = devm_dlpc4422_alloc(dev, &blank_transport);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, link);

	init_completion(&chip.identified);
	link->bus = &chip;
	KUNIT_ASSERT_EQ(test, devm_dlpc4422_register(link), 0);
	while (link->dlpc->own_folder->attrs[count].name)
		count++;

	devres_release_group(dev, &chip);
	dev->fwnode = NULL;
	root_device_unregister(dev);
	fwnode_remove_software_node(second);
	fwnode_remove_software_node(first);
	fwnode_remove_software_node(parent);
	return count;
}

#define COUNT(has_switch, ...) \
	count_commands(test, (const struct property_entry[]){ __VA_ARGS__, {} }, has_switch)
#define EXPECT_REFUSED(...) KUNIT_EXPECT_EQ(test, COUNT(false, __VA_ARGS__), 1)

static void dangerous_opcodes_are_refused(struct kunit *test)
{
	static const u32 opcodes[] = { 0x00, 0x15, 0x30, 0x90, 0x190, 0xd0 };
	unsigned int i;

	KUNIT_EXPECT_EQ(test, COUNT(false, OPCODE(0xd6), LABEL("x"), BYTES(1)), 2);
	for (i = 0; i < ARRAY_SIZE(opcodes); i++)
		EXPECT_REFUSED(OPCODE(opcodes[i]), LABEL("x"), BYTES(1));
}

static void wrong_labels_are_refused(struct kunit *test)
{
	static const char *const labels[] = {
		"",	 "a/b",	   "..",	  "UV",
		"first", "uevent", "x_available", "a_label_of_thirty_two_characters",
	};
	unsigned int i;

	EXPECT_REFUSED(OPCODE(0xd6), BYTES(1));
	for (i = 0; i < ARRAY_SIZE(labels); i++)
		EXPECT_REFUSED(OPCODE(0xd6), LABEL(labels[i]), BYTES(1));
}

static void wrong_numbers_are_refused(struct kunit *test)
{
	EXPECT_REFUSED(OPCODE(0xd6), LABEL("x"), BYTES(0));
	EXPECT_REFUSED(OPCODE(0xd6), LABEL("x"), BYTES(5));
	EXPECT_REFUSED(OPCODE(0xd6), LABEL("x"), BYTES(1), PAIR("ti,range", 2, 1));
	EXPECT_REFUSED(OPCODE(0xd6), LABEL("x"), BYTES(1), PAIR("ti,range", 0, 256));
	EXPECT_REFUSED(OPCODE(0xd6), LABEL("x"), BYTES(1), NUMBER("ti,range", 1));
	EXPECT_REFUSED(OPCODE(0xd6), LABEL("x"), BYTES(1), FLAG("big-endian"),
		       FLAG("little-endian"));
	EXPECT_REFUSED(OPCODE(0xd6), LABEL("x"), BYTES(1), FLAG("read-only"), FLAG("write-only"));
}

static void wrong_switches_are_refused(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test,
			COUNT(false, OPCODE(0xd6), LABEL("x"), BYTES(1),
			      PAIR("ti,light-switch", 1, 0)),
			2);
	KUNIT_EXPECT_EQ(test,
			COUNT(true, OPCODE(0xd6), LABEL("x"), BYTES(1),
			      PAIR("ti,light-switch", 1, 0)),
			1);
	EXPECT_REFUSED(OPCODE(0xd6), LABEL("x"), BYTES(1), PAIR("ti,light-switch", 1, 1));
	EXPECT_REFUSED(OPCODE(0xd6), LABEL("x"), BYTES(1), PAIR("ti,light-switch", 0, 256));
	EXPECT_REFUSED(OPCODE(0xd6), LABEL("x"), BYTES(1), PAIR("ti,light-switch", 0, 1),
		       FLAG("write-only"));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(each_half_of_a_dialect_can_be_given),
	KUNIT_CASE(wrong_properties_fail_the_probe),
	KUNIT_CASE(dangerous_opcodes_are_refused),
	KUNIT_CASE(wrong_labels_are_refused),
	KUNIT_CASE(wrong_numbers_are_refused),
	KUNIT_CASE(wrong_switches_are_refused),
	{},
};

static struct kunit_suite suite = { .name = "dlpc4422-probe", .test_cases = cases };
kunit_test_suite(suite);

MODULE_DESCRIPTION("Tests of the DLPC4422's properties");
MODULE_LICENSE("GPL");
