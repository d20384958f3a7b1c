// SPDX-License-Identifier: MIT
/* <dlpc/light.h> */
#include "ext.h"

struct exposing {
	struct call call;
	PyObject *after;
};

ACTION(light_off, CALL_URGENT | CALL_VOIDS)
ACTION(light_inhibit, CALL_URGENT | CALL_VOIDS)
ACTION(light_allow, 0)

static PyObject *py_light_ticket(PyObject *module, PyObject *args)
{
	struct handle *handle;

	if (!PyArg_ParseTuple(args, "O&", to_handle, &handle))
		return NULL;
	return PyLong_FromUnsignedLongLong(handle->ticket);
}

static PyObject *py_light_on(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE | CALL_LIGHTS };

	if (!BEGIN(&call, args, "O&", to_u64, &call.ticket))
		return NULL;
	return call_end_none(&call, dlpc_light_on(call.handle->device));
}

/* At the end of a block it goes dark. The lease stays if another block needs it. */
static PyObject *py_light_release(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE | CALL_URGENT };
	int keep;

	if (!BEGIN(&call, args, "p", &keep))
		return NULL;
	return call_end_none(&call, keep ? dlpc_light_off(call.handle->device) :
					   dlpc_light_release(call.handle->device));
}

/* The time that is left until a time of time.monotonic(); 0 stands for none in both. */
static uint64_t left_until(uint64_t deadline_us)
{
	struct timespec now;
	uint64_t now_us;

	if (!deadline_us)
		return 0;
	clock_gettime(CLOCK_MONOTONIC, &now);
	now_us = (uint64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
	return deadline_us > now_us ? deadline_us - now_us : 1;
}

/* It takes a deadline, so that the wait for another thread's call adds nothing to the time. */
static PyObject *py_light_lease(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	uint64_t deadline_us;
	int expired;

	if (!BEGIN(&call, args, "O&", to_u64, &deadline_us))
		return NULL;
	expired = dlpc_light_lease(call.handle->device, left_until(deadline_us));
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
	struct exposing exposing = { .call.flags = CALL_DEVICE | CALL_LIGHTS };
	struct call *call = &exposing.call;
	struct dlpc_job_result result = {};
	struct dlpc_sequence *sequence;
	struct dlpc_store store;
	struct dlpc_job job = { .store = &store, .exposed = on_exposed, .data = &exposing };
	int by_video, err;

	if (!PyArg_ParseTuple(args, "O&O&O&(O&O&O&)O&pOO!", to_handle, &call->handle, to_u64,
			      &call->ticket, to_sequence_or_null, &sequence, to_u64, &job.time_us,
			      to_u64, &job.first_time_us, to_uint, &job.first_count, to_store,
			      &store, &by_video, &exposing.after, &PyList_Type, &call->items))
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
	FUNCTION(light_on),	 FUNCTION(light_off),	FUNCTION(light_release),
	FUNCTION(light_inhibit), FUNCTION(light_allow), FUNCTION(light_lease),
	FUNCTION(light_ticket),	 FUNCTION(expose),	{},
};
