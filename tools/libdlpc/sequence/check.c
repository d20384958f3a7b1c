// SPDX-License-Identifier: MIT
/* Checking a sequence before any of it is sent, and telling what will be lost or assumed. */
#include <errno.h>
#include <stdio.h>

#include "../base/error.h"
#include "ahead.h"
#include "assess.h"
#include "process.h"

#define NOTICE_KINDS (DLPC_NOTICE_INVERTED + 1)
/* A result has no pixels, so many may wait behind an image that is slow to decode. */
#define SPARE_RESULTS 32

/**
 * struct findings - What a check has seen so far
 * @tallies: the images that each notice concerns
 * @traits: those of any image
 */
struct findings {
	struct dlpc_tally tallies[NOTICE_KINDS];
	unsigned int traits;
};

static int take_finding(struct dlpc_ahead *ahead, const char *name, struct findings *findings)
{
	struct dlpc_image *image;
	int err = dlpc_ahead_take(ahead, &image);

	if (err)
		return err;
	findings->traits |= image->traits;
	for (int kind = 0; kind < NOTICE_KINDS; kind++)
		if (image->notices & DLPC_NOTICE_BIT(kind))
			dlpc_tally_add(&findings->tallies[kind], name);
	dlpc_image_free(image);
	return 0;
}

static int examine(const struct dlpc_sequence *sequence, const struct dlpc_canvas *canvas,
		   struct dlpc_cancel *cancel, dlpc_checked_fn *checked, void *data,
		   struct findings *findings)
{
	const struct dlpc_work work = {
		.sequence = sequence,
		.canvas = canvas,
		.fetch = dlpc_sequence_assess,
		.spare = SPARE_RESULTS,
	};
	struct dlpc_ahead *ahead;
	int err = dlpc_ahead_start(&work, &ahead);

	if (err)
		return err;
	err = checked ? checked(0, sequence->count, data) : 0;
	for (unsigned int i = 0; !err && i < sequence->count; i++) {
		err = dlpc_sequence_check_stop(sequence, cancel);
		if (!err)
			err = take_finding(ahead, sequence->entries[i].name, findings);
		if (!err && checked)
			err = checked(i + 1, sequence->count, data);
	}
	dlpc_ahead_stop(ahead);
	return err;
}

/* One black picture is a pattern like any other, and so are arrays that a program made. */
static bool is_black_job(const struct dlpc_sequence *sequence, const struct findings *findings)
{
	const struct dlpc_entry *first = &sequence->entries[0];

	if (findings->tallies[DLPC_NOTICE_BLACK].count != sequence->count || sequence->invert ||
	    findings->tallies[DLPC_NOTICE_DARK].count)
		return false;
	return first->of_job || (sequence->count > 1 && (first->kind == DLPC_ENTRY_FILE ||
							 first->kind == DLPC_ENTRY_HELD ||
							 first->kind == DLPC_ENTRY_MEMBER));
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
		[DLPC_NOTICE_BLACK] = "every layer is black, so nothing will be lit",
		[DLPC_NOTICE_CHECKSUM] =
			"the checksum of its empty last chunk (IEND) is wrong; the pixels are whole",
		[DLPC_NOTICE_INVERTED] =
			dlpc_phrase("%s; to light its high values, use %s",
				    "ImageJ's inverting table is followed, so the value 0 is lit",
				    dlpc_term("DLPC_PROCESS_INVERT")),
	};

	if (!is_black_job(sequence, findings))
		findings->tallies[DLPC_NOTICE_BLACK].count = 0;
	/* A dim frame among bright ones is just that. */
	if (findings->traits & DLPC_TRAIT_DEEP)
		findings->tallies[DLPC_NOTICE_BITS].count = 0;
	if (sequence->planes == DLPC_PLANES_COLOR)
		findings->tallies[DLPC_NOTICE_PLANES].count = 0;
	for (int kind = 0; kind < NOTICE_KINDS; kind++)
		dlpc_sequence_notify(sequence, kind, &findings->tallies[kind], texts[kind]);
}

static void note_stretching(const struct dlpc_sequence *sequence, const struct dlpc_canvas *canvas,
			    const char *name, const struct dlpc_image *picture)
{
	const struct dlpc_tally tally = { .count = 1, .first = name };

	if (picture && (picture->width != canvas->width || picture->height != canvas->height))
		dlpc_sequence_notify(sequence, DLPC_NOTICE_STRETCHED, &tally,
				     dlpc_phrase("it is %ux%u, and is stretched over %ux%u",
						 picture->width, picture->height, canvas->width,
						 canvas->height));
}

static void note_correction(const struct dlpc_sequence *sequence, const struct dlpc_canvas *canvas)
{
	const struct dlpc_tally table = { .count = 1, .first = "the table of levels" };

	note_stretching(sequence, canvas, "the flat field", sequence->correction.field);
	note_stretching(sequence, canvas, "the mask", sequence->correction.mask);
	if (sequence->correction.colored && (canvas->depth != DLPC_DEPTH_RGB || sequence->dither))
		dlpc_sequence_notify(sequence, DLPC_NOTICE_COLOR, &table,
				     "its three columns differ: their grey value is used");
}

int dlpc_sequence_check_with_progress(const struct dlpc_sequence *sequence,
				      struct dlpc_canvas *canvas, struct dlpc_cancel *cancel,
				      dlpc_checked_fn *checked, void *data)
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
	err = examine(sequence, canvas, cancel, checked, data, &findings);
	if (err)
		return err;
	if (canvas->depth == DLPC_DEPTH_AUTO)
		canvas->depth = findings.traits & DLPC_TRAIT_GRAYS ? depth : 1;
	if (may_be_gray && findings.traits & DLPC_TRAIT_GRAYS &&
	    !(findings.traits & DLPC_TRAIT_COLORS))
		canvas->depth = depth;
	send_notices(sequence, depth, &findings);
	note_correction(sequence, canvas);
	return 0;
}

int dlpc_sequence_check_for(const struct dlpc_sequence *sequence, struct dlpc_canvas *canvas,
			    struct dlpc_cancel *cancel)
{
	return dlpc_sequence_check_with_progress(sequence, canvas, cancel, NULL, NULL);
}

int dlpc_sequence_check(const struct dlpc_sequence *sequence, struct dlpc_canvas *canvas)
{
	return dlpc_sequence_check_for(sequence, canvas, NULL);
}
