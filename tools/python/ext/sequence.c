// SPDX-License-Identifier: MIT
/* Sequences of images. Each serves one call of the package, so threads never share one. */
#include "ext.h"

#define CAPSULE "dlpc._ext.sequence"

int to_sequence(PyObject *object, void *sequence)
{
	void *pointer = PyCapsule_GetPointer(object, CAPSULE);

	*(struct dlpc_sequence **)sequence = pointer;
	return pointer ? 1 : 0;
}

int to_sequence_or_null(PyObject *object, void *sequence)
{
	*(struct dlpc_sequence **)sequence = NULL;
	return object == Py_None || to_sequence(object, sequence);
}

/* The capsule's context is a list of the buffers that the sequence borrows. */
static void free_sequence(PyObject *capsule)
{
	dlpc_sequence_free(PyCapsule_GetPointer(capsule, CAPSULE));
	Py_XDECREF(PyCapsule_GetContext(capsule));
}

static void on_notice(enum dlpc_image_notice kind, const char *message, void *data)
{
	on_warning(message, data);
}

static PyObject *py_sequence_new(PyObject *module, PyObject *args)
{
	struct dlpc_sequence *sequence;
	PyObject *capsule, *buffers;

	if (dlpc_sequence_new(&sequence))
		return PyErr_NoMemory();
	dlpc_sequence_on_notice(sequence, on_notice, NULL);
	dlpc_sequence_on_stop(sequence, on_stop, NULL);
	capsule = PyCapsule_New(sequence, CAPSULE, free_sequence);
	if (!capsule) {
		dlpc_sequence_free(sequence);
		return NULL;
	}
	buffers = PyList_New(0);
	if (!buffers || PyCapsule_SetContext(capsule, buffers))
		Py_CLEAR(capsule);
	return capsule;
}

/* For a call that neither waits nor calls back, and so keeps the GIL. */
static PyObject *none_or_error(int err)
{
	return err ? raise_error(err, dlpc_error()) : Py_NewRef(Py_None);
}

static PyObject *py_sequence_set(PyObject *module, PyObject *args)
{
	struct dlpc_sequence *sequence;
	unsigned int setting, value;

	if (!PyArg_ParseTuple(args, "O&O&O&", to_sequence, &sequence, to_uint, &setting, to_uint,
			      &value))
		return NULL;
	return none_or_error(dlpc_sequence_set(sequence, setting, value));
}

static PyObject *py_set_gamma(PyObject *module, PyObject *args)
{
	struct dlpc_sequence *sequence;
	double gamma;

	if (!PyArg_ParseTuple(args, "O&d", to_sequence, &sequence, &gamma))
		return NULL;
	return none_or_error(dlpc_sequence_set_gamma(sequence, gamma));
}

static PyObject *with_path(PyObject *args,
			   int (*action)(struct dlpc_sequence *sequence, const char *path))
{
	struct dlpc_sequence *sequence;
	struct call call = {};
	const char *path;

	if (!PyArg_ParseTuple(args, "O&y", to_sequence, &sequence, &path) || !call_begin(&call))
		return NULL;
	return call_end_none(&call, action(sequence, path));
}

static PyObject *py_set_gamma_table(PyObject *module, PyObject *args)
{
	return with_path(args, dlpc_sequence_set_gamma_table);
}

static PyObject *py_set_flat_field(PyObject *module, PyObject *args)
{
	return with_path(args, dlpc_sequence_set_flat_field);
}

static PyObject *py_set_mask(PyObject *module, PyObject *args)
{
	return with_path(args, dlpc_sequence_set_mask);
}

static PyObject *py_set_lut(PyObject *module, PyObject *args)
{
	return with_path(args, dlpc_sequence_set_lut);
}

static PyObject *py_add_path(PyObject *module, PyObject *args)
{
	return with_path(args, dlpc_sequence_add_path);
}

