// SPDX-License-Identifier: MIT
/* Creating images and getting at them. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "../base/error.h"
#include "picture.h"

int dlpc_image_check_size(uint64_t width, uint64_t height)
{
	if (!width || !height)
		return dlpc_fail(-EINVAL, "an image of %" PRIu64 "x%" PRIu64 " is empty", width,
				 height);
	if (width > DLPC_IMAGE_MAX_SIDE || height > DLPC_IMAGE_MAX_SIDE ||
	    width * height > (uint64_t)DLPC_IMAGE_MAX_PIXELS)
		return dlpc_fail(-EFBIG,
				 "%" PRIu64 "x%" PRIu64
				 " is beyond the limit of %u pixels a side and %u in all",
				 width, height, DLPC_IMAGE_MAX_SIDE, DLPC_IMAGE_MAX_PIXELS);
	return 0;
}

int dlpc_image_alloc(unsigned int width, unsigned int height, enum dlpc_pixel_format format,
		     struct dlpc_image **image)
{
	struct dlpc_image *made;
	uint8_t *pixels;
	int err;

	err = dlpc_image_check_size(width, height);
	if (err)
		return err;

	made = malloc(sizeof(*made));
	pixels = calloc((size_t)width * height, format);
	if (!made || !pixels) {
		free(made);
		free(pixels);
		return dlpc_fail(-ENOMEM, "out of memory for a %ux%u image", width, height);
	}
	*made = (struct dlpc_image){
		.width = width,
		.height = height,
		.format = format,
		.pixels = pixels,
	};
	*image = made;
	return 0;
}

int dlpc_image_new(unsigned int width, unsigned int height, enum dlpc_pixel_format format,
		   struct dlpc_image **image)
{
	if (format != DLPC_PIXEL_GRAY && format != DLPC_PIXEL_RGB)
		return dlpc_fail(-EINVAL, "%d is not a pixel format", format);
	return dlpc_image_alloc(width, height, format, image);
}

void dlpc_image_free(struct dlpc_image *image)
{
	if (image)
		free(image->pixels);
	free(image);
}

int dlpc_image_copy(const struct dlpc_image *image, struct dlpc_image **copy)
{
	int err;

	err = dlpc_image_new(image->width, image->height, image->format, copy);
	if (err)
		return err;
	memcpy((*copy)->pixels, image->pixels, dlpc_image_bytes(image));
	(*copy)->notices = image->notices;
	(*copy)->traits = image->traits;
	(*copy)->packed = image->packed;
	return 0;
}

void dlpc_image_replace(struct dlpc_image **image, struct dlpc_image *next)
{
	next->notices = (*image)->notices;
	next->traits = (*image)->traits;
	dlpc_image_free(*image);
	*image = next;
}

unsigned int dlpc_image_width(const struct dlpc_image *image)
{
	return image->width;
}

unsigned int dlpc_image_height(const struct dlpc_image *image)
{
	return image->height;
}

enum dlpc_pixel_format dlpc_image_format(const struct dlpc_image *image)
{
	return image->format;
}

uint8_t *dlpc_image_pixels(const struct dlpc_image *image)
{
	return image->pixels;
}
