// SPDX-License-Identifier: MIT
/*
 * The pixels of a TIFF directory. Grey, palette and RGB samples are taken as they
 * are, since libtiff's own conversion drops the low bits that tell a 16-bit mask.
 */
#include <endian.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../base/error.h"
#include "tiff-file.h"

#define INKS 4

/**
 * struct layout - How an image is stored, and what is wanted of it
 * @width: in pixels
 * @height: in pixels
 * @block_width: of a tile, or of a strip, which is as wide as the image
 * @block_height: likewise
 * @bits: in a sample
 * @samples: in a pixel
 * @photometric: what they mean
 * @planar: whether a block has all of a pixel's samples, or one
 * @type: what kind of number a sample is
 * @first: the first of a pixel's samples to keep
 * @channels: how many to keep
 */
struct layout {
	uint32_t width, height;
	uint32_t block_width, block_height;
	uint16_t bits, samples, photometric, planar;
	enum dlpc_sample_type type;
	unsigned int first, channels;
};

/* Whether a raster can hold the samples as they are. */
static bool is_plain(const struct layout *l)
{
	return l->type == DLPC_SAMPLE_UNSIGNED && l->bits <= 16;
}

static size_t sample_bytes(const struct layout *l)
{
	return (l->bits + 7) / 8;
}

static int read_type(TIFF *handle, struct layout *l)
{
	uint16_t format = SAMPLEFORMAT_UINT;
	const char *name;

	TIFFGetField(handle, TIFFTAG_SAMPLEFORMAT, &format);
	TIFFGetFieldDefaulted(handle, TIFFTAG_BITSPERSAMPLE, &l->bits);
	switch (format) {
	/* The standard has "undefined" read as if the field were absent. */
	case SAMPLEFORMAT_VOID:
	case SAMPLEFORMAT_UINT:
		l->type = DLPC_SAMPLE_UNSIGNED;
		name = "unsigned";
		if (l->bits == 1 || l->bits == 2 || l->bits == 4)
			return 0;
		break;
	case SAMPLEFORMAT_INT:
		l->type = DLPC_SAMPLE_SIGNED;
		name = "signed";
		break;
	case SAMPLEFORMAT_IEEEFP:
		l->type = DLPC_SAMPLE_FLOAT;
		name = "floating-point";
		break;
	default:
		return dlpc_fail(-ENOTSUP, "the TIFF has complex samples; save real ones");
	}
	if (l->bits % 8 || !dlpc_sample_is_known(l->type, l->bits / 8))
		return dlpc_fail(-ENOTSUP, "the TIFF has %u-bit %s samples; use 16 or 32 bits",
				 l->bits, name);
	return 0;
}

static int read_layout(TIFF *handle, struct layout *l)
{
	uint16_t compression = COMPRESSION_NONE;
	uint32_t slices = 1;
	int err;

	TIFFGetField(handle, TIFFTAG_IMAGEWIDTH, &l->width);
	TIFFGetField(handle, TIFFTAG_IMAGELENGTH, &l->height);
	TIFFGetField(handle, TIFFTAG_IMAGEDEPTH, &slices);
	TIFFGetField(handle, TIFFTAG_COMPRESSION, &compression);
	TIFFGetFieldDefaulted(handle, TIFFTAG_SAMPLESPERPIXEL, &l->samples);
	TIFFGetFieldDefaulted(handle, TIFFTAG_PLANARCONFIG, &l->planar);
	err = dlpc_image_check_size(l->width, l->height);
	if (err)
		return err;
	if (!TIFFGetField(handle, TIFFTAG_PHOTOMETRIC, &l->photometric))
		return dlpc_fail(-EBADMSG,
				 "the TIFF image does not say whether 0 is black or white");
	if (slices > 1)
		return dlpc_fail(-ENOTSUP,
				 "the TIFF image is a volume of %u slices; save them as pages",
				 slices);
	err = read_type(handle, l);
	if (err)
		return err;
	if (!TIFFIsCODECConfigured(compression))
		return dlpc_fail(-ENOTSUP,
				 "the TIFF image uses compression %u, which this libtiff lacks",
				 compression);

	if (TIFFIsTiled(handle)) {
		TIFFGetField(handle, TIFFTAG_TILEWIDTH, &l->block_width);
		TIFFGetField(handle, TIFFTAG_TILELENGTH, &l->block_height);
	} else {
		l->block_width = l->width;
		TIFFGetFieldDefaulted(handle, TIFFTAG_ROWSPERSTRIP, &l->block_height);
		if (l->block_height > l->height)
			l->block_height = l->height;
	}
	return dlpc_image_check_size(l->block_width, l->block_height);
}

