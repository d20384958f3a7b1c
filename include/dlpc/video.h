/* SPDX-License-Identifier: MIT */
/*
 * Pictures over a video output of the host, bit for bit and with no desktop.
 *
 * One thread at a time may use a handle and its controller's, but for
 * dlpc_video_cancel(). Every callback runs on that thread. A library that was
 * built without libdrm fails with -ENOSYS.
 */
#ifndef DLPC_VIDEO_H
#define DLPC_VIDEO_H

#include <dlpc/device.h>
#include <dlpc/frame.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Neither change the controller's settings nor wait for it to find the signal. */
#define DLPC_VIDEO_AS_IS 0x1U

/* Start again after the last frame, until the stream is cancelled. */
#define DLPC_STREAM_LOOP 0x1U
/* Count missed refreshes, but do not fail for them. */
#define DLPC_STREAM_KEEP_GOING 0x2U
/* The sequence's images are whole frames, which hold planes of the stream's depth. */
#define DLPC_STREAM_PACKED 0x4U
/* Play bit planes even where the graphics driver is known to alter them. */
#define DLPC_STREAM_INEXACT 0x8U

#define DLPC_STREAM_MIN_BUFFERS 3U
#define DLPC_STREAM_MAX_BUFFERS 1024U

/**
 * struct dlpc_video_mode - A size and rate of an output
 * @width: in pixels
 * @height: in pixels
 * @refresh_millihz: frames in 1000 seconds
 * @preferred: the display asks for this one
 * @listed: false for a mode that the library made, or that was given as a timing
 */
struct dlpc_video_mode {
	unsigned int width;
	unsigned int height;
	unsigned int refresh_millihz;
	bool preferred;
	bool listed;
};

/**
 * struct dlpc_video_output - A connector of the host
 * @name: as in "HDMI-A-1"
 * @card: its device, as in "/dev/dri/card0"
 * @problem: NULL, or why the device could not be asked for the modes
 * @connected: false if the driver knows that nothing is plugged in
 * @mode_count: how many modes there are
 * @modes: those that the display lists, less the interlaced ones and those
 *	   that the driver would scale
 */
struct dlpc_video_output {
	const char *name;
	const char *card;
	const char *problem;
	bool connected;
	unsigned int mode_count;
	const struct dlpc_video_mode *modes;
};

/**
 * struct dlpc_video_setup - How to take an output; all zeros is the default
 * @width: with @height, the mode's size. The default is that of the mirrors. With
 *	   no controller it is that of @images, or else the display's preferred one.
 * @height: see @width
 * @refresh_hz: 0 for the listed rate that is nearest to 60
 * @settle_frames: the refreshes that dlpc_video_show() allows the controller; 0 for 3
 * @flags: 0 or DLPC_VIDEO_AS_IS
 * @images: NULL, or what will be shown. The first gives a size unless it is to be fitted.
 * @warning: told of what may alter pixels; NULL for the controller's dlpc_on_warning()
 * @warning_data: passed to @warning
 * @timing: NULL, or an X11 modeline in place of @width, @height and @refresh_hz, as in
 *	    "65 1024 1048 1184 1344 768 771 777 806 -hsync -vsync". It is sent as it is.
 * @reserved: must be zero
 */
struct dlpc_video_setup {
	unsigned int width;
	unsigned int height;
	unsigned int refresh_hz;
	unsigned int settle_frames;
	unsigned int flags;
	const struct dlpc_sequence *images;
	dlpc_warning_fn *warning;
	void *warning_data;
	const char *timing;
	unsigned int reserved[8 - __SIZEOF_POINTER__ / 4];
};

/**
 * struct dlpc_video_frame - A frame that has reached the output
 * @number: counted from 0, and on through all passes
 * @time_ns: when the output began to send it, on CLOCK_MONOTONIC
 * @vblank: the output's count of vertical blanks then; 0 if it has none
 * @missed: how many refreshes it came late, which the frame before it filled
 */
struct dlpc_video_frame {
	uint64_t number;
	uint64_t time_ns;
	uint32_t vblank;
	uint32_t missed;
};

