// SPDX-License-Identifier: MIT
/*
 * Checking a sequence before any of it is sent. That predicts the outcome of
 * processing, and takes its steps only if they may drop pixels.
 */
#include <errno.h>
#include <stdio.h>

#include "../base/error.h"
#include "process.h"

#define NOTICE_KINDS (DLPC_NOTICE_DARK + 1)

/* Return: the notices that reducing an image that has greys gives rise to. */
static unsigned int foresee(const struct dlpc_sequence *sequence, unsigned int depth,
			    const struct dlpc_image *image)
{
	const size_t size = dlpc_image_bytes(image);
	bool seen[DLPC_LEVELS] = { false };
	bool lit = false, lost = false;

	if (sequence->dither || (depth == 8 && !sequence->threshold))
		return 0;
	for (size_t i = 0; i < size; i++)
		seen[image->pixels[i]] = true;
	for (unsigned int gray = 0; gray < DLPC_LEVELS; gray++) {
		if (!seen[gray])
			continue;
		lit |= dlpc_process_level(sequence, depth,
					  sequence->invert ? UINT8_MAX - gray : gray) != 0;
		/* A level is exact whether its low bits repeat it or are 0. */
		lost |= !sequence->threshold && (gray & (UINT8_MAX >> depth)) &&
			gray != dlpc_process_level(sequence, depth, gray);
	}
	return (lost ? DLPC_NOTICE_BIT(DLPC_NOTICE_LEVELS) : 0) |
	       (lit ? 0 : DLPC_NOTICE_BIT(DLPC_NOTICE_DARK));
}

static bool is_black(const struct dlpc_image *image)
{
	const size_t size = dlpc_image_bytes(image);

	for (size_t i = 0; i < size; i++)
		if (image->pixels[i])
			return false;
	return true;
}

static void send_notices(const struct dlpc_sequence *sequence, unsigned int depth,
			 const struct dlpc_tally *tallies)
{
	char levels[128];
	const char *const texts[NOTICE_KINDS] = {
		[DLPC_NOTICE_COLOR] = "colour is lost: the grey value is used",
		[DLPC_NOTICE_LEVELS] = levels,
		[DLPC_NOTICE_MASK] = "the only values are 0 and 1, so it is taken as a mask",
		[DLPC_NOTICE_ALPHA] = "transparent parts are taken as black",
		[DLPC_NOTICE_DARK] = "nothing of the picture is left: every mirror will be dark",
	};

	if (depth == 1)
		snprintf(levels, sizeof(levels), "%s",
			 "levels are lost: only the top bit is kept; see --threshold and --dither");
	else
		snprintf(levels, sizeof(levels), "levels are lost: only the top %u bits are kept",
			 depth);
	for (int kind = 0; kind < NOTICE_KINDS; kind++)
		dlpc_sequence_notify(sequence, kind, &tallies[kind], texts[kind]);
}

/*
 * A small feature may be cut off, be averaged away or fall between the mirrors.
 *
 * Return: the notice if nothing else is left, else 0, or a negative errno.
 */
static int try_fitting(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry,
		       const struct dlpc_canvas *canvas, struct dlpc_image **image)
{
	int err;

	if (!dlpc_process_may_drop(sequence, entry) || (is_black(*image) && !sequence->invert))
		return 0;
	err = dlpc_process(sequence, entry, canvas, image);
	if (err)
		return dlpc_fail(err, "%s: %s", entry->name, dlpc_error());
	return is_black(*image) ? DLPC_NOTICE_BIT(DLPC_NOTICE_DARK) : 0;
}

/* Return: the entry's notices, or a negative errno. */
static int examine(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry,
		   const struct dlpc_canvas *canvas, bool *all_binary)
{
	struct dlpc_image *image;
	unsigned int notices;
	int ret;

	ret = dlpc_process_load(sequence, entry, canvas, &image);
	if (ret)
		return dlpc_fail(ret, "%s: %s", entry->name, dlpc_error());
	notices = image->notices;
	if (!image->packed && !dlpc_image_is_binary(image)) {
		*all_binary = false;
		notices |= foresee(sequence, dlpc_process_depth(sequence, canvas), image);
	} else if (notices && !sequence->invert && is_black(image)) {
		notices |= DLPC_NOTICE_BIT(DLPC_NOTICE_DARK);
	}
	ret = try_fitting(sequence, entry, canvas, &image);
	dlpc_image_free(image);
	return ret < 0 ? ret : (int)notices | ret;
}

int dlpc_sequence_check(const struct dlpc_sequence *sequence, struct dlpc_canvas *canvas)
{
	struct dlpc_tally tallies[NOTICE_KINDS] = { 0 };
	const unsigned int depth = dlpc_process_depth(sequence, canvas);
	bool all_binary = true;
	int err;

	if (!sequence->count)
		return dlpc_fail(-EINVAL, "there are no images");
	err = canvas->width || canvas->height ? 0 : dlpc_process_first_size(sequence, canvas);
	if (!err)
		err = dlpc_process_check_canvas(sequence, canvas);
	if (err)
		return err;
	for (unsigned int i = 0; i < sequence->count; i++) {
		const struct dlpc_entry *entry = &sequence->entries[i];
		const int notices = examine(sequence, entry, canvas, &all_binary);

		if (notices < 0)
			return notices;
		for (int kind = 0; kind < NOTICE_KINDS; kind++)
			if ((notices & DLPC_NOTICE_BIT(kind)) && !tallies[kind].count++)
				tallies[kind].first = entry->name;
	}
	if (canvas->depth == DLPC_DEPTH_AUTO)
		canvas->depth = all_binary ? 1 : depth;
	send_notices(sequence, depth, tallies);
	return 0;
}
