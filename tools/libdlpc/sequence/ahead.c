// SPDX-License-Identifier: MIT
/* A thread for each core, each making the next image that is not begun. */
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "../base/error.h"
#include "../base/util.h"
#include "ahead.h"

/* In the images that are begun and not yet taken: 16 of 4K, or 2 of the largest. */
#define MAX_PIXELS (2 * (uint64_t)DLPC_IMAGE_MAX_PIXELS)
#define MAX_THREADS 64U

/**
 * struct slot - The outcome for one image
 * @ready: it waits to be taken
 * @image: the image
 * @err: or why there is none
 * @message: that thread's dlpc_error(), or NULL
 */
struct slot {
	bool ready;
	struct dlpc_image *image;
	int err;
	char *message;
};

/**
 * struct dlpc_ahead - What the threads share
 * @work: read by all
 * @threads: those that were started
 * @thread_count: how many
 * @slot_count: the length of @slots
 * @lock: protects the members below
 * @room: signalled when another image may be begun, and at @stop
 * @ready: signalled when the slot of @taken is
 * @stop: no more images are wanted
 * @begun: how many images have been
 * @taken: likewise
 * @slots: a ring
 */
struct dlpc_ahead {
	struct dlpc_work work;
	pthread_t threads[MAX_THREADS];
	unsigned int thread_count;
	unsigned int slot_count;
	pthread_mutex_t lock; /* see above */
	pthread_cond_t room;
	pthread_cond_t ready;
	bool stop;
	uint64_t begun;
	uint64_t taken;
	struct slot slots[];
};

static _Thread_local bool here;

bool dlpc_ahead_is_here(void)
{
	return here;
}

static int fetch(const struct dlpc_work *work, uint64_t number, struct dlpc_image **image)
{
	return work->fetch(work->sequence, number % work->sequence->count, work->canvas, image);
}

/* Until one image has been decoded, nothing tells how large they are. */
static bool has_room(const struct dlpc_ahead *ahead)
{
	const struct dlpc_work *work = &ahead->work;
	const uint64_t largest = work->sequence->largest, held = ahead->begun - ahead->taken;
	const uint64_t pixels = MAX(largest, (uint64_t)work->canvas->width * work->canvas->height);

	if (!work->endless && ahead->begun == work->sequence->count)
		return false;
	return !held || (largest && held < ahead->slot_count && (held + 1) * pixels <= MAX_PIXELS);
}

/* Called with the lock held, which it lets go of meanwhile. */
static void make_next(struct dlpc_ahead *ahead)
{
	const uint64_t number = ahead->begun++;
	struct slot made = { .ready = true };

	if (has_room(ahead))
		pthread_cond_signal(&ahead->room);
	pthread_mutex_unlock(&ahead->lock);
	made.err = fetch(&ahead->work, number, &made.image);
	if (made.err) {
		made.image = NULL;
		made.message = strdup(dlpc_error());
	}
	pthread_mutex_lock(&ahead->lock);
	ahead->slots[number % ahead->slot_count] = made;
	if (number == ahead->taken)
		pthread_cond_signal(&ahead->ready);
}

static void *run(void *data)
{
	struct dlpc_ahead *ahead = data;

	here = true;
	pthread_mutex_lock(&ahead->lock);
	while (!ahead->stop) {
		if (has_room(ahead))
			make_next(ahead);
		else
			pthread_cond_wait(&ahead->room, &ahead->lock);
	}
	pthread_mutex_unlock(&ahead->lock);
	return NULL;
}

static unsigned int count_threads(const struct dlpc_work *work)
{
	const unsigned int images = work->sequence->count;
	unsigned int cores;
	cpu_set_t allowed;

	/* That fails on a machine with more cores than the set can hold. */
	cores = sched_getaffinity(0, sizeof(allowed), &allowed) ? MAX_THREADS : CPU_COUNT(&allowed);
	if (images <= 1 || (cores == 1 && !work->overlap))
		return 0;
	return MIN(MIN(cores, MAX_THREADS), images);
}

int dlpc_ahead_start(const struct dlpc_work *work, struct dlpc_ahead **ahead)
{
	const unsigned int threads = count_threads(work);
	const unsigned int slots = 2 * threads + work->spare;
	struct dlpc_ahead *made = calloc(1, sizeof(*made) + slots * sizeof(struct slot));

	if (!made)
		return dlpc_fail(-ENOMEM, "out of memory");
	made->work = *work;
	made->slot_count = slots;
	pthread_mutex_init(&made->lock, NULL);
	pthread_cond_init(&made->room, NULL);
	pthread_cond_init(&made->ready, NULL);
	while (made->thread_count < threads &&
	       !dlpc_start_thread(&made->threads[made->thread_count], run, made))
		made->thread_count++;
	*ahead = made;
	return 0;
}

static struct slot await_slot(struct dlpc_ahead *ahead)
{
	struct slot *slot = &ahead->slots[ahead->taken % ahead->slot_count], made;

	pthread_mutex_lock(&ahead->lock);
	while (!slot->ready)
		pthread_cond_wait(&ahead->ready, &ahead->lock);
	made = *slot;
	*slot = (struct slot){ 0 };
	ahead->taken++;
	pthread_cond_signal(&ahead->room);
	pthread_mutex_unlock(&ahead->lock);
	return made;
}

int dlpc_ahead_take(struct dlpc_ahead *ahead, struct dlpc_image **image)
{
	struct slot made;

	if (!ahead->thread_count)
		return fetch(&ahead->work, ahead->taken++, image);
	made = await_slot(ahead);
	*image = made.image;
	if (made.err)
		dlpc_set_error("%s", made.message ? made.message : "out of memory");
	free(made.message);
	return made.err == -EAGAIN ? fetch(&ahead->work, ahead->taken - 1, image) : made.err;
}

void dlpc_ahead_stop(struct dlpc_ahead *ahead)
{
	pthread_mutex_lock(&ahead->lock);
	ahead->stop = true;
	pthread_cond_broadcast(&ahead->room);
	pthread_mutex_unlock(&ahead->lock);
	for (unsigned int i = 0; i < ahead->thread_count; i++)
		pthread_join(ahead->threads[i], NULL);
	for (unsigned int i = 0; i < ahead->slot_count; i++) {
		dlpc_image_free(ahead->slots[i].image);
		free(ahead->slots[i].message);
	}
	pthread_cond_destroy(&ahead->ready);
	pthread_cond_destroy(&ahead->room);
	pthread_mutex_destroy(&ahead->lock);
	free(ahead);
}
