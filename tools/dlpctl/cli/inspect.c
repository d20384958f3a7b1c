// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdio.h>

#include "inspect.h"
#include "nearest.h"

const char *health_word(enum dlpc_health health)
{
	if (health == DLPC_HEALTH_FAULT)
		return "fault";
	return health == DLPC_HEALTH_WARNING ? "warning" : "ok";
}

struct json_object *status_json(const struct dlpc_status *status)
{
	struct json_object *item = json_object_new_object();

	cli_json_string(item, "name", status->name);
	cli_json_string(item, "value", status->value);
	cli_json_string(item, "health", health_word(status->health));
	cli_json_string(item, "advice", status->advice);
	return item;
}

void print_status(const struct dlpc_status *status)
{
	const char *value = status->value ? status->value : "unknown";

	if (status->advice)
		cli_print_line(stdout, "%-28s %s  %s: %s", status->name, value,
			       health_word(status->health), status->advice);
	else
		cli_print_line(stdout, "%-28s %s", status->name, value);
}

int take_value(const char *name, const char *value, void *json)
{
	if (json)
		cli_json_string(json, name, value);
	else
		cli_print_line(stdout, "%-28s %s", name, value ? value : "unknown");
	return 0;
}

static int offer_setting(const char *name, unsigned int flags, void *nearest)
{
	nearest_offer(nearest, name);
	return 0;
}

enum exit_status suggest_setting(struct dlpc_device *device, const char *name, int err)
{
	struct nearest nearest = { .typed = name };
	char message[1024];

	if (err != -ENOENT)
		return cli_result(err);
	/* A walk that fails would replace the message. */
	snprintf(message, sizeof(message), "%s", dlpc_error());
	dlpc_list_settings(device, offer_setting, &nearest);
	return cli_error("%s%s", message, nearest_hint(&nearest, ""));
}

enum exit_status finish_json(struct json_object *result, int err)
{
	if (result && err >= 0)
		cli_json(result);
	else
		json_object_put(result);
	return cli_result(err);
}
