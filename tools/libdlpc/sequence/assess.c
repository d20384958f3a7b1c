// SPDX-License-Identifier: MIT
/*
 * Foreseeing what processing does to one image. Its steps are taken only if they
 * may drop pixels or correct levels, and nothing shows that the picture survives.
 */
#include <stdlib.h>
#include <string.h>

#include "../base/error.h"
#include "assess.h"
#include "process.h"

/* With any of these, an image that is all black or all white was not so in its file. */
#define CHANGED (NOTICE(COLOR) | NOTICE(LEVELS) | NOTICE(MASK) | NOTICE(ALPHA))

static bool is_all(const uint8_t *bytes, size_t size, uint8_t value)
{
	return bytes[0] == value && !memcmp(bytes, bytes + 1, size - 1);
}

/* A layer is mostly long runs, so a word that repeats the one before is passed over. */
static void find_levels(const struct dlpc_image *image, bool seen[DLPC_LEVELS])
{
	const size_t size = dlpc_image_bytes(image);
	const uint8_t *pixels = image->pixels;
	uint64_t word, last = 0;
	size_t i;

	for (i = 0; i + sizeof(word) <= size; i += sizeof(word)) {
		memcpy(&word, pixels + i, sizeof(word));
		if (i && word == last)
			continue;
		last = word;
		for (size_t j = 0; j < sizeof(word); j++)
			seen[pixels[i + j]] = true;
	}
	for (; i < size; i++)
		seen[pixels[i]] = true;
}

/* Return: the notices that reducing an image that has greys gives rise to. */
static unsigned int foresee(const struct dlpc_sequence *sequence, unsigned int depth,
			    const struct dlpc_image *image)
{
	unsigned int blank = NOTICE(DARK) | NOTICE(LIT);
	bool seen[DLPC_LEVELS] = { false };
	bool lost = false;

	if (sequence->dither || (depth == 8 && !sequence->threshold))
		return 0;
	find_levels(image, seen);
	for (unsigned int gray = 0; gray < DLPC_LEVELS; gray++) {
		uint8_t level;

		if (!seen[gray])
			continue;
		level = dlpc_process_level(sequence, depth,
					   sequence->invert ? UINT8_MAX - gray : gray);
		if (level != 0)
			blank &= ~NOTICE(DARK);
		if (level != UINT8_MAX)
			blank &= ~NOTICE(LIT);
		/* A level is exact whether its low bits repeat it or are 0. */
		lost |= !sequence->threshold && (gray & (UINT8_MAX >> depth)) &&
			gray != dlpc_process_level(sequence, depth, gray);
	}
	return blank | (lost ? NOTICE(LEVELS) : 0);
}

/* Return: the notice for an unpacked image that is all black or all white, else 0. */
static unsigned int blankness(const struct dlpc_image *image, bool invert)
{
	const uint8_t first = image->pixels[0];

	if ((first != 0 && first != UINT8_MAX) ||
	    !is_all(image->pixels, dlpc_image_bytes(image), first))
		return 0;
	return !first != invert ? NOTICE(DARK) : NOTICE(LIT);
}

static bool is_square(const uint8_t *corner, size_t stride, unsigned int side, uint8_t level)
{
	for (unsigned int y = 0; y < side; y++)
		if (!is_all(corner + y * stride, side, level))
			return false;
	return true;
}

/* Looks for a square of one level that is sure to reach the mirrors. It may miss a small one. */
static bool finds_square(const struct dlpc_image *image, struct dlpc_reach reach, uint8_t level)
{
	const size_t width = image->width, side = reach.side;

	if (2 * (size_t)reach.margin_x + side > width)
		return false;
	for (size_t y = reach.margin_y; y + side + reach.margin_y <= image->height; y += side) {
		const uint8_t *at = image->pixels + y * width + reach.margin_x;
		const uint8_t *end = image->pixels + (y + 1) * width - reach.margin_x - side + 1;

		for (; at < end && (at = memchr(at, level, end - at)); at += side)
			if (is_square(at, width, side, level))
				return true;
	}
	return false;
}

