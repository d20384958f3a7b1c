/* SPDX-License-Identifier: MIT */
/* The parts of dlpc_expose_stored(). */
#ifndef LIBDLPC_JOBS_STORED_H
#define LIBDLPC_JOBS_STORED_H

#include "../base/backend.h"

/**
 * dlpc_timetable_fill() - Turn a job into steps
 * @dev: the handle, which is only asked for the length of its order
 * @table: has its job, and gets the rest. Whatever the result, the caller frees
 *	   its steps and its patterns.
 *
 * Return: 0 or a negative errno.
 */
int dlpc_timetable_fill(struct dlpc_device *dev, struct dlpc_timetable *table);

/**
 * dlpc_timetable_run_here() - Run the steps from this thread, for a LightCrafter
 * @dev: the handle
 * @table: the steps
 *
 * Return: as dlpc_expose_stored().
 */
int dlpc_timetable_run_here(struct dlpc_device *dev, struct dlpc_timetable *table);

#endif
