/* SPDX-License-Identifier: MIT */
/*
 * Samples as a file holds them. Every decoder fills a raster, and one function
 * turns it into an image, so that all formats follow the same rule for levels.
 */
#ifndef LIBDLPC_IMAGE_RASTER_H
#define LIBDLPC_IMAGE_RASTER_H

#include <dlpc/sequence.h>

#include "picture.h"

enum dlpc_channels {
	DLPC_CHANNELS_GRAY = 1,
	DLPC_CHANNELS_GRAY_ALPHA,
	DLPC_CHANNELS_RGB,
	DLPC_CHANNELS_RGB_ALPHA,
};

struct dlpc_rgba {
	uint8_t r, g, b, a;
};

/**
 * struct dlpc_reading - How samples become levels; all zeros is the default
 * @literal: no image is taken for a mask
 * @bits: as DLPC_PROCESS_BITS
 * @wide: grey of more than 8 bits is to give a wide image
 * @relative: only ratios matter, so white is the greatest of floats and large integers
 */
struct dlpc_reading {
	bool literal;
	unsigned int bits;
	bool wide;
	bool relative;
};

/**
 * struct dlpc_raster - A decoded file; it starts as all zeros but for @reading
 * @reading: what the reader asks for
 * @notices: for the image
 * @traits: likewise
 * @width: in pixels
 * @height: in pixels
 * @channels: also the samples in a pixel
 * @maxval: the greatest sample that there is room for; above 255, they are uint16_t
 * @white: if not 0, a lesser one that the file calls white
 * @scaled: the samples are not the file's own numbers, so @maxval is white whatever they are
 * @samples: rows from the top with no padding, for free()
 * @packed: the samples are bits, laid out as in a packed &struct dlpc_image
 * @colors: if not 0, samples are indices into this many entries of @palette
 * @palette: the colours
 * @white_is_zero: a grey sample measures darkness
 * @flip_x: the file asks for this step of dlpc_image_orient()
 * @flip_y: likewise
 * @transpose: likewise
 */
struct dlpc_raster {
	struct dlpc_reading reading;
	unsigned int notices;
	unsigned int traits;
	unsigned int width;
	unsigned int height;
	enum dlpc_channels channels;
	unsigned int maxval;
	unsigned int white;
	bool scaled;
	uint8_t *samples;
	bool packed;
	unsigned int colors;
	struct dlpc_rgba palette[DLPC_LEVELS];
	bool white_is_zero;
	bool flip_x;
	bool flip_y;
	bool transpose;
};

static inline bool dlpc_raster_is_wide(const struct dlpc_raster *raster)
{
	return raster->maxval > UINT8_MAX;
}

/* The samples of a pixel that are not alpha. */
static inline unsigned int dlpc_raster_colors(const struct dlpc_raster *raster)
{
	return raster->channels >= DLPC_CHANNELS_RGB ? 3 : 1;
}

/* The number of samples in the whole raster. */
static inline size_t dlpc_raster_count(const struct dlpc_raster *raster)
{
	return (size_t)raster->width * raster->height * raster->channels;
}

static inline uint8_t *dlpc_raster_row(const struct dlpc_raster *raster, size_t y)
{
	if (raster->packed)
		return raster->samples + y * dlpc_packed_stride(raster->width);
	return raster->samples +
	       (y * raster->width * raster->channels << dlpc_raster_is_wide(raster));
}

static inline unsigned int dlpc_raster_get(const struct dlpc_raster *raster, size_t i)
{
	if (dlpc_raster_is_wide(raster))
		return ((const uint16_t *)raster->samples)[i];
	return raster->samples[i];
}

static inline void dlpc_raster_put(struct dlpc_raster *raster, size_t i, unsigned int value)
{
	if (dlpc_raster_is_wide(raster))
		((uint16_t *)raster->samples)[i] = value;
	else
		raster->samples[i] = value;
}

/**
 * dlpc_raster_alloc() - Check a size against the limits and make room for it
 * @raster: says whether it is packed; receives the arguments, and samples that are all 0
 * @width: in pixels
 * @height: in pixels
 * @channels: samples in a pixel
 * @maxval: 1 to 65535
 *
 * Return: 0, or as dlpc_image_new().
 */
int dlpc_raster_alloc(struct dlpc_raster *raster, unsigned int width, unsigned int height,
		      enum dlpc_channels channels, unsigned int maxval);

