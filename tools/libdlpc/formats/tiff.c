// SPDX-License-Identifier: MIT
/*
 * The images in a TIFF file: one for each directory, for each frame that lies
 * behind a lone directory's own, or for each plane.
 */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "../base/error.h"
#include "tiff-file.h"

#define IMAGEJ_START "ImageJ="
#define IMAGEJ_COUNT "\nimages="
#define TIFFFILE_SHAPE "\"shape\": ["
#define TIFFFILE_TRUNCATED "\"truncated\": true"

static bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

static const char *text_of(TIFF *handle, uint32_t tag)
{
	const char *text = NULL;

	TIFFGetField(handle, tag, &text);
	return text ? text : "";
}

/* tifffile describes its array in JSON. Return: what follows @member there, or NULL. */
static const char *find_json(TIFF *handle, const char *member)
{
	const char *text = text_of(handle, TIFFTAG_IMAGEDESCRIPTION);
	const char *found = *text == '{' ? strstr(text, member) : NULL;

	return found ? found + strlen(member) : NULL;
}

static uint16_t short_of(TIFF *handle, uint32_t tag)
{
	uint16_t value = 0;

	TIFFGetFieldDefaulted(handle, tag, &value);
	return value;
}

/* Return: how many planes of grey or RGB are stored one after the other, or 1. */
static unsigned int count_planes(TIFF *handle)
{
	if (short_of(handle, TIFFTAG_PLANARCONFIG) != PLANARCONFIG_SEPARATE ||
	    short_of(handle, TIFFTAG_PHOTOMETRIC) > PHOTOMETRIC_RGB)
		return 1;
	return short_of(handle, TIFFTAG_SAMPLESPERPIXEL);
}

static uint64_t frames_in_shape(TIFF *handle, const char *text)
{
	uint32_t width = 0, height = 0;
	uint64_t samples = 1, frame;

	TIFFGetField(handle, TIFFTAG_IMAGEWIDTH, &width);
	TIFFGetField(handle, TIFFTAG_IMAGELENGTH, &height);
	frame = (uint64_t)width * height * short_of(handle, TIFFTAG_SAMPLESPERPIXEL);
	for (;;) {
		char *end;

		if (__builtin_mul_overflow(samples, strtoull(text, &end, 10), &samples))
			return 0;
		if (*end != ',')
			return frame ? samples / frame : 0;
		text = end + 1;
	}
}

static uint64_t frames_described(TIFF *handle)
{
	const char *text = text_of(handle, TIFFTAG_IMAGEDESCRIPTION);
	const char *count = strstr(text, IMAGEJ_COUNT);
	const char *shape = find_json(handle, TIFFFILE_SHAPE);

	if (starts_with(text, IMAGEJ_START) && count)
		return strtoull(count + strlen(IMAGEJ_COUNT), NULL, 10);
	return shape ? frames_in_shape(handle, shape) : 1;
}

/* Return: the length of an image's samples if they are plain and in one piece, else 0. */
static uint64_t frame_bytes(TIFF *handle)
{
	const uint64_t start = TIFFGetStrileOffset(handle, 0);
	uint64_t end = start;
	uint32_t height = 0;

	if (TIFFIsTiled(handle) || short_of(handle, TIFFTAG_COMPRESSION) != COMPRESSION_NONE)
		return 0;
	for (uint32_t i = 0; i < TIFFNumberOfStrips(handle); i++) {
		if (TIFFGetStrileOffset(handle, i) != end)
			return 0;
		end += TIFFGetStrileByteCount(handle, i);
	}
	TIFFGetField(handle, TIFFTAG_IMAGELENGTH, &height);
	return TIFFVStripSize64(handle, height) * count_planes(handle);
}

/*
 * ImageJ, and tifffile when told to truncate, describe a stack by one directory.
 * A page that was split off such a stack may still have its description.
 */
