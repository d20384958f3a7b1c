// SPDX-License-Identifier: MIT
/* The module, and the conversions that all its functions share. */
#include "ext.h"

#define CONSTANT(word) { .name = #word, .value = DLPC_##word }

static const struct {
	const char *name;
	long value;
} constants[] = {
	CONSTANT(BATCH_WARNING),     CONSTANT(CAPTURE_CONTINUOUS),  CONSTANT(CAPTURE_SINGLE),
	CONSTANT(CAPTURE_STOP),	     CONSTANT(DEPTH_RGB),	    CONSTANT(FLASH_NO_ERASE),
	CONSTANT(FRAME_BITS),	     CONSTANT(INTERNAL_INVERSE),    CONSTANT(LATTICE_DIAMOND),
	CONSTANT(LATTICE_SQUARE),    CONSTANT(LAYOUT_GRAY),	    CONSTANT(LAYOUT_RGB),
	CONSTANT(PROCESS_BITS),	     CONSTANT(PROCESS_DIAMOND),	    CONSTANT(PROCESS_DITHER),
	CONSTANT(PROCESS_FIT),	     CONSTANT(PROCESS_INVERT),	    CONSTANT(PROCESS_LITERAL),
	CONSTANT(PROCESS_PLANES),    CONSTANT(PROCESS_ROTATE),	    CONSTANT(PROCESS_SORT),
	CONSTANT(PROCESS_THRESHOLD), CONSTANT(RESET_BY_LINE),	    CONSTANT(SAMPLE_BOOL),
	CONSTANT(SAMPLE_FLOAT),	     CONSTANT(SAMPLE_SIGNED),	    CONSTANT(SAMPLE_UNSIGNED),
	CONSTANT(SERIES_OPENCV),     CONSTANT(SERIES_REFERENCES),   CONSTANT(SETTING_READ),
	CONSTANT(SET_FORCE),	     CONSTANT(SOLUTION_FULL_RESET), CONSTANT(STORE_CHANGED),
	CONSTANT(STORE_COMPACT),     CONSTANT(STORE_INVERSES),	    CONSTANT(STORE_ONLY),
	CONSTANT(STORE_PAD),	     CONSTANT(STORE_POSITION),	    CONSTANT(STORE_TIMING),
	CONSTANT(STORE_VERIFY),	     CONSTANT(STREAM_KEEP_GOING),   CONSTANT(STREAM_LOOP),
	CONSTANT(STREAM_PACKED),     CONSTANT(VIDEO_AS_IS),
};

static PyMethodDef *const functions[] = {
	handle_functions,  settings_functions, display_functions,  light_functions,
	storage_functions, batch_functions,    sequence_functions, video_functions,
};

/* dlpc._errors */
static PyObject *errors;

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

static int fill_module(PyObject *module)
{
	for (size_t i = 0; i < Py_ARRAY_LENGTH(functions); i++)
		if (PyModule_AddFunctions(module, functions[i]))
			return -1;
	for (size_t i = 0; i < Py_ARRAY_LENGTH(constants); i++)
		if (PyModule_AddIntConstant(module, constants[i].name, constants[i].value))
			return -1;
	if (PyModule_AddStringConstant(module, "VERSION", dlpc_version()))
		return -1;
	return PyModule_AddType(module, &handle_type);
}

PyMODINIT_FUNC PyInit__ext(void);

PyMODINIT_FUNC PyInit__ext(void)
{
	static PyModuleDef definition = {
		.m_base = PyModuleDef_HEAD_INIT,
		.m_name = "dlpc._ext",
		.m_doc = "The calls of libdlpc. This module is private: use the package dlpc.",
		.m_size = -1,
	};
	PyObject *module;

	errors = PyImport_ImportModule("dlpc._errors");
	if (!errors)
		return NULL;
	module = PyModule_Create(&definition);
	if (module && fill_module(module))
		Py_CLEAR(module);
	return module;
}
