// SPDX-License-Identifier: MIT
/* Opening an output for a controller, and what every call on it needs. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../sequence/process.h"
#include "handle.h"
#include "warn.h"

/*
 * A controller takes one refresh to receive a frame, and shows it from its
 * memory in the next. The third is spare.
 */
#define SETTLE_FRAMES 3U
#define MAX_REFRESH_HZ 1000U

static int check_setup(const struct dlpc_video_setup *setup)
{
	int err;

	if (!IS_ZERO(setup->reserved))
		return dlpc_fail(-EINVAL,
				 "the reserved fields of struct dlpc_video_setup must be zero");
	if (setup->refresh_hz > MAX_REFRESH_HZ)
		return dlpc_fail(-EINVAL, "a refresh rate is at most %u Hz, not %u", MAX_REFRESH_HZ,
				 setup->refresh_hz);
	if (setup->width || setup->height) {
		err = dlpc_image_check_size(setup->width, setup->height);
		if (err)
			return err;
	}
	return dlpc_check_flags(setup->flags, DLPC_VIDEO_AS_IS);
}

static int take_timing(struct dlpc_video_setup *setup, struct dlpc_modeline *line)
{
	double hz;
	int err;

	if (setup->width || setup->refresh_hz)
		return dlpc_fail(-EINVAL, "a timing has its own size and rate, so give no others");
	err = dlpc_modeline_parse(setup->timing, line);
	if (err)
		return err;
	hz = line->clock_khz * 1e3 / line->row.total / line->frame.total;
	if (hz < 1 || hz > MAX_REFRESH_HZ)
		return dlpc_fail(-EINVAL,
				 "a refresh rate is from 1 to %u Hz, and this timing's is %g; its clock is in MHz",
				 MAX_REFRESH_HZ, hz);
	setup->width = line->row.shown;
	setup->height = line->frame.shown;
	return dlpc_image_check_size(setup->width, setup->height);
}

/* Leaves the size at 0x0 if nothing tells it. */
static int find_mirrors(const struct dlpc_video *video, struct dlpc_canvas *mirrors)
{
	const struct dlpc_sequence *images = video->setup.images;

	if (video->dev)
		return video->dev->ops->canvas(video->dev, mirrors);
	if (images && images->diamond)
		mirrors->lattice = DLPC_LATTICE_DIAMOND;
	if (video->setup.width || !images || !images->count || images->fit != DLPC_FIT_EXACT)
		return 0;
	return dlpc_process_first_size(images, mirrors);
}

static int choose_size(struct dlpc_video *video)
{
	struct dlpc_video_setup *setup = &video->setup;
	struct dlpc_canvas mirrors = {};
	int err;

	err = find_mirrors(video, &mirrors);
	if (err)
		return err;
	video->lattice = mirrors.lattice;
	if (!setup->width) {
		setup->width = mirrors.width;
		setup->height = mirrors.height;
	} else if (video->dev &&
		   (setup->width != mirrors.width || setup->height != mirrors.height)) {
		dlpc_video_warn(setup, "%s has %ux%u mirrors, so it may scale a mode of %ux%u",
				video->dev->name, mirrors.width, mirrors.height, setup->width,
				setup->height);
		video->lattice = DLPC_LATTICE_SQUARE;
	}
	return 0;
}

/* The controller's callback may change while the output is open. */
static void warn_controller(const char *message, void *dev)
{
	dlpc_warn(dev, "%s", message);
}

static int take_output(struct dlpc_video *video, const char *name)
{
	struct dlpc_video_setup *setup = &video->setup;
	struct dlpc_modeline line, *given = setup->timing ? &line : NULL;
	int err;

	err = check_setup(setup);
	if (!err && given)
		err = take_timing(setup, given);
	if (err)
		return err;
	if (!setup->settle_frames)
		setup->settle_frames = SETTLE_FRAMES;
	if (!setup->warning && video->dev) {
		setup->warning = warn_controller;
		setup->warning_data = video->dev;
	}
	err = choose_size(video);
	if (err)
		return err;
	setup->images = NULL;
	setup->timing = NULL;
	err = dlpc_kms_open(&video->kms, name, setup, given);
	if (err)
		return err;
	err = dlpc_watch_start(&video->watch, &video->kms);
	if (err)
		dlpc_kms_close(&video->kms);
	return err;
}

int dlpc_video_open(const char *name, struct dlpc_device *device,
		    const struct dlpc_video_setup *setup, struct dlpc_video **video)
{
	struct dlpc_video *made;
	int err;

	*video = NULL;
	if (!name)
		name = secure_getenv("DLPC_VIDEO");
	/* No output is a safe guess: it may be the user's monitor. */
	if (!name || !*name)
		return dlpc_fail(-EINVAL,
				 "no video output is named; %s shows them, and $DLPC_VIDEO names one",
				 dlpc_term("dlpc_list_video_outputs()"));
	made = calloc(1, sizeof(*made));
	if (!made)
		return dlpc_fail(-ENOMEM, "out of memory");
	made->dev = device;
	if (setup)
		made->setup = *setup;
	err = dlpc_cancel_init(&made->cancel, device ? &device->cancel : NULL);
	if (err) {
		free(made);
		return dlpc_fail(err, "cannot open %s: %s", name, strerror(-err));
	}
	err = take_output(made, name);
	if (err) {
		dlpc_cancel_destroy(&made->cancel);
		free(made);
		return err;
	}
	*video = made;
	return 0;
}

void dlpc_video_close(struct dlpc_video *video)
{
	struct dlpc_video_frame when;

	if (!video)
		return;
	dlpc_watch_stop(&video->watch);
	/* A controller that loses its signal may keep the last frame that it had. */
	if (!dlpc_kms_flip(&video->kms, &video->kms.black, &when))
		dlpc_sleep(dlpc_kms_after(&video->kms, &when, SETTLE_FRAMES), NULL);
	for (size_t i = 0; i < ARRAY_SIZE(video->pictures); i++)
		dlpc_kms_free_buffer(&video->kms, &video->pictures[i]);
	dlpc_kms_close(&video->kms);
	dlpc_cancel_destroy(&video->cancel);
	free(video);
}

const char *dlpc_video_name(const struct dlpc_video *video)
{
	return video->kms.name;
}

void dlpc_video_get_mode(const struct dlpc_video *video, struct dlpc_video_mode *mode)
{
	*mode = video->kms.mode;
}

void dlpc_video_get_canvas(const struct dlpc_video *video, struct dlpc_canvas *canvas)
{
	*canvas = (struct dlpc_canvas){
		.width = video->kms.mode.width,
		.height = video->kms.mode.height,
		.depth = DLPC_DEPTH_RGB,
		.lattice = video->lattice,
	};
}

void dlpc_video_cancel(struct dlpc_video *video)
{
	dlpc_cancel_raise(&video->cancel);
}

bool dlpc_video_cancel_clear(struct dlpc_video *video)
{
	return atomic_exchange(&video->cancel.pending, false);
}
