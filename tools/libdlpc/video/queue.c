// SPDX-License-Identifier: MIT
/* The sending thread: a frame for each vertical blank, and a count of those that got none. */
#include <errno.h>
#include <inttypes.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>

#include "../base/error.h"
#include "../base/util.h"
#include "clock.h"
#include "queue.h"

#define FOREVER UINT64_MAX

enum next {
	NEXT_FRAME,
	NEXT_END,
	NEXT_STOP,
	NEXT_NOT_YET,
};

int dlpc_queue_init(struct dlpc_queue *queue)
{
	pthread_condattr_t monotonic;

	pthread_mutex_init(&queue->lock, NULL);
	pthread_condattr_init(&monotonic);
	pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
	pthread_cond_init(&queue->changed, &monotonic);
	pthread_condattr_destroy(&monotonic);

	queue->slots = calloc(queue->slot_count, sizeof(*queue->slots));
	queue->times = calloc(queue->depth, sizeof(*queue->times));
	if (!queue->slots || !queue->times)
		return dlpc_fail(-ENOMEM, "out of memory");
	for (unsigned int i = 0; i < queue->slot_count; i++) {
		const int err = dlpc_kms_new_buffer(queue->kms, &queue->slots[i].buffer);

		if (err)
			return dlpc_advise(err, "the card has room for %u; use fewer --buffers", i);
	}
	return 0;
}

void dlpc_queue_free(struct dlpc_queue *queue)
{
	for (unsigned int i = 0; queue->slots && i < queue->slot_count; i++)
		dlpc_kms_free_buffer(queue->kms, &queue->slots[i].buffer);
	free(queue->slots);
	free(queue->times);
	pthread_cond_destroy(&queue->changed);
	pthread_mutex_destroy(&queue->lock);
}

/* With the lock held. Return: false once it is time. */
static bool wait_until(struct dlpc_queue *queue, uint64_t until_ns)
{
	const struct timespec until = dlpc_video_timespec(until_ns);

	if (until_ns == FOREVER)
		return !pthread_cond_wait(&queue->changed, &queue->lock);
	return !pthread_cond_timedwait(&queue->changed, &queue->lock, &until);
}

static void unlock_and_tell(struct dlpc_queue *queue)
{
	pthread_cond_broadcast(&queue->changed);
	pthread_mutex_unlock(&queue->lock);
}

static enum next await_next(struct dlpc_queue *queue, uint64_t until_ns)
{
	enum next next;

	pthread_mutex_lock(&queue->lock);
	while (!queue->stop && !queue->ended && queue->sent == queue->made)
		if (!wait_until(queue, until_ns))
			break;
	if (queue->stop)
		next = NEXT_STOP;
	else if (queue->sent < queue->made)
		next = NEXT_FRAME;
	else
		next = queue->ended ? NEXT_END : NEXT_NOT_YET;
	pthread_mutex_unlock(&queue->lock);
	return next;
}

static void count_missed(struct dlpc_queue *queue, uint64_t number, uint32_t missed)
{
	if (missed && !queue->missed)
		queue->first_late = number;
	queue->missed += missed;
}

/* @frame holds the frame before, and then this one. */
static int send_buffer(struct dlpc_queue *queue, const struct dlpc_buffer *buffer,
		       struct dlpc_video_frame *frame)
{
	const uint32_t before = frame->vblank;
	int err;

	err = dlpc_kms_flip(queue->kms, buffer, frame);
	if (err)
		return err;
	frame->number = queue->sent;
	frame->missed = 0;
	if (!queue->kms->counted || !frame->number)
		return 0;
	if (frame->vblank == before)
		return dlpc_fail(-EIO, "%s: frame %" PRIu64 " was replaced before it was sent",
				 queue->kms->name, frame->number - 1);
	frame->missed = frame->vblank - before - 1;
	count_missed(queue, frame->number, frame->missed);
	return 0;
}

