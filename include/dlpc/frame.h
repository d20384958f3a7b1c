/* SPDX-License-Identifier: MIT */
/*
 * Packed frames. A DLPC200 or a LightCrafter can cut each 24-bit frame of video
 * into 24 binary planes or 3 grey ones, and show those one after another.
 *
 * An order tells which bit of a frame is shown when. It is text, in any letter case:
 *
 *   "grb"              green 0 to 7, red 0 to 7, blue 0 to 7; or the letters in another order
 *   "brg-interleaved"  blue 0, red 0, green 0, blue 1 and so on; likewise
 *   "b7,b6,...,g0"     all 24 bits by name, as the probe frame shows them
 *   "dlpc200"          the same as "grb"
 *   "lightcrafter"     the same as "brg"
 *   NULL               "lightcrafter" for frames of 608x684, else "dlpc200"
 *
 * A grey plane takes a whole colour, in the order in which the colours first occur.
 */
#ifndef DLPC_FRAME_H
#define DLPC_FRAME_H

#include <dlpc/sequence.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A frame holds DLPC_FRAME_BITS / depth images, at a depth of 1, 8 or DLPC_DEPTH_RGB. */
#define DLPC_FRAME_BITS 24U

/**
 * enum dlpc_layout - How an image lies in memory: rows from the top, with no padding
 * @DLPC_LAYOUT_RGB: red, green and blue bytes. It is a whole frame, at any depth.
 * @DLPC_LAYOUT_GRAY: a byte a pixel. At depth 1 a mirror is lit if that is not 0.
 * @DLPC_LAYOUT_BITS: a bit a pixel, 1 for lit, the leftmost in the top bit; each
 *		      row starts a new byte. For depth 1 only.
 */
enum dlpc_layout {
	DLPC_LAYOUT_RGB,
	DLPC_LAYOUT_GRAY,
	DLPC_LAYOUT_BITS,
};

/**
 * dlpc_frame_check_order() - See whether text is an order of planes
 * @order: the text, or NULL
 *
 * Return: 0 or -EINVAL.
 */
DLPC_API int dlpc_frame_check_order(const char *order);

/**
 * dlpc_frame_pack() - Pack images from memory, for a player of one's own
 * @canvas: their size, and their depth: 1, 8 or DLPC_DEPTH_RGB
 * @order: of the planes, or NULL
 * @layout: how each image lies in memory
 * @images: the first byte of each
 * @count: how many; the planes that they leave over are dark
 * @frame: receives the pixels as DRM's XRGB8888: blue, green, red and a zero byte
 * @stride: the bytes from one row of @frame to the next
 *
 * Return: 0 or -EINVAL.
 */
DLPC_API int dlpc_frame_pack(const struct dlpc_canvas *canvas, const char *order,
			     enum dlpc_layout layout, const void *const images[],
			     unsigned int count, void *frame, size_t stride);

/**
 * dlpc_frame_from_sequence() - Pack the images of a sequence that share a frame
 * @sequence: the images
 * @index: of the frame, counted from 0. The last one is filled up with dark planes.
 * @canvas: as dlpc_sequence_check() left it, with a depth of 1, 8 or DLPC_DEPTH_RGB
 * @order: of the planes, or NULL
 * @frame: receives an RGB image, for dlpc_image_free()
 *
 * Return: 0, -EINVAL, or as dlpc_sequence_get().
 */
DLPC_API int dlpc_frame_from_sequence(const struct dlpc_sequence *sequence, unsigned int index,
				      const struct dlpc_canvas *canvas, const char *order,
				      struct dlpc_image **frame);

/**
 * dlpc_frame_unpack() - Take one plane out of a frame
 * @frame: the frame
 * @depth: 1 or 8
 * @order: of the planes, or NULL
 * @index: of the plane, counted from 0 in that order
 * @plane: receives a grey image, for dlpc_image_free()
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
DLPC_API int dlpc_frame_unpack(const struct dlpc_image *frame, unsigned int depth,
			       const char *order, unsigned int index, struct dlpc_image **plane);

/**
 * dlpc_sequence_add_probe() - Append the probe frame
 * @sequence: the sequence, which must be used at DLPC_DEPTH_RGB
 * @canvas: the size, at least 104x27
 *
 * Each of its 24 bits shows that bit's name, such as G0, in a place of its own.
 * The names in the order in which a camera sees them are the controller's order.
 *
 * Return: 0, -EINVAL, -EFBIG or -ENOMEM.
 */
DLPC_API int dlpc_sequence_add_probe(struct dlpc_sequence *sequence,
				     const struct dlpc_canvas *canvas);

#ifdef __cplusplus
}
#endif

#endif
