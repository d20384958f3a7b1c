// SPDX-License-Identifier: MIT
/*
 * Checking a sequence before any of it is sent. That predicts the outcome of
 * processing, and takes its steps only if they may drop pixels or correct levels.
 */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "../base/error.h"
#include "process.h"

#define NOTICE(kind) DLPC_NOTICE_BIT(DLPC_NOTICE_##kind)
#define NOTICE_KINDS (DLPC_NOTICE_STRETCHED + 1)
/* With any of these, an image that is all black or all white was not so in its file. */
#define CHANGED (NOTICE(COLOR) | NOTICE(LEVELS) | NOTICE(MASK) | NOTICE(ALPHA))

/**
 * struct findings - What a check has seen so far
 * @tallies: the images that each notice concerns
 * @traits: those of any image
 * @grays: some image is not black and white
 * @colors: some image is not grey
 */
struct findings {
	struct dlpc_tally tallies[NOTICE_KINDS];
	unsigned int traits;
	bool grays;
	bool colors;
};

/* Return: the notices that reducing an image that has greys gives rise to. */
static unsigned int foresee(const struct dlpc_sequence *sequence, unsigned int depth,
			    const struct dlpc_image *image)
{
	const size_t size = dlpc_image_bytes(image);
	unsigned int blank = NOTICE(DARK) | NOTICE(LIT);
	bool seen[DLPC_LEVELS] = { false };
	bool lost = false;

	if (sequence->dither || (depth == 8 && !sequence->threshold))
		return 0;
	for (size_t i = 0; i < size; i++)
		seen[image->pixels[i]] = true;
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
	    memcmp(image->pixels, image->pixels + 1, dlpc_image_bytes(image) - 1) != 0)
		return 0;
	return !first != invert ? NOTICE(DARK) : NOTICE(LIT);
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
	const bool corrected = sequence->correction.field ||
			       (sequence->correction.levels && !binary && !sequence->threshold);
	unsigned int notices = (*image)->notices;
	int ret = 0;

	*grays |= corrected || !binary;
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

static int examine(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry,
		   const struct dlpc_canvas *canvas, struct findings *findings)
{
	struct dlpc_image *image;
	int ret;

	ret = dlpc_process_load(sequence, entry, canvas, &image);
	if (ret)
		return ret;
	findings->traits |= image->traits;
	findings->colors |= !image->packed && dlpc_image_has_color(image);
	ret = assess(sequence, entry, canvas, &image, &findings->grays);
	dlpc_image_free(image);
	if (ret < 0)
		return ret;
	for (int kind = 0; kind < NOTICE_KINDS; kind++)
		if (ret & DLPC_NOTICE_BIT(kind))
			dlpc_tally_add(&findings->tallies[kind], entry->name);
	return 0;
}

static void send_notices(const struct dlpc_sequence *sequence, unsigned int depth,
			 struct findings *findings)
{
	const char *const levels =
		depth == 1 ? dlpc_phrase("levels are lost: only the top bit is kept; see %s and %s",
					 dlpc_term("DLPC_PROCESS_THRESHOLD"),
					 dlpc_term("DLPC_PROCESS_DITHER")) :
			     dlpc_phrase("levels are lost: only the top %u bits are kept", depth);
	const char *const bits = dlpc_term("DLPC_PROCESS_BITS = ");
	const char *const texts[NOTICE_KINDS] = {
		[DLPC_NOTICE_COLOR] = "colour is lost: the grey value is used",
		[DLPC_NOTICE_LEVELS] = levels,
		[DLPC_NOTICE_MASK] =
			dlpc_phrase("%s; %s keeps them",
				    "the only values are 0 and 1, so it is taken as a mask",
				    dlpc_term("DLPC_PROCESS_LITERAL")),
		[DLPC_NOTICE_ALPHA] = "transparent parts are taken as black",
		[DLPC_NOTICE_DARK] = "nothing of the picture is left: every mirror will be dark",
		[DLPC_NOTICE_LIT] =
			"nothing of the picture is left: every mirror in it will be lit",
		[DLPC_NOTICE_NOT_MASK] =
			"its 1 stays level 1, nearly black, since other images have higher levels",
		[DLPC_NOTICE_BITS] = dlpc_phrase("%s; for 10 or 12 bits, use %s10 or %s12",
						 "no value passes 4095, where 65535 is white", bits,
						 bits),
		[DLPC_NOTICE_PLANES] =
			dlpc_phrase("its planes are taken as colours; if they are frames, use %s",
				    dlpc_term("DLPC_PLANES_FRAMES")),
		[DLPC_NOTICE_POLARITY] = dlpc_phrase("%s; if it was meant to be lit, use %s",
						     "tifffile saves True as black",
						     dlpc_term("DLPC_PROCESS_INVERT")),
		[DLPC_NOTICE_LOSSY] =
			"JPEG is lossy: levels and edges are not exact; PNG keeps them",
		[DLPC_NOTICE_CUT] = "a run of pixels passes the end of its row, and is cut there",
		[DLPC_NOTICE_COUNT] = "its description counts several images, but it holds one",
	};

