/* SPDX-License-Identifier: MIT */
/* The light's switch. A module has none, so its LED currents are set to 0 and put back. */
#ifndef LIBDLPC_LIGHTCRAFTER_LIGHT_H
#define LIBDLPC_LIGHTCRAFTER_LIGHT_H

#include "module.h"

/**
 * dlpc_lc_has_current() - Tell whether any LED would shine
 * @currents: those of the three
 *
 * Return: true if so.
 */
bool dlpc_lc_has_current(const struct lc_currents *currents);

/**
 * dlpc_lc_read_currents() - Read the currents that the LEDs have when the light is on
 * @dev: the handle
 * @currents: receives the module's, or while the light is off those to bring back
 *
 * Return: 1 if the light was switched off, 0 if not, or a negative errno.
 */
int dlpc_lc_read_currents(struct dlpc_device *dev, struct lc_currents *currents);

/**
 * dlpc_lc_write_currents() - Give the LEDs currents, which ends the light's being off
 * @dev: the handle
 * @currents: theirs
 *
 * Return: 0 or a negative errno.
 */
int dlpc_lc_write_currents(struct dlpc_device *dev, const struct lc_currents *currents);

/**
 * dlpc_lc_defer_currents() - Set the currents to bring back, while the light is off
 * @dev: the handle
 * @currents: the LEDs'
 */
void dlpc_lc_defer_currents(struct dlpc_device *dev, const struct lc_currents *currents);

/**
 * dlpc_lc_light_off() - Put the light out, ahead of other programs, trying for one time-out
 * @dev: the handle
 * @lit: the currents that the module is known to have, which saves a command; or NULL
 *
 * Return: 0 once the module has reported no current, or a negative errno.
 */
int dlpc_lc_light_off(struct dlpc_device *dev, const struct lc_currents *lit);

/**
 * dlpc_lc_light_on() - Bring the currents back
 * @dev: the handle
 *
 * Return: 0, -ENODATA if none are known, or another negative errno.
 */
int dlpc_lc_light_on(struct dlpc_device *dev);

/**
 * dlpc_lc_nothing_to_light() - Refuse to switch on LEDs that have no current to go back to
 *
 * Return: -ENODATA.
 */
int dlpc_lc_nothing_to_light(void);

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

#endif
