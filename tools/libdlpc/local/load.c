// SPDX-License-Identifier: MIT
/* Storing a sequence in a DLPC200, an image at a time, and setting its order. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../sequence/entries.h"
#include "local.h"

#define HASH_FACTOR UINT64_C(0x9e3779b97f4a7c15)

/**
 * struct job - One load
 * @dev: the device
 * @seq: the images
 * @how: the flags
 * @stored: the progress so far
 * @canvas: with the depth decided
 * @purpose: any but DLPC_TO_LOAD displays the image at the end
 * @counting: only find out how many slots are needed
 * @order: each image's slot
 * @slots: for each slot taken, the image in it and its hash
 */
struct job {
	struct dlpc_device *dev;
	const struct dlpc_sequence *seq;
	const struct dlpc_store *how;
	struct dlpc_stored *stored;
	struct dlpc_canvas canvas;
	enum dlpc_purpose purpose;
	bool counting;
	unsigned int order[DLPC200_SLOTS];
	struct {
		uint64_t hash;
		unsigned int image;
	} slots[DLPC200_SLOTS];
};

int dlpc_dlpc200_canvas(struct dlpc_device *dev, struct dlpc_canvas *canvas)
{
	char value[DLPC_VALUE_SIZE];
	int err;

	*canvas = (struct dlpc_canvas){ .width = DLPC200_WIDTH, .height = DLPC200_HEIGHT };
	err = dlpc_local_get(dev, "sequence/mode", value);
	if (!err && !strstr(value, "structured_light"))
		return 0;
	if (!err)
		err = dlpc_local_get(dev, "sequence/depth", value);
	if (!err && (!strcmp(value, "1") || !strcmp(value, "8")))
		canvas->depth = value[0] - '0';
	/* A chip with no sequence may refuse the question, or answer nonsense. */
	return dlpc_is_unknown(err) ? 0 : err;
}

/* Fills in @canvas; its depth stays automatic only if nothing decides it. */
static int choose_depth(struct dlpc_device *dev, unsigned int wanted, bool warn,
			struct dlpc_canvas *canvas)
{
	int err;

	if (wanted != DLPC_DEPTH_AUTO && wanted != 1 && wanted != 8)
		return dlpc_fail(-EINVAL, "%s: a dlpc200 takes a depth of 1 or 8 bits, not %u",
				 dev->name, wanted);
	err = dlpc_dlpc200_canvas(dev, canvas);
	if (err || wanted == DLPC_DEPTH_AUTO)
		return err;
	if (warn && canvas->depth != DLPC_DEPTH_AUTO && canvas->depth != wanted)
		dlpc_warn(dev, "the chip's sequence is built for %u-bit images, not %u-bit; %s",
			  canvas->depth, wanted, "run a batch file of that depth");
	canvas->depth = wanted;
	return 0;
}

static int check_count(const struct dlpc_device *dev, unsigned int count, unsigned int depth)
{
	if (count < 1 || count > DLPC200_SLOTS / depth)
		return dlpc_fail(-ERANGE, "%s: the order takes 1 to %u images at depth %u, not %u",
				 dev->name, DLPC200_SLOTS / depth, depth, count);
	return 0;
}

static int check_slot(const struct dlpc_device *dev, unsigned int slot, unsigned int depth)
{
	if (slot >= DLPC200_SLOTS / depth)
		return dlpc_fail(-ERANGE, "%s: there is no slot %u: at depth %u they are 0 to %u",
				 dev->name, slot, depth, DLPC200_SLOTS / depth - 1);
	return 0;
}

static int send_order(struct dlpc_device *dev, const unsigned int *images, unsigned int count,
		      unsigned int depth)
{
	uint16_t entries[DLPC200_SLOTS];
	struct dlpc_order request = {
		.entries = (uintptr_t)entries,
		.count = count,
		.depth = depth,
	};
	int err = check_count(dev, count, depth);

	for (unsigned int i = 0; !err && i < count; i++) {
		err = check_slot(dev, images[i], depth);
		entries[i] = images[i];
	}
	if (err)
		return err;
	return dlpc_local_ioctl(dev, DLPC_IOC_ORDER, &request.result, "cannot set the order");
}

