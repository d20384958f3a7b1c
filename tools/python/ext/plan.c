// SPDX-License-Identifier: MIT
/* <dlpc/plan.h>. A plan serves one call of the package, so threads never share one. */
#include "ext.h"

#define CAPSULE "dlpc._ext.plan"

/**
 * struct running - One call of dlpc_plan_run()
 * @call: its items get each whole exposure
 * @report: takes each event
 * @between: a callable, or None
 */
struct running {
	struct call call;
	PyObject *report;
	PyObject *between;
};

int to_plan(PyObject *object, void *plan)
{
	*(struct dlpc_plan **)plan = PyCapsule_GetPointer(object, CAPSULE);
	return *(struct dlpc_plan **)plan ? 1 : 0;
}

static int to_rest(PyObject *object, void *time_us)
{
	*(uint64_t *)time_us = DLPC_REST_AS_IS;
	return object == Py_None || to_u64(object, time_us);
}

static int to_path_or_null(PyObject *object, void *path)
{
	*(const char **)path = NULL;
	return object == Py_None || PyArg_Parse(object, "y", path);
}

/* The capsule's context is that of its sequence. */
static void free_plan(PyObject *capsule)
{
	dlpc_plan_free(PyCapsule_GetPointer(capsule, CAPSULE));
	Py_XDECREF(PyCapsule_GetContext(capsule));
}

static PyObject *py_plan_new(PyObject *module, PyObject *args)
{
	struct dlpc_sequence *sequence;
	struct dlpc_plan *plan;
	PyObject *capsule;

	if (!PyArg_ParseTuple(args, "O&", to_sequence_or_null, &sequence))
		return NULL;
	if (dlpc_plan_new(sequence, &plan))
		return PyErr_NoMemory();
	capsule = PyCapsule_New(plan, CAPSULE, free_plan);
	if (capsule)
		PyCapsule_SetContext(capsule, Py_NewRef(PyTuple_GetItem(args, 0)));
	else
		dlpc_plan_free(plan);
	return capsule;
}

static PyObject *py_plan_add_layers(PyObject *module, PyObject *args)
{
	uint64_t time_us, first_time_us;
	unsigned int first_count;
	struct dlpc_plan *plan;
	struct call call = {};

	if (!PyArg_ParseTuple(args, "O&(O&O&O&)", to_plan, &plan, to_u64, &time_us, to_u64,
			      &first_time_us, to_uint, &first_count) ||
	    !call_begin(&call))
		return NULL;
	return call_end_none(&call,
			     dlpc_plan_add_layers(plan, time_us, first_time_us, first_count));
}

static PyObject *add_row(struct dlpc_plan *plan, struct dlpc_plan_row *row, PyObject *pairs,
			 struct dlpc_plan_setting *settings)
{
	struct call call = {};

	row->settings = settings;
	for (unsigned int i = 0; i < row->setting_count; i++)
		if (!PyArg_Parse(PyTuple_GetItem(pairs, i), "(ss)", &settings[i].name,
				 &settings[i].value))
			return NULL;
	return call_begin(&call) ? call_end_none(&call, dlpc_plan_add_row(plan, row)) : NULL;
}

static PyObject *py_plan_add_row(PyObject *module, PyObject *args)
{
	struct dlpc_plan_setting *settings;
	struct dlpc_plan_row row = {};
	struct dlpc_plan *plan;
	PyObject *pairs, *result;

	if (!PyArg_ParseTuple(args, "O&O&O&(O&O&O&)O!", to_plan, &plan, to_uint, &row.layer,
			      to_path_or_null, &row.image, to_u64, &row.time_us, to_u64,
			      &row.rest_before_us, to_u64, &row.rest_after_us, &PyTuple_Type,
			      &pairs))
		return NULL;
	row.setting_count = PyTuple_Size(pairs);
	settings = PyMem_Calloc(row.setting_count, sizeof(*settings));
	if (!settings)
		return PyErr_NoMemory();
	result = add_row(plan, &row, pairs, settings);
	PyMem_Free(settings);
	return result;
}

static PyObject *py_plan_read(PyObject *module, PyObject *args)
{
	struct dlpc_plan *plan;
	struct call call = {};
	const char *path;

	if (!PyArg_ParseTuple(args, "O&y", to_plan, &plan, &path) || !call_begin(&call))
		return NULL;
	return call_end_none(&call, dlpc_plan_read(plan, path));
}

static PyObject *py_plan_set_rests(PyObject *module, PyObject *args)
{
	uint64_t before_us, after_us;
	struct dlpc_plan *plan;
	int err;

	if (!PyArg_ParseTuple(args, "O&O&O&", to_plan, &plan, to_rest, &before_us, to_rest,
			      &after_us))
		return NULL;
	err = dlpc_plan_set_rests(plan, before_us, after_us);
	return err ? raise_error(err, dlpc_error()) : Py_NewRef(Py_None);
}

