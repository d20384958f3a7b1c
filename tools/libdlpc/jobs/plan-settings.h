/* SPDX-License-Identifier: MIT */
/* Checking and writing the settings of a plan's rows. */
#ifndef LIBDLPC_JOBS_PLAN_SETTINGS_H
#define LIBDLPC_JOBS_PLAN_SETTINGS_H

#include "plan.h"

/**
 * dlpc_plan_check_settings() - Refuse a setting that the device lacks, or that is not for plans
 * @dev: the handle, on which nothing is changed
 * @plan: the plan
 *
 * Return: 0 or a negative errno, with the row named.
 */
int dlpc_plan_check_settings(struct dlpc_device *dev, const struct dlpc_plan *plan);

/**
 * dlpc_plan_try_settings() - Go dark, write each value, and put back what was there
 * @dev: the handle
 * @plan: the plan; if it has no settings, nothing is done
 * @flags: for dlpc_set()
 *
 * Only the controller knows which values it takes.
 *
 * Return: 0 or a negative errno, with the row named.
 */
int dlpc_plan_try_settings(struct dlpc_device *dev, const struct dlpc_plan *plan,
			   unsigned int flags);

/**
 * dlpc_plan_write_settings() - Write what some rows leave the settings at
 * @dev: the handle, whose light is off
 * @plan: the plan
 * @first: the first of the rows
 * @last: the last of them, which a failure names
 * @flags: for dlpc_set()
 *
 * Return: 0, -EIO if a setting gave light all the same, or as dlpc_set().
 */
int dlpc_plan_write_settings(struct dlpc_device *dev, const struct dlpc_plan *plan,
			     unsigned int first, unsigned int last, unsigned int flags);

#endif