static int choose_channels(TIFF *handle, unsigned int plane, struct layout *l)
{
	const unsigned int colors = l->photometric == PHOTOMETRIC_RGB ? 3 : 1;
	const bool separate = l->planar == PLANARCONFIG_SEPARATE;
	uint16_t extras = 0, *kinds = NULL;

	TIFFGetField(handle, TIFFTAG_EXTRASAMPLES, &extras, &kinds);
	l->channels = colors;
	if (plane && separate && plane <= l->samples) {
		l->first = plane - 1;
		l->channels = 1;
		return 0;
	}
	if (l->photometric == PHOTOMETRIC_SEPARATED) {
		l->channels = INKS;
		return 0;
	}
	if (l->samples == colors)
		return 0;
	if (l->samples == colors + 1) {
		if (extras && kinds[0] == EXTRASAMPLE_UNASSALPHA) {
			l->channels++;
			return 0;
		}
		/* Premultiplied colours are already laid over black. */
		if (colors == 3 || (extras && kinds[0] == EXTRASAMPLE_ASSOCALPHA))
			return 0;
	}
	return dlpc_fail(-ENOTSUP, "the TIFF image has %u channels of unknown meaning; %s",
			 l->samples,
			 separate && l->photometric != PHOTOMETRIC_PALETTE ?
				 dlpc_phrase("if they are frames, use %s",
					     dlpc_term("DLPC_PLANES_FRAMES")) :
				 "save them as pages");
}

static int take_palette(TIFF *handle, const struct layout *l, struct dlpc_raster *raster)
{
	uint16_t *r, *g, *b;
	unsigned int seen = 0, shift;

	if (!is_plain(l) || l->bits > 8 || !TIFFGetField(handle, TIFFTAG_COLORMAP, &r, &g, &b))
		return dlpc_fail(-ENOTSUP, "the TIFF image needs a palette of at most 256 colours");
	raster->colors = 1U << l->bits;
	for (size_t i = 0; i < raster->colors; i++)
		seen |= r[i] | g[i] | b[i];
	/* Some writers put 8-bit colours in the 16-bit fields. */
	shift = seen > UINT8_MAX ? 8 : 0;
	for (size_t i = 0; i < raster->colors; i++)
		raster->palette[i] = (struct dlpc_rgba){
			.r = r[i] >> shift,
			.g = g[i] >> shift,
			.b = b[i] >> shift,
			.a = UINT8_MAX,
		};
	return 0;
}

/* The tag may also be just the greatest value present, so only a camera's 2^n - 1 counts. */
static void take_white(TIFF *handle, const struct layout *l, struct dlpc_raster *raster)
{
	uint16_t most;

	if (l->bits > 8 && TIFFGetField(handle, TIFFTAG_MAXSAMPLEVALUE, &most) &&
	    most >= UINT8_MAX && !(most & (most + 1)))
		raster->white = most;
}

static size_t block_samples(const struct layout *l)
{
	return l->planar == PLANARCONFIG_SEPARATE ? 1 : l->samples;
}

static size_t block_stride(const struct layout *l)
{
	return (l->block_width * block_samples(l) * l->bits + 7) / 8;
}

static void copy_row(const struct layout *l, const uint8_t *row, size_t columns, uint8_t *to)
{
	const size_t step = block_samples(l), bytes = sample_bytes(l), bits = l->bits;
	const size_t channels = step == 1 ? 1 : l->channels;

	if (step == l->channels && bits >= 8) {
		memcpy(to, row, columns * step * bytes);
		return;
	}
	if (step == l->channels) {
		dlpc_unpack(to, row, columns * step, bits);
		return;
	}
	for (size_t x = 0; x < columns; x++, to += l->channels * bytes) {
		const size_t first = x * step;

		if (bits >= 8) {
			memcpy(to, row + first * bytes, channels * bytes);
			continue;
		}
		for (size_t c = 0, bit = first * bits; c < channels; c++, bit += bits)
			to[c] = row[bit / 8] >> (8 - bits - bit % 8) & ((1U << bits) - 1);
	}
}

static int read_plane(struct dlpc_tiff *tiff, const struct layout *l, uint8_t *block,
		      uint16_t plane, uint8_t *to)
{
	const size_t stride = block_stride(l), pixel = l->channels * sample_bytes(l);
	TIFF *handle = tiff->handle;

	for (uint32_t y = 0; y < l->height; y += l->block_height) {
		const size_t rows = l->height - y < l->block_height ? l->height - y :
								      l->block_height;
		const tmsize_t size = (tmsize_t)(rows * stride);

		for (uint32_t x = 0; x < l->width; x += l->block_width) {
			const size_t columns = l->width - x < l->block_width ? l->width - x :
									       l->block_width;
			tmsize_t got;

			if (TIFFIsTiled(handle))
				got = TIFFReadTile(handle, block, x, y, 0, plane);
			else
				got = TIFFReadEncodedStrip(handle,
							   TIFFComputeStrip(handle, y, plane),
							   block, size);
			if (got < size || tiff->fault[0])
				return dlpc_tiff_fault(tiff);
			for (size_t i = 0; i < rows; i++)
				copy_row(l, block + i * stride, columns,
					 to + ((y + i) * l->width + x) * pixel);
		}
	}
	return 0;
}

