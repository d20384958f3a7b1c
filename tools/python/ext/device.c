// SPDX-License-Identifier: MIT
/* The calls that are about a controller as a whole. */
#include "ext.h"

static PyObject *py_open(PyObject *module, PyObject *args)
{
	struct dlpc_device *device;
	struct call call = {};
	struct handle *handle;
	const char *name;
	int err;

	if (!PyArg_ParseTuple(args, "z", &name) || !call_begin(&call))
		return NULL;
	err = dlpc_open(name, &device);
	handle = call_end(&call, err) ?
			 (struct handle *)PyObject_CallNoArgs((PyObject *)&handle_type) :
			 NULL;
	if (!handle) {
		dlpc_close(device);
		return NULL;
	}
	handle->device = device;
	dlpc_on_progress(device, on_progress, NULL);
	dlpc_on_warning(device, on_warning, NULL);
	dlpc_on_confirm(device, on_confirm, NULL);
	return Py_BuildValue("(NO&O&)", handle, from_text, dlpc_device_name(device), from_text,
			     dlpc_device_model(device));
}

/* Closes the output, and with a true argument the controller too. */
static PyObject *py_close(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_ALONE | CALL_URGENT };
	struct dlpc_device *device = NULL;
	struct dlpc_video *video;
	int all;

	if (!PyArg_ParseTuple(args, "O&p", to_handle, &call.handle, &all))
		return NULL;
	if (call.handle->pid != getpid())
		Py_RETURN_NONE;
	if (!call_begin(&call))
		return NULL;

	PyEval_RestoreThread(call.thread);
	video = call.handle->video;
	call.handle->video = NULL;
	if (all) {
		device = call.handle->device;
		call.handle->device = NULL;
	}
	PyEval_SaveThread();

	dlpc_video_close(video);
	dlpc_close(device);
	return call_end_none(&call, 0);
}

static PyObject *py_cancel(PyObject *module, PyObject *args)
{
	struct handle *handle;

	if (!PyArg_ParseTuple(args, "O&", to_handle, &handle))
		return NULL;
	if (handle->call)
		handle_cancel(handle);
	Py_RETURN_NONE;
}

static int on_device(const char *name, const char *model, const char *label, void *data)
{
	return call_collect(data, "(O&O&O&)", from_text, name, from_text, model, from_text, label);
}

static PyObject *py_list_devices(PyObject *module, PyObject *args)
{
	struct call call = {};

	if (!call_begin_list(&call))
		return NULL;
	return call_end_list(&call, dlpc_list_devices(on_device, &call));
}

WALK(info, dlpc_get_info, on_value)

static int on_status(const struct dlpc_status *status, void *data)
{
	return call_collect(data, "(O&O&iO&)", from_text, status->name, from_text, status->value,
			    status->health, from_text, status->advice);
}

WALK(status, dlpc_get_status, on_status)

static int on_selftest(const char *section, const struct dlpc_status *item, void *data)
{
	return call_collect(data, "(sO&O&iO&)", section, from_text, item->name, from_text,
			    item->value, item->health, from_text, item->advice);
}

WALK(selftest, dlpc_selftest, on_selftest)

static int on_link_choice(const struct dlpc_link_choice *choice, void *data)
{
	return choice->works ? call_collect(data, "s", choice->properties) : 0;
}

WALK(find_link, dlpc_find_link, on_link_choice)

static PyObject *py_reset(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	unsigned int flags;

	if (!BEGIN(&call, args, "O&", to_uint, &flags))
		return NULL;
	return call_end_none(&call, dlpc_reset_device(call.handle->device, flags));
}

static PyObject *py_raw_command(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	unsigned int opcode, wanted;
	const char *parameters;
	Py_ssize_t size;
	void *reply;
	PyObject *result = NULL;
	int got;

	if (!PyArg_ParseTuple(args, "O&O&y#O&", to_handle, &call.handle, to_uint, &opcode,
			      &parameters, &size, to_uint, &wanted))
		return NULL;
	reply = PyMem_Malloc(wanted);
	if (!reply)
		return PyErr_NoMemory();
	if (call_begin(&call)) {
		got = dlpc_raw_command(call.handle->device, opcode, parameters, size, reply,
				       wanted);
		if (call_end(&call, got))
			result = PyBytes_FromStringAndSize(reply, got);
	}
	PyMem_Free(reply);
	return result;
}

static PyObject *py_write_register(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	unsigned int address, value;

	if (!BEGIN(&call, args, "O&O&", to_uint, &address, to_uint, &value))
		return NULL;
	return call_end_none(&call, dlpc_write_register(call.handle->device, address, value));
}

PyMethodDef device_functions[] = {
	FUNCTION(open),		  FUNCTION(close),     FUNCTION(cancel),
	FUNCTION(list_devices),	  FUNCTION(info),      FUNCTION(status),
	FUNCTION(selftest),	  FUNCTION(reset),     FUNCTION(raw_command),
	FUNCTION(write_register), FUNCTION(find_link), {},
};
