// SPDX-License-Identifier: MIT
/* Settings files: lines of "NAME = VALUE". */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../base/backend.h"
#include "../base/number.h"
#include "../base/text.h"
#include "set-dark.h"

/**
 * struct line - One line that is not empty
 * @name: as it was written
 * @value: its words, with one space between them
 * @flags: the setting's DLPC_SETTING_*, or 0 if there is none of that name
 */
struct line {
	const char *name;
	char value[DLPC_VALUE_SIZE];
	unsigned int flags;
};

/**
 * struct restore - One restore
 * @dev: the device
 * @flags: for dlpc_set()
 * @set: dlpc_set(), or dlpc_set_in_the_dark()
 * @known: the device's settings
 * @known_count: how many
 * @applied: how many lines have been
 */
struct restore {
	struct dlpc_device *dev;
	unsigned int flags;
	typeof(dlpc_set) *set;
	struct known {
		char name[DLPC_NAME_SIZE];
		unsigned int flags;
	} *known;
	size_t known_count;
	int applied;
};

static int print_setting(const char *name, const char *value, unsigned int flags, void *stream)
{
	const char *quote = value && strchr(value, '#') ? "\"" : "";

	if (!value) {
		fprintf(stream, "# %s %s\n", name,
			flags & DLPC_SETTING_READ ? "is not known" : "can only be written");
		return 0;
	}
	fprintf(stream, "%s%s =%s%s", flags & DLPC_SETTING_SAVED && *value ? "" : "# ", name,
		*value ? " " : "", quote);
	for (; *value; value++)
		fputc(*value == '\n' ? ' ' : *value, stream);
	fprintf(stream, "%s\n", quote);
	return 0;
}

int dlpc_save_settings(struct dlpc_device *device, char **text)
{
	size_t size;
	FILE *stream = open_memstream(text, &size);
	int err;

	if (!stream)
		return dlpc_fail(-ENOMEM, "out of memory");
	fprintf(stream, "# Settings of a %s. Lines that start with # are not restored.\n",
		device->model);
	err = dlpc_get_all(device, print_setting, stream);
	if ((ferror(stream) | fclose(stream)) && !err)
		err = dlpc_fail(-ENOMEM, "out of memory");
	if (err) {
		free(*text);
		*text = NULL;
	}
	return err;
}

/* Returns 1, 0 for a line with nothing on it, or a negative errno. */
static int parse_line(char *rest, struct line *line)
{
	char *word;
	size_t used = 0;
	int ret = dlpc_text_word(&rest, "=", &word);

	if (ret <= 0)
		return ret;
	line->name = word;
	if (word[0] == '{')
		return dlpc_fail(-EBADMSG,
				 "this is JSON, and a settings file has lines of NAME = VALUE");
	while ((ret = dlpc_text_word(&rest, used ? "" : "=", &word)) > 0) {
		used += snprintf(line->value + used, sizeof(line->value) - used, "%s%s",
				 used ? " " : "", word);
		if (used >= sizeof(line->value))
			return dlpc_fail(-EBADMSG, "the value of %.64s is too long", line->name);
	}
	if (!ret && !used)
		return dlpc_fail(-EBADMSG, "%.64s has no value; a line is NAME = VALUE",
				 line->name);
	return ret ? ret : 1;
}

static int remember(const char *name, unsigned int flags, void *data)
{
	struct restore *restore = data;
	struct known *known = reallocarray(restore->known, restore->known_count + 1,
					   sizeof(*known));

	if (!known)
		return dlpc_fail(-ENOMEM, "out of memory");
	restore->known = known;
	known += restore->known_count++;
	snprintf(known->name, sizeof(known->name), "%s", name);
	known->flags = flags;
	return 0;
}

static bool has_decimal_comma(const char *value)
{
	const char *whole = value + (*value == '-' || *value == '+');
	const char *comma = whole + strspn(whole, DIGITS);

	return comma > whole && *comma == ',' && comma[1] && !comma[1 + strspn(comma + 1, DIGITS)];
}

