// SPDX-License-Identifier: MIT
/* The self-test: checks that only read. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "../dispatch.h"

#define ROUNDS 25

/**
 * struct test - One self-test
 * @dev: the device
 * @item: the caller's callback
 * @data: its argument
 * @stopped: what it returned, or -ECANCELED; unless that is 0, it is called no more
 * @failed: how many checks have failed
 * @unread: how many settings were left out, since reading them takes a write
 */
struct test {
	struct dlpc_device *dev;
	dlpc_selftest_fn *item;
	void *data;
	int stopped;
	int failed;
	unsigned int unread;
};

static int report(struct test *test, const char *section, const struct dlpc_status *item)
{
	if (!test->stopped)
		test->stopped = test->item(section, item, test->data);
	return test->stopped;
}

static int report_value(struct test *test, const char *section, const char *name, const char *value)
{
	return report(test, section, &(struct dlpc_status){ .name = name, .value = value });
}

static void report_check(struct test *test, const char *name, bool passed, const char *finding)
{
	const struct dlpc_status check = {
		.name = name,
		.value = finding,
		.health = passed ? DLPC_HEALTH_OK : DLPC_HEALTH_FAULT,
	};

	test->failed += !passed;
	report(test, "checks", &check);
}

/* A cancel is no fault of the controller's. */
static void report_error(struct test *test, const char *name, int err)
{
	if (!test->stopped && err == -ECANCELED)
		test->stopped = err;
	report_check(test, name, false, dlpc_error());
}

static void check_node(struct test *test)
{
	const char *node = dlpc_phrase("/dev/%s", test->dev->name);

	if (access(node, R_OK | W_OK))
		report_check(test, "device_node", false, dlpc_phrase("%s: %m", node));
	else
		report_check(test, "device_node", true,
			     dlpc_phrase("%s may be read and written", node));
}

static int take_info(const char *name, const char *value, void *test)
{
	return report_value(test, "device", name, value);
}

/**
 * struct link_health - What the status says of the link
 * @counted: the sum of its counters
 * @ack_stuck: a DLPC200's ACK is, which short reads do not show
 */
struct link_health {
	unsigned long long counted;
	bool ack_stuck;
};

static int note_link(const struct dlpc_status *status, void *data)
{
	struct link_health *link = data;

	if (strncmp(status->name, "link/", strlen("link/")) != 0 || !status->value)
		return 0;
	link->counted += strtoull(status->value, NULL, 10);
	if (!strcmp(status->name, "link/ack"))
		link->ack_stuck = !strcmp(status->value, "stuck");
	return 0;
}

static int note_answer(const char *name, const char *value, void *stream)
{
	fprintf(stream, "%s%s%s\n", name, value ? "=" : "", value ? value : "");
	return 0;
}

/* @answers is for free(), after a failure too. */
static int read_round(struct dlpc_device *dev, char **answers)
{
	char value[DLPC_VALUE_SIZE] = "";
	size_t size;
	FILE *stream = open_memstream(answers, &size);
	int err;

	if (!stream)
		return dlpc_fail(-ENOMEM, "out of memory");
	err = dlpc_get_info(dev, note_answer, stream);
	if (!err && dev->ops->link_test)
		err = dlpc_get(dev, dev->ops->link_test, value, sizeof(value));
	fputs(value, stream);
	if (fclose(stream) || !*answers)
		return dlpc_fail(-ENOMEM, "out of memory");
	return err ? err : dlpc_check_cancel(&dev->cancel);
}

/* Return: 0 if all rounds agree, 1 if one differs, or a negative errno. */
static int compare_rounds(struct dlpc_device *dev)
{
	char *first = NULL;
	int ret = read_round(dev, &first);

	for (unsigned int i = 1; !ret && i < ROUNDS; i++) {
		char *again = NULL;

		ret = read_round(dev, &again);
		if (!ret)
			ret = strcmp(first, again) != 0;
		free(again);
	}
	free(first);
	return ret;
}

/* The driver mends what noise does, so only its counters show a poor link. */
static void check_link(struct test *test)
{
	struct link_health before = {}, after = {};
	int ret = dlpc_get_status(test->dev, note_link, &before);
	bool differ;

	if (ret >= 0)
		ret = compare_rounds(test->dev);
	differ = ret > 0;
	if (ret >= 0)
		ret = dlpc_get_status(test->dev, note_link, &after);
	if (ret < 0)
		report_error(test, "link", ret);
	else if (after.ack_stuck)
		report_check(test, "link", false,
			     "ACK never shows the chip as busy; check its wire and ack-gpios");
	else if (differ)
		report_check(test, "link", false, "the same questions got different answers");
	else if (after.counted != before.counted)
		report_check(test, "link", false,
			     dlpc_phrase("the link counters rose by %llu; check the wiring",
					 after.counted - before.counted));
	else
		report_check(test, "link", true,
			     dlpc_phrase("%u rounds of reads agreed, and no counter rose", ROUNDS));
}

static int take_setting(const char *name, unsigned int flags, void *data)
{
	struct test *test = data;
	const struct dlpc_ops *ops = test->dev->ops;
	char value[DLPC_VALUE_SIZE];
	int known = 0;

	if (!(flags & DLPC_SETTING_READ))
		return 0;
	if (ops->needs_selector && ops->needs_selector(name))
		test->unread++;
	else
		known = dlpc_get_if_known(test->dev, name, flags, value);
	return known < 0 ? known : report_value(test, "settings", name, known ? value : NULL);
}

static void check_settings(struct test *test)
{
	static const char finding[] = "all that are known were read";
	const int err = dlpc_list_settings(test->dev, take_setting, test);

	if (err)
		report_error(test, "settings", err);
	else if (test->unread)
		report_check(test, "settings", true,
			     dlpc_phrase("%s, but for %u that need a write to select them", finding,
					 test->unread));
	else
		report_check(test, "settings", true, finding);
}

static int take_status(const struct dlpc_status *status, void *test)
{
	return report(test, "status", status);
}

static void check_status(struct test *test)
{
	const int faults = dlpc_get_status(test->dev, take_status, test);

	if (faults < 0)
		report_error(test, "status", faults);
	else
		report_check(test, "status", !faults,
			     dlpc_phrase("%d fault%s", faults, faults == 1 ? "" : "s"));
}

int dlpc_selftest(struct dlpc_device *device, dlpc_selftest_fn *item, void *data)
{
	struct test test = { .dev = device, .item = item, .data = data };
	struct utsname system;
	int err;

	report_value(&test, "host", "libdlpc", dlpc_version());
	if (!uname(&system)) {
		report_value(&test, "host", "kernel", system.release);
		report_value(&test, "host", "machine", system.machine);
	}
	if (device->ops->has_node)
		check_node(&test);
	err = dlpc_get_info(device, take_info, &test);
	if (err) {
		report_error(&test, "identity", err);
	} else {
		report_check(&test, "identity", true, "the controller says what it is");
		check_link(&test);
	}
	if (!err && !test.stopped)
		check_settings(&test);
	if (!test.stopped)
		check_status(&test);
	return test.stopped ? test.stopped : test.failed;
}
