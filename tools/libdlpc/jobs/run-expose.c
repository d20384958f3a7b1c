// SPDX-License-Identifier: MIT
/* One row of a job: its settings and its image go up in the dark, and it is lit for its time. */
#include <errno.h>
#include <stdio.h>

#include "../dispatch.h"
#include "../video/exposure.h"
#include "plan-settings.h"
#include "restarts.h"
#include "run.h"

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

static int show_image(const struct run *run, const struct dlpc_image *image)
{
	const int err = dlpc_video_show(run->how->video, image);

	if (err != -ENOLINK)
		return err;
	return dlpc_fail(err, "layer %u has no picture: %s",
			 run->plan->entries[dlpc_run_index(run)].row.layer, dlpc_error());
}

static int fail_for_restart(const struct run *run)
{
	const unsigned int index = dlpc_run_index(run);
	const unsigned int layer = run->plan->entries[index].row.layer;

	return dlpc_fail(-EIO, DLPC_RESTARTED ", so the job stops at image %u%s", index + 1,
			 layer == index + 1 ? "" : dlpc_phrase(", in layer %u", layer));
}

/* After a restart, the currents, flips and the rest are the factory's. */
static int check_restarts(const struct run *run)
{
	const int ret = dlpc_has_restarted(run->dev, run->restarts);

	return ret > 0 ? fail_for_restart(run) : ret;
}

/* Whatever else a restart has made fail, it is the cause that the user needs. */
static int blame_restart(const struct run *run, int err)
{
	char message[DLPC_ERROR_SIZE];

	if (err == -ECANCELED || err == -ETIMEDOUT)
		return err;
	snprintf(message, sizeof(message), "%s", dlpc_error());
	if (dlpc_has_restarted(run->dev, run->restarts) <= 0)
		return dlpc_fail(err, "%s", message);
	err = fail_for_restart(run);
	return dlpc_fail(err, "%s (%s)", dlpc_error(), message);
}

static int begin(struct run *run)
{
	struct dlpc_device *dev = run->dev;
	int err = dlpc_light_off(dev);

	if (!err && dev->ops->begin_job)
		err = dev->ops->begin_job(dev);
	return err ? err : dlpc_count_restarts(dev, &run->restarts);
}

int dlpc_run_begin(struct run *run)
{
	int err = dlpc_take_turn(run->dev);

	if (err)
		return err;
	err = begin(run);
	dlpc_end_turn(run->dev);
	run->has_begun = !err;
	return err;
}

static int prepare(struct run *run, const struct dlpc_image *image)
{
	const unsigned int index = dlpc_run_index(run);
	const bool is_first = index == run->first;
	int err = run->has_begun ? dlpc_light_off(run->dev) : dlpc_run_begin(run);

	if (err)
		return err;
	run->called_back = false;
	err = dlpc_plan_write_settings(run->dev, run->plan, is_first ? 0 : index, index,
				       dlpc_run_set_flags(run));
	if (err)
		return blame_restart(run, err);
	err = run->how->video ? show_image(run, image) : store_image(run, image);
	return err ? blame_restart(run, err) : check_restarts(run);
}

/* After other failures, a length of 0 may mean that it is not known. */
static bool stayed_dark(const struct run *run, int err)
{
	return !run->lit_us &&
	       (err == -EPERM || err == -ENODATA || err == -ECANCELED || err == -ENOLINK);
}

/* If the journal fails too, its "begin" says enough, and the exposure's failure is the news. */
static int record_failure(struct run *run, int err)
{
	char message[DLPC_ERROR_SIZE];

	run->result->partial_us = run->lit_us;
	run->result->partial_is_bound = run->lit_us && run->dev->lit.is_bound;
	snprintf(message, sizeof(message), "%s", dlpc_error());
	dlpc_run_record(run, stayed_dark(run, err) ? DLPC_RECORD_UNLIT : DLPC_RECORD_CUT,
			dlpc_run_index(run), run->lit_us);
	return dlpc_fail(err, "%s", message);
}

static int light(struct run *run)
{
	const unsigned int index = dlpc_run_index(run);
	const uint64_t time_us = run->plan->entries[index].row.time_us;
	const struct dlpc_exposure exposure = {
		.expose = dlpc_expose,
		.dev = run->dev,
		.time_us = time_us,
		.lit_us = &run->lit_us,
		.layer = run->plan->entries[index].row.layer,
	};
	int err = dlpc_run_record(run, DLPC_RECORD_BEGIN, index, time_us);

	if (err)
		return err;
	err = dlpc_video_expose(run->how->video, &exposure);
	if (run->plan->images)
		err = err ? blame_restart(run, err) : check_restarts(run);
	if (err)
		return record_failure(run, err);
	run->result->exposed++;
	run->spent_us += time_us;
	return 0;
}

static int light_what_is_shown(struct run *run)
{
	struct dlpc_device *dev = run->dev;
	const int err = dev->ops->check_led ? dev->ops->check_led(dev, false) : 0;

	return err ? err : light(run);
}

/* No other load may replace the image before its exposure has ended. */
int dlpc_run_expose(struct run *run, const struct dlpc_image *image)
{
	int err;

	if (!image)
		return light_what_is_shown(run);
	err = dlpc_take_turn(run->dev);
	if (err)
		return err;
	err = prepare(run, image);
	if (!err)
		err = light(run);
	dlpc_end_turn(run->dev);
	return err;
}
