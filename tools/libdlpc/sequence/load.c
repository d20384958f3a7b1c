// SPDX-License-Identifier: MIT
/* From an entry to its image, and whether a sequence's images are masks. */
#include <errno.h>

#include "../base/error.h"
#include "ahead.h"

static int decode(struct dlpc_source *source, const struct dlpc_entry *entry,
		  const struct dlpc_reading *reading, struct dlpc_image **image)
{
	int err = dlpc_source_identify(source, NULL);

	if (err)
		return err;
	return dlpc_source_decode(source, &entry->page, reading, image);
}

/* A writer may be at work while it is decoded, so the file is compared before and after. */
static int decode_unchanged(struct dlpc_source *source, const struct dlpc_entry *entry,
			    const struct dlpc_reading *reading, struct dlpc_image **image)
{
	int err = dlpc_source_check_stamp(source, &entry->stamp);

	if (!err)
		err = decode(source, entry, reading, image);
	if (err)
		return err;
	err = dlpc_source_check_stamp(source, &entry->stamp);
	if (err) {
		dlpc_image_free(*image);
		*image = NULL;
	}
	return err;
}

static int load_file(const struct dlpc_entry *entry, const struct dlpc_reading *reading,
		     struct dlpc_image **image)
{
	struct dlpc_source source;
	int err;

	if (entry->kind == DLPC_ENTRY_HELD)
		err = dlpc_source_open_memory(&source, entry->origin->bytes, entry->origin->size);
	else
		err = dlpc_source_open(&source, entry->path);
	if (err)
		return err;
	if (entry->kind == DLPC_ENTRY_HELD)
		err = decode(&source, entry, reading, image);
	else
		err = decode_unchanged(&source, entry, reading, image);
	dlpc_source_close(&source);
	return err;
}

static int load_member(const struct dlpc_entry *entry, const struct dlpc_reading *reading,
		       struct dlpc_image **image)
{
	struct dlpc_archive *archive = entry->origin->folder->archive;
	struct dlpc_source source;
	int err;

	/* A stack is unpacked once for all its pages, which are then decoded in turn. */
	if (entry->of_stack)
		err = dlpc_archive_take(archive, entry->member, &source);
	else
		err = dlpc_archive_unpack(archive, entry->member, &source);
	if (err)
		return err;
	err = decode(&source, entry, reading, image);
	if (entry->of_stack)
		dlpc_archive_give_back(archive, &source, entry->more_pages);
	else
		dlpc_source_close(&source);
	return err;
}

static int load_drawing(const struct dlpc_drawing *drawing, bool wide, struct dlpc_image **image)
{
	int err;

	if (!wide)
		return dlpc_drawing_render(drawing, image);
	err = dlpc_image_alloc(drawing->canvas.width, drawing->canvas.height, DLPC_PIXEL_WIDE,
			       image);
	if (err)
		return err;
	dlpc_drawing_render_wide(drawing, dlpc_wide_pixels(*image));
	dlpc_image_narrow_if_binary(*image);
	return 0;
}

static int load(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry, bool literal,
		struct dlpc_image **image)
{
	const struct dlpc_reading reading = {
		.literal = literal,
		.bits = sequence->bits,
		.wide = dlpc_correction_is_set(&sequence->correction) && !sequence->threshold,
	};

	switch (entry->kind) {
	case DLPC_ENTRY_FILE:
	case DLPC_ENTRY_HELD:
		return load_file(entry, &reading, image);
	case DLPC_ENTRY_MEMBER:
		return load_member(entry, &reading, image);
	case DLPC_ENTRY_ARRAY:
	case DLPC_ENTRY_COPY:
		return dlpc_array_to_image(&entry->array, &reading, image);
	case DLPC_ENTRY_DRAWING:
		return load_drawing(&entry->drawing, reading.wide, image);
	case DLPC_ENTRY_IMAGE:
		break;
	}
	return dlpc_image_copy(entry->image, image);
}

static enum dlpc_jury jury_of(const struct dlpc_entry *entry)
{
	switch (entry->kind) {
	case DLPC_ENTRY_FILE:
	case DLPC_ENTRY_HELD:
	case DLPC_ENTRY_MEMBER:
		return DLPC_JURY_FILES;
	case DLPC_ENTRY_COPY:
		return DLPC_JURY_COPIES;
	default:
		return DLPC_JURY_NONE;
	}
}

