// SPDX-License-Identifier: MIT
/*
 * A PNG's rows through libdeflate. zlib copies a run byte by byte, and a layer is
 * nearly all runs, so libpng takes several times as long over a print job.
 */
#include <stdlib.h>
#include <string.h>

#include "png-quick.h"

#ifdef HAVE_LIBDEFLATE

#include <libdeflate.h>
#include <png.h>

#define SIGNATURE_BYTES 8
#define FIELD_BYTES 4
/* Zeros are looked for in pieces of this many bytes. */
#define PIECE 32U

/* Return: how many bytes of @data the IDAT chunks fill, or 0. They are no more than the file's. */
static size_t gather_data(struct dlpc_source *source, uint8_t *data)
{
	bool ended = false;
	size_t size = 0;

	if (dlpc_source_seek(source, SIGNATURE_BYTES, 0))
		return 0;
	for (;;) {
		uint8_t head[2 * FIELD_BYTES], sum[FIELD_BYTES];
		const uint8_t *type = head + FIELD_BYTES;
		uint32_t length;

		if (dlpc_source_read(source, head, sizeof(head)))
			return 0;
		length = png_get_uint_32(head);
		if (length > source->size - size || dlpc_source_read(source, data + size, length) ||
		    dlpc_source_read(source, sum, sizeof(sum)) ||
		    libdeflate_crc32(libdeflate_crc32(0, type, FIELD_BYTES), data + size, length) !=
			    png_get_uint_32(sum))
			return 0;
		if (!memcmp(type, "IEND", FIELD_BYTES))
			return size;
		if (memcmp(type, "IDAT", FIELD_BYTES) != 0) {
			ended = size;
			continue;
		}
		if (ended)
			return 0;
		size += length;
	}
}

static bool inflate_rows(struct dlpc_source *source, uint8_t *rows, size_t size)
{
	struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
	uint8_t *data = malloc(source->size);
	const size_t packed = decompressor && data ? gather_data(source, data) : 0;
	const bool whole = packed && libdeflate_zlib_decompress(decompressor, data, packed, rows,
								size, NULL) == LIBDEFLATE_SUCCESS;

	free(data);
	libdeflate_free_decompressor(decompressor);
	return whole;
}

static bool is_zero_piece(const uint8_t *bytes)
{
	uint8_t bits = 0;

	for (size_t i = 0; i < PIECE; i++)
		bits |= bytes[i];
	return !bits;
}

static size_t piece_end(size_t start, size_t stride)
{
	return stride - start < PIECE ? stride : start + PIECE;
}

static void undo_sub(uint8_t *row, size_t stride, size_t pixel)
{
	for (size_t start = pixel; start < stride; start += PIECE) {
		const size_t end = piece_end(start, stride);

		if (pixel == 1 && end - start == PIECE && is_zero_piece(row + start))
			memset(row + start, row[start - 1], PIECE);
		else
			for (size_t i = start; i < end; i++)
				row[i] += row[i - pixel];
	}
}

static void undo_up(uint8_t *restrict row, const uint8_t *restrict above, size_t stride)
{
	size_t i;

	for (i = 0; i + PIECE <= stride; i += PIECE)
		for (size_t j = 0; j < PIECE; j++)
			row[i + j] += above[i + j];
	for (; i < stride; i++)
		row[i] += above[i];
}

static void undo_average(uint8_t *row, const uint8_t *above, size_t stride, size_t pixel)
{
	for (size_t i = 0; i < stride; i++)
		row[i] += ((i < pixel ? 0 : row[i - pixel]) + above[i]) / 2;
}

/* Of the three, the nearest to left + up - corner; in a tie, the first. */
static int predict(int left, int up, int corner)
{
	const int from_left = abs(up - corner), from_up = abs(left - corner);
	const int from_corner = abs(left + up - 2 * corner);
	const int best = from_up < from_left ? up : left;
	const int least = from_up < from_left ? from_up : from_left;

	return from_corner < least ? corner : best;
}

static void undo_paeth(uint8_t *restrict row, const uint8_t *restrict above, size_t stride,
		       size_t pixel)
{
	undo_up(row, above, pixel);
	for (size_t start = pixel; start < stride; start += PIECE) {
		const size_t end = piece_end(start, stride);

		/* Once a pixel equals the one above, each zero makes the next do so too. */
		if (end - start == PIECE && is_zero_piece(row + start) &&
		    !memcmp(row + start - pixel, above + start - pixel, pixel))
			memcpy(row + start, above + start, PIECE);
		else
			for (size_t i = start; i < end; i++)
				row[i] += predict(row[i - pixel], above[i], above[i - pixel]);
	}
}

/* Each row has its filter's number before it, and moves up to close that gap. */
static bool undo_filters(uint8_t *rows, size_t stride, size_t height, size_t pixel,
			 const uint8_t *above)
{
	for (size_t y = 0; y < height; y++) {
		const uint8_t *filtered = rows + y * (stride + 1);
		const uint8_t filter = filtered[0];
		uint8_t *row = memmove(rows + y * stride, filtered + 1, stride);

		if (filter == PNG_FILTER_VALUE_SUB)
			undo_sub(row, stride, pixel);
		else if (filter == PNG_FILTER_VALUE_UP)
			undo_up(row, above, stride);
		else if (filter == PNG_FILTER_VALUE_AVG)
			undo_average(row, above, stride, pixel);
		else if (filter == PNG_FILTER_VALUE_PAETH)
			undo_paeth(row, above, stride, pixel);
		else if (filter != PNG_FILTER_VALUE_NONE)
			return false;
		above = row;
	}
	return true;
}

uint8_t *dlpc_png_read_quickly(struct dlpc_source *source, size_t stride, size_t height,
			       size_t pixel)
{
	const size_t size = (stride + 1) * height;
	uint8_t *rows = malloc(size), *zeros = calloc(stride, 1);

	if (!rows || !zeros || source->size > DLPC_HELD_MAX_BYTES ||
	    !inflate_rows(source, rows, size) ||
	    !undo_filters(rows, stride, height, pixel, zeros)) {
		free(rows);
		rows = NULL;
	}
	free(zeros);
	return rows;
}

#else

uint8_t *dlpc_png_read_quickly(struct dlpc_source *source, size_t stride, size_t height,
			       size_t pixel)
{
	return NULL;
}

#endif
