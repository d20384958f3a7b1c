// SPDX-License-Identifier: MIT
/*
 * From a sequence's entry to what the mirrors show: grey, invert, rotate, fit,
 * sample the lattice, threshold, correct, reduce the levels.
 */
#include <errno.h>
#include <stdio.h>
#include <sys/param.h>

#include "../base/error.h"
#include "process.h"

struct size {
	unsigned int width;
	unsigned int height;
};

int dlpc_process_check_canvas(const struct dlpc_sequence *sequence,
			      const struct dlpc_canvas *canvas)
{
	if (canvas->depth > 8 && canvas->depth != DLPC_DEPTH_RGB)
		return dlpc_fail(-EINVAL, "a depth is 1 to 8 bits, or 24, not %u", canvas->depth);
	if (sequence->diamond && canvas->lattice != DLPC_LATTICE_DIAMOND)
		return dlpc_fail(-EINVAL, "%s is for a LightCrafter, not for a square grid",
				 dlpc_term("DLPC_PROCESS_DIAMOND"));
	return dlpc_image_check_size(canvas->width, canvas->height);
}

/* A generator has already taken the lattice into account. */
static bool is_resampled(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry)
{
	return sequence->diamond && entry->kind != DLPC_ENTRY_DRAWING;
}

bool dlpc_process_may_drop(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry)
{
	return sequence->fit == DLPC_FIT_SCALE || sequence->fit == DLPC_FIT_CROP ||
	       is_resampled(sequence, entry);
}

/* The size that an image must have before the lattice is sampled. */
static struct size frame_size(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry,
			      const struct dlpc_canvas *canvas)
{
	return (struct size){
		.width = canvas->width << is_resampled(sequence, entry),
		.height = canvas->height,
	};
}

static int advise_on_size(const struct dlpc_sequence *sequence, const struct dlpc_canvas *canvas,
			  struct size has, struct size needs)
{
	const bool transposed = has.width == needs.height && has.height == needs.width;

	if (transposed && sequence->rotate % 180)
		return dlpc_advise(-EINVAL, "it fits without the quarter turn of %s",
				   dlpc_term("DLPC_PROCESS_ROTATE"));
	if (transposed)
		return dlpc_advise(-EINVAL, "that is transposed, so try %s90 or 270",
				   dlpc_term("DLPC_PROCESS_ROTATE = "));
	if (canvas->lattice == DLPC_LATTICE_DIAMOND && !sequence->diamond &&
	    has.width == 2 * needs.width && has.height == needs.height)
		return dlpc_advise(-EINVAL, "use %s to sample it at the mirrors",
				   dlpc_term("DLPC_PROCESS_DIAMOND"));
	if (has.width <= needs.width && has.height <= needs.height)
		return dlpc_advise(-EINVAL, "use %s or %s", dlpc_term("DLPC_FIT_CENTER"),
				   dlpc_term("DLPC_FIT_SCALE"));
	return dlpc_advise(-EINVAL, "use %s or %s", dlpc_term("DLPC_FIT_SCALE"),
			   dlpc_term("DLPC_FIT_CROP"));
}

static struct size turned_size(const struct dlpc_sequence *sequence, const struct dlpc_image *image)
{
	if (sequence->rotate % 180)
		return (struct size){ .width = image->height, .height = image->width };
	return (struct size){ .width = image->width, .height = image->height };
}

int dlpc_process_first_size(const struct dlpc_sequence *sequence, struct dlpc_canvas *canvas)
{
	const struct dlpc_entry *entry = &sequence->entries[0];
	struct dlpc_image *image;
	struct size size;
	int err;

	err = dlpc_entry_load(sequence, entry, &image);
	if (err)
		return dlpc_fail(err, "%s: %s", entry->name, dlpc_error());
	size = turned_size(sequence, image);
	canvas->width = is_resampled(sequence, entry) ? (size.width + 1) / 2 : size.width;
	canvas->height = size.height;
	dlpc_image_free(image);
	return 0;
}

static int check_size(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry,
		      const struct dlpc_canvas *canvas, const struct dlpc_image *image)
{
	const bool turned = sequence->rotate % 180;
	const struct size has = turned_size(sequence, image);
	const struct size needs = frame_size(sequence, entry, canvas);
	char shapes[96] = "";

	if (sequence->fit == DLPC_FIT_SCALE || sequence->fit == DLPC_FIT_CROP ||
	    (has.width == needs.width && has.height == needs.height) ||
	    (sequence->fit == DLPC_FIT_CENTER && has.width <= needs.width &&
	     has.height <= needs.height))
		return 0;
	if (entry->kind == DLPC_ENTRY_ARRAY)
		snprintf(shapes, sizeof(shapes), " (as arrays: shape (%u, %u), not (%u, %u))",
			 needs.height, needs.width, has.height, has.width);
	dlpc_set_error("the image is %ux%u%s, but must be %ux%u%s%s", has.width, has.height,
		       turned ? " once rotated" : "", needs.width, needs.height,
		       needs.width == canvas->width ?
			       "" :
			       dlpc_phrase(" for %s", dlpc_term("DLPC_PROCESS_DIAMOND")),
		       shapes);
	return advise_on_size(sequence, canvas, has, needs);
}

