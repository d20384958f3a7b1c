// SPDX-License-Identifier: MIT
/* Files from TI that are sent as they are: install packages and custom sequences. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "../../base/text.h"
#include "../patterns/sequence.h"
#include "../sharing/light.h"

#define PACKAGE_MAX_BYTES (64U << 20)
#define CUSTOM_MAX_BYTES (1U << 20)
/* The time-outs allowed for programming the flash of three chips. */
#define INSTALL_TIMEOUTS 120U

#define ID_SIZE 4U
enum package_field {
	PACKAGE_VERSION = 4,
	PACKAGE_COUNT = 36,
	PACKAGE_PARTS = 40
};

enum part_field {
	PART_VERSION = 4,
	PART_LENGTH = 36,
	PART_CHECKSUM = 40,
	PART_DATA = 44
};

struct file {
	uint8_t *data;
	size_t size;
};

/* The caller frees the data, after a failure too. */
static int read_file(const char *path, size_t limit, struct file *file)
{
	struct stat st;

	if (stat(path, &st))
		return dlpc_fail(errno ? -errno : -EIO, "%s", strerror(errno));
	if (!S_ISREG(st.st_mode))
		return dlpc_fail(-EINVAL, "this is not a regular file");
	if (!st.st_size)
		return dlpc_fail(-EBADMSG, "the file is empty");
	return dlpc_read_file(strcmp(path, "-") ? path : "./-", limit, &file->data, &file->size);
}

static bool is_id(const uint8_t *id)
{
	for (size_t i = 0; i < ID_SIZE; i++)
		if (!isupper(id[i]) && !isdigit(id[i]))
			return false;
	return true;
}

/* Every part but the first has its data @later bytes after its start. */
static int walk_parts(const struct file *file, size_t later, dlpc_value_fn *found, void *data)
{
	const unsigned int count = file->data[PACKAGE_COUNT];
	size_t at = PACKAGE_PARTS;
	int err = 0;

	for (unsigned int i = 0; !err && i < count; i++) {
		const size_t header = i ? later : PART_DATA, left = file->size - at;
		char id[LC_TEXT_SIZE], version[LC_TEXT_SIZE];
		const uint8_t *part = file->data + at;

		if (left >= ID_SIZE && !is_id(part))
			return dlpc_fail(-EBADMSG,
					 "the package is damaged: part %u of %u has no name", i + 1,
					 count);
		if (left < header || left - header < dlpc_get_le(part + PART_LENGTH, 4))
			return dlpc_fail(-EBADMSG, "the package is cut short in part %u of %u",
					 i + 1, count);
		at += header + dlpc_get_le(part + PART_LENGTH, 4);
		dlpc_lc_text(id, part, ID_SIZE);
		dlpc_lc_text(version, part + PART_VERSION, LC_NAME_SIZE);
		if (found)
			err = found(id, version, data);
	}
	/* Without checksums, what looks like padding is a package with them, cut short. */
	if (!err && file->size - at >= (later == PART_DATA ? ID_SIZE : 1))
		return dlpc_fail(-EBADMSG, "the package has %zu bytes after its last part",
				 file->size - at);
	return err;
}

static int read_package(const char *path, struct file *file, dlpc_value_fn *found, void *data)
{
	char version[LC_TEXT_SIZE];
	size_t later = PART_DATA;
	int err = read_file(path, PACKAGE_MAX_BYTES, file);

	if (err)
		return err;
	if (file->size < PACKAGE_PARTS || memcmp(file->data, "IPKG", ID_SIZE) != 0)
		return dlpc_fail(-EBADMSG,
				 "this is not an install package, which starts with IPKG");
	if (!file->data[PACKAGE_COUNT])
		return dlpc_fail(-EBADMSG, "the package has no parts");
	/* The guide gives only the first part a checksum, which may be a slip. */
	if (walk_parts(file, PART_DATA, NULL, NULL) && !walk_parts(file, PART_CHECKSUM, NULL, NULL))
		later = PART_CHECKSUM;
	err = walk_parts(file, later, NULL, NULL);
	if (err || !found)
		return err;
	dlpc_lc_text(version, file->data + PACKAGE_VERSION, LC_NAME_SIZE);
	err = found("package", version, data);
	return err ? err : walk_parts(file, later, found, data);
}

