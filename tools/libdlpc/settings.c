// SPDX-License-Identifier: MIT
/* Settings by name: what every back end would check. */
#include <errno.h>
#include <string.h>

#include "base/text.h"
#include "dispatch.h"

struct value_walk {
	struct dlpc_device *dev;
	dlpc_setting_value_fn *item;
	void *data;
};

/* The last word of a name gives its type, in the drivers and in a maker's own commands alike. */
enum dlpc_setting_type dlpc_setting_type(const char *name)
{
	static const char *const texts[] = { "error", "label", "model", "name", "version" };
	const char *word = name + strlen(name);

	while (word > name && !strchr("_/", word[-1]))
		word--;
	if (word > name && dlpc_text_equal(word - 1, "_available"))
		return DLPC_SETTING_TYPE_CHOICES;
	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		if (dlpc_text_equal(word, texts[i]))
			return DLPC_SETTING_TYPE_TEXT;
	return DLPC_SETTING_TYPE_PLAIN;
}

/* Without dots or a leading slash, a name cannot leave its sysfs folder. */
static int normalise(const char *name, char lower[DLPC_NAME_SIZE])
{
	size_t length = strlen(name);

	if (!length || length >= DLPC_NAME_SIZE || name[0] == '/')
		return dlpc_fail(-ENOENT, "'%s' is not the name of a setting", name);
	for (size_t i = 0; i <= length; i++) {
		char c = name[i];

		if (c >= 'A' && c <= 'Z')
			c += 'a' - 'A';
		if (!strchr("abcdefghijklmnopqrstuvwxyz0123456789_/", c))
			return dlpc_fail(-ENOENT, "'%s' is not the name of a setting", name);
		lower[i] = c;
	}
	return 0;
}

int dlpc_list_settings(struct dlpc_device *device, dlpc_setting_fn *setting, void *data)
{
	return device->ops->settings(device, setting, data);
}

int dlpc_get_if_known(struct dlpc_device *dev, const char *name, unsigned int flags,
		      char value[DLPC_VALUE_SIZE])
{
	const int err = dlpc_get(dev, name, value, DLPC_VALUE_SIZE);

	if (!err)
		return 1;
	/* A chip that takes no commands now would give a file with nothing in it. */
	if (!dlpc_is_unknown(err) || (err == -EBUSY && flags & DLPC_SETTING_SAVED))
		return err;
	if (err != -ENODATA && err != -EOPNOTSUPP && flags & DLPC_SETTING_SAVED)
		dlpc_warn(dev, "%s", dlpc_error());
	return 0;
}

static int read_value(const char *name, unsigned int flags, void *data)
{
	const struct value_walk *walk = data;
	char value[DLPC_VALUE_SIZE];
	int known, dormant;

	if (!(flags & DLPC_SETTING_READ))
		return walk->item(name, NULL, flags, walk->data);
	known = dlpc_get_if_known(walk->dev, name, flags, value);
	if (known < 0)
		return known;
	dormant = walk->dev->ops->is_dormant ? walk->dev->ops->is_dormant(walk->dev, name) : 0;
	if (dormant < 0)
		return dormant;
	if (dormant)
		flags &= ~DLPC_SETTING_SAVED;
	return walk->item(name, known ? value : NULL, flags, walk->data);
}

int dlpc_get_all(struct dlpc_device *device, dlpc_setting_value_fn *item, void *data)
{
	struct value_walk walk = { .dev = device, .item = item, .data = data };

	return dlpc_list_settings(device, read_value, &walk);
}

int dlpc_get(struct dlpc_device *device, const char *name, char *value, size_t size)
{
	char lower[DLPC_NAME_SIZE], text[DLPC_VALUE_SIZE];
	int err;

	if (size)
		value[0] = '\0';
	err = normalise(name, lower);
	if (!err)
		err = device->ops->get(device, lower, text);
	if (err)
		return err;
	if (strlen(text) >= size)
		return dlpc_fail(-EOVERFLOW, "the value of %s needs %zu bytes, not %zu", lower,
				 strlen(text) + 1, size);
	memcpy(value, text, strlen(text) + 1);
	return 0;
}

int dlpc_set(struct dlpc_device *device, const char *name, const char *value, unsigned int flags)
{
	char lower[DLPC_NAME_SIZE];
	int err = dlpc_check_flags(flags, DLPC_SET_FORCE);

	if (!err)
		err = normalise(name, lower);
	if (err)
		return err;
	if (!*value)
		return dlpc_fail(-EINVAL, "the value for %s is empty", lower);
	return device->ops->set(device, lower, value, flags);
}
