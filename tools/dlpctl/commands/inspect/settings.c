// SPDX-License-Identifier: MIT
/* get and set. */
#include <stdio.h>
#include <stdlib.h>

#include "../../cli/inspect.h"

static const char *from;
static unsigned int set_flags;

static int print_all(struct dlpc_device *device)
{
	char *text;
	int err = dlpc_save_settings(device, &text);

	if (err)
		return err;
	fputs(text, stdout);
	free(text);
	return 0;
}

/* Prints nothing unless all can be read, so that a script never takes one for another. */
static enum exit_status get_named(struct dlpc_device *device, int count, char *names[])
{
	struct json_object *values = json_object_new_object();
	char value[DLPC_VALUE_SIZE];

	for (int i = 0; i < count; i++) {
		int err = dlpc_get(device, names[i], value, sizeof(value));

		if (err) {
			json_object_put(values);
			return suggest_setting(device, names[i], err);
		}
		cli_json_string(values, names[i], value);
	}
	if (cli.json)
		return finish_json(values, 0);
	for (int i = 0; i < count; i++) {
		if (count > 1)
			printf("%s = ", names[i]);
		puts(json_object_get_string(json_object_object_get(values, names[i])));
	}
	json_object_put(values);
	return EXIT_DONE;
}

static int take_readable(const char *name, const char *value, unsigned int flags, void *json)
{
	return flags & DLPC_SETTING_READ ? take_value(name, value, json) : 0;
}

static enum exit_status run_get(struct dlpc_device *device, int argc, char *argv[])
{
	struct json_object *result;

	if (argc)
		return get_named(device, argc, argv);
	if (!cli.json)
		return cli_result(print_all(device));
	result = json_object_new_object();
	return finish_json(result, dlpc_get_all(device, take_readable, result));
}

static enum exit_status restore(struct dlpc_device *device)
{
	int count = dlpc_restore_settings(device, from, set_flags);

	if (count >= 0)
		cli_note("applied %d setting%s", count, count == 1 ? "" : "s");
	return cli_result(count);
}

static enum exit_status run_set(int argc, char *argv[])
{
	char value[DLPC_VALUE_SIZE] = "";
	struct dlpc_device *device;
	size_t used = 0;

	if (from ? argc != 0 : argc < 2)
		return cli_usage("set needs either NAME VALUE or --from FILE");
	if (!from && set_flags & DLPC_RESTORE_DARK)
		return cli_usage("--dark needs --from");
	/* A colour or a rectangle needs no quotes. */
	for (int i = 1; i < argc; i++) {
		used += snprintf(value + used, sizeof(value) - used, "%s%s", i > 1 ? " " : "",
				 argv[i]);
		if (used >= sizeof(value))
			return cli_usage("the value is too long");
	}
	device = cli_device();
	if (!device)
		return EXIT_FAILED;
	if (from)
		return restore(device);
	return suggest_setting(device, argv[0], dlpc_set(device, argv[0], value, set_flags));
}

static const struct cli_option set_options[] = {
	{ .name = "from",
	  .value = "FILE",
	  .help = "apply lines of NAME = VALUE, as get prints them; - is\n"
		  "standard input",
	  .text = &from },
	{ .name = "dark",
	  .help = "restore the file without light; 'dlpctl on' then brings\n"
		  "what it had lit",
	  .flags = &set_flags,
	  .flag = DLPC_RESTORE_DARK },
	{ .name = "force",
	  .help = "take a value that can harm the hardware, such as a\n"
		  "LightCrafter's LED current that needs active cooling",
	  .flags = &set_flags,
	  .flag = DLPC_SET_FORCE },
	{},
};

COMMAND(get) = {
	.name = "get",
	.arguments = "[NAME]...",
	.summary = "Print some settings, or all of them",
	.help = "Names are those of sysfs, as in led_red/intensity. NAME_available lists the\n"
		"words that a choice takes. One NAME prints its value, and several print lines\n"
		"of NAME = VALUE. With none, the output is a file for set --from.\n",
	.group = GROUP_INSPECT,
	.max_args = ANY_NUMBER,
	.run_on = run_get,
};

COMMAND(set) = {
	.name = "set",
	.arguments = "NAME VALUE...",
	.summary = "Change a setting, or those of a file",
	.group = GROUP_INSPECT,
	.max_args = ANY_NUMBER,
	.options = set_options,
	.run = run_set,
};
