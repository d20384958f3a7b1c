/* SPDX-License-Identifier: MIT */
/*
 * Failing the first allocation of a call, then the second, until it has none left to fail. This
 * needs the debug kernel. Each returns whether some calls failed, and all ended as they should.
 */
#ifndef TESTS_STARVE_H
#define TESTS_STARVE_H

#include <linux/dlpc.h>
#include <stdbool.h>

/* For an ioctl, which leaves its result there. Copies from and to user space fail in turn too. */
bool starve_ioctl(int (*run)(void), const struct dlpc_result *result);

/*
 * For a driver that is unbound, and is left so. Nearly all of probe's allocations are for sysfs
 * files, so after the first fifty only a soak run tries each, and other runs go on by stride.
 */
bool starve_probe(int (*bind)(void), int (*unbind)(void), unsigned int stride);

#endif
