/* SPDX-License-Identifier: MIT */
/*
 * A sequence is an ordered list of images from files, memory or a generator,
 * with the processing that brings them to a device's size and depth. Files are
 * decoded one at a time, when asked for, so a long sequence needs no more
 * memory for pixels than a short one.
 *
 * Any number of threads may call the functions that take a const sequence.
 */
#ifndef DLPC_SEQUENCE_H
#define DLPC_SEQUENCE_H

#include <stdbool.h>

#include <dlpc/image.h>

#ifdef __cplusplus
extern "C" {
#endif

#define DLPC_DEPTH_AUTO 0U
#define DLPC_DEPTH_RGB 24U

/**
 * enum dlpc_lattice - Where the mirrors sit
 * @DLPC_LATTICE_SQUARE: at x = column, y = row
 * @DLPC_LATTICE_DIAMOND: at x = 2 * column + row % 2, y = row
 */
enum dlpc_lattice {
	DLPC_LATTICE_SQUARE,
	DLPC_LATTICE_DIAMOND,
};

/**
 * struct dlpc_canvas - What the images of a sequence are prepared for
 * @width: columns of mirrors
 * @height: rows of mirrors
 * @depth: 1 to 8 bits of grey, DLPC_DEPTH_RGB, or DLPC_DEPTH_AUTO to let
 *	   dlpc_sequence_check() choose
 * @lattice: how the mirrors are laid out
 */
struct dlpc_canvas {
	unsigned int width;
	unsigned int height;
	unsigned int depth;
	enum dlpc_lattice lattice;
};

/**
 * enum dlpc_fit - What to do with an image that is not the canvas's size
 * @DLPC_FIT_EXACT: refuse it
 * @DLPC_FIT_CENTER: put a smaller image in the middle of a dark canvas
 * @DLPC_FIT_SCALE: resize it to the largest that fits, keeping its shape
 * @DLPC_FIT_CROP: centre it and cut off whatever overhangs
 */
enum dlpc_fit {
	DLPC_FIT_EXACT,
	DLPC_FIT_CENTER,
	DLPC_FIT_SCALE,
	DLPC_FIT_CROP,
};

/**
 * enum dlpc_processing - The settings of a sequence, all 0 at first
 * @DLPC_PROCESS_FIT: an &enum dlpc_fit
 * @DLPC_PROCESS_ROTATE: 0, 90, 180 or 270 degrees clockwise, before fitting
 * @DLPC_PROCESS_THRESHOLD: 1 to 255: this grey value and above is white, the
 *			    rest black
 * @DLPC_PROCESS_DITHER: 1 to diffuse the levels that the depth cannot hold
 * @DLPC_PROCESS_INVERT: 1 to swap dark and light; added borders stay dark
 * @DLPC_PROCESS_DIAMOND: 1 to take images as drawings with square pixels, twice
 *			  the canvas's width, and sample them at each mirror
 */
enum dlpc_processing {
	DLPC_PROCESS_FIT,
	DLPC_PROCESS_ROTATE,
	DLPC_PROCESS_THRESHOLD,
	DLPC_PROCESS_DITHER,
	DLPC_PROCESS_INVERT,
	DLPC_PROCESS_DIAMOND,
};

/**
 * enum dlpc_image_notice - How the mirrors will differ from a file
 * @DLPC_NOTICE_COLOR: colour became grey
 * @DLPC_NOTICE_LEVELS: the file has levels that the depth cannot hold
 * @DLPC_NOTICE_MASK: its only values are 0 and 1, so 1 was taken for white
 * @DLPC_NOTICE_ALPHA: transparent parts became black
 * @DLPC_NOTICE_DARK: it holds a picture, yet no mirror will be lit
 * @DLPC_NOTICE_SKIPPED: a file in a folder is not an image
 */
enum dlpc_image_notice {
	DLPC_NOTICE_COLOR,
	DLPC_NOTICE_LEVELS,
	DLPC_NOTICE_MASK,
	DLPC_NOTICE_ALPHA,
	DLPC_NOTICE_DARK,
	DLPC_NOTICE_SKIPPED,
};

typedef void dlpc_image_notice_fn(enum dlpc_image_notice kind, const char *message, void *data);
typedef int dlpc_sequence_fn(unsigned int index, const struct dlpc_image *image, void *data);

struct dlpc_sequence;

/**
 * dlpc_sequence_new() - Create an empty sequence
 * @sequence: receives it, for dlpc_sequence_free()
 *
 * Return: 0 or -ENOMEM.
 */
DLPC_API int dlpc_sequence_new(struct dlpc_sequence **sequence);

/**
 * dlpc_sequence_free() - Release a sequence
 * @sequence: the sequence, or NULL
 */
DLPC_API void dlpc_sequence_free(struct dlpc_sequence *sequence);

/**
 * dlpc_sequence_set() - Change how every image is processed
 * @sequence: the sequence
 * @setting: which step
 * @value: as &enum dlpc_processing describes
 *
 * Return: 0, or -EINVAL for a bad value or for a threshold with dithering.
 */
DLPC_API int dlpc_sequence_set(struct dlpc_sequence *sequence, enum dlpc_processing setting,
			       unsigned int value);

/**
 * dlpc_sequence_on_notice() - Ask to be told what is lost or assumed
 * @sequence: the sequence
 * @notice: called while a folder is added and at the end of a check, at most
 *	    once for each kind, with a line that names the images concerned
 * @data: passed to @notice
 */
DLPC_API void dlpc_sequence_on_notice(struct dlpc_sequence *sequence, dlpc_image_notice_fn *notice,
				      void *data);

/**
 * dlpc_sequence_add_path() - Append a file's pages, or a folder's images
 * @sequence: the sequence
 * @path: an image file, a pipe, or a folder, which is read in natural order
 *
 * Return: 0, or as dlpc_image_read(). After a failure nothing was added.
 */
DLPC_API int dlpc_sequence_add_path(struct dlpc_sequence *sequence, const char *path);

/**
 * dlpc_sequence_add_image() - Append a copy of an image
 * @sequence: the sequence
 * @image: the image, which stays the caller's
 *
 * Return: 0 or -ENOMEM.
 */
DLPC_API int dlpc_sequence_add_image(struct dlpc_sequence *sequence,
				     const struct dlpc_image *image);

/**
 * dlpc_sequence_count() - Count the images
 * @sequence: the sequence
 *
 * Return: how many images it holds.
 */
DLPC_API unsigned int dlpc_sequence_count(const struct dlpc_sequence *sequence);

/**
 * dlpc_sequence_name() - Tell where an image comes from
 * @sequence: the sequence
 * @index: counted from 0
 *
 * Return: a path, "stack.tif[2]" for a second page, or a generated pattern's
 * name; NULL past the end. It lasts as long as the sequence.
 */
DLPC_API const char *dlpc_sequence_name(const struct dlpc_sequence *sequence, unsigned int index);

/**
 * dlpc_sequence_check() - Decode every image, to find any fault before loading
 * @sequence: the sequence
 * @canvas: what the images must fit. DLPC_DEPTH_AUTO is replaced by 1 if all
 *	    are black and white (or thresholded, or dithered), else by 8. A size
 *	    of 0x0 is replaced by that of the first image.
 *
 * Return: 0, -EINVAL for a wrong size or no image, or as dlpc_image_read().
 */
DLPC_API int dlpc_sequence_check(const struct dlpc_sequence *sequence, struct dlpc_canvas *canvas);

/**
 * dlpc_sequence_get() - Produce one image as the mirrors will show it
 * @sequence: the sequence
 * @index: counted from 0
 * @canvas: the size and depth; not DLPC_DEPTH_AUTO
 * @image: receives the image, for dlpc_image_free(). It is RGB at
 *	   DLPC_DEPTH_RGB. Otherwise it is grey, and its levels are spread over
 *	   0 to 255, so that pixel >> (8 - depth) is the level.
 *
 * Return: as dlpc_sequence_check().
 */
DLPC_API int dlpc_sequence_get(const struct dlpc_sequence *sequence, unsigned int index,
			       const struct dlpc_canvas *canvas, struct dlpc_image **image);

/**
 * dlpc_sequence_for_each() - Hand over each image while the next is decoded
 * @sequence: the sequence
 * @canvas: as for dlpc_sequence_get()
 * @use: called in order on the caller's thread; any result but 0 stops the walk
 * @data: passed to @use
 *
 * The decoding thread blocks all signals, so they interrupt @use.
 *
 * Return: 0, what @use returned, or as dlpc_sequence_get().
 */
DLPC_API int dlpc_sequence_for_each(const struct dlpc_sequence *sequence,
				    const struct dlpc_canvas *canvas, dlpc_sequence_fn *use,
				    void *data);

/**
 * dlpc_natural_compare() - Order names as a person would: img2 before img10
 * @a: one name
 * @b: another
 *
 * Return: less than, equal to or greater than 0, like strcmp().
 */
DLPC_API int dlpc_natural_compare(const char *a, const char *b);

#ifdef __cplusplus
}
#endif

#endif