static bool surely_survives(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry,
			    const struct dlpc_canvas *canvas, const struct dlpc_image *image)
{
	const struct dlpc_reach reach = dlpc_process_reach(sequence, entry, canvas, image);
	const struct dlpc_correction *correction = &sequence->correction;
	const unsigned int depth = dlpc_process_depth(sequence, canvas);

	if (image->format != DLPC_PIXEL_GRAY || !dlpc_correction_keeps_contrast(correction, depth))
		return false;
	/* Dithering may round a dimmed pixel down. */
	if (sequence->dither && !dlpc_correction_keeps_binary(correction))
		return false;
	return finds_square(image, reach, 0) && finds_square(image, reach, UINT8_MAX);
}

/*
 * A small feature may be cut off, be averaged away or fall between the mirrors.
 *
 * Return: the notice if nothing else is left, else 0, or a negative errno.
 */
static int try_processing(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry,
			  const struct dlpc_canvas *canvas, struct dlpc_image **image)
{
	unsigned int before;
	int err = dlpc_image_unpack(*image);

	if (err)
		return err;
	if (surely_survives(sequence, entry, canvas, *image))
		return 0;
	before = blankness(*image, sequence->invert);
	if (before == NOTICE(DARK))
		return 0;
	err = dlpc_process(sequence, entry, canvas, image);
	if (err)
		return err;
	return (int)(blankness(*image, false) & ~before);
}

/* Return: the notices of an image that is loaded, or a negative errno. */
static int assess(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry,
		  const struct dlpc_canvas *canvas, struct dlpc_image **image, bool *grays)
{
	const unsigned int depth = dlpc_process_depth(sequence, canvas);
	const bool binary = (*image)->packed || dlpc_image_is_binary(*image);
	const bool corrected = !dlpc_correction_keeps_binary(&sequence->correction) ||
			       (dlpc_correction_is_set(&sequence->correction) && !binary &&
				!sequence->threshold);
	unsigned int notices = (*image)->notices;
	int ret = 0;

	*grays = corrected || !binary;
	if (binary && is_all((*image)->pixels, dlpc_image_bytes(*image), 0))
		notices |= NOTICE(BLACK);
	if (corrected && depth < 8 && !sequence->dither)
		notices |= NOTICE(LEVELS);
	if (!binary && !corrected)
		notices |= foresee(sequence, depth, *image);
	if (binary && ((*image)->notices & CHANGED) && !(*image)->packed)
		notices |= blankness(*image, sequence->invert);
	if (corrected || dlpc_process_may_drop(sequence, entry))
		ret = try_processing(sequence, entry, canvas, image);
	return ret < 0 ? ret : (int)notices | ret;
}

int dlpc_sequence_assess(const struct dlpc_sequence *sequence, unsigned int index,
			 const struct dlpc_canvas *canvas, struct dlpc_image **image)
{
	const struct dlpc_entry *entry = &sequence->entries[index];
	struct dlpc_image *made;
	bool grays, colors;
	int ret;

	ret = dlpc_process_load(sequence, entry, canvas, &made);
	if (ret)
		return dlpc_fail(ret, "%s: %s", entry->name, dlpc_error());
	colors = !made->packed && dlpc_image_has_color(made);
	ret = assess(sequence, entry, canvas, &made, &grays);
	if (ret < 0) {
		dlpc_image_free(made);
		return dlpc_fail(ret, "%s: %s", entry->name, dlpc_error());
	}
	free(made->pixels);
	made->pixels = NULL;
	made->notices = ret;
	made->traits |= grays ? DLPC_TRAIT_GRAYS : 0;
	made->traits |= colors ? DLPC_TRAIT_COLORS : 0;
	*image = made;
	return 0;
}
