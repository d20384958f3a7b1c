// SPDX-License-Identifier: MIT
/* <dlpc/light.h> */
#include "ext.h"

struct exposing {
	struct call call;
	PyObject *after;
};

ACTION(light_on, 0)
ACTION(light_off, CALL_URGENT)
ACTION(light_release, CALL_URGENT)
ACTION(light_inhibit, CALL_URGENT)
ACTION(light_allow, 0)

static PyObject *py_light_lease(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	uint64_t timeout_us;
	int expired;

	if (!BEGIN(&call, args, "O&", to_u64, &timeout_us))
		return NULL;
	expired = dlpc_light_lease(call.handle->device, timeout_us);
	return call_end(&call, expired) ? PyBool_FromLong(expired) : NULL;
}

static int on_exposed(const struct dlpc_exposed *exposed, void *data)
{
	struct exposing *exposing = data;

	if (!callback_enter(&exposing->call))
		return -ECANCELED;
	exposing->call.lent = true;
	return callback_leave(&exposing->call,
			      PyObject_CallFunction(exposing->after, "IIKK", exposed->index,
						    exposed->count,
						    (unsigned long long)exposed->time_us,
						    (unsigned long long)exposed->lit_us));
}

static PyObject *py_expose(PyObject *module, PyObject *args)
{
	struct exposing exposing = { .call.flags = CALL_DEVICE };
	struct call *call = &exposing.call;
	struct dlpc_job_result result = {};
	struct dlpc_sequence *sequence;
	struct dlpc_store store;
	struct dlpc_job job = { .store = &store, .exposed = on_exposed, .data = &exposing };
	int by_video, err;

	if (!PyArg_ParseTuple(args, "O&O&(O&O&O&)O&pOO!", to_handle, &call->handle,
			      to_sequence_or_null, &sequence, to_u64, &job.time_us, to_u64,
			      &job.first_time_us, to_uint, &job.first_count, to_store, &store,
			      &by_video, &exposing.after, &PyList_Type, &call->items))
		return NULL;
	if (by_video)
		call->flags |= CALL_VIDEO;
	if (!call_begin(call))
		return NULL;
	job.video = by_video ? call->handle->video : NULL;
	err = dlpc_expose_sequence(call->handle->device, sequence, &job, &result);
	call_return(call);
	call_report(call, "(IKi)", result.count, (unsigned long long)result.partial_us,
		    (int)result.partial_is_bound);
	return call_finish(call, err) ? Py_NewRef(Py_None) : NULL;
}

PyMethodDef light_functions[] = {
	FUNCTION(light_on),	 FUNCTION(light_off),
	FUNCTION(light_release), FUNCTION(light_inhibit),
	FUNCTION(light_allow),	 FUNCTION(light_lease),
	FUNCTION(expose),	 {},
};
