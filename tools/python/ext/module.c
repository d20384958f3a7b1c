// SPDX-License-Identifier: MIT
/* The module: its constants, and the functions of the other files. */
#include "ext.h"

#define CONSTANT(word) { .name = #word, .value = DLPC_##word }

static const struct {
	const char *name;
	long value;
} constants[] = {
	CONSTANT(BATCH_WARNING),
	CONSTANT(CAPTURE_CONTINUOUS),
	CONSTANT(CAPTURE_SINGLE),
	CONSTANT(CAPTURE_STOP),
	CONSTANT(DEPTH_RGB),
	CONSTANT(FLASH_NO_ERASE),
	CONSTANT(FRAME_BITS),
	CONSTANT(INTERNAL_INVERSE),
	CONSTANT(LATTICE_DIAMOND),
	CONSTANT(LATTICE_SQUARE),
	CONSTANT(LAYOUT_GRAY),
	CONSTANT(LAYOUT_RGB),
	CONSTANT(PROCESS_BITS),
	CONSTANT(PROCESS_DIAMOND),
	CONSTANT(PROCESS_DITHER),
	CONSTANT(PROCESS_FIT),
	CONSTANT(PROCESS_INVERT),
	CONSTANT(PROCESS_LITERAL),
	CONSTANT(PROCESS_PLANES),
	CONSTANT(PROCESS_ROTATE),
	CONSTANT(PROCESS_SORT),
	CONSTANT(PROCESS_THRESHOLD),
	CONSTANT(RESET_BY_LINE),
	CONSTANT(RUN_CHECKING),
	CONSTANT(RUN_FORCE),
	CONSTANT(RUN_RESTED),
	CONSTANT(RUN_RESUME),
	CONSTANT(SAMPLE_BOOL),
	CONSTANT(SAMPLE_FLOAT),
	CONSTANT(SAMPLE_SIGNED),
	CONSTANT(SAMPLE_UNSIGNED),
	CONSTANT(SERIES_OPENCV),
	CONSTANT(SERIES_REFERENCES),
	CONSTANT(SETTING_READ),
	CONSTANT(SETTING_TYPE_CHOICES),
	CONSTANT(SETTING_TYPE_TEXT),
	CONSTANT(SET_FORCE),
	CONSTANT(RESTORE_DARK),
	CONSTANT(SOLUTION_FULL_RESET),
	CONSTANT(STORE_CHANGED),
	CONSTANT(STORE_COMPACT),
	CONSTANT(STORE_INVERSES),
	CONSTANT(STORE_ONLY),
	CONSTANT(STORE_PAD),
	CONSTANT(STORE_POSITION),
	CONSTANT(STORE_TIMING),
	CONSTANT(STORE_VERIFY),
	CONSTANT(STREAM_INEXACT),
	CONSTANT(STREAM_KEEP_GOING),
	CONSTANT(STREAM_LOOP),
	CONSTANT(STREAM_PACKED),
	CONSTANT(VIDEO_AS_IS),
};

static PyMethodDef *const functions[] = {
	device_functions,  settings_functions, display_functions,  light_functions,
	storage_functions, batch_functions,    sequence_functions, video_functions,
	plan_functions,	   schedule_functions,
};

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

	if (!import_errors())
		return NULL;
	dlpc_set_wording(wording);
	module = PyModule_Create(&definition);
	if (module && fill_module(module))
		Py_CLEAR(module);
	return module;
}
