/* SPDX-License-Identifier: MIT */
/* The inside of a sequence. */
#ifndef LIBDLPC_SEQUENCE_ENTRIES_H
#define LIBDLPC_SEQUENCE_ENTRIES_H

#include <dlpc/pattern.h>

#include "../image/picture.h"

/**
 * struct dlpc_drawing - One generated image
 * @pattern: with its defaults filled in, and one axis
 * @canvas: the size and lattice
 * @step: the bit of a code, counted from the lowest, or the phase shift
 * @inverse: dark and light are swapped
 */
struct dlpc_drawing {
	struct dlpc_pattern pattern;
	struct dlpc_canvas canvas;
	unsigned int step;
	bool inverse;
};

enum dlpc_entry_kind {
	DLPC_ENTRY_FILE,
	DLPC_ENTRY_IMAGE,
	DLPC_ENTRY_DRAWING,
};

/**
 * struct dlpc_entry - Where one image of a sequence comes from
 * @kind: which of the other members hold
 * @name: for people
 * @path: the file
 * @offset: of the page in the file
 * @image: pixels held in memory
 * @drawing: what to generate
 */
struct dlpc_entry {
	enum dlpc_entry_kind kind;
	char *name;
	char *path;
	uint64_t offset;
	struct dlpc_image *image;
	struct dlpc_drawing drawing;
};

struct dlpc_sequence {
	struct dlpc_entry *entries;
	unsigned int count;
	unsigned int room;

	enum dlpc_fit fit;
	unsigned int rotate;
	unsigned int threshold;
	bool dither;
	bool invert;
	bool diamond;

	dlpc_image_notice_fn *notice;
	void *notice_data;
};

/* The images that one kind of notice concerns. */
struct dlpc_tally {
	unsigned int count;
	const char *first;
};

/**
 * dlpc_sequence_append() - Add an entry for the caller to fill in
 * @sequence: the sequence, which frees whatever the entry comes to hold
 * @entry: receives the entry, valid until the next is added
 * @fmt: printf format of its name
 *
 * Return: 0, -EFBIG or -ENOMEM.
 */
__attribute__((format(printf, 3, 4))) int dlpc_sequence_append(struct dlpc_sequence *sequence,
							       struct dlpc_entry **entry,
							       const char *fmt, ...);

/**
 * dlpc_sequence_truncate() - Drop the last entries
 * @sequence: the sequence
 * @count: how many to keep
 */
void dlpc_sequence_truncate(struct dlpc_sequence *sequence, unsigned int count);

/**
 * dlpc_sequence_notify() - Send a notice, if it concerns any image
 * @sequence: the sequence
 * @kind: the kind of notice
 * @tally: the images
 * @text: what to say of them
 */
void dlpc_sequence_notify(const struct dlpc_sequence *sequence, enum dlpc_image_notice kind,
			  const struct dlpc_tally *tally, const char *text);

/**
 * dlpc_entry_load() - Produce an entry's image, before any processing
 * @entry: the entry
 * @image: receives the image, which may be packed
 *
 * Return: as dlpc_image_read(), with a message that does not name the entry.
 */
int dlpc_entry_load(const struct dlpc_entry *entry, struct dlpc_image **image);

typedef int dlpc_fetch_fn(const struct dlpc_sequence *sequence, unsigned int index,
			  const struct dlpc_canvas *canvas, struct dlpc_image **image);

/* As dlpc_sequence_get(), but at depth 1 the image may be packed. */
dlpc_fetch_fn dlpc_sequence_fetch;

/**
 * dlpc_sequence_walk() - As dlpc_sequence_for_each(), with a choice of what is handed over
 * @sequence: the sequence
 * @canvas: with the depth decided
 * @fetch: makes each image, in another thread
 * @use: takes each image
 * @data: passed to @use
 *
 * Return: as dlpc_sequence_for_each().
 */
int dlpc_sequence_walk(const struct dlpc_sequence *sequence, const struct dlpc_canvas *canvas,
		       dlpc_fetch_fn *fetch, dlpc_sequence_fn *use, void *data);

/**
 * dlpc_drawing_render() - Generate an image
 * @drawing: what to generate
 * @image: receives the image
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_drawing_render(const struct dlpc_drawing *drawing, struct dlpc_image **image);

#endif