static PyObject *with_values(PyObject *args,
			     int (*action)(struct dlpc_sequence *sequence, const double *values,
					   size_t rows, unsigned int columns))
{
	struct dlpc_sequence *sequence;
	unsigned int columns;
	Py_buffer values;
	int err;

	if (!PyArg_ParseTuple(args, "O&O&y*", to_sequence, &sequence, to_uint, &columns, &values))
		return NULL;
	err = action(sequence, values.buf, columns ? values.len / sizeof(double) / columns : 0,
		     columns);
	PyBuffer_Release(&values);
	return none_or_error(err);
}

static PyObject *py_set_gamma_values(PyObject *module, PyObject *args)
{
	return with_values(args, dlpc_sequence_set_gamma_values);
}

static PyObject *py_set_lut_values(PyObject *module, PyObject *args)
{
	return with_values(args, dlpc_sequence_set_lut_values);
}

/* The shape and strides are those of the buffer, or of what it is a copy of. */
static PyObject *with_array(PyObject *args, int (*action)(struct dlpc_sequence *sequence,
							  const struct dlpc_array *array))
{
	struct dlpc_sequence *sequence;
	struct dlpc_array array = {};
	PyObject *buffer, *view;
	int err;

	if (!PyArg_ParseTuple(args, "O&O(O&O&O&)(O&O&O&O&)(nnnn)", to_sequence, &sequence, &buffer,
			      to_uint, &array.type, to_uint, &array.sample_bytes, to_uint,
			      &array.swapped, to_uint, &array.count, to_uint, &array.height,
			      to_uint, &array.width, to_uint, &array.format, &array.frame_stride,
			      &array.row_stride, &array.column_stride, &array.channel_stride))
		return NULL;
	/* While this view lives, the owner can neither free the memory nor move it. */
	view = PyMemoryView_FromObject(buffer);
	if (!view)
		return NULL;
	array.data = PyMemoryView_GET_BUFFER(view)->buf;
	err = PyList_Append(PyCapsule_GetContext(PyTuple_GetItem(args, 0)), view);
	Py_DECREF(view);
	return err ? NULL : none_or_error(action(sequence, &array));
}

static PyObject *py_add_array(PyObject *module, PyObject *args)
{
	return with_array(args, dlpc_sequence_add_array);
}

static PyObject *py_set_flat_field_array(PyObject *module, PyObject *args)
{
	return with_array(args, dlpc_sequence_set_flat_field_array);
}

static PyObject *py_set_mask_array(PyObject *module, PyObject *args)
{
	return with_array(args, dlpc_sequence_set_mask_array);
}

static PyObject *py_pattern_name(PyObject *module, PyObject *args)
{
	unsigned int kind;

	if (!PyArg_ParseTuple(args, "O&", to_uint, &kind))
		return NULL;
	return from_text((void *)dlpc_pattern_name(kind));
}

static PyObject *py_add_series(PyObject *module, PyObject *args)
{
	struct dlpc_sequence *sequence;
	struct dlpc_series series = {};
	struct dlpc_pattern pattern = {};
	struct dlpc_canvas canvas;
	Py_buffer periods;
	int err;

	if (!PyArg_ParseTuple(args, "O&O&(O&O&O&O&O&O&)(O&dd)y*", to_sequence, &sequence, to_canvas,
			      &canvas, to_uint, &pattern.kind, to_uint, &pattern.axis, to_uint,
			      &pattern.width, to_uint, &pattern.steps, to_uint, &pattern.level,
			      to_uint, &pattern.inverses, to_uint, &series.flags, &series.angle,
			      &series.phase, &periods))
		return NULL;
	series.periods = periods.buf;
	series.period_count = periods.len / sizeof(double);
	err = dlpc_sequence_add_series(sequence, &pattern, &series, &canvas);
	PyBuffer_Release(&periods);
	return none_or_error(err);
}

static PyObject *py_add_probe(PyObject *module, PyObject *args)
{
	struct dlpc_sequence *sequence;
	struct dlpc_canvas canvas;

	if (!PyArg_ParseTuple(args, "O&O&", to_sequence, &sequence, to_canvas, &canvas))
		return NULL;
	return none_or_error(dlpc_sequence_add_probe(sequence, &canvas));
}