int dlpc_dlpc200_order(struct dlpc_device *dev, const unsigned int *images, unsigned int count,
		       unsigned int depth)
{
	struct dlpc_canvas canvas;
	int err = choose_depth(dev, depth, true, &canvas);

	if (err)
		return err;
	if (canvas.depth == DLPC_DEPTH_AUTO) {
		dlpc_warn(dev, "no sequence gives the depth, so it is 1; %s sets it",
			  dlpc_term("dlpc_set_order()'s depth"));
		canvas.depth = 1;
	}
	return send_order(dev, images, count, canvas.depth);
}

static uint64_t hash_planes(const uint8_t *planes, size_t size)
{
	uint64_t hash = 0, word;

	for (size_t i = 0; i < size; i += sizeof(word)) {
		memcpy(&word, planes + i, sizeof(word));
		hash = (hash ^ word) * HASH_FACTOR;
		hash ^= hash >> 32;
	}
	return hash;
}

/* Returns which of the job's slots holds @planes; the next free one if none. */
static int find_twin(struct job *job, unsigned int index, const uint8_t *planes)
{
	const unsigned int used = job->stored->slots;
	const size_t size = (size_t)job->canvas.depth * DLPC200_PLANE_SIZE;
	const uint64_t hash = hash_planes(planes, size);

	for (unsigned int i = 0; i < used; i++) {
		struct dlpc_image *earlier;
		bool same;
		int err;

		if (job->slots[i].hash != hash)
			continue;
		/* Decoding it again keeps the memory constant, and proves the match. */
		err = dlpc_fetch_planes(job->seq, job->slots[i].image, &job->canvas, &earlier);
		if (err)
			return err;
		same = !memcmp(dlpc_image_pixels(earlier), planes, size);
		dlpc_image_free(earlier);
		if (same)
			return (int)i;
	}
	job->slots[used].hash = hash;
	job->slots[used].image = index;
	return (int)used;
}

static int send_image(struct job *job, unsigned int slot, const uint8_t *planes)
{
	const unsigned int flags = job->how->flags & DLPC_STORE_CHANGED ? DLPC_LOAD_CHANGED : 0;
	const int ret = dlpc_store_planes(job->dev, planes, job->canvas.depth, slot, flags);

	if (ret < 0)
		return ret;
	job->stored->skipped_planes += ret;
	return 0;
}

static int take_image(unsigned int index, const struct dlpc_image *image, void *data)
{
	const uint8_t *planes = dlpc_image_pixels(image);
	struct job *job = data;
	struct dlpc_stored *stored = job->stored;
	int place = (int)stored->slots;

	if (job->how->flags & DLPC_STORE_COMPACT)
		place = find_twin(job, index, planes);
	if (place < 0)
		return place;
	job->order[index] = job->how->slot + place;
	if (place == (int)stored->slots) {
		int err = job->counting ? 0 : send_image(job, job->order[index], planes);

		if (err)
			return err;
		stored->slots++;
	}
	if (job->counting)
		return 0;
	stored->images++;
	return dlpc_store_progress(job->dev, job->purpose, stored->images,
				   dlpc_sequence_count(job->seq));
}

static int check_room(struct job *job, bool decoded)
{
	const unsigned int depth = job->canvas.depth ? job->canvas.depth : 1;
	const unsigned int room = DLPC200_SLOTS / depth, slot = job->how->slot;
	unsigned int needed = dlpc_sequence_count(job->seq);
	int err = check_count(job->dev, needed, depth);

	if (!err)
		err = check_slot(job->dev, slot, depth);
	if (err)
		return err;
	if (needed > room - slot && job->how->flags & DLPC_STORE_COMPACT) {
		if (!decoded)
			return 0;
		job->counting = true;
		err = dlpc_sequence_walk(job->seq, &job->canvas, dlpc_fetch_planes, take_image,
					 job);
		job->counting = false;
		needed = job->stored->slots;
		job->stored->slots = 0;
	}
	if (!err && needed > room - slot)
		return dlpc_fail(-ERANGE,
				 "%s: %u images from slot %u pass %u, the last at depth %u",
				 job->dev->name, needed, slot, room - 1, depth);
	return err;
}

