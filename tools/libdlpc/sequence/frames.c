// SPDX-License-Identifier: MIT
/* A sequence as frames of video. */
#include <errno.h>
#include <stdlib.h>

#include "../base/error.h"
#include "frames.h"

/* Planes stay at a bit a pixel if all of them were decoded so. */
static int fetch_all(const struct dlpc_sequence *sequence, struct dlpc_ahead *ahead,
		     unsigned int first, unsigned int count, const struct dlpc_canvas *canvas,
		     struct dlpc_image *images[])
{
	bool all_packed = true;
	int err;

	for (unsigned int i = 0; i < count; i++) {
		err = ahead ? dlpc_ahead_take(ahead, &images[i]) :
			      dlpc_sequence_fetch(sequence, first + i, canvas, &images[i]);
		if (err)
			return err;
		all_packed &= images[i]->packed;
	}
	for (unsigned int i = 0; !all_packed && i < count; i++) {
		err = dlpc_image_unpack(images[i]);
		if (err)
			return err;
	}
	return 0;
}

static enum dlpc_layout layout_of(const struct dlpc_image *image)
{
	if (image->packed)
		return DLPC_LAYOUT_BITS;
	return image->format == DLPC_PIXEL_RGB ? DLPC_LAYOUT_RGB : DLPC_LAYOUT_GRAY;
}

int dlpc_sequence_pack(const struct dlpc_sequence *sequence, struct dlpc_ahead *ahead,
		       unsigned int index, const struct dlpc_packer *packer, void *frame,
		       size_t stride)
{
	const uint64_t first = (uint64_t)index * packer->per_frame;
	struct dlpc_image *images[DLPC_FRAME_BITS] = {};
	const void *pixels[DLPC_FRAME_BITS];
	unsigned int count = packer->per_frame;
	int err;

	if (first >= sequence->count)
		return dlpc_fail(-EINVAL, "%u images make no frame %u", sequence->count, index);
	if (count > sequence->count - first)
		count = sequence->count - first;
	err = fetch_all(sequence, ahead, first, count, &packer->canvas, images);
	if (!err && images[0]) {
		for (unsigned int i = 0; i < count; i++)
			pixels[i] = images[i]->pixels;
		dlpc_packer_pack(packer, layout_of(images[0]), pixels, count, frame, stride);
	}
	for (unsigned int i = 0; i < count; i++)
		dlpc_image_free(images[i]);
	return err ? err : (int)count;
}

static int to_rgb(const uint8_t *from, const struct dlpc_canvas *canvas, struct dlpc_image **frame)
{
	const uint8_t *end = from + (size_t)canvas->width * canvas->height * DLPC_FRAME_PIXEL_BYTES;
	int err;

	err = dlpc_image_new(canvas->width, canvas->height, DLPC_PIXEL_RGB, frame);
	if (err)
		return err;
	for (uint8_t *to = (*frame)->pixels; from < end; from += DLPC_FRAME_PIXEL_BYTES) {
		*to++ = from[2];
		*to++ = from[1];
		*to++ = from[0];
	}
	return 0;
}

int dlpc_frame_from_sequence(const struct dlpc_sequence *sequence, unsigned int index,
			     const struct dlpc_canvas *canvas, const char *order,
			     struct dlpc_image **frame)
{
	const size_t stride = (size_t)canvas->width * DLPC_FRAME_PIXEL_BYTES;
	struct dlpc_packer packer;
	uint8_t *pixels;
	int ret;

	ret = dlpc_packer_init(&packer, canvas, order);
	if (ret)
		return ret;
	pixels = calloc(canvas->height, stride);
	if (!pixels)
		return dlpc_fail(-ENOMEM, "out of memory");
	ret = dlpc_sequence_pack(sequence, NULL, index, &packer, pixels, stride);
	if (ret >= 0)
		ret = to_rgb(pixels, canvas, frame);
	free(pixels);
	return ret;
}
