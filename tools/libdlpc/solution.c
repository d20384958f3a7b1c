// SPDX-License-Identifier: MIT
/* Solutions on a controller that knows them by name. */
#include "base/backend.h"

int dlpc_solution_list(struct dlpc_device *device, dlpc_solution_fn *solution, void *data)
{
	if (!device->ops->solutions)
		return dlpc_lacks(device, "list its solutions");
	return device->ops->solutions(device, solution, data);
}

static int by_name(struct dlpc_device *dev, enum dlpc_solution_op op, const char *name,
		   const char *what)
{
	if (!dev->ops->solution)
		return dlpc_lacks(dev, what);
	return dev->ops->solution(dev, op, name);
}

int dlpc_solution_load(struct dlpc_device *device, const char *name)
{
	return by_name(device, DLPC_SOLUTION_OP_LOAD, name, "find a solution by its name");
}

int dlpc_solution_save(struct dlpc_device *device, const char *name)
{
	return by_name(device, DLPC_SOLUTION_OP_SAVE, name, "save a solution");
}

int dlpc_solution_delete(struct dlpc_device *device, const char *name)
{
	return by_name(device, DLPC_SOLUTION_OP_DELETE, name, "delete a solution");
}

int dlpc_solution_set_default(struct dlpc_device *device, const char *name)
{
	return by_name(device, DLPC_SOLUTION_OP_DEFAULT, name, "change its default solution");
}
