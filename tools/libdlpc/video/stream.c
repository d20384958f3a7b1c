// SPDX-License-Identifier: MIT
/* The three kinds of stream: from a sequence, from memory and from a function. */
#include <errno.h>
#include <stdlib.h>

#include "../sequence/entries.h"
#include "../sequence/frames.h"
#include "controller.h"
#include "play.h"

#define KNOWN_FLAGS \
	(DLPC_STREAM_LOOP | DLPC_STREAM_KEEP_GOING | DLPC_STREAM_PACKED | DLPC_STREAM_INEXACT)

/**
 * struct stream - One call
 * @video: the handle
 * @how: never NULL
 * @streamed: never NULL
 * @unwanted: stands in for the caller's
 * @packer: for the images
 * @sequence: the images, if they are a sequence
 * @ahead: decodes them
 * @layout: else, how they lie in memory
 * @image_size: the bytes of each
 * @per_frame: how many of them a frame takes
 * @pixels: all the images, or those of the frame in hand
 * @count: how many @pixels has
 * @source: the caller's function, until it has no more
 * @data: passed to @source
 */
struct stream {
	struct dlpc_video *video;
	const struct dlpc_stream *how;
	struct dlpc_streamed *streamed;
	struct dlpc_streamed unwanted;
	struct dlpc_packer packer;
	const struct dlpc_sequence *sequence;
	struct dlpc_ahead *ahead;
	enum dlpc_layout layout;
	size_t image_size;
	unsigned int per_frame;
	const uint8_t *pixels;
	size_t count;
	dlpc_video_source_fn *source;
	void *data;
};

static int check_wishes(const struct dlpc_stream *how)
{
	int err;

	if (!IS_ZERO(how->reserved))
		return dlpc_fail(-EINVAL, "the reserved fields of struct dlpc_stream must be zero");
	if (how->buffers &&
	    (how->buffers < DLPC_STREAM_MIN_BUFFERS || how->buffers > DLPC_STREAM_MAX_BUFFERS))
		return dlpc_fail(-EINVAL, "a stream has %u to %u buffers, not %u",
				 DLPC_STREAM_MIN_BUFFERS, DLPC_STREAM_MAX_BUFFERS, how->buffers);
	if (how->passes && how->flags & DLPC_STREAM_LOOP)
		return dlpc_fail(-EINVAL, "a stream that loops has no number of passes");
	err = dlpc_check_flags(how->flags, KNOWN_FLAGS);
	if (err)
		return err;
	return dlpc_frame_check_order(how->order);
}

/*
 * Leaves @canvas with DLPC_DEPTH_AUTO if there are planes, and only the images
 * can tell their depth. @whole: the images are frames already.
 */
static int begin(struct stream *stream, bool whole, struct dlpc_canvas *canvas)
{
	static const struct dlpc_stream defaults;
	const struct dlpc_stream *how = stream->how ? stream->how : &defaults;
	const bool packed = how->flags & DLPC_STREAM_PACKED;
	struct dlpc_video *video = stream->video;
	struct dlpc_canvas mirrors = {};
	struct dlpc_packer trial;
	int err;

	stream->how = how;
	if (!stream->streamed)
		stream->streamed = &stream->unwanted;
	*stream->streamed = (struct dlpc_streamed){ .counted = video->kms.counted };
	err = check_wishes(how);
	if (err)
		return err;

	dlpc_video_get_canvas(video, canvas);
	if (how->depth != DLPC_DEPTH_AUTO) {
		canvas->depth = how->depth;
		return dlpc_packer_init(&trial, canvas, how->order);
	}
	if (!packed && (whole || (!how->order && !dlpc_controller_has_planes(video))))
		return 0;
	if (video->dev)
		err = video->dev->ops->canvas(video->dev, &mirrors);
	canvas->depth = mirrors.depth == DLPC_DEPTH_AUTO && packed ? 1 : mirrors.depth;
	return err;
}

static int fill_from_sequence(void *data, uint64_t number, const struct dlpc_buffer *buffer)
{
	const struct stream *stream = data;

	return dlpc_sequence_pack(stream->sequence, stream->ahead, number, &stream->packer,
				  buffer->pixels, buffer->stride);
}

/* The frames are asked for in order, so the next one's images are decoded while one is packed. */
static int play_sequence(struct stream *stream)
{
	const struct dlpc_work work = {
		.sequence = stream->sequence,
		.canvas = &stream->packer.canvas,
		.fetch = dlpc_sequence_fetch,
		.spare = stream->packer.per_frame,
		.endless = stream->how->passes > 1 || stream->how->flags & DLPC_STREAM_LOOP,
	};
	const struct dlpc_feed feed = {
		.fill = fill_from_sequence,
		.data = stream,
		.frames = (dlpc_sequence_count(stream->sequence) - 1) / stream->packer.per_frame +
			  1,
	};
	int err = dlpc_ahead_start(&work, &stream->ahead);

	if (err)
		return err;
	err = dlpc_video_play(stream->video, &feed, stream->how, stream->streamed);
	dlpc_ahead_stop(stream->ahead);
	return err;
}

