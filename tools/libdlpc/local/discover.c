// SPDX-License-Identifier: MIT
/* Finding a local device by number, path or label, and opening it. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "local.h"

/**
 * struct search - A walk over the devices
 * @wanted: a number's name or a label; NULL matches all
 * @matches: how many did
 * @name: one that did
 * @seen: all of them, for the message
 */
struct search {
	const char *wanted;
	unsigned int matches;
	char name[NAME_MAX + 1];
	char seen[512];
};

static int open_folder(const char *name)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), DLPC_CLASS_PATH "/%s", name);
	return open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

static int visit(const char *name, dlpc_device_fn *found, void *data)
{
	char model[32], label[256];
	int dir, err;

	if (name[0] == '.')
		return 0;
	dir = open_folder(name);
	if (dir < 0)
		return errno == ENOENT ?
			       0 :
			       dlpc_fail(-errno, "cannot open " DLPC_CLASS_PATH "/%s: %m", name);
	err = dlpc_read_line(dir, "model", model, sizeof(model));
	if (!err)
		err = dlpc_read_line(dir, "label", label, sizeof(label));
	close(dir);
	/* It was unbound a moment ago. */
	if (err)
		return 0;
	return found(name, model, label, data);
}

int dlpc_list_devices(dlpc_device_fn *found, void *data)
{
	struct dirent **entries;
	int count, err = 0;

	count = scandir(DLPC_CLASS_PATH, &entries, NULL, versionsort);
	if (count < 0)
		return errno == ENOENT ? 0 :
					 dlpc_fail(-errno, "cannot list " DLPC_CLASS_PATH ": %m");
	for (int i = 0; i < count; i++) {
		if (!err)
			err = visit(entries[i]->d_name, found, data);
		free(entries[i]);
	}
	free((void *)entries);
	return err;
}

static int consider(const char *name, const char *model, const char *label, void *data)
{
	struct search *search = data;
	size_t used = strlen(search->seen);
	bool by_number = search->wanted && !strcmp(search->wanted, name);

	snprintf(search->seen + used, sizeof(search->seen) - used, "%s%s (%s)", used ? ", " : "",
		 name, *label ? label : model);
	if (!by_number && search->wanted && strcmp(search->wanted, label) != 0)
		return 0;
	snprintf(search->name, sizeof(search->name), "%s", name);
	search->matches = by_number ? 1 : search->matches + 1;
	return by_number;
}

static int find_by_name(struct search *search)
{
	const char *wanted = search->wanted;
	int err = dlpc_list_devices(consider, search);

	if (err < 0)
		return err;
	if (search->matches == 1)
		return 0;
	if (!*search->seen) {
		dlpc_set_error("no controller is attached%s%s", wanted ? ", so none is " : "",
			       wanted ? wanted : "");
		return dlpc_advise(-ENODEV, "load its driver, or name a lightcrafter://HOST");
	}
	if (!search->matches)
		return dlpc_fail(-ENODEV, "no device is called %s; choose from %s", wanted,
				 search->seen);
	if (wanted)
		return dlpc_fail(-ENOTUNIQ,
				 "several devices have the label %s; choose by number from %s",
				 wanted, search->seen);
	return dlpc_fail(-ENOTUNIQ,
			 "several devices are attached; name one with %s or $DLPC_DEVICE: %s",
			 dlpc_term("dlpc_open()"), search->seen);
}

/* Going by the node's numbers makes udev's links work, whatever their names. */
static int find_by_path(struct search *search)
{
	const char *path = search->wanted;
	char link[64], target[PATH_MAX];
	struct stat node, by_number, by_name;
	const char *name;

	if (stat(path, &node))
		return dlpc_fail(errno == ENOENT ? -ENODEV : -errno, "cannot open %s: %m", path);
	snprintf(link, sizeof(link), "/sys/dev/char/%u:%u", major(node.st_rdev),
		 minor(node.st_rdev));
	if (S_ISCHR(node.st_mode) && realpath(link, target) && !stat(link, &by_number)) {
		name = strrchr(target, '/') + 1;
		snprintf(search->name, sizeof(search->name), "%s", name);
		snprintf(target, sizeof(target), DLPC_CLASS_PATH "/%s", search->name);
		if (!stat(target, &by_name) && by_name.st_ino == by_number.st_ino)
			return 0;
	}
	return dlpc_fail(-ENODEV, "%s is not a DLP controller's device node", path);
}

int dlpc_local_open(struct dlpc_device *dev, const char *name)
{
	const bool by_path = name && strchr(name, '/');
	struct search search = { .wanted = name };
	struct dlpc_local *local;
	char node[PATH_MAX];
	int err;

	err = by_path ? find_by_path(&search) : find_by_name(&search);
	if (err)
		return err;
	local = calloc(1, sizeof(*local));
	if (!local)
		return dlpc_fail(-ENOMEM, "out of memory");
	dev->priv = local;
	snprintf(dev->name, sizeof(dev->name), "%s", search.name);
	snprintf(node, sizeof(node), "/dev/%s", search.name);

	local->dir = open_folder(search.name);
	if (local->dir < 0) {
		err = dlpc_local_explain(dev, -errno, "cannot open it", "");
		free(local);
		return err;
	}
	local->fd = open(by_path ? name : node, O_RDWR | O_CLOEXEC);
	if (local->fd < 0)
		local->fd = -errno;
	err = dlpc_read_line(local->dir, "model", local->model, sizeof(local->model));
	if (err) {
		dlpc_dlpc4422_ops.close(dev);
		return dlpc_local_explain(dev, err, "cannot open it", "");
	}
	dev->model = local->model;
	dev->ops = strcmp(local->model, "dlpc200") ? &dlpc_dlpc4422_ops : &dlpc_dlpc200_ops;
	return 0;
}
