// SPDX-License-Identifier: MIT
/* A job of exposures: each image goes up in the dark, and is then lit for its time. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "../dispatch.h"
#include "../local/dose.h"
#include "../sequence/entries.h"

#define RESTARTS "link/unexpected_resets"
#define COUNT_SIZE 24

/**
 * struct run - One job under way
 * @dev: the device
 * @seq: the images, or NULL
 * @job: what the caller asked for
 * @result: the progress so far
 * @store: how each image is shown, with the depth decided
 * @restarts: the controller's count of them when the job began, as text
 * @called_back: the caller's callback has run since it was last made dark
 * @stopped: that callback ended the job, so no message is set
 */
struct run {
	struct dlpc_device *dev;
	const struct dlpc_sequence *seq;
	const struct dlpc_job *job;
	struct dlpc_job_result *result;
	struct dlpc_store store;
	char restarts[COUNT_SIZE];
	bool called_back;
	bool stopped;
};

static int time_of(const struct run *run, unsigned int index, uint64_t *time_us)
{
	const struct dlpc_job *job = run->job;
	struct dlpc_layer_times times;
	int err;

	if (index < job->first_count || job->time_us) {
		*time_us = index < job->first_count ? job->first_time_us : job->time_us;
		return 0;
	}
	if (!run->seq)
		return dlpc_fail(-ENODATA, "the exposure has no time");
	err = dlpc_sequence_layer_times(run->seq, index, &times);
	if (err)
		return err;
	*time_us = times.layer_us;
	return 0;
}

static int check_job(const struct run *run)
{
	struct dlpc_dose_memo dose = {};
	int err = dlpc_check_flags(run->job->flags, 0);

	if (err)
		return err;
	if (!IS_ZERO(run->job->reserved))
		return dlpc_fail(-EINVAL, "the reserved fields of struct dlpc_job must be zero");
	for (unsigned int i = 0; i < run->result->count; i++) {
		uint64_t time_us;

		err = time_of(run, i, &time_us);
		if (err)
			return err;
		err = dlpc_check_exposure(run->dev, time_us);
		if (err)
			return err;
		err = dlpc_warn_of_dose(run->dev, time_us, &dose);
		if (err)
			return err;
	}
	return 0;
}

/* One depth serves the whole job, chosen as dlpc_show() would for one image. */
static int find_canvas(const struct run *run, struct dlpc_canvas *canvas)
{
	struct dlpc_device *dev = run->dev;
	int err;

	if (!run->job->video && !dev->ops->store) {
		err = dlpc_lacks(dev, "store images");
		return dlpc_advise(err, "name the output that feeds it with %s",
				   dlpc_term("dlpc_job.video"));
	}
	if (run->job->video) {
		dlpc_video_get_canvas(run->job->video, canvas);
	} else {
		err = dlpc_get_canvas(dev, canvas);
		if (err)
			return err;
		if (dev->ops->show_depth)
			canvas->depth = dev->ops->show_depth;
	}
	if (run->store.depth)
		canvas->depth = run->store.depth;
	return 0;
}

/* As an array, the finished pixels are neither copied nor taken for a mask. */
static int store_image(struct run *run, const struct dlpc_image *image)
{
	const struct dlpc_array array = {
		.data = dlpc_image_pixels(image),
		.type = DLPC_SAMPLE_UNSIGNED,
		.sample_bytes = 1,
		.format = dlpc_image_format(image),
		.count = 1,
		.height = dlpc_image_height(image),
		.width = dlpc_image_width(image),
		.row_stride = (ptrdiff_t)dlpc_image_width(image) * dlpc_image_format(image),
		.column_stride = dlpc_image_format(image),
		.channel_stride = 1,
	};
	struct dlpc_sequence *one;
	int err = dlpc_sequence_new(&one);

	if (err)
		return err;
	err = dlpc_sequence_add_array(one, &array);
	if (!err)
		err = dlpc_store_for(run->dev, one, &run->store, NULL,
				     run->result->exposed ? DLPC_NEXT_LAYER : DLPC_FIRST_LAYER);
	dlpc_sequence_free(one);
	return err;
}

/* A driver from before there was such a count gives an empty text. */
static int count_restarts(const struct run *run, char count[COUNT_SIZE])
{
	const int err = dlpc_get(run->dev, RESTARTS, count, COUNT_SIZE);

	return err == -ENOENT ? 0 : err;
}

static int fail_for_restart(const struct run *run)
{
	return dlpc_fail(-EIO,
			 "the controller restarted and lost its settings, so the job stops at image %u",
			 run->result->exposed + 1);
}

/* After a restart, the currents, flips and the rest are the factory's. */
static int check_restarts(const struct run *run)
{
	char count[COUNT_SIZE];
	const int err = count_restarts(run, count);

	if (err)
		return err;
	return strcmp(count, run->restarts) != 0 ? fail_for_restart(run) : 0;
}