static int count_frames(const struct dlpc_tiff *tiff, unsigned int *frames, unsigned int *notices)
{
	const uint64_t described = frames_described(tiff->handle);
	const uint64_t directory = TIFFCurrentDirOffset(tiff->handle);
	uint64_t start, end, bytes, held = 0;

	if (described <= 1)
		return 0;
	bytes = frame_bytes(tiff->handle);
	start = TIFFGetStrileOffset(tiff->handle, 0);
	end = directory > start ? directory : tiff->source->size;
	if (bytes && start < end)
		held = (end - start) / bytes;
	if (held >= described)
		*frames = described;
	else if (held <= 1)
		*notices |= DLPC_NOTICE_BIT(DLPC_NOTICE_COUNT);
	else
		return dlpc_fail(-EBADMSG,
				 "the stack is cut short: it holds %" PRIu64 " of its %" PRIu64
				 " images",
				 held, described);
	return 0;
}

static int list_directory(const struct dlpc_tiff *tiff, bool alone, bool split, dlpc_page_fn *found,
			  void *data)
{
	struct dlpc_page page = {
		.offset = TIFFCurrentDirOffset(tiff->handle),
		.imagej = tiff->imagej,
	};
	const unsigned int planes = split ? count_planes(tiff->handle) : 0;
	unsigned int frames = 1;
	int err = alone ? count_frames(tiff, &frames, &page.notices) : 0;

	for (; !err && page.frame < frames; page.frame++)
		err = dlpc_page_report(page, planes, found, data);
	return err;
}

static int tiff_pages(struct dlpc_source *source, bool split, dlpc_page_fn *found, void *data)
{
	unsigned int pages = 0;
	struct dlpc_tiff tiff;
	int err = dlpc_tiff_open(&tiff, source, 0);

	if (err)
		return err;
	tiff.imagej = starts_with(text_of(tiff.handle, TIFFTAG_IMAGEDESCRIPTION), IMAGEJ_START);
	for (;;) {
		const bool last = TIFFLastDirectory(tiff.handle);
		uint32_t type = 0;

		TIFFGetField(tiff.handle, TIFFTAG_SUBFILETYPE, &type);
		if (!(type & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK))) {
			const bool truncated = find_json(tiff.handle, TIFFFILE_TRUNCATED);

			err = list_directory(&tiff, truncated || (last && !pages), split, found,
					     data);
			pages++;
		}
		if (err || last)
			break;
		if (!TIFFReadDirectory(tiff.handle)) {
			err = dlpc_tiff_fault(&tiff);
			break;
		}
	}
	TIFFClose(tiff.handle);
	if (!err && !pages)
		return dlpc_fail(-EBADMSG, "the TIFF file has only thumbnails");
	return err;
}

/* tifffile saves any 3 or 4 frames as planes of RGB, and a mask with true as black. */
static void note_habits(TIFF *handle, const struct dlpc_page *page, struct dlpc_raster *raster)
{
	const uint16_t photometric = short_of(handle, TIFFTAG_PHOTOMETRIC);
	const bool array = starts_with(text_of(handle, TIFFTAG_SOFTWARE), "tifffile") ||
			   find_json(handle, TIFFFILE_SHAPE);

	if (!page->plane && photometric == PHOTOMETRIC_RGB && count_planes(handle) > 1) {
		raster->notices |= DLPC_NOTICE_BIT(DLPC_NOTICE_PLANES);
		if (array)
			raster->traits |= DLPC_TRAIT_FRAMES;
	}
	if (array && photometric == PHOTOMETRIC_MINISWHITE &&
	    short_of(handle, TIFFTAG_BITSPERSAMPLE) == 1)
		raster->notices |= DLPC_NOTICE_BIT(DLPC_NOTICE_POLARITY);
}

static int tiff_decode(struct dlpc_source *source, const struct dlpc_page *page,
		       struct dlpc_raster *raster)
{
	struct dlpc_tiff tiff;
	int err = dlpc_tiff_open(&tiff, source, page->offset);

	if (err)
		return err;
	if (page->frame)
		tiff.shift = page->frame * frame_bytes(tiff.handle);
	note_habits(tiff.handle, page, raster);
	err = dlpc_tiff_read_pixels(&tiff, page->plane, raster);
	if (!err && page->imagej)
		dlpc_imagej_settle_table(raster);
	TIFFClose(tiff.handle);
	return err;
}

const struct dlpc_format dlpc_format_tiff = {
	.decode = tiff_decode,
	.pages = tiff_pages,
};