/**
 * dlpc_spread_bits() - Replace packed rows with samples of 0 and 1
 * @rows: from malloc(); freed, and replaced by a byte for each pixel
 * @width: in pixels
 * @height: in pixels
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_spread_bits(uint8_t **rows, unsigned int width, unsigned int height);

/**
 * dlpc_raster_unpack() - Give each sample of a raster that may be packed a byte
 * @raster: changed in place
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_raster_unpack(struct dlpc_raster *raster);

/**
 * dlpc_sample_is_known() - Tell whether numbers of a type and size can be read
 * @type: their type
 * @bytes: their size
 *
 * Return: true if so.
 */
bool dlpc_sample_is_known(enum dlpc_sample_type type, unsigned int bytes);

/**
 * dlpc_sample_out_of_range() - Report a sample that is not between black and white
 * @value: the sample
 * @row: where it is, from 0
 * @column: likewise
 * @white: the greatest that it may be
 *
 * Return: -ERANGE.
 */
int dlpc_sample_out_of_range(double value, size_t row, size_t column, double white);

/**
 * dlpc_raster_from_array() - Fill a raster with numbers of any known type
 * @raster: the caller frees its samples, after a failure too
 * @array: its first frame, of a size within the limits, is read
 * @channels: samples in a pixel, in place of the array's format
 *
 * Return: 0, -ERANGE or -ENOMEM.
 */
int dlpc_raster_from_array(struct dlpc_raster *raster, const struct dlpc_array *array,
			   enum dlpc_channels channels);

/**
 * dlpc_array_check() - Make sure that a caller's array is well described
 * @array: the array
 *
 * Return: 0, -EINVAL or -EFBIG.
 */
int dlpc_array_check(const struct dlpc_array *array);

/**
 * dlpc_array_to_image() - Apply the rule for levels to an array's first frame
 * @array: has been checked
 * @reading: how its samples become levels
 * @image: as for dlpc_raster_to_image()
 *
 * Return: 0, -ERANGE or -ENOMEM.
 */
int dlpc_array_to_image(const struct dlpc_array *array, const struct dlpc_reading *reading,
			struct dlpc_image **image);

/**
 * dlpc_raster_orient() - Have the image turned as TIFF's or Exif's orientation asks
 * @raster: the raster
 * @orientation: 1 to 8; anything else leaves it as it is stored
 */
void dlpc_raster_orient(struct dlpc_raster *raster, unsigned int orientation);

/**
 * dlpc_raster_mix_inks() - Turn four samples of CMYK into three of RGB
 * @raster: changed in place
 * @inverted: 0 is full ink
 */
void dlpc_raster_mix_inks(struct dlpc_raster *raster, bool inverted);

/**
 * dlpc_raster_find_white() - Settle which sample is white
 * @raster: has no palette; its white, notices and traits are set
 *
 * Return: 0, or -ERANGE if a sample needs more bits than were asked for.
 */
int dlpc_raster_find_white(struct dlpc_raster *raster);

/**
 * dlpc_raster_to_image() - Apply the rule for levels
 * @raster: its samples are used up, whatever the result
 * @image: receives the image, which may be packed if @raster is, or wide if it asks
 *
 * Return: 0, -EBADMSG for an index outside the palette, -ERANGE or -ENOMEM.
 */
int dlpc_raster_to_image(struct dlpc_raster *raster, struct dlpc_image **image);

/**
 * dlpc_unpack() - Give each packed sample a byte of its own
 * @to: receives @count bytes
 * @from: samples, the first in the top bits of the first byte
 * @count: how many samples
 * @bits: 1, 2, 4 or 8
 */
void dlpc_unpack(uint8_t *to, const uint8_t *from, size_t count, unsigned int bits);

/**
 * dlpc_pack() - Pack the levels of grey pixels, the reverse of dlpc_unpack()
 * @to: receives the packed samples
 * @from: grey values, of which the top @depth bits are kept
 * @count: how many
 * @depth: 1 to @bits
 * @bits: 1, 2, 4 or 8
 */
void dlpc_pack(uint8_t *to, const uint8_t *from, size_t count, unsigned int depth,
	       unsigned int bits);

/**
 * dlpc_pack_booleans() - Pack bytes into bits, the first into the top bit
 * @to: receives a 1 for each byte that is not 0
 * @from: the bytes
 * @count: how many
 */
void dlpc_pack_booleans(uint8_t *to, const uint8_t *from, size_t count);

#endif
