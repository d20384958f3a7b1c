// SPDX-License-Identifier: MIT
/* A local device's settings, which are whatever its sysfs folder holds. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../base/text.h"
#include "local.h"

struct listing {
	struct dlpc_attribute *items;
	int count;
};

static int device_dir(const struct dlpc_device *dev)
{
	return ((const struct dlpc_local *)dev->priv)->dir;
}

/* Links, the driver core's folder and other classes' devices hold no settings. */
static bool is_group(int dir, const char *name)
{
	char uevent[DLPC_NAME_SIZE + sizeof("/uevent")];
	struct stat st;

	snprintf(uevent, sizeof(uevent), "%s/uevent", name);
	return name[0] != '.' && strcmp(name, "power") != 0 &&
	       !fstatat(dir, name, &st, AT_SYMLINK_NOFOLLOW) && S_ISDIR(st.st_mode) &&
	       fstatat(dir, uevent, &st, 0);
}

/* Returns DLPC_SETTING_READ and _WRITE, or 0 for what is no setting. */
static unsigned int attribute_flags(int dir, const char *name)
{
	const char *slash = strchr(name, '/');
	char group[DLPC_NAME_SIZE];
	struct stat st;

	if (!strcmp(name, "uevent") || !strcmp(name, "dev"))
		return 0;
	if (slash) {
		snprintf(group, sizeof(group), "%.*s", (int)(slash - name), name);
		if (strchr(slash + 1, '/') || !is_group(dir, group))
			return 0;
	}
	if (fstatat(dir, name, &st, AT_SYMLINK_NOFOLLOW) || !S_ISREG(st.st_mode))
		return 0;
	return (st.st_mode & 0400 ? DLPC_SETTING_READ : 0) |
	       (st.st_mode & 0200 ? DLPC_SETTING_WRITE : 0);
}

static int add_attribute(int dir, const char *name, struct listing *listing)
{
	unsigned int flags = attribute_flags(dir, name);
	struct dlpc_attribute *items;

	if (!flags || !fnmatch("*_available", name, 0))
		return 0;
	items = reallocarray(listing->items, listing->count + 1, sizeof(*items));
	if (!items)
		return -ENOMEM;
	listing->items = items;
	items += listing->count++;
	snprintf(items->name, sizeof(items->name), "%s", name);
	items->flags = flags;
	return 0;
}

static int compare_names(const void *a, const void *b)
{
	return strverscmp(((const struct dlpc_attribute *)a)->name,
			  ((const struct dlpc_attribute *)b)->name);
}

