// SPDX-License-Identifier: MIT
/* <dlpc/settings.h> */
#include "ext.h"

static int on_setting(const char *name, unsigned int flags, void *data)
{
	return call_collect(data, "(O&I)", from_text, name, flags);
}

WALK(list_settings, dlpc_list_settings, on_setting)

static int on_setting_value(const char *name, const char *value, unsigned int flags, void *data)
{
	return flags & DLPC_SETTING_READ ? on_value(name, value, data) : 0;
}

WALK(get_all, dlpc_get_all, on_setting_value)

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

	if (!BEGIN(&call, args, "s", &name))
		return NULL;
	err = dlpc_get(call.handle->device, name, value, sizeof(value));
	return call_end(&call, err) ? from_text(value) : NULL;
}

static PyObject *py_set(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	const char *name, *value;
	unsigned int flags;

	if (!BEGIN(&call, args, "ssO&", &name, &value, to_uint, &flags))
		return NULL;
	return call_end_none(&call, dlpc_set(call.handle->device, name, value, flags));
}

static PyObject *py_save_settings(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	PyObject *result;
	char *text;
	int err;

	if (!BEGIN(&call, args, ""))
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

	if (!BEGIN(&call, args, "yO&", &path, to_uint, &flags))
		return NULL;
	lines = dlpc_restore_settings(call.handle->device, path, flags);
	return call_end(&call, lines) ? PyLong_FromLong(lines) : NULL;
}

PyMethodDef settings_functions[] = {
	FUNCTION(list_settings), FUNCTION(get_all),	  FUNCTION(setting_type),     FUNCTION(get),
	FUNCTION(set),		 FUNCTION(save_settings), FUNCTION(restore_settings), {},
};
