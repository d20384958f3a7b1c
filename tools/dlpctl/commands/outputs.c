// SPDX-License-Identifier: MIT
#include <string.h>

#include "../cli/inspect.h"
#include "outputs.h"

#define MODE_NAME_SIZE 40

struct walk {
	dlpc_value_fn *item;
	void *data;
};

static const char *mode_name(const struct dlpc_video_mode *mode, char name[MODE_NAME_SIZE])
{
	snprintf(name, MODE_NAME_SIZE, "%ux%u@%.4g", mode->width, mode->height,
		 mode->refresh_millihz / 1e3);
	return name;
}

static void add_mode(struct json_object *object, const struct dlpc_video_mode *mode)
{
	char hz[16];

	snprintf(hz, sizeof(hz), "%.3f", mode->refresh_millihz / 1e3);
	cli_json_number(object, "width", mode->width);
	cli_json_number(object, "height", mode->height);
	json_object_object_add(object, "refresh_hz",
			       json_object_new_double_s(mode->refresh_millihz / 1e3, hz));
}

struct json_object *video_json(const struct dlpc_video *video)
{
	struct json_object *result = json_object_new_object();
	struct dlpc_video_mode mode;

	dlpc_video_get_mode(video, &mode);
	cli_json_string(result, "output", dlpc_video_name(video));
	add_mode(result, &mode);
	return result;
}

static int add_output(const struct dlpc_video_output *output, void *list)
{
	struct json_object *item = json_object_new_object(), *modes = json_object_new_array();

	cli_json_string(item, "name", output->name);
	cli_json_string(item, "card", output->card);
	json_object_object_add(item, "connected", json_object_new_boolean(output->connected));
	cli_json_string(item, "problem", output->problem);
	for (unsigned int i = 0; i < output->mode_count; i++) {
		struct json_object *mode = json_object_new_object();

		add_mode(mode, &output->modes[i]);
		json_object_object_add(mode, "preferred",
				       json_object_new_boolean(output->modes[i].preferred));
		json_object_array_add(modes, mode);
	}
	json_object_object_add(item, "modes", modes);
	json_object_array_add(list, item);
	return 0;
}

static int print_output(const struct dlpc_video_output *output, void *any)
{
	char name[MODE_NAME_SIZE];

	*(bool *)any = true;
	printf("%-12s %-10s %s\n", output->name, output->connected ? "connected" : "unplugged",
	       output->card);
	for (const struct dlpc_video_mode *mode = output->modes;
	     mode && mode < output->modes + output->mode_count; mode++)
		printf("  %s%s\n", mode_name(mode, name), mode->preferred ? " preferred" : "");
	if (output->problem)
		cli_note("warning: %s", output->problem);
	return 0;
}

enum exit_status video_list(void)
{
	struct json_object *result;
	bool any = false;
	int err;

	if (cli.json) {
		result = json_object_new_array();
		return finish_json(result, dlpc_list_video_outputs(NULL, add_output, result));
	}
	err = dlpc_list_video_outputs(NULL, print_output, &any);
	if (!err && !any)
		cli_note("this host has no video output");
	return cli_result(err);
}

static int append_name(const struct dlpc_video_output *output, void *data)
{
	char *names = data;
	const size_t used = strlen(names);

	snprintf(names + used, DLPC_VALUE_SIZE - used, "%s%s%s", used ? ", " : "", output->name,
		 output->connected ? "" : " (unplugged)");
	return 0;
}

void video_mention(void)
{
	char names[DLPC_VALUE_SIZE] = "";

	if (cli.quiet || cli.json)
		return;
	if (!dlpc_list_video_outputs(NULL, append_name, names) && *names)
		cli_note("video outputs: %s; 'dlpctl list --outputs' shows their modes", names);
}

static int walk_output(const struct dlpc_video_output *output, void *data)
{
	const struct walk *walk = data;
	char modes[DLPC_VALUE_SIZE] = "", name[MODE_NAME_SIZE];
	const struct {
		const char *name, *value;
	} items[] = {
		{ .name = "video_output", .value = output->name },
		{ .name = "video_card", .value = output->card },
		{ .name = "video_connected", .value = output->connected ? "1" : "0" },
		{ .name = "video_modes", .value = output->problem ? NULL : modes },
	};
	int ret = 0;

	for (unsigned int i = 0; i < output->mode_count; i++) {
		const size_t used = strlen(modes);

		snprintf(modes + used, sizeof(modes) - used, "%s%s", used ? " " : "",
			 mode_name(&output->modes[i], name));
	}
	if (output->problem)
		cli_note("warning: %s", output->problem);
	for (size_t i = 0; !ret && i < ARRAY_SIZE(items); i++)
		ret = walk->item(items[i].name, items[i].value, walk->data);
	return ret;
}

int video_info(dlpc_value_fn *item, void *data)
{
	struct walk walk = { .item = item, .data = data };

	return dlpc_list_video_outputs(cli.video, walk_output, &walk);
}
