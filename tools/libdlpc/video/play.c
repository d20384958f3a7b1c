// SPDX-License-Identifier: MIT
/* The caller's side of a stream: keeping the queue full, and reporting what was sent. */
#include <errno.h>

#include "controller.h"
#include "play.h"
#include "queue.h"
#include "warn.h"

#define USUAL_BUFFERS 8U

/**
 * struct play - One stream
 * @video: the handle
 * @feed: the frames
 * @how: the caller's wishes
 * @streamed: counts the frames that have been reported
 * @queue: the frames on their way; only this thread changes its @made and @ended
 * @total: the frames of all passes, or UINT64_MAX
 * @resident: a whole pass fits into the queue, so no frame is made twice
 */
struct play {
	struct dlpc_video *video;
	const struct dlpc_feed *feed;
	const struct dlpc_stream *how;
	struct dlpc_streamed *streamed;
	struct dlpc_queue queue;
	uint64_t total;
	bool resident;
};

/* The last frame that was reported is still being sent. */
static bool has_room(const struct play *play)
{
	const uint64_t reported = play->streamed->frames;

	return !play->queue.ended &&
	       play->queue.made - (reported ? reported - 1 : 0) < play->queue.depth;
}

static int make_frame(struct play *play)
{
	const struct dlpc_feed *feed = play->feed;
	struct dlpc_queue *queue = &play->queue;
	struct dlpc_slot *slot = &queue->slots[queue->made % queue->slot_count];

	if (!play->resident || queue->made < queue->slot_count) {
		const uint64_t number = feed->frames ? queue->made % feed->frames : queue->made;
		const int images = feed->fill(feed->data, number, &slot->buffer);

		if (!images)
			dlpc_queue_add(queue, true);
		if (images <= 0)
			return images;
		dlpc_kms_finish_buffer(&slot->buffer);
		slot->images = images;
	}
	dlpc_queue_add(queue, false);
	if (queue->made == play->total)
		dlpc_queue_add(queue, true);
	return 0;
}

static int fill_queue(struct play *play)
{
	while (has_room(play)) {
		int err = dlpc_check_cancel(&play->video->cancel);

		if (!err)
			err = make_frame(play);
		if (err)
			return err;
	}
	return play->queue.made ? 0 : dlpc_fail(-EINVAL, "there are no images");
}

/* Counts the frames up to @sent, and with @tell reports them. */
static int report(struct play *play, uint64_t sent, bool tell)
{
	const struct dlpc_queue *queue = &play->queue;
	struct dlpc_streamed *streamed = play->streamed;
	const struct dlpc_stream *how = play->how;
	int ret = 0;

	while (!ret && streamed->frames < sent) {
		const uint64_t number = streamed->frames++;

		streamed->images += queue->slots[number % queue->slot_count].images;
		if (tell && how->shown)
			ret = how->shown(&queue->times[number % queue->depth], how->shown_data);
	}
	return ret;
}

static int keep_full(struct play *play)
{
	for (;;) {
		uint64_t sent;
		bool done;
		int ret;

		if (!has_room(play))
			dlpc_wait_event(play->queue.to_maker, DLPC_NEVER, &play->video->cancel);
		done = dlpc_queue_progress(&play->queue, &sent);
		ret = report(play, sent, true);
		if (ret || done)
			return ret;
		ret = dlpc_check_cancel(&play->video->cancel);
		if (!ret && has_room(play))
			ret = make_frame(play);
		if (ret)
			return ret;
	}
}

static int send_frames(struct play *play)
{
	struct dlpc_streamed *streamed = play->streamed;
	struct dlpc_queue *queue = &play->queue;
	int ret;

	ret = dlpc_queue_start(queue);
	if (ret)
		return ret;
	ret = keep_full(play);
	dlpc_queue_join(queue);
	report(play, queue->sent, false);
	streamed->missed = queue->missed;
	streamed->first_late = queue->first_late;
	/* A cancel must not hide a miss that came before it. */
	if (queue->err && queue->err != -ECANCELED && (!ret || ret == -ECANCELED))
		return dlpc_fail(queue->err, "%s", queue->message);
	return ret;
}

static int run(struct play *play)
{
	struct dlpc_video *video = play->video;
	struct dlpc_queue *queue = &play->queue;
	int ret;

	ret = dlpc_queue_init(queue);
	if (ret)
		return ret;
	ret = fill_queue(play);
	if (ret)
		return ret;
	/* The last picture would be cut into planes from here on. A lost one gives way to black. */
	ret = dlpc_watch_flip(&video->watch, &video->kms.black, queue->times);
	if (ret && ret != -ENOLINK)
		return ret;
	ret = dlpc_controller_ready(video, play->streamed->depth);
	if (ret)
		return ret;
	ret = dlpc_watch_arm(&video->watch, &video->cancel, true);
	if (ret)
		return ret;
	ret = send_frames(play);
	return dlpc_watch_disarm(&video->watch, ret);
}

int dlpc_video_play(struct dlpc_video *video, const struct dlpc_feed *feed,
		    const struct dlpc_stream *how, struct dlpc_streamed *streamed)
{
	const unsigned int buffers = how->buffers ? how->buffers : USUAL_BUFFERS;
	const bool resident = feed->frames && feed->frames <= buffers;
	struct play play = {
		.video = video,
		.feed = feed,
		.how = how,
		.streamed = streamed,
		.queue = {
			.kms = &video->kms,
			.keep_going = how->flags & DLPC_STREAM_KEEP_GOING,
			.slot_count = resident ? feed->frames : buffers,
			.depth = buffers,
		},
		.total = UINT64_MAX,
		.resident = resident,
	};
	int ret;

	if (streamed->depth == 1 && video->kms.spoils_planes && !(how->flags & DLPC_STREAM_INEXACT))
		return dlpc_fail(-EOPNOTSUPP,
				 "%s would spoil bit planes: %s; %s plays them all the same",
				 video->kms.name, video->kms.spoils_planes,
				 dlpc_term("DLPC_STREAM_INEXACT"));
	if (feed->frames && !(how->flags & DLPC_STREAM_LOOP))
		play.total = feed->frames * (how->passes ? how->passes : 1);
	if (!video->kms.counted)
		dlpc_video_warn(&video->setup, "%s has no vertical blanks: %s", video->kms.name,
				"frames are paced by the clock, and a missed one cannot be seen");
	ret = run(&play);
	dlpc_queue_free(&play.queue);
	return ret;
}
