// SPDX-License-Identifier: MIT
/* The handle, and the calls that are about a controller as a whole. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/backend.h"
#include "lightcrafter/open.h"
#include "local/local.h"

struct fault_count {
	dlpc_status_fn *item;
	void *data;
	int faults;
};

const char *dlpc_version(void)
{
	return DLPC_VERSION_STRING;
}

static int open_backend(struct dlpc_device *dev, const char *name)
{
	if (name && !strncasecmp(name, LC_SCHEME, strlen(LC_SCHEME)))
		return dlpc_lc_open(dev, name + strlen(LC_SCHEME));
	if (name && strstr(name, "://"))
		return dlpc_fail(-EINVAL, "%s: an address has the form lightcrafter://HOST[:PORT]",
				 name);
	return dlpc_local_open(dev, name);
}

int dlpc_open(const char *name, struct dlpc_device **device)
{
	struct dlpc_device *dev;
	int err;

	*device = NULL;
	/* A script's unset variable must not pick some other projector. */
	if (name && !*name)
		return dlpc_fail(-EINVAL, "the device's name is empty");
	if (!name)
		name = secure_getenv("DLPC_DEVICE");
	if (name && !*name)
		name = NULL;

	dev = calloc(1, sizeof(*dev));
	if (!dev)
		return dlpc_fail(-ENOMEM, "out of memory");
	snprintf(dev->name, sizeof(dev->name), "%s", name ? name : "");
	err = dlpc_cancel_init(&dev->cancel, NULL);
	if (err) {
		free(dev);
		return dlpc_fail(err, "cannot open a device: %s", strerror(-err));
	}
	dev->go_on = (struct dlpc_cancel){
		.pending = true,
		.event = dev->cancel.event,
		.parent = &dev->cancel,
	};
	err = open_backend(dev, name);
	if (err) {
		dlpc_cancel_destroy(&dev->cancel);
		free(dev);
		return err;
	}
	*device = dev;
	return 0;
}

void dlpc_close(struct dlpc_device *device)
{
	if (!device)
		return;
	device->ops->close(device);
	dlpc_cancel_destroy(&device->cancel);
	free(device);
}

const char *dlpc_device_name(const struct dlpc_device *device)
{
	return device->name;
}

const char *dlpc_device_model(const struct dlpc_device *device)
{
	return device->model;
}

void dlpc_on_progress(struct dlpc_device *device, dlpc_progress_fn *progress, void *data)
{
	device->progress = progress;
	device->progress_data = data;
}

void dlpc_on_warning(struct dlpc_device *device, dlpc_warning_fn *warning, void *data)
{
	device->warning = warning;
	device->warning_data = data;
}

void dlpc_on_confirm(struct dlpc_device *device, dlpc_confirm_fn *confirm, void *data)
{
	device->confirm = confirm;
	device->confirm_data = data;
}

void dlpc_cancel(struct dlpc_device *device)
{
	dlpc_cancel_raise(&device->cancel);
}

bool dlpc_cancel_clear(struct dlpc_device *device)
{
	return dlpc_cancel_take(&device->cancel);
}

int dlpc_get_info(struct dlpc_device *device, dlpc_value_fn *item, void *data)
{
	int err = item("name", device->name, data);

	if (!err)
		err = item("model", device->model, data);
	return err ? err : device->ops->info(device, item, data);
}

static int count_fault(const struct dlpc_status *status, void *data)
{
	struct fault_count *count = data;

	count->faults += status->health == DLPC_HEALTH_FAULT;
	return count->item ? count->item(status, count->data) : 0;
}

int dlpc_get_status(struct dlpc_device *device, dlpc_status_fn *item, void *data)
{
	struct fault_count count = { .item = item, .data = data };
	int err = device->ops->status(device, count_fault, &count);

	return err < 0 ? err : count.faults;
}

int dlpc_reset_device(struct dlpc_device *device, unsigned int flags)
{
	int err = dlpc_check_flags(flags, DLPC_RESET_BY_LINE);

	if (err)
		return err;
	if (!device->ops->reset)
		return dlpc_lacks(device, "be reset by a command");
	return device->ops->reset(device, flags);
}
