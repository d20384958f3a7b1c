/* SPDX-License-Identifier: MIT */
/* Image files: opening them, telling their format, and each format's codec. */
#ifndef LIBDLPC_FORMATS_FORMAT_H
#define LIBDLPC_FORMATS_FORMAT_H

#include <stdio.h>

#include "../image/raster.h"

/* The most of a pipe, or of a ZIP file's member, that is held in memory. */
#define DLPC_HELD_MAX_BYTES (256U << 20)

/* The first bytes of a file, which tell its format. */
struct dlpc_head {
	uint8_t bytes[32];
	size_t size;
};

/**
 * struct dlpc_stamp - What differs once a file has been replaced or written to
 * @inode: its number
 * @size: its length in bytes
 * @modified_ns: when it was last written
 */
struct dlpc_stamp {
	uint64_t inode;
	uint64_t size;
	uint64_t modified_ns;
};

/**
 * struct dlpc_source - An open image file
 * @file: a stream that can seek
 * @size: its length in bytes
 * @stamp: the file as it was opened; zero if it came from memory or a pipe
 * @head: how it starts
 * @format: its format, once dlpc_source_identify() has found it
 * @bytes: all of the file if it is in memory, else NULL
 * @copy: the same if the source is to free them, else NULL
 */
struct dlpc_source {
	FILE *file;
	uint64_t size;
	struct dlpc_stamp stamp;
	struct dlpc_head head;
	const struct dlpc_format *format;
	const uint8_t *bytes;
	uint8_t *copy;
};

/**
 * struct dlpc_page - Where one image is in a file
 * @offset: of its header or directory
 * @frame: how many images of the same form lie between there and it
 * @plane: if not 0, the one channel, counted from 1, that makes the image
 * @notices: what was noticed while the pages were listed
 * @imagej: the file is ImageJ's, which only its first page says
 */
struct dlpc_page {
	uint64_t offset;
	unsigned int frame;
	unsigned int plane;
	unsigned int notices;
	bool imagej;
};

/* Receives each page in turn, and returns 0 to go on. */
typedef int dlpc_page_fn(const struct dlpc_page *page, void *data);

/* Hands a page over whole, or as each of its planes if there are several. */
static inline int dlpc_page_report(struct dlpc_page page, unsigned int planes, dlpc_page_fn *found,
				   void *data)
{
	int err = 0;

	if (planes <= 1)
		return found(&page, data);
	for (page.plane = 1; !err && page.plane <= planes; page.plane++)
		err = found(&page, data);
	return err;
}

/**
 * struct dlpc_format - A file format that can be read
 * @decode: fill a raster from a page, which may be NULL if there is no @pages.
 *	    The caller frees the samples, after a failure too.
 * @pages: as dlpc_source_pages(); NULL if a file has only one
 */
struct dlpc_format {
	int (*decode)(struct dlpc_source *source, const struct dlpc_page *page,
		      struct dlpc_raster *raster);
	int (*pages)(struct dlpc_source *source, bool split, dlpc_page_fn *found, void *data);
};

extern const struct dlpc_format dlpc_format_bmp;
extern const struct dlpc_format dlpc_format_dbi;
extern const struct dlpc_format dlpc_format_jpeg;
extern const struct dlpc_format dlpc_format_npy;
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
 * dlpc_source_check_stamp() - Make sure that a file is still the one that was looked at
 * @source: open, from a file
 * @stamp: that of an earlier opening
 *
 * Return: 0, -ESTALE or -EIO.
 */
int dlpc_source_check_stamp(const struct dlpc_source *source, const struct dlpc_stamp *stamp);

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
 * dlpc_source_hold() - Read all of a file into memory, unless it is there
 * @source: gets its bytes
 *
 * Return: 0 or a negative errno.
 */
int dlpc_source_hold(struct dlpc_source *source);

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
 * dlpc_source_check_room() - Tell whether a file is long enough for some data
 * @source: the source
 * @offset: where the data starts
 * @size: how many bytes must follow
 *
 * Return: 0 or -EBADMSG.
 */
int dlpc_source_check_room(const struct dlpc_source *source, uint64_t offset, uint64_t size);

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
 * dlpc_source_read_at() - Seek, then read
 * @source: the source
 * @offset: where the data starts
 * @to: receives the bytes
 * @size: how many
 *
 * Return: as dlpc_source_read().
 */
int dlpc_source_read_at(struct dlpc_source *source, uint64_t offset, void *to, size_t size);

/**
 * dlpc_head_is_archive() - Tell a ZIP file from its first bytes
 * @head: the bytes
 *
 * Return: true if it is one.
 */
bool dlpc_head_is_archive(const struct dlpc_head *head);

/**
 * dlpc_head_identify() - Find a file's format from its first bytes
 * @head: the bytes
 * @format: receives the format
 * @picture: receives whether it is one, be it in a format that is not read
 *
 * Return: 0, -EBADMSG if it is empty, or -ENOTSUP with a message that says what
 * the file is instead.
 */
int dlpc_head_identify(const struct dlpc_head *head, const struct dlpc_format **format,
		       bool *picture);

/**
 * dlpc_source_identify() - As dlpc_head_identify(), for an open file
 * @source: its format is set
 * @picture: may be NULL
 *
 * Return: as dlpc_head_identify().
 */
int dlpc_source_identify(struct dlpc_source *source, bool *picture);

/**
 * dlpc_source_pages() - List the pages of an identified file
 * @source: the source
 * @split: take planes that may be colours for frames
 * @found: called for each page, at least once
 * @data: passed to @found
 *
 * Return: 0 or a negative errno.
 */
int dlpc_source_pages(struct dlpc_source *source, bool split, dlpc_page_fn *found, void *data);

/**
 * dlpc_source_decode() - Decode one page of an identified file
 * @source: the source
 * @page: as dlpc_source_pages() gave it
 * @reading: how its samples become levels
 * @image: receives the image, which may be packed, or wide if @reading asks
 *
 * Return: as dlpc_image_read().
 */
int dlpc_source_decode(struct dlpc_source *source, const struct dlpc_page *page,
		       const struct dlpc_reading *reading, struct dlpc_image **image);

/**
 * dlpc_source_decode_only() - Decode a file that must have one page
 * @source: the source
 * @reading: how its samples become levels
 * @image: receives the image, which is wide if @reading asks and the file is
 *
 * Return: as dlpc_image_read().
 */
int dlpc_source_decode_only(struct dlpc_source *source, const struct dlpc_reading *reading,
			    struct dlpc_image **image);

/**
 * dlpc_image_read_as() - As dlpc_image_read(), with a say in the levels
 * @path: the file
 * @reading: how its samples become levels
 * @image: receives the image, which is wide if @reading asks and the file is
 *
 * Return: as dlpc_image_read().
 */
int dlpc_image_read_as(const char *path, const struct dlpc_reading *reading,
		       struct dlpc_image **image);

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
