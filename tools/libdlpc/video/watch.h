/* SPDX-License-Identifier: MIT */
/*
 * A thread that looks at an output for as long as it is open. It runs between
 * calls too, since a display that was away then needs time to lock again.
 */
#ifndef LIBDLPC_VIDEO_WATCH_H
#define LIBDLPC_VIDEO_WATCH_H

#include <pthread.h>
#include <sys/types.h>

#include "kms.h"

/**
 * struct dlpc_watch - The thread, and what it has seen
 * @kms: the output
 * @process: the one that has the thread; a child of fork() starts its own
 * @thread: the thread
 * @stop: an event that ends it
 * @lock: protects the members below, and &dlpc_kms.shown unless @streaming
 * @alarm: raised at a loss, or NULL
 * @streaming: another thread sends frames, and sees to it that they are ours
 * @loss: the first since the mode was set, as a negative errno; or 0
 * @message: its dlpc_error()
 */
struct dlpc_watch {
	struct dlpc_kms *kms;
	pid_t process;
	pthread_t thread;
	int stop;
	pthread_mutex_t lock; /* see above */
	struct dlpc_cancel *alarm;
	bool streaming;
	int loss;
	char message[256];
};

/**
 * dlpc_watch_start() - Begin to watch an output
 * @watch: all zeros
 * @kms: the output, whose mode is set
 *
 * Return: 0, after which dlpc_watch_stop() is due; or a negative errno.
 */
int dlpc_watch_start(struct dlpc_watch *watch, struct dlpc_kms *kms);

/**
 * dlpc_watch_stop() - End the thread
 * @watch: the watch
 */
void dlpc_watch_stop(struct dlpc_watch *watch);

/**
 * dlpc_watch_recover() - Set the mode again, if the picture has been lost
 * @watch: the watch
 * @setup: whom to warn
 *
 * Return: 0 if it never was, 1 if the output now sends black, or a negative errno.
 */
int dlpc_watch_recover(struct dlpc_watch *watch, const struct dlpc_video_setup *setup);

/**
 * dlpc_watch_flip() - As dlpc_kms_flip(), outside a stream
 * @watch: the watch
 * @buffer: the frame
 * @when: receives the time and the count of vertical blanks
 *
 * Return: 0 or a negative errno.
 */
int dlpc_watch_flip(struct dlpc_watch *watch, const struct dlpc_buffer *buffer,
		    struct dlpc_video_frame *when);

/**
 * dlpc_watch_check() - Look once more, and tell whether the picture has always been there
 * @watch: the watch
 *
 * Return: 0, -ENOLINK, or another negative errno.
 */
int dlpc_watch_check(struct dlpc_watch *watch);

/**
 * dlpc_watch_arm() - As dlpc_watch_check(), and from then on have a loss raise a cancel
 * @watch: the watch
 * @alarm: the cancel
 * @streaming: as &dlpc_watch.streaming
 *
 * Return: 0, after which dlpc_watch_disarm() is due; or as dlpc_watch_check().
 */
int dlpc_watch_arm(struct dlpc_watch *watch, struct dlpc_cancel *alarm, bool streaming);

/**
 * dlpc_watch_disarm() - Undo dlpc_watch_arm(), and take back the cancel if it was raised
 * @watch: the watch
 * @result: of the work that was watched
 *
 * Return: as dlpc_watch_check() after a loss, if @result is 0 or -ECANCELED; else @result.
 */
int dlpc_watch_disarm(struct dlpc_watch *watch, int result);

#endif
