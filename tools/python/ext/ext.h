/* SPDX-License-Identifier: MIT */
/*
 * dlpc._ext has a function for each call of libdlpc, with plain arguments. It
 * owns what Python cannot: the GIL, signals, and the lifetime of handles.
 */
#ifndef DLPC_PYTHON_EXT_H
#define DLPC_PYTHON_EXT_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdatomic.h>

#include <dlpc.h>

struct call;

/**
 * struct handle - A controller, a video output, or both
 * @ob_base: the Python object
 * @device: NULL once closed, or for an output alone
 * @video: NULL unless an output is open
 * @lock: held for the whole of a call; protects the use of @device and @video
 * @call: the innermost call that holds @lock
 * @pid: the process that opened it
 * @cancelled: the running call is to stop
 * @generation: what a request for light gets as it is made; each CALL_CUTS changes it
 *
 * The members change only with the GIL held, but for @cancelled.
 */
struct handle {
	PyObject ob_base;
	struct dlpc_device *device;
	struct dlpc_video *video;
	PyThread_type_lock lock;
	struct call *call;
	pid_t pid;
	atomic_bool cancelled;
	uint64_t generation;
};

/**
 * enum call_flags - What a call needs, and how it behaves
 * @CALL_DEVICE: it needs an open controller
 * @CALL_VIDEO: it needs an open output
 * @CALL_ALONE: it cannot be made from any callback of the same handle
 * @CALL_URGENT: it stops another thread's call instead of waiting for its end
 * @CALL_LIGHTS: it is a request for light, and fails if a cut has come since it was made
 * @CALL_CUTS: it cancels the requests for light that were made before it returns
 */
enum call_flags {
	CALL_DEVICE = 1 << 0,
	CALL_VIDEO = 1 << 1,
	CALL_ALONE = 1 << 2,
	CALL_URGENT = 1 << 3,
	CALL_LIGHTS = 1 << 4,
	CALL_CUTS = 1 << 5,
};

/**
 * struct call - One stay in the library, without the GIL
 * @handle: what it uses, or NULL
 * @flags: &enum call_flags
 * @progress: a callable, None or NULL
 * @confirm: likewise
 * @items: a list for call_collect(), or NULL
 * @generation: with CALL_LIGHTS, the handle's when the request was made
 * @outer: the call of this thread from whose callback it was made
 * @holder: the call that held the handle's lock before it
 * @watched: the handle that Ctrl-C would have cancelled before it
 * @thread: the Python thread that makes it
 * @raised: the first exception of a callback
 * @lent: a callback is running that may use the controller
 * @watching: Ctrl-C cancels it
 *
 * The caller sets the first six.
 */
struct call {
	struct handle *handle;
	unsigned int flags;
	PyObject *progress;
	PyObject *confirm;
	PyObject *items;
	uint64_t generation;

	struct call *outer;
	struct call *holder;
	struct handle *watched;
	PyThreadState *thread;
	PyObject *raised;
	bool lent;
	bool watching;
};

