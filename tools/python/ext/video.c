// SPDX-License-Identifier: MIT
/* <dlpc/video.h> */
#include "ext.h"

/**
 * struct streaming - A stream under way
 * @call: the call that plays it
 * @source: returns the bytes of the next image, or None at the end
 * @shown: told of each frame, or None
 */
struct streaming {
	struct call call;
	PyObject *source;
	PyObject *shown;
};

static PyObject *from_mode(const struct dlpc_video_mode *mode)
{
	return Py_BuildValue("(IIIO)", mode->height, mode->width, mode->refresh_millihz,
			     mode->preferred ? Py_True : Py_False);
}

static PyObject *from_modes(void *data)
{
	const struct dlpc_video_output *output = data;
	PyObject *modes = PyList_New(output->mode_count);

	for (unsigned int i = 0; modes && i < output->mode_count; i++) {
		PyObject *mode = from_mode(&output->modes[i]);

		if (!mode || PyList_SetItem(modes, i, mode))
			Py_CLEAR(modes);
	}
	return modes;
}

static int on_output(const struct dlpc_video_output *output, void *data)
{
	return call_collect(data, "(O&O&OO&O&)", from_text, output->name, from_text, output->card,
			    output->connected ? Py_True : Py_False, from_modes, output, from_text,
			    output->problem);
}

static PyObject *py_video_outputs(PyObject *module, PyObject *args)
{
	struct call call = {};

	if (!call_begin_list(&call))
		return NULL;
	return call_end_list(&call, dlpc_list_video_outputs(NULL, on_output, &call));
}

static PyObject *py_video_open(PyObject *module, PyObject *args)
{
	struct dlpc_video_setup setup = { .warning = on_warning };
	struct call call = { .flags = CALL_ALONE };
	struct dlpc_video *video = NULL;
	struct dlpc_video_mode mode;
	struct dlpc_canvas canvas;
	char name[128];
	const char *wanted;
	int with_device, err;

	if (!PyArg_ParseTuple(args, "O&pz(O&O&)O&O&O&z", to_handle, &call.handle, &with_device,
			      &wanted, to_uint, &setup.height, to_uint, &setup.width, to_uint,
			      &setup.refresh_hz, to_uint, &setup.settle_frames, to_uint,
			      &setup.flags, &setup.timing))
		return NULL;
	if (with_device)
		call.flags |= CALL_DEVICE;
	if (!call_begin(&call))
		return NULL;
	if (call.handle->video)
		return call_end(&call, 0) ?
			       raise_error(-EBUSY, "the device has a video output open already") :
			       NULL;
	err = dlpc_video_open(wanted, call.handle->device, &setup, &video);
	if (!err && call.raised) {
		dlpc_video_close(video);
		err = -ECANCELED;
	}
	if (err)
		return call_end_none(&call, err);

	snprintf(name, sizeof(name), "%s", dlpc_video_name(video));
	dlpc_video_get_mode(video, &mode);
	dlpc_video_get_canvas(video, &canvas);
	call_return(&call);
	call.handle->video = video;
	if (!call_finish(&call, 0))
		return NULL;
	return Py_BuildValue("(O&NN)", from_text, name, from_mode(&mode), from_canvas(&canvas));
}

static PyObject *py_video_show(PyObject *module, PyObject *args)
{
	struct call call = { .flags = CALL_VIDEO };
	struct dlpc_sequence *sequence;
	unsigned int depth;

	if (!BEGIN(&call, args, "O&O&", to_sequence_or_null, &sequence, to_uint, &depth))
		return NULL;
	return call_end_none(&call, sequence ? dlpc_video_show_sequence(call.handle->video,
									sequence, depth) :
					       dlpc_video_show(call.handle->video, NULL));
}

static int on_shown(const struct dlpc_video_frame *frame, void *data)
{
	struct streaming *streaming = data;

	if (!callback_enter(&streaming->call))
		return -ECANCELED;
	streaming->call.lent = true;
	return callback_leave(&streaming->call,
			      PyObject_CallFunction(streaming->shown, "KKII",
						    (unsigned long long)frame->number,
						    (unsigned long long)frame->time_ns,
						    frame->vblank, frame->missed));
}

static int on_source(void *pixels, size_t size, void *data)
{
	struct streaming *streaming = data;
	PyObject *image;
	Py_buffer view;
	bool more;
	int err;

	if (!callback_enter(&streaming->call))
		return -ECANCELED;
	streaming->call.lent = true;
	image = PyObject_CallNoArgs(streaming->source);
	more = image && image != Py_None;
	if (more && PyObject_GetBuffer(image, &view, PyBUF_RECORDS_RO)) {
		Py_CLEAR(image);
	} else if (more) {
		/* This refuses another size. */
		if (PyBuffer_ToContiguous(pixels, &view, (Py_ssize_t)size, 'C'))
			Py_CLEAR(image);
		PyBuffer_Release(&view);
	}
	err = callback_leave(&streaming->call, image);
	return err ? err : more;
}

/* The images are a sequence, or if that is None they come from a source in a layout. */
static PyObject *py_video_stream(PyObject *module, PyObject *args)
{
	struct streaming streaming = { .call.flags = CALL_VIDEO };
	struct dlpc_stream how = { .shown_data = &streaming };
	struct call *call = &streaming.call;
	struct dlpc_streamed done = {};
	struct dlpc_sequence *sequence;
	unsigned int layout;
	int err;

	if (!PyArg_ParseTuple(args, "O&O&OO&(O&O&O&O&)zOO!", to_handle, &call->handle,
			      to_sequence_or_null, &sequence, &streaming.source, to_uint, &layout,
			      to_uint, &how.depth, to_uint, &how.flags, to_uint, &how.passes,
			      to_uint, &how.buffers, &how.order, &streaming.shown, &PyList_Type,
			      &call->items))
		return NULL;
	if (streaming.shown != Py_None)
		how.shown = on_shown;
	if (!call_begin(call))
		return NULL;
	if (sequence)
		err = dlpc_video_stream(call->handle->video, sequence, &how, &done);
	else
		err = dlpc_video_stream_from(call->handle->video, layout, on_source, &streaming,
					     &how, &done);
	call_return(call);
	call_report(call, "(KKKKII)", (unsigned long long)done.frames,
		    (unsigned long long)done.images, (unsigned long long)done.missed,
		    (unsigned long long)done.first_late, done.depth, done.counted);
	return call_finish(call, err) ? Py_NewRef(Py_None) : NULL;
}

PyMethodDef video_functions[] = {
	FUNCTION(video_outputs),
	FUNCTION(video_open),
	FUNCTION(video_show),
	FUNCTION(video_stream),
	{},
};
