// SPDX-License-Identifier: MIT
/* The light of a local device. The kernel holds the lease and times the exposure. */
#include <errno.h>

#include "local.h"

/* After a cancel, the light is put out this often until the exposure has ended. */
#define OFF_AGAIN_MS 5
#define EXPOSE_FAILURE "cannot expose"

_Static_assert(DLPC_LIGHT_MAX_NS / NS_PER_US == DLPC_LIGHT_MAX_US, "the two headers disagree");

/* Unlike dlpc_local_ioctl(), it does not give up for dlpc_cancel(). */
static int ioctl_to_the_end(const struct dlpc_local *local, unsigned long request,
			    struct dlpc_result *result)
{
	int err;

	do
		err = dlpc_try_ioctl(local->fd, request, result);
	while (err == -EINTR);
	return err;
}

static int explain(struct dlpc_device *dev, int err, const char *what,
		   const struct dlpc_result *result)
{
	return dlpc_suggest_reset(dev, dlpc_local_explain(dev, err, what, result->message));
}

int dlpc_local_light(struct dlpc_device *dev, bool on)
{
	const struct dlpc_local *local = dev->priv;
	struct dlpc_set_light request = { .on = on };
	int err;

	/* A missing node must not keep the light on. */
	if (local->fd < 0)
		return dlpc_local_set(dev, "light", on ? "1" : "0", 0);
	if (on)
		return dlpc_local_ioctl(dev, DLPC_IOC_LIGHT, &request.result,
					"cannot switch the light on");
	err = ioctl_to_the_end(local, DLPC_IOC_LIGHT, &request.result);
	return err ? explain(dev, err, "cannot put the light out", &request.result) : 0;
}

int dlpc_local_lease(struct dlpc_device *dev, uint64_t timeout_us)
{
	struct dlpc_lease request = { .timeout_ns = timeout_us * NS_PER_US };
	const int err = dlpc_local_ioctl(dev, DLPC_IOC_LEASE, &request.result,
					 "cannot take a lease on the light");

	return err ? err : (int)request.lapsed;
}

int dlpc_local_release(struct dlpc_device *dev)
{
	struct dlpc_lease request = { .flags = DLPC_LEASE_END };
	int err = dlpc_local_light(dev, false);

	if (err)
		return err;
	err = ioctl_to_the_end(dev->priv, DLPC_IOC_LEASE, &request.result);
	return err ? explain(dev, err, "cannot end the lease", &request.result) : 0;
}

int dlpc_local_check_exposure(struct dlpc_device *dev, uint64_t time_us)
{
	struct dlpc_expose request = {
		.time_ns = time_us * NS_PER_US,
		.flags = DLPC_EXPOSE_CHECK,
	};

	return dlpc_local_ioctl(dev, DLPC_IOC_EXPOSE, &request.result, EXPOSE_FAILURE);
}

static void go_dark_if_cancelled(struct dlpc_device *dev, int ended)
{
	int err = dlpc_wait_event(ended, DLPC_NEVER, &dev->cancel);

	/* The first off may reach the driver before the exposure does. */
	while (err) {
		struct dlpc_set_light off = { .on = 0 };

		ioctl_to_the_end(dev->priv, DLPC_IOC_LIGHT, &off.result);
		err = dlpc_wait_event(ended, dlpc_after_ms(OFF_AGAIN_MS), NULL);
	}
}

/*
 * Any signal would end the exposure, and one that was held back could not end
 * the program. So the ioctl gets a thread of its own, and a boot or a single
 * pass is waited out here, where that can be cancelled.
 */
int dlpc_local_expose(struct dlpc_device *dev, uint64_t time_us, uint64_t *lit_us)
{
	struct dlpc_expose request = { .time_ns = time_us * NS_PER_US };
	bool hears;
	int err;

	if (dlpc_local_await_boot(dev) == -ECANCELED || dlpc_check_cancel(&dev->cancel))
		return -ECANCELED;
	/* An older driver has no events, and so does not tell the start. */
	hears = !dlpc_local_hear_exposures(dev, 1);
	err = dlpc_ioctl_in_thread(dev, DLPC_IOC_EXPOSE, &request.result, go_dark_if_cancelled);
	if (hears)
		dlpc_local_own_event(dev, &(struct dlpc_event){}, DLPC_AT_ONCE, NULL);
	*lit_us = (request.lit_ns + NS_PER_US / 2) / NS_PER_US;
	dev->lit.is_bound = request.result.flags & DLPC_RESULT_UPPER_BOUND;
	dev->lit.least_us = dev->lit.is_bound ? 0 : *lit_us;
	dev->lit.most_us = *lit_us;
	if (!err)
		return 0;
	if (!(request.result.flags & DLPC_RESULT_UNKNOWN) && dlpc_check_cancel(&dev->cancel))
		return -ECANCELED;
	return explain(dev, err, request.lit_ns ? "the exposure failed" : EXPOSE_FAILURE,
		       &request.result);
}
