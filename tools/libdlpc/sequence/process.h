/* SPDX-License-Identifier: MIT */
/* The steps of processing that a check shares. Those that can fail return a negative errno. */
#ifndef LIBDLPC_SEQUENCE_PROCESS_H
#define LIBDLPC_SEQUENCE_PROCESS_H

#include "entries.h"

int dlpc_process_check_canvas(const struct dlpc_sequence *sequence,
			      const struct dlpc_canvas *canvas);

/* Gives the canvas the size at which the first image needs no fitting. */
int dlpc_process_first_size(const struct dlpc_sequence *sequence, struct dlpc_canvas *canvas);

/* Yields an image of a size that will do, grey unless colour is wanted, perhaps packed or wide. */
int dlpc_process_load(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry,
		      const struct dlpc_canvas *canvas, struct dlpc_image **image);

/* Takes the remaining steps. The caller frees the image, after a failure too. */
int dlpc_process(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry,
		 const struct dlpc_canvas *canvas, struct dlpc_image **image);

/* Whether fitting or the lattice may leave pixels out. */
bool dlpc_process_may_drop(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry);

/**
 * struct dlpc_reach - Which parts of a loaded image are sure to reach the mirrors
 * @margin_x: the columns at the left, and at the right, that may be cut off
 * @margin_y: likewise the rows
 * @side: a square of one level that is this large gives some mirror that level
 */
struct dlpc_reach {
	unsigned int margin_x;
	unsigned int margin_y;
	unsigned int side;
};

struct dlpc_reach dlpc_process_reach(const struct dlpc_sequence *sequence,
				     const struct dlpc_entry *entry,
				     const struct dlpc_canvas *canvas,
				     const struct dlpc_image *image);

/* The bits to which greys are reduced. */
unsigned int dlpc_process_depth(const struct dlpc_sequence *sequence,
				const struct dlpc_canvas *canvas);

/* What becomes of a grey value that is already inverted, if it is to be. */
uint8_t dlpc_process_level(const struct dlpc_sequence *sequence, unsigned int depth,
			   unsigned int gray);

#endif
