// SPDX-License-Identifier: MIT
/* Checking every row of a plan before the first is lit, the quick things first. */
#include <errno.h>
#include <string.h>

#include "../local/dose.h"
#include "../sequence/entries.h"
#include "checksum.h"
#include "plan-settings.h"
#include "run.h"

/**
 * struct check - The passes over the images
 * @run: the job
 * @steps: one for each image, and another if a journal needs their checksum
 * @pixels: that checksum so far
 */
struct check {
	struct run *run;
	unsigned int steps;
	uint64_t pixels;
};

static int check_request(const struct run *run)
{
	const struct dlpc_plan *plan = run->plan;
	const int err = dlpc_check_flags(run->how->flags, DLPC_RUN_RESUME | DLPC_RUN_FORCE);

	if (err)
		return err;
	if (!IS_ZERO(run->how->reserved))
		return dlpc_fail(-EINVAL, "the reserved fields of struct dlpc_run must be zero");
	if (!plan->images && plan->count && (plan->count > 1 || plan->entries[0].row.image))
		return dlpc_fail(-EINVAL, "a plan with no sequence is for dlpc_expose_stored()");
	if (plan->images && dlpc_sequence_count(plan->images) != plan->count)
		return dlpc_fail(-EINVAL, "the plan has %u rows for %u images", plan->count,
				 dlpc_sequence_count(plan->images));
	return plan->count ? 0 : dlpc_fail(-EINVAL, "there are no images");
}

static int check_times(const struct run *run)
{
	struct dlpc_dose_memo dose = {};

	for (unsigned int i = 0; i < run->plan->count; i++) {
		const uint64_t time_us = run->plan->entries[i].row.time_us;
		int err = dlpc_check_exposure(run->dev, time_us);

		if (!err)
			err = dlpc_warn_of_dose(run->dev, time_us, &dose);
		if (err)
			return err == -ERANGE ? dlpc_plan_blame(run->plan, i, err) : err;
	}
	return 0;
}

/* One depth serves the whole job, chosen as dlpc_show() would for one image. */
static int find_canvas(struct run *run)
{
	struct dlpc_device *dev = run->dev;
	int err;

	if (!run->how->video && !dev->ops->store) {
		err = dlpc_lacks(dev, "store images");
		return dlpc_advise(err, "name the output that feeds it with %s",
				   dlpc_term("dlpc_job.video"));
	}
	if (run->how->video) {
		dlpc_video_get_canvas(run->how->video, &run->canvas);
	} else {
		err = dlpc_get_canvas(dev, &run->canvas);
		if (err)
			return err;
		if (dev->ops->show_depth)
			run->canvas.depth = dev->ops->show_depth;
	}
	if (run->how->store)
		run->store = *run->how->store;
	if (run->store.depth)
		run->canvas.depth = run->store.depth;
	return 0;
}

static int report_step(unsigned int done, unsigned int total, void *data)
{
	const struct check *check = data;
	const struct dlpc_run *how = check->run->how;
	const struct dlpc_run_state state = {
		.event = DLPC_RUN_CHECKING,
		.done = done,
		.count = check->steps,
	};
	const int err = how->report ? how->report(&state, how->data) : 0;

	check->run->stopped = err != 0;
	return err;
}

/* A sequence's message begins with the name of the image that is at fault. */
static int blame_image(const struct run *run, int err)
{
	for (unsigned int i = 0; !run->stopped && i < run->plan->count; i++) {
		const struct dlpc_plan_entry *entry = &run->plan->entries[i];
		const size_t length = strlen(entry->row.image);

		if (entry->number && !strncmp(dlpc_error(), entry->row.image, length) &&
		    dlpc_error()[length] == ':')
			return dlpc_plan_blame(run->plan, i, err);
	}
	return err;
}

/* Rows may have been left out on purpose, so this is no failure. */
static void note_holes(const struct dlpc_plan *plan)
{
	const struct dlpc_tally whole = { .count = 1,
					  .first = plan->path ? plan->path : "the plan" };
	unsigned int missing = 0, first = 0;

	for (unsigned int i = 1; i < plan->count; i++) {
		const unsigned int before = plan->entries[i - 1].row.layer;
		const unsigned int step = plan->entries[i].row.layer - before;

		if (step > 1 && !missing)
			first = before + 1;
		missing += step > 1 ? step - 1 : 0;
	}
	if (missing)
		dlpc_sequence_notify(plan->images, DLPC_NOTICE_COUNT, &whole,
				     dlpc_phrase("it has no row for layer %u%s", first,
						 missing > 1 ? ", nor for some later ones" : ""));
}

static int check_images(struct check *check, const struct dlpc_sequence *images)
{
	struct run *run = check->run;
	const int err = dlpc_sequence_check_with_progress(images, &run->canvas,
							  run->dev ? &run->dev->cancel : NULL,
							  report_step, check);

	if (err)
		return blame_image(run, err);
	note_holes(run->plan);
	run->store.depth = run->canvas.depth;
	return 0;
}

static int add_pixels(unsigned int index, const struct dlpc_image *image, void *data)
{
	struct check *check = data;
	const int err = dlpc_check_cancel(&check->run->dev->cancel);

	if (err)
		return err;
	check->pixels = dlpc_checksum_bytes(check->pixels, dlpc_image_pixels(image),
					    dlpc_image_bytes(image));
	return report_step(check->run->plan->count + index + 1, check->steps, check);
}

static int check_with_images(struct run *run)
{
	const struct dlpc_plan *plan = run->plan;
	struct check check = { .run = run, .steps = plan->count * (run->journal.path ? 2 : 1) };
	int err = find_canvas(run);

	if (err)
		return err;
	err = check_images(&check, plan->images);
	if (err)
		return err;
	if (run->journal.path)
		err = dlpc_sequence_for_each(plan->images, &run->canvas, add_pixels, &check);
	if (err)
		return blame_image(run, err);
	if (run->result->count)
		err = dlpc_plan_try_settings(run->dev, plan, dlpc_run_set_flags(run));
	if (err)
		return err;
	return run->journal.path ? dlpc_run_claim_journal(run, (uint32_t)check.pixels) : 0;
}

int dlpc_run_check(struct run *run)
{
	int err = check_request(run);

	if (err)
		return err;
	err = check_times(run);
	if (err)
		return err;
	err = dlpc_plan_check_settings(run->dev, run->plan);
	if (err)
		return err;
	err = dlpc_run_find_start(run);
	if (err)
		return err;
	run->result->count = run->plan->count - run->first;
	return run->plan->images ? check_with_images(run) : 0;
}

int dlpc_plan_check(const struct dlpc_plan *plan, const struct dlpc_run *how,
		    struct dlpc_canvas *canvas)
{
	struct run run = { .plan = plan, .how = how, .canvas = *canvas };
	struct check check = { .run = &run, .steps = plan->count };
	struct dlpc_sequence images = *plan->images;
	int err = check_request(&run);

	if (err)
		return err;
	err = dlpc_run_find_start(&run);
	dlpc_journal_close(&run.journal);
	if (err)
		return err;
	/* The first image's size stands in for the mirrors', and a later one may be larger. */
	if (!canvas->width && images.fit == DLPC_FIT_CENTER)
		images.fit = DLPC_FIT_CROP;
	err = check_images(&check, &images);
	*canvas = run.canvas;
	return err ? err : (int)run.first;
}
