// SPDX-License-Identifier: MIT
/* <dlpc/batch.h> */
#include "ext.h"

static int on_step(const struct dlpc_batch_step *step, void *data)
{
	return call_collect(data, "(O&IO&I)", from_text, step->file, step->line, from_text,
			    step->text, step->flags);
}

static PyObject *py_batch_read(PyObject *module, PyObject *args)
{
	struct dlpc_batch_timing timing = {};
	struct dlpc_batch *batch;
	struct call call = {};
	const char *path;
	PyObject *steps;
	int err;

	if (!PyArg_ParseTuple(args, "y", &path) || !call_begin_list(&call))
		return NULL;
	err = dlpc_batch_read(path, &batch);
	if (!err) {
		dlpc_batch_get_timing(batch, &timing);
		err = dlpc_batch_for_each(batch, on_step, &call);
		dlpc_batch_free(batch);
	}
	steps = call_end_list(&call, err);
	if (!steps)
		return NULL;
	return Py_BuildValue("(NddI)", steps, timing.frame_rate_hz, timing.exposure_us,
			     timing.depth);
}

static PyObject *py_batch_run(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	struct dlpc_batch *batch;
	const char *path;
	int err;

	if (!BEGIN(&call, args, "yOO!", &path, &call.progress, &PyList_Type, &call.items))
		return NULL;
	err = dlpc_batch_read(path, &batch);
	if (!err) {
		err = dlpc_batch_run(call.handle->device, batch, on_value, &call);
		dlpc_batch_free(batch);
	}
	return call_end_none(&call, err);
}

PyMethodDef batch_functions[] = { FUNCTION(batch_read), FUNCTION(batch_run), {} };
