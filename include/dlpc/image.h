/* SPDX-License-Identifier: MIT */
/*
 * Pictures in memory and in files. An image has 8 bits a sample, 0 for a dark
 * mirror and 255 for a lit one. At a smaller depth the top bits are the level.
 */
#ifndef DLPC_IMAGE_H
#define DLPC_IMAGE_H

#include <stddef.h>
#include <stdint.h>

#include <dlpc/error.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Anything beyond these limits is refused with -EFBIG before it is decoded. */
#define DLPC_IMAGE_MAX_SIDE 32768U
#define DLPC_IMAGE_MAX_PIXELS (8192U * 8192U)
#define DLPC_IMAGE_MAX_BYTES (UINT64_C(4) << 30)

/**
 * enum dlpc_pixel_format - What a pixel holds; the value is its size in bytes
 * @DLPC_PIXEL_GRAY: one grey value
 * @DLPC_PIXEL_RGB: red, green and blue, in that order
 */
enum dlpc_pixel_format {
	DLPC_PIXEL_GRAY = 1,
	DLPC_PIXEL_RGB = 3,
};

/**
 * enum dlpc_sample_type - What the numbers of an array are, and which is white
 * @DLPC_SAMPLE_UNSIGNED: of 1, 2, 4 or 8 bytes. White is 65535 at 2 bytes, else 255.
 * @DLPC_SAMPLE_SIGNED: of 1, 2, 4 or 8 bytes. White is 255.
 * @DLPC_SAMPLE_FLOAT: IEEE 754, of 2, 4 or 8 bytes. White is 1.
 * @DLPC_SAMPLE_BOOL: of 1 byte. Anything but 0 is white.
 */
enum dlpc_sample_type {
	DLPC_SAMPLE_UNSIGNED,
	DLPC_SAMPLE_SIGNED,
	DLPC_SAMPLE_FLOAT,
	DLPC_SAMPLE_BOOL,
};

/**
 * struct dlpc_array - Frames of numbers in the caller's memory
 * @data: the first sample of the first frame's top left pixel, at any alignment
 * @type: what a sample is
 * @sample_bytes: its size
 * @swapped: 1 if its bytes are not in the host's order, else 0
 * @format: grey or RGB
 * @count: frames
 * @height: rows in a frame
 * @width: columns in a row
 * @frame_stride: bytes from a frame to the next; any stride may be negative or 0
 * @row_stride: bytes from a row to the next
 * @column_stride: bytes from a pixel to the next
 * @channel_stride: bytes from red to green, and from green to blue
 * @reserved: must be zero
 */
struct dlpc_array {
	const void *data;
	enum dlpc_sample_type type;
	unsigned int sample_bytes;
	unsigned int swapped;
	enum dlpc_pixel_format format;
	unsigned int count;
	unsigned int height;
	unsigned int width;
	ptrdiff_t frame_stride;
	ptrdiff_t row_stride;
	ptrdiff_t column_stride;
	ptrdiff_t channel_stride;
	unsigned int reserved[4];
};

struct dlpc_image;

/**
 * dlpc_image_new() - Create a black image
 * @width: in pixels
 * @height: in pixels
 * @format: grey or RGB
 * @image: receives the image, for dlpc_image_free()
 *
 * Return: 0, -EINVAL for an empty size, -EFBIG or -ENOMEM.
 */
DLPC_API int dlpc_image_new(unsigned int width, unsigned int height, enum dlpc_pixel_format format,
			    struct dlpc_image **image);

/**
 * dlpc_image_free() - Release an image
 * @image: the image, or NULL
 */
DLPC_API void dlpc_image_free(struct dlpc_image *image);

/**
 * dlpc_image_read() - Read a PNG, BMP, TIFF, PNM, DBI, JPEG or NPY file
 * @path: the file; its content tells the format, not its name
 * @image: receives the image, which is RGB only if some pixel has a colour
 *
 * A file of several pages gives -EINVAL, and a ZIP file -ENOTSUP:
 * dlpc_sequence_add_path() reads those.
 *
 * Return: 0, -ENOTSUP for another format, -EBADMSG for a damaged file, -ERANGE
 * for a sample that is not between black and white, -EFBIG, or the errno of the
 * failed read.
 */
DLPC_API int dlpc_image_read(const char *path, struct dlpc_image **image);

/**
 * dlpc_image_decode() - Like dlpc_image_read(), for a file held in memory
 * @data: the file's bytes
 * @size: how many
 * @image: receives the image
 *
 * Return: as dlpc_image_read().
 */
DLPC_API int dlpc_image_decode(const void *data, size_t size, struct dlpc_image **image);

/**
 * dlpc_image_write() - Save an image
 * @image: the image
 * @path: ends in .png, .bmp, .pbm, .pgm, .ppm or .pnm, which picks the format
 *
 * An existing file is replaced only once the new one is complete.
 *
 * Return: 0, -EINVAL if the format is unknown or cannot hold the image, or the
 * errno of the failed write.
 */
DLPC_API int dlpc_image_write(const struct dlpc_image *image, const char *path);

/**
 * dlpc_image_width() - Get an image's width
 * @image: the image
 *
 * Return: the width in pixels.
 */
DLPC_API unsigned int dlpc_image_width(const struct dlpc_image *image);

/**
 * dlpc_image_height() - Get an image's height
 * @image: the image
 *
 * Return: the height in pixels.
 */
DLPC_API unsigned int dlpc_image_height(const struct dlpc_image *image);

/**
 * dlpc_image_format() - Tell grey from RGB
 * @image: the image
 *
 * Return: the format of its pixels.
 */
DLPC_API enum dlpc_pixel_format dlpc_image_format(const struct dlpc_image *image);

/**
 * dlpc_image_pixels() - Get at an image's pixels, to read or to draw
 * @image: the image
 *
 * Return: the rows from the top down, with no padding between them.
 */
DLPC_API uint8_t *dlpc_image_pixels(const struct dlpc_image *image);

#ifdef __cplusplus
}
#endif

#endif
