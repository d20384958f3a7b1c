// SPDX-License-Identifier: MIT
/*
 * The camera's frames. The guide leaves open where the pixels start, so they
 * are taken to be the last bytes of the reply.
 */
#include <errno.h>
#include <string.h>

#include "../../base/backend.h"
#include "../../base/bytes.h"
#include "../../image/picture.h"
#include "reply.h"

#define HEADER_LEAST 5U
#define HEADER_MOST 64U
#define GRAY10_MAX 1023U

enum frame_field {
	FRAME_WIDTH = 0,
	FRAME_HEIGHT = 2,
	FRAME_FORMAT = 4
};

static void from_plain(const uint8_t *from, struct dlpc_image *image)
{
	memcpy(image->pixels, from, dlpc_image_bytes(image));
}

/* A value above 10 bits shows that the camera aligns them to the left. */
static void from_gray10(const uint8_t *from, struct dlpc_image *image)
{
	const size_t count = dlpc_image_bytes(image);
	unsigned int shift = 2;

	for (size_t i = 0; i < count; i++)
		if (dlpc_get_le(from + 2 * i, 2) > GRAY10_MAX)
			shift = 8;
	for (size_t i = 0; i < count; i++)
		image->pixels[i] = dlpc_get_le(from + 2 * i, 2) >> shift;
}

static uint8_t clamp_scaled(int value)
{
	value = (value + 128) / 256;
	return value < 0 ? 0 : value > UINT8_MAX ? UINT8_MAX : value;
}

/* ITU-R BT.601 at video levels, with coefficients times 256. */
static void from_uyvy(const uint8_t *from, struct dlpc_image *image)
{
	const size_t count = (size_t)image->width * image->height;
	uint8_t *to = image->pixels;

	for (size_t i = 0; i < count; i++) {
		const uint8_t *pair = from + i / 2 * 4;
		const int y = 298 * (from[2 * i + 1] - 16), u = pair[0] - 128, v = pair[2] - 128;

		*to++ = clamp_scaled(y + 409 * v);
		*to++ = clamp_scaled(y - 100 * u - 208 * v);
		*to++ = clamp_scaled(y + 516 * u);
	}
}

static void from_rgb565(const uint8_t *from, struct dlpc_image *image)
{
	const size_t count = (size_t)image->width * image->height;
	uint8_t *to = image->pixels;

	for (size_t i = 0; i < count; i++) {
		const uint32_t pixel = dlpc_get_le(from + 2 * i, 2);

		*to++ = dlpc_level_to_gray(pixel >> 11, 5);
		*to++ = dlpc_level_to_gray(pixel >> 5 & 0x3f, 6);
		*to++ = dlpc_level_to_gray(pixel & 0x1f, 5);
	}
}

/* Rows of blue and green alternate with rows of green and red. */
static size_t bayer_channel(size_t x, size_t y)
{
	return 2 - x % 2 - y % 2;
}

/* A pixel keeps its own colour, and takes the others from its neighbours. */
static void demosaic(const uint8_t *from, struct dlpc_image *image, size_t x, size_t y)
{
	unsigned int sum[DLPC_PIXEL_RGB] = { 0 }, count[DLPC_PIXEL_RGB] = { 0 };
	uint8_t *to = image->pixels + (y * image->width + x) * DLPC_PIXEL_RGB;

	for (size_t v = y ? y - 1 : 0; v <= y + 1 && v < image->height; v++) {
		for (size_t u = x ? x - 1 : 0; u <= x + 1 && u < image->width; u++) {
			sum[bayer_channel(u, v)] += from[v * image->width + u];
			count[bayer_channel(u, v)]++;
		}
	}
	for (size_t c = 0; c < DLPC_PIXEL_RGB; c++)
		to[c] = count[c] ? (sum[c] + count[c] / 2) / count[c] : 0;
	to[bayer_channel(x, y)] = from[y * image->width + x];
}

static void from_bayer(const uint8_t *from, struct dlpc_image *image)
{
	for (size_t y = 0; y < image->height; y++)
		for (size_t x = 0; x < image->width; x++)
			demosaic(from, image, x, y);
}

static const struct frame_format {
	const char *name;
	unsigned int bytes;
	unsigned int width_step;
	enum dlpc_pixel_format pixels;
	void (*convert)(const uint8_t *from, struct dlpc_image *image);
} formats[] = {
	{ "RGB888", 3, 1, DLPC_PIXEL_RGB, from_plain },
	{ "8-bit grey", 1, 1, DLPC_PIXEL_GRAY, from_plain },
	{ "10-bit grey", 2, 1, DLPC_PIXEL_GRAY, from_gray10 },
	{ "UYVY", 2, 2, DLPC_PIXEL_RGB, from_uyvy },
	{ "RGB565", 2, 1, DLPC_PIXEL_RGB, from_rgb565 },
	{ "Bayer", 1, 1, DLPC_PIXEL_RGB, from_bayer },
};

int dlpc_lc_parse_frame(const uint8_t *reply, size_t size, struct dlpc_image **image)
{
	const struct frame_format *format;
	unsigned int width, height;
	uint64_t bytes;
	int err;

	if (size < HEADER_LEAST)
		return dlpc_fail(-EPROTO, "the frame has only %zu bytes", size);
	if (reply[FRAME_FORMAT] >= ARRAY_SIZE(formats))
		return dlpc_fail(-EPROTO, "the frame is in the unknown format %u",
				 reply[FRAME_FORMAT]);
	format = &formats[reply[FRAME_FORMAT]];
	width = dlpc_get_le(reply + FRAME_WIDTH, 2);
	height = dlpc_get_le(reply + FRAME_HEIGHT, 2);
	bytes = (uint64_t)width * height * format->bytes;
	if (!bytes)
		return dlpc_fail(-ENODATA, "the frame is empty; is a camera attached?");
	if (size < bytes + HEADER_LEAST || size > bytes + HEADER_MOST || width % format->width_step)
		return dlpc_fail(-EPROTO, "%zu bytes are not a frame of %ux%u in %s", size, width,
				 height, format->name);

	err = dlpc_image_new(width, height, format->pixels, image);
	if (!err)
		format->convert(reply + (size - bytes), *image);
	return err;
}
