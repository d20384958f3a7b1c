// SPDX-License-Identifier: MIT
/* selftest: checks that only read, as a report to paste into a bug. */
#include <errno.h>
#include <fnmatch.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "inspect.h"

#define REPEATS 25

/**
 * struct report - The report so far
 * @device: what is tested
 * @json: the whole, whose members are the sections
 * @checks: its section of verdicts
 * @failed: how many of those are bad
 * @settings: its section of settings
 * @unread: how many of those were left out, since reading them takes a write
 */
struct report {
	struct dlpc_device *device;
	struct json_object *json;
	struct json_object *checks;
	unsigned int failed;
	struct json_object *settings;
	unsigned int unread;
};

static struct json_object *add_section(struct report *report, const char *name)
{
	struct json_object *section = json_object_new_object();

	json_object_object_add(report->json, name, section);
	return section;
}

__printf(4, 5) static void verdict(struct report *report, const char *name, bool passed,
				   const char *fmt, ...)
{
	char text[1024];
	int used = snprintf(text, sizeof(text), "%s: ", passed ? "ok" : "FAILED");
	va_list args;

	va_start(args, fmt);
	vsnprintf(text + used, sizeof(text) - used, fmt, args);
	va_end(args);
	cli_json_string(report->checks, name, text);
	report->failed += !passed;
}

static void describe_host(struct report *report)
{
	struct json_object *host = add_section(report, "host");
	struct utsname system;

	cli_json_string(host, "dlpctl", DLPC_VERSION_STRING);
	cli_json_string(host, "libdlpc", dlpc_version());
	if (!uname(&system)) {
		cli_json_string(host, "kernel", system.release);
		cli_json_string(host, "machine", system.machine);
	}
}

static void check_node(struct report *report)
{
	const char *name = dlpc_device_name(report->device);
	char node[PATH_MAX];

	if (strstr(name, "://"))
		return;
	snprintf(node, sizeof(node), "/dev/%s", name);
	if (access(node, R_OK | W_OK))
		verdict(report, "device_node", false, "%s: %s", node, strerror(errno));
	else
		verdict(report, "device_node", true, "%s may be read and written", node);
}

static int take_status(const struct dlpc_status *status, void *section)
{
	char text[1024];

	if (!status->advice)
		return take_value(status->name, status->value, section);
	snprintf(text, sizeof(text), "%s (%s: %s)", status->value ? status->value : "unknown",
		 health_word(status->health), status->advice);
	return take_value(status->name, text, section);
}

static int count_damage(const struct dlpc_status *status, void *total)
{
	if (!strncmp(status->name, "link/", strlen("link/")) && status->value)
		*(unsigned long long *)total += strtoull(status->value, NULL, 10);
	return 0;
}

/* All that a DLPC4422's info holds comes from its driver, so a long reply is added. */
static int read_round(struct dlpc_device *device, struct json_object *answers)
{
	char value[DLPC_VALUE_SIZE];
	int err = dlpc_get_info(device, take_value, answers);

	if (err || strcmp(dlpc_device_model(device), "dlpc4422") != 0)
		return err;
	err = dlpc_get(device, "display/area", value, sizeof(value));
	if (err)
		return err;
	return take_value("display/area", value, answers);
}

/* The driver mends what noise does, so only its counters show a poor link. */
static void check_link(struct report *report)
{
	struct json_object *first = NULL;
	unsigned long long before = 0, after = 0;
	int ret = dlpc_get_status(report->device, count_damage, &before);
	bool same = true;

	for (unsigned int i = 0; ret >= 0 && same && i < REPEATS; i++) {
		struct json_object *again = json_object_new_object();

		ret = read_round(report->device, again);
		if (!first)
			first = json_object_get(again);
		same = json_object_equal(first, again);
		json_object_put(again);
	}
	json_object_put(first);
	if (ret >= 0)
		ret = dlpc_get_status(report->device, count_damage, &after);
	if (ret < 0)
		verdict(report, "link", false, "%s", dlpc_error());
	else if (!same)
		verdict(report, "link", false, "the same questions got different answers");
	else if (after != before)
		verdict(report, "link", false, "the link counters rose by %llu; check the wiring",
			after - before);
	else
		verdict(report, "link", true, "%u rounds of reads agreed, and no counter rose",
			REPEATS);
}

