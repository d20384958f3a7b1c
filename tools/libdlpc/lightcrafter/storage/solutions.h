/* SPDX-License-Identifier: MIT */
/* The solutions in a LightCrafter's flash. */
#ifndef LIBDLPC_LIGHTCRAFTER_STORAGE_SOLUTIONS_H
#define LIBDLPC_LIGHTCRAFTER_STORAGE_SOLUTIONS_H

#include "../sharing/module.h"

/* The members of &struct dlpc_ops, which describes them. */
int dlpc_lc_solutions(struct dlpc_device *dev, dlpc_solution_fn *solution, void *data);
int dlpc_lc_solution(struct dlpc_device *dev, enum dlpc_solution_op op, const char *name);

#endif
