// SPDX-License-Identifier: MIT
/*
 * Packing frames, 128 pixels at a time. The compiler's own vectors become SSE2
 * or NEON, and plain words on a processor that has neither.
 */
#include <endian.h>
#include <string.h>
#include <sys/param.h>

#include "packer.h"
#include "picture.h"

#define LANES 16U
#define GROUP (8 * LANES)
#define STRIP ((size_t)16 * GROUP)
#define COLORS 3U
#define EACH_BYTE UINT64_C(0x0101010101010101)

/* The vectors of a group stay in registers only if all its steps are laid end to end. */
#define __flat inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 8")

typedef uint8_t bytes_t __attribute__((vector_size(LANES)));
typedef uint64_t words_t __attribute__((vector_size(LANES)));

#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (bytes_t){ __VA_ARGS__ })
#endif

/* What the eight bits of a colour are made from. */
enum source {
	FROM_BITS,
	FROM_GRAY,
};

static __flat bytes_t load(const uint8_t *from)
{
	bytes_t vector;

	memcpy(&vector, from, sizeof(vector));
	return vector;
}

/* Deals out the bytes of 4 or 8 vectors: the first of each, then the second of each, and so on. */
static __flat void interleave(bytes_t *v, unsigned int count)
{
	UNROLL
	for (unsigned int done = 1; done < count; done *= 2) {
		bytes_t old[8];

		UNROLL
		for (size_t i = 0; i < count; i++)
			old[i] = v[i];
		UNROLL
		for (size_t i = 0; i < count / 2; i++) {
			const bytes_t a = old[i], b = old[i + count / 2];

			v[2 * i] = SHUFFLE(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7,
					   23);
			v[2 * i + 1] = SHUFFLE(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29,
					       14, 30, 15, 31);
		}
	}
}

/* One of the three rounds that transpose the 8x8 bits in each lane of eight vectors. */
static __flat void swap_blocks(words_t v[8], unsigned int size, uint8_t low)
{
	UNROLL
	for (unsigned int i = 0; i < 8; i++) {
		words_t differ;

		if (i & size)
			continue;
		differ = (v[i] >> size ^ v[i + size]) & (low * EACH_BYTE);
		v[i + size] ^= differ;
		v[i] ^= differ << size;
	}
}

static __flat void color_from_bits(bytes_t color[8], const uint8_t *const rows[8], size_t x)
{
	words_t v[8];

	UNROLL
	for (unsigned int bit = 0; bit < 8; bit++)
		v[bit] = (words_t)load(rows[bit] + x / 8);
	swap_blocks(v, 1, 0x55);
	swap_blocks(v, 2, 0x33);
	swap_blocks(v, 4, 0x0f);
	/* The leftmost pixel was in the top bit. */
	UNROLL
	for (unsigned int i = 0; i < 8; i++)
		color[i] = (bytes_t)v[7 - i];
	interleave(color, 8);
}

static __flat void color_from_gray(bytes_t color[8], const uint8_t *row, size_t x)
{
	UNROLL
	for (size_t i = 0; i < 8; i++)
		color[i] = load(row + x + i * LANES);
}

/* @rows has the row of each bit of 0xRRGGBB. */
static void pack_group(uint8_t *to, enum source source, const uint8_t *const rows[], size_t x)
{
	bytes_t colors[COLORS][8];

	for (size_t c = 0; c < COLORS; c++) {
		bytes_t color[8];

		if (source == FROM_BITS)
			color_from_bits(color, rows + 8 * c, x);
		else
			color_from_gray(color, rows[8 * c], x);
		UNROLL
		for (size_t i = 0; i < 8; i++)
			colors[c][i] = color[i];
	}
	UNROLL
	for (size_t i = 0; i < 8; i++) {
		bytes_t pixels[DLPC_FRAME_PIXEL_BYTES] = { colors[0][i], colors[1][i],
							   colors[2][i] };

		interleave(pixels, DLPC_FRAME_PIXEL_BYTES);
		UNROLL
		for (size_t k = 0; k < DLPC_FRAME_PIXEL_BYTES; k++, to += LANES)
			memcpy(to, &pixels[k], LANES);
	}
}

/* The last pixels of a row go through a copy, so that nothing is touched beyond it. */
static void pack_rest(uint8_t *to, enum source source, const uint8_t *const rows[], size_t x,
		      size_t count)
{
	uint8_t copies[DLPC_FRAME_BITS][GROUP] = {}, pixels[GROUP * DLPC_FRAME_PIXEL_BYTES];
	const uint8_t *copied[DLPC_FRAME_BITS];

	for (unsigned int bit = 0; bit < DLPC_FRAME_BITS; bit++) {
		if (source == FROM_BITS)
			memcpy(copies[bit], rows[bit] + x / 8, dlpc_packed_stride(count));
		else
			memcpy(copies[bit], rows[bit] + x, count);
		copied[bit] = copies[bit];
	}
	pack_group(pixels, source, copied, 0);
	memcpy(to, pixels, count * DLPC_FRAME_PIXEL_BYTES);
}

