// SPDX-License-Identifier: MIT
/*
 * PNG through libpng. Gamma and colour profiles are ignored: a pattern's values
 * are mirror duty cycles, not colours to be matched.
 */
#include <endian.h>
#include <errno.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "../base/error.h"
#include "png-quick.h"

static void on_error(png_structp png, png_const_charp message)
{
	dlpc_set_error("%s: %s", (const char *)png_get_error_ptr(png), message);
	png_longjmp(png, 1);
}

/**
 * struct seen - What libpng's callbacks have found
 * @animated: the file has several frames
 * @bad_end: its last chunk is faulty
 */
struct seen {
	bool animated;
	bool bad_end;
};

static void on_warning(png_structp png, png_const_charp message)
{
	struct seen *seen = png_get_user_chunk_ptr(png);

	if (seen && png_get_io_chunk_type(png) == png_get_uint_32((png_const_bytep) "IEND"))
		seen->bad_end = true;
}

static void read_bytes(png_structp png, png_bytep to, size_t size)
{
	if (dlpc_source_read(png_get_io_ptr(png), to, size))
		png_error(png, dlpc_error());
}

/* libpng would show the first frame of an animation and drop the others. */
static int on_chunk(png_structp png, png_unknown_chunkp chunk)
{
	struct seen *seen = png_get_user_chunk_ptr(png);

	if (!memcmp(chunk->name, "acTL", 4) && chunk->size >= 4)
		seen->animated = png_get_uint_32(chunk->data) > 1;
	return 1;
}

static void take_palette(png_structp png, png_infop info, struct dlpc_raster *raster)
{
	int colors = 0, alphas = 0;
	png_bytep alpha = NULL;
	png_colorp rgb = NULL;

	png_get_PLTE(png, info, &rgb, &colors);
	png_get_tRNS(png, info, &alpha, &alphas, NULL);
	if (!colors)
		png_error(png, "it has no palette");
	for (int i = 0; i < colors; i++)
		raster->palette[i] = (struct dlpc_rgba){
			.r = rgb[i].red,
			.g = rgb[i].green,
			.b = rgb[i].blue,
			.a = i < alphas ? alpha[i] : UINT8_MAX,
		};
	raster->colors = colors;
}

/*
 * The standard has samples of fewer bits scaled up, but cameras' programs often
 * leave them as they are. Those that no scaling can have made tell which it is.
 */
static void take_white(png_structp png, png_infop info, struct dlpc_raster *raster)
{
	const size_t count = dlpc_raster_count(raster);
	const unsigned int depth = png_get_bit_depth(png, info), maxval = raster->maxval;
	unsigned int bits, white;
	png_color_8p used;

	if (raster->colors || depth < 8 || !png_get_sBIT(png, info, &used))
		return;
	bits = dlpc_raster_colors(raster) == 1 ? used->gray : used->green;
	if (!bits || bits >= depth)
		return;
	white = (1U << bits) - 1;
	for (size_t i = 0; i < count && !raster->white; i++) {
		const unsigned int value = dlpc_raster_get(raster, i);
		const unsigned int level = value >> (depth - bits);

		if (value != level << (depth - bits) &&
		    abs((int)(value - level * maxval / white)) > 1)
			raster->white = white;
	}
}

/* Return: 1 if the raster is filled, 0 if libpng is to go on, or a negative errno. */
static int read_quickly(png_structp png, png_infop info, struct dlpc_raster *raster)
{
	struct dlpc_source *source = png_get_io_ptr(png);
	const unsigned int bits = png_get_bit_depth(png, info);
	const off_t position = ftello(source->file);

	/* These need none of libpng's transformations. */
	if ((bits != 1 && bits != 8) || png_get_interlace_type(png, info) != PNG_INTERLACE_NONE ||
	    (png_get_valid(png, info, PNG_INFO_tRNS) && !raster->colors) || position < 0)
		return 0;
	raster->width = png_get_image_width(png, info);
	raster->height = png_get_image_height(png, info);
	raster->channels = png_get_channels(png, info);
	raster->maxval = (1U << bits) - 1;
	raster->samples = dlpc_png_read_quickly(source, png_get_rowbytes(png, info), raster->height,
						raster->channels);
	return raster->samples ? 1 : dlpc_source_seek(source, position, 0);
}

