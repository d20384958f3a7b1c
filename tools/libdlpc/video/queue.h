/* SPDX-License-Identifier: MIT */
/*
 * The frames between the caller's thread, which makes them, and a thread that
 * does nothing but hand one to the card at each refresh. A slow file or callback
 * then costs a refresh only once the queue has run dry.
 */
#ifndef LIBDLPC_VIDEO_QUEUE_H
#define LIBDLPC_VIDEO_QUEUE_H

#include <pthread.h>

#include "kms.h"

/**
 * struct dlpc_slot - The place of every frame whose number leaves the same remainder
 * @buffer: the pixels
 * @images: how many images they hold
 */
struct dlpc_slot {
	struct dlpc_buffer buffer;
	unsigned int images;
};

/**
 * struct dlpc_queue - What the two threads share
 * @kms: the output
 * @keep_going: a missed refresh is no failure
 * @slots: frame N is in slot N % @slot_count, until frame N + 1 has been sent
 * @slot_count: at most @depth
 * @times: frame N's is at N % @depth
 * @depth: the most frames that may have been made and not yet reported
 * @thread: the sending thread
 * @to_sender: an event, written when @made, @ended or @stop changes
 * @to_maker: an event, written when @sent or @done changes
 * @lock: protects the members from here to @done
 * @made: how many frames have been put into their slots
 * @sent: how many of those have reached the output, and have their @times
 * @ended: no more will be made
 * @stop: no more may be sent
 * @done: the thread has sent black, and the members below are final
 * @missed: the refreshes that did not get their frame
 * @first_late: the frame that the first of those was for
 * @err: why the thread gave up, or 0
 * @message: its dlpc_error()
 */
struct dlpc_queue {
	struct dlpc_kms *kms;
	bool keep_going;
	struct dlpc_slot *slots;
	unsigned int slot_count;
	struct dlpc_video_frame *times;
	unsigned int depth;
	pthread_t thread;
	int to_sender;
	int to_maker;
	pthread_mutex_t lock; /* see above */
	uint64_t made;
	uint64_t sent;
	bool ended;
	bool stop;
	bool done;
	uint64_t missed;
	uint64_t first_late;
	int err;
	char message[256];
};

/**
 * dlpc_queue_init() - Make the slots
 * @queue: has the first two members, @slot_count and @depth, and else zeros
 *
 * Return: 0 or a negative errno; dlpc_queue_free() follows either.
 */
int dlpc_queue_init(struct dlpc_queue *queue);

/**
 * dlpc_queue_free() - Release the slots
 * @queue: the queue, whose thread has not been started or has been joined
 */
void dlpc_queue_free(struct dlpc_queue *queue);

/**
 * dlpc_queue_start() - Start the sending thread
 * @queue: the queue
 *
 * Return: 0 or a negative errno.
 */
int dlpc_queue_start(struct dlpc_queue *queue);

/**
 * dlpc_queue_add() - Hand over the frame that has been put into the next slot
 * @queue: the queue
 * @ended: there is no such frame, and none will follow
 */
void dlpc_queue_add(struct dlpc_queue *queue, bool ended);

/**
 * dlpc_queue_progress() - Find how far the thread has got
 * @queue: the queue
 * @sent: receives how many frames have been sent
 *
 * Return: true if the thread has finished.
 */
bool dlpc_queue_progress(struct dlpc_queue *queue, uint64_t *sent);

/**
 * dlpc_queue_join() - Stop the thread, which leaves the output black
 * @queue: the queue
 */
void dlpc_queue_join(struct dlpc_queue *queue);

#endif
