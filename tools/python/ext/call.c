// SPDX-License-Identifier: MIT
/* Entering and leaving the library, and the callbacks that come back out of it. */
#include "ext.h"

static _Thread_local struct call *current;

static bool fail(int err, const char *message)
{
	raise_error(err, message);
	return false;
}

static bool wait_for_lock(struct handle *handle, bool urgent)
{
	PyLockStatus status = PyThread_acquire_lock_timed(handle->lock, 0, 0);

	while (status != PY_LOCK_ACQUIRED) {
		/* An urgent call looks again, in case a third thread has got in first. */
		const PY_TIMEOUT_T patience_us = urgent ? 10000 : -1;
		PyThreadState *thread;

		if (urgent && handle->call)
			handle_cancel(handle);
		thread = PyEval_SaveThread();
		status = PyThread_acquire_lock_timed(handle->lock, patience_us, !urgent);
		PyEval_RestoreThread(thread);
		if (status == PY_LOCK_INTR && PyErr_CheckSignals())
			return false;
	}
	return true;
}

static void release_handle(struct call *call)
{
	struct handle *handle = call->handle;

	if (call->flags & CALL_CUTS)
		handle->generation++;
	handle->call = call->holder;
	if (call->holder)
		return;
	/* A cancel that came too late for this call is not meant for the next. */
	atomic_store(&handle->cancelled, false);
	if (handle->device)
		dlpc_cancel_clear(handle->device);
	if (handle->video)
		dlpc_video_cancel_clear(handle->video);
	PyThread_release_lock(handle->lock);
}

static bool take_handle(struct call *call)
{
	struct handle *handle = call->handle;
	const char *closed = NULL;

	if (handle->pid != getpid())
		return fail(-EBADF, "it was opened by a parent process; open it again in this one");
	if (call->flags & CALL_CUTS)
		handle->generation++;
	if (handle->call && handle->call->thread == call->thread) {
		if (!handle->call->lent || call->flags & (CALL_ALONE | CALL_VIDEO))
			return fail(-EDEADLK, "that cannot be done from inside the running call");
		call->holder = handle->call;
	} else if (!wait_for_lock(handle, call->flags & CALL_URGENT)) {
		return false;
	}
	handle->call = call;

	if (call->flags & CALL_VIDEO && !handle->video)
		closed = "the video output is closed";
	if (call->flags & CALL_DEVICE && !handle->device)
		closed = "the device is closed";
	if (closed) {
		release_handle(call);
		return fail(-EBADF, closed);
	}
	if (call->flags & CALL_LIGHTS && call->generation != handle->generation) {
		release_handle(call);
		return fail(-ECANCELED, "the light was put out while this call was waiting");
	}
	return true;
}

bool call_begin(struct call *call)
{
	call->thread = PyThreadState_Get();
	if (call->handle && !take_handle(call))
		return false;
	call->outer = current;
	current = call;
	interrupt_watch(call);
	PyEval_SaveThread();
	return true;
}

void call_return(struct call *call)
{
	PyEval_RestoreThread(call->thread);
	interrupt_unwatch(call);
	current = call->outer;
}

bool call_finish(struct call *call, int err)
{
	char message[2048];

	/* A signal's Python handler may call the library, which would replace the message. */
	snprintf(message, sizeof(message), "%s", err < 0 ? dlpc_error() : "");
	if (call->handle)
		release_handle(call);
	if (call->raised) {
		PyErr_SetObject((PyObject *)Py_TYPE(call->raised), call->raised);
		Py_DECREF(call->raised);
		return false;
	}
	if (err >= 0)
		return true;
	return PyErr_CheckSignals() ? false : fail(err, message);
}

bool call_end(struct call *call, int err)
{
	call_return(call);
	return call_finish(call, err);
}

PyObject *call_end_none(struct call *call, int err)
{
	return call_end(call, err) ? Py_NewRef(Py_None) : NULL;
}

PyObject *call_end_image(struct call *call, int err, struct dlpc_image *image)
{
	if (call_end(call, err))
		return image ? from_image(image) : Py_NewRef(Py_None);
	if (!err)
		dlpc_image_free(image);
	return NULL;
}

