/* SPDX-License-Identifier: MIT */
/* Storing, showing and playing patterns. */
#ifndef LIBDLPC_LIGHTCRAFTER_PATTERNS_OPS_H
#define LIBDLPC_LIGHTCRAFTER_PATTERNS_OPS_H

#include "../sharing/module.h"

/* The members of &struct dlpc_ops, which describes them. */
int dlpc_lc_check_led(struct dlpc_device *dev, bool patterns);
int dlpc_lc_store(struct dlpc_device *dev, const struct dlpc_sequence *images,
		  const struct dlpc_store *how, struct dlpc_stored *stored,
		  enum dlpc_purpose purpose);
/* The part of that for a static image. */
int dlpc_lc_show(struct dlpc_device *dev, const struct dlpc_sequence *images,
		 const struct dlpc_store *how, struct dlpc_stored *stored,
		 enum dlpc_purpose purpose);
int dlpc_lc_action(struct dlpc_device *dev, enum dlpc_action action);
int dlpc_lc_timing(struct dlpc_device *dev, const struct dlpc_timing *timing);

#endif
