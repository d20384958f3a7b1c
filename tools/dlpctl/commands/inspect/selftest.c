// SPDX-License-Identifier: MIT
/* selftest: the library's report, to paste into a bug. */
#include <string.h>

#include "../../cli/inspect.h"

static struct json_object *section_of(struct json_object *report, const char *name)
{
	if (!json_object_object_get(report, name))
		json_object_object_add(report, name, json_object_new_object());
	return json_object_object_get(report, name);
}

static int take_item(const char *section, const struct dlpc_status *item, void *report)
{
	const char *value = item->value;
	char text[1024];

	if (!strcmp(section, "checks")) {
		snprintf(text, sizeof(text), "%s: %s",
			 item->health == DLPC_HEALTH_OK ? "ok" : "FAILED", value);
		value = text;
		/* These have their section even if they found nothing to put there. */
		if (!strcmp(item->name, "settings") || !strcmp(item->name, "status"))
			section_of(report, item->name);
	} else if (item->advice) {
		snprintf(text, sizeof(text), "%s (%s: %s)", value ? value : "unknown",
			 health_word(item->health), item->advice);
		value = text;
	}
	return take_value(item->name, value, section_of(report, section));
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

static enum exit_status run_selftest(struct dlpc_device *device, int argc, char *argv[])
{
	static const char *const sections[] = { "host", "device", "settings", "status", "checks" };
	struct json_object *report = json_object_new_object(), *section;
	struct json_object *checks = section_of(report, "checks");
	int failed;

	cli_json_string(section_of(report, "host"), "dlpctl", DLPC_VERSION_STRING);
	failed = dlpc_selftest(device, take_item, report);
	if (failed < 0)
		return finish_json(report, failed);

	if (cli.json) {
		cli_json_number(report, "failed", failed);
		cli_json(report);
	} else {
		for (size_t i = 0; i < ARRAY_SIZE(sections); i++)
			if (json_object_object_get_ex(report, sections[i], &section))
				print_section(sections[i], section);
		printf("%d passed, %d failed\n", json_object_object_length(checks) - failed,
		       failed);
		json_object_put(report);
	}
	return failed ? EXIT_FAILED : EXIT_DONE;
}

COMMAND(selftest) = {
	.name = "selftest",
	.summary = "Run harmless checks, and print a report for a bug",
	.help = "It only reads: the picture, the light and the settings stay as they are. So it\n"
		"leaves out a DLPC4422's ports and UARTs, which take a write to select. The\n"
		"exit status is 1 if a check fails.\n",
	.group = GROUP_INSPECT,
	.run_on = run_selftest,
};