int dlpc_lightcrafter_check_package(const char *path, dlpc_value_fn *part, void *data)
{
	struct file file = { 0 };
	const int err = read_package(path, &file, part, data);

	free(file.data);
	return err ? dlpc_fail(err, "%s: %s", path, dlpc_error()) : 0;
}

static void report_progress(size_t done, size_t total, void *dev)
{
	dlpc_progress(dev, DLPC_STAGE_WRITE, done, total);
}

static int send_package(struct dlpc_device *dev, const struct file *file)
{
	const struct lc_command command = {
		.code = LC_INSTALL,
		.body = file->data,
		.body_size = file->size,
		.timeouts = INSTALL_TIMEOUTS,
		.progress = report_progress,
		.data = dev,
	};
	struct lc_module *module = dev->priv;
	int err;

	err = dlpc_confirm(dev, "this replaces the firmware of %s; keep its power on", dev->name);
	if (err)
		return err;
	/* The keeper could get no command in for minutes. */
	err = dlpc_lc_request(module, (struct lc_request){ .kind = LC_REQUEST_HELLO }, NULL);
	if (!err && module->report.flags & LC_REPORT_LEASED)
		err = dlpc_lc_light_off(dev);
	if (err)
		return err;
	err = dlpc_progress(dev, DLPC_STAGE_WRITE, 0, file->size);
	if (err)
		return err;
	module->version[0] = '\0';
	err = dlpc_lc_run(dev, &command, NULL);
	/* A package that the module calls invalid would be refused again. */
	if (err && err != -EINVAL && err != -EPERM)
		dlpc_set_error("%s. Keep the power on, and install it again", dlpc_error());
	return err;
}

static int install(struct dlpc_device *dev, const char *path, struct file *file)
{
	const struct lc_module *module = dev->priv;
	int err;

	err = dlpc_lc_require(dev, 0);
	if (err)
		return err;
	if (dev->leased && module->deadline_us)
		return dlpc_fail(-EBUSY, "the lease's deadline would cut it short; release that");
	err = read_package(path, file, NULL, NULL);
	return err ? err : send_package(dev, file);
}

int dlpc_lightcrafter_install(struct dlpc_device *device, const char *path)
{
	struct file file = { 0 };
	const int err = install(device, path, &file);

	free(file.data);
	return dlpc_lc_failed(device, err, "install %s", path);
}

static int send_custom(struct dlpc_device *dev, const struct file *file, struct lc_vectors vectors)
{
	const struct lc_command command = {
		.code = LC_CUSTOM_SEQUENCE,
		.body = file->data,
		.body_size = file->size,
	};
	struct lc_custom_record before = { .used = true };
	struct lc_sequence sequence;
	int err;

	err = dlpc_lc_read_sequence(dev, &sequence);
	if (err)
		return err;
	before.led = sequence.led;
	if (sequence.led != LC_LED_DEFAULT)
		dlpc_lc_remember_custom(dev, before);
	sequence.led = LC_LED_DEFAULT;
	err = dlpc_lc_retime(dev, &sequence, NULL);
	if (err)
		return err;
	err = dlpc_lc_prepare(dev, &sequence);
	if (err)
		return err;
	err = dlpc_lc_run(dev, &command, NULL);
	return err ? err : dlpc_lc_write_custom(dev, vectors);
}

static int load_custom(struct dlpc_device *dev, const char *path, unsigned int start,
		       unsigned int count, struct file *file)
{
	int err;

	err = dlpc_lc_require(dev, LC_FIRMWARE_CUSTOM);
	if (err)
		return err;
	if (start > UINT8_MAX || count < 1 || count > UINT8_MAX)
		return dlpc_fail(-ERANGE, "the start vector is 0 to 255, and the count 1 to 255");
	err = read_file(path, CUSTOM_MAX_BYTES, file);
	if (err)
		return err;
	err = dlpc_take_turn(dev);
	if (err)
		return err;
	err = send_custom(dev, file, (struct lc_vectors){ .start = start, .count = count });
	dlpc_end_turn(dev);
	return err;
}

int dlpc_lightcrafter_load_custom(struct dlpc_device *device, const char *path, unsigned int start,
				  unsigned int count)
{
	struct file file = { 0 };
	const int err = load_custom(device, path, start, count, &file);

	free(file.data);
	return dlpc_lc_failed(device, err, "load the custom sequence %s", path);
}