typedef int dlpc_video_output_fn(const struct dlpc_video_output *output, void *data);
typedef int dlpc_video_frame_fn(const struct dlpc_video_frame *frame, void *data);
typedef int dlpc_video_source_fn(void *pixels, size_t size, void *data);

/**
 * struct dlpc_stream - How to play images; all zeros is the default
 * @depth: 1 or 8 to pack 24 or 3 images into a frame, DLPC_DEPTH_RGB for one. With
 *	   DLPC_DEPTH_AUTO, planes for a DLPC200 or a LightCrafter, or in an @order,
 *	   are packed at the depth that dlpc_load_sequence() would take; bytes from
 *	   memory count as grey. Bits are always packed, and nothing else is.
 * @flags: DLPC_STREAM_*
 * @passes: how often to play them; 0 for once. Each pass starts a new frame.
 * @buffers: how many frames are held, and made before the first is sent; 0 for 8
 * @order: of the planes, as <dlpc/frame.h> describes it, or NULL
 * @shown: called for each frame after it has reached the output, or NULL. Any
 *	   result but 0 stops the stream and becomes the result of the call.
 * @shown_data: passed to @shown
 * @reserved: must be zero
 */
struct dlpc_stream {
	unsigned int depth;
	unsigned int flags;
	unsigned int passes;
	unsigned int buffers;
	const char *order;
	dlpc_video_frame_fn *shown;
	void *shown_data;
	unsigned int reserved[8];
};

/**
 * struct dlpc_streamed - What was played; filled in after a failure too
 * @frames: how many reached the output
 * @images: how many images those held
 * @missed: the refreshes that did not get their frame
 * @first_late: if there are any, the number of the first frame that came late. It
 *		equals @frames if only the dark after the last frame did.
 * @depth: the depth that was used
 * @counted: false if the output has no vertical blanks, so that @missed says nothing
 * @reserved: set to zero
 */
struct dlpc_streamed {
	uint64_t frames;
	uint64_t images;
	uint64_t missed;
	uint64_t first_late;
	unsigned int depth;
	bool counted;
	unsigned int reserved[8];
};

struct dlpc_video;

/**
 * dlpc_list_video_outputs() - Walk the host's outputs, without changing them
 * @name: the one output to report, as for dlpc_video_open(); NULL for all
 * @found: called for each; any result but 0 stops the walk and is returned
 * @data: passed to @found
 *
 * Return: 0, also if there are none, -ENODEV for an unknown @name, or a negative errno.
 */
DLPC_API int dlpc_list_video_outputs(const char *name, dlpc_video_output_fn *found, void *data);

/**
 * dlpc_video_open() - Take an output, set its mode, and send black
 * @name: as in "HDMI-A-1", in any letter case. NULL stands for $DLPC_VIDEO.
 * @device: the controller that it feeds, which must outlast the handle; or NULL
 * @setup: NULL for the defaults
 * @video: receives the handle, for dlpc_video_close()
 *
 * The controller is readied for video by the first call that has a picture for
 * it. No call here switches its light. A thread watches the output until it is
 * closed; after the picture was lost, the next such call sets the mode again.
 *
 * Return: 0, -ENODEV for an unknown name, -EACCES without the rights, -EBUSY if
 * another program holds the graphics card, -ENOLINK if nothing is plugged in, or
 * another negative errno.
 */
DLPC_API int dlpc_video_open(const char *name, struct dlpc_device *device,
			     const struct dlpc_video_setup *setup, struct dlpc_video **video);

/**
 * dlpc_video_close() - Send black, switch the output off, and release it
 * @video: the handle, or NULL
 */
DLPC_API void dlpc_video_close(struct dlpc_video *video);

/**
 * dlpc_video_name() - Get an output's name
 * @video: the handle
 *
 * Return: the name, which lasts as long as the handle.
 */
DLPC_API const char *dlpc_video_name(const struct dlpc_video *video);

/**
 * dlpc_video_get_mode() - Find the mode that was set
 * @video: the handle
 * @mode: receives it
 */
DLPC_API void dlpc_video_get_mode(const struct dlpc_video *video, struct dlpc_video_mode *mode);

/**
 * dlpc_video_get_canvas() - Find what pictures must fit
 * @video: the handle
 * @canvas: receives the mode's size, the mirrors' lattice and DLPC_DEPTH_RGB
 */
