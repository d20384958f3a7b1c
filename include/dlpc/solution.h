/* SPDX-License-Identifier: MIT */
/* Solutions: whole configurations that a controller keeps in its flash. */
#ifndef DLPC_SOLUTION_H
#define DLPC_SOLUTION_H

#include <stdbool.h>

#include <dlpc/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Reset the whole system as part of loading the solution. */
#define DLPC_SOLUTION_FULL_RESET 0x1U

/**
 * struct dlpc_solution_entry - One stored solution
 * @name: what it is called
 * @offset: where it starts in a DLPC200's user flash; 0 on a LightCrafter
 * @is_default: it is known to be the one that is loaded at power-up
 */
struct dlpc_solution_entry {
	const char *name;
	uint32_t offset;
	bool is_default;
};

typedef int dlpc_solution_fn(const struct dlpc_solution_entry *solution, void *data);

/**
 * dlpc_solution_list() - Walk the solutions of a controller that knows them
 * @device: the handle
 * @solution: called for each
 * @data: passed to @solution
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_solution_list(struct dlpc_device *device, dlpc_solution_fn *solution, void *data);

/**
 * dlpc_solution_load() - Load a solution that the controller knows by name
 * @device: the handle
 * @name: the solution
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_solution_load(struct dlpc_device *device, const char *name);

/**
 * dlpc_solution_save() - Store the present configuration as a solution
 * @device: the handle
 * @name: what to call it
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_solution_save(struct dlpc_device *device, const char *name);

/**
 * dlpc_solution_delete() - Delete a solution
 * @device: the handle
 * @name: the solution
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_solution_delete(struct dlpc_device *device, const char *name);

/**
 * dlpc_solution_set_default() - Choose the solution that is loaded at power-up
 * @device: the handle
 * @name: the solution
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_solution_set_default(struct dlpc_device *device, const char *name);

/**
 * dlpc_solution_load_at() - Load a solution from a DLPC200's user flash
 * @device: the handle
 * @offset: its start address
 * @flags: 0 or DLPC_SOLUTION_FULL_RESET
 *
 * Return: 0 or a negative errno.
 */
DLPC_API int dlpc_solution_load_at(struct dlpc_device *device, uint32_t offset, unsigned int flags);

/**
 * dlpc_solution_map_list() - Walk the solutions in the map of a flash image
 * @path: the XML file that LightCommander writes beside the image
 * @solution: called for each, once the whole file has been checked
 * @data: passed to @solution
 *
 * Return: 0, -EBADMSG for a bad file, or another negative errno.
 */
DLPC_API int dlpc_solution_map_list(const char *path, dlpc_solution_fn *solution, void *data);

/**
 * dlpc_solution_map_find() - Look a solution up in the map of a flash image
 * @path: as for dlpc_solution_map_list()
 * @name: the solution; letter case counts only where it tells two apart
 * @offset: receives its start address
 *
 * Return: 0, -ENOENT, -ENOTUNIQ, or as dlpc_solution_map_list().
 */
DLPC_API int dlpc_solution_map_find(const char *path, const char *name, uint32_t *offset);

#ifdef __cplusplus
}
#endif

#endif
