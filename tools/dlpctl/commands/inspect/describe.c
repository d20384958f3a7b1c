// SPDX-License-Identifier: MIT
/* list, info and status: what is attached, what it is, and how it does. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../cli/inspect.h"
#include "../outputs.h"

static bool show_all, want_outputs;

static int list_device(const char *name, const char *model, const char *label, void *json)
{
	struct json_object *item;

	if (!json) {
		cli_print_line(stdout, "%-8s %-*s%s", name, *label ? 10 : 0, model, label);
		return 0;
	}
	item = json_object_new_object();
	cli_json_string(item, "name", name);
	cli_json_string(item, "model", model);
	cli_json_string(item, "label", label);
	json_object_array_add(json, item);
	return 0;
}

static void list_open_device(struct dlpc_device *device, struct json_object *json)
{
	char label[DLPC_VALUE_SIZE];

	dlpc_get(device, "label", label, sizeof(label));
	list_device(dlpc_device_name(device), dlpc_device_model(device), label, json);
}

/* A LightCrafter cannot be found, only named. One that is off must not hide the rest. */
static bool list_from_environment(struct json_object *json)
{
	const char *name = getenv("DLPC_DEVICE");
	struct dlpc_device *device;

	if (!name || !strstr(name, "://"))
		return false;
	if (dlpc_open(name, &device)) {
		cli_note("warning: $DLPC_DEVICE is not listed: %s", dlpc_error());
		return false;
	}
	list_open_device(device, json);
	dlpc_close(device);
	return true;
}

static enum exit_status run_list(int argc, char *argv[])
{
	struct json_object *result;
	int err;

	if (want_outputs)
		return video_list();
	if (cli.device && !cli_device())
		return EXIT_FAILED;
	result = cli.json ? json_object_new_array() : NULL;
	if (cli.device) {
		list_open_device(cli_device(), result);
		return finish_json(result, 0);
	}
	err = dlpc_list_devices(list_device, result);
	if (!err && !list_from_environment(result) && !cli_any_local())
		cli_note("no local controller is attached");
	if (!err)
		video_mention();
	return finish_json(result, err);
}

static enum exit_status run_info(int argc, char *argv[])
{
	const bool video_alone = cli.video && !video_has_controller();
	struct json_object *result;
	int err = 0;

	if (!video_alone && !cli_device())
		return EXIT_FAILED;
	result = cli.json ? json_object_new_object() : NULL;
	if (!video_alone)
		err = dlpc_get_info(cli_device(), take_value, result);
	if (!err && cli.video)
		err = video_info(take_value, result);
	return finish_json(result, err);
}

struct status_report {
	struct json_object *items;
	bool has_counters;
};

static int take_status(const struct dlpc_status *status, void *data)
{
	struct status_report *report = data;

	report->has_counters |= !strncmp(status->name, "link/", strlen("link/"));
	if (report->items)
		json_object_array_add(report->items, status_json(status));
	else if (show_all || status->health != DLPC_HEALTH_OK)
		print_status(status);
	return 0;
}

static enum exit_status run_status(struct dlpc_device *device, int argc, char *argv[])
{
	struct status_report report = {};
	struct json_object *result = NULL;
	int faults;

	if (cli.json) {
		result = json_object_new_object();
		report.items = json_object_new_array();
		json_object_object_add(result, "items", report.items);
	}
	faults = dlpc_get_status(device, take_status, &report);
	if (result)
		cli_json_number(result, "faults", faults);
	if (finish_json(result, faults) != EXIT_DONE)
		return EXIT_FAILED;
	if (cli.json)
		return faults ? EXIT_FAILED : EXIT_DONE;

	if (faults)
		printf("%s: %d fault%s\n", dlpc_device_name(device), faults, faults > 1 ? "s" : "");
	else
		printf("%s: no faults\n", dlpc_device_name(device));
	/* A device that has an address has no folder in sysfs. */
	if (report.has_counters && !strstr(dlpc_device_name(device), "://"))
		printf("To tell a bad cable from a bad chip, see /sys/class/dlpc/%s/link/.\n",
		       dlpc_device_name(device));
	return faults ? EXIT_FAILED : EXIT_DONE;
}

static const struct cli_option status_options[] = {
	{ .name = "all",
	  .letter = 'a',
	  .help = "show the items that are in order too",
	  .given = &show_all },
	{},
};

static const struct cli_option list_options[] = {
	{ .name = "outputs",
	  .help = "list the video outputs and their modes instead",
	  .given = &want_outputs },
	{},
};

COMMAND(list) = {
	.name = "list",
	.summary = "List the controllers: name, model and label",
	.help = "These are the local ones, and a LightCrafter that $DLPC_DEVICE names. With -d,\n"
		"list that device alone.\n",
	.group = GROUP_INSPECT,
	.options = list_options,
	.run = run_list,
};

COMMAND(info) = {
	.name = "info",
	.summary = "Show what a controller is: size, versions and sequence",
	.help = "With --video, show that output too.\n",
	.group = GROUP_INSPECT,
	.run = run_info,
};

COMMAND(status) = {
	.name = "status",
	.summary = "Explain a controller's faults and warnings",
	.help = "The exit status is 1 if there is a fault.\n",
	.group = GROUP_INSPECT,
	.options = status_options,
	.run_on = run_status,
};