static int check_job(struct job *job)
{
	int err;

	if (job->how->flags & DLPC_STORE_ONLY && job->how->flags & DLPC_STORE_COMPACT)
		return dlpc_fail(-EINVAL,
				 "%s: compacted images need their order, so they cannot be only stored",
				 job->dev->name);
	err = choose_depth(job->dev, job->how->depth, job->purpose != DLPC_NEXT_LAYER,
			   &job->canvas);
	if (err)
		return err;
	/* Once to spare the user the decoding, and again when the depth is sure. */
	if (dlpc_sequence_count(job->seq)) {
		err = check_room(job, false);
		if (err)
			return err;
	}
	err = dlpc_sequence_check_for(job->seq, &job->canvas, &job->dev->cancel);
	if (err)
		return err;
	return check_room(job, true);
}

static int stopped_early(const struct job *job, int err)
{
	return dlpc_advise(err, "%u of %u images were stored, and the order was not changed",
			   job->stored->images, dlpc_sequence_count(job->seq));
}

static int send_job(struct job *job)
{
	const unsigned int count = dlpc_sequence_count(job->seq);
	int err = dlpc_sequence_walk(job->seq, &job->canvas, dlpc_fetch_planes, take_image, job);

	if (err)
		return stopped_early(job, err);
	if (job->how->flags & DLPC_STORE_ONLY)
		return 0;
	err = send_order(job->dev, job->order, count, job->canvas.depth);
	if (err)
		return dlpc_advise(err, "%u of %u images were stored", count, count);
	return job->purpose == DLPC_TO_LOAD ? 0 :
					      job->dev->ops->action(job->dev, DLPC_ACTION_FIRST);
}

static int run_job(struct job *job)
{
	struct dlpc_device *dev = job->dev;
	int err = check_job(job);

	if (err)
		return err;
	job->stored->depth = job->canvas.depth;
	err = dlpc_store_progress(dev, job->purpose, 0, dlpc_sequence_count(job->seq));
	if (err)
		return stopped_early(job, err);

	err = dlpc_take_turn(dev);
	if (err)
		return stopped_early(job, err);
	/* The chip cannot tell which slots are in use. Whoever names one knows that it is taken. */
	if (job->purpose == DLPC_FIRST_LAYER && !job->how->slot)
		dlpc_warn(dev,
			  "the images go into slot 0, which overwrites what is stored there, and the order");
	err = send_job(job);
	dlpc_end_turn(dev);
	return err;
}

static void warn_if_unseen(struct dlpc_device *dev, enum dlpc_purpose purpose)
{
	char value[DLPC_VALUE_SIZE];

	if (!dlpc_local_get(dev, "parked", value) && !strcmp(value, "1"))
		dlpc_warn(dev, "the mirrors are parked; %s releases them",
			  dlpc_term("dlpc_unpark()"));
	if (!dlpc_local_get(dev, "source", value) && !strstr(value, "trigger"))
		dlpc_warn(dev, "the source is %s; internal_trigger shows stored patterns", value);
	if (purpose != DLPC_TO_SEE || dlpc_local_get(dev, "light", value) ||
	    strcmp(value, "0") != 0)
		return;
	if (!dlpc_local_get(dev, "inhibited", value) && !strcmp(value, "1"))
		dlpc_warn(dev, "the light is inhibited, so nothing is seen");
	else
		dlpc_warn(dev, "the light is off, so nothing is seen; %s brings it back",
			  dlpc_term("dlpc_light_on()"));
}

int dlpc_dlpc200_store(struct dlpc_device *dev, const struct dlpc_sequence *seq,
		       const struct dlpc_store *how, struct dlpc_stored *stored,
		       enum dlpc_purpose purpose)
{
	struct job *job = calloc(1, sizeof(*job));
	int err;

	if (!job)
		return dlpc_fail(-ENOMEM, "out of memory");
	job->dev = dev;
	job->seq = seq;
	job->how = how;
	job->stored = stored;
	job->purpose = purpose;
	err = run_job(job);
	free(job);
	if (!err && (purpose == DLPC_TO_SEE || purpose == DLPC_FIRST_LAYER))
		warn_if_unseen(dev, purpose);
	return err;
}
