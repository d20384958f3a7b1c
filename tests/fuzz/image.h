/* SPDX-License-Identifier: MIT */
/* What the targets for image files share. */
#ifndef TESTS_FUZZ_IMAGE_H
#define TESTS_FUZZ_IMAGE_H

#include <stdlib.h>
#include <string.h>

#include <dlpc.h>

#include "target.h"

/* A file decodes to an image whose last pixel exists, or fails with a message. */
static inline int fuzz_image(const char *magic, const uint8_t *data, size_t size)
{
	struct dlpc_image *image;
	volatile uint8_t last;
	size_t bytes;

	if (size < strlen(magic) || memcmp(data, magic, strlen(magic)) != 0)
		return -1;
	if (dlpc_image_decode(data, size, &image)) {
		if (!*dlpc_error())
			abort();
		return 0;
	}
	bytes = (size_t)dlpc_image_width(image) * dlpc_image_height(image) *
		dlpc_image_format(image);
	last = dlpc_image_pixels(image)[bytes - 1];
	(void)last;
	dlpc_image_free(image);
	return 0;
}

#endif
