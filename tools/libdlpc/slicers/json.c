// SPDX-License-Identifier: MIT
/* JSON through json-c. */
#include <stdlib.h>
#include <string.h>

#include "../base/text.h"
#include "json.h"

#ifdef HAVE_JSON_C

#include <json_object.h>
#include <json_object_iterator.h>
#include <json_tokener.h>

static int parse(const char *text, struct json_object **root)
{
	struct json_tokener *tokener = json_tokener_new();
	enum json_tokener_error error;
	unsigned int line = 1;
	size_t end;

	if (!tokener)
		return dlpc_fail(-ENOMEM, "out of memory");
	*root = json_tokener_parse_ex(tokener, text, -1);
	error = json_tokener_get_error(tokener);
	end = strnlen(text, json_tokener_get_parse_end(tokener));
	json_tokener_free(tokener);
	if (!error && !text[end])
		return 0;

	json_object_put(*root);
	*root = NULL;
	for (size_t i = 0; i < end; i++)
		line += text[i] == '\n';
	return dlpc_fail(-EBADMSG, "its JSON cannot be read at line %u: %s", line,
			 error ? json_tokener_error_desc(error) : "text follows its end");
}

void dlpc_json_free(struct json_object *root)
{
	json_object_put(root);
}

struct json_object *dlpc_json_member(struct json_object *object, const char *key)
{
	struct json_object_iterator at, end;

	if (!json_object_is_type(object, json_type_object))
		return NULL;
	end = json_object_iter_end(object);
	for (at = json_object_iter_begin(object); !json_object_iter_equal(&at, &end);
	     json_object_iter_next(&at))
		if (dlpc_text_equal(json_object_iter_peek_name(&at), key))
			return json_object_iter_peek_value(&at);
	return NULL;
}

struct json_object *dlpc_json_item(struct json_object *array, size_t index)
{
	return json_object_is_type(array, json_type_array) ?
		       json_object_array_get_idx(array, index) :
		       NULL;
}

const char *dlpc_json_text(struct json_object *object, const char *key)
{
	return json_object_get_string(dlpc_json_member(object, key));
}

#else

static int parse(const char *text, struct json_object **root)
{
	return dlpc_fail(-ENOTSUP, "it cannot be read, since libdlpc was built without json-c");
}

void dlpc_json_free(struct json_object *root)
{
}

struct json_object *dlpc_json_member(struct json_object *object, const char *key)
{
	return NULL;
}

struct json_object *dlpc_json_item(struct json_object *array, size_t index)
{
	return NULL;
}

const char *dlpc_json_text(struct json_object *object, const char *key)
{
	return NULL;
}

#endif

int dlpc_json_read(const struct dlpc_reader *reader, const char *name, struct json_object **root)
{
	char *text;
	int err = dlpc_reader_text(reader, name, &text);

	*root = NULL;
	if (err || !text)
		return err;
	err = parse(text, root);
	free(text);
	return dlpc_reader_blame(err, name);
}
