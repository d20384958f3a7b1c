/* SPDX-License-Identifier: MIT */
/* A job's JSON files. Only json.c knows whether libdlpc was built with json-c. */
#ifndef LIBDLPC_SLICERS_JSON_H
#define LIBDLPC_SLICERS_JSON_H

#include "reader.h"

/* A value in a file. Each function takes NULL for one that is absent. */
struct json_object;

/**
 * dlpc_json_read() - Parse a file in the job's root
 * @reader: the reader
 * @name: the file
 * @root: receives its value, for dlpc_json_free(); NULL if there is no such file
 *
 * Return: 0, or a negative errno with a message that names the file.
 */
int dlpc_json_read(const struct dlpc_reader *reader, const char *name, struct json_object **root);

void dlpc_json_free(struct json_object *root);

/* Return: an object's member, whose key may be in any case; or NULL. */
struct json_object *dlpc_json_member(struct json_object *object, const char *key);

/* Return: an array's item, or NULL. */
struct json_object *dlpc_json_item(struct json_object *array, size_t index);

/* Return: a member as text, since some programs put numbers in quotes; or NULL. */
const char *dlpc_json_text(struct json_object *object, const char *key);

#endif