/* Takes the handle and drops the GIL. Returns false with an exception set. */
bool call_begin(struct call *call);
/* Parses the handle, then the other arguments by @format, and then is call_begin(). */
#define BEGIN(call, args, format, ...) \
	(PyArg_ParseTuple(args, "O&" format, to_handle, &(call)->handle, ##__VA_ARGS__) && \
	 call_begin(call))
/* Takes the GIL back. The handle stays the caller's until call_finish(). */
void call_return(struct call *call);
/* Releases the handle. Returns false with an exception set, if @err is negative or one is due. */
bool call_finish(struct call *call, int err);
/* call_return() and call_finish() in one. */
bool call_end(struct call *call, int err);
/* call_end(), with None or NULL as the result. */
PyObject *call_end_none(struct call *call, int err);
/* call_end(), with from_image() as the result, or None for no image. */
PyObject *call_end_image(struct call *call, int err, struct dlpc_image *image);
/* call_end_none(), which adds what is known of a job's unfinished exposure to &call.items. */
PyObject *call_end_job(struct call *call, int err, const struct dlpc_job_result *result);
/* call_collect() for the latest exposure, which is number @index of its job. */
int call_collect_exposure(struct call *call, unsigned int index, uint64_t lit_us, uint64_t left_us);
/* call_begin() with a new list as &call.items, which call_end_list() returns or frees. */
bool call_begin_list(struct call *call);
PyObject *call_end_list(struct call *call, int err);

/* A callback takes the GIL with this. False means that an earlier one has failed. */
bool callback_enter(struct call *call);
/* Drops the GIL again, and @result. Returns 0, or -ECANCELED if that is NULL. */
int callback_leave(struct call *call, PyObject *result);
/* A whole callback: appends what Py_BuildValue() makes to &call.items. */
int call_collect(struct call *call, const char *format, ...);
/* Between call_return() and call_finish(): the same, for what a failed call has done. */
void call_report(struct call *call, const char *format, ...);

/* Callbacks that serve whichever call the thread is in. */
dlpc_progress_fn on_progress;
dlpc_warning_fn on_warning;
dlpc_confirm_fn on_confirm;
dlpc_stop_fn on_stop;
/* Collects pairs for the call that is its data. */
dlpc_value_fn on_value;

/* Makes the handle's running call fail. It is safe in a signal handler. */
void handle_cancel(struct handle *handle);

void interrupt_watch(struct call *call);
void interrupt_unwatch(struct call *call);

/* Imports dlpc._errors for the next two. Returns false with an exception set. */
bool import_errors(void);
/* Raises the exception for a negative errno, and returns NULL. */
PyObject *raise_error(int err, const char *message);
/* Issues a Python warning, and returns None or NULL. */
PyObject *issue_warning(const char *message);

/* Converters for the "O&" of PyArg_ParseTuple(). */
int to_handle(PyObject *object, void *handle);
int to_sequence(PyObject *object, void *sequence);
int to_sequence_or_null(PyObject *object, void *sequence);
int to_plan(PyObject *object, void *plan);
int to_uint(PyObject *object, void *number);
int to_u64(PyObject *object, void *number);
int to_canvas(PyObject *object, void *canvas);
int to_store(PyObject *object, void *store);

/* For the "O&" of Py_BuildValue(): text in any encoding, or None for NULL. */
PyObject *from_text(void *text);
/* Frees the image, and returns (rows, columns, channels, bytearray). */
PyObject *from_image(struct dlpc_image *image);
PyObject *from_canvas(const struct dlpc_canvas *canvas);

/* A function whose one argument is the controller, and which has no result. */
#define ACTION(name, more_flags)                                               \
	static PyObject *py_##name(PyObject *module, PyObject *args)           \
	{                                                                      \
		struct call call = { .flags = CALL_DEVICE | (more_flags) };    \
									       \
		if (!BEGIN(&call, args, ""))                                   \
			return NULL;                                           \
		return call_end_none(&call, dlpc_##name(call.handle->device)); \
	}

/* A function whose one argument is the controller, and whose result is what @collect lists. */
#define WALK(name, walk, collect) \
	static PyObject *py_##name(PyObject *module, PyObject *args) \
	{ \
		struct call call = { .flags = CALL_DEVICE }; \
\
		if (!PyArg_ParseTuple(args, "O&", to_handle, &call.handle) || \
		    !call_begin_list(&call)) \
			return NULL; \
		return call_end_list(&call, walk(call.handle->device, collect, &call)); \
	}

#define FUNCTION(name) { .ml_name = #name, .ml_meth = py_##name, .ml_flags = METH_VARARGS }

extern const struct dlpc_wording wording[];
extern PyTypeObject handle_type;
extern PyMethodDef device_functions[], settings_functions[], display_functions[], light_functions[],
	storage_functions[], batch_functions[], sequence_functions[], video_functions[],
	plan_functions[], schedule_functions[];

#endif