static int make_gray(const struct dlpc_sequence *sequence, struct dlpc_image *image)
{
	if ((image->traits & DLPC_TRAIT_FRAMES) && sequence->planes != DLPC_PLANES_COLOR)
		return dlpc_fail(-EINVAL,
				 "it is stored as planar RGB, which is also how tifffile saves an array of 3 or 4 frames; use %s, or %s to blend the planes into one image",
				 dlpc_term("DLPC_PLANES_FRAMES"), dlpc_term("DLPC_PLANES_COLOR"));
	dlpc_image_to_gray(image);
	return 0;
}

int dlpc_process_load(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry,
		      const struct dlpc_canvas *canvas, struct dlpc_image **image)
{
	int err = dlpc_entry_load(sequence, entry, image);

	if (err)
		return err;
	err = check_size(sequence, entry, canvas, *image);
	if (!err && (canvas->depth != DLPC_DEPTH_RGB || sequence->threshold || sequence->dither))
		err = make_gray(sequence, *image);
	if (err)
		dlpc_image_free(*image);
	return err;
}

unsigned int dlpc_process_depth(const struct dlpc_sequence *sequence,
				const struct dlpc_canvas *canvas)
{
	if (canvas->depth != DLPC_DEPTH_AUTO && canvas->depth != DLPC_DEPTH_RGB)
		return canvas->depth;
	if (sequence->threshold && dlpc_correction_keeps_binary(&sequence->correction))
		return 1;
	return sequence->dither ? 1 : 8;
}

uint8_t dlpc_process_level(const struct dlpc_sequence *sequence, unsigned int depth,
			   unsigned int gray)
{
	/* The threshold is of the file's values, so it is inverted with them. */
	const unsigned int threshold = sequence->invert ? DLPC_LEVELS - sequence->threshold :
							  sequence->threshold;

	if (sequence->threshold)
		return gray >= threshold ? UINT8_MAX : 0;
	return dlpc_level_to_gray(gray >> (8 - depth), depth);
}

static void apply_threshold(const struct dlpc_sequence *sequence, struct dlpc_image *image)
{
	uint8_t table[DLPC_LEVELS];

	for (unsigned int gray = 0; gray < DLPC_LEVELS; gray++)
		table[gray] = dlpc_process_level(sequence, 1, gray);
	dlpc_image_map(image, table);
}

static void keep_top_bits(struct dlpc_image *image, unsigned int depth)
{
	uint8_t table[DLPC_LEVELS];

	for (unsigned int gray = 0; gray < DLPC_LEVELS; gray++)
		table[gray] = dlpc_level_to_gray(gray >> (8 - depth), depth);
	dlpc_image_map(image, table);
}

static int reduce_levels(const struct dlpc_sequence *sequence, unsigned int depth,
			 struct dlpc_image *image)
{
	if (depth == 8 || dlpc_image_is_binary(image))
		return 0;
	if (sequence->dither)
		return dlpc_image_dither(image, depth);
	keep_top_bits(image, depth);
	return 0;
}

/* Inverting each byte inverts a wide pixel too. */
static void invert(struct dlpc_image *image)
{
	uint8_t table[DLPC_LEVELS];

	for (unsigned int gray = 0; gray < DLPC_LEVELS; gray++)
		table[gray] = UINT8_MAX - gray;
	dlpc_image_map(image, table);
}

static struct size scaled_size(struct size has, struct size frame)
{
	const uint64_t width = has.width, height = has.height;

	if (width * frame.height > height * frame.width)
		frame.height = (height * frame.width + width / 2) / width;
	else
		frame.width = (width * frame.height + height / 2) / height;
	return (struct size){ .width = MAX(frame.width, 1), .height = MAX(frame.height, 1) };
}

/* A black-and-white image stays one, unless its edges are to be dithered. */
static int scale_into(const struct dlpc_sequence *sequence, struct dlpc_image **image,
		      struct size frame)
{
	const struct size has = { .width = (*image)->width, .height = (*image)->height };
	const struct size size = scaled_size(has, frame);
	const bool binary = !sequence->dither && dlpc_image_is_binary(*image);
	int err = dlpc_image_scale(image, size.width, size.height);

