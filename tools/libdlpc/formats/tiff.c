// SPDX-License-Identifier: MIT
/*
 * TIFF through libtiff. Grey, palette and RGB samples are taken as they are,
 * since libtiff's own conversion drops the low bits that tell a 16-bit mask.
 */
#include <endian.h>
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <tiffio.h>

#include "../base/error.h"
#include "format.h"

/* One strip of the largest image, at four 16-bit samples a pixel. */
#define BLOCK_MAX_BYTES ((tmsize_t)DLPC_IMAGE_MAX_PIXELS * 8)

/**
 * struct tiff - An open TIFF file
 * @handle: libtiff's
 * @decoding: pixels are being read, so a warning means that some are wrong
 * @fault: libtiff's first complaint
 */
struct tiff {
	TIFF *handle;
	bool decoding;
	char fault[200];
};

/* A block is a tile, or a strip, which is as wide as the image. */
struct layout {
	uint32_t width, height;
	uint32_t block_width, block_height;
	uint16_t bits, samples, photometric, planar;
};

static tmsize_t io_read(thandle_t source, void *to, tmsize_t size)
{
	return (tmsize_t)fread(to, 1, size, ((struct dlpc_source *)source)->file);
}

static toff_t io_seek(thandle_t source, toff_t offset, int whence)
{
	FILE *file = ((struct dlpc_source *)source)->file;

	return fseeko(file, (off_t)offset, whence) ? -1 : ftello(file);
}

static int io_close(thandle_t source)
{
	return 0;
}

static toff_t io_size(thandle_t source)
{
	return ((struct dlpc_source *)source)->size;
}

__attribute__((format(printf, 4, 0))) static int on_error(TIFF *handle, void *data,
							  const char *module, const char *fmt,
							  va_list args)
{
	struct tiff *tiff = data;

	if (!tiff->fault[0])
		vsnprintf(tiff->fault, sizeof(tiff->fault), fmt, args);
	return 1;
}

__attribute__((format(printf, 4, 0))) static int on_warning(TIFF *handle, void *data,
							    const char *module, const char *fmt,
							    va_list args)
{
	const struct tiff *tiff = data;

	if (tiff->decoding && !strstr(fmt, "-style"))
		on_error(handle, data, module, fmt, args);
	return 1;
}

static int report_fault(const struct tiff *tiff)
{
	return dlpc_fail(-EBADMSG, "the TIFF image is damaged or cut short: %s",
			 tiff->fault[0] ? tiff->fault : "data is missing");
}

static int tiff_open(struct dlpc_source *source, struct tiff *tiff)
{
	TIFFOpenOptions *options;
	int err;

	*tiff = (struct tiff){ 0 };
	err = dlpc_source_seek(source, 0, 0);
	if (err)
		return err;
	options = TIFFOpenOptionsAlloc();
	if (!options)
		return dlpc_fail(-ENOMEM, "out of memory");
	TIFFOpenOptionsSetMaxSingleMemAlloc(options, BLOCK_MAX_BYTES);
	TIFFOpenOptionsSetErrorHandlerExtR(options, on_error, tiff);
	TIFFOpenOptionsSetWarningHandlerExtR(options, on_warning, tiff);
	/* The file is opened to read, so the write function is never called. */
	tiff->handle = TIFFClientOpenExt("file", "rm", source, io_read, io_read, io_seek, io_close,
					 io_size, NULL, NULL, options);
	TIFFOpenOptionsFree(options);
	return tiff->handle ? 0 : report_fault(tiff);
}

static int tiff_pages(struct dlpc_source *source, dlpc_page_fn *found, void *data)
{
	unsigned int pages = 0;
	struct tiff tiff;
	int err = tiff_open(source, &tiff);

	if (err)
		return err;
	for (;;) {
		uint32_t type = 0;

		TIFFGetField(tiff.handle, TIFFTAG_SUBFILETYPE, &type);
		if (!(type & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK))) {
			err = found(TIFFCurrentDirOffset(tiff.handle), data);
			pages++;
		}
		if (err || TIFFLastDirectory(tiff.handle))
			break;
		if (!TIFFReadDirectory(tiff.handle)) {
			err = report_fault(&tiff);
			break;
		}
	}
	TIFFClose(tiff.handle);
	if (!err && !pages)
		return dlpc_fail(-EBADMSG, "the TIFF file has only thumbnails");
	return err;
}