/*
 * Looks for a value above 1, once. An image that cannot be read is skipped here, and
 * reported when it is loaded. Threads that get here together come to the same verdict. It
 * may take long, so it is left to a thread that the caller can interrupt.
 *
 * Return: an &enum dlpc_verdict, -ECANCELED, or -EAGAIN on any other thread.
 */
static int judge(const struct dlpc_sequence *sequence, enum dlpc_jury jury)
{
	atomic_int *known = (atomic_int *)&sequence->verdicts[jury];
	int verdict = *known;

	if (verdict == DLPC_VERDICT_OPEN && dlpc_ahead_is_here())
		return -EAGAIN;
	for (unsigned int i = 0; verdict == DLPC_VERDICT_OPEN && i < sequence->count; i++) {
		const struct dlpc_entry *entry = &sequence->entries[i];
		int err = dlpc_sequence_check_stop(sequence, NULL);
		struct dlpc_image *image;

		if (err)
			return err;
		if (jury_of(entry) != jury || load(sequence, entry, false, &image))
			continue;
		if (image->traits & DLPC_TRAIT_LEVELS)
			verdict = DLPC_VERDICT_LEVELS;
		dlpc_image_free(image);
	}
	if (verdict == DLPC_VERDICT_OPEN)
		verdict = DLPC_VERDICT_MASKS;
	*known = verdict;
	return verdict;
}

static int load_as_judged(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry,
			  struct dlpc_image **image)
{
	const enum dlpc_jury jury = jury_of(entry);
	int ret;

	ret = load(sequence, entry, sequence->literal || jury == DLPC_JURY_NONE, image);
	if (ret || jury == DLPC_JURY_NONE ||
	    !((*image)->notices & DLPC_NOTICE_BIT(DLPC_NOTICE_MASK)))
		return ret;
	ret = judge(sequence, jury);
	if (ret == DLPC_VERDICT_MASKS)
		return 0;
	dlpc_image_free(*image);
	if (ret < 0)
		return ret;
	ret = load(sequence, entry, true, image);
	if (!ret)
		(*image)->notices |= DLPC_NOTICE_BIT(DLPC_NOTICE_NOT_MASK);
	return ret;
}

/* Where a job has no list, any of its pictures may be a layer. */
static bool is_layer(const struct dlpc_entry *entry)
{
	return entry->origin && entry->origin->job && (entry->of_job || !entry->origin->job->count);
}

/* A monochrome panel takes three pixels in each one of a colour picture. */
static bool is_packed_in_colors(const struct dlpc_sliced *job, const struct dlpc_image *image)
{
	return image->format != DLPC_PIXEL_WIDE && image->width != job->width &&
	       image->width == (job->width + 2) / 3 &&
	       (!job->height || image->height == job->height);
}

static int make_layer(const struct dlpc_origin *origin, struct dlpc_image **image)
{
	const struct dlpc_image *mask = origin->mask;
	const bool in_colors = is_packed_in_colors(origin->job, *image);
	int err = in_colors || mask ? dlpc_image_unpack(*image) : 0;

	if (!err && in_colors)
		err = dlpc_image_spread_colors(image, origin->job->width, origin->job->blue_first);
	if (err || !mask)
		return err;
	if (mask->width != (*image)->width || mask->height != (*image)->height)
		return dlpc_fail(-EBADMSG, "the layer is %ux%u, but the job's %s is %ux%u",
				 (*image)->width, (*image)->height, origin->job->mask, mask->width,
				 mask->height);
	dlpc_image_multiply(*image, mask);
	return 0;
}

static void note_size(const struct dlpc_sequence *sequence, const struct dlpc_image *image)
{
	atomic_uint *largest = (atomic_uint *)&sequence->largest;
	const unsigned int pixels = image->width * image->height;
	unsigned int known = *largest;

	while (known < pixels && !atomic_compare_exchange_weak(largest, &known, pixels))
		;
}

int dlpc_entry_load(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry,
		    struct dlpc_image **image)
{
	int err = load_as_judged(sequence, entry, image);

	if (err)
		return err;
	if (is_layer(entry))
		err = make_layer(entry->origin, image);
	if (err)
		dlpc_image_free(*image);
	else
		note_size(sequence, *image);
	return err;
}
