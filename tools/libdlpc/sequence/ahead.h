/* SPDX-License-Identifier: MIT */
/* Working on a sequence's images on every core, and taking the results in order. */
#ifndef LIBDLPC_SEQUENCE_AHEAD_H
#define LIBDLPC_SEQUENCE_AHEAD_H

#include "entries.h"

/**
 * struct dlpc_work - What is to be done with each image
 * @sequence: the images
 * @canvas: what they are made for
 * @fetch: makes an image, on any thread. After -EAGAIN it is called again on the taker's.
 * @spare: how many results may wait, besides two for each core
 * @overlap: the taker waits for a device, so a thread is worth it on one core too
 * @endless: the first image follows the last
 */
struct dlpc_work {
	const struct dlpc_sequence *sequence;
	const struct dlpc_canvas *canvas;
	dlpc_fetch_fn *fetch;
	unsigned int spare;
	bool overlap;
	bool endless;
};

struct dlpc_ahead;

/**
 * dlpc_ahead_start() - Begin with the first images
 * @work: copied; what it points to must last until dlpc_ahead_stop()
 * @ahead: receives the handle
 *
 * The threads block all signals. Where none can be started, the taker does the work.
 *
 * Return: 0 or -ENOMEM.
 */
int dlpc_ahead_start(const struct dlpc_work *work, struct dlpc_ahead **ahead);

/**
 * dlpc_ahead_take() - Wait for the next image
 * @ahead: the handle, which one thread at a time may use
 * @image: receives it, for dlpc_image_free()
 *
 * Return: what the work's @fetch returned, with its message.
 */
int dlpc_ahead_take(struct dlpc_ahead *ahead, struct dlpc_image **image);

/**
 * dlpc_ahead_stop() - End the threads, and drop what was not taken
 * @ahead: the handle
 */
void dlpc_ahead_stop(struct dlpc_ahead *ahead);

/* Whether this is one of those threads, which the taker cannot interrupt. */
bool dlpc_ahead_is_here(void);

#endif
