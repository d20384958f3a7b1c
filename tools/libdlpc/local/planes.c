// SPDX-License-Identifier: MIT
/* One image, as the bit planes that a DLPC200 stores. */
#include <endian.h>
#include <string.h>

#include "../sequence/entries.h"
#include "local.h"

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))
/* Multiplying by this gathers the low bits of eight bytes in the top byte. */
#define GATHER UINT64_C(0x0102040810204080)

static void slice(uint8_t *plane, const uint8_t *pixels, unsigned int bit)
{
	for (size_t i = 0; i < DLPC200_PLANE_SIZE; i++) {
		uint64_t word;

		memcpy(&word, pixels + i * sizeof(word), sizeof(word));
		plane[i] = (le64toh(word) >> bit & EACH_BYTE(1)) * GATHER >> 56;
	}
}

/* Files have the leftmost pixel in a byte's top bit, and the driver in its lowest. */
static void reverse_bits(uint8_t *plane)
{
	for (size_t i = 0; i < DLPC200_PLANE_SIZE; i += sizeof(uint64_t)) {
		uint64_t word;

		memcpy(&word, plane + i, sizeof(word));
		word = (word >> 4 & EACH_BYTE(0x0f)) | (word & EACH_BYTE(0x0f)) << 4;
		word = (word >> 2 & EACH_BYTE(0x33)) | (word & EACH_BYTE(0x33)) << 2;
		word = (word >> 1 & EACH_BYTE(0x55)) | (word & EACH_BYTE(0x55)) << 1;
		memcpy(plane + i, &word, sizeof(word));
	}
}

int dlpc_fetch_planes(const struct dlpc_sequence *sequence, unsigned int index,
		      const struct dlpc_canvas *canvas, struct dlpc_image **planes)
{
	const unsigned int depth = canvas->depth;
	struct dlpc_image *image;
	int err = dlpc_sequence_fetch(sequence, index, canvas, &image);

	if (err)
		return err;
	if (image->packed) {
		reverse_bits(image->pixels);
		*planes = image;
		return 0;
	}
	err = dlpc_image_new(DLPC200_WIDTH / 8, DLPC200_HEIGHT * depth, DLPC_PIXEL_GRAY, planes);
	for (size_t i = 0; !err && i < depth; i++)
		slice((*planes)->pixels + i * DLPC200_PLANE_SIZE, image->pixels, 8 - depth + i);
	dlpc_image_free(image);
	return err;
}

/*
 * A plane at a time, lowest bit first: the driver counts whole images, so it
 * could not tell where to go on in an 8-bit one that was interrupted.
 */
int dlpc_store_planes(struct dlpc_device *dev, const uint8_t *planes, unsigned int depth,
		      unsigned int slot, unsigned int flags)
{
	struct dlpc_load request = {
		.size = DLPC200_PLANE_SIZE,
		.width = DLPC200_WIDTH,
		.height = DLPC200_HEIGHT,
		.depth = 1,
		.count = 1,
		.flags = flags,
	};
	unsigned int skipped = 0;
	const char *what = dlpc_phrase("cannot fill slot %u", slot);
	int err = 0;

	for (unsigned int i = 0; !err && i < depth; i++) {
		request.data = (uintptr_t)(planes + (size_t)i * DLPC200_PLANE_SIZE);
		request.slot = slot * depth + i;
		err = dlpc_check_cancel(&dev->cancel);
		if (!err)
			err = dlpc_local_ioctl(dev, DLPC_IOC_LOAD, &request.result, what);
		skipped += request.skipped;
	}
	return err ? err : (int)skipped;
}
