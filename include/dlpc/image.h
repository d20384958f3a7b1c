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
 * dlpc_image_read() - Read a PNG, BMP, TIFF, PNM or DBI file
 * @path: the file; its content tells the format, not its name
 * @image: receives the image, which is RGB only if some pixel has a colour
 *
 * A file of several pages gives -EINVAL: dlpc_sequence_add_path() reads those.
 *
 * Return: 0, -ENOTSUP for another format, -EBADMSG for a damaged file, -EFBIG,
 * or the errno of the failed read.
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
