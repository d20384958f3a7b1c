/* SPDX-License-Identifier: MIT */
/* Checks that only read, as a report to paste into a bug. */
#ifndef DLPC_SELFTEST_H
#define DLPC_SELFTEST_H

#include <dlpc/device.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef int dlpc_selftest_fn(const char *section, const struct dlpc_status *item, void *data);

/**
 * dlpc_selftest() - Check a controller and its link, and change nothing
 * @device: the handle
 * @item: called for each line of the report; it returns 0 or a negative number
 * @data: passed to @item
 *
 * The sections are "host"; "device", "settings" and "status", as dlpc_get_info(),
 * dlpc_get_all() and dlpc_get_status() give them; and "checks", whose lines come
 * between the others. A check's value says what was found, and its health is
 * DLPC_HEALTH_FAULT if it failed. Later versions may add sections and checks.
 *
 * A setting that takes a write to select, as a DLPC4422's ports do, has no value.
 *
 * Return: the number of checks that failed, -ECANCELED, or what @item returned.
 */
DLPC_API int dlpc_selftest(struct dlpc_device *device, dlpc_selftest_fn *item, void *data);

#ifdef __cplusplus
}
#endif

#endif