/* Calls @add for each entry of a group, or with NULL of the top folder. */
static int scan(int dir, const char *group, struct listing *listing,
		int (*add)(int dir, const char *name, struct listing *listing))
{
	int fd = openat(dir, group ? group : ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	const struct dirent *entry;
	char name[DLPC_NAME_SIZE];
	DIR *stream;
	int err = 0;

	if (fd < 0)
		return -errno;
	stream = fdopendir(fd);
	if (!stream) {
		close(fd);
		return -ENOMEM;
	}
	while (!err && (entry = readdir(stream)))
		if (snprintf(name, sizeof(name), "%s%s%s", group ? group : "", group ? "/" : "",
			     entry->d_name) < (int)sizeof(name))
			err = add(dir, name, listing);
	closedir(stream);
	return err;
}

static int add_entry(int dir, const char *name, struct listing *listing)
{
	if (is_group(dir, name))
		return scan(dir, name, listing, add_attribute);
	return add_attribute(dir, name, listing);
}

int dlpc_local_attributes(struct dlpc_device *dev, struct dlpc_attribute **list)
{
	struct listing listing = {};
	int err = scan(device_dir(dev), NULL, &listing, add_entry);

	*list = NULL;
	if (err || !listing.count) {
		free(listing.items);
		return dlpc_local_explain(dev, err && err != -ENOENT ? err : -ENODEV,
					  "cannot list its settings", "");
	}
	qsort(listing.items, listing.count, sizeof(**list), compare_names);
	*list = listing.items;
	return listing.count;
}

/* The chip has no command for these: they come with the tables of its sequence. */
static bool is_set_by_batch_file(const struct dlpc_device *dev, const char *name)
{
	static const char *const names[] = {
		"sequence/exposure_us", "sequence/frame_rate_hz",      "sequence/depth",
		"sequence/mode",	"sequence/patterns_per_frame",
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (!strcmp(names[i], name))
			return !strcmp(dev->model, "dlpc200");
	return false;
}

static int refuse_write(const struct dlpc_device *dev, const char *name)
{
	dlpc_set_error("%s: %s can only be read", dev->name, name);
	if (!is_set_by_batch_file(dev, name))
		return -EACCES;
	return dlpc_advise(-EACCES,
			   "a batch file sets it: %s, and send that with %s (%s shows what it will set)",
			   "choose the value in TI's LightCommander, export a batch file",
			   dlpc_term("dlpc_batch_run()"), dlpc_term("dlpc_batch_for_each()"));
}

static int check_access(struct dlpc_device *dev, const char *name, unsigned int needed)
{
	unsigned int flags = attribute_flags(device_dir(dev), name);

	if (flags & needed)
		return 0;
	if (flags & DLPC_SETTING_READ)
		return refuse_write(dev, name);
	if (flags)
		return dlpc_fail(-EACCES, "%s: %s is an action, which can only be written",
				 dev->name, name);
	if (!attribute_flags(device_dir(dev), "model"))
		return dlpc_local_explain(dev, -ENODEV, name, "");
	return dlpc_fail(-ENOENT, "%s: a %s has no setting %s; %s lists those it has", dev->name,
			 dev->model, name, dlpc_term("dlpc_list_settings()"));
}

static int explain(struct dlpc_device *dev, int err, const char *what)
{
	char why[512] = "";

	/* These never reach the driver, so its last words are about other things. */
	if (err != -EACCES && err != -EROFS && err != -ENODEV && err != -ENODATA &&
	    err != -ENOMEM && err != -EMFILE)
		dlpc_read_line(device_dir(dev), "last_error", why, sizeof(why));
	return dlpc_suggest_reset(dev, dlpc_local_explain(dev, err, what, why));
}

int dlpc_local_get(struct dlpc_device *dev, const char *name, char *value)
{
	int err = check_access(dev, name, DLPC_SETTING_READ);

	if (err)
		return err;
	do {
		err = dlpc_read_line(device_dir(dev), name, value, DLPC_VALUE_SIZE);
		if (err == -EINTR && dlpc_check_cancel(&dev->cancel))
			return -ECANCELED;
	} while (err == -EINTR);
	return err ? explain(dev, err, dlpc_phrase("cannot read %s", name)) : 0;
}

/*
 * A signal can end a write to "reset" before the reset or after it, and only the
 * ioctl tells which. Writing again would reset the chip at each signal.
 */
static bool is_reset(const struct dlpc_device *dev, const char *name, const char *value)
{
	static const char *const yes[] = { "1", "on", "yes", "y", "true", "0x1" };
	const struct dlpc_local *local = dev->priv;
	char word[8], more;

	/* The driver takes white space around the word. */
	if (local->fd < 0 || strcmp(name, "reset") != 0 ||
	    sscanf(value, "%7s %c", word, &more) != 1)
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(yes); i++)
		if (dlpc_text_equal(word, yes[i]))
			return true;
	return false;
}

int dlpc_local_set(struct dlpc_device *dev, const char *name, const char *value, unsigned int flags)
{
	int err = check_access(dev, name, DLPC_SETTING_WRITE);

	if (err)
		return err;
	if (is_reset(dev, name, value))
		return dev->ops->reset(dev, 0);
	/* sysfs would cut it short in silence. */
	if (strlen(value) >= DLPC_VALUE_SIZE)
		return dlpc_fail(-EINVAL, "%s: the value for %s is too long", dev->name, name);
	do {
		err = dlpc_write_line(device_dir(dev), name, value);
		if (err == -EINTR && dlpc_check_cancel(&dev->cancel))
			return -ECANCELED;
	} while (err == -EINTR);
	return err ? explain(dev, err, dlpc_phrase("cannot set %s to %.64s", name, value)) : 0;
}

/* The driver holds every command back until the chip is up. */
int dlpc_local_await_boot(struct dlpc_device *dev)
{
	const bool dlpc200 = !strcmp(dev->model, "dlpc200");
	char value[DLPC_VALUE_SIZE];

	return dlpc_local_get(dev, dlpc200 ? "parked" : "projection_mode", value);
}