	/* A dim frame among bright ones is just that. */
	if (findings->traits & DLPC_TRAIT_DEEP)
		findings->tallies[DLPC_NOTICE_BITS].count = 0;
	if (sequence->planes == DLPC_PLANES_COLOR)
		findings->tallies[DLPC_NOTICE_PLANES].count = 0;
	for (int kind = 0; kind < NOTICE_KINDS; kind++)
		dlpc_sequence_notify(sequence, kind, &findings->tallies[kind], texts[kind]);
}

static void note_stretching(const struct dlpc_sequence *sequence, const struct dlpc_canvas *canvas)
{
	const struct dlpc_tally tally = { .count = 1, .first = "the flat field" };
	const struct dlpc_image *field = sequence->correction.field;
	char text[96];

	if (!field || (field->width == canvas->width && field->height == canvas->height))
		return;
	snprintf(text, sizeof(text), "it is %ux%u, and is stretched over %ux%u", field->width,
		 field->height, canvas->width, canvas->height);
	dlpc_sequence_notify(sequence, DLPC_NOTICE_STRETCHED, &tally, text);
}

int dlpc_sequence_check_for(const struct dlpc_sequence *sequence, struct dlpc_canvas *canvas,
			    struct dlpc_cancel *cancel)
{
	const bool may_be_gray = canvas->depth == DLPC_DEPTH_GRAY_OR_RGB;
	struct findings findings = { 0 };
	unsigned int depth;
	int err;

	if (may_be_gray)
		canvas->depth = DLPC_DEPTH_RGB;
	depth = dlpc_process_depth(sequence, canvas);
	if (!sequence->count)
		return dlpc_fail(-EINVAL, "there are no images");
	if (!canvas->width && !canvas->height) {
		err = dlpc_process_first_size(sequence, canvas);
		if (err)
			return err;
	}
	err = dlpc_process_check_canvas(sequence, canvas);
	if (err)
		return err;
	for (unsigned int i = 0; i < sequence->count; i++) {
		const struct dlpc_entry *entry = &sequence->entries[i];

		err = dlpc_sequence_check_stop(sequence, cancel);
		if (err)
			return err;
		err = examine(sequence, entry, canvas, &findings);
		if (err)
			return dlpc_fail(err, "%s: %s", entry->name, dlpc_error());
	}
	if (canvas->depth == DLPC_DEPTH_AUTO)
		canvas->depth = findings.grays ? depth : 1;
	if (may_be_gray && findings.grays && !findings.colors)
		canvas->depth = depth;
	send_notices(sequence, depth, &findings);
	note_stretching(sequence, canvas);
	return 0;
}

int dlpc_sequence_check(const struct dlpc_sequence *sequence, struct dlpc_canvas *canvas)
{
	return dlpc_sequence_check_for(sequence, canvas, NULL);
}
