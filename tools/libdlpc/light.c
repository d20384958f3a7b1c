// SPDX-License-Identifier: MIT
/* The switch, the latch, the lease and one exposure: what every back end would check. */
#include <errno.h>
#include <inttypes.h>

#include "base/backend.h"

static int switch_light(struct dlpc_device *dev, bool on)
{
	if (!dev->ops->light)
		return dlpc_lacks(dev, "switch its light");
	return dev->ops->light(dev, on);
}

int dlpc_light_off(struct dlpc_device *device)
{
	return switch_light(device, false);
}

int dlpc_light_on(struct dlpc_device *device)
{
	return switch_light(device, true);
}

int dlpc_light_inhibit(struct dlpc_device *device)
{
	return device->ops->set(device, "inhibited", "1", 0);
}

int dlpc_light_allow(struct dlpc_device *device)
{
	return device->ops->set(device, "inhibited", "0", 0);
}

int dlpc_light_lease(struct dlpc_device *device, uint64_t timeout_us)
{
	int err;

	if (!device->ops->lease)
		return dlpc_lacks(device, "give a lease on its light");
	if (timeout_us > DLPC_LIGHT_MAX_US)
		return dlpc_fail(-ERANGE, "a lease's time-out is 24 h at most, not %" PRIu64 " us",
				 timeout_us);
	err = device->ops->lease(device, timeout_us);
	if (err >= 0)
		device->leased = true;
	return err;
}

int dlpc_light_release(struct dlpc_device *device)
{
	int err;

	if (!device->leased)
		return dlpc_light_off(device);
	err = device->ops->release(device);
	if (err)
		return err;
	device->leased = false;
	return 0;
}

int dlpc_expose(struct dlpc_device *device, uint64_t time_us, uint64_t *lit_us)
{
	uint64_t unwanted;
	int err;

	if (!lit_us)
		lit_us = &unwanted;
	*lit_us = 0;
	device->lit = (struct dlpc_lit_range){};
	err = dlpc_check_exposure(device, time_us);
	if (err)
		return err;
	err = dlpc_check_cancel(&device->cancel);
	if (err)
		return err;
	return device->ops->expose(device, time_us, lit_us);
}
