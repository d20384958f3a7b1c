// SPDX-License-Identifier: MIT
/* From numbers of any type and layout to a raster's samples. */
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../base/error.h"
#include "raster.h"

/* How far past black or white, as a share of white, rounding may have put a float. */
#define SLACK (1 / 1e6)

/**
 * struct rows - An array that is read a row at a time
 * @array: the array
 * @channels: samples in a pixel
 * @count: samples in a row
 * @native: room for a row's samples, side by side and in the host's byte order
 * @values: room for their values
 */
struct rows {
	const struct dlpc_array *array;
	size_t channels;
	size_t count;
	void *native;
	double *values;
};

bool dlpc_sample_is_known(enum dlpc_sample_type type, unsigned int bytes)
{
	const bool whole = bytes == 1 || bytes == 2 || bytes == 4 || bytes == 8;

	switch (type) {
	case DLPC_SAMPLE_UNSIGNED:
	case DLPC_SAMPLE_SIGNED:
		return whole;
	case DLPC_SAMPLE_FLOAT:
		return whole && bytes > 1;
	case DLPC_SAMPLE_BOOL:
		return bytes == 1;
	}
	return false;
}

static void gather(const struct rows *rows, size_t y, uint8_t *to)
{
	const struct dlpc_array *array = rows->array;
	const uint8_t *row = (const uint8_t *)array->data + (ptrdiff_t)y * array->row_stride;
	const ptrdiff_t bytes = array->sample_bytes, channels = (ptrdiff_t)rows->channels;
	const ptrdiff_t width = array->width, step = array->column_stride;
	const ptrdiff_t reverse = array->swapped ? bytes - 1 : 0;

	if (!reverse && step == bytes * channels &&
	    (channels == 1 || array->channel_stride == bytes)) {
		memcpy(to, row, rows->count * bytes);
		return;
	}
	for (ptrdiff_t c = 0; c < channels; c++) {
		for (ptrdiff_t i = 0; i < bytes; i++) {
			const uint8_t *from = row + c * array->channel_stride + (i ^ reverse);

			for (ptrdiff_t x = 0; x < width; x++)
				to[(x * channels + c) * bytes + i] = from[x * step];
		}
	}
}

/* A sign, 5 bits of exponent and 10 of fraction. */
static double from_half(uint16_t half)
{
	const int exponent = half >> 10 & 0x1f, fraction = half & 0x3ff;
	double value;

	if (exponent == 0x1f)
		value = fraction ? NAN : INFINITY;
	else if (exponent)
		value = (double)(fraction | 0x400) * (1 << exponent) / (1 << 25);
	else
		value = (double)fraction / (1 << 24);
	return half >> 15 ? -value : value;
}

#define KIND(type, bytes) (DLPC_SAMPLE_##type * 16 + (bytes))

static inline double value_at(const void *native, size_t i, unsigned int kind)
{
	switch (kind) {
	case KIND(UNSIGNED, 4):
		return ((const uint32_t *)native)[i];
	case KIND(UNSIGNED, 8):
		return (double)((const uint64_t *)native)[i];
	case KIND(SIGNED, 1):
		return ((const int8_t *)native)[i];
	case KIND(SIGNED, 2):
		return ((const int16_t *)native)[i];
	case KIND(SIGNED, 4):
		return ((const int32_t *)native)[i];
	case KIND(SIGNED, 8):
		return (double)((const int64_t *)native)[i];
	case KIND(FLOAT, 2):
		return from_half(((const uint16_t *)native)[i]);
	case KIND(FLOAT, 4):
		return ((const float *)native)[i];
	case KIND(FLOAT, 8):
		return ((const double *)native)[i];
	default:
		return ((const uint8_t *)native)[i] != 0;
	}
}

static void read_values(const struct rows *rows, size_t y)
{
	const unsigned int kind = rows->array->type * 16 + rows->array->sample_bytes;

	gather(rows, y, rows->native);
	for (size_t i = 0; i < rows->count; i++)
		rows->values[i] = value_at(rows->native, i, kind);
}

static double greatest(const struct rows *rows)
{
	double most = 0;

	for (size_t y = 0; y < rows->array->height; y++) {
		read_values(rows, y);
		for (size_t i = 0; i < rows->count; i++)
			if (isfinite(rows->values[i]) && rows->values[i] > most)
				most = rows->values[i];
	}
	return most > 0 ? most : 1;
}

