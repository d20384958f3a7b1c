// SPDX-License-Identifier: GPL-2.0-only
/* Builds the sysfs files from tables of attributes, and handles their reads and writes. */
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "internal.h"

#define to_file(a) container_of(a, struct dlpc_file, dev_attr)

#define NOT_LOCKED (DLPC_OFFLINE | DLPC_SELF_LOCKING)

static int dlpc_attr_lock(struct dlpc_device *dlpc, const struct dlpc_attr *attr,
			  struct dlpc_result *res)
{
	return attr->flags & NOT_LOCKED ? 0 : dlpc_lock(dlpc, res);
}

static void dlpc_attr_unlock(struct dlpc_device *dlpc, const struct dlpc_attr *attr)
{
	if (!(attr->flags & NOT_LOCKED))
		dlpc_unlock(dlpc);
}

int dlpc_file_get(struct dlpc_device *dlpc, const struct dlpc_file *file, struct dlpc_value *value,
		  struct dlpc_result *res)
{
	const struct dlpc_attr *attr = file->attr;
	int ret;

	ret = dlpc_attr_lock(dlpc, attr, res);
	if (ret)
		return ret;
	ret = attr->ops->get(dlpc, attr, file->folder->index, value, res);
	dlpc_attr_unlock(dlpc, attr);
	return ret;
}

static int dlpc_show_value(struct dlpc_device *dlpc, const struct dlpc_file *file, char *buf,
			   struct dlpc_result *res)
{
	struct dlpc_value value = {};
	int len;

	len = dlpc_file_get(dlpc, file, &value, res);
	if (len)
		return len;

	len = dlpc_value_print(file->attr->format, &value, buf, PAGE_SIZE - 1);
	if (len < 0)
		return dlpc_fail(res, len, "the chip gave %lld for %s, which has no known meaning",
				 value.n[0], file->name);
	return len + sysfs_emit_at(buf, len, "\n");
}

static int dlpc_show_text(struct dlpc_device *dlpc, const struct dlpc_attr *attr, char *buf,
			  struct dlpc_result *res)
{
	int ret;

	ret = dlpc_attr_lock(dlpc, attr, res);
	if (ret)
		return ret;
	ret = attr->ops->show(dlpc, attr, buf, res);
	dlpc_attr_unlock(dlpc, attr);
	return ret;
}

static ssize_t dlpc_show(struct device *dev, struct device_attribute *dev_attr, char *buf)
{
	const struct dlpc_file *file = to_file(dev_attr);
	struct dlpc_device *dlpc = to_dlpc(dev);
	struct dlpc_result res = {};
	int ret;

	if (file->attr->ops->show)
		ret = dlpc_show_text(dlpc, file->attr, buf, &res);
	else
		ret = dlpc_show_value(dlpc, file, buf, &res);

	/*
	 * -ENODATA only says that the attribute has no value now. Keep it out of
	 * last_error, or a program that reads every file would overwrite the message of a
	 * real failure.
	 */
	return ret == -ENODATA ? ret : dlpc_report(dlpc, &res, ret);
}

static ssize_t dlpc_show_choices(struct device *dev, struct device_attribute *dev_attr, char *buf)
{
	const int len = dlpc_format_describe(to_file(dev_attr)->attr->format, buf, PAGE_SIZE - 1);

	return len + sysfs_emit_at(buf, len, "\n");
}

static ssize_t dlpc_store(struct device *dev, struct device_attribute *dev_attr, const char *buf,
			  size_t count)
{
	const struct dlpc_file *file = to_file(dev_attr);
	const struct dlpc_attr *attr = file->attr;
	struct dlpc_device *dlpc = to_dlpc(dev);
	struct dlpc_result res = {};
	struct dlpc_value value;
	int ret, len;

	/* C programs often write the terminator too, but nothing may follow it. */
	len = strnlen(buf, count);
	ret = len + 1 < count ? -EINVAL : dlpc_value_parse(attr->format, buf, &value);
	if (ret) {
		len = scnprintf(res.message, sizeof(res.message), "%s takes %s", attr->name,
				attr->format->kind == DLPC_CHOICE ? "one of: " : "");
		dlpc_format_describe(attr->format, res.message + len, sizeof(res.message) - len);
		return dlpc_report(dlpc, &res, ret);
	}

	ret = attr->flags & DLPC_SLOW ? dlpc_lock_long(dlpc, &res) :
					dlpc_attr_lock(dlpc, attr, &res);
	if (!ret) {
		ret = attr->ops->set(dlpc, attr, file->folder->index, &value, &res);
		dlpc_attr_unlock(dlpc, attr);
	}
	if (ret == -ERESTARTSYS && res.done)
		ret = -EINTR;
	return dlpc_report(dlpc, &res, ret) ?: count;
}