static PyObject *py_plan_count(PyObject *module, PyObject *args)
{
	struct dlpc_plan *plan;

	if (!PyArg_ParseTuple(args, "O&", to_plan, &plan))
		return NULL;
	return PyLong_FromUnsignedLong(dlpc_plan_count(plan));
}

static PyObject *from_settings(void *data)
{
	const struct dlpc_plan_row *row = data;
	PyObject *settings = PyDict_New();

	for (unsigned int i = 0; settings && i < row->setting_count; i++) {
		PyObject *value = from_text((void *)row->settings[i].value);

		if (!value || PyDict_SetItemString(settings, row->settings[i].name, value))
			Py_CLEAR(settings);
		Py_XDECREF(value);
	}
	return settings;
}

static PyObject *py_plan_get_row(PyObject *module, PyObject *args)
{
	const struct dlpc_plan_row *row;
	struct dlpc_plan *plan;
	unsigned int index;

	if (!PyArg_ParseTuple(args, "O&O&", to_plan, &plan, to_uint, &index))
		return NULL;
	row = dlpc_plan_get_row(plan, index);
	if (!row)
		return PyErr_Format(PyExc_IndexError, "the plan has no row %u", index);
	return Py_BuildValue("(IO&(KKK)O&)", row->layer, from_text, row->image,
			     (unsigned long long)row->time_us,
			     (unsigned long long)row->rest_before_us,
			     (unsigned long long)row->rest_after_us, from_settings, row);
}

static PyObject *py_plan_text(PyObject *module, PyObject *args)
{
	struct dlpc_plan *plan;
	PyObject *bytes;
	char *text;

	if (!PyArg_ParseTuple(args, "O&", to_plan, &plan))
		return NULL;
	if (dlpc_plan_text(plan, 0, &text))
		return PyErr_NoMemory();
	bytes = PyBytes_FromString(text);
	free(text);
	return bytes;
}

/* An exposure is collected without running Python's code, where Ctrl-C could lose it. */
static int on_event(const struct dlpc_run_state *state, void *data)
{
	struct running *running = data;
	struct call *call = &running->call;

	if (state->event == DLPC_RUN_STARTING)
		return call_collect(call, "{sI}", "first", state->done);
	if (state->event == DLPC_RUN_EXPOSED)
		return call_collect_exposure(call, state->done - 1, state->lit_us, state->left_us);
	if (!callback_enter(call))
		return -ECANCELED;
	call->lent = state->event != DLPC_RUN_CHECKING;
	return callback_leave(call, PyObject_CallFunction(running->report, "iII", state->event,
							  state->done, state->count));
}

static int on_between(const struct dlpc_run_state *state, void *data)
{
	struct running *running = data;

	if (!callback_enter(&running->call))
		return -ECANCELED;
	running->call.lent = true;
	return callback_leave(&running->call,
			      PyObject_CallFunction(running->between, "I", state->layer));
}

static PyObject *py_plan_run(PyObject *module, PyObject *args)
{
	struct running running = { .call.flags = CALL_DEVICE | CALL_LIGHTS };
	struct call *call = &running.call;
	struct dlpc_job_result result = {};
	struct dlpc_store store;
	struct dlpc_run run = { .store = &store, .report = on_event, .data = &running };
	struct dlpc_plan *plan;
	int by_video, err;

	if (!PyArg_ParseTuple(args, "O&O&O&(O&O&O&)O&pOOOO!", to_handle, &call->handle, to_u64,
			      &call->generation, to_plan, &plan, to_uint, &run.start, to_uint,
			      &run.flags, to_path_or_null, &run.journal, to_store, &store,
			      &by_video, &running.report, &running.between, &call->progress,
			      &PyList_Type, &call->items))
		return NULL;
	if (by_video)
		call->flags |= CALL_VIDEO;
	if (!call_begin(call))
		return NULL;
	run.video = by_video ? call->handle->video : NULL;
	run.between = running.between == Py_None ? NULL : on_between;
	err = dlpc_plan_run(call->handle->device, plan, &run, &result);
	return call_end_job(call, err, &result);
}

/* It keeps the GIL, so the device cannot be closed meanwhile. */
static PyObject *py_plan_pause(PyObject *module, PyObject *args)
{
	struct handle *handle;
	int pause;

	if (!PyArg_ParseTuple(args, "O&p", to_handle, &handle, &pause))
		return NULL;
	if (!handle->device)
		return raise_error(-EBADF, "the device is closed");
	if (pause)
		dlpc_plan_pause(handle->device);
	else
		dlpc_plan_continue(handle->device);
	return Py_NewRef(Py_None);
}

PyMethodDef plan_functions[] = {
	FUNCTION(plan_new),
	FUNCTION(plan_add_layers),
	FUNCTION(plan_add_row),
	FUNCTION(plan_read),
	FUNCTION(plan_set_rests),
	FUNCTION(plan_count),
	FUNCTION(plan_get_row),
	FUNCTION(plan_text),
	FUNCTION(plan_run),
	FUNCTION(plan_pause),
	{},
};
