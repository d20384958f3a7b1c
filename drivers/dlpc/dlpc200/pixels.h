/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLPC200_PIXELS_H
#define DLPC200_PIXELS_H

#include <linux/types.h>

void dlpc200_slice_plane(u8 *plane, const u8 *pixels, size_t plane_size, unsigned int bit);
void dlpc200_reverse_pixels(u8 *plane, size_t size);

#endif
