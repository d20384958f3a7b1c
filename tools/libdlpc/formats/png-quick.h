/* SPDX-License-Identifier: MIT */
#ifndef LIBDLPC_FORMATS_PNG_QUICK_H
#define LIBDLPC_FORMATS_PNG_QUICK_H

#include "format.h"

/**
 * dlpc_png_read_quickly() - Read the rows of a flawless PNG that is not interlaced
 * @source: the file, whose position is changed
 * @stride: the bytes of a row
 * @height: the rows
 * @pixel: the bytes of a pixel, and at least 1
 *
 * It says nothing of what is wrong with a file. That is left to libpng.
 *
 * Return: the rows as the file has them, for free(); NULL if anything is amiss,
 * or in a build without libdeflate.
 */
uint8_t *dlpc_png_read_quickly(struct dlpc_source *source, size_t stride, size_t height,
			       size_t pixel);

#endif