static PyObject *py_sequence_count(PyObject *module, PyObject *args)
{
	struct dlpc_sequence *sequence;

	if (!PyArg_ParseTuple(args, "O&", to_sequence, &sequence))
		return NULL;
	return PyLong_FromUnsignedLong(dlpc_sequence_count(sequence));
}

static PyObject *py_sequence_check(PyObject *module, PyObject *args)
{
	struct dlpc_sequence *sequence;
	struct dlpc_canvas canvas;
	struct call call = {};

	if (!PyArg_ParseTuple(args, "O&O&", to_sequence, &sequence, to_canvas, &canvas) ||
	    !call_begin(&call))
		return NULL;
	return call_end(&call, dlpc_sequence_check(sequence, &canvas)) ? from_canvas(&canvas) :
									 NULL;
}

/* Returns the image, or with a path writes it there. */
static PyObject *py_sequence_get(PyObject *module, PyObject *args)
{
	struct dlpc_image *image = NULL;
	struct dlpc_sequence *sequence;
	struct dlpc_canvas canvas;
	const char *path = NULL;
	struct call call = {};
	unsigned int index;
	int err;

	if (!PyArg_ParseTuple(args, "O&O&O&|y", to_sequence, &sequence, to_uint, &index, to_canvas,
			      &canvas, &path) ||
	    !call_begin(&call))
		return NULL;
	err = dlpc_sequence_get(sequence, index, &canvas, &image);
	if (err || !path)
		return call_end_image(&call, err, image);
	err = dlpc_image_write(image, path);
	dlpc_image_free(image);
	return call_end_none(&call, err);
}

static int copy_image(unsigned int index, const struct dlpc_image *image, void *data)
{
	const size_t size = (size_t)dlpc_image_width(image) * dlpc_image_height(image) *
			    dlpc_image_format(image);
	const Py_buffer *stack = data;

	if ((index + (size_t)1) * size > (size_t)stack->len)
		return -ENOBUFS;
	memcpy((uint8_t *)stack->buf + index * size, dlpc_image_pixels(image), size);
	return on_stop(NULL) ? -ECANCELED : 0;
}

/* Puts all the images one after the other in a buffer. */
static PyObject *py_sequence_fill(PyObject *module, PyObject *args)
{
	struct dlpc_sequence *sequence;
	struct dlpc_canvas canvas;
	struct call call = {};
	PyObject *result = NULL;
	Py_buffer stack;

	if (!PyArg_ParseTuple(args, "O&O&w*", to_sequence, &sequence, to_canvas, &canvas, &stack))
		return NULL;
	if (call_begin(&call))
		result = call_end_none(&call, dlpc_sequence_for_each(sequence, &canvas, copy_image,
								     &stack));
	PyBuffer_Release(&stack);
	return result;
}

static PyObject *py_pack_frame(PyObject *module, PyObject *args)
{
	struct dlpc_image *frame = NULL;
	struct dlpc_sequence *sequence;
	struct dlpc_canvas canvas;
	struct call call = {};
	unsigned int index;
	const char *order;
	int err;

	if (!PyArg_ParseTuple(args, "O&O&O&z", to_sequence, &sequence, to_uint, &index, to_canvas,
			      &canvas, &order) ||
	    !call_begin(&call))
		return NULL;
	err = dlpc_frame_from_sequence(sequence, index, &canvas, order, &frame);
	return call_end_image(&call, err, frame);
}

PyMethodDef sequence_functions[] = {
	FUNCTION(sequence_new),
	FUNCTION(sequence_set),
	FUNCTION(set_gamma),
	FUNCTION(set_gamma_table),
	FUNCTION(set_flat_field),
	FUNCTION(add_path),
	FUNCTION(add_array),
	FUNCTION(pattern_name),
	FUNCTION(add_series),
	FUNCTION(add_probe),
	FUNCTION(sequence_count),
	FUNCTION(sequence_check),
	FUNCTION(sequence_get),
	FUNCTION(sequence_fill),
	FUNCTION(set_mask),
	FUNCTION(set_lut),
	FUNCTION(set_gamma_values),
	FUNCTION(set_lut_values),
	FUNCTION(set_flat_field_array),
	FUNCTION(set_mask_array),
	FUNCTION(pack_frame),
	{},
};