int dlpc_video_stream(struct dlpc_video *video, const struct dlpc_sequence *sequence,
		      const struct dlpc_stream *how, struct dlpc_streamed *streamed)
{
	struct stream stream = {
		.video = video,
		.how = how,
		.streamed = streamed,
		.sequence = sequence,
	};
	struct dlpc_canvas canvas;
	int err;

	err = begin(&stream, false, &canvas);
	if (err)
		return err;
	if (stream.how->flags & DLPC_STREAM_PACKED) {
		stream.streamed->depth = canvas.depth;
		canvas.depth = DLPC_DEPTH_RGB;
	}
	err = dlpc_sequence_check_for(sequence, &canvas, &video->cancel);
	if (err)
		return err;
	if (!stream.streamed->depth)
		stream.streamed->depth = canvas.depth;
	err = dlpc_packer_init(&stream.packer, &canvas, stream.how->order);
	if (err)
		return err;
	return play_sequence(&stream);
}

static int begin_raw(struct stream *stream)
{
	const enum dlpc_layout layout = stream->layout;
	struct dlpc_canvas canvas;
	int ret;

	ret = begin(stream, layout == DLPC_LAYOUT_RGB, &canvas);
	if (ret)
		return ret;
	if (stream->how->flags & DLPC_STREAM_PACKED && layout != DLPC_LAYOUT_RGB)
		return dlpc_fail(-EINVAL, "frames that are packed already must be RGB");
	if (stream->how->depth == DLPC_DEPTH_AUTO && layout == DLPC_LAYOUT_BITS)
		canvas.depth = 1;
	else if (canvas.depth == DLPC_DEPTH_AUTO)
		canvas.depth = 8;
	stream->streamed->depth = canvas.depth;
	ret = dlpc_packer_init(&stream->packer, &canvas, stream->how->order);
	if (ret)
		return ret;
	ret = dlpc_packer_takes(&stream->packer, layout);
	if (ret < 0)
		return ret;
	stream->per_frame = ret;
	stream->image_size = dlpc_layout_stride(layout, canvas.width) * canvas.height;
	return 0;
}

static int fill_from_memory(void *data, uint64_t number, const struct dlpc_buffer *buffer)
{
	const struct stream *stream = data;
	const void *images[DLPC_FRAME_BITS];
	size_t next = number * stream->per_frame;
	unsigned int count = 0;

	while (count < stream->per_frame && next < stream->count)
		images[count++] = stream->pixels + next++ * stream->image_size;
	if (count)
		dlpc_packer_pack(&stream->packer, stream->layout, images, count, buffer->pixels,
				 buffer->stride);
	return (int)count;
}

int dlpc_video_stream_memory(struct dlpc_video *video, enum dlpc_layout layout, const void *pixels,
			     size_t size, const struct dlpc_stream *how,
			     struct dlpc_streamed *streamed)
{
	struct stream stream = {
		.video = video,
		.how = how,
		.streamed = streamed,
		.layout = layout,
		.pixels = pixels,
	};
	struct dlpc_feed feed = { .fill = fill_from_memory, .data = &stream };
	int err;

	err = begin_raw(&stream);
	if (err)
		return err;
	if (!size || size % stream.image_size)
		return dlpc_fail(-EINVAL, "%zu bytes are no whole number of %ux%u images of %zu",
				 size, video->kms.mode.width, video->kms.mode.height,
				 stream.image_size);
	stream.count = size / stream.image_size;
	feed.frames = (stream.count - 1) / stream.per_frame + 1;
	return dlpc_video_play(video, &feed, stream.how, stream.streamed);
}

static int fill_from_source(void *data, uint64_t number, const struct dlpc_buffer *buffer)
{
	struct stream *stream = data;

	stream->count = 0;
	while (stream->source && stream->count < stream->per_frame) {
		uint8_t *room = (uint8_t *)stream->pixels + stream->count * stream->image_size;
		const int ret = stream->source(room, stream->image_size, stream->data);

		if (ret < 0)
			return dlpc_fail(ret, "the source of the images failed");
		if (ret)
			stream->count++;
		else
			stream->source = NULL;
	}
	return fill_from_memory(stream, 0, buffer);
}

int dlpc_video_stream_from(struct dlpc_video *video, enum dlpc_layout layout,
			   dlpc_video_source_fn *source, void *data, const struct dlpc_stream *how,
			   struct dlpc_streamed *streamed)
{
	struct stream stream = {
		.video = video,
		.how = how,
		.streamed = streamed,
		.layout = layout,
		.source = source,
		.data = data,
	};
	const struct dlpc_feed feed = { .fill = fill_from_source, .data = &stream };
	uint8_t *room;
	int ret;

	ret = begin_raw(&stream);
	if (ret)
		return ret;
	if (stream.how->passes > 1 || stream.how->flags & DLPC_STREAM_LOOP)
		return dlpc_fail(-EINVAL, "images that are not kept can be played only once");
	room = calloc(stream.per_frame, stream.image_size);
	if (!room)
		return dlpc_fail(-ENOMEM, "out of memory");
	stream.pixels = room;
	ret = dlpc_video_play(video, &feed, stream.how, stream.streamed);
	free(room);
	return ret;
}
