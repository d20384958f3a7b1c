// SPDX-License-Identifier: MIT
/* The sending thread: a frame for each vertical blank, and a count of those that got none. */
#include <errno.h>
#include <inttypes.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "../base/error.h"
#include "../base/util.h"
#include "queue.h"

enum next {
	NEXT_FRAME,
	NEXT_END,
	NEXT_STOP,
	NEXT_NOT_YET,
};

int dlpc_queue_init(struct dlpc_queue *queue)
{
	pthread_mutex_init(&queue->lock, NULL);
	queue->to_sender = dlpc_event_open();
	queue->to_maker = dlpc_event_open();
	if (queue->to_sender < 0 || queue->to_maker < 0)
		return dlpc_fail(-errno, "cannot start the stream: %m");

	queue->slots = calloc(queue->slot_count, sizeof(*queue->slots));
	queue->times = calloc(queue->depth, sizeof(*queue->times));
	if (!queue->slots || !queue->times)
		return dlpc_fail(-ENOMEM, "out of memory");
	for (unsigned int i = 0; i < queue->slot_count; i++) {
		const int err = dlpc_kms_new_buffer(queue->kms, &queue->slots[i].buffer);

		if (err)
			return dlpc_advise(err, "the card has room for %u; use fewer %s", i,
					   dlpc_term("dlpc_stream.buffers"));
	}
	return 0;
}

void dlpc_queue_free(struct dlpc_queue *queue)
{
	for (unsigned int i = 0; queue->slots && i < queue->slot_count; i++)
		dlpc_kms_free_buffer(queue->kms, &queue->slots[i].buffer);
	free(queue->slots);
	free(queue->times);
	close(queue->to_sender);
	close(queue->to_maker);
	pthread_mutex_destroy(&queue->lock);
}

static void unlock_and_wake(struct dlpc_queue *queue, int event)
{
	pthread_mutex_unlock(&queue->lock);
	eventfd_write(event, 1);
}

static enum next peek_next(struct dlpc_queue *queue)
{
	enum next next;

	pthread_mutex_lock(&queue->lock);
	if (queue->stop)
		next = NEXT_STOP;
	else if (queue->sent < queue->made)
		next = NEXT_FRAME;
	else
		next = queue->ended ? NEXT_END : NEXT_NOT_YET;
	pthread_mutex_unlock(&queue->lock);
	return next;
}

static enum next await_next(struct dlpc_queue *queue, int64_t deadline_us)
{
	while (peek_next(queue) == NEXT_NOT_YET)
		if (dlpc_wait_event(queue->to_sender, deadline_us, NULL))
			break;
	return peek_next(queue);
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

	/* The flip would hide that the console has been there. */
	err = dlpc_kms_check_frame(queue->kms);
	if (err)
		return err;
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
	if ((frame->missed && !queue->keep_going) || await_next(queue, DLPC_NEVER) != NEXT_FRAME)
		return judge(queue, frame, true);
	count_missed(queue, frame->number, 1);
	return dlpc_fail(-ETIME,
			 "%s: frame %" PRIu64
			 " missed its refresh, as it was not ready; more %s, or files that are packed beforehand, may help",
			 queue->kms->name, frame->number, dlpc_term("dlpc_stream.buffers"));
}

static int send_all(struct dlpc_queue *queue)
{
	const struct dlpc_kms *kms = queue->kms;
	struct dlpc_video_frame frame = {};
	int64_t deadline = DLPC_NEVER, due = 0;

	for (;;) {
		const enum next next = await_next(queue, deadline);
		int err;

		if (next == NEXT_STOP)
			return -ECANCELED;
		if (!kms->counted) {
			const int64_t now = dlpc_now_us();

			dlpc_sleep(due, NULL);
			due = (due > now ? due : now) + kms->period_us;
		}
		if (next != NEXT_FRAME)
			return finish(queue, &frame);
		err = send_buffer(queue, &queue->slots[queue->sent % queue->slot_count].buffer,
				  &frame);
		if (err)
			return err;

		pthread_mutex_lock(&queue->lock);
		queue->times[queue->sent++ % queue->depth] = frame;
		unlock_and_wake(queue, queue->to_maker);
		err = judge(queue, &frame, false);
		if (err)
			return err;
		/* That leaves a quarter of the refresh to send black in. */
		if (kms->counted && !queue->keep_going)
			deadline = dlpc_kms_after(kms, &frame, 1) - kms->period_us / 4;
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
	unlock_and_wake(queue, queue->to_maker);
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
	unlock_and_wake(queue, queue->to_sender);
}

bool dlpc_queue_progress(struct dlpc_queue *queue, uint64_t *sent)
{
	bool done;

	pthread_mutex_lock(&queue->lock);
	*sent = queue->sent;
	done = queue->done;
	pthread_mutex_unlock(&queue->lock);
	return done;
}

void dlpc_queue_join(struct dlpc_queue *queue)
{
	pthread_mutex_lock(&queue->lock);
	queue->stop = true;
	unlock_and_wake(queue, queue->to_sender);
	pthread_join(queue->thread, NULL);
}
