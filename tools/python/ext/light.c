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
	const int err = call_collect(&exposing->call, "(IKK)", 0,
				     (unsigned long long)exposed->lit_us, 0ULL);

	if (err || !callback_enter(&exposing->call))
		return -ECANCELED;
	exposing->call.lent = true;
	return callback_leave(&exposing->call, PyObject_CallNoArgs(exposing->after));
}

PyObject *call_end_job(struct call *call, int err, const struct dlpc_job_result *result)
{
	call_return(call);
	call_report(call, "{sKsi}", "partial_us", (unsigned long long)result->partial_us,
		    "is_bound", (int)result->partial_is_bound);
	return call_finish(call, err) ? Py_NewRef(Py_None) : NULL;
}

/* One exposure of what is on the mirrors. */
static PyObject *py_expose(PyObject *module, PyObject *args)
{
	struct exposing exposing = { .call.flags = CALL_DEVICE | CALL_LIGHTS };
	struct dlpc_job job = { .exposed = on_exposed, .data = &exposing };
	struct call *call = &exposing.call;
	struct dlpc_job_result result = {};
	int err;

	if (!BEGIN(call, args, "O&O&OO!", to_u64, &call->ticket, to_u64, &job.time_us,
		   &exposing.after, &PyList_Type, &call->items))
		return NULL;
	err = dlpc_expose_sequence(call->handle->device, NULL, &job, &result);
	return call_end_job(call, err, &result);
}

PyMethodDef light_functions[] = {
	FUNCTION(light_on),	 FUNCTION(light_off),	FUNCTION(light_release),
	FUNCTION(light_inhibit), FUNCTION(light_allow), FUNCTION(light_lease),
	FUNCTION(light_ticket),	 FUNCTION(expose),	{},
};