bool dlpc_file_is_pollable(const struct dlpc_file *file)
{
	return file->dev_attr.show == dlpc_show && file->attr->flags & DLPC_POLLABLE;
}

static bool dlpc_has_choices(const struct dlpc_attr *attr)
{
	return attr->format && attr->format->kind == DLPC_CHOICE;
}

static struct attribute *dlpc_add_file(struct dlpc_device *dlpc, const struct dlpc_folder *folder,
				       const struct dlpc_attr *attr, bool choices)
{
	struct dlpc_file *file = &dlpc->files[dlpc->nr_files++];
	struct device_attribute *dev_attr = &file->dev_attr;

	file->attr = attr;
	file->folder = folder;
	snprintf(file->name, sizeof(file->name), "%s%s", attr->name, choices ? "_available" : "");
	sysfs_attr_init(&dev_attr->attr);
	dev_attr->attr.name = file->name;

	if (choices) {
		dev_attr->attr.mode = 0444;
		dev_attr->show = dlpc_show_choices;
		return &dev_attr->attr;
	}
	if (attr->flags & DLPC_RO) {
		dev_attr->attr.mode |= attr->flags & DLPC_OFFLINE ? 0444 : 0440;
		dev_attr->show = dlpc_show;
	}
	if (attr->flags & DLPC_WO) {
		dev_attr->attr.mode |= 0200;
		dev_attr->store = dlpc_store;
	}
	return &dev_attr->attr;
}

/* The core's folder comes first, then the chip's, then the device's own. NULL is the end. */
static const struct dlpc_folder *dlpc_folder(const struct dlpc_device *dlpc,
					     const struct dlpc_folder *common, unsigned int i)
{
	const struct dlpc_folder *folder;

	if (!i--)
		return common;
	for (folder = dlpc->chip->folders; folder->attrs; folder++)
		if (!i--)
			return folder;
	return i ? NULL : dlpc->own_folder;
}

/* After a failure, dlpc_sysfs_free() frees whatever was allocated. */
int dlpc_sysfs_build(struct dlpc_device *dlpc, const struct dlpc_folder *common)
{
	const struct attribute_group **list;
	const struct dlpc_folder *folder;
	const struct dlpc_attr *attr;
	struct attribute **next;
	unsigned int files = 0, i;

	for (i = 0; (folder = dlpc_folder(dlpc, common, i)); i++)
		for (attr = folder->attrs; attr->name; attr++)
			files += 1 + dlpc_has_choices(attr);

	dlpc->files = kvcalloc(files, sizeof(*dlpc->files), GFP_KERNEL);
	dlpc->attrs = kcalloc(files + i, sizeof(*dlpc->attrs), GFP_KERNEL);
	dlpc->groups = kcalloc(i, sizeof(*dlpc->groups), GFP_KERNEL);
	list = kcalloc(i + 1, sizeof(*list), GFP_KERNEL);
	dlpc->dev.groups = list;
	if (!dlpc->files || !dlpc->attrs || !dlpc->groups || !list)
		return -ENOMEM;

	for (i = 0, next = dlpc->attrs; (folder = dlpc_folder(dlpc, common, i)); i++, next++) {
		list[i] = &dlpc->groups[i];
		dlpc->groups[i].name = folder->name;
		dlpc->groups[i].attrs = next;
		for (attr = folder->attrs; attr->name; attr++) {
			*next++ = dlpc_add_file(dlpc, folder, attr, false);
			if (dlpc_has_choices(attr))
				*next++ = dlpc_add_file(dlpc, folder, attr, true);
		}
	}
	return 0;
}

void dlpc_sysfs_free(struct dlpc_device *dlpc)
{
	kfree(dlpc->dev.groups);
	kfree(dlpc->groups);
	kfree(dlpc->attrs);
	kvfree(dlpc->files);
}
