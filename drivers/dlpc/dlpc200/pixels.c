// SPDX-License-Identifier: GPL-2.0-only
/* From images to the bit planes that the DLPC200 stores. */
#include <linux/bitrev.h>

#include "../compat.h"
#include "pixels.h"

#define LOW_BITS 0x0101010101010101ULL
/* Multiplying by this moves the low bit of byte n to bit 56 + n. */
#define GATHER 0x0102040810204080ULL

/**
 * dlpc200_slice_plane() - Take one bit of each pixel, the leftmost into bit 0
 * @plane: the result
 * @pixels: one byte each
 * @plane_size: the bytes of @plane, an eighth of the pixels
 * @bit: which bit
 */
void dlpc200_slice_plane(u8 *plane, const u8 *pixels, size_t plane_size, unsigned int bit)
{
	size_t i;

	for (i = 0; i < plane_size; i++)
		plane[i] = ((get_unaligned_le64(&pixels[8 * i]) >> bit) & LOW_BITS) * GATHER >> 56;
}

/**
 * dlpc200_reverse_pixels() - Put the leftmost pixel of each byte into bit 7
 * @plane: the plane
 * @size: its bytes
 */
void dlpc200_reverse_pixels(u8 *plane, size_t size)
{
	size_t i;

	for (i = 0; i < size; i++)
		plane[i] = bitrev8(plane[i]);
}
