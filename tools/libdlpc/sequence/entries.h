/* SPDX-License-Identifier: MIT */
/* The inside of a sequence. */
#ifndef LIBDLPC_SEQUENCE_ENTRIES_H
#define LIBDLPC_SEQUENCE_ENTRIES_H

#include <stdatomic.h>

#include "../base/wait.h"
#include "../image/correction.h"
#include "../image/drawing.h"
#include "../slicers/sliced.h"

#define DLPC_SEQUENCE_MAX_ENTRIES (1U << 20)

/* A canvas's depth that a check decides: 8 if the images have greys and no colour, else RGB. */
#define DLPC_DEPTH_GRAY_OR_RGB (DLPC_DEPTH_RGB | 1U << 31)

/**
 * struct dlpc_origin - What the entries from one folder, ZIP file or pipe share
 * @path: for people
 * @first: the index of the first of them
 * @bytes: the file, if it is held in memory
 * @size: their number
 * @folder: the folder or ZIP file, or NULL
 * @job: the print job that it holds, or NULL
 * @mask: the job's picture that each layer is multiplied by, or NULL
 * @older: the origin that was added before
 */
struct dlpc_origin {
	char *path;
	unsigned int first;
	uint8_t *bytes;
	size_t size;
	struct dlpc_folder *folder;
	struct dlpc_sliced *job;
	struct dlpc_image *mask;
	struct dlpc_origin *older;
};

/**
 * enum dlpc_entry_kind - Where an entry's pixels are
 * @DLPC_ENTRY_FILE: in a page of the file at its path
 * @DLPC_ENTRY_HELD: in a page of its origin's bytes
 * @DLPC_ENTRY_MEMBER: in a page of a member of its origin's archive
 * @DLPC_ENTRY_ARRAY: in its array, which is the caller's memory
 * @DLPC_ENTRY_COPY: in its array, which is its image's memory, and may be a mask
 * @DLPC_ENTRY_IMAGE: in its image, whose levels are settled
 * @DLPC_ENTRY_DRAWING: nowhere, until its drawing is rendered
 */
enum dlpc_entry_kind {
	DLPC_ENTRY_FILE,
	DLPC_ENTRY_HELD,
	DLPC_ENTRY_MEMBER,
	DLPC_ENTRY_ARRAY,
	DLPC_ENTRY_COPY,
	DLPC_ENTRY_IMAGE,
	DLPC_ENTRY_DRAWING,
};

/**
 * struct dlpc_entry - Where one image of a sequence comes from
 * @kind: which of the other members hold
 * @name: for people
 * @path: the file
 * @origin: what it shares with its neighbours, or NULL
 * @image: pixels held in memory
 * @of_job: it is a layer of its origin's job
 * @layer: which one, from 0
 * @page: where it is in its file
 * @stamp: the file as it was when it was added
 * @member: where that is in the archive
 * @of_stack: its file has several pages
 * @more_pages: the next entry is of the same file
 * @array: one frame of numbers
 * @drawing: what to generate
 */
struct dlpc_entry {
	enum dlpc_entry_kind kind;
	char *name;
	char *path;
	struct dlpc_origin *origin;
	struct dlpc_image *image;
	bool of_job;
	unsigned int layer;
	union {
		struct {
			struct dlpc_page page;
			struct dlpc_stamp stamp;
			unsigned int member;
			bool of_stack;
			bool more_pages;
		};
		struct dlpc_array array;
		struct dlpc_drawing drawing;
	};
};

/* The entries that are masks all together or not at all. Those of no jury never are. */
enum dlpc_jury {
	DLPC_JURY_FILES,
	DLPC_JURY_COPIES,
	DLPC_JURY_NONE,
};

enum dlpc_verdict {
	DLPC_VERDICT_OPEN,
	DLPC_VERDICT_MASKS,
	DLPC_VERDICT_LEVELS,
};

struct dlpc_sequence {
	struct dlpc_entry *entries;
	unsigned int count;
	unsigned int room;
	struct dlpc_origin *origins;
	/* The files that images were named in, and a tree of tsearch() to find them by. */
	struct dlpc_sequence *catalog;
	void *known;
	/*
	 * An enum dlpc_verdict for each jury, and the pixels of the largest image that
	 * has been decoded. They are all that a const sequence may change.
	 */
	atomic_int verdicts[DLPC_JURY_NONE];
	atomic_uint largest;

