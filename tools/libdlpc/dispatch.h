/* SPDX-License-Identifier: MIT */
/* The forms of the public calls that only the library's own jobs need. */
#ifndef LIBDLPC_DISPATCH_H
#define LIBDLPC_DISPATCH_H

#include "base/backend.h"

/**
 * dlpc_show_for() - As dlpc_show(), with a purpose
 * @dev: the handle
 * @seq: holds just the image
 * @how: NULL for the defaults
 * @stored: receives what was done, or NULL
 * @purpose: decides what the user is told
 *
 * Return: as dlpc_show().
 */
int dlpc_show_for(struct dlpc_device *dev, const struct dlpc_sequence *seq,
		  const struct dlpc_store *how, struct dlpc_stored *stored,
		  enum dlpc_show_purpose purpose);

#endif
