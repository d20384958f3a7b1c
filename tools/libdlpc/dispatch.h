/* SPDX-License-Identifier: MIT */
/* The forms of the public calls that only the library's own jobs need. */
#ifndef LIBDLPC_DISPATCH_H
#define LIBDLPC_DISPATCH_H

#include "base/backend.h"

/**
 * dlpc_store_for() - As dlpc_load_sequence() or dlpc_show()
 * @dev: the handle
 * @seq: the images
 * @how: NULL for the defaults
 * @stored: receives what was done, or NULL
 * @purpose: which of the two, and for whom
 *
 * Return: as dlpc_show().
 */
int dlpc_store_for(struct dlpc_device *dev, const struct dlpc_sequence *seq,
		   const struct dlpc_store *how, struct dlpc_stored *stored,
		   enum dlpc_purpose purpose);

/**
 * dlpc_get_if_known() - As dlpc_get(), for a walk that goes on past what cannot be read just now
 * @dev: the handle
 * @name: a setting that can be read
 * @flags: its DLPC_SETTING_*
 * @value: receives the text
 *
 * Return: 1, 0 if the value is not known, or a negative errno that ends the walk.
 */
int dlpc_get_if_known(struct dlpc_device *dev, const char *name, unsigned int flags,
		      char value[DLPC_VALUE_SIZE]);

#endif