	enum dlpc_fit fit;
	unsigned int rotate;
	unsigned int threshold;
	bool dither;
	bool invert;
	bool diamond;
	bool literal;
	unsigned int bits;
	enum dlpc_planes planes;
	enum dlpc_sort sort;
	struct dlpc_correction correction;

	dlpc_image_notice_fn *notice;
	void *notice_data;
	dlpc_stop_fn *stop;
	void *stop_data;
};

/* The images that one kind of notice concerns. */
struct dlpc_tally {
	unsigned int count;
	const char *first;
};

static inline void dlpc_tally_add(struct dlpc_tally *tally, const char *name)
{
	if (!tally->count++)
		tally->first = name;
}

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
 * dlpc_sequence_add_origin() - Add an origin for the entries that will follow
 * @sequence: the sequence, which frees whatever the origin comes to hold
 * @path: for people
 * @source: if not NULL, gives up its copy of a file
 * @origin: receives the origin
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_sequence_add_origin(struct dlpc_sequence *sequence, const char *path,
			     struct dlpc_source *source, struct dlpc_origin **origin);

/**
 * dlpc_sequence_check_stop() - Ask whether the caller wants to stop, in either way
 * @sequence: the sequence, whose callback is asked
 * @cancel: that of the handle which reads it, or NULL
 *
 * Return: 0 or -ECANCELED.
 */
int dlpc_sequence_check_stop(const struct dlpc_sequence *sequence, struct dlpc_cancel *cancel);

/**
 * dlpc_sequence_check_for() - As dlpc_sequence_check(), for a handle that can be cancelled
 * @sequence: the sequence
 * @canvas: as for dlpc_sequence_check()
 * @cancel: the handle's, or NULL
 *
 * Return: as dlpc_sequence_check().
 */
int dlpc_sequence_check_for(const struct dlpc_sequence *sequence, struct dlpc_canvas *canvas,
			    struct dlpc_cancel *cancel);

/* Told how many images are checked. Any result but 0 ends the check with that result. */
typedef int dlpc_checked_fn(unsigned int done, unsigned int total, void *data);

/**
 * dlpc_sequence_check_with_progress() - As dlpc_sequence_check_for(), telling how far it is
 * @sequence: the sequence
 * @canvas: as for dlpc_sequence_check()
 * @cancel: the handle's, or NULL
 * @checked: called on the caller's thread, with 0 and then after each image; or NULL
 * @data: passed to @checked
 *
 * Return: as dlpc_sequence_check(), or what @checked returned.
 */
int dlpc_sequence_check_with_progress(const struct dlpc_sequence *sequence,
				      struct dlpc_canvas *canvas, struct dlpc_cancel *cancel,
				      dlpc_checked_fn *checked, void *data);

/**
 * dlpc_sequence_truncate() - Drop the last entries, and their origins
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
 * @sequence: the sequence
 * @entry: one of its entries
 * @image: receives the image, which may be packed, or wide if it is to be corrected
 *
 * Return: as dlpc_image_read(), with a message that does not name the entry.
 */
int dlpc_entry_load(const struct dlpc_sequence *sequence, const struct dlpc_entry *entry,
		    struct dlpc_image **image);

typedef int dlpc_fetch_fn(const struct dlpc_sequence *sequence, unsigned int index,
			  const struct dlpc_canvas *canvas, struct dlpc_image **image);

/* As dlpc_sequence_get(), but at depth 1 the image may be packed. */
dlpc_fetch_fn dlpc_sequence_fetch;

/**
 * dlpc_sequence_walk() - As dlpc_sequence_for_each(), with a choice of what is handed over
 * @sequence: the sequence
 * @canvas: with the depth decided
 * @fetch: makes each image, in other threads
 * @use: takes each image
 * @data: passed to @use
 *
 * Return: as dlpc_sequence_for_each().
 */
int dlpc_sequence_walk(const struct dlpc_sequence *sequence, const struct dlpc_canvas *canvas,
		       dlpc_fetch_fn *fetch, dlpc_sequence_fn *use, void *data);

#endif
