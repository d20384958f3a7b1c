/* SPDX-License-Identifier: MIT */
/* Noticing that the controller has restarted in the middle of a job, and lost its settings. */
#ifndef LIBDLPC_JOBS_RESTARTS_H
#define LIBDLPC_JOBS_RESTARTS_H

#include "../base/backend.h"

#define DLPC_RESTARTED "the controller restarted and lost its settings"

/**
 * dlpc_count_restarts() - Read how often the controller has restarted by itself
 * @dev: the handle
 * @count: receives the count; 0 from a driver that keeps none
 *
 * Return: as dlpc_get().
 */
int dlpc_count_restarts(struct dlpc_device *dev, unsigned long *count);

/**
 * dlpc_has_restarted() - Tell whether the controller has restarted since it was counted
 * @dev: the handle
 * @before: from dlpc_count_restarts()
 *
 * Return: 1, 0 or a negative errno.
 */
int dlpc_has_restarted(struct dlpc_device *dev, unsigned long before);

#endif
