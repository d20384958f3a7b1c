// SPDX-License-Identifier: MIT
/* The light's calls in the program itself, which passes them on to its guard. */
#include <errno.h>
#include <unistd.h>

#include "guard.h"
#include "light.h"

/* Below this, the link's delay and the picture's refresh are most of the time. */
#define SHORTEST_EXPOSURE_US 10000U
/* The time-outs that a guard may need to yield, connect, read, light and go dark. */
#define GUARD_TIMEOUTS 10
/* Starting takes no answer from the module, so its time-out does not apply. */
#define START_TIMEOUT_MS 30000

static void drop_guard(struct lc_module *module)
{
	dlpc_lc_hang_up(module);
	if (module->link.guard >= 0)
		close(module->link.guard);
	module->link.guard = -1;
}

static bool send_order(const struct lc_module *module, enum lc_order_kind kind, int64_t time_us)
{
	const struct lc_order order = { .kind = kind, .time_us = time_us };

	if (module->link.guard < 0)
		return false;
	return send(module->link.guard, &order, sizeof(order), MSG_NOSIGNAL | MSG_DONTWAIT) > 0;
}

/* Passes @cancel on. Return: false if the guard has died, or stays silent for too long. */
static bool await_report(const struct lc_module *module, int64_t wait_ms,
			 const struct dlpc_cancel *cancel, struct lc_report *report)
{
	const int64_t give_up = dlpc_after_ms(wait_ms);
	int err = dlpc_wait_fd(module->link.guard, POLLIN, give_up, cancel);

	if (err == -ECANCELED) {
		send_order(module, LC_ORDER_CANCEL, 0);
		err = dlpc_wait_fd(module->link.guard, POLLIN, give_up, NULL);
	}
	return !err && recv(module->link.guard, report, sizeof(*report), 0) == sizeof(*report);
}

/* A guard that has died has hung up, which ends a wait for no event. */
static bool has_guard(const struct lc_module *module)
{
	return module->link.guard >= 0 && module->owner == getpid() &&
	       dlpc_wait_fd(module->link.guard, 0, DLPC_AT_ONCE, NULL);
}

/* A guard that somebody has killed is replaced, and so is one that came with a fork. */
static int need_guard(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;
	struct lc_report report;
	int fd;

	if (has_guard(module))
		return 0;
	drop_guard(module);
	fd = dlpc_lc_guard_spawn(dev);
	if (fd < 0)
		return fd;
	module->link.guard = fd;
	module->owner = getpid();
	if (await_report(module, START_TIMEOUT_MS, NULL, &report) &&
	    (!dev->leased || send_order(module, LC_ORDER_LEASE, module->deadline_us)))
		return 0;
	drop_guard(module);
	return dlpc_fail(-ECHILD, "the guard did not start; is there a limit on processes?");
}

/* The guard has acted on the deadline, and would not act again. */
static int check_lease(struct dlpc_device *dev)
{
	const struct lc_module *module = dev->priv;

	if (!dev->leased)
		return 0;
	if (module->deadline_us && dlpc_now_us() >= module->deadline_us)
		return dlpc_fail(-ETIME, "the lease has run out; renew it first");
	return need_guard(dev);
}

int dlpc_lc_light(struct dlpc_device *dev, bool on)
{
	int err;

	if (!on) {
		err = dlpc_lc_light_off(dev, NULL);
		dlpc_lc_warn_unshared(dev, "no other program can switch the light on again");
		return dlpc_lc_failed(dev, err, "put the light out");
	}
	err = check_lease(dev);
	if (!err)
		err = dlpc_lc_light_on(dev);
	return dlpc_lc_failed(dev, err, "switch the light on");
}

static int lease(struct dlpc_device *dev, uint64_t timeout_us)
{
	struct lc_module *module = dev->priv;
	int err = need_guard(dev);
	const int64_t deadline_us = timeout_us ? dlpc_now_us() + (int64_t)timeout_us : 0;
	bool missed;

	if (err)
		return err;
	if (!send_order(module, LC_ORDER_LEASE, deadline_us))
		return dlpc_fail(-EBUSY, "the guard takes no orders");
	missed = dev->leased && module->deadline_us && dlpc_now_us() >= module->deadline_us;
	module->deadline_us = deadline_us;
	dlpc_lc_set_lock(&module->record, LC_LOCK_LEASE, true);
	/* As after every command from now on, the connection is left free for the guard. */
	if (!module->loading)
		dlpc_lc_hang_up(module);
	if (!missed)
		return 0;
	/* The renewal may have reached the guard before it noticed the deadline. */
	err = dlpc_lc_light_off(dev, NULL);
	return err ? err : 1;
}

int dlpc_lc_lease(struct dlpc_device *dev, uint64_t timeout_us)
{
	const int ret = lease(dev, timeout_us);

	return ret < 0 ? dlpc_lc_failed(dev, ret, "take a lease on the light") : ret;
}

int dlpc_lc_release(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;
	const int err = dlpc_lc_light(dev, false);

	if (err)
		return err;
	send_order(module, LC_ORDER_RELEASE, 0);
	dlpc_lc_set_lock(&module->record, LC_LOCK_LEASE, false);
	return 0;
}

int dlpc_lc_check_exposure(struct dlpc_device *dev, uint64_t time_us)
{
	if (time_us >= SHORTEST_EXPOSURE_US)
		return 0;
	return dlpc_fail(-ERANGE,
			 "%s: the host times an exposure, which takes %ums at least; the module times shorter ones with %s",
			 dev->name, SHORTEST_EXPOSURE_US / 1000,
			 dlpc_term("dlpc_set_timing() and dlpc_play_once()"));
}

static int expose(struct dlpc_device *dev, uint64_t time_us, uint64_t *lit_us)
{
	struct lc_module *module = dev->priv;
	const int64_t wait_ms = (int64_t)time_us / 1000 +
				GUARD_TIMEOUTS * (int64_t)module->link.timeout_ms;
	struct lc_report report;
	int err;

	err = check_lease(dev);
	if (err)
		return err;
	err = need_guard(dev);
	if (err)
		return err;

	dlpc_lc_hang_up(module);
	if (send_order(module, LC_ORDER_EXPOSE, (int64_t)time_us) &&
	    await_report(module, wait_ms, &dev->cancel, &report)) {
		*lit_us = report.lit_us;
		if (report.err == -ECANCELED)
			dlpc_cancel_take(&dev->cancel);
		return report.err ? dlpc_fail(report.err, "%s", report.message) : 0;
	}
	drop_guard(module);
	err = dlpc_lc_light_off(dev, NULL);
	return err ? err : dlpc_fail(-ECHILD, "the guard was lost; the light is out");
}

int dlpc_lc_expose(struct dlpc_device *dev, uint64_t time_us, uint64_t *lit_us)
{
	return dlpc_lc_failed(dev, expose(dev, time_us, lit_us), "make the exposure");
}

/* If the light cannot be put out here, the guard sees the socket close and goes on trying. */
void dlpc_lc_guard_dismiss(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;

	if (module->link.guard >= 0 && module->owner != getpid()) {
		/* A forked worker's copy: the lease and the connection stay its parent's. */
		close(module->link.guard);
		module->link.guard = -1;
		return;
	}
	if (dev->leased)
		dlpc_lc_release(dev);
	drop_guard(module);
}
