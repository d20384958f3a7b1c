// SPDX-License-Identifier: MIT
/* watch: print what changes. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "../../cli/inspect.h"
#include "../../cli/session.h"
#include "events.h"

/**
 * struct watch - What has been seen
 * @values: each item's last value
 * @first: this is the first look, which sets the scene
 * @by_name: settings are watched, not the status
 * @changes: how many were printed after the first look
 * @asked: the setting that was read last, or ""
 */
struct watch {
	struct json_object *values;
	bool first;
	bool by_name;
	unsigned int changes;
	const char *asked;
};

static unsigned int interval_ms = 500, max_changes = UINT_MAX;
static bool events;

static void print_change(const struct dlpc_status *status)
{
	const time_t now = time(NULL);
	struct json_object *item;
	char stamp[32];
	struct tm tm;

	strftime(stamp, sizeof(stamp), cli.json ? "%FT%T%z" : "%T", localtime_r(&now, &tm));
	if (cli.json) {
		item = status_json(status);
		cli_json_string(item, "time", stamp);
		cli_json(item);
	} else {
		printf("%s  ", stamp);
		print_status(status);
	}
	fflush(stdout);
}

static int notice(const struct dlpc_status *status, void *data)
{
	const char *value = status->value ? status->value : "";
	struct watch *watch = data;
	struct json_object *old;
	const bool seen = json_object_object_get_ex(watch->values, status->name, &old);

	if (seen && !strcmp(json_object_get_string(old), value))
		return 0;
	cli_json_string(watch->values, status->name, value);
	/* Of the status, an item that is in order when first seen is no news. */
	if ((!seen && !watch->by_name && status->health == DLPC_HEALTH_OK) ||
	    watch->changes == max_changes)
		return 0;
	print_change(status);
	watch->changes += !watch->first;
	return 0;
}

static int look(struct dlpc_device *device, struct watch *watch, int count, char *names[])
{
	char value[DLPC_VALUE_SIZE];

	if (!count)
		return dlpc_get_status(device, notice, watch);
	for (int i = 0; i < count; i++) {
		struct dlpc_status status = { .name = names[i], .value = value };
		int err = dlpc_get(device, names[i], value, sizeof(value));

		watch->asked = names[i];
		if (err == -ECANCELED || err == -ENODEV || (watch->first && err && err != -ENODATA))
			return err;
		if (err)
			status.value = NULL;
		if (err && err != -ENODATA) {
			status.health = DLPC_HEALTH_FAULT;
			status.advice = dlpc_error();
		}
		notice(&status, watch);
	}
	return 0;
}

static enum exit_status run_watch(struct dlpc_device *device, int argc, char *argv[])
{
	struct watch watch = { .first = true, .by_name = argc > 0, .asked = "" };
	int ret;

	if (events && argc)
		return cli_usage("--events takes no NAME");
	if (events)
		return watch_events(device, max_changes);
	watch.values = json_object_new_object();
	cli_catch_signals();
	for (;;) {
		ret = look(device, &watch, argc, argv);
		if (ret < 0 || watch.changes == max_changes || ferror(stdout))
			break;
		if (watch.first)
			cli_note("watching %s; Ctrl-C stops", dlpc_device_name(device));
		watch.first = false;
		if (cli_wait(-1, dlpc_after_ms(interval_ms)) == -ECANCELED)
			break;
	}
	json_object_put(watch.values);
	if (ret >= 0 || cli_interrupted())
		return EXIT_DONE;
	if (cli.json)
		cli_json_outcome(json_object_new_object(), ret);
	return suggest_setting(device, watch.asked, ret);
}

static const struct cli_option options[] = {
	{ .name = "events",
	  .help = "print the kernel's events as they come, with their times",
	  .given = &events },
	{ .name = "interval",
	  .value = "MS",
	  .help = "how long to wait between looks (500)",
	  .number = &interval_ms,
	  .min = 10,
	  .max = 3600000 },
	{ .name = "count",
	  .value = "N",
	  .help = "stop after N changes or events",
	  .number = &max_changes,
	  .min = 1,
	  .max = INT_MAX },
	{},
};

COMMAND(watch) = {
	.name = "watch",
	.arguments = "[NAME]...",
	.summary = "Print changes of the status, or of some settings",
	.help = "It first prints the faults and warnings that stand, or the settings' values.\n",
	.group = GROUP_INSPECT,
	.max_args = ANY_NUMBER,
	.options = options,
	.run_on = run_watch,
};
