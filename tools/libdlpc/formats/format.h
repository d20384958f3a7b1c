/* SPDX-License-Identifier: MIT */
/* Image files: opening them, telling their format, and each format's codec. */
#ifndef LIBDLPC_FORMATS_FORMAT_H
#define LIBDLPC_FORMATS_FORMAT_H

#include <stdio.h>

#include "../image/raster.h"

/**
 * struct dlpc_source - An open image file
 * @file: a stream that can seek
 * @size: its length in bytes
 * @format: its format, once dlpc_source_identify() has found it
 * @copy: the bytes behind @file if it came from a pipe, else NULL
 */
struct dlpc_source {
	FILE *file;
	uint64_t size;
	const struct dlpc_format *format;
	char *copy;
};

/* Receives the file offset of each page in turn, and returns 0 to go on. */
typedef int dlpc_page_fn(uint64_t offset, void *data);

/**
 * struct dlpc_format - A file format that can be read
 * @decode: fill a raster from the page at an offset, where 0 is the first page.
 *	    The caller frees the samples, after a failure too.
 * @pages: list the pages; NULL if a file has only one
 */
struct dlpc_format {
	int (*decode)(struct dlpc_source *source, uint64_t offset, struct dlpc_raster *raster);
	int (*pages)(struct dlpc_source *source, dlpc_page_fn *found, void *data);
};

extern const struct dlpc_format dlpc_format_bmp;
extern const struct dlpc_format dlpc_format_dbi;
extern const struct dlpc_format dlpc_format_png;
extern const struct dlpc_format dlpc_format_pnm;
extern const struct dlpc_format dlpc_format_tiff;

/**
 * dlpc_source_open() - Open a file or a pipe
 * @source: filled in, for dlpc_source_close()
 * @path: the file
 *
 * Return: 0 or a negative errno. No message here names the file.
 */
int dlpc_source_open(struct dlpc_source *source, const char *path);

/**
 * dlpc_source_open_memory() - Treat memory as a file
 * @source: filled in, for dlpc_source_close()
 * @data: the bytes, which must outlast @source
 * @size: how many
 *
 * Return: 0 or a negative errno.
 */
int dlpc_source_open_memory(struct dlpc_source *source, const void *data, size_t size);

/**
 * dlpc_source_close() - Release an open source
 * @source: the source
 */
void dlpc_source_close(struct dlpc_source *source);

/**
 * dlpc_source_read() - Read exactly so many bytes
 * @source: the source
 * @to: receives the bytes
 * @size: how many
 *
 * Return: 0, -EBADMSG if the file ends first, or -EIO.
 */
int dlpc_source_read(struct dlpc_source *source, void *to, size_t size);

/**
 * dlpc_source_seek() - Go to data whose length is known
 * @source: the source
 * @offset: where the data starts
 * @size: how many bytes must follow
 *
 * Return: 0, or -EBADMSG if the file is too short for them.
 */
int dlpc_source_seek(struct dlpc_source *source, uint64_t offset, uint64_t size);

/**
 * dlpc_source_identify() - Find a file's format from its first bytes
 * @source: its format is set
 * @foreign: if not NULL, set when the file is a picture in a format not read
 *
 * Return: 0, or -ENOTSUP with a message that says what the file is instead.
 */
int dlpc_source_identify(struct dlpc_source *source, bool *foreign);

/**
 * dlpc_source_pages() - List the pages of an identified file
 * @source: the source
 * @found: called for each page, at least once
 * @data: passed to @found
 *
 * Return: 0 or a negative errno.
 */
int dlpc_source_pages(struct dlpc_source *source, dlpc_page_fn *found, void *data);

/**
 * dlpc_source_decode() - Decode one page of an identified file
 * @source: the source
 * @offset: as dlpc_source_pages() gave it
 * @image: receives the image, which may be packed
 *
 * Return: as dlpc_image_read().
 */
int dlpc_source_decode(struct dlpc_source *source, uint64_t offset, struct dlpc_image **image);

/**
 * dlpc_bmp_unrle() - Decode run-length coded BMP pixels
 * @source: at the first code
 * @bits: 4 or 8 to a pixel
 * @raster: receives the indices, with the file's first row at the bottom
 *
 * Return: 0 or a negative errno.
 */
int dlpc_bmp_unrle(struct dlpc_source *source, unsigned int bits, struct dlpc_raster *raster);

/**
 * dlpc_bmp_encode() - Make the smallest plain BMP of an image
 * @image: the image; it may be packed if @depth is 1
 * @depth: the bits of a grey image to keep, 1 to 8; they become palette indices
 * @data: receives the file, for free()
 * @size: receives its length
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_bmp_encode(const struct dlpc_image *image, unsigned int depth, uint8_t **data,
		    size_t *size);

/**
 * dlpc_png_write() - Write an image as PNG, at 1 bit if it is black and white
 * @image: the image
 * @file: the stream
 *
 * Return: 0 or a negative errno.
 */
int dlpc_png_write(const struct dlpc_image *image, FILE *file);

#endif
