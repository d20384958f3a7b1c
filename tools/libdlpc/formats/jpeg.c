// SPDX-License-Identifier: MIT
/* JPEG through libjpeg, turned as its Exif data asks. Colour profiles are ignored. */
#include <errno.h>
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include "../base/error.h"
#include "format.h"

#ifdef HAVE_LIBJPEG

#include <jpeglib.h>
#include <jerror.h>

#define EXIF_MARKER (JPEG_APP0 + 1)
#define EXIF_MAGIC "Exif\0"
#define EXIF_ENTRY_BYTES 12
#define EXIF_ORIENTATION 274

struct decoder {
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	jmp_buf escape;
};

/* Exif data is laid out as a TIFF file. */
struct exif {
	const uint8_t *bytes;
	size_t size;
};

static void on_error(j_common_ptr jpeg)
{
	struct decoder *decoder = jpeg->client_data;
	char message[JMSG_LENGTH_MAX];

	jpeg->err->format_message(jpeg, message);
	dlpc_set_error("the JPEG image is damaged or cut short: %s", message);
	longjmp(decoder->escape, 1);
}

/* After a warning libjpeg goes on with pixels that it makes up. */
static void on_message(j_common_ptr jpeg, int level)
{
	if (level < 0 && jpeg->err->msg_code != JWRN_JFIF_MAJOR)
		on_error(jpeg);
}

/* Return: the field, or 0 if it is not within the data. */
static uint32_t exif_field(const struct exif *exif, uint64_t at, size_t size)
{
	uint32_t value = 0;

	if (at + size > exif->size)
		return 0;
	for (size_t i = 0; i < size; i++)
		value = value << 8 | exif->bytes[at + (exif->bytes[0] == 'M' ? i : size - 1 - i)];
	return value;
}

static unsigned int exif_orientation(const struct exif *exif)
{
	const uint64_t directory = exif_field(exif, 4, 4);
	const uint32_t entries = exif_field(exif, directory, 2);

	for (uint64_t i = 0; i < entries; i++) {
		const uint64_t entry = directory + 2 + i * EXIF_ENTRY_BYTES;

		if (exif_field(exif, entry, 2) == EXIF_ORIENTATION)
			return exif_field(exif, entry + 8, 2);
	}
	return 0;
}

static unsigned int find_orientation(const struct jpeg_decompress_struct *jpeg)
{
	for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker; marker = marker->next)
		if (marker->data_length >= sizeof(EXIF_MAGIC) &&
		    !memcmp(marker->data, EXIF_MAGIC, sizeof(EXIF_MAGIC)))
			return exif_orientation(&(struct exif){
				.bytes = marker->data + sizeof(EXIF_MAGIC),
				.size = marker->data_length - sizeof(EXIF_MAGIC),
			});
	return 0;
}

static int read_pixels(struct jpeg_decompress_struct *jpeg, struct dlpc_raster *raster)
{
	int err;

	if (jpeg->out_color_space == JCS_UNKNOWN)
		return dlpc_fail(-ENOTSUP, "the JPEG image has %d channels of unknown meaning",
				 jpeg->num_components);
	err = dlpc_raster_alloc(raster, jpeg->image_width, jpeg->image_height, jpeg->num_components,
				UINT8_MAX);
	if (err)
		return err;
	dlpc_raster_orient(raster, find_orientation(jpeg));
	jpeg_start_decompress(jpeg);
	while (jpeg->output_scanline < jpeg->output_height) {
		JSAMPROW row = dlpc_raster_row(raster, jpeg->output_scanline);

		jpeg_read_scanlines(jpeg, &row, 1);
	}
	/* Adobe's programs, and all that follow them, store the paper that is left bare. */
	if (jpeg->out_color_space == JCS_CMYK)
		dlpc_raster_mix_inks(raster, jpeg->saw_Adobe_marker);
	jpeg_finish_decompress(jpeg);
	raster->scaled = true;
	raster->notices |= DLPC_NOTICE_BIT(DLPC_NOTICE_LOSSY);
	return 0;
}

static int read_jpeg(struct decoder *decoder, FILE *file, struct dlpc_raster *raster)
{
	if (setjmp(decoder->escape))
		return -EBADMSG;
	jpeg_create_decompress(&decoder->jpeg);
	jpeg_stdio_src(&decoder->jpeg, file);
	jpeg_save_markers(&decoder->jpeg, EXIF_MARKER, UINT16_MAX);
	jpeg_read_header(&decoder->jpeg, TRUE);
	return read_pixels(&decoder->jpeg, raster);
}

static int jpeg_decode(struct dlpc_source *source, const struct dlpc_page *page,
		       struct dlpc_raster *raster)
{
	struct decoder decoder = { .jpeg.client_data = &decoder };
	int err = dlpc_source_seek(source, 0, 0);

	if (err)
		return err;
	decoder.jpeg.err = jpeg_std_error(&decoder.errors);
	decoder.errors.error_exit = on_error;
	decoder.errors.emit_message = on_message;
	err = read_jpeg(&decoder, source->file, raster);
	jpeg_destroy_decompress(&decoder.jpeg);
	return err;
}

#else

static int jpeg_decode(struct dlpc_source *source, const struct dlpc_page *page,
		       struct dlpc_raster *raster)
{
	return dlpc_fail(-ENOTSUP,
			 "this is a JPEG image, and libdlpc was built without libjpeg; use PNG, or build it again with libjpeg installed");
}

#endif

const struct dlpc_format dlpc_format_jpeg = { .decode = jpeg_decode };
