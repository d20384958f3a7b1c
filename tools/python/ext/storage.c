// SPDX-License-Identifier: MIT
/* What a controller keeps in flash: solutions, files and firmware. */
#include "ext.h"

static int on_solution(const struct dlpc_solution_entry *solution, void *data)
{
	return call_collect(data, "(O&IO)", from_text, solution->name, solution->offset,
			    solution->is_default ? Py_True : Py_False);
}

WALK(solution_list, dlpc_solution_list, on_solution)

static PyObject *py_solution_map_list(PyObject *module, PyObject *args)
{
	struct call call = {};
	const char *path;

	if (!PyArg_ParseTuple(args, "y", &path) || !call_begin_list(&call))
		return NULL;
	return call_end_list(&call, dlpc_solution_map_list(path, on_solution, &call));
}

static PyObject *py_solution_map_find(PyObject *module, PyObject *args)
{
	struct call call = {};
	const char *path, *name;
	uint32_t offset;
	int err;

	if (!PyArg_ParseTuple(args, "yy", &path, &name) || !call_begin(&call))
		return NULL;
	err = dlpc_solution_map_find(path, name, &offset);
	return call_end(&call, err) ? PyLong_FromUnsignedLong(offset) : NULL;
}

static PyObject *py_solution_load_at(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	unsigned int offset, flags;

	if (!BEGIN(&call, args, "O&O&", to_uint, &offset, to_uint, &flags))
		return NULL;
	return call_end_none(&call, dlpc_solution_load_at(call.handle->device, offset, flags));
}

static PyObject *with_name(PyObject *args,
			   int (*action)(struct dlpc_device *device, const char *name))
{
	struct call call = { .flags = CALL_DEVICE };
	const char *name;

	if (!BEGIN(&call, args, "y|OO", &name, &call.confirm, &call.progress))
		return NULL;
	return call_end_none(&call, action(call.handle->device, name));
}

/* A function of the library that takes the name of a solution or a file. */
#define WITH_NAME(name)                                              \
	static PyObject *py_##name(PyObject *module, PyObject *args) \
	{                                                            \
		return with_name(args, dlpc_##name);                 \
	}

WITH_NAME(solution_load)
WITH_NAME(solution_save)
WITH_NAME(solution_delete)
WITH_NAME(solution_set_default)
WITH_NAME(edid_write)
WITH_NAME(lightcrafter_install)

static PyObject *py_flash_erase(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	unsigned int offset, size;

	if (!BEGIN(&call, args, "O&O&OO", to_uint, &offset, to_uint, &size, &call.confirm,
		   &call.progress))
		return NULL;
	return call_end_none(&call, dlpc_flash_erase(call.handle->device, offset, size));
}

static PyObject *py_flash_write(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	unsigned int offset, flags;
	const char *path;
	uint16_t crc;
	int err;

	if (!BEGIN(&call, args, "yO&O&OO", &path, to_uint, &offset, to_uint, &flags, &call.confirm,
		   &call.progress))
		return NULL;
	err = dlpc_flash_write(call.handle->device, path, offset, flags, &crc);
	return call_end(&call, err) ? PyLong_FromLong(crc) : NULL;
}

static PyObject *py_firmware_write(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	const char *path;
	uint16_t crc;
	int err;

	if (!BEGIN(&call, args, "yOO", &path, &call.confirm, &call.progress))
		return NULL;
	err = dlpc_firmware_write(call.handle->device, path, &crc);
	return call_end(&call, err) ? PyLong_FromLong(crc) : NULL;
}

static PyObject *py_check_package(PyObject *module, PyObject *args)
{
	struct call call = {};
	const char *path;

	if (!PyArg_ParseTuple(args, "y", &path) || !call_begin_list(&call))
		return NULL;
	return call_end_list(&call, dlpc_lightcrafter_check_package(path, on_value, &call));
}

PyMethodDef storage_functions[] = {
	FUNCTION(solution_list),    FUNCTION(solution_map_list),    FUNCTION(solution_map_find),
	FUNCTION(solution_load_at), FUNCTION(solution_load),	    FUNCTION(solution_save),
	FUNCTION(solution_delete),  FUNCTION(solution_set_default), FUNCTION(edid_write),
	FUNCTION(flash_erase),	    FUNCTION(flash_write),	    FUNCTION(firmware_write),
	FUNCTION(check_package),    FUNCTION(lightcrafter_install), {},
};
