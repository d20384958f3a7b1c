/* SPDX-License-Identifier: MIT */
/* The layout of a Windows BMP file. */
#ifndef LIBDLPC_FORMATS_BMP_H
#define LIBDLPC_FORMATS_BMP_H

#include <stddef.h>

/* Offsets from the start of the file. */
enum bmp_field {
	BMP_FILE_SIZE = 2,
	BMP_PIXEL_OFFSET = 10,
	BMP_HEADER_SIZE = 14,
	BMP_WIDTH = 18,
	BMP_HEIGHT = 22,
	BMP_PLANES = 26,
	BMP_BITS = 28,
	BMP_COMPRESSION = 30,
	BMP_IMAGE_SIZE = 34,
	BMP_COLORS = 46,
	BMP_MASKS = 54,
	/* The OS/2 header has 16-bit sides. */
	BMP_CORE_HEIGHT = 20,
	BMP_CORE_BITS = 24,
};

/* The values of BMP_HEADER_SIZE. */
enum bmp_version {
	BMP_CORE = 12,
	BMP_OS2_SHORT = 16,
	BMP_INFO = 40,
	BMP_V2 = 52,
	BMP_V3 = 56,
	BMP_OS2 = 64,
	BMP_V4 = 108,
	BMP_V5 = 124,
};

enum bmp_compression {
	BMP_RGB,
	BMP_RLE8,
	BMP_RLE4,
	BMP_BITFIELDS,
	BMP_JPEG,
	BMP_PNG,
	BMP_ALPHABITFIELDS,
};

/* Rows are padded to a multiple of 4 bytes. */
static inline size_t bmp_stride(size_t width, unsigned int bits)
{
	return (width * bits + 31) / 32 * 4;
}

#endif
