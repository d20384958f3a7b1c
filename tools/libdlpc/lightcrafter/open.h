/* SPDX-License-Identifier: MIT */
/* The LightCrafter back end, as the rest of the library sees it. */
#ifndef LIBDLPC_LIGHTCRAFTER_OPEN_H
#define LIBDLPC_LIGHTCRAFTER_OPEN_H

#include "../base/backend.h"
#include "wire/link.h"

/**
 * dlpc_lc_open() - Connect to a LightCrafter
 * @dev: the handle to fill in; after a failure it holds nothing to release
 * @where: what follows LC_SCHEME
 *
 * Return: as dlpc_open().
 */
int dlpc_lc_open(struct dlpc_device *dev, const char *where);

#endif
