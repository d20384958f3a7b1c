// SPDX-License-Identifier: GPL-2.0-only
/* An open file's lease on the light, and the ioctls DLPC_IOC_LEASE and DLPC_IOC_LIGHT. */
#include "internal.h"

/*
 * Takes, renews or ends the file's lease, and returns whether the previous one had run out.
 * A @timeout_ns of 0 sets no deadline.
 */
static bool dlpc_lease_replace(struct dlpc_client *client, bool leased, u64 timeout_ns)
{
	struct dlpc_light *light = &client->dlpc->light;
	bool lapsed;

	spin_lock_irq(&light->lock);
	__dlpc_light_expire(light);
	lapsed = client->lapsed;
	client->lapsed = false;
	light->leases += leased - client->leased;
	client->leased = leased;

	if (!RB_EMPTY_NODE(&client->deadline.node))
		timerqueue_del(&light->deadlines, &client->deadline);
	if (timeout_ns) {
		client->deadline.expires = ktime_add_ns(ktime_get(), timeout_ns);
		timerqueue_add(&light->deadlines, &client->deadline);
		__dlpc_light_expire(light);
		wake_up_all(&light->wait);
	}
	spin_unlock_irq(&light->lock);
	return lapsed;
}

void dlpc_lease_init(struct dlpc_client *client)
{
	timerqueue_init(&client->deadline);
}

/*
 * Closing a file that holds a lease cuts the light. This waits briefly for that, so it is
 * normally dark by the time that wait() returns in the parent of a process that died.
 */
void dlpc_lease_close(struct dlpc_client *client)
{
	if (!client->leased)
		return;
	dlpc_light_cut(client->dlpc, "the holder of a lease ended");
	dlpc_lease_replace(client, false, 0);
	dlpc_dark_follow(client->dlpc);
}

int dlpc_ioctl_lease(struct dlpc_client *client, union dlpc_request *req)
{
	struct dlpc_lease *lease = &req->lease;
	const bool end = lease->flags & DLPC_LEASE_END;
	struct dlpc_result *res = &req->result;
	int ret;

	lease->lapsed = 0;
	if (lease->flags & ~DLPC_LEASE_END)
		return dlpc_fail_reserved(res);
	if (end && lease->timeout_ns)
		return dlpc_fail(res, -EINVAL, "a lease that ends takes no time-out");
	if (lease->timeout_ns > DLPC_LIGHT_MAX_NS)
		return dlpc_fail(res, -ERANGE, "a lease's time-out is at most 24 hours");
	ret = dlpc_check_bound(client->dlpc, res);
	if (ret)
		return ret;

	lease->lapsed = dlpc_lease_replace(client, !end, lease->timeout_ns);
	res->done = 1;
	return 0;
}

int dlpc_ioctl_light(struct dlpc_client *client, union dlpc_request *req)
{
	struct dlpc_result *res = &req->result;
	int ret;

	if (req->light.reserved)
		return dlpc_fail_reserved(res);
	if (req->light.on > 1)
		return dlpc_fail(res, -EINVAL, "the light takes 0 or 1, not %u", req->light.on);

	if (req->light.on)
		ret = dlpc_light_on(client->dlpc, client, res);
	else
		ret = dlpc_light_off(client->dlpc, res);
	res->done = !ret;
	return ret;
}
