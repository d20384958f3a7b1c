// SPDX-License-Identifier: MIT
/* The object that owns a controller and its video output. */
#include "ext.h"

static PyObject *handle_new(PyTypeObject *type, PyObject *args, PyObject *keywords)
{
	struct handle *handle = (struct handle *)type->tp_alloc(type, 0);

	if (!handle)
		return NULL;
	handle->pid = getpid();
	handle->lock = PyThread_allocate_lock();
	if (handle->lock)
		return &handle->ob_base;
	Py_DECREF(handle);
	return PyErr_NoMemory();
}

static void handle_free(PyObject *object)
{
	struct handle *handle = (struct handle *)object;

	/* In a child of fork(), closing would put out the parent's light. */
	if (handle->pid == getpid()) {
		PyThreadState *thread = PyEval_SaveThread();

		if (handle->device)
			dlpc_on_warning(handle->device, NULL, NULL);
		dlpc_video_close(handle->video);
		dlpc_close(handle->device);
		PyEval_RestoreThread(thread);
	}
	if (handle->lock)
		PyThread_free_lock(handle->lock);
	Py_TYPE(object)->tp_free(object);
}

PyTypeObject handle_type = {
	/* clang-format off */
	PyVarObject_HEAD_INIT(NULL, 0)
		/* clang-format on */
		.tp_name = "dlpc._ext.Handle",
	.tp_basicsize = sizeof(struct handle),
	.tp_flags = Py_TPFLAGS_DEFAULT,
	.tp_new = handle_new,
	.tp_dealloc = handle_free,
};

int to_handle(PyObject *object, void *handle)
{
	return PyArg_Parse(object, "O!", &handle_type, handle);
}

void handle_cancel(struct handle *handle)
{
	atomic_store(&handle->cancelled, true);
	if (handle->device)
		dlpc_cancel(handle->device);
	else if (handle->video)
		dlpc_video_cancel(handle->video);
}