/* Each sample gets whole bytes of its own, and those of a pixel are side by side. */
static int read_blocks(struct dlpc_tiff *tiff, const struct layout *l, uint8_t *to)
{
	const unsigned int planes = block_samples(l) == 1 ? l->channels : 1;
	uint8_t *block = calloc(l->block_height, block_stride(l));
	int err = 0;

	if (!block)
		return dlpc_fail(-ENOMEM, "out of memory");
	for (unsigned int i = 0; !err && i < planes; i++)
		err = read_plane(tiff, l, block, l->first + i, to + i * sample_bytes(l));
	free(block);
	return err;
}

static int read_plain(struct dlpc_tiff *tiff, const struct layout *l, struct dlpc_raster *raster)
{
	int err = dlpc_raster_alloc(raster, l->width, l->height, l->channels, (1U << l->bits) - 1);

	if (err)
		return err;
	return read_blocks(tiff, l, raster->samples);
}

static int read_numbers(struct dlpc_tiff *tiff, const struct layout *l, struct dlpc_raster *raster)
{
	const ptrdiff_t bytes = (ptrdiff_t)sample_bytes(l), pixel = bytes * l->channels;
	uint8_t *numbers = calloc((size_t)l->width * l->height, pixel);
	const struct dlpc_array array = {
		.data = numbers,
		.type = l->type,
		.sample_bytes = bytes,
		.height = l->height,
		.width = l->width,
		.row_stride = pixel * l->width,
		.column_stride = pixel,
		.channel_stride = bytes,
	};
	int err;

	if (!numbers)
		return dlpc_fail(-ENOMEM, "out of memory");
	err = read_blocks(tiff, l, numbers);
	if (!err)
		err = dlpc_raster_from_array(raster, &array, l->channels);
	free(numbers);
	return err;
}

static int read_samples(struct dlpc_tiff *tiff, unsigned int plane, struct layout *l,
			struct dlpc_raster *raster)
{
	int err = choose_channels(tiff->handle, plane, l);

	if (err)
		return err;
	if (l->photometric == PHOTOMETRIC_PALETTE) {
		err = take_palette(tiff->handle, l, raster);
		if (err)
			return err;
	}
	raster->white_is_zero = l->photometric == PHOTOMETRIC_MINISWHITE;
	take_white(tiff->handle, l, raster);
	err = is_plain(l) ? read_plain(tiff, l, raster) : read_numbers(tiff, l, raster);
	if (!err && l->photometric == PHOTOMETRIC_SEPARATED)
		dlpc_raster_mix_inks(raster, false);
	return err;
}

/* 8-bit CMYK, YCbCr and Lab, which libtiff converts. */
static int read_converted(struct dlpc_tiff *tiff, const struct layout *l, uint16_t orientation,
			  struct dlpc_raster *raster)
{
	char why[1024] = "these colours cannot have signed or floating-point samples";
	uint32_t *pixels;
	int err;

	if (l->type != DLPC_SAMPLE_UNSIGNED || !TIFFRGBAImageOK(tiff->handle, why))
		return dlpc_fail(-ENOTSUP, "%s; save the TIFF image as grey or RGB", why);
	err = dlpc_raster_alloc(raster, l->width, l->height, DLPC_CHANNELS_RGB_ALPHA, UINT8_MAX);
	if (err)
		return err;
	pixels = (uint32_t *)raster->samples;
	/* Asking for the file's own orientation leaves the rows as stored. */
	if (!TIFFReadRGBAImageOriented(tiff->handle, l->width, l->height, pixels, orientation, 1) ||
	    tiff->fault[0])
		return dlpc_tiff_fault(tiff);
	for (size_t i = 0; i < (size_t)l->width * l->height; i++)
		pixels[i] = htole32(pixels[i]);
	return 0;
}

static bool is_deep_cmyk(TIFF *handle, const struct layout *l)
{
	uint16_t inks = INKSET_CMYK;

	TIFFGetField(handle, TIFFTAG_INKSET, &inks);
	return l->photometric == PHOTOMETRIC_SEPARATED && inks == INKSET_CMYK &&
	       l->samples == INKS && l->bits > 8;
}

int dlpc_tiff_read_pixels(struct dlpc_tiff *tiff, unsigned int plane, struct dlpc_raster *raster)
{
	uint16_t orientation = ORIENTATION_TOPLEFT;
	struct layout layout = { 0 };
	int err = read_layout(tiff->handle, &layout);

	if (err)
		return err;
	TIFFGetField(tiff->handle, TIFFTAG_ORIENTATION, &orientation);
	dlpc_raster_orient(raster, orientation);

	tiff->fault[0] = '\0';
	tiff->decoding = true;
	if (layout.photometric <= PHOTOMETRIC_PALETTE || is_deep_cmyk(tiff->handle, &layout))
		return read_samples(tiff, plane, &layout, raster);
	return read_converted(tiff, &layout, orientation, raster);
}
