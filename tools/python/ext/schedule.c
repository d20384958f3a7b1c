// SPDX-License-Identifier: MIT
/* <dlpc/schedule.h> */
#include "ext.h"

#include <linux/dlpc.h>

struct scheduling {
	struct call call;
	PyObject *after;
};

/* An exposure is collected without running Python's code, where Ctrl-C could lose it. */
static int on_exposed(const struct dlpc_exposed *exposed, void *data)
{
	struct scheduling *scheduling = data;
	struct call *call = &scheduling->call;

	if (call_collect(call, "{sI}", "count", exposed->count) ||
	    call_collect_exposure(call, exposed->index, exposed->lit_us, 0) ||
	    !callback_enter(call))
		return -ECANCELED;
	call->lent = true;
	return callback_leave(call, PyObject_CallNoArgs(scheduling->after));
}

static PyObject *py_expose_stored(PyObject *module, PyObject *args)
{
	struct scheduling scheduling = { .call.flags = CALL_DEVICE | CALL_LIGHTS };
	struct dlpc_stored_job job = { .exposed = on_exposed, .data = &scheduling };
	struct call *call = &scheduling.call;
	struct dlpc_job_result result = {};
	PyObject *plan;
	int on_edge, err;

	if (!PyArg_ParseTuple(args, "O&O&O(O&O&O&)(O&O&O&)pOO!", to_handle, &call->handle, to_u64,
			      &call->generation, &plan, to_u64, &job.time_us, to_u64,
			      &job.period_us, to_u64, &job.tolerance_us, to_uint, &job.count,
			      to_uint, &job.rounds, to_uint, &job.depth, &on_edge,
			      &scheduling.after, &PyList_Type, &call->items) ||
	    (plan != Py_None && !to_plan(plan, &job.plan)) || !call_begin(call))
		return NULL;
	job.flags = on_edge ? DLPC_STORED_ON_EDGE : 0;
	err = dlpc_expose_stored(call->handle->device, &job, &result);
	call_collect(call, "{sI}", "count", result.count);
	return call_end_job(call, err, &result);
}

static PyObject *py_listen(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	int fd;

	if (!BEGIN(&call, args, ""))
		return NULL;
	fd = dlpc_listen(call.handle->device);
	if (call_end(&call, fd))
		return PyLong_FromLong(fd);
	if (fd >= 0)
		close(fd);
	return NULL;
}

/* Takes an event from a descriptor that does not block, or returns None. */
static PyObject *py_read_event(PyObject *module, PyObject *args)
{
	struct dlpc_event event;
	int fd;

	if (!PyArg_ParseTuple(args, "i", &fd))
		return NULL;
	if (read(fd, &event, sizeof(event)) < 0)
		return errno == EAGAIN ? Py_NewRef(Py_None) : raise_error(-errno, strerror(errno));
	return Py_BuildValue("(sIKsiIKKKiNN)", dlpc_event_word(event.type), event.seqno,
			     event.time_ns, event.name, event.position, event.step, event.start_ns,
			     event.uncertainty_ns, event.lit_ns, -event.error,
			     PyBool_FromLong(event.flags & DLPC_EVENT_UPPER_BOUND),
			     PyBool_FromLong(event.flags & DLPC_EVENT_MAY_SHINE));
}

PyMethodDef schedule_functions[] = {
	FUNCTION(expose_stored),
	FUNCTION(listen),
	FUNCTION(read_event),
	{},
};