DLPC_API void dlpc_video_get_canvas(const struct dlpc_video *video, struct dlpc_canvas *canvas);

/**
 * dlpc_video_cancel() - Make the running call that waits, or the next, fail with -ECANCELED
 * @video: the handle
 *
 * It may be called from any thread, and from a signal handler. dlpc_cancel() on
 * the controller does the same.
 */
DLPC_API void dlpc_video_cancel(struct dlpc_video *video);

/**
 * dlpc_video_cancel_clear() - Take back a dlpc_video_cancel() that no call has failed for
 * @video: the handle
 *
 * Return: true if there was one.
 */
DLPC_API bool dlpc_video_cancel_clear(struct dlpc_video *video);

/**
 * dlpc_video_show() - Send a picture, and wait until it is on the mirrors
 * @video: the handle
 * @image: grey or RGB, of the canvas's size; NULL for black
 *
 * It returns &dlpc_video_setup.settle_frames refreshes after the output began to
 * send the picture, which stays until the next call or dlpc_video_close().
 *
 * Return: 0, -EINVAL for another size, -ENOLINK if the picture is lost or the
 * controller finds no signal, -ECANCELED, or another negative errno.
 */
DLPC_API int dlpc_video_show(struct dlpc_video *video, const struct dlpc_image *image);

/**
 * dlpc_video_show_sequence() - As dlpc_video_show(), for an image that is yet to be processed
 * @video: the handle
 * @sequence: holds just that image
 * @depth: the bits a pixel to keep; DLPC_DEPTH_AUTO keeps its colour
 *
 * Return: as dlpc_sequence_check() or dlpc_video_show().
 */
DLPC_API int dlpc_video_show_sequence(struct dlpc_video *video,
				      const struct dlpc_sequence *sequence, unsigned int depth);

/**
 * dlpc_video_hold() - Keep the picture until dlpc_video_cancel()
 * @video: the handle
 *
 * Return: 0 once cancelled, -ENOLINK if the cable is pulled, the link fails or the
 * console takes the output, or another negative errno.
 */
DLPC_API int dlpc_video_hold(struct dlpc_video *video);

/**
 * dlpc_video_stream() - Play a sequence, a frame for each refresh, and then send black
 * @video: the handle
 * @sequence: the images, which are all checked before the first is sent
 * @how: NULL for the defaults
 * @streamed: receives what was done, or NULL
 *
 * Return: 0, -ETIME if a refresh was missed, -EOPNOTSUPP for bit planes that the
 * driver would alter, -ECANCELED, as dlpc_sequence_check(), or as dlpc_video_show().
 */
DLPC_API int dlpc_video_stream(struct dlpc_video *video, const struct dlpc_sequence *sequence,
			       const struct dlpc_stream *how, struct dlpc_streamed *streamed);

/**
 * dlpc_video_stream_memory() - Play images that lie one after another in memory
 * @video: the handle
 * @layout: how each one lies there; it has the canvas's size
 * @pixels: the first byte of the first
 * @size: the bytes of them all
 * @how: NULL for the defaults
 * @streamed: receives what was done, or NULL
 *
 * Return: as dlpc_video_stream(); -EINVAL if @size is no whole number of images.
 */
DLPC_API int dlpc_video_stream_memory(struct dlpc_video *video, enum dlpc_layout layout,
				      const void *pixels, size_t size,
				      const struct dlpc_stream *how,
				      struct dlpc_streamed *streamed);

/**
 * dlpc_video_stream_from() - Play images that a function makes, once
 * @video: the handle
 * @layout: how each one lies in memory; it has the canvas's size
 * @source: writes the next image's bytes and returns 1, or returns 0 at the end, or
 *	    a negative errno, which stops the stream and is returned
 * @data: passed to @source
 * @how: NULL for the defaults; it cannot ask for more than one pass
 * @streamed: receives what was done, or NULL
 *
 * Return: as dlpc_video_stream().
 */
DLPC_API int dlpc_video_stream_from(struct dlpc_video *video, enum dlpc_layout layout,
				    dlpc_video_source_fn *source, void *data,
				    const struct dlpc_stream *how, struct dlpc_streamed *streamed);

#ifdef __cplusplus
}
#endif

#endif
