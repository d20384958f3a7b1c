// SPDX-License-Identifier: MIT
/* Recognising a file by its content and handing it to its decoder. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../base/error.h"
#include "../base/util.h"
#include "format.h"

#define FORMATS "PNG, BMP, TIFF, PNM or DBI"
#define MAGIC(at, text) .offset = (at), .bytes = (text), .size = sizeof(text) - 1
#define READ(text, codec) { MAGIC(0, text), .format = &dlpc_format_##codec }
#define PICTURE(at, text, what) { MAGIC(at, text), .name = (what), .picture = true }
#define OTHER(text, what) { MAGIC(0, text), .name = (what) }
#define WIDE_TEXT(mark) { MAGIC(0, mark), .name = "UTF-16 text", .advice = "save a PNM as ASCII" }

static const struct signature {
	size_t offset;
	const char *bytes;
	size_t size;
	const struct dlpc_format *format;
	const char *name;
	const char *advice;
	bool picture;
} signatures[] = {
	READ("\x89PNG", png),
	READ("BM", bmp),
	READ("II*\0", tiff),
	READ("MM\0*", tiff),
	READ("II+\0", tiff),
	READ("MM\0+", tiff),
	READ("DBI\0", dbi),
	READ("P1", pnm),
	READ("P2", pnm),
	READ("P3", pnm),
	READ("P4", pnm),
	READ("P5", pnm),
	READ("P6", pnm),
	READ("\xef\xbb\xbfP1", pnm),
	READ("\xef\xbb\xbfP2", pnm),
	READ("\xef\xbb\xbfP3", pnm),
	PICTURE(0, "\xff\xd8\xff", "a JPEG image"),
	PICTURE(4, "jP  ", "a JPEG 2000 image"),
	PICTURE(0, "\xff\x4f\xff\x51", "a JPEG 2000 image"),
	PICTURE(4, "JXL ", "a JPEG XL image"),
	PICTURE(0, "\xff\x0a", "a JPEG XL image"),
	PICTURE(0, "GIF8", "a GIF image"),
	PICTURE(8, "WEBP", "a WebP image"),
	PICTURE(4, "ftypavi", "an AVIF image"),
	PICTURE(4, "ftyphei", "a HEIF image"),
	PICTURE(4, "ftypmif", "a HEIF image"),
	PICTURE(0, "P7\n", "a PAM image"),
	PICTURE(0, "PF\n", "a floating-point PFM image"),
	PICTURE(0, "Pf\n", "a floating-point PFM image"),
	PICTURE(0, "v/1\x01", "an OpenEXR image"),
	PICTURE(0, "qoif", "a QOI image"),
	PICTURE(0, "SIMPLE  =", "a FITS image"),
	OTHER("8BPS", "a Photoshop document"),
	OTHER("gimp xcf", "a GIMP document"),
	OTHER("%PDF", "a PDF document"),
	OTHER("%!PS", "a PostScript document"),
	OTHER("<svg", "an SVG drawing"),
	OTHER("<?xml", "an SVG drawing or other XML"),
	OTHER("<!DOCTYPE", "a web page"),
	OTHER("<html", "a web page"),
	OTHER("\x93NUMPY", "a NumPy array"),
	OTHER("MATLAB", "a MATLAB data file"),
	OTHER("PK\x03\x04", "a ZIP archive"),
	OTHER("\x1f\x8b", "a gzip archive"),
	WIDE_TEXT("\xff\xfe"),
	WIDE_TEXT("\xfe\xff"),
	OTHER("version https://git-lfs", "a Git LFS pointer"),
};

int dlpc_source_identify(struct dlpc_source *source, bool *foreign)
{
	uint8_t head[32];
	const size_t size = source->size < sizeof(head) ? source->size : sizeof(head);
	int err = dlpc_source_read(source, head, size);

	if (err)
		return err;
	for (size_t i = 0; i < ARRAY_SIZE(signatures); i++) {
		const struct signature *s = &signatures[i];

		if (s->offset + s->size > size || memcmp(head + s->offset, s->bytes, s->size) != 0)
			continue;
		source->format = s->format;
		if (s->format)
			return 0;
		if (foreign)
			*foreign = s->picture;
		return dlpc_fail(-ENOTSUP, "this is %s, which cannot be read; %s", s->name,
				 s->advice ? s->advice : "use " FORMATS);
	}
	return dlpc_fail(-ENOTSUP, "this is not a " FORMATS " image");
}

int dlpc_source_pages(struct dlpc_source *source, dlpc_page_fn *found, void *data)
{
	if (source->format->pages)
		return source->format->pages(source, found, data);
	return found(0, data);
}

int dlpc_source_decode(struct dlpc_source *source, uint64_t offset, struct dlpc_image **image)
{
	struct dlpc_raster raster = { 0 };
	int err = source->format->decode(source, offset, &raster);

	if (!err)
		return dlpc_raster_to_image(&raster, image);
	free(raster.samples);
	return err;
}

struct pages {
	unsigned int count;
	uint64_t last;
};

static int count_page(uint64_t offset, void *data)
{
	struct pages *pages = data;

	pages->count++;
	pages->last = offset;
	return 0;
}

static int decode_and_close(struct dlpc_source *source, struct dlpc_image **image)
{
	struct dlpc_image *made = NULL;
	struct pages pages = { 0 };
	int err;

	err = dlpc_source_identify(source, NULL);
	if (!err)
		err = dlpc_source_pages(source, count_page, &pages);
	if (!err && pages.count > 1)
		err = dlpc_fail(-EINVAL, "it has %u pages where one image is expected",
				pages.count);
	if (!err)
		err = dlpc_source_decode(source, pages.last, &made);
	if (!err)
		err = dlpc_image_unpack(made);
	if (err)
		dlpc_image_free(made);
	else
		*image = made;
	dlpc_source_close(source);
	return err;
}

int dlpc_image_read(const char *path, struct dlpc_image **image)
{
	struct dlpc_source source;
	int err = dlpc_source_open(&source, path);

	if (!err)
		err = decode_and_close(&source, image);
	return err ? dlpc_fail(err, "%s: %s", path, dlpc_error()) : 0;
}

int dlpc_image_decode(const void *data, size_t size, struct dlpc_image **image)
{
	struct dlpc_source source;
	int err = dlpc_source_open_memory(&source, data, size);

	return err ? err : decode_and_close(&source, image);
}
