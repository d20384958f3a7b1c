// SPDX-License-Identifier: MIT
/* <dlpc/settings.h> */
#include "ext.h"

static int on_setting(const char *name, unsigned int flags, void *data)
{
	return call_collect(data, "(O&I)", from_text, name, flags);
}

static PyObject *py_list_settings(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };

	if (!PyArg_ParseTuple(args, "O&", to_handle, &call.handle) || !call_begin_list(&call))
		return NULL;
	return call_end_list(&call, dlpc_list_settings(call.handle->device, on_setting, &call));
}

static int on_setting_value(const char *name, const char *value, unsigned int flags, void *data)
{
	return flags & DLPC_SETTING_READ ? on_value(name, value, data) : 0;
}

static PyObject *py_get_all(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };

	if (!PyArg_ParseTuple(args, "O&", to_handle, &call.handle) || !call_begin_list(&call))
		return NULL;
	return call_end_list(&call, dlpc_get_all(call.handle->device, on_setting_value, &call));
}

static PyObject *py_setting_type(PyObject *module, PyObject *args)
{
	const char *name;

	return PyArg_ParseTuple(args, "s", &name) ? PyLong_FromLong(dlpc_setting_type(name)) : NULL;
}

static PyObject *py_get(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	char value[DLPC_VALUE_SIZE];
	const char *name;
	int err;

	if (!PyArg_ParseTuple(args, "O&s", to_handle, &call.handle, &name) || !call_begin(&call))
		return NULL;
	err = dlpc_get(call.handle->device, name, value, sizeof(value));
	return call_end(&call, err) ? from_text(value) : NULL;
}

static PyObject *py_set(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	const char *name, *value;
	unsigned int flags;

	if (!PyArg_ParseTuple(args, "O&ssO&", to_handle, &call.handle, &name, &value, to_uint,
			      &flags) ||
	    !call_begin(&call))
		return NULL;
	return call_end_none(&call, dlpc_set(call.handle->device, name, value, flags));
}

static PyObject *py_save_settings(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	PyObject *result;
	char *text;
	int err;

	if (!PyArg_ParseTuple(args, "O&", to_handle, &call.handle) || !call_begin(&call))
		return NULL;
	err = dlpc_save_settings(call.handle->device, &text);
	result = call_end(&call, err) ? PyBytes_FromString(text) : NULL;
	if (!err)
		free(text);
	return result;
}

static PyObject *py_restore_settings(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	unsigned int flags;
	const char *path;
	int lines;

	if (!PyArg_ParseTuple(args, "O&yO&", to_handle, &call.handle, &path, to_uint, &flags) ||
	    !call_begin(&call))
		return NULL;
	lines = dlpc_restore_settings(call.handle->device, path, flags);
	return call_end(&call, lines) ? PyLong_FromLong(lines) : NULL;
}

PyMethodDef settings_functions[] = {
	FUNCTION(list_settings), FUNCTION(get_all),	  FUNCTION(setting_type),     FUNCTION(get),
	FUNCTION(set),		 FUNCTION(save_settings), FUNCTION(restore_settings), {},
};