	if (!err && binary && !sequence->threshold)
		keep_top_bits(*image, 1);
	return err;
}

struct dlpc_reach dlpc_process_reach(const struct dlpc_sequence *sequence,
				     const struct dlpc_entry *entry,
				     const struct dlpc_canvas *canvas,
				     const struct dlpc_image *image)
{
	const struct size has = turned_size(sequence, image);
	const struct size frame = frame_size(sequence, entry, canvas);
	const struct size size = scaled_size(has, frame);
	const bool turned = sequence->rotate % 180;
	struct dlpc_reach reach = { .side = 1 + is_resampled(sequence, entry) };
	unsigned int across = 0, down = 0;

	if (sequence->fit == DLPC_FIT_SCALE) {
		/* One more, since the square need not start where a pixel of the result does. */
		reach.side = (reach.side + 1) *
			     MAX(howmany(has.width, size.width), howmany(has.height, size.height));
	} else {
		across = has.width > frame.width ? howmany(has.width - frame.width, 2) : 0;
		down = has.height > frame.height ? howmany(has.height - frame.height, 2) : 0;
	}
	reach.margin_x = turned ? down : across;
	reach.margin_y = turned ? across : down;
	return reach;
}

int dlpc_process(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry,
		 const struct dlpc_canvas *canvas, struct dlpc_image **image)
{
	const struct size frame = frame_size(sequence, entry, canvas);
	const unsigned int angle = sequence->rotate;
	int err = dlpc_image_unpack(*image);

	if (err)
		return err;
	if (sequence->invert)
		invert(*image);
	err = dlpc_image_orient(image, angle >= 180, angle == 90 || angle == 180, angle % 180);
	if (err)
		return err;
	if (sequence->fit == DLPC_FIT_SCALE) {
		err = scale_into(sequence, image, frame);
		if (err)
			return err;
	}
	err = dlpc_image_center(image, frame.width, frame.height);
	if (err)
		return err;
	if (is_resampled(sequence, entry))
		dlpc_image_sample_diamond(*image);
	if (sequence->threshold)
		apply_threshold(sequence, *image);
	if (dlpc_correction_is_set(&sequence->correction)) {
		err = dlpc_correction_apply(&sequence->correction, image,
					    canvas->depth == DLPC_DEPTH_RGB && !sequence->dither);
		if (err)
			return err;
	}
	err = reduce_levels(sequence, dlpc_process_depth(sequence, canvas), *image);
	if (!err && canvas->depth == DLPC_DEPTH_RGB)
		err = dlpc_image_to_rgb(image);
	return err;
}

/* Whether dlpc_process() would do nothing but unpack the image. */
static bool is_ready(const struct dlpc_sequence *sequence, const struct dlpc_canvas *canvas,
		     const struct dlpc_image *image)
{
	return image->packed && canvas->depth == 1 && !sequence->invert && !sequence->rotate &&
	       !sequence->diamond && dlpc_correction_keeps_binary(&sequence->correction) &&
	       image->width == canvas->width && image->height == canvas->height;
}

static int make(const struct dlpc_sequence *sequence, unsigned int index,
		const struct dlpc_canvas *canvas, bool may_be_packed, struct dlpc_image **image)
{
	const struct dlpc_entry *entry;
	struct dlpc_image *made;
	int err;

	if (index >= sequence->count)
		return dlpc_fail(-EINVAL, "there is no image %u among %u", index, sequence->count);
	if (canvas->depth == DLPC_DEPTH_AUTO)
		return dlpc_fail(-EINVAL, "no depth was chosen; check the sequence first");
	err = dlpc_process_check_canvas(sequence, canvas);
	if (err)
		return err;

	entry = &sequence->entries[index];
	err = dlpc_process_load(sequence, entry, canvas, &made);
	if (!err && !(may_be_packed && is_ready(sequence, canvas, made))) {
		err = dlpc_process(sequence, entry, canvas, &made);
		if (err)
			dlpc_image_free(made);
	}
	if (err)
		return dlpc_fail(err, "%s: %s", entry->name, dlpc_error());
	*image = made;
	return 0;
}

int dlpc_sequence_get(const struct dlpc_sequence *sequence, unsigned int index,
		      const struct dlpc_canvas *canvas, struct dlpc_image **image)
{
	return make(sequence, index, canvas, false, image);
}

int dlpc_sequence_fetch(const struct dlpc_sequence *sequence, unsigned int index,
			const struct dlpc_canvas *canvas, struct dlpc_image **image)
{
	return make(sequence, index, canvas, true, image);
}
