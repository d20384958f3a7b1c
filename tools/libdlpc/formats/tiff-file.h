/* SPDX-License-Identifier: MIT */
/* What the files that read TIFF share. */
#ifndef LIBDLPC_FORMATS_TIFF_FILE_H
#define LIBDLPC_FORMATS_TIFF_FILE_H

#include <tiffio.h>

#include "format.h"

/**
 * struct dlpc_tiff - An open TIFF file
 * @handle: libtiff's
 * @source: the file
 * @directory: if not 0, the offset that the header seems to give as the first
 * @shift: added to each offset that libtiff asks for
 * @imagej: as in &struct dlpc_page, while the pages are listed
 * @decoding: pixels are being read, so a warning means that some are wrong
 * @fault: libtiff's first complaint
 */
struct dlpc_tiff {
	TIFF *handle;
	struct dlpc_source *source;
	uint64_t directory;
	uint64_t shift;
	bool imagej;
	bool decoding;
	char fault[200];
};

/**
 * dlpc_tiff_open() - Hand a file to libtiff
 * @tiff: filled in; its handle is for TIFFClose()
 * @source: the file
 * @directory: the offset of the one to start at, or 0 for the first
 *
 * Return: 0, -EBADMSG or -ENOMEM.
 */
int dlpc_tiff_open(struct dlpc_tiff *tiff, struct dlpc_source *source, uint64_t directory);

/**
 * dlpc_tiff_fault() - Report what libtiff complained of
 * @tiff: the file
 *
 * Return: -EBADMSG.
 */
int dlpc_tiff_fault(const struct dlpc_tiff *tiff);

/**
 * dlpc_tiff_read_pixels() - Decode the current directory's image
 * @tiff: the file
 * @plane: as in &struct dlpc_page
 * @raster: receives the samples
 *
 * Return: 0 or a negative errno.
 */
int dlpc_tiff_read_pixels(struct dlpc_tiff *tiff, unsigned int plane, struct dlpc_raster *raster);

/**
 * dlpc_imagej_settle_table() - Keep the values of an image that ImageJ only shows in colours
 * @raster: decoded; loses such a palette, or gets a notice if it is inverted
 */
void dlpc_imagej_settle_table(struct dlpc_raster *raster);

#endif
