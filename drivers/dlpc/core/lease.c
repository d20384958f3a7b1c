// SPDX-License-Identifier: GPL-2.0-only
/* An open file's lease on the light, and the ioctls that go by it. */
#include "../compat.h"
#include "internal.h"

static enum hrtimer_restart dlpc_lease_lapse(struct hrtimer *timer)
{
	struct dlpc_client *client = container_of(timer, struct dlpc_client, deadline);

	WRITE_ONCE(client->lapsed, true);
	/* Pairs with dlpc_lease_check(). */
	smp_wmb();
	dlpc_light_cut(client->dlpc);
	return HRTIMER_NORESTART;
}

static void dlpc_lease_hold(struct dlpc_client *client, bool leased)
{
	struct dlpc_light *light = &client->dlpc->light;

	spin_lock_irq(&light->lock);
	light->leases += leased - client->leased;
	client->leased = leased;
	spin_unlock_irq(&light->lock);
}

void dlpc_lease_init(struct dlpc_client *client)
{
	mutex_init(&client->lock);
	hrtimer_setup(&client->deadline, dlpc_lease_lapse, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
}

/* As a rule it is dark by the time that the parent of a dead process hears of it. */
void dlpc_lease_close(struct dlpc_client *client)
{
	hrtimer_cancel(&client->deadline);
	if (client->leased) {
		dlpc_light_follow(client->dlpc, dlpc_light_cut(client->dlpc));
		dlpc_lease_hold(client, false);
	}
	mutex_destroy(&client->lock);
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
	ret = dlpc_light_check(client->dlpc, res);
	if (ret)
		return ret;

	mutex_lock(&client->lock);
	hrtimer_cancel(&client->deadline);
	lease->lapsed = client->lapsed;
	WRITE_ONCE(client->lapsed, false);
	dlpc_lease_hold(client, !end);
	if (lease->timeout_ns)
		hrtimer_start(&client->deadline, ns_to_ktime(lease->timeout_ns), HRTIMER_MODE_REL);
	mutex_unlock(&client->lock);
	res->done = 1;
	return 0;
}

/* No deadline would end light that is switched on after a lapse. A later lapse moves @asked. */
static int dlpc_lease_check(struct dlpc_client *client, u32 *asked, struct dlpc_result *res)
{
	*asked = READ_ONCE(client->dlpc->light.asked);
	/* Pairs with dlpc_lease_lapse(). */
	smp_rmb();
	if (READ_ONCE(client->lapsed))
		return dlpc_fail(res, -ETIME, "the lease has run out; renew it first");
	return 0;
}

int dlpc_ioctl_light(struct dlpc_client *client, union dlpc_request *req)
{
	struct dlpc_result *res = &req->result;
	u32 asked;
	int ret;

	if (req->light.reserved)
		return dlpc_fail_reserved(res);
	if (req->light.on > 1)
		return dlpc_fail(res, -EINVAL, "the light takes 0 or 1, not %u", req->light.on);

	if (req->light.on) {
		ret = dlpc_lease_check(client, &asked, res);
		if (ret)
			return ret;
		ret = dlpc_light_on(client->dlpc, asked, res);
	} else {
		ret = dlpc_light_off(client->dlpc, res);
	}
	res->done = !ret;
	return ret;
}

int dlpc_ioctl_expose(struct dlpc_client *client, union dlpc_request *req)
{
	u32 asked;
	int ret;

	req->expose.lit_ns = 0;
	ret = dlpc_lease_check(client, &asked, &req->result);
	if (ret)
		return ret;
	return dlpc_expose(client->dlpc, asked, &req->expose);
}
