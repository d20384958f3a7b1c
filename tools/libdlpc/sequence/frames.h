/* SPDX-License-Identifier: MIT */
#ifndef LIBDLPC_SEQUENCE_FRAMES_H
#define LIBDLPC_SEQUENCE_FRAMES_H

#include "../image/packer.h"
#include "ahead.h"

/**
 * dlpc_sequence_pack() - Decode the images that share a frame, and pack them
 * @sequence: the images
 * @ahead: has this frame's images next, from dlpc_sequence_fetch(); or NULL
 * @index: of the frame
 * @packer: has the canvas for the images
 * @frame: as for dlpc_packer_pack()
 * @stride: likewise
 *
 * Return: how many images the frame holds, or as dlpc_frame_from_sequence().
 */
int dlpc_sequence_pack(const struct dlpc_sequence *sequence, struct dlpc_ahead *ahead,
		       unsigned int index, const struct dlpc_packer *packer, void *frame,
		       size_t stride);

#endif
