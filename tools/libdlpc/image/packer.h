/* SPDX-License-Identifier: MIT */
/* Putting planes into the bits of a video frame. */
#ifndef LIBDLPC_IMAGE_PACKER_H
#define LIBDLPC_IMAGE_PACKER_H

#include <dlpc/frame.h>

/* A pixel of a frame is XRGB8888. */
#define DLPC_FRAME_PIXEL_BYTES 4U

/**
 * struct dlpc_packer - How the images of one size and depth share a frame
 * @canvas: the size, and a depth of 1, 8 or DLPC_DEPTH_RGB
 * @per_frame: how many images a frame holds
 * @bits: for each of them, its lowest bit in 0xRRGGBB
 */
struct dlpc_packer {
	struct dlpc_canvas canvas;
	unsigned int per_frame;
	uint8_t bits[DLPC_FRAME_BITS];
};

/**
 * dlpc_packer_init() - Work out where each plane goes
 * @packer: filled in
 * @canvas: the size and depth
 * @order: as <dlpc/frame.h> describes it, or NULL
 *
 * Return: 0, -EINVAL or -EFBIG.
 */
int dlpc_packer_init(struct dlpc_packer *packer, const struct dlpc_canvas *canvas,
		     const char *order);

/**
 * dlpc_packer_takes() - Find how many images of a layout make a frame
 * @packer: the packer
 * @layout: how they lie in memory
 *
 * Return: the count, or -EINVAL if the layout does not suit the depth.
 */
int dlpc_packer_takes(const struct dlpc_packer *packer, enum dlpc_layout layout);

/**
 * dlpc_layout_stride() - Find the length of a row
 * @layout: how the image lies in memory
 * @width: in pixels
 *
 * Return: the length in bytes.
 */
size_t dlpc_layout_stride(enum dlpc_layout layout, size_t width);

/**
 * dlpc_packer_pack() - Write a frame, from first byte to last and without reading it
 * @packer: the packer
 * @layout: of @images
 * @images: the first byte of each
 * @count: from 1 to what dlpc_packer_takes() gives
 * @frame: receives the pixels; it may be uncached memory of a graphics card
 * @stride: the bytes from one row of @frame to the next
 */
void dlpc_packer_pack(const struct dlpc_packer *packer, enum dlpc_layout layout,
		      const void *const images[], unsigned int count, void *frame, size_t stride);

#endif