/* A DLPC4422 tells of a port or a UART only after a write that selects it. */
static bool needs_selector(struct dlpc_device *device, const char *name)
{
	return !strcmp(dlpc_device_model(device), "dlpc4422") &&
	       (!fnmatch("port*/*", name, 0) || !fnmatch("uart[0-9]/*", name, 0));
}

/* As for dlpc_get_all(): the chip's mode or firmware may keep it from answering these. */
static bool may_be_unknown(int err, unsigned int flags)
{
	if (err == -EBUSY)
		return !(flags & DLPC_SETTING_SAVED);
	return err == -ENODATA || err == -EOPNOTSUPP || err == -EIO || err == -EPROTO ||
	       err == -EINVAL;
}

static int read_setting(const char *name, unsigned int flags, void *data)
{
	struct report *report = data;
	char value[DLPC_VALUE_SIZE];
	int err;

	if (!(flags & DLPC_SETTING_READ))
		return 0;
	if (needs_selector(report->device, name)) {
		report->unread++;
		return take_value(name, NULL, report->settings);
	}
	err = dlpc_get(report->device, name, value, sizeof(value));
	if (err && !may_be_unknown(err, flags))
		return err;
	if (err && err != -ENODATA && err != -EOPNOTSUPP && flags & DLPC_SETTING_SAVED)
		cli_note("warning: %s", dlpc_error());
	return take_value(name, err ? NULL : value, report->settings);
}

static void check_settings(struct report *report)
{
	report->settings = add_section(report, "settings");
	if (dlpc_list_settings(report->device, read_setting, report))
		verdict(report, "settings", false, "%s", dlpc_error());
	else if (report->unread)
		verdict(report, "settings", true,
			"all that are known were read, but for %u that need a write to select them",
			report->unread);
	else
		verdict(report, "settings", true, "all that are known were read");
}

static void run_checks(struct report *report)
{
	struct json_object *identity = add_section(report, "device");
	int ret = dlpc_get_info(report->device, take_value, identity);

	check_node(report);
	verdict(report, "identity", !ret, "%s",
		ret ? dlpc_error() : "the controller says what it is");
	if (!ret) {
		check_link(report);
		check_settings(report);
	}
	ret = dlpc_get_status(report->device, take_status, add_section(report, "status"));
	if (ret < 0)
		verdict(report, "status", false, "%s", dlpc_error());
	else
		verdict(report, "status", !ret, "%d fault%s", ret, ret == 1 ? "" : "s");
}

static void print_section(const char *title, struct json_object *section)
{
	struct json_object_iterator item = json_object_iter_begin(section);
	const struct json_object_iterator end = json_object_iter_end(section);

	printf("[%s]\n", title);
	for (; !json_object_iter_equal(&item, &end); json_object_iter_next(&item))
		take_value(json_object_iter_peek_name(&item),
			   json_object_get_string(json_object_iter_peek_value(&item)), NULL);
	putchar('\n');
}

static enum exit_status run_selftest(int argc, char *argv[])
{
	static const char *const sections[] = { "host", "device", "settings", "status", "checks" };
	struct report report = { .device = cli_device() };
	struct json_object *section;

	if (!report.device)
		return EXIT_FAILED;
	report.json = json_object_new_object();
	report.checks = add_section(&report, "checks");
	describe_host(&report);
	run_checks(&report);

	if (cli.json) {
		cli_json_number(report.json, "failed", report.failed);
		cli_json(report.json);
	} else {
		for (size_t i = 0; i < ARRAY_SIZE(sections); i++)
			if (json_object_object_get_ex(report.json, sections[i], &section))
				print_section(sections[i], section);
		printf("%u passed, %u failed\n",
		       json_object_object_length(report.checks) - report.failed, report.failed);
		json_object_put(report.json);
	}
	return report.failed ? EXIT_FAILED : EXIT_DONE;
}

COMMAND(selftest) = {
	.name = "selftest",
	.summary = "Run harmless checks, and print a report for a bug",
	.help = "It only reads: the picture, the light and the settings stay as they are. So it\n"
		"leaves out a DLPC4422's ports and UARTs, which take a write to select. The\n"
		"exit status is 1 if a check fails.\n",
	.group = GROUP_INSPECT,
	.run = run_selftest,
};
