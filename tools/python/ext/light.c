// SPDX-License-Identifier: MIT
/* <dlpc/light.h> */
#include "ext.h"

struct exposing {
	struct call call;
	PyObject *after;
};

ACTION(light_off, CALL_URGENT | CALL_CUTS)
ACTION(light_inhibit, CALL_URGENT | CALL_CUTS)
ACTION(light_allow, 0)

static PyObject *py_light_generation(PyObject *module, PyObject *args)
{
	struct handle *handle;

	if (!PyArg_ParseTuple(args, "O&", to_handle, &handle))
		return NULL;
	return PyLong_FromUnsignedLongLong(handle->generation);
}

static PyObject *py_light_on(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE | CALL_LIGHTS };

	if (!BEGIN(&call, args, "O&", to_u64, &call.generation))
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

int call_collect_exposure(struct call *call, unsigned int index, uint64_t lit_us, uint64_t left_us)
{
	struct dlpc_start start;

	dlpc_exposure_start(call->handle->device, &start);
	return call_collect(call, "(IKK(KKi))", index, (unsigned long long)lit_us,
			    (unsigned long long)left_us, (unsigned long long)start.time_ns,
			    (unsigned long long)start.uncertainty_ns, start.position);
}

static int on_exposed(const struct dlpc_exposed *exposed, void *data)
{
	struct exposing *exposing = data;
	const int err = call_collect_exposure(&exposing->call, 0, exposed->lit_us, 0);

	if (err || !callback_enter(&exposing->call))
		return -ECANCELED;
	exposing->call.lent = true;
	return callback_leave(&exposing->call, PyObject_CallNoArgs(exposing->after));
}

PyObject *call_end_job(struct call *call, int err, const struct dlpc_job_result *result)
{
	struct dlpc_start start;

	dlpc_exposure_start(call->handle->device, &start);
	call_return(call);
	call_report(call, "{sKsis(KKi)}", "partial_us", (unsigned long long)result->partial_us,
		    "is_bound", (int)result->partial_is_bound, "start",
		    (unsigned long long)start.time_ns, (unsigned long long)start.uncertainty_ns,
		    start.position);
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

	if (!BEGIN(call, args, "O&O&OO!", to_u64, &call->generation, to_u64, &job.time_us,
		   &exposing.after, &PyList_Type, &call->items))
		return NULL;
	err = dlpc_expose_sequence(call->handle->device, NULL, &job, &result);
	return call_end_job(call, err, &result);
}

PyMethodDef light_functions[] = {
	FUNCTION(light_on),	    FUNCTION(light_off),   FUNCTION(light_release),
	FUNCTION(light_inhibit),    FUNCTION(light_allow), FUNCTION(light_lease),
	FUNCTION(light_generation), FUNCTION(expose),	   {},
};
