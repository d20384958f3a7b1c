// SPDX-License-Identifier: MIT
/* The order of the planes in a frame, and the calls of <dlpc/frame.h> that work in memory. */
#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <strings.h>

#include <dlpc/lightcrafter.h>

#include "../base/error.h"
#include "packer.h"
#include "picture.h"

/* As they lie in 0xRRGGBB, from the lowest byte. */
#define COLOR_LETTERS "bgr"
#define COLORS 3U
#define SEPARATORS ", "
#define ORDER_FORMS \
	"an order is dlpc200, lightcrafter, three colours as in grb or brg-interleaved, " \
	"or all 24 bits as in g0,g1,...,b7"

/* Return: the colour's lowest bit, or -1. */
static int color_bit(char letter)
{
	const char *found = letter ? strchr(COLOR_LETTERS, tolower((unsigned char)letter)) : NULL;

	return found ? 8 * (int)(found - COLOR_LETTERS) : -1;
}

static bool parse_colors(const char *text, uint8_t bits[])
{
	unsigned int seen = 0;
	bool interleaved;

	if (strlen(text) < COLORS)
		return false;
	interleaved = !strcasecmp(text + COLORS, "-interleaved");
	if (text[COLORS] && !interleaved)
		return false;
	for (unsigned int c = 0; c < COLORS; c++) {
		const int lowest = color_bit(text[c]);

		if (lowest < 0 || seen >> lowest & 1)
			return false;
		seen |= 1U << lowest;
		for (unsigned int bit = 0; bit < 8; bit++)
			bits[interleaved ? COLORS * bit + c : 8 * c + bit] = lowest + bit;
	}
	return true;
}

static int parse_names(const char *order, uint8_t bits[])
{
	unsigned int seen = 0, count = 0;
	const char *name = order;

	while (*(name += strspn(name, SEPARATORS))) {
		const int length = (int)strcspn(name, SEPARATORS);
		int bit = color_bit(name[0]);

		if (bit < 0 || length != 2 || name[1] < '0' || name[1] > '7')
			return dlpc_fail(-EINVAL, "cannot read '%.*s': " ORDER_FORMS, length, name);
		bit += name[1] - '0';
		if (seen >> bit & 1)
			return dlpc_fail(-EINVAL, "the order names %.2s twice", name);
		seen |= 1U << bit;
		bits[count++] = bit;
		name += length;
	}
	if (count != DLPC_FRAME_BITS)
		return dlpc_fail(-EINVAL, "the order names %u bits: " ORDER_FORMS, count);
	return 0;
}

static int parse_order(const char *order, uint8_t bits[])
{
	if (!strcasecmp(order, "dlpc200"))
		order = "grb";
	else if (!strcasecmp(order, "lightcrafter"))
		order = "brg";
	return parse_colors(order, bits) ? 0 : parse_names(order, bits);
}

int dlpc_frame_check_order(const char *order)
{
	uint8_t bits[DLPC_FRAME_BITS];

	return order ? parse_order(order, bits) : 0;
}

static const char *default_order(const struct dlpc_canvas *canvas)
{
	if (canvas->width == DLPC_LIGHTCRAFTER_COLUMNS && canvas->height == DLPC_LIGHTCRAFTER_ROWS)
		return "lightcrafter";
	return "dlpc200";
}

int dlpc_packer_init(struct dlpc_packer *packer, const struct dlpc_canvas *canvas,
		     const char *order)
{
	const unsigned int depth = canvas->depth;
	uint8_t bits[DLPC_FRAME_BITS];
	unsigned int taken = 0;
	int err;

	if (depth != 1 && depth != 8 && depth != DLPC_DEPTH_RGB)
		return dlpc_fail(-EINVAL, "a frame holds images of 1, 8 or 24 bits, not %u", depth);
	err = dlpc_image_check_size(canvas->width, canvas->height);
	if (err)
		return err;
	err = parse_order(order ? order : default_order(canvas), bits);
	if (err)
		return err;

	*packer = (struct dlpc_packer){ .canvas = *canvas };
	for (unsigned int i = 0; i < DLPC_FRAME_BITS; i++) {
		const unsigned int lowest = bits[i] / depth * depth;

		if (!(taken >> lowest & 1))
			packer->bits[packer->per_frame++] = lowest;
		taken |= 1U << lowest;
	}
	return 0;
}

int dlpc_packer_takes(const struct dlpc_packer *packer, enum dlpc_layout layout)
{
	if ((unsigned int)layout > DLPC_LAYOUT_BITS)
		return dlpc_fail(-EINVAL, "%d is not a layout of images", layout);
	if (layout == DLPC_LAYOUT_BITS && packer->canvas.depth != 1)
		return dlpc_fail(-EINVAL, "images of a bit a pixel have a depth of 1, not %u",
				 packer->canvas.depth);
	return layout == DLPC_LAYOUT_RGB ? 1 : (int)packer->per_frame;
}

int dlpc_frame_pack(const struct dlpc_canvas *canvas, const char *order, enum dlpc_layout layout,
		    const void *const images[], unsigned int count, void *frame, size_t stride)
{
	struct dlpc_packer packer;
	int ret;

	ret = dlpc_packer_init(&packer, canvas, order);
	if (ret)
		return ret;
	ret = dlpc_packer_takes(&packer, layout);
	if (ret < 0)
		return ret;
	if (!count || count > (unsigned int)ret)
		return dlpc_fail(-EINVAL, "a frame holds 1 to %d such images, not %u", ret, count);
	if (stride / DLPC_FRAME_PIXEL_BYTES < canvas->width)
		return dlpc_fail(-EINVAL, "a row of %u pixels does not fit into %zu bytes",
				 canvas->width, stride);
	dlpc_packer_pack(&packer, layout, images, count, frame, stride);
	return 0;
}

int dlpc_frame_unpack(const struct dlpc_image *frame, unsigned int depth, const char *order,
		      unsigned int index, struct dlpc_image **plane)
{
	const struct dlpc_canvas canvas = {
		.width = frame->width,
		.height = frame->height,
		.depth = depth,
	};
	const size_t count = (size_t)frame->width * frame->height, step = frame->format;
	const uint8_t *from = frame->pixels;
	struct dlpc_packer packer;
	unsigned int bit;
	uint8_t *to;
	int err;

	if (depth != 1 && depth != 8)
		return dlpc_fail(-EINVAL, "a frame holds planes of 1 or 8 bits, not %u", depth);
	err = dlpc_packer_init(&packer, &canvas, order);
	if (err)
		return err;
	if (index >= packer.per_frame)
		return dlpc_fail(-EINVAL, "there is no plane %u among %u", index, packer.per_frame);
	err = dlpc_image_new(frame->width, frame->height, DLPC_PIXEL_GRAY, plane);
	if (err)
		return err;

	to = (*plane)->pixels;
	bit = packer.bits[index] % 8;
	if (frame->format == DLPC_PIXEL_RGB)
		from += COLORS - 1 - packer.bits[index] / 8;
	for (size_t i = 0; i < count; i++, from += step)
		to[i] = depth == 8 ? *from : (*from >> bit & 1) * UINT8_MAX;
	return 0;
}
