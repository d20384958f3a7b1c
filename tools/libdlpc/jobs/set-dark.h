/* SPDX-License-Identifier: MIT */
/* Changing settings while the light is off, so that it stays off. */
#ifndef LIBDLPC_JOBS_SET_DARK_H
#define LIBDLPC_JOBS_SET_DARK_H

#include "../base/backend.h"

/**
 * dlpc_set_in_the_dark() - As dlpc_set(), but what would give light waits for dlpc_light_on()
 * @dev: the handle, whose light is off
 * @name: a saved setting
 * @value: the text
 * @flags: as for dlpc_set()
 *
 * What a chip takes only while it shows a picture is left out, with a warning.
 *
 * Return: as dlpc_set().
 */
int dlpc_set_in_the_dark(struct dlpc_device *dev, const char *name, const char *value,
			 unsigned int flags);

/**
 * dlpc_check_gives_no_light() - Refuse a plan's setting that is a way to switch the light on
 * @name: the setting
 * @value: the text
 *
 * Return: 0 or -EINVAL.
 */
int dlpc_check_gives_no_light(const char *name, const char *value);

#endif