/* Whatever else a restart has made fail, it is the cause that the user needs. */
static int blame_restart(const struct run *run, int err)
{
	char count[COUNT_SIZE], message[DLPC_ERROR_SIZE];

	if (err == -ECANCELED || err == -ETIMEDOUT)
		return err;
	snprintf(message, sizeof(message), "%s", dlpc_error());
	if (count_restarts(run, count) || !strcmp(count, run->restarts))
		return dlpc_fail(err, "%s", message);
	err = fail_for_restart(run);
	return dlpc_fail(err, "%s (%s)", dlpc_error(), message);
}

static int light_image(struct run *run, const struct dlpc_image *image,
		       struct dlpc_exposed *exposed)
{
	int err = dlpc_light_off(run->dev);

	if (err)
		return err;
	run->called_back = false;

	/* The first image is held to the settings that are there once it is dark. */
	err = run->result->exposed ? 0 : count_restarts(run, run->restarts);
	if (err)
		return err;
	err = run->job->video ? dlpc_video_show(run->job->video, image) : store_image(run, image);
	if (err)
		return blame_restart(run, err);
	err = check_restarts(run);
	if (err)
		return err;
	err = dlpc_expose(run->dev, exposed->time_us, &exposed->lit_us);
	return err ? blame_restart(run, err) : check_restarts(run);
}

/* No other load may replace the image before its exposure has ended. */
static int light_image_in_turn(struct run *run, const struct dlpc_image *image,
			       struct dlpc_exposed *exposed)
{
	int err = dlpc_take_turn(run->dev);

	if (err)
		return err;
	err = light_image(run, image, exposed);
	dlpc_end_turn(run->dev);
	return err;
}

static int expose_one(unsigned int index, const struct dlpc_image *image, void *data)
{
	struct run *run = data;
	struct dlpc_exposed exposed = { .index = index, .count = run->result->count };
	int err = time_of(run, index, &exposed.time_us);

	if (err)
		return err;
	if (image)
		err = light_image_in_turn(run, image, &exposed);
	else
		err = dlpc_expose(run->dev, exposed.time_us, &exposed.lit_us);
	if (err) {
		run->result->partial_us = exposed.lit_us;
		run->result->partial_is_bound = exposed.lit_us && run->dev->lit.is_bound;
		return err;
	}

	run->result->exposed++;
	if (run->job->exposed) {
		run->called_back = true;
		err = run->job->exposed(&exposed, run->job->data);
		run->stopped = err != 0;
		if (err)
			return err;
	}
	return dlpc_progress(run->dev, DLPC_STAGE_EXPOSE, run->result->exposed, exposed.count);
}

/*
 * The callback may have lit it. A needless off is avoided, since it would void
 * the request of a program that has been waiting for this job.
 */
static int end_dark(struct run *run, int err)
{
	char light[COUNT_SIZE], message[DLPC_ERROR_SIZE];
	int off_err = 0;

	if (!run->called_back)
		return err;
	snprintf(message, sizeof(message), "%s", dlpc_error());
	if (dlpc_get(run->dev, "light", light, sizeof(light)) || strcmp(light, "0") != 0)
		off_err = dlpc_light_off(run->dev);
	if (!off_err)
		return err ? dlpc_fail(err, "%s", message) : 0;
	run->stopped = false;
	return off_err;
}

static int tell_how_far(const struct run *run, int err)
{
	const struct dlpc_job_result *result = run->result;

	if (!err || run->stopped)
		return err;
	if (run->seq)
		dlpc_set_error("%s; %u of %u images were exposed", dlpc_error(), result->exposed,
			       result->count);
	if (result->partial_us)
		dlpc_set_error("%s%s for %s%" PRIu64 ".%03u ms", dlpc_error(),
			       run->seq ? ", and the next" : "; the light was on",
			       result->partial_is_bound ? "at most " : "",
			       result->partial_us / 1000,
			       (unsigned int)(result->partial_us % 1000));
	return err;
}

static int check_images(struct run *run, struct dlpc_canvas *canvas)
{
	int err;

	if (run->job->store)
		run->store = *run->job->store;
	err = find_canvas(run, canvas);
	if (err)
		return err;
	err = dlpc_sequence_check_for(run->seq, canvas, &run->dev->cancel);
	run->store.depth = canvas->depth;
	return err;
}

int dlpc_expose_sequence(struct dlpc_device *device, const struct dlpc_sequence *sequence,
			 const struct dlpc_job *job, struct dlpc_job_result *result)
{
	struct dlpc_job_result unwanted;
	struct run run = {
		.dev = device,
		.seq = sequence,
		.job = job,
		.result = result ? result : &unwanted,
	};
	struct dlpc_canvas canvas;
	int err;

	*run.result = (struct dlpc_job_result){
		.count = sequence ? dlpc_sequence_count(sequence) : 1,
	};
	err = check_job(&run);
	if (err)
		return err;
	err = sequence ? check_images(&run, &canvas) : 0;
	if (err)
		return err == -ECANCELED ? tell_how_far(&run, err) : err;

	err = dlpc_progress(device, DLPC_STAGE_EXPOSE, 0, run.result->count);
	if (!err)
		err = sequence ? dlpc_sequence_for_each(sequence, &canvas, expose_one, &run) :
				 expose_one(0, NULL, &run);
	return tell_how_far(&run, end_dark(&run, err));
}