static double find_white(const struct rows *rows, const struct dlpc_raster *raster)
{
	const struct dlpc_array *array = rows->array;
	const unsigned int bits = raster->reading.bits;

	if (array->type == DLPC_SAMPLE_BOOL)
		return 1;
	if (raster->reading.relative)
		return greatest(rows);
	if (bits && bits <= 8 * array->sample_bytes)
		return (1U << bits) - 1;
	if (array->type == DLPC_SAMPLE_FLOAT)
		return 1;
	return raster->white ? raster->white : UINT8_MAX;
}

int dlpc_sample_out_of_range(double value, size_t row, size_t column, double white)
{
	char advice[80] = "";
	int bits;

	if (isnan(value))
		return dlpc_fail(-ERANGE, "the sample in row %zu, column %zu is NaN, not a level",
				 row, column);
	if (value >= 2 && value <= UINT16_MAX) {
		frexp(value, &bits);
		snprintf(advice, sizeof(advice), ", or name their bits, as in %s%d",
			 dlpc_term("DLPC_PROCESS_BITS = "), bits <= 8 ? 8 : bits + bits % 2);
	}
	return dlpc_fail(-ERANGE,
			 "the sample in row %zu, column %zu is %.10g, outside the range of 0 (black) to %g (white); scale the values%s",
			 row, column, value, white, advice);
}

static int take_values(const struct rows *rows, struct dlpc_raster *raster)
{
	const struct dlpc_array *array = rows->array;
	const double white = find_white(rows, raster);
	const double least = -SLACK * white, most = white + SLACK * white;
	unsigned int maxval = raster->reading.wide && rows->channels == 1 ? UINT16_MAX : UINT8_MAX;
	double scale;
	int err;

	raster->scaled = array->type == DLPC_SAMPLE_FLOAT || raster->reading.relative;
	if (!raster->scaled)
		maxval = (unsigned int)white;
	raster->white = 0;
	err = dlpc_raster_alloc(raster, array->width, array->height, rows->channels, maxval);
	if (err)
		return err;
	scale = maxval / white;
	for (size_t y = 0; y < array->height; y++) {
		read_values(rows, y);
		for (size_t i = 0; i < rows->count; i++) {
			const double value = rows->values[i];

			if (!(value >= least && value <= most))
				return dlpc_sample_out_of_range(value, y, i / rows->channels,
								white);
			dlpc_raster_put(raster, y * rows->count + i, dlpc_nearest(value * scale));
		}
	}
	return 0;
}

static int take_samples(const struct rows *rows, struct dlpc_raster *raster)
{
	const struct dlpc_array *array = rows->array;
	int err;

	err = dlpc_raster_alloc(raster, array->width, array->height, rows->channels,
				array->sample_bytes == 1 ? UINT8_MAX : UINT16_MAX);
	if (err)
		return err;
	for (size_t y = 0; y < array->height; y++)
		gather(rows, y, dlpc_raster_row(raster, y));
	return 0;
}

static int take_bits(const struct rows *rows, struct dlpc_raster *raster)
{
	const struct dlpc_array *array = rows->array;
	int err;

	raster->packed = true;
	err = dlpc_raster_alloc(raster, array->width, array->height, DLPC_CHANNELS_GRAY, 1);
	if (err)
		return err;
	for (size_t y = 0; y < array->height; y++) {
		const uint8_t *row = (const uint8_t *)array->data +
				     (ptrdiff_t)y * array->row_stride;

		if (array->column_stride != 1) {
			gather(rows, y, rows->native);
			row = rows->native;
		}
		dlpc_pack_booleans(dlpc_raster_row(raster, y), row, array->width);
	}
	return 0;
}

int dlpc_raster_from_array(struct dlpc_raster *raster, const struct dlpc_array *array,
			   enum dlpc_channels channels)
{
	const size_t count = (size_t)array->width * channels;
	struct rows rows = {
		.array = array,
		.channels = channels,
		.count = count,
		.native = calloc(count, sizeof(uint64_t)),
		.values = calloc(count, sizeof(double)),
	};
	int err;

	if (!rows.native || !rows.values)
		err = dlpc_fail(-ENOMEM, "out of memory");
	else if (array->type == DLPC_SAMPLE_UNSIGNED && array->sample_bytes <= 2)
		err = take_samples(&rows, raster);
	else if (array->type == DLPC_SAMPLE_BOOL && channels == DLPC_CHANNELS_GRAY)
		err = take_bits(&rows, raster);
	else
		err = take_values(&rows, raster);
	free(rows.native);
	free(rows.values);
	return err;
}
