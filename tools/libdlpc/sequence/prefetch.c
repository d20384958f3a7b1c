// SPDX-License-Identifier: MIT
/* Walking a sequence with the next image decoded in the background. */
#include <pthread.h>
#include <stdio.h>

#include "../base/error.h"
#include "../base/util.h"
#include "entries.h"

/**
 * struct walk - What the two threads share
 * @sequence: read by both
 * @canvas: read by both
 * @fetch: makes an image
 * @lock: guards the members below
 * @changed: signalled when @ready or @stop changes
 * @ready: @image, or @err with @message, waits to be taken
 * @stop: no more images are wanted
 * @image: the next image
 * @err: why there is none
 * @message: the decoding thread's dlpc_error()
 */
struct walk {
	const struct dlpc_sequence *sequence;
	const struct dlpc_canvas *canvas;
	dlpc_fetch_fn *fetch;
	pthread_mutex_t lock; /* see above */
	pthread_cond_t changed;
	bool ready;
	bool stop;
	struct dlpc_image *image;
	int err;
	char message[2048];
};

static void *decode_ahead(void *data)
{
	struct walk *walk = data;
	bool stop = false;

	for (unsigned int i = 0; !stop && i < walk->sequence->count; i++) {
		struct dlpc_image *image = NULL;
		int err = walk->fetch(walk->sequence, i, walk->canvas, &image);

		pthread_mutex_lock(&walk->lock);
		walk->image = image;
		walk->err = err;
		if (err)
			snprintf(walk->message, sizeof(walk->message), "%s", dlpc_error());
		walk->ready = true;
		pthread_cond_signal(&walk->changed);
		while (walk->ready && !walk->stop)
			pthread_cond_wait(&walk->changed, &walk->lock);
		stop = walk->stop || err;
		pthread_mutex_unlock(&walk->lock);
	}
	return NULL;
}

static int take(struct walk *walk, struct dlpc_image **image)
{
	int err;

	pthread_mutex_lock(&walk->lock);
	while (!walk->ready)
		pthread_cond_wait(&walk->changed, &walk->lock);
	*image = walk->image;
	err = walk->err;
	if (err)
		dlpc_set_error("%s", walk->message);
	walk->image = NULL;
	walk->ready = false;
	pthread_cond_signal(&walk->changed);
	pthread_mutex_unlock(&walk->lock);
	return err;
}

static void finish(struct walk *walk, pthread_t thread)
{
	pthread_mutex_lock(&walk->lock);
	walk->stop = true;
	pthread_cond_signal(&walk->changed);
	pthread_mutex_unlock(&walk->lock);
	pthread_join(thread, NULL);
	dlpc_image_free(walk->image);
}

int dlpc_sequence_walk(const struct dlpc_sequence *sequence, const struct dlpc_canvas *canvas,
		       dlpc_fetch_fn *fetch, dlpc_sequence_fn *use, void *data)
{
	struct walk walk = {
		.sequence = sequence,
		.canvas = canvas,
		.fetch = fetch,
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.changed = PTHREAD_COND_INITIALIZER,
	};
	pthread_t thread;
	/* Without a thread the walk is only slower. */
	const bool ahead = sequence->count > 1 && !dlpc_start_thread(&thread, decode_ahead, &walk);
	int ret = 0;

	for (unsigned int i = 0; !ret && i < sequence->count; i++) {
		struct dlpc_image *image = NULL;

		ret = ahead ? take(&walk, &image) : fetch(sequence, i, canvas, &image);
		if (!ret)
			ret = use(i, image, data);
		dlpc_image_free(image);
	}
	if (ahead)
		finish(&walk, thread);
	return ret;
}

int dlpc_sequence_for_each(const struct dlpc_sequence *sequence, const struct dlpc_canvas *canvas,
			   dlpc_sequence_fn *use, void *data)
{
	return dlpc_sequence_walk(sequence, canvas, dlpc_sequence_get, use, data);
}