bool call_begin_list(struct call *call)
{
	call->items = PyList_New(0);
	if (call->items && call_begin(call))
		return true;
	Py_CLEAR(call->items);
	return false;
}

PyObject *call_end_list(struct call *call, int err)
{
	if (!call_end(call, err))
		Py_CLEAR(call->items);
	return call->items;
}

static void keep_exception(struct call *call)
{
	PyObject *type, *value, *traceback;

	PyErr_Fetch(&type, &value, &traceback);
	PyErr_NormalizeException(&type, &value, &traceback);
	if (traceback)
		PyException_SetTraceback(value, traceback);
	Py_XDECREF(type);
	Py_XDECREF(traceback);
	if (call->raised)
		Py_DECREF(value);
	else
		call->raised = value;
}

bool callback_enter(struct call *call)
{
	if (!call || call->raised)
		return false;
	PyEval_RestoreThread(call->thread);
	return true;
}

int callback_leave(struct call *call, PyObject *result)
{
	call->lent = false;
	if (!result) {
		keep_exception(call);
		if (call->handle)
			handle_cancel(call->handle);
	}
	Py_XDECREF(result);
	PyEval_SaveThread();
	return call->raised ? -ECANCELED : 0;
}

static PyObject *append(struct call *call, const char *format, va_list args)
{
	PyObject *item = Py_VaBuildValue(format, args);

	if (item && PyList_Append(call->items, item))
		Py_CLEAR(item);
	return item;
}

int call_collect(struct call *call, const char *format, ...)
{
	PyObject *item;
	va_list args;

	if (!callback_enter(call))
		return -ECANCELED;
	va_start(args, format);
	item = append(call, format, args);
	va_end(args);
	return callback_leave(call, item);
}

void call_report(struct call *call, const char *format, ...)
{
	PyObject *item;
	va_list args;

	va_start(args, format);
	item = append(call, format, args);
	va_end(args);
	if (!item)
		keep_exception(call);
	Py_XDECREF(item);
}

static bool is_given(const PyObject *callback)
{
	return callback && callback != Py_None;
}

static bool is_cancelled(const struct call *call)
{
	return call && call->handle && atomic_load(&call->handle->cancelled);
}

/*
 * Python's signal handlers run here. That of a signal which has cancelled
 * the call is kept for its end, when it can use the device, as to make it dark.
 */
void on_progress(enum dlpc_stage stage, uint64_t done, uint64_t total, void *data)
{
	struct call *call = current;
	PyObject *result;

	if (is_cancelled(call) || !callback_enter(call))
		return;
	if (PyErr_CheckSignals())
		result = NULL;
	else if (is_given(call->progress))
		result = PyObject_CallFunction(call->progress, "iKK", stage,
					       (unsigned long long)done, (unsigned long long)total);
	else
		result = Py_NewRef(Py_None);
	callback_leave(call, result);
}

void on_warning(const char *message, void *data)
{
	struct call *call = current;

	if (callback_enter(call))
		callback_leave(call, issue_warning(message));
}

bool on_confirm(const char *message, void *data)
{
	struct call *call = current;
	PyObject *answer;
	int yes;

	if (call && !call->raised && !is_given(call->confirm))
		return true;
	if (!callback_enter(call))
		return false;
	answer = PyObject_CallFunction(call->confirm, "O&", from_text, message);
	yes = answer ? PyObject_IsTrue(answer) : -1;
	if (yes < 0)
		Py_CLEAR(answer);
	callback_leave(call, answer);
	return yes > 0;
}

bool on_stop(void *data)
{
	struct call *call = current;
	bool stop;

	if (!call)
		return false;
	if (is_cancelled(call) || !callback_enter(call))
		return true;
	stop = PyErr_CheckSignals();
	callback_leave(call, stop ? NULL : Py_NewRef(Py_None));
	return stop;
}

int on_value(const char *name, const char *value, void *data)
{
	return call_collect(data, "(O&O&)", from_text, name, from_text, value);
}
