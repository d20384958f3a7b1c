// SPDX-License-Identifier: MIT
/* Noticing that the picture is lost. No descriptor tells of that, so the card is polled. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "../base/error.h"
#include "../base/util.h"
#include "warn.h"
#include "watch.h"

/* With a probe that reads the EDID, and a slow way to dark, that is still within a second. */
#define PAUSE_MS 100

static void note(struct dlpc_watch *watch, int err)
{
	if (!err)
		return;
	watch->loss = err;
	snprintf(watch->message, sizeof(watch->message), "%s", dlpc_error());
	if (watch->alarm)
		dlpc_cancel_raise(watch->alarm);
}

/* The lock is held. */
static void look_at_frame(struct dlpc_watch *watch)
{
	if (!watch->loss && !watch->streaming)
		note(watch, dlpc_kms_check_frame(watch->kms));
}

/* The lock is held. */
static void look(struct dlpc_watch *watch)
{
	if (!watch->loss)
		note(watch, dlpc_kms_check_cable(watch->kms, watch->streaming));
	look_at_frame(watch);
}

static void *run(void *data)
{
	struct dlpc_watch *watch = data;

	while (dlpc_wait_event(watch->stop, dlpc_after_ms(PAUSE_MS), NULL)) {
		pthread_mutex_lock(&watch->lock);
		look(watch);
		pthread_mutex_unlock(&watch->lock);
	}
	return NULL;
}

static int start_thread(struct dlpc_watch *watch)
{
	int err;

	pthread_mutex_init(&watch->lock, NULL);
	watch->stop = dlpc_event_open();
	err = watch->stop < 0 ? watch->stop : dlpc_start_thread(&watch->thread, run, watch);
	if (!err) {
		watch->process = getpid();
		return 0;
	}
	if (watch->stop >= 0)
		close(watch->stop);
	watch->stop = -1;
	return dlpc_fail(err, "cannot start a thread to watch %s: %s", watch->kms->name,
			 strerror(-err));
}

/* A child of fork() has no thread, its parent's event, and perhaps a lock that is held. */
static int lock(struct dlpc_watch *watch)
{
	if (watch->process != getpid()) {
		int err;

		close(watch->stop);
		err = start_thread(watch);
		if (err)
			return err;
	}
	pthread_mutex_lock(&watch->lock);
	return 0;
}

static int unlock_and_report(struct dlpc_watch *watch)
{
	const int err = watch->loss ? dlpc_fail(watch->loss, "%s", watch->message) : 0;

	pthread_mutex_unlock(&watch->lock);
	return err;
}

int dlpc_watch_start(struct dlpc_watch *watch, struct dlpc_kms *kms)
{
	watch->kms = kms;
	return start_thread(watch);
}

void dlpc_watch_stop(struct dlpc_watch *watch)
{
	if (watch->process == getpid()) {
		eventfd_write(watch->stop, 1);
		pthread_join(watch->thread, NULL);
		pthread_mutex_destroy(&watch->lock);
	}
	close(watch->stop);
}

int dlpc_watch_recover(struct dlpc_watch *watch, const struct dlpc_video_setup *setup)
{
	int loss, err;

	err = lock(watch);
	if (err)
		return err;
	look(watch);
	loss = watch->loss;
	pthread_mutex_unlock(&watch->lock);
	if (!loss)
		return 0;

	/* After a loss the thread leaves the output alone, so warnings come without the lock. */
	err = dlpc_kms_restore(watch->kms, setup);
	if (err)
		return err;
	pthread_mutex_lock(&watch->lock);
	watch->loss = 0;
	pthread_mutex_unlock(&watch->lock);
	dlpc_video_warn(setup, "%s: the picture was lost for a while, so the mode was set again",
			watch->kms->name);
	return 1;
}

int dlpc_watch_flip(struct dlpc_watch *watch, const struct dlpc_buffer *buffer,
		    struct dlpc_video_frame *when)
{
	int err;

	err = lock(watch);
	if (err)
		return err;
	/* A flip would hide that the console has been there. */
	look_at_frame(watch);
	if (watch->loss)
		return unlock_and_report(watch);
	err = dlpc_kms_flip(watch->kms, buffer, when);
	pthread_mutex_unlock(&watch->lock);
	return err;
}

int dlpc_watch_arm(struct dlpc_watch *watch, struct dlpc_cancel *alarm, bool streaming)
{
	const int err = lock(watch);

	if (err)
		return err;
	look(watch);
	if (!watch->loss) {
		watch->alarm = alarm;
		watch->streaming = streaming;
	}
	return unlock_and_report(watch);
}

int dlpc_watch_check(struct dlpc_watch *watch)
{
	return dlpc_watch_arm(watch, NULL, false);
}

int dlpc_watch_disarm(struct dlpc_watch *watch, int result)
{
	int err;

	pthread_mutex_lock(&watch->lock);
	if (watch->loss)
		dlpc_cancel_take(watch->alarm);
	watch->alarm = NULL;
	watch->streaming = false;
	if (result && result != -ECANCELED) {
		pthread_mutex_unlock(&watch->lock);
		return result;
	}
	look(watch);
	err = unlock_and_report(watch);
	return err ? err : result;
}