static int judge(const struct dlpc_queue *queue, const struct dlpc_video_frame *frame, bool black)
{
	char late[48] = "the black at the end";

	if (!frame->missed || queue->keep_going)
		return 0;
	if (!black)
		snprintf(late, sizeof(late), "frame %" PRIu64, frame->number);
	return dlpc_fail(-ETIME,
			 "%s: %s missed its refresh, so frame %" PRIu64 " was shown %u times",
			 queue->kms->name, late, frame->number - 1, frame->missed + 1);
}

/* Black takes the place of a frame that is not there, since a pipe's end looks the same. */
static int finish(struct dlpc_queue *queue, struct dlpc_video_frame *frame)
{
	int err;

	err = send_buffer(queue, &queue->kms->black, frame);
	if (err)
		return err;
	if ((frame->missed && !queue->keep_going) || await_next(queue, FOREVER) != NEXT_FRAME)
		return judge(queue, frame, true);
	count_missed(queue, frame->number, 1);
	return dlpc_fail(-ETIME,
			 "%s: frame %" PRIu64 " missed its refresh, as it was not ready; %s",
			 queue->kms->name, frame->number,
			 "more --buffers, or files that are packed beforehand, may help");
}

static int send_all(struct dlpc_queue *queue)
{
	const struct dlpc_kms *kms = queue->kms;
	struct dlpc_video_frame frame = {};
	uint64_t deadline = FOREVER, due = 0;

	for (;;) {
		const enum next next = await_next(queue, deadline);
		int err;

		if (next == NEXT_STOP)
			return -ECANCELED;
		if (!kms->counted) {
			const uint64_t now = dlpc_video_now();

			dlpc_video_sleep_until(due);
			due = (due > now ? due : now) + kms->period_ns;
		}
		if (next != NEXT_FRAME)
			return finish(queue, &frame);
		err = send_buffer(queue, &queue->slots[queue->sent % queue->slot_count].buffer,
				  &frame);
		if (err)
			return err;

		pthread_mutex_lock(&queue->lock);
		queue->times[queue->sent++ % queue->depth] = frame;
		unlock_and_tell(queue);
		err = judge(queue, &frame, false);
		if (err)
			return err;
		/* That leaves a quarter of the refresh to send black in. */
		if (kms->counted && !queue->keep_going)
			deadline = frame.time_ns + kms->period_ns * 3 / 4;
	}
}

static void *run(void *data)
{
	const struct sched_param lowest = { .sched_priority = sched_get_priority_min(SCHED_FIFO) };
	struct dlpc_queue *queue = data;
	struct dlpc_video_frame when;

	/* Without the right to this, a busy host is only more likely to miss. */
	pthread_setschedparam(pthread_self(), SCHED_FIFO, &lowest);
	queue->err = send_all(queue);
	if (queue->err) {
		snprintf(queue->message, sizeof(queue->message), "%s", dlpc_error());
		dlpc_kms_flip(queue->kms, &queue->kms->black, &when);
	}
	pthread_mutex_lock(&queue->lock);
	queue->done = true;
	unlock_and_tell(queue);
	return NULL;
}

int dlpc_queue_start(struct dlpc_queue *queue)
{
	const int err = dlpc_start_thread(&queue->thread, run, queue);

	return err ? dlpc_fail(err, "cannot start a thread to send the frames") : 0;
}

void dlpc_queue_add(struct dlpc_queue *queue, bool ended)
{
	pthread_mutex_lock(&queue->lock);
	queue->made += !ended;
	queue->ended = ended;
	unlock_and_tell(queue);
}

bool dlpc_queue_await(struct dlpc_queue *queue, uint64_t until_ns, uint64_t *sent)
{
	bool done;

	pthread_mutex_lock(&queue->lock);
	while (!queue->done && queue->sent == *sent)
		if (!until_ns || !wait_until(queue, until_ns))
			break;
	*sent = queue->sent;
	done = queue->done;
	pthread_mutex_unlock(&queue->lock);
	return done;
}

void dlpc_queue_join(struct dlpc_queue *queue)
{
	pthread_mutex_lock(&queue->lock);
	queue->stop = true;
	unlock_and_tell(queue);
	pthread_join(queue->thread, NULL);
}
