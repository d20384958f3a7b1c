// SPDX-License-Identifier: MIT
/* <dlpc/display.h>, and the LightCrafter's patterns and camera. */
#include "ext.h"

static int to_timing(PyObject *object, void *data)
{
	struct dlpc_timing *timing = data;

	return PyArg_Parse(object, "(O&O&O&O&)", to_uint, &timing->exposure_us, to_uint,
			   &timing->period_us, to_uint, &timing->trigger, to_uint, &timing->led);
}

int to_store(PyObject *object, void *data)
{
	struct dlpc_store *store = data;

	*store = (struct dlpc_store){};
	return PyArg_Parse(object, "(O&O&O&O&O&O&)", to_uint, &store->depth, to_uint, &store->slot,
			   to_uint, &store->flags, to_uint, &store->x, to_uint, &store->y,
			   to_timing, &store->timing);
}

static PyObject *py_canvas(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	struct dlpc_canvas canvas;
	int err;

	if (!BEGIN(&call, args, ""))
		return NULL;
	err = dlpc_get_canvas(call.handle->device, &canvas);
	return call_end(&call, err) ? from_canvas(&canvas) : NULL;
}

static PyObject *py_store(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	struct dlpc_sequence *sequence;
	struct dlpc_stored stored = {};
	struct dlpc_store how;
	int show, err;

	if (!BEGIN(&call, args, "O&O&pOO!", to_sequence, &sequence, to_store, &how, &show,
		   &call.progress, &PyList_Type, &call.items))
		return NULL;
	if (show)
		err = dlpc_show(call.handle->device, sequence, &how, &stored);
	else
		err = dlpc_load_sequence(call.handle->device, sequence, &how, &stored);
	call_return(&call);
	call_report(&call, "(IIIII)", stored.images, stored.slots, stored.depth,
		    stored.skipped_planes, stored.padding);
	return call_finish(&call, err) ? Py_NewRef(Py_None) : NULL;
}

static PyObject *py_set_order(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	unsigned int *images, depth;
	PyObject *list, *result = NULL;
	Py_ssize_t count, taken = 0;

	if (!PyArg_ParseTuple(args, "O&O!O&", to_handle, &call.handle, &PyTuple_Type, &list,
			      to_uint, &depth))
		return NULL;
	count = PyTuple_Size(list);
	images = PyMem_Calloc(count, sizeof(*images));
	if (!images)
		return PyErr_NoMemory();
	while (taken < count && to_uint(PyTuple_GetItem(list, taken), &images[taken]))
		taken++;
	if (taken == count && call_begin(&call))
		result = call_end_none(&call,
				       dlpc_set_order(call.handle->device, images, count, depth));
	PyMem_Free(images);
	return result;
}

static PyObject *py_set_timing(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	struct dlpc_timing timing;

	if (!BEGIN(&call, args, "O&", to_timing, &timing))
		return NULL;
	return call_end_none(&call, dlpc_set_timing(call.handle->device, &timing));
}

ACTION(first, 0)
ACTION(step, 0)
ACTION(play, 0)
ACTION(play_once, 0)
ACTION(stop, 0)
ACTION(park, 0)
ACTION(unpark, 0)
ACTION(vsync, 0)

static PyObject *py_display(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	unsigned int index;

	if (!BEGIN(&call, args, "O&", to_uint, &index))
		return NULL;
	return call_end_none(&call, dlpc_lightcrafter_display(call.handle->device, index));
}

static PyObject *py_read_pattern(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	struct dlpc_image *image = NULL;
	unsigned int index;
	int err;

	if (!BEGIN(&call, args, "O&", to_uint, &index))
		return NULL;
	err = dlpc_lightcrafter_read_pattern(call.handle->device, index, &image);
	return call_end_image(&call, err, image);
}

static PyObject *py_capture(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	struct dlpc_image *image = NULL;
	unsigned int mode;
	int err;

	if (!BEGIN(&call, args, "O&", to_uint, &mode))
		return NULL;
	err = dlpc_lightcrafter_capture(call.handle->device, mode, &image);
	return call_end_image(&call, err, image);
}

static PyObject *py_load_internal(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	const uint8_t *patterns;
	Py_ssize_t count;

	if (!BEGIN(&call, args, "y#", &patterns, &count))
		return NULL;
	return call_end_none(&call,
			     dlpc_lightcrafter_load_internal(call.handle->device, patterns, count));
}

static PyObject *py_load_custom(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_DEVICE };
	unsigned int start, count;
	const char *path;

	if (!BEGIN(&call, args, "yO&O&", &path, to_uint, &start, to_uint, &count))
		return NULL;
	return call_end_none(&call, dlpc_lightcrafter_load_custom(call.handle->device, path, start,
								  count));
}

PyMethodDef display_functions[] = {
	FUNCTION(canvas),	 FUNCTION(store),	 FUNCTION(set_order),
	FUNCTION(set_timing),	 FUNCTION(first),	 FUNCTION(step),
	FUNCTION(play),		 FUNCTION(play_once),	 FUNCTION(stop),
	FUNCTION(park),		 FUNCTION(unpark),	 FUNCTION(vsync),
	FUNCTION(display),	 FUNCTION(read_pattern), FUNCTION(capture),
	FUNCTION(load_internal), FUNCTION(load_custom),	 {},
};
