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

/* The light came after the call began, and had its least time before the call ended. */
static void bound_start(struct dlpc_device *dev, int64_t called_us)
{
	const int64_t latest_us = dlpc_now_us() - (int64_t)dev->lit.least_us;

	dev->start.time_ns = (uint64_t)latest_us * NS_PER_US;
	dev->start.uncertainty_ns = (uint64_t)(latest_us - called_us) * NS_PER_US;
}

int dlpc_expose(struct dlpc_device *device, uint64_t time_us, uint64_t *lit_us)
{
	const int64_t called_us = dlpc_now_us();
	uint64_t unwanted;
	int err;

	if (!lit_us)
		lit_us = &unwanted;
	*lit_us = 0;
	device->lit = (struct dlpc_lit_range){};
	device->start = (struct dlpc_start){ .position = DLPC_NO_POSITION };
	err = dlpc_check_exposure(device, time_us);
	if (err)
		return err;
	err = dlpc_check_cancel(&device->cancel);
	if (err)
		return err;
	err = device->ops->expose(device, time_us, lit_us);
	if (*lit_us && !device->start.time_ns)
		bound_start(device, called_us);
	return err;
}

void dlpc_exposure_start(const struct dlpc_device *device, struct dlpc_start *start)
{
	*start = device->start;
}
