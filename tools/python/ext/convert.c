// SPDX-License-Identifier: MIT
/* Between the library's values and failures, and Python's. */
#include "ext.h"

/* dlpc._errors */
static PyObject *errors;

bool import_errors(void)
{
	errors = PyImport_ImportModule("dlpc._errors");
	return errors;
}

PyObject *raise_error(int err, const char *message)
{
	PyObject *error = PyObject_CallMethod(errors, "error", "iO&", -err, from_text, message);

	if (error)
		PyErr_SetObject((PyObject *)Py_TYPE(error), error);
	Py_XDECREF(error);
	return NULL;
}

PyObject *issue_warning(const char *message)
{
	return PyObject_CallMethod(errors, "warn", "O&", from_text, message);
}

static int to_number(PyObject *object, uint64_t most, uint64_t *number)
{
	PyObject *index = PyNumber_Index(object);
	char message[80];
	int overflow;
	long long value;

	if (!index)
		return 0;
	value = PyLong_AsLongLongAndOverflow(index, &overflow);
	Py_DECREF(index);
	*number = value;
	if (!overflow && value >= 0 && *number <= most)
		return 1;
	if (overflow)
		snprintf(message, sizeof(message), "a number is far out of range");
	else
		snprintf(message, sizeof(message), "%lld is too %s", value,
			 value < 0 ? "small: it cannot be negative" : "large");
	raise_error(-ERANGE, message);
	return 0;
}

int to_uint(PyObject *object, void *number)
{
	uint64_t value;

	if (!to_number(object, UINT_MAX, &value))
		return 0;
	*(unsigned int *)number = value;
	return 1;
}

int to_u64(PyObject *object, void *number)
{
	return to_number(object, INT64_MAX, number);
}

int to_canvas(PyObject *object, void *data)
{
	struct dlpc_canvas *canvas = data;

	return PyArg_Parse(object, "(O&O&O&O&)", to_uint, &canvas->height, to_uint, &canvas->width,
			   to_uint, &canvas->depth, to_uint, &canvas->lattice);
}

PyObject *from_canvas(const struct dlpc_canvas *canvas)
{
	return Py_BuildValue("(IIII)", canvas->height, canvas->width, canvas->depth,
			     canvas->lattice);
}

PyObject *from_text(void *text)
{
	return text ? PyUnicode_DecodeFSDefault(text) : Py_NewRef(Py_None);
}

PyObject *from_image(struct dlpc_image *image)
{
	const Py_ssize_t rows = dlpc_image_height(image), columns = dlpc_image_width(image);
	const Py_ssize_t channels = dlpc_image_format(image);
	PyObject *pixels = PyByteArray_FromStringAndSize((const char *)dlpc_image_pixels(image),
							 rows * columns * channels);

	dlpc_image_free(image);
	return pixels ? Py_BuildValue("(nnnN)", rows, columns, channels, pixels) : NULL;
}
