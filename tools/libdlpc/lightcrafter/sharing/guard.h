/* SPDX-License-Identifier: MIT */
/*
 * The guard: a process that does for a LightCrafter what the kernel does for
 * the other controllers. It times exposures, and puts the light out when its
 * owner dies or lets a deadline pass. Each handle has one at most.
 */
#ifndef LIBDLPC_LIGHTCRAFTER_GUARD_H
#define LIBDLPC_LIGHTCRAFTER_GUARD_H

#include "module.h"

/**
 * enum lc_order_kind - What an owner tells its guard
 * @LC_ORDER_LEASE: the lease is taken or renewed
 * @LC_ORDER_RELEASE: the light is out, and the lease over
 * @LC_ORDER_EXPOSE: make an exposure, and report on it
 * @LC_ORDER_CANCEL: end the exposure now, if it still runs
 *
 * A message of one byte comes from the link, and brings the owner's new socket.
 */
enum lc_order_kind {
	LC_ORDER_LEASE,
	LC_ORDER_RELEASE,
	LC_ORDER_EXPOSE,
	LC_ORDER_CANCEL,
};

/**
 * struct lc_order - A message to the guard
 * @kind: which
 * @time_us: the lease's deadline on the monotonic clock, or 0; the exposure's length
 */
struct lc_order {
	enum lc_order_kind kind;
	int64_t time_us;
};

/**
 * struct lc_report - A message from the guard: that it is ready, or how an exposure went
 * @err: 0 or a negative errno
 * @lit_us: how long the light was on
 * @message: goes with @err
 */
struct lc_report {
	int err;
	int64_t lit_us;
	char message[512];
};

/**
 * dlpc_lc_guard_spawn() - Start a guard that is no child of the caller's
 * @dev: the handle, with no connection open
 *
 * Return: the socket on which it reports and takes orders, or a negative errno.
 */
int dlpc_lc_guard_spawn(struct dlpc_device *dev);

/**
 * dlpc_lc_guard_run() - Be the guard, until the owner is gone and the light is out
 * @dev: this process's copy of the handle
 * @control: the socket to the owner
 * @owner: a pidfd of the owner, or -1
 */
void dlpc_lc_guard_run(struct dlpc_device *dev, int control, int owner);

/**
 * dlpc_lc_guard_dismiss() - End the lease and the guard of a handle that is being closed
 * @dev: the handle
 */
void dlpc_lc_guard_dismiss(struct dlpc_device *dev);

/* The members of &struct dlpc_ops, which describes them. */
int dlpc_lc_light(struct dlpc_device *dev, bool on);
int dlpc_lc_lease(struct dlpc_device *dev, uint64_t timeout_us);
int dlpc_lc_release(struct dlpc_device *dev);
int dlpc_lc_check_exposure(struct dlpc_device *dev, uint64_t time_us);
int dlpc_lc_expose(struct dlpc_device *dev, uint64_t time_us, uint64_t *lit_us);

#endif
