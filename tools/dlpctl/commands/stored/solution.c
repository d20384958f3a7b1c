// SPDX-License-Identifier: MIT
/* solution: by name on a LightCrafter, by map or offset on a DLPC200. */
#include <stdio.h>
#include <string.h>

#include "../../cli/inspect.h"

static const struct {
	const char *verb;
	int (*call)(struct dlpc_device *device, const char *name);
} by_name[] = {
	{ "load", dlpc_solution_load },
	{ "save", dlpc_solution_save },
	{ "delete", dlpc_solution_delete },
	{ "default", dlpc_solution_set_default },
};

static const char *map, *offset_text;
static unsigned int load_flags;

static int show_solution(const struct dlpc_solution_entry *solution, void *list)
{
	struct json_object *item;

	if (!list) {
		if (map)
			printf("0x%08x  ", solution->offset);
		cli_print_line(stdout, "%s%s", solution->name,
			       solution->is_default ? "  (default)" : "");
		return 0;
	}
	item = json_object_new_object();
	cli_json_string(item, "name", solution->name);
	if (map)
		cli_json_number(item, "offset", solution->offset);
	else
		json_object_object_add(item, "default",
				       json_object_new_boolean(solution->is_default));
	json_object_array_add(list, item);
	return 0;
}

static bool is_dlpc200(const struct dlpc_device *device)
{
	return !strcmp(dlpc_device_model(device), "dlpc200");
}

static enum exit_status list_solutions(void)
{
	struct dlpc_device *device = map ? NULL : cli_device();
	struct json_object *list;

	if (!map && !device)
		return EXIT_FAILED;
	if (device && is_dlpc200(device))
		return cli_usage("a dlpc200 cannot list its solutions; give the XML --map");
	list = cli.json ? json_object_new_array() : NULL;
	if (map)
		return finish_json(list, dlpc_solution_map_list(map, show_solution, list));
	return finish_json(list, dlpc_solution_list(device, show_solution, list));
}

/* Looks @name up in the map, or without one takes it for the offset. */
static enum exit_status load_from_flash(const char *name)
{
	struct dlpc_device *device;
	uint32_t offset = 0;

	if (map && cli_result(dlpc_solution_map_find(map, name, &offset)) != EXIT_DONE)
		return EXIT_FAILED;
	if (!map && !cli_number("without --map, the solution's offset", name, 0,
				DLPC_FLASH_SIZE - 1, &offset))
		return EXIT_USAGE;
	device = cli_device();
	return device ? cli_result(dlpc_solution_load_at(device, offset, load_flags)) : EXIT_FAILED;
}

static enum exit_status run_solution(int argc, char *argv[])
{
	const bool load = !strcmp(argv[0], "load");
	struct dlpc_device *device;
	size_t i = 0;

	if (!load && (offset_text || load_flags))
		return cli_usage("--offset and --reset go with 'solution load'");
	if (!strcmp(argv[0], "list"))
		return argc == 1 ?
			       list_solutions() :
			       cli_usage("'solution list' takes no name; a map goes after --map");
	while (strcmp(argv[0], by_name[i].verb) != 0)
		if (++i == ARRAY_SIZE(by_name))
			return cli_usage("there is no 'solution %s'", argv[0]);
	if (offset_text)
		return argc == 1 && !map ?
			       load_from_flash(offset_text) :
			       cli_usage("--offset takes the place of a name and its map");
	if (argc != 2)
		return cli_usage("'solution %s' needs a name", argv[0]);
	if (map)
		return load ? load_from_flash(argv[1]) :
			      cli_usage("--map goes with 'solution list' and 'solution load'");

	device = cli_device();
	if (!device)
		return EXIT_FAILED;
	if (load && is_dlpc200(device))
		return load_from_flash(argv[1]);
	if (load_flags)
		return cli_usage("--reset is for a dlpc200");
	return cli_result(by_name[i].call(device, argv[1]));
}

static const struct cli_option options[] = {
	{ .name = "map",
	  .value = "FILE",
	  .help = "the XML file that LightCommander wrote with the flash\n"
		  "image; listing it needs no device",
	  .text = &map },
	{ .name = "offset",
	  .value = "N",
	  .help = "the solution's start address, in place of NAME",
	  .text = &offset_text },
	{ .name = "reset",
	  .help = "reset the whole system as it loads",
	  .flags = &load_flags,
	  .flag = DLPC_SOLUTION_FULL_RESET },
	{},
};

COMMAND(solution) = {
	.name = "solution",
	.arguments = "list | load|save|delete|default NAME",
	.summary = "List, load or store whole configurations",
	.help = "A LightCrafter knows its solutions by name, and takes all five. A DLPC200 can\n"
		"only load one from its user flash, by a name from the map or by its offset.\n",
	.group = GROUP_STORED,
	.min_args = 1,
	.max_args = 2,
	.options = options,
	.run = run_solution,
};
