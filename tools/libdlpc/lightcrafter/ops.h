/* SPDX-License-Identifier: MIT */
#ifndef LIBDLPC_LIGHTCRAFTER_OPS_H
#define LIBDLPC_LIGHTCRAFTER_OPS_H

#include "module.h"

/* The members of &struct dlpc_ops, which describes them. */
int dlpc_lc_settings(struct dlpc_device *dev, dlpc_setting_fn *setting, void *data);
int dlpc_lc_get(struct dlpc_device *dev, const char *name, char *value);
int dlpc_lc_set(struct dlpc_device *dev, const char *name, const char *value, unsigned int flags);
int dlpc_lc_load(struct dlpc_device *dev, const struct dlpc_sequence *images,
		 const struct dlpc_store *how, struct dlpc_stored *stored);
int dlpc_lc_show(struct dlpc_device *dev, const struct dlpc_sequence *images,
		 const struct dlpc_store *how, struct dlpc_stored *stored);
int dlpc_lc_action(struct dlpc_device *dev, enum dlpc_action action);
int dlpc_lc_timing(struct dlpc_device *dev, const struct dlpc_timing *timing);
int dlpc_lc_solutions(struct dlpc_device *dev, dlpc_solution_fn *solution, void *data);
int dlpc_lc_solution(struct dlpc_device *dev, enum dlpc_solution_op op, const char *name);

#endif