static int check_value(struct dlpc_device *dev, const struct line *line)
{
	char text[DLPC_VALUE_SIZE], copy[DLPC_VALUE_SIZE], *rest = copy;
	char name[DLPC_NAME_SIZE + sizeof("_available")];
	uint32_t number;

	/* Only a setting that holds a pair of numbers can take "1,5". */
	if (has_decimal_comma(line->value) &&
	    (dlpc_get(dev, line->name, text, sizeof(text)) || !strpbrk(text, " ,x")))
		return dlpc_fail(-EINVAL,
				 "%s: write '%s' with a decimal point, or a pair with a space",
				 line->name, line->value);

	snprintf(name, sizeof(name), "%s_available", line->name);
	/* A number has many spellings, which are for the controller to judge. */
	if (dlpc_parse_whole(line->value, 0, 0, UINT32_MAX, &number) ||
	    dlpc_get(dev, name, text, sizeof(text)))
		return 0;
	memcpy(copy, text, sizeof(copy));
	while (rest)
		if (dlpc_text_equal(strsep(&rest, " "), line->value))
			return 0;
	return dlpc_fail(-EINVAL, "%s cannot be '%.64s'; it takes one of: %s", line->name,
			 line->value, text);
}

static int check_line(struct restore *restore, const struct line *line)
{
	if (!line->flags)
		return dlpc_fail(-ENOENT, "a %s has no setting %.64s", restore->dev->model,
				 line->name);
	if (!(line->flags & DLPC_SETTING_WRITE))
		return dlpc_fail(-EACCES, "%s can only be read", line->name);
	if (!(line->flags & DLPC_SETTING_SAVED))
		return dlpc_fail(-EINVAL, "%s is never restored from a file; use %s for it",
				 line->name, dlpc_term("dlpc_set()"));
	return check_value(restore->dev, line);
}

static int apply_line(struct restore *restore, const struct line *line)
{
	int err = dlpc_check_cancel(&restore->dev->cancel);

	if (!err)
		err = restore->set(restore->dev, line->name, line->value, restore->flags);
	restore->applied += !err;
	return err;
}

static int each_line(struct restore *restore, const char *path, const char *text,
		     int (*use)(struct restore *restore, const struct line *line))
{
	char *copy = strdup(text), *rest = copy;
	unsigned int number = 0;
	int ret = 0;

	if (!copy)
		return dlpc_fail(-ENOMEM, "out of memory");
	while (ret >= 0 && rest) {
		struct line line;

		number++;
		ret = parse_line(strsep(&rest, "\n"), &line);
		if (ret <= 0)
			continue;
		line.flags = 0;
		for (size_t i = 0; i < restore->known_count; i++)
			if (dlpc_text_equal(restore->known[i].name, line.name))
				line.flags = restore->known[i].flags;
		ret = use(restore, &line);
	}
	free(copy);
	if (ret >= 0)
		return 0;
	return dlpc_fail(ret, "%s:%u: %s; %s", path, number, dlpc_error(),
			 restore->applied ? "the lines before it were applied" :
					    "nothing was changed");
}

static bool is_lit(struct dlpc_device *dev)
{
	char value[8];

	return !dlpc_get(dev, "light", value, sizeof(value)) && !strcmp(value, "1");
}

static int apply_as_saved(struct restore *restore, const char *path, const char *text)
{
	const bool was_lit = is_lit(restore->dev);
	char message[DLPC_ERROR_SIZE];
	int err;

	restore->set = dlpc_set;
	err = each_line(restore, path, text, apply_line);
	snprintf(message, sizeof(message), "%s", dlpc_error());
	if (!was_lit && is_lit(restore->dev))
		dlpc_warn(restore->dev,
			  "%s has switched the light on; %s restores it without light", path,
			  dlpc_term("DLPC_RESTORE_DARK"));
	return err ? dlpc_fail(err, "%s", message) : 0;
}

static int apply_in_the_dark(struct restore *restore, const char *path, const char *text)
{
	int err = dlpc_light_off(restore->dev);

	restore->set = dlpc_set_in_the_dark;
	if (!err)
		err = each_line(restore, path, text, apply_line);
	/* That reads back that it has stayed dark. */
	return err ? err : dlpc_light_off(restore->dev);
}

int dlpc_restore_settings(struct dlpc_device *device, const char *path, unsigned int flags)
{
	struct restore restore = { .dev = device, .flags = flags & DLPC_SET_FORCE };
	char *text = NULL;
	int err = dlpc_check_flags(flags, DLPC_SET_FORCE | DLPC_RESTORE_DARK);

	if (!err)
		err = dlpc_text_read(path, &text);
	if (!err)
		err = dlpc_list_settings(device, remember, &restore);
	if (!err)
		err = each_line(&restore, path, text, check_line);
	if (!err)
		err = flags & DLPC_RESTORE_DARK ? apply_in_the_dark(&restore, path, text) :
						  apply_as_saved(&restore, path, text);
	/* That is what a failed "dlpctl get > FILE" leaves. */
	if (!err && !restore.applied)
		err = dlpc_fail(-EBADMSG, "%s holds no setting to restore", path);
	free(restore.known);
	free(text);
	return err ? err : restore.applied;
}
