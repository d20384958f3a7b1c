/* SPDX-License-Identifier: MIT */
/* The light: the switch, the latch, leases and exposures. */
#ifndef LIBDLPC_LIGHTCRAFTER_LIGHT_H
#define LIBDLPC_LIGHTCRAFTER_LIGHT_H

#include "module.h"

/**
 * dlpc_lc_read_currents() - Read the currents that the LEDs have when the light is on
 * @dev: the handle
 * @currents: receives the module's, or while the light is off those to bring back
 *
 * Return: 1 if the light was switched off, 0 if not, or a negative errno.
 */
int dlpc_lc_read_currents(struct dlpc_device *dev, struct lc_currents *currents);

/**
 * dlpc_lc_set_current() - Give an LED its current, now or when the light comes back
 * @dev: the handle
 * @led: 0 to 2
 * @current: 0 to LC_CURRENT_MAX
 *
 * Return: as dlpc_lc_read_currents().
 */
int dlpc_lc_set_current(struct dlpc_device *dev, unsigned int led, unsigned int current);

/**
 * dlpc_lc_light_off() - Put the light out, ahead of other programs, waiting for one time-out
 * @dev: the handle
 *
 * Return: 0 once the module has reported no current, or a negative errno.
 */
int dlpc_lc_light_off(struct dlpc_device *dev);

/**
 * dlpc_lc_inhibit() - Set or clear the latch
 * @dev: the handle
 * @inhibited: true to set it
 *
 * Return: as dlpc_light_inhibit() or dlpc_light_allow().
 */
int dlpc_lc_inhibit(struct dlpc_device *dev, bool inhibited);

/**
 * dlpc_lc_advise_current() - Say what to do if a request for light found no current
 * @err: the request's result
 *
 * Return: @err.
 */
int dlpc_lc_advise_current(int err);

/**
 * dlpc_lc_in_the_dark() - Do something that would flash a wrong picture, with the light out
 * @dev: the handle
 * @work: does it; if that fails, the light stays out
 * @data: passed to @work
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_in_the_dark(struct dlpc_device *dev, int (*work)(struct dlpc_device *dev, void *data),
			void *data);

/* The members of &struct dlpc_ops, which describes them. */
int dlpc_lc_light(struct dlpc_device *dev, bool on);
int dlpc_lc_lease(struct dlpc_device *dev, uint64_t timeout_us);
int dlpc_lc_release(struct dlpc_device *dev);
int dlpc_lc_check_exposure(struct dlpc_device *dev, uint64_t time_us);
int dlpc_lc_begin_job(struct dlpc_device *dev);
int dlpc_lc_expose(struct dlpc_device *dev, uint64_t time_us, uint64_t *lit_us);

#endif
