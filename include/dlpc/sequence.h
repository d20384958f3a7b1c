/* SPDX-License-Identifier: MIT */
/*
 * A sequence is an ordered list of images from files, memory or a generator,
 * with the processing that brings them to a device's size and depth. Files are
 * decoded a few at a time, when asked for, so a long sequence needs no more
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
 * enum dlpc_planes - What the 3 or 4 planes of a TIFF page or NPY array are
 * @DLPC_PLANES_UNKNOWN: colours, with a notice. Where they are as likely to be
 *			 frames, making them grey fails with -EINVAL.
 * @DLPC_PLANES_FRAMES: each is an image
 * @DLPC_PLANES_COLOR: red, green, blue and perhaps alpha
 */
enum dlpc_planes {
	DLPC_PLANES_UNKNOWN,
	DLPC_PLANES_FRAMES,
	DLPC_PLANES_COLOR,
};

/**
 * enum dlpc_sort - How the numbers in names are read
 * @DLPC_SORT_UNKNOWN: either way; -EINVAL if the two orders differ
 * @DLPC_SORT_NATURAL: each run of digits is a number: 1.5 is before 1.25
 * @DLPC_SORT_DECIMAL: with fractions and signs: -2, -1, 1.25, 1.5
 */
enum dlpc_sort {
	DLPC_SORT_UNKNOWN,
	DLPC_SORT_NATURAL,
	DLPC_SORT_DECIMAL,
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
 * @DLPC_PROCESS_LITERAL: 1 to take no image for a mask
 * @DLPC_PROCESS_BITS: 1 to 16: white is the greatest number of this many bits,
 *		       in all samples that have room for it
 * @DLPC_PROCESS_PLANES: an &enum dlpc_planes, for the paths added from now on
 * @DLPC_PROCESS_SORT: an &enum dlpc_sort, for the paths added from now on
 */
enum dlpc_processing {
	DLPC_PROCESS_FIT,
	DLPC_PROCESS_ROTATE,
	DLPC_PROCESS_THRESHOLD,
	DLPC_PROCESS_DITHER,
	DLPC_PROCESS_INVERT,
	DLPC_PROCESS_DIAMOND,
	DLPC_PROCESS_LITERAL,
	DLPC_PROCESS_BITS,
	DLPC_PROCESS_PLANES,
	DLPC_PROCESS_SORT,
};

/**
 * enum dlpc_image_notice - How the mirrors will differ from a file
 * @DLPC_NOTICE_COLOR: colour became grey
 * @DLPC_NOTICE_LEVELS: the file has levels that the depth cannot hold
 * @DLPC_NOTICE_MASK: the sequence's only values are 0 and 1, so 1 was taken for white
 * @DLPC_NOTICE_ALPHA: transparent parts became black
 * @DLPC_NOTICE_DARK: it holds a picture, yet no mirror will be lit
 * @DLPC_NOTICE_SKIPPED: a file in a folder or ZIP file is not an image
 * @DLPC_NOTICE_LIT: it holds a picture, yet all of that will be fully lit
 * @DLPC_NOTICE_NOT_MASK: its only values are 0 and 1, but other images have
 *			  more, so 1 stays a level
 * @DLPC_NOTICE_BITS: its 16-bit samples use 12 bits at most; see DLPC_PROCESS_BITS
 * @DLPC_NOTICE_PLANES: planes were taken for colours; see DLPC_PROCESS_PLANES
 * @DLPC_NOTICE_POLARITY: it was saved from a mask in such a way that true is dark
 * @DLPC_NOTICE_LOSSY: it is a JPEG image, whose levels are not exact
 * @DLPC_NOTICE_CUT: a run of pixels passes the end of its row, and was cut there
 * @DLPC_NOTICE_COUNT: a stack or job holds another number of images than it says
 * @DLPC_NOTICE_PREVIEW: a picture in a folder or ZIP file was left out as a preview
 * @DLPC_NOTICE_STRETCHED: the flat field or the mask has another size than the canvas
 * @DLPC_NOTICE_JOB: a print job asks for something that is not done, or its list
 *		     cannot be read
 * @DLPC_NOTICE_BLACK: every layer of a print job, or every one of several files, is black
 * @DLPC_NOTICE_CHECKSUM: a checksum is wrong, of a part that has no pixels
 * @DLPC_NOTICE_INVERTED: ImageJ's inverting table was followed, so 0 is lit
 */
enum dlpc_image_notice {
	DLPC_NOTICE_COLOR,
	DLPC_NOTICE_LEVELS,
	DLPC_NOTICE_MASK,
	DLPC_NOTICE_ALPHA,
	DLPC_NOTICE_DARK,
	DLPC_NOTICE_SKIPPED,
	DLPC_NOTICE_LIT,
	DLPC_NOTICE_NOT_MASK,
	DLPC_NOTICE_BITS,
	DLPC_NOTICE_PLANES,
	DLPC_NOTICE_POLARITY,
	DLPC_NOTICE_LOSSY,
	DLPC_NOTICE_CUT,
	DLPC_NOTICE_COUNT,
	DLPC_NOTICE_PREVIEW,
	DLPC_NOTICE_STRETCHED,
	DLPC_NOTICE_JOB,
	DLPC_NOTICE_BLACK,
	DLPC_NOTICE_CHECKSUM,
	DLPC_NOTICE_INVERTED,
};

/**
 * struct dlpc_layer_times - How long a print job exposes a layer, in microseconds
 * @layer_us: this layer
 * @normal_us: most of the job's layers
 * @first_us: its first layer
 * @first_layers: how many layers, at least 1, come before the first that gets
 *		  @normal_us. In a Prusa job their times go from @first_us towards
 *		  it in even steps.
 * @layer: this layer's place in the job, from 0
 * @reserved: set to zero
 */
struct dlpc_layer_times {
	uint64_t layer_us;
	uint64_t normal_us;
	uint64_t first_us;
	unsigned int first_layers;
	unsigned int layer;
	unsigned int reserved[8];
};

typedef void dlpc_image_notice_fn(enum dlpc_image_notice kind, const char *message, void *data);
typedef bool dlpc_stop_fn(void *data);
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
 * dlpc_sequence_set_gamma() - Make up for light that follows a power of the level
 * @sequence: the sequence
 * @gamma: that power, 0.1 to 10. A value v of 0 to 1 becomes v^(1 / @gamma).
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
DLPC_API int dlpc_sequence_set_gamma(struct dlpc_sequence *sequence, double gamma);

/**
 * dlpc_sequence_set_gamma_table() - Make up for light that was measured level by level
 * @sequence: the sequence
 * @path: a text file, each line a level and its light in any unit. The levels are
 *	  0 to 255, or all 0 to 1.
 *
 * This and dlpc_sequence_set_gamma() replace each other.
 *
 * Return: 0, -EBADMSG with the line at fault, or the errno of the failed read.
 */
DLPC_API int dlpc_sequence_set_gamma_table(struct dlpc_sequence *sequence, const char *path);

/**
 * dlpc_sequence_set_gamma_values() - As dlpc_sequence_set_gamma_table(), from memory
 * @sequence: the sequence
 * @values: row after row; they are not needed after the call
 * @rows: up to 65536
 * @columns: must be 2
 *
 * Return: 0, -EINVAL with the row at fault, -EFBIG or -ENOMEM.
 */
DLPC_API int dlpc_sequence_set_gamma_values(struct dlpc_sequence *sequence, const double *values,
					    size_t rows, unsigned int columns);

/**
 * dlpc_sequence_set_lut() - Pass each level through a ready-made table, after any gamma
 * @sequence: the sequence
 * @path: a text file with a row for each level: 256, or another power of two up to
 *	  65536. A row is one number, or three for red, green and blue. White is 1,
 *	  255 or 65535, whichever is the least that the numbers allow; or 1023 or 4095,
 *	  if that is the greatest of them.
 *
 * Return: 0, -EBADMSG, -EFBIG, or the errno of the failed read.
 */
DLPC_API int dlpc_sequence_set_lut(struct dlpc_sequence *sequence, const char *path);

/**
 * dlpc_sequence_set_lut_values() - As dlpc_sequence_set_lut(), from memory
 * @sequence: the sequence
 * @values: row after row; they are not needed after the call
 * @rows: how many
 * @columns: 1 or 3
 *
 * Return: 0, -EINVAL, -EFBIG or -ENOMEM.
 */
DLPC_API int dlpc_sequence_set_lut_values(struct dlpc_sequence *sequence, const double *values,
					  size_t rows, unsigned int columns);

/**
 * dlpc_sequence_set_flat_field() - Dim each mirror to the light of the dimmest
 * @sequence: the sequence
 * @path: an image of the light with every mirror lit, stretched over the canvas
 *
 * Return: 0, -ERANGE if a part of it is nearly dark, or as dlpc_image_read().
 */
DLPC_API int dlpc_sequence_set_flat_field(struct dlpc_sequence *sequence, const char *path);

/**
 * dlpc_sequence_set_flat_field_array() - As dlpc_sequence_set_flat_field(), from memory
 * @sequence: the sequence
 * @array: one frame, in any unit; it is not needed after the call
 *
 * Return: 0, -ERANGE, or as dlpc_sequence_add_array().
 */
DLPC_API int dlpc_sequence_set_flat_field_array(struct dlpc_sequence *sequence,
						const struct dlpc_array *array);

/**
 * dlpc_sequence_set_mask() - Multiply each image by a ready-made picture, before any gamma
 * @sequence: the sequence
 * @path: an image, stretched over the canvas. White leaves a mirror as it is, and so
 *	  does 1 where the only values are 0 and 1.
 *
 * Return: 0, or as dlpc_image_read().
 */
DLPC_API int dlpc_sequence_set_mask(struct dlpc_sequence *sequence, const char *path);

/**
 * dlpc_sequence_set_mask_array() - As dlpc_sequence_set_mask(), from memory
 * @sequence: the sequence
 * @array: one frame; it is not needed after the call
 *
 * Return: 0, -ERANGE, or as dlpc_sequence_add_array().
 */
DLPC_API int dlpc_sequence_set_mask_array(struct dlpc_sequence *sequence,
					  const struct dlpc_array *array);

/**
 * dlpc_sequence_on_notice() - Ask to be told what is lost or assumed
 * @sequence: the sequence
 * @notice: called while a path is added and at the end of a check, with one
 *	    line for all the images of which the same is to be said
 * @data: passed to @notice
 */
DLPC_API void dlpc_sequence_on_notice(struct dlpc_sequence *sequence, dlpc_image_notice_fn *notice,
				      void *data);

/**
 * dlpc_sequence_on_stop() - Allow the reading of many images to be interrupted
 * @sequence: the sequence
 * @stop: asked, on any thread, before each image that is added from a folder or
 *	  checked. If it returns true, that call fails with -ECANCELED.
 * @data: passed to @stop
 */
DLPC_API void dlpc_sequence_on_stop(struct dlpc_sequence *sequence, dlpc_stop_fn *stop, void *data);

/**
 * dlpc_sequence_add_path() - Append a file's pages, or the images of a folder or ZIP file
 * @sequence: the sequence
 * @path: a file, a pipe or a folder. Members are in the order of dlpc_sort_names(),
 *	  unless they are a print job with a list of its own.
 *
 * Return: 0, -EBADMSG if a job lacks a layer before its last, or as dlpc_image_read()
 * or dlpc_sort_names(). After a failure nothing was added.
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
 * dlpc_sequence_add_array() - Append the frames of an array, without copying them
 * @sequence: the sequence
 * @array: its samples must stay as they are until the sequence is freed
 *
 * The samples follow the same rule as a file's, but are never taken for a mask.
 * One that is not between black and white fails the check with -ERANGE.
 *
 * Return: 0, -EINVAL, -EFBIG or -ENOMEM. After a failure nothing was added.
 */
DLPC_API int dlpc_sequence_add_array(struct dlpc_sequence *sequence,
				     const struct dlpc_array *array);

/**
 * dlpc_sequence_layer_times() - Ask a print job how long to expose an image
 * @sequence: the sequence
 * @index: counted from 0
 * @times: receives what the job's own list says
 *
 * Return: 0, -ENODATA if the image comes with no times, -EBADMSG if they cannot
 * be read or the job is shorter than it says, -ENOTSUP if they are given in a way
 * that is not followed, or -EINVAL past the end.
 */
DLPC_API int dlpc_sequence_layer_times(const struct dlpc_sequence *sequence, unsigned int index,
				       struct dlpc_layer_times *times);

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
 * Return: a path, "stack.tif[2]" for a second page, "job.zip/1.png" for a member,
 * or a generated pattern's name; NULL past the end. It lasts as long as the
 * sequence.
 */
DLPC_API const char *dlpc_sequence_name(const struct dlpc_sequence *sequence, unsigned int index);

/**
 * dlpc_sequence_check() - Decode every image, to find any fault before loading
 * @sequence: the sequence
 * @canvas: what the images must fit. DLPC_DEPTH_AUTO is replaced by 1 if all
 *	    are dithered, or are black and white (or thresholded) and stay so
 *	    when corrected, else by 8. A size of 0x0 is replaced by that of the first image.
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
 * dlpc_sequence_for_each() - Hand over each image while the next ones are decoded
 * @sequence: the sequence
 * @canvas: as for dlpc_sequence_get()
 * @use: called in order on the caller's thread; any result but 0 stops the walk
 * @data: passed to @use
 *
 * The decoding threads, one for each core, block all signals, so they interrupt @use.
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

/**
 * dlpc_sort_names() - Put names in the order of their numbers
 * @names: sorted in place
 * @count: how many
 * @sort: how to read the numbers
 *
 * A hyphen before a number is its sign unless it joins it to a word or another
 * number. After a word it is one if another name has none there: z-1, z0.
 *
 * Return: 0, -ENOMEM, or -EINVAL with two names whose order is in doubt.
 */
DLPC_API int dlpc_sort_names(const char **names, size_t count, enum dlpc_sort sort);

#ifdef __cplusplus
}
#endif

#endif
