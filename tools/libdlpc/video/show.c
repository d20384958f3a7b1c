// SPDX-License-Identifier: MIT
/* One picture at a time. */
#include <errno.h>

#include "../image/packer.h"
#include "../image/picture.h"
#include "controller.h"

static int draw(struct dlpc_video *video, const struct dlpc_image *image,
		struct dlpc_buffer *buffer)
{
	const void *const pixels = image->pixels;
	struct dlpc_canvas canvas;
	int err;

	dlpc_video_get_canvas(video, &canvas);
	if (image->width != canvas.width || image->height != canvas.height)
		return dlpc_fail(-EINVAL, "the image is %ux%u, but %s sends %ux%u", image->width,
				 image->height, video->kms.name, canvas.width, canvas.height);
	if (!buffer->pixels) {
		err = dlpc_kms_new_buffer(&video->kms, buffer);
		if (err)
			return err;
	}
	err = dlpc_frame_pack(&canvas, NULL,
			      image->format == DLPC_PIXEL_RGB ? DLPC_LAYOUT_RGB : DLPC_LAYOUT_GRAY,
			      &pixels, 1, buffer->pixels, buffer->stride);
	if (!err)
		dlpc_kms_finish_buffer(buffer);
	return err;
}

int dlpc_video_show(struct dlpc_video *video, const struct dlpc_image *image)
{
	struct dlpc_buffer *buffer = image ? &video->pictures[video->spare] : &video->kms.black;
	struct dlpc_video_frame when;
	int err;

	if (image) {
		err = draw(video, image, buffer);
		if (err)
			return err;
	}
	err = dlpc_controller_ready(video, DLPC_DEPTH_RGB);
	if (err)
		return err;
	err = dlpc_watch_flip(&video->watch, buffer, &when);
	if (err)
		return err;
	video->spare = !video->spare;
	err = dlpc_pause(dlpc_kms_after(&video->kms, &when, video->setup.settle_frames),
			 &video->cancel);
	if (err)
		return err;
	return dlpc_watch_check(&video->watch);
}

int dlpc_video_show_sequence(struct dlpc_video *video, const struct dlpc_sequence *sequence,
			     unsigned int depth)
{
	struct dlpc_canvas canvas;
	struct dlpc_image *image;
	int err;

	if (dlpc_sequence_count(sequence) != 1)
		return dlpc_fail(-EINVAL, "one image can be shown, not %u",
				 dlpc_sequence_count(sequence));
	dlpc_video_get_canvas(video, &canvas);
	if (depth != DLPC_DEPTH_AUTO)
		canvas.depth = depth;
	err = dlpc_sequence_check(sequence, &canvas);
	if (err)
		return err;
	err = dlpc_sequence_get(sequence, 0, &canvas, &image);
	if (err)
		return err;
	err = dlpc_video_show(video, image);
	dlpc_image_free(image);
	return err;
}

int dlpc_video_hold(struct dlpc_video *video)
{
	const int err = dlpc_watch_arm(&video->watch, &video->cancel, false);

	if (err)
		return err;
	dlpc_pause(DLPC_NEVER, &video->cancel);
	return dlpc_watch_disarm(&video->watch, 0);
}