static int read_layout(TIFF *handle, struct layout *l)
{
	uint16_t format = SAMPLEFORMAT_UINT, compression = COMPRESSION_NONE;
	uint32_t slices = 1;
	int err;

	TIFFGetField(handle, TIFFTAG_IMAGEWIDTH, &l->width);
	TIFFGetField(handle, TIFFTAG_IMAGELENGTH, &l->height);
	TIFFGetField(handle, TIFFTAG_IMAGEDEPTH, &slices);
	TIFFGetField(handle, TIFFTAG_SAMPLEFORMAT, &format);
	TIFFGetField(handle, TIFFTAG_COMPRESSION, &compression);
	TIFFGetFieldDefaulted(handle, TIFFTAG_BITSPERSAMPLE, &l->bits);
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
	/* The standard has "undefined" read as if the field were absent. */
	if (format == SAMPLEFORMAT_VOID)
		format = SAMPLEFORMAT_UINT;
	if (format != SAMPLEFORMAT_UINT || l->bits > 16 || (l->bits & (l->bits - 1)))
		return dlpc_fail(-ENOTSUP,
				 "the TIFF has %u-bit %s samples; use 1, 8 or 16 unsigned bits",
				 l->bits,
				 format == SAMPLEFORMAT_UINT ? "unsigned" :
				 format == SAMPLEFORMAT_INT  ? "signed" :
							       "floating-point");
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

/* Return: the channels to keep, or a negative errno. */
static int count_channels(TIFF *handle, const struct layout *l)
{
	const int colors = l->photometric == PHOTOMETRIC_RGB ? 3 : 1;
	uint16_t extras = 0, *kinds = NULL;

	TIFFGetField(handle, TIFFTAG_EXTRASAMPLES, &extras, &kinds);
	if (l->samples == colors)
		return colors;
	if (l->samples == colors + 1 && l->photometric != PHOTOMETRIC_PALETTE) {
		if (extras && kinds[0] == EXTRASAMPLE_UNASSALPHA)
			return colors + 1;
		/* Premultiplied colours are already laid over black. */
		if (colors == 3 || (extras && kinds[0] == EXTRASAMPLE_ASSOCALPHA))
			return colors;
	}
	return dlpc_fail(-ENOTSUP,
			 "the TIFF image has %u channels of unknown meaning; save them as pages",
			 l->samples);
}

static int take_palette(TIFF *handle, const struct layout *l, struct dlpc_raster *raster)
{
	uint16_t *r, *g, *b;
	unsigned int seen = 0, shift;

	if (l->bits > 8 || !TIFFGetField(handle, TIFFTAG_COLORMAP, &r, &g, &b))
		return dlpc_fail(-ENOTSUP, "the TIFF image needs a palette of at most 256 colours");
	raster->colors = 1U << l->bits;
	for (size_t i = 0; i < raster->colors; i++)
		seen |= r[i] | g[i] | b[i];
	/* Some writers put 8-bit colours in the 16-bit fields. */
	shift = seen > UINT8_MAX ? 8 : 0;
	for (size_t i = 0; i < raster->colors; i++)
		raster->palette[i] = (struct dlpc_rgba){ r[i] >> shift, g[i] >> shift,
							 b[i] >> shift, UINT8_MAX };
	return 0;
}

static unsigned int sample_at(const uint8_t *row, size_t i, unsigned int bits)
{
	if (bits == 16)
		return ((const uint16_t *)row)[i];
	return row[i * bits / 8] >> (8 - bits - i * bits % 8) & ((1U << bits) - 1);
}

static size_t block_samples(const struct layout *l)
{
	return l->planar == PLANARCONFIG_SEPARATE ? 1 : l->samples;
}

static size_t block_stride(const struct layout *l)
{
	return (l->block_width * block_samples(l) * l->bits + 7) / 8;
}

static void copy_row(const struct layout *l, const uint8_t *row, size_t x, size_t y, size_t plane,
		     struct dlpc_raster *raster)
{
	const size_t step = block_samples(l);
	const size_t channels = step == 1 ? 1 : raster->channels;
	const size_t first = (y * l->width + x) * raster->channels + plane;
	const size_t columns = l->width - x < l->block_width ? l->width - x : l->block_width;

	if (l->samples == 1 && l->bits <= 8) {
		dlpc_unpack(raster->samples + first, row, columns, l->bits);
		return;
	}
	for (size_t i = 0; i < columns; i++)
		for (size_t c = 0; c < channels; c++)
			dlpc_raster_put(raster, first + i * raster->channels + c,
					sample_at(row, i * step + c, l->bits));
}

static int read_plane(struct tiff *tiff, const struct layout *l, uint8_t *block, uint16_t plane,
		      struct dlpc_raster *raster)
{
	const size_t stride = block_stride(l);
	TIFF *handle = tiff->handle;

	for (uint32_t y = 0; y < l->height; y += l->block_height) {
		const size_t rows = l->height - y < l->block_height ? l->height - y :
								      l->block_height;
		const tmsize_t size = (tmsize_t)(rows * stride);

		for (uint32_t x = 0; x < l->width; x += l->block_width) {
			tmsize_t got;

			if (TIFFIsTiled(handle))
				got = TIFFReadTile(handle, block, x, y, 0, plane);
			else
				got = TIFFReadEncodedStrip(handle,
							   TIFFComputeStrip(handle, y, plane),
							   block, size);
			if (got < size || tiff->fault[0])
				return report_fault(tiff);
			for (size_t i = 0; i < rows; i++)
				copy_row(l, block + i * stride, x, y + i, plane, raster);
		}
	}
	return 0;
}

static int read_samples(struct tiff *tiff, const struct layout *l, struct dlpc_raster *raster)
{
	const int channels = count_channels(tiff->handle, l);
	const int planes = block_samples(l) == 1 ? channels : 1;
	uint8_t *block;
	int err = 0;

	if (channels < 0)
		return channels;
	if (l->photometric == PHOTOMETRIC_PALETTE)
		err = take_palette(tiff->handle, l, raster);
	if (!err)
		err = dlpc_raster_alloc(raster, l->width, l->height, channels, (1U << l->bits) - 1);
	if (err)
		return err;
	raster->white_is_zero = l->photometric == PHOTOMETRIC_MINISWHITE;

	block = calloc(l->block_height, block_stride(l));
	if (!block)
		return dlpc_fail(-ENOMEM, "out of memory");
	for (int plane = 0; !err && plane < planes; plane++)
		err = read_plane(tiff, l, block, plane, raster);
	free(block);
	return err;
}

/* CMYK, YCbCr and Lab, which libtiff converts. */
static int read_converted(struct tiff *tiff, const struct layout *l, uint16_t orientation,
			  struct dlpc_raster *raster)
{
	uint32_t *pixels;
	char why[1024];
	int err;

	if (!TIFFRGBAImageOK(tiff->handle, why))
		return dlpc_fail(-ENOTSUP, "%s; save the TIFF image as grey or RGB", why);
	err = dlpc_raster_alloc(raster, l->width, l->height, DLPC_CHANNELS_RGB_ALPHA, UINT8_MAX);
	if (err)
		return err;
	pixels = (uint32_t *)raster->samples;
	/* Asking for the file's own orientation leaves the rows as stored. */
	if (!TIFFReadRGBAImageOriented(tiff->handle, l->width, l->height, pixels, orientation, 1) ||
	    tiff->fault[0])
		return report_fault(tiff);
	for (size_t i = 0; i < (size_t)l->width * l->height; i++)
		pixels[i] = htole32(pixels[i]);
	return 0;
}

static void take_orientation(uint16_t value, struct dlpc_raster *raster)
{
	raster->flip_x = value == ORIENTATION_TOPRIGHT || value == ORIENTATION_BOTRIGHT ||
			 value == ORIENTATION_RIGHTBOT || value == ORIENTATION_LEFTBOT;
	raster->flip_y = value == ORIENTATION_BOTRIGHT || value == ORIENTATION_BOTLEFT ||
			 value == ORIENTATION_RIGHTTOP || value == ORIENTATION_RIGHTBOT;
	raster->transpose = value >= ORIENTATION_LEFTTOP;
}

static int read_page(struct tiff *tiff, uint64_t offset, struct dlpc_raster *raster)
{
	uint16_t orientation = ORIENTATION_TOPLEFT;
	struct layout layout = { 0 };
	int err;

	if (offset != TIFFCurrentDirOffset(tiff->handle) &&
	    !TIFFSetSubDirectory(tiff->handle, offset))
		return report_fault(tiff);
	err = read_layout(tiff->handle, &layout);
	if (err)
		return err;
	TIFFGetField(tiff->handle, TIFFTAG_ORIENTATION, &orientation);
	take_orientation(orientation, raster);

	tiff->fault[0] = '\0';
	tiff->decoding = true;
	if (layout.photometric <= PHOTOMETRIC_PALETTE)
		return read_samples(tiff, &layout, raster);
	return read_converted(tiff, &layout, orientation, raster);
}

static int tiff_decode(struct dlpc_source *source, uint64_t offset, struct dlpc_raster *raster)
{
	struct tiff tiff;
	int err = tiff_open(source, &tiff);

	if (err)
		return err;
	err = read_page(&tiff, offset, raster);
	TIFFClose(tiff.handle);
	return err;
}

const struct dlpc_format dlpc_format_tiff = {
	.decode = tiff_decode,
	.pages = tiff_pages,
};