static int read_pixels(png_structp png, png_infop info, struct dlpc_raster *raster)
{
	unsigned int bits = png_get_bit_depth(png, info);
	int passes, err;

	if (png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE) {
		take_palette(png, info, raster);
	} else if (png_get_valid(png, info, PNG_INFO_tRNS)) {
		png_set_tRNS_to_alpha(png);
		bits = bits < 8 ? 8 : bits;
	}
	raster->packed = bits == 1;
	err = read_quickly(png, info, raster);
	if (err)
		return err < 0 ? err : 0;
	if (!raster->packed)
		png_set_packing(png);
	if (BYTE_ORDER == LITTLE_ENDIAN)
		png_set_swap(png);
	passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);

	err = dlpc_raster_alloc(raster, png_get_image_width(png, info),
				png_get_image_height(png, info), png_get_channels(png, info),
				(1U << bits) - 1);
	if (err)
		return err;
	while (passes--)
		for (size_t y = 0; y < raster->height; y++)
			png_read_row(png, dlpc_raster_row(raster, y), NULL);
	/* The pixels' checksums have been compared by now. Some printers get IEND's wrong. */
	png_set_crc_action(png, PNG_CRC_WARN_USE, PNG_CRC_NO_CHANGE);
	png_read_end(png, NULL);
	return 0;
}

static int read_png(png_structp png, png_infop info, struct seen *seen, struct dlpc_raster *raster)
{
	int err;

	if (setjmp(png_jmpbuf(png)))
		return -EBADMSG;
	/* The size limits are checked below, with a better message. */
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, (png_const_bytep) "acTL", 1);
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, (png_const_bytep) "sBIT", 1);
	png_set_read_user_chunk_fn(png, seen, on_chunk);
	png_read_info(png, info);
	if (seen->animated)
		return dlpc_fail(-ENOTSUP,
				 "this PNG is animated; save its frames as separate files");
	err = dlpc_image_check_size(png_get_image_width(png, info),
				    png_get_image_height(png, info));
	if (!err)
		err = read_pixels(png, info, raster);
	if (!err)
		take_white(png, info, raster);
	return err;
}

static int png_decode(struct dlpc_source *source, const struct dlpc_page *page,
		      struct dlpc_raster *raster)
{
	png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, "the PNG image is damaged",
						 on_error, on_warning);
	png_infop info = png_create_info_struct(png);
	struct seen seen = { 0 };
	int err;

	if (info) {
		png_set_read_fn(png, source, read_bytes);
		err = dlpc_source_seek(source, 0, 0);
		if (!err)
			err = read_png(png, info, &seen, raster);
		if (seen.bad_end)
			raster->notices |= DLPC_NOTICE_BIT(DLPC_NOTICE_CHECKSUM);
	} else {
		err = dlpc_fail(-ENOMEM, "out of memory");
	}
	png_destroy_read_struct(&png, &info, NULL);
	return err;
}

const struct dlpc_format dlpc_format_png = { .decode = png_decode };

static int write_png(png_structp png, png_infop info, const struct dlpc_image *image)
{
	const bool gray = image->format == DLPC_PIXEL_GRAY;
	const bool binary = gray && dlpc_image_is_binary(image);
	uint8_t packed[DLPC_IMAGE_MAX_SIDE / 8];

	if (setjmp(png_jmpbuf(png)))
		return -EIO;
	png_set_IHDR(png, info, image->width, image->height, binary ? 1 : 8,
		     gray ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
		     PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
	png_write_info(png, info);
	for (size_t y = 0; y < image->height; y++) {
		const uint8_t *row = image->pixels + y * image->width * image->format;

		if (binary)
			dlpc_pack(packed, row, image->width, 1, 1);
		png_write_row(png, binary ? packed : row);
	}
	png_write_end(png, NULL);
	return 0;
}

int dlpc_png_write(const struct dlpc_image *image, FILE *file)
{
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING,
						  "cannot write the PNG image", on_error,
						  on_warning);
	png_infop info = png_create_info_struct(png);
	int err;

	if (info) {
		png_init_io(png, file);
		err = write_png(png, info, image);
	} else {
		err = dlpc_fail(-ENOMEM, "out of memory");
	}
	png_destroy_write_struct(&png, &info);
	return err;
}
