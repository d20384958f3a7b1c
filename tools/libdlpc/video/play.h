/* SPDX-License-Identifier: MIT */
/* Playing frames, wherever they come from. */
#ifndef LIBDLPC_VIDEO_PLAY_H
#define LIBDLPC_VIDEO_PLAY_H

#include "handle.h"

/**
 * struct dlpc_feed - Where a stream's frames come from
 * @fill: writes the frame of this number within a pass. It returns how many
 *	  images that holds, 0 if there are no more, or a negative errno.
 * @data: passed to @fill
 * @frames: how many a pass has; 0 if only @fill can tell
 */
struct dlpc_feed {
	int (*fill)(void *data, uint64_t number, const struct dlpc_buffer *buffer);
	void *data;
	uint64_t frames;
};

/**
 * dlpc_video_play() - Ready the controller, and play a feed
 * @video: the handle
 * @feed: the frames
 * @how: has been checked
 * @streamed: has the depth, and receives the rest
 *
 * Return: as dlpc_video_stream().
 */
int dlpc_video_play(struct dlpc_video *video, const struct dlpc_feed *feed,
		    const struct dlpc_stream *how, struct dlpc_streamed *streamed);

#endif
