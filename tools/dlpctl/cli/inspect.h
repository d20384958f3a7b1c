/* SPDX-License-Identifier: MIT */
/* How the commands that report on a controller print what they find. */
#ifndef DLPCTL_CLI_INSPECT_H
#define DLPCTL_CLI_INSPECT_H

#include "cli.h"

/**
 * health_word() - Name a status item's health
 * @health: the health
 *
 * Return: "ok", "warning" or "fault".
 */
const char *health_word(enum dlpc_health health);

/**
 * print_status() - Print a status item as one line
 * @status: the item
 */
void print_status(const struct dlpc_status *status);

/**
 * status_json() - Turn a status item into JSON
 * @status: the item
 *
 * Return: a new object.
 */
struct json_object *status_json(const struct dlpc_status *status);

/**
 * take_value() - A dlpc_value_fn that prints a line or fills a JSON object
 * @name: the item
 * @value: its value, or NULL
 * @json: the object, or NULL to print
 *
 * Return: 0.
 */
int take_value(const char *name, const char *value, void *json);

/**
 * suggest_setting() - As cli_result(), with the nearest name after an unknown one
 * @device: the handle
 * @name: the setting that was asked for
 * @err: what dlpc_get() or dlpc_set() returned
 *
 * Return: as cli_result().
 */
enum exit_status suggest_setting(struct dlpc_device *device, const char *name, int err);

/**
 * finish_json() - Print a result unless the call that built it failed
 * @result: released; NULL without --json
 * @err: what the call returned
 *
 * Return: as cli_result().
 */
enum exit_status finish_json(struct json_object *result, int err);

#endif
