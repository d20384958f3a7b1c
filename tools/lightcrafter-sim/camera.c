// SPDX-License-Identifier: MIT
/* A camera that sees the mirrors, one pixel to each. */
#include <stdlib.h>

#include "sim.h"

#define SHORT_HEADER 5U

enum capture_mode {
	CAPTURE_STOP,
	CAPTURE_SINGLE,
	CAPTURE_CONTINUOUS
};

/* BT.601 at video levels; even pixels carry U and odd ones V. */
static uint32_t uyvy(const uint8_t *rgb, bool odd)
{
	const int r = rgb[0], g = rgb[1], b = rgb[2];
	const int chroma = odd ? 112 * r - 94 * g - 18 * b : 112 * b - 74 * g - 38 * r;

	return (chroma + 128 * 256 + 128) / 256 | (16 + (luma(rgb) * 219 + 127) / 255) << 8;
}

static void add_pixel(struct buffer *out, enum camera_format format, const uint8_t *rgb,
		      unsigned int x, unsigned int y)
{
	switch (format) {
	case CAMERA_RGB888:
		buffer_add(out, rgb, 3);
		break;
	case CAMERA_GRAY8:
		buffer_add_number(out, luma(rgb), 1);
		break;
	case CAMERA_GRAY10:
		buffer_add_number(out, luma(rgb) * 1023 / 255, 2);
		break;
	case CAMERA_UYVY:
		buffer_add_number(out, uyvy(rgb, x % 2), 2);
		break;
	case CAMERA_RGB565:
		buffer_add_number(out, rgb[0] / 8 << 11 | rgb[1] / 4 << 5 | rgb[2] / 8, 2);
		break;
	case CAMERA_BAYER:
		/* Blue at the top left of each square of four, red opposite. */
		buffer_add_number(out, rgb[2 - x % 2 - y % 2], 1);
		break;
	}
}

enum status camera_capture(struct device *device, const struct request *request,
			   struct buffer *reply)
{
	const enum capture_mode mode = request->data[0];
	uint8_t *rgb;

	if (mode > CAPTURE_CONTINUOUS)
		return INVALID_PARAMETER;
	device->capture_mode = mode;
	buffer_add_number(reply, mode == CAPTURE_STOP ? 0 : COLUMNS, 2);
	buffer_add_number(reply, mode == CAPTURE_STOP ? 0 : ROWS, 2);
	buffer_add_number(reply, device->camera_format, 1);
	buffer_grow(reply, device->camera_header - SHORT_HEADER);
	if (mode == CAPTURE_STOP)
		return DONE;

	rgb = allocate(MIRRORS * 3);
	mirrors_draw(device, device->position, rgb);
	for (size_t i = 0; i < MIRRORS; i++)
		add_pixel(reply, device->camera_format, rgb + i * 3, i % COLUMNS, i / COLUMNS);
	free(rgb);
	return DONE;
}