static void pack_row(uint8_t *to, enum source source, const uint8_t *const rows[], size_t width)
{
	size_t x;

	for (x = 0; x + GROUP <= width; x += GROUP)
		pack_group(to + x * DLPC_FRAME_PIXEL_BYTES, source, rows, x);
	if (x < width)
		pack_rest(to + x * DLPC_FRAME_PIXEL_BYTES, source, rows, x, width - x);
}

/* Makes a row of grey from those of eight masks, the first in its lowest bit. */
static void merge_masks(uint8_t *restrict gray, const uint8_t *const rows[8], size_t first,
			size_t width)
{
	size_t x;

	for (x = 0; x + LANES <= width; x += LANES) {
		bytes_t dark = {};

		/* A comparison that holds gives -1. */
		UNROLL
		for (unsigned int i = 0; i < 8; i++)
			dark = dark + dark - (bytes_t)(load(rows[7 - i] + first + x) == 0);
		dark = ~dark;
		memcpy(gray + x, &dark, LANES);
	}
	for (; x < width; x++) {
		gray[x] = 0;
		for (unsigned int bit = 0; bit < 8; bit++)
			gray[x] |= (rows[bit][first + x] != 0) << bit;
	}
}

/* A colour at a time, since planes that lie end to end compete for the same lines of the cache. */
static void pack_masks(uint8_t *to, const uint8_t *const rows[], size_t width)
{
	const uint8_t *merged[DLPC_FRAME_BITS];
	uint8_t grays[COLORS][STRIP];

	for (unsigned int bit = 0; bit < DLPC_FRAME_BITS; bit++)
		merged[bit] = grays[bit / 8];
	for (size_t x = 0; x < width; x += STRIP) {
		const size_t count = MIN(width - x, STRIP);

		for (size_t c = 0; c < COLORS; c++)
			merge_masks(grays[c], rows + 8 * c, x, count);
		pack_row(to + x * DLPC_FRAME_PIXEL_BYTES, FROM_GRAY, merged, count);
	}
}

static void copy_rgb_row(uint8_t *to, const uint8_t *from, size_t width)
{
	uint32_t pixel;

	/* A word takes in a byte of the next pixel, which the last one does not have. */
	UNROLL
	for (size_t x = 1; x < width; x++, from += COLORS, to += sizeof(pixel)) {
		memcpy(&pixel, from, sizeof(pixel));
		pixel = htole32(be32toh(pixel) >> 8);
		memcpy(to, &pixel, sizeof(pixel));
	}
	pixel = htole32(from[0] << 16 | from[1] << 8 | from[2]);
	memcpy(to, &pixel, sizeof(pixel));
}

size_t dlpc_layout_stride(enum dlpc_layout layout, size_t width)
{
	if (layout == DLPC_LAYOUT_BITS)
		return dlpc_packed_stride(width);
	return layout == DLPC_LAYOUT_RGB ? COLORS * width : width;
}

void dlpc_packer_pack(const struct dlpc_packer *packer, enum dlpc_layout layout,
		      const void *const images[], unsigned int count, void *frame, size_t stride)
{
	static const uint8_t dark[DLPC_IMAGE_MAX_SIDE];
	const struct dlpc_canvas *canvas = &packer->canvas;
	const size_t length = dlpc_layout_stride(layout, canvas->width);
	const uint8_t *rows[DLPC_FRAME_BITS];

	for (unsigned int bit = 0; bit < DLPC_FRAME_BITS; bit++)
		rows[bit] = dark;
	for (size_t y = 0; y < canvas->height; y++) {
		uint8_t *to = (uint8_t *)frame + y * stride;

		for (unsigned int i = 0; i < count; i++)
			rows[packer->bits[i]] = (const uint8_t *)images[i] + y * length;
		if (layout == DLPC_LAYOUT_RGB) {
			copy_rgb_row(to, rows[packer->bits[0]], canvas->width);
			continue;
		}
		/* A grey picture that has the frame to itself is in all three colours. */
		if (canvas->depth == DLPC_DEPTH_RGB) {
			rows[8] = rows[0];
			rows[16] = rows[0];
		}
		if (canvas->depth != 1)
			pack_row(to, FROM_GRAY, rows, canvas->width);
		else if (layout == DLPC_LAYOUT_BITS)
			pack_row(to, FROM_BITS, rows, canvas->width);
		else
			pack_masks(to, rows, canvas->width);
	}
}
